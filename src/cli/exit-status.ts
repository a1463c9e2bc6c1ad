/** In order of severity: a run ends with the highest that any file gave. */
export enum ExitStatus {
  Clean = 0,
  SourceErrors = 1,
  NoMatch = SourceErrors,
  MatchesLeft = SourceErrors,
  /** A wrong call, or a file that could not be read or finished. */
  Trouble = 2,
}
