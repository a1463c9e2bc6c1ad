/** For a file or a name that the project cannot take. Unlike an argument of the wrong type, a user may have typed it. */
export class Unanswerable extends TypeError {}
