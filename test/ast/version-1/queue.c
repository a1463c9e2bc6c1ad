#include <stddef.h>
#define LIMIT 8
#define TWICE(n) (2 * (n))
typedef unsigned char byte;
enum state { IDLE, BUSY = LIMIT };
/** A ring of bytes. */
struct queue { byte slots[LIMIT]; unsigned head : 3; };
static struct queue spare = { .head = 1 };
#ifdef TRACE
API void trace(const char *, ...);
#endif
int push(struct queue *q, int (value)) {
  byte * slot = &q->slots[q->head++];
  FOR_EACH(item, q) if (!item) goto full;
  *slot = (byte) - value * TWICE(sizeof(byte));
  return 0;
full:
  return (value) - 1;
}
