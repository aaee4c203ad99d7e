/* ICU, which converts the encodings of East Asia. */
#ifndef HF_IO_ICU_H
#define HF_IO_ICU_H

/* ICU's headers would add its version to each name. We add it when loading instead. */
#define U_DISABLE_RENAMING 1
#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include "io/on_demand.h"

typedef struct {
    HF_FUNCTION_POINTER(ucnv_open);
    HF_FUNCTION_POINTER(ucnv_close);
    HF_FUNCTION_POINTER(ucnv_resetToUnicode);
    HF_FUNCTION_POINTER(ucnv_setToUCallBack);
    HF_FUNCTION_POINTER(ucnv_toUnicode);
    HF_FUNCTION_POINTER(ucnv_fromUChars);
    HF_FUNCTION_POINTER(ucnv_toUCountPending);
    HF_FUNCTION_POINTER(ucnv_getInvalidChars);
    HF_FUNCTION_POINTER(UCNV_TO_U_CALLBACK_STOP);
} hf_icu;

/* Returns false if no release of ICU is installed. */
bool hf_load_icu(hf_icu *icu);

/* Reads the character at units[*at], and moves past it. A lone surrogate is returned as it is. */
static inline uint32_t hf_next_of_utf16(const UChar *units, size_t *at, size_t count) {
    uint32_t unit = units[(*at)++];
    if (unit >> 10 != 0xD800 >> 10 || *at == count || units[*at] >> 10 != 0xDC00 >> 10)
        return unit;
    return 0x10000 + (unit % 1024 << 10 | units[(*at)++] % 1024U);
}

#endif
