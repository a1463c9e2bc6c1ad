int old(a) char a; { return a; }
