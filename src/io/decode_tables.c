/* Decodes the encodings of single bytes, and those of pairs, from their tables. */
#include "io/decoding_steps.h"

enum { CHUNK = 32 };

HF_INLINE uint32_t bits_beyond_ascii(const uint8_t *chunk) {
    return hf_bits_beyond_ascii(chunk) | hf_bits_beyond_ascii(chunk + 16) << 16;
}

/* Writes all of the chunk, and returns how much of its start is ASCII, short of its last byte. */
HF_INLINE size_t copy_ascii(const uint8_t *chunk, uint32_t bits, uint8_t *out) {
    memcpy(out, chunk, CHUNK);
    return (size_t)__builtin_ctz(bits | 1U << (CHUNK - 1));
}

/* Writes four bytes, and returns the end of the character. */
HF_INLINE uint8_t *write_packed(uint32_t packed, uint8_t *out) {
    memcpy(out, &packed, sizeof packed);
    return out + (packed >> HF_PACKED_SIZE_SHIFT);
}

/* How many bytes of input surely fit, at three bytes of text for each. It is at least one. */
static size_t input_that_fits(const hf_decoding *call) {
    return hf_min(call->size - call->used, (call->room - call->written - 1) / 3);
}

/* ---- Single bytes ---- */

/* Faults are looked for afterwards, which keeps a test out of the loop. */
static void find_first_fault(hf_decoding *call, size_t count, size_t written) {
    static const uint8_t replacement[] = {0xEF, 0xBF, 0xBD};
    const uint32_t *table = call->decoder->encoding->bytes;
    const uint8_t *in = call->in + call->used;
    if (call->decoder->first_fault != UINT64_MAX || written == count ||
        !hf_memmem(call->out + call->written, written, replacement, sizeof replacement))
        return;
    size_t at = 0;
    while (table[in[at]] != HF_PACKED_INVALID)
        at++;
    call->decoder->first_fault = hf_decoding_offset(call) + at;
}

bool hf_step_bytes(hf_decoding *call) {
    const uint32_t *table = call->decoder->encoding->bytes;
    bool keeps_ascii = call->decoder->encoding->keeps_ascii;
    size_t count = input_that_fits(call), done = 0;
    const uint8_t *in = call->in + call->used;
    uint8_t *start = call->out + call->written, *out = start;
    while (done + CHUNK <= count) {
        uint32_t bits = keeps_ascii ? bits_beyond_ascii(in + done) : UINT32_MAX;
        /* In Western text, each turn takes the ASCII before a letter and that letter, with no
         * branch to guess. In other alphabets, whose letters come in runs, it takes a chunk. */
        if (!(bits & bits >> 1 & bits >> 2)) {
            size_t ascii = copy_ascii(in + done, bits, out);
            out = write_packed(table[in[done + ascii]], out + ascii);
            done += ascii + 1;
            continue;
        }
        HF_UNROLL_BY(32)
        for (size_t i = 0; i < CHUNK; i++)
            out = write_packed(table[in[done + i]], out);
        done += CHUNK;
    }
    for (; done < count; done++)
        out = write_packed(table[in[done]], out);

    size_t written = (size_t)(out - start);
    find_first_fault(call, count, written);
    uint64_t origin = hf_decoding_offset(call) - 1;
    uint64_t *origins = call->origins ? call->origins + call->written : NULL;
    for (size_t i = 0; origins && i < written; i++)
        origins[i] = origin += !hf_is_continuation(start[i]);
    call->used += count;
    call->written += written;
    return true;
}

/* ---- Pairs ---- */

static _Atomic uint32_t *entry_of_pair(_Atomic uint32_t *pairs, const uint8_t *in) {
    return &pairs[(in[0] - 0x80) << 8 | in[1]];
}

