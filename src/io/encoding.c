#include "io/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

#include "io/utf8.h"

const hf_encoding hf_encoding_utf8 = {"UTF-8", HF_DECODE_NOTHING, .keeps_ascii = true};
const hf_encoding hf_encoding_utf16le = {"UTF-16LE", HF_DECODE_UTF16, .is_big_endian = false};
const hf_encoding hf_encoding_utf16be = {"UTF-16BE", HF_DECODE_UTF16, .is_big_endian = true};
const hf_encoding hf_encoding_utf32le = {"UTF-32LE", HF_DECODE_UTF32, .is_big_endian = false};
const hf_encoding hf_encoding_utf32be = {"UTF-32BE", HF_DECODE_UTF32, .is_big_endian = true};

/* An encoding, with all that it points to. */
typedef struct {
    hf_encoding encoding;
    uint32_t bytes[256];
    hf_icu icu;
    char converter[64];
} whole_encoding;

uint32_t hf_pack_character(uint32_t code) {
    uint8_t text[HF_LONGEST_CHARACTER] = {0};
    uint32_t size = (uint32_t)hf_encode(code, text);
    return hf_load32(text) | size << HF_PACKED_SIZE_SHIFT;
}

UConverter *hf_open_converter(const hf_encoding *encoding, UErrorCode *error) {
    const hf_icu *icu = encoding->icu;
    *error = U_ZERO_ERROR;
    UConverter *converter = icu->ucnv_open(encoding->converter, error);
    if (converter)
        icu->ucnv_setToUCallBack(converter, icu->UCNV_TO_U_CALLBACK_STOP, NULL, NULL, NULL, error);
    return converter;
}

/* ---- Learning what each byte means. These return 0 if it is no character by itself. ---- */

/* Taking each byte alone also keeps iconv from joining a letter and the accent after it. */
static uint32_t ask_iconv(iconv_t converter, uint8_t byte) {
    uint8_t text[32] = {0};
    char *in = (char *)&byte, *out = (char *)text;
    size_t in_left = 1, out_left = sizeof text;
    int error = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 ? errno : 0;
    iconv(converter, NULL, NULL, &out, &out_left);
    if (error)
        return error == EILSEQ ? HF_PACKED_INVALID : 0;
    size_t size = sizeof text - out_left;
    return size > 0 && size < HF_LONGEST_CHARACTER && hf_utf8_size(text, size) == size
               ? hf_load32(text) | (uint32_t)size << HF_PACKED_SIZE_SHIFT
               : 0;
}

static uint32_t ask_icu(const hf_icu *icu, UConverter *converter, uint8_t byte) {
    UChar units[4], *out = units;
    const char *in = (const char *)&byte;
    UErrorCode error = U_ZERO_ERROR;
    icu->ucnv_resetToUnicode(converter);
    icu->ucnv_toUnicode(converter, &out, units + HF_COUNT_OF(units), &in, in + 1, NULL, false,
                        &error);
    return U_FAILURE(error) ? HF_PACKED_INVALID : out == units + 1 ? hf_pack_character(*units) : 0;
}

/* Makes it an encoding of single bytes, if the table shows that it is one. */
static bool adopt_bytes(whole_encoding *whole) {
    uint32_t *bytes = whole->bytes;
    /* ICU's tables for the IBM PC swap three control characters, which no file does. */
    if (bytes[0x1A] == hf_pack_character(0x1C) && bytes[0x7F] == hf_pack_character(0x1A))
        for (const char *control = "\x1A\x1C\x7F"; *control; control++)
            bytes[(uint8_t)*control] = hf_pack_character((uint8_t)*control);
    /* Windows reads the gaps in its code pages as the control characters of ISO 8859. */
    for (uint32_t byte = 0x80; byte < 0xA0; byte++)
        if (bytes[byte] == HF_PACKED_INVALID && strncmp(whole->converter, "windows-", 8) == 0)
            bytes[byte] = hf_pack_character(byte);
    bool keeps_ascii = true;
    for (uint32_t byte = 0; byte < 256; byte++) {
        if (bytes[byte] == 0)
            return false;
        keeps_ascii &= byte >= 0x80 || bytes[byte] == hf_pack_character(byte);
    }
    whole->encoding.method = HF_DECODE_BYTES;
    whole->encoding.bytes = bytes;
    whole->encoding.keeps_ascii = keeps_ascii;
    return true;
}

/* ---- Finding a converter. These return 0 or an errno value, EINVAL for an unknown name. ---- */

static int open_with_iconv(whole_encoding *whole) {
    iconv_t converter = iconv_open("UTF-8", whole->converter);
    if ((intptr_t)converter == -1)
        return errno == ENOMEM ? ENOMEM : EINVAL;
    for (size_t byte = 0; byte < 256; byte++)
        whole->bytes[byte] = ask_iconv(converter, (uint8_t)byte);
    iconv_close(converter);
    if (!adopt_bytes(whole))
        whole->encoding.method = HF_DECODE_BY_ICONV;
    return 0;
}

