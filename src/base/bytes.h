/* Small operations on words and bytes that every engine uses. */
#ifndef HF_BASE_BYTES_H
#define HF_BASE_BYTES_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "hayfork needs a little-endian processor"
#endif

/* For loops that are specialised by constant arguments. Instrumented, all those copies would take
 * minutes to compile. */
#ifdef HF_SANITIZED
#define HF_INLINE static inline
#define HF_UNROLL_BY(times)
#else
#define HF_INLINE static inline __attribute__((always_inline))
#define HF_PRAGMA(words) _Pragma(#words)
#define HF_UNROLL_BY(times) HF_PRAGMA(GCC unroll times)
#endif
#define HF_UNROLL HF_UNROLL_BY(16)
#define HF_NOINLINE __attribute__((noinline))
#define HF_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define HF_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define HF_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))
#define HF_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For Fibonacci hashing: 2^64 divided by the golden ratio. The top bits of a product depend on
 * every input bit. */
#define HF_HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

static inline size_t hf_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t hf_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* condition ? a : b, for a condition that cannot be predicted. Compilers then seldom branch. */
HF_INLINE uint32_t hf_select(bool condition, uint32_t a, uint32_t b) {
    __asm__("" : "+r"(a), "+r"(b)); /* both are ready, so a branch could save no work */
    return __builtin_expect_with_probability(condition, true, 0.5) ? a : b;
}

/* a - b, or 0 where that would be negative. */
static inline size_t hf_excess(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

static inline uint64_t hf_load64(const uint8_t *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static inline uint16_t hf_load16(const uint8_t *at) {
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint32_t hf_load32(const uint8_t *at) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* The first n bytes, of at most 8, with zeros after them. Reads no others. */
static inline uint64_t hf_load_part(const uint8_t *at, size_t n) {
    if (n >= 4)
        return hf_load32(at) | (uint64_t)hf_load32(at + n - 4) << (n - 4) * 8;
    return n ? at[0] | (uint64_t)at[n / 2] << n / 2 * 8 | (uint64_t)at[n - 1] << (n - 1) * 8 : 0;
}

/* The two words of the first n bytes, of at most 16, in the same way. */
static inline uint64_t hf_load_low_part(const uint8_t *at, size_t n) {
    return n >= 8 ? hf_load64(at) : hf_load_part(at, n);
}

static inline uint64_t hf_load_high_part(const uint8_t *at, size_t n) {
    return n > 8 ? hf_load64(at + n - 8) >> (16 - n) * 8 : 0;
}

static inline void hf_prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile(""); /* or GCC drops calls of a function that only prefetches */
}

/* Asks only for the second-level cache, which can wait for about twice as many lines at once. */
static inline void hf_prefetch_far(const void *address) {
    __builtin_prefetch(address, 0, 2);
    __asm__ volatile("");
}

/* A hint reads nothing, so the address may lie outside the buffer. */
static inline void hf_prefetch_beyond(const uint8_t *at, size_t distance) {
    hf_prefetch((const void *)((uintptr_t)at + distance)); // NOLINT(performance-no-int-to-ptr)
}

static inline void hf_prefetch_far_beyond(const uint8_t *at, uint64_t distance) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    hf_prefetch_far((const void *)((uintptr_t)at + (uintptr_t)distance));
}

static inline uint8_t hf_ascii_lower(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte + 'a' - 'A') : byte;
}

static inline bool hf_is_ascii_letter(uint8_t byte) {
    return (uint8_t)((byte | 0x20) - 'a') < 26;
}

/* As hf_ascii_lower, for each byte of a word. */
static inline uint64_t hf_ascii_lower_word(uint64_t bytes) {
    uint64_t low = bytes & HF_EACH_BYTE(0x7F);
    uint64_t capital =
        (low + HF_EACH_BYTE(0x80 - 'A')) & ~(low + HF_EACH_BYTE(0x7F - 'Z')) & ~bytes;
    return bytes | (capital & HF_EACH_BYTE(0x80)) >> 2;
}

static inline bool hf_is_lower(uint8_t byte) {
    return byte >= 'a' && byte <= 'z';
}

/* The bit in which the two cases of an ASCII letter differ. A filter that ignores case simply sets
 * this bit in every byte, which is called blurring. That also confuses some other pairs of bytes,
 * such as '@' and '`', so what passes must still be compared. */
enum { HF_CASE_BIT = 0x20 };

/* The bits to set in a word of text or of a pattern. */
static inline uint64_t hf_blur_for(bool caseless) {
    return caseless ? HF_EACH_BYTE(HF_CASE_BIT) : 0;
}

static inline unsigned hf_lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

static inline unsigned hf_highest_bit(uint64_t bits) {
    return 63 - (unsigned)__builtin_clzll(bits);
}

HF_INLINE size_t hf_count_bits(uint64_t bits) {
#if defined(__POPCNT__) || defined(__aarch64__)
    return (size_t)__builtin_popcountll(bits);
#else
    /* Without the instruction, the builtin is a function call. */
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    bits = (bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (size_t)(bits * UINT64_C(0x0101010101010101) >> 56);
#endif
}

/* A word whose lowest `count` bits are set. */
static inline uint64_t hf_low_bits(size_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

HF_INLINE uint64_t hf_lower_if(bool caseless, uint64_t word) {
    return caseless ? hf_ascii_lower_word(word) : word;
}

/* How many leading bytes the text and the key share, of n. If `caseless`, the text's A to Z count
 * as a to z, and the key must have no such capitals. */
HF_INLINE size_t hf_agreement(const uint8_t *text, const uint8_t *key, size_t n, bool caseless) {
    if (n >= 8) {
        size_t at = 0;
        for (; at + 8 < n; at += 8) {
            uint64_t differ = hf_lower_if(caseless, hf_load64(text + at)) ^ hf_load64(key + at);
            if (differ)
                return at + hf_lowest_bit(differ) / 8;
        }
        uint64_t differ = hf_lower_if(caseless, hf_load64(text + n - 8)) ^ hf_load64(key + n - 8);
        return differ ? n - 8 + hf_lowest_bit(differ) / 8 : n;
    }
    uint64_t differ = hf_lower_if(caseless, hf_load_part(text, n)) ^ hf_load_part(key, n);
    return differ ? hf_lowest_bit(differ) / 8 : n;
}

/* How many leading bytes a and b share, of n. */
static inline size_t hf_common_prefix(const uint8_t *a, const uint8_t *b, size_t n) {
    return hf_agreement(a, b, n, false);
}

/* How many of the n bytes before a_end and b_end are shared, counting back. */
static inline size_t hf_common_suffix(const uint8_t *a_end, const uint8_t *b_end, size_t n) {
    size_t back = 0;
    for (; back + 8 <= n; back += 8) {
        uint64_t differ = hf_load64(a_end - back - 8) ^ hf_load64(b_end - back - 8);
        if (differ)
            return back + 7 - hf_highest_bit(differ) / 8;
    }
    while (back < n && *(a_end - back - 1) == *(b_end - back - 1))
        back++;
    return back;
}

#endif
