/* Saved sets; docs/formats.md describes the file. */
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "engines/multi/whole_lines.h"
#include "matcher/matcher.h"

enum {
    FORMAT_VERSION = 1,
    /* Raise this when any table, hash function or Unicode data changes. Older files still load:
     * their tables are rebuilt from their patterns. */
    TABLES_VERSION = 2,
    ALIGNMENT = 64,
    CHECKSUM_BYTES = 8,
};

/* Among the flags. A release that does not know it refuses the file, and so drops no values. */
#define HAS_VALUES UINT32_C(0x80000000)

static const char MAGIC[8] = "\x89HFSET\r\n";

typedef struct {
    char magic[8];
    uint32_t format_version, tables_version; /* the latter is 0 if there are no tables */
    uint64_t file_size;
    uint32_t rule, flags;
    uint64_t pattern_count, pattern_bytes;
    uint64_t value_bytes;
    uint8_t unused[8];
} file_header;

typedef struct {
    hf_length_range lengths;
    hf_hashed_shape hashed;
    hf_chain_shape chain; /* if this has slots, there is no hashed filter */
    uint8_t unused[2];
} saved_tier;

typedef struct {
    uint32_t empty_pattern, tier_count;
    uint32_t node_count, bucket_count, entry_count, has_equal_patterns;
    uint32_t line_bits, key_bytes; /* the latter if case is ignored */
    saved_tier tiers[HF_MOST_TIERS];
} tables_header;

_Static_assert(sizeof(file_header) == 64 && sizeof(tables_header) == 256, "the layout is fixed");

/* Saving and loading visit the arrays through one list, so they cannot disagree on the order. */
typedef struct {
    const void **array;
    uint64_t bytes;
} section;

enum { MOST_SECTIONS = 10 + 4 * HF_MOST_TIERS };

#define SECTION(pointer, count)                                                                    \
    ((section){(const void **)&(pointer), (uint64_t)(count) * sizeof *(pointer)})

static size_t list_patterns(section *sections, hf_patterns *patterns, uint64_t bytes) {
    sections[0] = SECTION(patterns->offsets, (uint64_t)patterns->count + 1);
    sections[1] = SECTION(patterns->bytes, bytes + HF_PATTERN_PADDING);
    return 2;
}

/* `keys` has its count. They are listed only if case is ignored, as they are else the patterns. */
static size_t list_tables(section *sections, hf_set *set, hf_patterns *keys, uint32_t flags,
                          const tables_header *header) {
    hf_table *table = &set->table;
    size_t count = 0;
    if (flags & HF_IGNORE_CASE)
        count = list_patterns(sections, keys, header->key_bytes);
    if (header->line_bits)
        sections[count++] = SECTION(set->line_filter, hf_bloom_words(header->line_bits));
    sections[count++] = SECTION(table->nodes, header->node_count);
    sections[count++] = SECTION(table->buckets, (uint64_t)header->bucket_count + 1);
    sections[count++] = SECTION(table->entries, header->entry_count);
    if (header->has_equal_patterns)
        sections[count++] = SECTION(table->first_equal, keys->count);
    for (size_t i = 0; i < header->tier_count; i++) {
        hf_chain_filter *chain = &set->tiers[i].chain;
        if (chain->shape.slot_bits) {
            sections[count++] = SECTION(chain->slots, UINT64_C(1) << chain->shape.slot_bits);
            continue;
        }
        hf_hashed_filter *filter = &set->tiers[i].hashed;
        const hf_hashed_shape *shape = &filter->shape;
        sections[count++] = SECTION(filter->windows, hf_bloom_words(shape->window_bits));
        if (shape->gram_bits)
            sections[count++] = SECTION(filter->grams, hf_bloom_words(shape->gram_bits));
        if (shape->longer_bits)
            sections[count++] = SECTION(filter->longer, hf_bloom_words(shape->longer_bits));
        if (shape->pivots.slot_bits)
            sections[count++] = SECTION(filter->pivots, UINT64_C(1) << shape->pivots.slot_bits);
    }
    return count;
}

