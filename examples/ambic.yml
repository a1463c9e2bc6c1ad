# yaml-language-server: $schema=../ambic.schema.json
# General rules for C. Copy the file to your project's root, or run: ambic scan --rules examples/ambic.yml
# docs/scan.md counts the false findings of each on real code.
rules:
  - id: realloc-loses-pointer
    message: $P is lost, and its memory with it, if realloc fails
    pattern: $P = realloc($P, $N)
    examples:
      match: ["void f(void) { t->rows = realloc(t->rows, n); }"]
      clean: ["void f(void) { grown = realloc(rows, n); }"]

  - id: needless-test-before-free
    message: free does nothing with a null pointer
    severity: note
    pattern: if ($P != NULL) free($P);
    equivalent: true
    fix: free($P);
    examples:
      match: ["void f(char *p) { if (p) { free(p); } }"]
      clean: ["void f(char *p, char *q) { if (p) free(q); }"]

  - id: size-of-pointer
    message: sizeof($P) is the size of a pointer, not of what it points at
    severity: error
    pattern: sizeof($P)
    types: { P: $T * }
    inside: $F($P, $_, sizeof($P))
    where: { F: "Identifier[name=/^mem(set|cpy|move|cmp)$/]" }
    examples:
      match: ["void f(struct row *r) { memset(r, 0, sizeof(r)); }"]
      clean: ["void f(void) { char line[80]; memset(line, 0, sizeof(line)); }"]

  - id: freed-twice
    message: $P may be freed again
    pattern: free($P)
    where: { P: Identifier }
    reaches: free($P)
    # An assignment, a call or a macro that may store to it, its declaration, or a loop macro that steps it.
    without: &renewed [$P = $_, "&$P", "$_($P, $_, $$$);", $_ $P = $_;, "$_($$$, $P, $$$) { $$$ }"]
    examples:
      match: ["void f(char *p) { if (bad) free(p); free(p); }"]
      clean:
        - "void f(char *p) { if (bad) { free(p); return; } free(p); }"
        - "void f(void) { while (more()) { char *p = line(); free(p); } }"

  - id: used-after-free
    message: $P is used after it is freed
    pattern: free($P)
    where: { P: Identifier }
    reaches: $P->$_
    without: *renewed
    examples:
      match: ["void f(struct node *n) { for (; n; n = n->next) free(n); }"]
      clean: ["void f(struct node *n) { while (n) { struct node *next = n->next; free(n); n = next; } }"]

  - id: mutex-held-at-early-return
    message: $M may still be held at a return
    pattern: pthread_mutex_lock($M);
    inside: $_ $_($$$) { $$$ pthread_mutex_unlock($M); $$$ }
    reaches: [return;, return $_;]
    without: pthread_mutex_unlock($M)
    examples:
      match: ["int f(void) { pthread_mutex_lock(&m); if (busy) return 1; pthread_mutex_unlock(&m); return 0; }"]
      clean: ["int f(void) { pthread_mutex_lock(&m); n++; pthread_mutex_unlock(&m); return 0; }"]

  - id: va-end-missing
    message: a return follows va_start with no va_end($A)
    pattern: va_start($A, $_)
    reaches: [return;, return $_;]
    without: va_end($A)
    examples:
      match: ["int f(int n, ...) { va_list a; va_start(a, n); if (!n) return 0; va_end(a); return 1; }"]
      clean: ["int f(int n, ...) { va_list a; va_start(a, n); n = g(a); va_end(a); return n; }"]

  - id: same-branches
    message: both branches are the same
    any: [if ($C) $S else $S, "$C ? $X : $X"]
    examples:
      match: ["void f(void) { if (up) step(1); else step(1); }"]
      clean: ["void f(void) { if (up) step(1); else step(-1); }"]

  - id: same-operands
    message: both operands are $X
    any: [$X && $X, $X || $X, $X < $X, $X > $X]
    whereNot:
      X: [CallExpression, ":has(CallExpression, UpdateExpression, AssignmentExpression)"]
    examples:
      match: ["int f(void) { return a->x < a->x; }"]
      clean: ["int f(void) { return a->x < b->x || (next() && next()); }"]

  - id: not-before-bit-test
    message: "'!' takes $X alone; write !($X & $M)"
    severity: error
    pattern: "!$X & $M"
    where: { M: "Identifier[name=/^[A-Z][A-Z0-9_]*$/]" }
    examples:
      match: ["int f(int flags) { return !flags & READY; }"]
      clean: ["int f(int flags) { return !(flags & READY); }"]

  - id: no-room-for-terminator
    message: the copy of $S needs strlen($S) + 1 bytes
    severity: error
    pattern: $P = malloc(strlen($S))
    equivalent: true
    reaches: strcpy($P, $S)
    examples:
      match: ["void f(char *s) { char *p = malloc(strlen(s)); strcpy(p, s); }"]
      clean: ["void f(char *s) { char *p = malloc(strlen(s) + 1); strcpy(p, s); }"]

  - id: char-for-eof
    message: $C is a char, which cannot hold every byte and EOF
    severity: error
    any: [$C = getchar(), $C = getc($_), $C = fgetc($_)]
    equivalent: true
    types: { C: char }
    reaches: [$C == EOF, $C != EOF, ($C = $_) == EOF, ($C = $_) != EOF]
    examples:
      match: ["void f(void) { char c; while ((c = getchar()) != EOF) put(c); }"]
      clean: ["void f(void) { int c; while ((c = getchar()) != EOF) put(c); }"]
