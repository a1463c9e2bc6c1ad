#include "list.h"
#include <stdlib.h>

/** How many nodes have been made, over all lists. */
static size_t count;

static struct node *new_node(int value, struct node *next) {
  struct node *node = malloc(sizeof(*node));
  if (node == NULL) abort();
  *node = (struct node){ .value = value, .next = next };
  count++;
  return node;
}

void list_push(list_t *list, int value) {
  list->head = new_node(value, list->head);
  list->count++;
}

size_t list_clear(list_t *list) {
  size_t count = list->count;
  while (list->head) {
    struct node *next = list->head->next;
    free(list->head);
    list->head = next;
  }
  list->count = 0;
  return count;
}

/** No header is read, and still `(size_t) *sum` is a cast and `(count) * 2` a product. */
size_t list_cost(const list_t *list, int *sum) {
  LIST_EACH(node, list) *sum += node->value;
  return (size_t) *sum + (count) * 2;
}
