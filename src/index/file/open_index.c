#include "index/file/open_index.h"

#include <stdlib.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t hf_digest(const void *bytes, size_t size) {
    return XXH3_64bits(bytes, size);
}

uint64_t hf_header_checksum(const hf_index_header *header) {
    return hf_digest(header, offsetof(hf_index_header, checksum));
}

uint64_t hf_page_checksum(const hf_index_header *header, const uint8_t *page, uint64_t number) {
    uint64_t left = header->body_size - number * HF_CHECKED_PAGE;
    size_t size = left < HF_CHECKED_PAGE ? (size_t)left : HF_CHECKED_PAGE;
    size_t skipped = number == 0 && header->version > 1 ? sizeof *header : 0;
    return hf_digest(page + skipped, size - skipped) + number;
}

uint64_t hf_whole_page_checksum(const uint8_t *page, uint64_t number) {
    return hf_digest(page, HF_CHECKED_PAGE) + number;
}

static bool page_is_sound(const hf_index *index, uint64_t page) {
    return hf_page_checksum(&index->header, index->data + page * HF_CHECKED_PAGE, page) ==
           hf_load64(index->data + index->header.body_size + page * sizeof(uint64_t));
}

bool hf_check_pages(const hf_index *index, uint64_t at, uint64_t size) {
    for (uint64_t page = at / HF_CHECKED_PAGE; page * HF_CHECKED_PAGE < at + size; page++) {
        _Atomic uint32_t *word = &index->checked[page / 32];
        uint32_t bit = UINT32_C(1) << page % 32;
        if (atomic_load_explicit(word, memory_order_relaxed) & bit)
            continue;
        if (!page_is_sound(index, page))
            return false;
        atomic_fetch_or_explicit(word, bit, memory_order_relaxed);
    }
    return true;
}

/* An update may be replacing the header at this very moment. */
static bool copy_header(const void *data, hf_index_header *header) {
    for (int tries = 0; tries < 100; tries++) {
        atomic_signal_fence(memory_order_seq_cst);
        memcpy(header, data, sizeof *header);
        if (header->version == 1 || header->checksum == hf_header_checksum(header))
            return true;
    }
    return false;
}

static hf_status read_header(const void *data, size_t n, hf_index_header *header) {
    if (n == 0 || memcmp(data, HF_INDEX_MAGIC, hf_min(n, sizeof header->magic)) != 0)
        return HF_ERROR_FORMAT;
    if (n < sizeof *header)
        return HF_ERROR_TRUNCATED;
    bool is_sound = copy_header(data, header);
    if (header->version > HF_INDEX_VERSION)
        return HF_ERROR_VERSION;
    if (!is_sound || header->version == 0 || header->body_size < sizeof *header)
        return HF_ERROR_DAMAGED;
    uint64_t size = header->body_size + hf_page_count(header) * sizeof(uint64_t);
    if (header->body_size > n || size > n)
        return HF_ERROR_TRUNCATED;
    return size < n && !header->is_growing ? HF_ERROR_DAMAGED : HF_OK;
}

static bool fits(const hf_index_header *header, hf_array array, size_t item_size) {
    return array.at <= header->body_size &&
           array.count <= (header->body_size - array.at) / item_size;
}

/* Callers size their memory and their loops by these counts. */
static bool arrays_fit(const hf_index_header *header) {
    return fits(header, header->sources, sizeof(hf_source_record)) &&
           fits(header, header->parts, 40) && /* the smallest record of any kind or version */
           fits(header, header->extents, sizeof(hf_extent_record)) &&
           fits(header, header->pieces, sizeof(hf_piece_record)) &&
           fits(header, header->marked, sizeof(hf_marked_record)) && fits(header, header->text, 1);
}

hf_status hf_index_open(const void *data, size_t n, hf_index **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    if ((!data && n) || (uintptr_t)data % 8)
        return HF_ERROR_ARGUMENT;
    hf_index_header header;
    hf_status status = read_header(data, n, &header);
    if (status != HF_OK)
        return status;
    size_t words = (size_t)(hf_page_count(&header) / 32 + 1);
    hf_index *index = calloc(1, sizeof *index + sizeof(hf_index_cache) + words * 4);
    if (!index)
        return HF_ERROR_NO_MEMORY;
    hf_index_cache *cache = (void *)(index + 1);
    *index =
        (hf_index){.data = data, .header = header, .checked = (void *)(cache + 1), .cache = cache};
    const void *note = hf_items(index, header.note, 0, header.note.count, 1);
    if (!hf_checked(index, 0, sizeof header) || !note || !arrays_fit(&header))
        status = HF_ERROR_DAMAGED;
    else if (header.kind > (header.version == 1 ? HF_INDEX_SUFFIX : HF_INDEX_FM))
        status = HF_ERROR_VERSION;
    if (status != HF_OK) {
        free(index);
        return status;
    }
    pthread_mutex_init(&cache->lock, NULL);
    index->facts =
        (hf_index_facts){.kind = (hf_index_kind)header.kind,
                         .format_version = header.version,
                         .sources = header.sources.count,
                         .text_bytes = header.text_bytes,
                         .parts = header.parts.count,
                         .note = {note, (size_t)header.note.count},
                         .bytes = header.body_size + hf_page_count(&header) * sizeof(uint64_t),
                         .unused_bytes = header.unused_bytes};
    *out = index;
    return HF_OK;
}

void hf_index_close(hf_index *index) {
    if (!index)
        return;
    hf_release_all(&index->cache->memory);
    pthread_mutex_destroy(&index->cache->lock);
    free(index);
}

hf_status hf_index_verify(const hf_index *index, void (*progress)(uint64_t bytes, void *context),
                          void *context) {
    enum { PAGES_A_STEP = 1024 };
    if (!index)
        return HF_ERROR_ARGUMENT;
    for (uint64_t page = 0; page < hf_page_count(&index->header); page++) {
        if (!page_is_sound(index, page))
            return HF_ERROR_DAMAGED;
        atomic_fetch_or_explicit(&index->checked[page / 32], UINT32_C(1) << page % 32,
                                 memory_order_relaxed);
        if (progress && (page + 1) % PAGES_A_STEP == 0)
            progress((uint64_t)PAGES_A_STEP * HF_CHECKED_PAGE, context);
    }
    return HF_OK;
}

const hf_index_facts *hf_index_about(const hf_index *index) {
    return &index->facts;
}

hf_status hf_index_source(const hf_index *index, size_t number, hf_source *out) {
    if (!index || !out || number >= index->facts.sources)
        return HF_ERROR_ARGUMENT;
    const hf_source_record *record = HF_ITEM(index, sources, hf_source_record, number);
    const char *name = record ? hf_items(index, index->header.names, record->name_at,
                                         record->name_size + UINT64_C(1), 1)
                              : NULL;
    if (!name || name[record->name_size] != '\0')
        return HF_ERROR_DAMAGED;
    *out = (hf_source){name, record->size, record->stamp, record->marks};
    return HF_OK;
}

hf_status hf_index_find_source(const hf_index *index, const char *name, size_t *out) {
    if (!index || !name || !out)
        return HF_ERROR_ARGUMENT;
    size_t low = 0, high = (size_t)index->facts.sources;
    while (low < high) {
        hf_source source;
        *out = low + (high - low) / 2;
        hf_status status = hf_index_source(index, *out, &source);
        int order = status == HF_OK ? strcmp(source.name, name) : 0;
        if (order == 0)
            return status;
        if (order < 0)
            low = *out + 1;
        else
            high = *out;
    }
    *out = low;
    return HF_NOT_FOUND;
}
