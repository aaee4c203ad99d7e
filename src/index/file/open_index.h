/* An open index. All of its bytes are reached through hf_checked. */
#ifndef HF_INDEX_FILE_OPEN_INDEX_H
#define HF_INDEX_FILE_OPEN_INDEX_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "hayfork/index.h"
#include "index/file/format.h"

/* What queries work out once, and keep until the index is closed. */
typedef struct {
    pthread_mutex_t lock; /* guards the memory, and the making of what follows */
    hf_memory memory;
    struct hf_corpus *_Atomic corpus;
    struct hf_joined_text *joined_texts;
} hf_index_cache;

struct hf_index {
    const uint8_t *data;
    hf_index_header header;
    hf_index_facts facts;
    _Atomic uint32_t *checked; /* a bit for each page */
    hf_index_cache *cache;
};

uint64_t hf_digest(const void *bytes, size_t size);
uint64_t hf_header_checksum(const hf_index_header *header);
/* The second is for a page that is neither the first nor the last. */
uint64_t hf_page_checksum(const hf_index_header *header, const uint8_t *page, uint64_t number);
uint64_t hf_whole_page_checksum(const uint8_t *page, uint64_t number);

static inline uint64_t hf_page_count(const hf_index_header *header) {
    return hf_groups_for(header->body_size, HF_CHECKED_PAGE);
}

bool hf_check_pages(const hf_index *index, uint64_t at, uint64_t size);

/* Null if the bytes are outside the index, or damaged. */
static inline const void *hf_checked(const hf_index *index, uint64_t at, uint64_t size) {
    uint64_t page = at / HF_CHECKED_PAGE, body = index->header.body_size;
    if (at >= body || size > body - at)
        return size == 0 ? index->data : NULL;
    bool is_known =
        at % HF_CHECKED_PAGE + size <= HF_CHECKED_PAGE &&
        atomic_load_explicit(&index->checked[page / 32], memory_order_relaxed) >> page % 32 & 1;
    return is_known || hf_check_pages(index, at, size) ? index->data + at : NULL;
}

/* What checking needs of an index, for a loop to keep in registers. */
typedef struct {
    const uint8_t *data;
    const _Atomic uint32_t *checked;
    const hf_index *index;
} hf_page_checks;

static inline hf_page_checks hf_page_checks_of(const hf_index *index) {
    return (hf_page_checks){index->data, index->checked, index};
}

HF_INLINE uint32_t hf_page_bits(hf_page_checks checks, uint64_t at) {
    size_t page = (size_t)(at / HF_CHECKED_PAGE);
    return atomic_load_explicit(&checks.checked[page / 32], memory_order_relaxed) >> page % 32;
}

/* Whether some bytes are sound. They must be inside the body, and no more than a page holds. */
HF_INLINE bool hf_check_few(hf_page_checks checks, uint64_t at, size_t size) {
    return !HF_UNLIKELY(~(hf_page_bits(checks, at) & hf_page_bits(checks, at + size - 1)) & 1) ||
           hf_check_pages(checks.index, at, size);
}

/* Items [first, first + count) of an array. */
static inline const void *hf_items(const hf_index *index, hf_array array, uint64_t first,
                                   uint64_t count, size_t item_size) {
    bool is_sound = array.at % 8 == 0 && (array.at | array.count) >> 56 == 0 &&
                    first <= array.count && count <= array.count - first;
    return is_sound ? hf_checked(index, array.at + first * item_size, count * item_size) : NULL;
}

#define HF_ITEM(index, array, type, number)                                                        \
    ((const type *)hf_items(index, (index)->header.array, number, 1, sizeof(type)))

static inline hf_status hf_expect_kind(const hf_index *index, hf_index_kind kind) {
    return !index ? HF_ERROR_ARGUMENT : index->facts.kind == kind ? HF_OK : HF_ERROR_UNSUPPORTED;
}

#endif