static int open_with_icu(whole_encoding *whole, const hf_encoding_name *known) {
    hf_encoding *encoding = &whole->encoding;
    if (!hf_load_icu(&whole->icu))
        return EINVAL;
    encoding->icu = &whole->icu;
    UErrorCode error;
    UConverter *converter = hf_open_converter(encoding, &error);
    if (!converter)
        return error == U_MEMORY_ALLOCATION_ERROR ? ENOMEM : EINVAL;
    for (size_t byte = 0; byte < 256; byte++)
        whole->bytes[byte] = ask_icu(&whole->icu, converter, (uint8_t)byte);
    whole->icu.ucnv_close(converter);
    if (!known || !known->pairs.least_lead) {
        if (!adopt_bytes(whole))
            encoding->method = HF_DECODE_BY_ICU;
        return 0;
    }
    encoding->method = HF_DECODE_PAIRS;
    encoding->keeps_ascii = true;
    encoding->pair_rules = known->pairs;
    return (encoding->pairs = hf_new_array(128 * 256, sizeof *encoding->pairs)) ? 0 : ENOMEM;
}

/* Python writes "koi8_r" and "iso2022_kr" for what iconv calls "koi8-r" and "iso2022kr". */
static int open_with_iconv_in_any_spelling(whole_encoding *whole) {
    char given[sizeof whole->converter];
    memcpy(given, whole->converter, sizeof given);
    int error = open_with_iconv(whole);
    for (int drops = 0; drops <= 1 && error == EINVAL && strchr(given, '_'); drops++) {
        char *out = whole->converter;
        for (const char *at = given; *at; at++)
            if (*at != '_' || !drops)
                *out++ = (char)(*at == '_' ? '-' : *at);
        *out = '\0';
        error = open_with_iconv(whole);
    }
    if (error)
        memcpy(whole->converter, given, sizeof given);
    return error;
}

static int open_named(whole_encoding *whole, const char *name) {
    static const hf_encoding *const unicode[] = {&hf_encoding_utf8, &hf_encoding_utf16le,
                                                 &hf_encoding_utf16be, &hf_encoding_utf32le,
                                                 &hf_encoding_utf32be};
    /* iconv's suffixes, such as //TRANSLIT, mean nothing on the way to UTF-8. */
    const char *suffix = strstr(name, "//");
    size_t size = suffix ? (size_t)(suffix - name) : strlen(name);
    if (size == 0 || size >= sizeof whole->converter)
        return EINVAL;
    memcpy(whole->converter, name, size);
    const hf_encoding_name *known = hf_look_up_encoding(whole->converter);
    if (known)
        snprintf(whole->converter, sizeof whole->converter, "%s", known->converter);
    for (size_t i = 0; i < HF_COUNT_OF(unicode); i++)
        if (strcmp(whole->converter, unicode[i]->name) == 0) {
            whole->encoding = *unicode[i];
            return 0;
        }
    whole->encoding = (hf_encoding){.name = name,
                                    .converter = whole->converter,
                                    .writes_only_ascii = known && known->means_ascii};
    /* iconv loads faster, and is as good for single bytes. It also has the say on names that are
     * not in our table, as the two read some of those differently. */
    int iconv_error = open_with_iconv_in_any_spelling(whole);
    if (iconv_error == ENOMEM || (!iconv_error && (!known || whole->encoding.bytes)))
        return iconv_error;
    int icu_error = open_with_icu(whole, known);
    return icu_error == EINVAL ? iconv_error : icu_error;
}

bool hf_encoding_new(const char *name, hf_encoding **out, hf_fault *fault) {
    *out = NULL;
    if (!name)
        return true;
    whole_encoding *whole = calloc(1, sizeof *whole);
    int error = whole ? open_named(whole, name) : ENOMEM;
    if (!error) {
        *out = &whole->encoding;
        return true;
    }
    bool lacks_icu = whole && whole->encoding.converter && !whole->encoding.icu;
    free(whole);
    if (error == ENOMEM)
        return hf_fail_for_memory(fault);
    return hf_fail(fault, (hf_notice){.status = HF_ERROR_ARGUMENT},
                   "the encoding '%s' is unknown%s", name,
                   lacks_icu ? " to iconv, and ICU (libicuuc) cannot be loaded" : "");
}

void hf_encoding_free(hf_encoding *encoding) {
    if (encoding)
        free(encoding->pairs);
    free(encoding);
}

bool hf_encoding_is_known(const char *name) {
    hf_encoding *encoding;
    hf_fault fault = {0};
    bool is_known = name && hf_encoding_new(name, &encoding, &fault);
    if (is_known)
        hf_encoding_free(encoding);
    hf_fault_free(&fault);
    return is_known;
}
