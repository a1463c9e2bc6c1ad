/* A singly linked list of ints. */

#ifndef LIST_H
#define LIST_H

#include <stddef.h>

/** The most nodes that one list should hold. */
#define LIST_LIMIT (1 << 16)

/** Heads a loop over the nodes of a list. */
#define LIST_EACH(it, list) for (struct node *it = (list)->head; it; it = it->next)

enum list_order {
  LIST_NEWEST_FIRST = 1, /**< As they were pushed. */
  LIST_SORTED,           /**< By rising value. */
};

struct node {
  int value;
  struct node *next; /**< Null in the last node. */
};

/** All zeros is an empty list. */
typedef struct {
  struct node *head;
  size_t count;
} list_t;

/** Puts a value at the front. */
void list_push(list_t *list, int value);

/** Frees every node, and returns how many there were. */
size_t list_clear(list_t *list);

/** Adds the values to `*sum`. */
size_t list_cost(const list_t *list, int *sum);

#endif