static uint64_t padded(uint64_t bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

/* ---- Saving ---- */

static tables_header describe_tables(const hf_set *set, const hf_patterns *keys) {
    tables_header header = {.empty_pattern = set->empty_pattern,
                            .tier_count = set->tier_count,
                            .node_count = (uint32_t)set->table.node_count,
                            .bucket_count = (uint32_t)set->table.bucket_count,
                            .entry_count = (uint32_t)set->table.entry_count,
                            .has_equal_patterns = set->table.first_equal != NULL,
                            .line_bits = set->line_bits,
                            .key_bytes = (uint32_t)hf_total_size(keys)};
    for (size_t i = 0; i < set->tier_count; i++)
        header.tiers[i] = (saved_tier){
            set->tiers[i].lengths, set->tiers[i].hashed.shape, set->tiers[i].chain.shape, {0}};
    return header;
}

static bool write_summed(hf_writer write, void *context, XXH3_state_t *sum, const void *data,
                         size_t n) {
    return n == 0 || (XXH3_64bits_update(sum, data, n) == XXH_OK && write(data, n, context) == 0);
}

static hf_status save(const hf_matcher *matcher, hf_patterns values, hf_writer write,
                      void *context) {
    if (matcher->has_wildcards)
        return HF_ERROR_UNSUPPORTED;
    /* Only the tables of sets take long enough to build to be worth saving. */
    const hf_searcher *finder = matcher->finder;
    bool has_tables = (finder->ops == &hf_set_engine || finder->ops == &hf_line_hash_engine) &&
                      !finder->is_forced;
    /* Listing the arrays takes the addresses of their pointers, so it works on copies. */
    hf_set set = has_tables ? *(const hf_set *)finder->tables : (hf_set){0};
    hf_patterns patterns = matcher->patterns, keys = finder->keys;
    tables_header tables = describe_tables(&set, &keys);
    file_header header = {.format_version = FORMAT_VERSION,
                          .tables_version = has_tables ? TABLES_VERSION : 0,
                          .file_size = CHECKSUM_BYTES,
                          .rule = matcher->options.rule,
                          .flags = matcher->options.flags | (values.count ? HAS_VALUES : 0),
                          .pattern_count = matcher->patterns.count,
                          .pattern_bytes = hf_total_size(&matcher->patterns),
                          .value_bytes = values.count ? hf_total_size(&values) : 0};
    memcpy(header.magic, MAGIC, sizeof MAGIC);

    const file_header *header_at = &header;
    const tables_header *tables_at = &tables;
    section sections[MOST_SECTIONS + 4] = {SECTION(header_at, 1)};
    size_t count = 1 + list_patterns(sections + 1, &patterns, header.pattern_bytes);
    if (values.count)
        count += list_patterns(sections + count, &values, header.value_bytes);
    if (has_tables) {
        sections[count++] = SECTION(tables_at, 1);
        count += list_tables(sections + count, &set, &keys, header.flags, &tables);
    }
    for (size_t i = 0; i < count; i++)
        header.file_size += padded(sections[i].bytes);

    XXH3_state_t sum;
    XXH3_INITSTATE(&sum);
    XXH3_64bits_reset(&sum);
    for (size_t i = 0; i < count; i++) {
        static const uint8_t zeros[ALIGNMENT];
        const void *array;
        memcpy(&array, sections[i].array, sizeof array);
        uint64_t bytes = sections[i].bytes;
        if (!write_summed(write, context, &sum, array, (size_t)bytes) ||
            !write_summed(write, context, &sum, zeros, (size_t)(padded(bytes) - bytes)))
            return HF_STOPPED;
    }
    uint64_t checksum = XXH3_64bits_digest(&sum);
    return write(&checksum, sizeof checksum, context) == 0 ? HF_OK : HF_STOPPED;
}

hf_status hf_save(const hf_matcher *matcher, hf_writer write, void *context) {
    return matcher && write ? save(matcher, matcher->values, write, context) : HF_ERROR_ARGUMENT;
}

hf_status hf_save_with_values(const hf_matcher *matcher, const hf_bytes *values, hf_writer write,
                              void *context) {
    if (!matcher || !write)
        return HF_ERROR_ARGUMENT;
    hf_memory memory = {0};
    hf_patterns packed;
    hf_status status = hf_copy_patterns(&packed, values, matcher->patterns.count, &memory);
    status = status == HF_OK ? save(matcher, packed, write, context) : status;
    hf_release_all(&memory);
    return status;
}

/* ---- Loading ---- */

typedef struct {
    const uint8_t *next;
    size_t left;
} section_reader;

static bool read_sections(section_reader *reader, const section *sections, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bytes = padded(sections[i].bytes);
        if (bytes > reader->left)
            return false;
        memcpy(sections[i].array, &reader->next, sizeof reader->next);
        reader->next += bytes;
        reader->left -= (size_t)bytes;
    }
    return true;
}

static bool patterns_are_sound(const hf_patterns *patterns, uint64_t bytes) {
    bool sound = patterns->offsets[0] == 0 && hf_total_size(patterns) == bytes;
    for (size_t i = 0; i < patterns->count; i++)
        sound &= patterns->offsets[i] <= patterns->offsets[i + 1];
    return sound;
}

static bool read_patterns(section_reader *reader, hf_patterns *patterns, uint64_t count,
                          uint64_t bytes) {
    section sections[2];
    patterns->count = (size_t)count;
    return hf_patterns_fit(count, bytes) &&
           read_sections(reader, sections, list_patterns(sections, patterns, bytes)) &&
           patterns_are_sound(patterns, bytes);
}

