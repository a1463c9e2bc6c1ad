rules:
  - id: two
    message: it returns 2
    pattern: return 2;
