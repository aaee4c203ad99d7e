/* What the name of an encoding means. "latin1" is Windows-1252, and "Shift_JIS" is what Windows
 * writes under that name, since that is what such files hold. Browsers read them so too. */
#ifndef HF_IO_ENCODING_NAMES_H
#define HF_IO_ENCODING_NAMES_H

#include "base/bytes.h"

/* Where browsers read an encoding of pairs otherwise than ICU does. */
typedef struct {
    uint16_t lone_0x80; /* what that byte means by itself, or 0 */
    uint8_t least_lead; /* pairs that start with less are not valid; 0 if it has no pairs */
} hf_pair_rules;

typedef struct {
    const char *converter; /* a name that iconv or ICU knows, or one of Unicode's own forms */
    const char *spellings; /* in small letters without punctuation, each between spaces */
    hf_pair_rules pairs;   /* if ASCII stands for itself, and other characters are mostly pairs */
    bool means_ascii;      /* more is read, but no more is written */
} hf_encoding_name;

/* Null if the name means only what iconv or ICU takes it to mean. Case and punctuation do not
 * count. */
const hf_encoding_name *hf_look_up_encoding(const char *name);

#endif
