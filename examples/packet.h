#include <stdint.h>

struct packet {
  uint8_t kind;
  unsigned urgent : 1, hops : 4;
  long sent;
  uint16_t length;
};
