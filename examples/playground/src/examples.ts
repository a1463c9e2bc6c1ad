import type { State } from "./state.ts";

export interface Example {
  title: string;
  /** The text whose node is shown first. */
  focus: string;
  state: Partial<State> & { source: string };
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "A cast or a product?",
    focus: "(scale) * width",
    state: {
      source: `// No headers: Ambic infers which names are types.
// Turn \`scale\` into a type below, and watch the tree.
#include "shapes.h"

long area(const shape *s, int width) {
  handle h = s->owner;
  release((handle) & h);
  return (scale) * width + 1;
}
`,
    },
  },
  {
    title: "Both readings",
    focus: "node * next;",
    state: {
      keep: true,
      source: `// Is \`node\` a type? The tree keeps
// both readings, to settle later.
int step(int count, int (size)) {
  node * next;
  release(next);

  count = sizeof(item[2]);
  return (limit) - count * 2;
}
`,
    },
  },
  {
    title: "Macros, unexpanded",
    focus: "list_for_each(job, &queue->waiting)",
    state: {
      query: "MacroAttribute, MacroString",
      source: `static DEFINE_MUTEX(queue_lock);

static int __init drain(struct queue *queue)
{
	struct job *job;
	int done = 0;

	list_for_each(job, &queue->waiting) {
#ifdef CONFIG_TRACE
		log(LEVEL_INFO "job %" PRIu64 "\\n", job->id);
#endif
		done += run(container_of(job, struct task, job));
	}
	return done;
}
module_init(drain);
`,
    },
  },
  {
    title: "The preprocessor",
    focus: "RED",
    state: {
      preprocess: true,
      source: `#define COLORS(X) X(RED) X(GREEN) X(BLUE)
#define ENUMERATOR(name) name,
#define NAME(name) [name] = #name,
#define COUNT(v) (sizeof(v) / sizeof *(v))

enum color { COLORS(ENUMERATOR) };
const char *names[] = { COLORS(NAME) };
int count = COUNT(names);
`,
    },
  },
  {
    title: "Mistakes",
    focus: "count(head, 1",
    state: {
      source: `// Each mistake gets one error, and the rest of the tree stays.
int length(struct node *head) {
  int n = count(head, 1;
  if (n < ) return 0;
  return n
}

int empty(struct node *head) {
  return length(head) == 0;
}
`,
    },
  },
  {
    title: "Declarators, inside out",
    focus: "(*on_signal(int number, void (*handler)(int)))(int)",
    state: {
      strict: true,
      query: "FunctionDeclarator > ParenthesizedDeclarator",
      source: `typedef int T;

void (*on_signal(int number, void (*handler)(int)))(int);
int (*(*table[3])(void))[5];

// The parameter hides the typedef, so this is a product.
T twice(T T) { return (T) * 2; }
`,
    },
  },
];