/* Decodes ASCII and the pairs that are in the table, up to anything else. */
HF_INLINE void decode_known(hf_decoding *call, bool has_origins) {
    _Atomic uint32_t *pairs = call->decoder->encoding->pairs;
    size_t count = hf_min(call->size - call->used,
                          (call->room - call->written - HF_LONGEST_DECODED) / 2),
           done = 0;
    const uint8_t *in = call->in + call->used;
    uint8_t *start = call->out + call->written, *out = start;
    uint64_t *origins = has_origins ? call->origins + call->written : NULL;
    while (done + 1 < count) {
        uint32_t packed = in[done] | 1U << HF_PACKED_SIZE_SHIFT;
        size_t at = done;
        if (in[done] >= 0x80) {
            packed = atomic_load_explicit(entry_of_pair(pairs, in + done), memory_order_relaxed);
            if (!packed)
                break;
            done += 2;
        } else if (!has_origins && done + CHUNK <= count) {
            size_t ascii = copy_ascii(in + done, bits_beyond_ascii(in + done), out);
            out += ascii;
            done += ascii;
            continue;
        } else {
            done++;
        }
        for (size_t i = 0; has_origins && i < 3; i++)
            origins[(size_t)(out - start) + i] = hf_decoding_offset(call) + at;
        out = write_packed(packed, out);
    }
    call->used += done;
    call->written += (size_t)(out - start);
}

/* What ICU makes of the bytes that begin with one beyond ASCII. */
typedef struct {
    size_t size; /* of the character, or as far as it takes to see that there is none */
    UChar units[4];
    size_t unit_count;
    UErrorCode error;
} icu_answer;

static icu_answer ask_icu(const hf_decoding *call) {
    const hf_icu *icu = call->decoder->encoding->icu;
    icu_answer answer = {.error = U_ZERO_ERROR};
    const char *start = (const char *)call->in + call->used, *in = start;
    UChar *out = answer.units;
    icu->ucnv_resetToUnicode(call->decoder->converter);
    while (answer.size < call->size - call->used && out == answer.units && !answer.error)
        icu->ucnv_toUnicode(call->decoder->converter, &out, out + HF_COUNT_OF(answer.units), &in,
                            start + ++answer.size, NULL, false, &answer.error);
    answer.unit_count = (size_t)(out - answer.units);
    return answer;
}

static void take_answer(hf_decoding *call, const icu_answer *answer) {
    const UChar *units = answer->units;
    if (answer->size == 2 && answer->unit_count == 1)
        atomic_store_explicit(entry_of_pair(call->decoder->encoding->pairs, call->in + call->used),
                              hf_pack_character(units[0]), memory_order_relaxed);
    for (size_t at = 0; at < answer->unit_count;)
        hf_write_code(call, hf_decoding_offset(call),
                      hf_next_of_utf16(units, &at, answer->unit_count));
    call->used += answer->size;
}

/* ICU also gives a meaning to some stray bytes, but only katakana are one byte beyond ASCII. */
static bool is_stray(const icu_answer *answer) {
    return answer->size == 1 && (answer->units[0] < 0xFF61 || answer->units[0] > 0xFF9F);
}

static bool decode_unknown(hf_decoding *call) {
    const uint8_t *in = call->in + call->used;
    hf_pair_rules rules = call->decoder->encoding->pair_rules;
    if (*in < 0x80 || (*in == 0x80 && rules.lone_0x80)) {
        hf_take_code(call, 1, *in < 0x80 ? *in : rules.lone_0x80);
        return true;
    }
    icu_answer answer = ask_icu(call);
    bool is_cut_short = !answer.error && answer.unit_count == 0;
    if (is_cut_short && !call->is_last)
        return false;
    /* Four bytes of GB18030 have two digits among them, which go too if the whole is well made. */
    if (is_cut_short || (answer.size == 4 && answer.error == U_INVALID_CHAR_FOUND))
        hf_take_fault(call, answer.size);
    else if (answer.error || is_stray(&answer) || *in < rules.least_lead)
        hf_take_fault(call, hf_bytes_lost(in, answer.size));
    else
        take_answer(call, &answer);
    return true;
}

bool hf_step_pairs(hf_decoding *call) {
    if (call->origins)
        decode_known(call, true);
    else
        decode_known(call, false);
    return call->used < call->size && decode_unknown(call);
}
