/* Turns text in another encoding into UTF-8. */
#ifndef HF_IO_DECODER_H
#define HF_IO_DECODER_H

#include <iconv.h>

#include "io/fault.h"

/* The most bytes that one step of decoding gives. */
enum { HF_LONGEST_DECODED = 32 };

typedef struct {
    const char *name; /* null while there is nothing to decode */
    enum { HF_THROUGH_ICONV, HF_UTF16_LITTLE, HF_UTF16_BIG } method;
    iconv_t converter;
    uint64_t offset;      /* of the next byte to decode */
    uint64_t first_fault; /* the offset of the first byte that was not valid, or UINT64_MAX */
} hf_decoder;

/* The encoding that a byte-order mark names, or null. Sets *undecided if more bytes could change
 * that. */
const char *hf_encoding_of_bom(const uint8_t *head, size_t n, size_t *bom_size, bool *undecided);

/* Whether text without a byte-order mark seems to be UTF-16: nearly all of its first units are
 * ASCII. */
bool hf_looks_like_utf16(const uint8_t *head, size_t n);

#define HF_UNMARKED_UTF16_MESSAGE "looks like UTF-16 without a byte-order mark"

bool hf_is_utf8_name(const char *name);

/* Returns 0 or an errno value, which is EINVAL if the encoding is unknown. */
int hf_decoder_open(hf_decoder *decoder, const char *name, uint64_t offset);
void hf_decoder_close(hf_decoder *decoder);

/* Fails unless the name is null or known. */
bool hf_check_encoding(const char *name, hf_fault *fault);

/* Decodes whole characters of in[0, *in_size) while HF_LONGEST_DECODED bytes of room are left, and
 * sets *in_size to the bytes used. Bytes that are not valid become U+FFFD. `origins`, if not null,
 * gets for each byte written the offset of its character. Returns the bytes written. */
size_t hf_decoder_run(hf_decoder *decoder, const uint8_t *in, size_t *in_size, bool is_last,
                      uint8_t *out, uint64_t *origins, size_t room);

#endif
