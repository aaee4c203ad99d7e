/* Which bytes are usually rare. Filters use this to choose what to test before they see any text.
 */
#ifndef HF_BASE_BYTE_SHARES_H
#define HF_BASE_BYTE_SHARES_H

#include <stdint.h>

/* A guess at a byte's share of a text that holds it at all, in 1024ths. */
unsigned hf_usual_share(uint8_t byte);

#endif
