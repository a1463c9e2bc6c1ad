/** A folder follows. In a git work tree spatch picks its files with `git grep`, which finds none in the ignored corpus. */
export const SPATCH_FLAGS = "--very-quiet --use-coccigrep --no-includes --include-headers --timeout 60 --dir".split(
  " ",
);
