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

/* a - b, or 0 where that would be negative. */
static inline size_t hf_excess(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

static inline uint64_t hf_load64(const uint8_t *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static inline uint32_t hf_load32(const uint8_t *at) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static inline void hf_prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile(""); /* or GCC drops calls of a function that only prefetches */
}

/* A hint reads nothing, so the address may lie outside the buffer. */
static inline void hf_prefetch_beyond(const uint8_t *at, size_t distance) {
    hf_prefetch((const void *)((uintptr_t)at + distance)); // NOLINT(performance-no-int-to-ptr)
}

static inline uint8_t hf_ascii_lower(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte + 'a' - 'A') : byte;
}

static inline unsigned hf_lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

static inline unsigned hf_highest_bit(uint64_t bits) {
    return 63 - (unsigned)__builtin_clzll(bits);
}

/* A word whose lowest `count` bits are set. */
static inline uint64_t hf_low_bits(size_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* How many leading bytes a and b share, of n. */
static inline size_t hf_common_prefix(const uint8_t *a, const uint8_t *b, size_t n) {
    if (n >= 8) {
        size_t at = 0;
        for (; at + 8 < n; at += 8) {
            uint64_t differ = hf_load64(a + at) ^ hf_load64(b + at);
            if (differ)
                return at + hf_lowest_bit(differ) / 8;
        }
        uint64_t differ = hf_load64(a + n - 8) ^ hf_load64(b + n - 8);
        return differ ? n - 8 + hf_lowest_bit(differ) / 8 : n;
    }
    if (n >= 4) {
        uint64_t head = hf_load32(a) ^ hf_load32(b);
        uint64_t tail = hf_load32(a + n - 4) ^ hf_load32(b + n - 4);
        uint64_t differ = head | tail << (n - 4) * 8;
        return differ ? hf_lowest_bit(differ) / 8 : n;
    }
    size_t at = 0;
    while (at < n && a[at] == b[at])
        at++;
    return at;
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