static bool read_tables(section_reader *reader, hf_matcher *matcher) {
    hf_set *set = matcher->searcher.tables;
    hf_patterns *keys = &matcher->searcher.keys;
    uint32_t flags = matcher->options.flags;
    const tables_header *header;
    if (!read_sections(reader, &SECTION(header, 1), 1) || header->tier_count > HF_MOST_TIERS ||
        !hf_bloom_is_sound(header->line_bits, false))
        return false;
    set->empty_pattern = header->empty_pattern;
    set->tier_count = header->tier_count;
    set->line_bits = header->line_bits;
    set->table.node_count = header->node_count;
    set->table.bucket_count = header->bucket_count;
    set->table.entry_count = header->entry_count;
    for (size_t i = 0; i < set->tier_count; i++) {
        const saved_tier *tier = &header->tiers[i];
        bool is_chained = tier->chain.slot_bits > 0;
        set->tiers[i].lengths = tier->lengths;
        if (is_chained)
            set->tiers[i].chain.shape = tier->chain;
        else
            set->tiers[i].hashed.shape = tier->hashed;
        if (is_chained ? !hf_chain_is_sound(tier->chain)
                       : !hf_hashed_is_sound(&tier->hashed, tier->lengths.shortest))
            return false;
    }
    *keys = matcher->patterns;
    section sections[MOST_SECTIONS];
    return read_sections(reader, sections, list_tables(sections, set, keys, flags, header)) &&
           (!(flags & HF_IGNORE_CASE) || patterns_are_sound(keys, header->key_bytes)) &&
           hf_set_is_sound(set, keys);
}

static hf_status read_header(const void *data, size_t n, file_header *header) {
    if (!data && n)
        return HF_ERROR_ARGUMENT;
    if (n == 0 || memcmp(data, MAGIC, hf_min(n, sizeof MAGIC)) != 0)
        return HF_ERROR_FORMAT;
    if (n < sizeof *header + CHECKSUM_BYTES)
        return HF_ERROR_TRUNCATED;
    memcpy(header, data, sizeof *header);
    if (header->format_version > FORMAT_VERSION)
        return HF_ERROR_VERSION;
    if (header->file_size > n)
        return HF_ERROR_TRUNCATED;
    return header->file_size < n || header->format_version == 0 || header->rule > HF_RULE_ALL
               ? HF_ERROR_DAMAGED
               : HF_OK;
}

hf_status hf_saved_options(const void *data, size_t n, hf_options *options) {
    if (!options || options->size < offsetof(hf_options, engine))
        return HF_ERROR_ARGUMENT;
    file_header header;
    hf_status status = read_header(data, n, &header);
    if (status == HF_OK) {
        options->rule = (hf_rule)header.rule;
        options->flags = header.flags & ~HAS_VALUES;
    }
    return status;
}

static hf_status load(const uint8_t *data, size_t n, const hf_options *options, bool in_place,
                      hf_matcher **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    file_header header;
    hf_status status = read_header(data, n, &header);
    if (status != HF_OK)
        return status;
    if (XXH3_64bits(data, n - CHECKSUM_BYTES) != hf_load64(data + n - CHECKSUM_BYTES))
        return HF_ERROR_DAMAGED;
    if (header.flags & ~(HF_KNOWN_FLAGS | HAS_VALUES))
        return HF_ERROR_VERSION;
    hf_options saved = HF_OPTIONS_INIT;
    hf_saved_options(data, n, &saved);
    status = hf_matcher_begin(options ? options : &saved, out);
    if (status != HF_OK)
        return status;

    hf_matcher *matcher = *out;
    if (!in_place || (uintptr_t)data % sizeof(uint64_t) != 0) {
        uint8_t *copy = hf_allocate(&matcher->memory, n, 1);
        if (!copy)
            return hf_matcher_finish(out, matcher->memory.status);
        data = memcpy(copy, data, n);
    }
    bool uses_tables = header.tables_version == TABLES_VERSION && !matcher->searcher.is_forced &&
                       matcher->options.flags == saved.flags;
    if (uses_tables &&
        !(matcher->searcher.tables = hf_allocate(&matcher->memory, 1, sizeof(hf_set))))
        return hf_matcher_finish(out, matcher->memory.status);
    section_reader reader = {data + sizeof header, n - sizeof header - CHECKSUM_BYTES};
    bool sound =
        read_patterns(&reader, &matcher->patterns, header.pattern_count, header.pattern_bytes) &&
        (!(header.flags & HAS_VALUES) ||
         read_patterns(&reader, &matcher->values, header.pattern_count, header.value_bytes)) &&
        (!uses_tables || read_tables(&reader, matcher));
    return hf_matcher_finish(out, sound ? HF_OK : HF_ERROR_DAMAGED);
}

hf_status hf_load(const void *data, size_t n, const hf_options *options, hf_matcher **out) {
    return load(data, n, options, false, out);
}

hf_status hf_load_in_place(const void *data, size_t n, const hf_options *options,
                           hf_matcher **out) {
    return load(data, n, options, true, out);
}
