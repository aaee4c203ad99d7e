/* Decodes UTF-16 and UTF-32. */
#include "io/decoding_steps.h"

enum { LANES = 8 };

typedef uint16_t units __attribute__((vector_size(2 * LANES), aligned(1), may_alias));

static bool is_surrogate(uint32_t code) {
    return code >> 11 == 0xD800 >> 11;
}

HF_INLINE units load_units(const uint8_t *in, bool is_big_endian) {
    units loaded = *(const units *)in;
    if (is_big_endian)
        return loaded << 8 | loaded >> 8;
    return loaded;
}

HF_INLINE bool is_any_set(units lanes) {
#ifdef __SSE2__
    return _mm_movemask_epi8((__m128i)(lanes == 0)) != 0xFFFF;
#else
    return hf_load64((uint8_t *)&lanes) | hf_load64((uint8_t *)&lanes + 8);
#endif
}

HF_INLINE void write_ascii(units first, units second, uint8_t *out) {
#ifdef __SSE2__
    _mm_storeu_si128((void *)out, _mm_packus_epi16((__m128i)first, (__m128i)second));
#else
    typedef uint8_t bytes __attribute__((vector_size(LANES), aligned(1), may_alias));
    *(bytes *)out = __builtin_convertvector(first, bytes);
    *(bytes *)(out + LANES) = __builtin_convertvector(second, bytes);
#endif
}

/* Returns how many of the units it took: whole groups, up to the first that is not ASCII. */
HF_INLINE size_t copy_ascii_run(const uint8_t *in, size_t most, bool is_big_endian, uint8_t *out) {
    size_t done = 0;
    for (units group[4]; done + 4 * LANES <= most; done += 4 * LANES) {
        HF_UNROLL
        for (size_t i = 0; i < 4; i++)
            group[i] = *(const units *)(in + 2 * (done + i * LANES));
        units all = group[0] | group[1] | group[2] | group[3];
        if (is_any_set(all & (uint16_t)(is_big_endian ? 0x80FF : 0xFF80)))
            break;
        int shift = is_big_endian ? 8 : 0;
        write_ascii(group[0] >> shift, group[1] >> shift, out + done);
        write_ascii(group[2] >> shift, group[3] >> shift, out + done + 2 * LANES);
    }
    return done;
}

/* Writes units that are no surrogates, and returns the end of their text. Every unit is spelt in
 * all three lengths, and its own is then picked, so mixed scripts cost no wrong guesses. */
HF_INLINE uint8_t *write_units(units codes, uint8_t *out) {
    units is_one = (units)(codes >> 7 == 0), is_short = (units)(codes >> 11 == 0);
    units last = (codes & 0x3F) | 0x80;
    units two = (codes >> 6 | 0xC0) | last << 8;
    units three = (codes >> 12 | 0xE0) | ((codes >> 6 & 0x3F) | 0x80) << 8;
    uint16_t heads[LANES], tails[LANES], sizes[LANES];
    *(units *)heads = (codes & is_one) | (two & is_short & ~is_one) | (three & ~is_short);
    *(units *)tails = last;
    *(units *)sizes = 3 + is_one + is_short;             /* a true lane is -1 */
    __asm__("" : "+m"(heads), "+m"(tails), "+m"(sizes)); /* loads are cheaper than extracting */
    HF_UNROLL
    for (size_t i = 0; i < LANES; i++) {
        memcpy(out, &heads[i], 2);
        out[2] = (uint8_t)tails[i];
        out += sizes[i];
    }
    return out;
}

/* Each character of the text came from one unit. */
static void take_units(hf_decoding *call, size_t count, size_t written) {
    uint64_t origin = hf_decoding_offset(call) - 2;
    const uint8_t *text = call->out + call->written;
    uint64_t *origins = call->origins ? call->origins + call->written : NULL;
    for (size_t i = 0; origins && i < written; i++)
        origins[i] = origin += hf_is_continuation(text[i]) ? 0 : 2;
    call->used += 2 * count;
    call->written += written;
}

/* Decodes whole vectors, up to the first that has a surrogate. */
HF_INLINE void decode_vectors(hf_decoding *call, bool is_big_endian) {
    enum { STEP = 2 * LANES };
    size_t most = hf_min((call->size - call->used) / 2,
                         (call->room - call->written - HF_LONGEST_DECODED) / 3);
    const uint8_t *in = call->in + call->used;
    uint8_t *start = call->out + call->written, *out = start;
    size_t done = 0;
    for (; done + STEP <= most; done += STEP) {
        units first = load_units(in + 2 * done, is_big_endian);
        units second = load_units(in + 2 * done + sizeof first, is_big_endian);
        if (!is_any_set((first | second) >> 7)) {
            write_ascii(first, second, out);
            size_t run = copy_ascii_run(in + 2 * (done + STEP), most - done - STEP, is_big_endian,
                                        out + STEP);
            out += STEP + run;
            done += run;
        } else if (is_any_set((units)((first >> 11 == 0x1B) | (second >> 11 == 0x1B)))) {
            break;
        } else {
            out = write_units(second, write_units(first, out));
        }
    }
    take_units(call, done, (size_t)(out - start));
}

static uint32_t unit_at(const hf_decoding *call, size_t at) {
    bool is_big_endian = call->decoder->encoding->is_big_endian;
    return (uint32_t)call->in[at + !is_big_endian] << 8 | call->in[at + is_big_endian];
}

static bool decode_one_character(hf_decoding *call) {
    size_t left = call->size - call->used;
    uint32_t unit = left >= 2 ? unit_at(call, call->used) : 0;
    size_t needed = unit >> 10 == 0xD800 >> 10 ? 4 : 2;
    if (left < needed) {
        if (call->is_last && left > 0)
            hf_take_fault(call, left);
        return false;
    }
    uint32_t low = needed == 4 ? unit_at(call, call->used + 2) : 0;
    if (low >> 10 == 0xDC00 >> 10)
        hf_take_code(call, 4, 0x10000 + (unit % 1024 << 10 | low % 1024));
    else if (is_surrogate(unit))
        hf_take_fault(call, 2);
    else
        hf_take_code(call, 2, unit);
    return true;
}

bool hf_step_utf16(hf_decoding *call) {
    if (call->decoder->encoding->is_big_endian)
        decode_vectors(call, true);
    else
        decode_vectors(call, false);
    /* This gets past the surrogates that stopped the vectors. */
    for (size_t i = 0; i < 2 * LANES && call->room - call->written >= HF_LONGEST_DECODED; i++)
        if (!decode_one_character(call))
            return false;
    return true;
}

bool hf_step_utf32(hf_decoding *call) {
    bool is_big_endian = call->decoder->encoding->is_big_endian;
    while (call->size - call->used >= 4) {
        if (call->room - call->written < HF_LONGEST_DECODED)
            return true;
        uint32_t code = hf_load32(call->in + call->used);
        code = is_big_endian ? __builtin_bswap32(code) : code;
        if (code > 0x10FFFF || is_surrogate(code))
            hf_take_fault(call, 4);
        else
            hf_take_code(call, 4, code);
    }
    if (call->is_last && call->used < call->size)
        hf_take_fault(call, call->size - call->used);
    return false;
}
