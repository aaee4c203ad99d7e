#include "engines/multi/whole_lines.h"

#include "engines/choice.h"
#include "engines/multi/tuning.h"

/* A line has a candidate with and without each of a byte-order mark and a carriage return. */
enum { BATCH = 64, MOST_CANDIDATES_OF_LINE = 4 };

/* The bucket comes from the top of the hash too, so the filter mixes it once more. */
static uint64_t filter_hash(uint32_t hash) {
    return hash * HF_HASH_MULTIPLIER;
}

static hf_status build_table(hf_set *set, const hf_patterns *patterns, hf_memory *memory) {
    hf_length_range lengths = {1, UINT32_MAX, 0};
    set->empty_pattern = HF_NO_PATTERN;
    set->line_bits = hf_line_filter_bits(patterns->count);
    uint32_t *words = hf_allocate(memory, hf_bloom_words(set->line_bits), sizeof *words);
    if (!words)
        return memory->status;
    set->line_filter = words;
    hf_bloom bloom = hf_bloom_of(words, set->line_bits, 0, false);
    for (uint32_t i = 0; i < patterns->count; i++) {
        size_t size = hf_pattern_size(patterns, i);
        if (size == 0) {
            set->empty_pattern = (uint32_t)hf_min(set->empty_pattern, i);
            continue;
        }
        lengths.count++;
        uint64_t hash = filter_hash(hf_hash_bytes(hf_pattern_data(patterns, i), size, SIZE_MAX, 0));
        words[hf_bloom_index(&bloom, hash)] |= hf_bloom_mask(&bloom, hash, true);
    }
    return hf_table_build(&set->table, patterns, &lengths, 1, true, memory);
}

/* A line, or what is left of it without its byte-order mark or its carriage return. */
typedef struct {
    size_t start, size;
    uint32_t hash;
    const uint32_t *bucket;
} candidate;

/* A bucket is sorted, so even one that is full of collisions is searched quickly. */
static uint32_t find_pattern(const hf_search *search, const candidate *line) {
    const hf_set *set = search->searcher->tables;
    const hf_table *table = &set->table;
    if (line->size == 0)
        return set->empty_pattern;
    const uint8_t *text = search->text + line->start;
    hf_entry sought = {.check = line->hash, .size = (uint32_t)line->size};
    for (size_t low = line->bucket[0], high = line->bucket[1]; low < high;) {
        size_t middle = low + (high - low) / 2;
        const hf_entry *entry = &table->entries[middle];
        int order = entry->target & HF_LINK_BIT
                        ? -1
                        : hf_compare_entry(&sought, text, entry, &search->searcher->keys);
        if (order == 0)
            return entry->target;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return HF_NO_PATTERN;
}

/* Each pass asks for what the next one needs, so that the cache misses overlap. */
static size_t sift(const hf_search *search, candidate *lines, size_t count) {
    const hf_set *set = search->searcher->tables;
    hf_bloom bloom = hf_bloom_of(set->line_filter, set->line_bits, 0, false);
    for (candidate *line = lines; line < lines + count; line++) {
        line->hash = line->size ? hf_hash_bytes(search->text + line->start, line->size,
                                                search->size - line->start, 0)
                                : 0;
        hf_prefetch(bloom.words + hf_bloom_index(&bloom, filter_hash(line->hash)));
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        lines[kept] = lines[i];
        kept += hf_bloom_test(&bloom, filter_hash(lines[i].hash), true) | (lines[i].size == 0);
    }
    for (size_t i = 0; i < kept; i++) {
        lines[i].bucket = set->table.buckets + hf_bucket_at(set->table.nodes, lines[i].hash);
        hf_prefetch(lines[i].bucket);
    }
    for (size_t i = 0; i < kept; i++)
        hf_prefetch(set->table.entries + *lines[i].bucket);
    for (size_t i = 0; i < kept; i++)
        if (*lines[i].bucket < set->table.entry_count)
            hf_prefetch(search->searcher->keys.bytes + set->table.entries[*lines[i].bucket].offset);
    return kept;
}

static void settle(hf_search *search, const candidate *lines, size_t count) {
    for (size_t i = 0; i < count && search->status == HF_OK;) {
        hf_choice choice = hf_begin_choice(lines[i].start);
        bool wants_more = choice.start >= search->position, considered = wants_more;
        for (; i < count && lines[i].start == choice.start; i++) {
            uint32_t pattern = wants_more ? find_pattern(search, &lines[i]) : HF_NO_PATTERN;
            if (pattern != HF_NO_PATTERN)
                wants_more = hf_offer(search, &choice, lines[i].size, pattern);
        }
        if (considered)
            hf_end_choice(search, &choice);
    }
}

/* Lists what could match of the line [start, end), by start and then by size. */
static size_t add_candidates(const hf_search *search, size_t start, size_t end, candidate *lines) {
    const hf_searcher *searcher = search->searcher;
    bool windows = searcher->edges.kind == HF_BETWEEN_WINDOWS_LINES;
    bool has_bom = windows && end - start >= HF_BOM_BYTES && hf_is_bom(search->text + start);
    bool has_return = windows && end > start && search->text[end - 1] == '\r';
    size_t count = 0;
    for (size_t from = start; from <= start + (has_bom ? HF_BOM_BYTES : 0); from += HF_BOM_BYTES)
        for (size_t to = end - has_return; to <= end; to++)
            if (to - from <= searcher->longest && from >= search->position && from < search->limit)
                lines[count++] = (candidate){.start = from, .size = to - from};
    assert(count <= MOST_CANDIDATES_OF_LINE);
    return count;
}

static void run(hf_search *search) {
    const hf_searcher *searcher = search->searcher;
    if (hf_should_wait(search))
        return;
    /* A match can start just after the byte-order mark of a line that began earlier.
     * Reading stops where no match can end. */
    size_t start = hf_excess(search->position, HF_BOM_BYTES);
    size_t readable = hf_min(search->size, search->limit + searcher->reach);
    bool at_line_start = start == 0 || search->text[start - 1] == searcher->edges.terminator;
    for (size_t batch = 4; start < search->limit && search->status == HF_OK;
         batch = hf_min(batch * 2, BATCH)) {
        candidate lines[BATCH + MOST_CANDIDATES_OF_LINE];
        size_t count = 0;
        for (size_t end; count < batch && start < search->limit;
             start = end + 1, at_line_start = true) {
            const uint8_t *found =
                memchr(search->text + start, searcher->edges.terminator, readable - start);
            end = found ? (size_t)(found - search->text) : readable;
            if (at_line_start && (found || readable == search->size))
                count += add_candidates(search, start, end, lines + count);
        }
        settle(search, lines, sift(search, lines, count));
    }
    search->position = hf_max(search->position, search->limit);
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    (void)options;
    hf_set *set = searcher->tables;
    hf_status status = HF_OK;
    if (!set) {
        if (!(set = searcher->tables = hf_allocate(memory, 1, sizeof *set)))
            return memory->status;
        status = build_table(set, &searcher->keys, memory);
    }
    searcher->first_equal = set->table.first_equal;
    searcher->engine = HF_ENGINE_LINE_HASH;
    return status;
}

static void explain(const hf_searcher *searcher, hf_speaker *speaker) {
    (void)searcher;
    hf_say(speaker, "Whole lines against many patterns take one hash look-up a line.\n");
}

const hf_engine_ops hf_line_hash_engine = {.build = build, .run = run, .explain = explain};
