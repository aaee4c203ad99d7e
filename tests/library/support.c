#include "support.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

static uint64_t random_state;

bool isa_is_missing(void) {
    const char *wanted = getenv("HAYFORK_ISA");
    return wanted && strcmp(wanted, hf_isa()) != 0;
}

bool is_tested_here(hf_engine engine) {
    bool is_classic =
        engine == HF_ENGINE_AHO_CORASICK || (engine >= HF_ENGINE_NAIVE && engine <= HF_ENGINE_RK);
    return !is_classic || !getenv("HAYFORK_ISA") || strcmp(hf_isa(), "scalar") == 0;
}

void seed_random(uint64_t seed) {
    const char *extra = getenv("HAYFORK_TEST_SEED");
    random_state = seed + (extra ? strtoull(extra, NULL, 10) << 20 : 0);
}

int share_of(int cases) {
    const char *percent = getenv("HAYFORK_TEST_PERCENT");
    return percent ? (int)((cases * strtol(percent, NULL, 10) + 99) / 100) : cases;
}

size_t random_below(size_t bound) {
    uint64_t mixed = random_state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 31) * UINT64_C(0xD6E8FEB86659FD93);
    return bound ? (size_t)((mixed ^ mixed >> 32) % bound) : 0;
}

size_t random_between(size_t least, size_t most) {
    return least + random_below(most - least + 1);
}

size_t random_size(size_t most) {
    return random_below((most >> random_below(7)) + 1);
}

void random_text(uint8_t *text, size_t n) {
    static const uint8_t letters[] = {'a', 'b', 0, '\n', 0xFF, 0x80, 'q', 'A'};
    size_t alphabet = random_between(1, COUNT_OF(letters) + 1);
    size_t period = random_below(2) ? n : 1 + random_size(70);
    size_t rarity = (size_t)8 << random_below(10); /* of breaks in the period */
    for (size_t i = 0; i < n; i++) {
        if (i >= period && random_below(rarity))
            text[i] = text[i - period];
        else if (alphabet > COUNT_OF(letters))
            text[i] = (uint8_t)random_below(256);
        else
            text[i] = letters[random_below(alphabet)];
    }
    for (size_t copies = random_below(8); copies > 0 && n > 0; copies--) {
        size_t size = random_size(n);
        memmove(text + random_below(n - size + 1), text + random_below(n - size + 1), size);
    }
}

void random_pattern(uint8_t *pattern, size_t m, const uint8_t *text, size_t n) {
    if (m > n) {
        random_text(pattern, m);
        return;
    }
    size_t ends[] = {0, n - m, random_below(n - m + 1), random_below(n - m + 1)};
    memcpy(pattern, text + ends[random_below(COUNT_OF(ends))], m);
    if (m > 0 && random_below(3) == 0)
        pattern[random_below(m)] = random_below(2) ? text[random_below(n)] : 'z';
}

#ifdef _WIN32
static size_t page_size(void) {
    return 4096;
}

static void *map_between_guards(size_t size, size_t page) {
    uint8_t *mapping = VirtualAlloc(NULL, size + 2 * page, MEM_RESERVE, PAGE_NOACCESS);
    assert_true(mapping && VirtualAlloc(mapping + page, size, MEM_COMMIT, PAGE_READWRITE));
    return mapping;
}

void unguard(guarded copy) {
    VirtualFree(copy.mapping, 0, MEM_RELEASE);
}
#else
static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static void *map_between_guards(size_t size, size_t page) {
    uint8_t *mapping = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(mapping != MAP_FAILED);
    assert_int_equal(mprotect(mapping + page, size, PROT_READ | PROT_WRITE), 0);
    return mapping;
}

void unguard(guarded copy) {
    munmap(copy.mapping, copy.mapped);
}
#endif

guarded guard(const void *data, size_t n) {
    size_t page = page_size(), inner = (n / page + 1) * page;
    guarded copy = {.mapped = inner + 2 * page};
    copy.mapping = map_between_guards(inner, page);
    uint8_t *first = (uint8_t *)copy.mapping + page;
    copy.data = random_below(3) ? first + inner - n : first;
    if (n)
        memcpy(copy.data, data, n);
    return copy;
}

hf_bytes bytes_of(const char *text) {
    return (hf_bytes){text, strlen(text)};
}

int append_saved(const void *data, size_t n, void *context) {
    saved_set *saved = context;
    uint8_t *larger = realloc(saved->data, saved->size + n);
    if (!larger)
        return 1;
    memcpy(larger + saved->size, data, n);
    *saved = (saved_set){larger, saved->size + n};
    return 0;
}

saved_set save_to_memory(const hf_matcher *matcher) {
    saved_set saved = {NULL, 0};
    assert_int_equal(hf_save(matcher, append_saved, &saved), HF_OK);
    return saved;
}
