/* Turns text in another encoding into UTF-8. */
#ifndef CLI_READ_DECODER_H
#define CLI_READ_DECODER_H

#include <iconv.h>

#include "common/base.h"

/* The most bytes that one step of decoding gives. */
enum { LONGEST_DECODED = 32 };

typedef struct {
    const char *name; /* null while there is nothing to decode */
    enum { THROUGH_ICONV, UTF16_LITTLE, UTF16_BIG } method;
    iconv_t converter;
    uint64_t offset;      /* of the next byte to decode */
    uint64_t first_fault; /* the offset of the first byte that was not valid, or UINT64_MAX */
} decoder;

/* The encoding that a byte-order mark names, or null. Sets *undecided if more bytes could change
 * that. */
const char *marked_encoding(const uint8_t *head, size_t n, size_t *mark_size, bool *undecided);

bool is_utf8_name(const char *name);

/* Returns false if the encoding is unknown. */
bool decoder_open(decoder *codec, const char *name, uint64_t offset);
void decoder_close(decoder *codec);

/* Decodes whole characters of in[0, *in_size) while LONGEST_DECODED bytes of room are left, and
 * sets *in_size to the bytes used. Bytes that are not valid become U+FFFD. `origins`, if not null,
 * gets for each byte written the offset of its character. Returns the bytes written. */
size_t decoder_run(decoder *codec, const uint8_t *in, size_t *in_size, bool is_last, uint8_t *out,
                   uint64_t *origins, size_t room);

#endif
