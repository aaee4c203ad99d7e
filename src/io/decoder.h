/* Turns text in another encoding into UTF-8. */
#ifndef HF_IO_DECODER_H
#define HF_IO_DECODER_H

#include "io/encoding.h"

/* The most bytes that one step of decoding gives. */
enum { HF_LONGEST_DECODED = 32 };

/* It belongs to one thread at a time. */
typedef struct {
    const hf_encoding *encoding; /* null while there is nothing to decode */
    void *converter;             /* ICU's or iconv's, if the encoding needs one */
    uint64_t offset;             /* of the next byte to decode */
    uint64_t first_fault; /* the offset of the first byte that was not valid, or UINT64_MAX */
} hf_decoder;

/* Returns false if memory ran out. The decoder can be closed either way. */
bool hf_decoder_open(hf_decoder *decoder, const hf_encoding *encoding, uint64_t offset);
void hf_decoder_close(hf_decoder *decoder);

/* Decodes whole characters of in[0, *in_size) while HF_LONGEST_DECODED bytes of room are left, and
 * sets *in_size to the bytes used. Bytes that are not valid become U+FFFD, as in a browser.
 * `origins`, if not null, gets for each byte written the offset of its character. Returns the bytes
 * written. It may overwrite the rest of the room. */
size_t hf_decoder_run(hf_decoder *decoder, const uint8_t *in, size_t *in_size, bool is_last,
                      uint8_t *out, uint64_t *origins, size_t room);

#endif
