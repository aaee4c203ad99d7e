/* The text goes straight into the file. At the end, threads read it back a shard at a time, and
 * sort each shard's suffixes apart. */
#include <divsufsort.h>

#include "index/file/method.h"

enum {
    /* A text up to this long stays in one shard, as each further one is a further look-up. */
    SMALL_TEXT = 64 << 20,
    /* Text written in whole huge pages can be mapped as such, which speeds look-ups by a fifth. */
    WRITTEN_AT_ONCE = 2 << 20,
    MOST_SHARDS = 1 << 20,
    MOST_THREADS = 256,
};

typedef struct {
    hf_index_feed feed;
    bool is_feeding;
    hf_array text;
    uint8_t *unwritten; /* the end of the text */
    size_t unwritten_size;
    uint64_t source_start;
    hf_shard_record *shards;
    size_t shard_count;
    _Atomic size_t next_shard;
} suffix_state;

static hf_status open_builder(hf_index_builder *builder) {
    suffix_state *state = builder->state = hf_allocate(&builder->memory, 1, sizeof *state);
    if (state) {
        state->text.at = builder->file.size;
        state->unwritten = hf_allocate(&builder->memory, WRITTEN_AT_ONCE, 1);
    }
    return builder->memory.status;
}

static void write_text(hf_index_builder *builder) {
    suffix_state *state = builder->state;
    hf_file_write(&builder->file, state->text.at + state->text.count - state->unwritten_size,
                  state->unwritten, state->unwritten_size);
    state->unwritten_size = 0;
}

static void append_text(hf_index_builder *builder, const uint8_t *text, size_t n) {
    suffix_state *state = builder->state;
    for (size_t size; n > 0; text += size, n -= size) {
        size_t room =
            WRITTEN_AT_ONCE - (size_t)((state->text.at + state->text.count) % WRITTEN_AT_ONCE);
        memcpy(state->unwritten + state->unwritten_size, text, size = hf_min(n, room));
        state->unwritten_size += size;
        state->text.count += size;
        if (size == room)
            write_text(builder);
    }
}

static void append_separator(hf_index_builder *builder, hf_source_record *record) {
    suffix_state *state = builder->state;
    append_text(builder, &(uint8_t){HF_SEPARATOR}, 1);
    record->start = state->source_start;
    state->source_start = state->text.count;
}

static hf_index_feed *begin_source(hf_index_builder *builder) {
    suffix_state *state = builder->state;
    if (hf_file_note(&builder->file, state->is_feeding ? HF_ERROR_ARGUMENT : HF_OK) != HF_OK)
        return NULL;
    state->is_feeding = true;
    return &state->feed;
}

static void add_text(hf_index_feed *feed, const uint8_t *text, size_t n) {
    append_text(feed->builder, text, n);
}

static void end_source(hf_index_feed *feed, hf_source_record *record) {
    append_separator(feed->builder, record);
    ((suffix_state *)feed->builder->state)->is_feeding = false;
}

static void keep_source(hf_index_builder *builder, hf_source_record *record) {
    const hf_index *old = builder->old;
    const void *text = hf_items(old, old->header.text, record->start, record->size, 1);
    if (!text || ((suffix_state *)builder->state)->is_feeding) {
        hf_file_note(&builder->file, text ? HF_ERROR_ARGUMENT : HF_ERROR_DAMAGED);
        return;
    }
    append_text(builder, text, (size_t)record->size);
    append_separator(builder, record);
}

static size_t key_count(uint64_t suffixes) {
    size_t starts[HF_MOST_KEY_LEVELS + 1];
    return starts[hf_key_levels((size_t)suffixes, starts)];
}

static void sample_keys(hf_key *keys, const uint8_t *text, const saidx_t *suffixes, size_t size) {
    size_t starts[HF_MOST_KEY_LEVELS + 1], levels = hf_key_levels(size, starts);
    for (size_t i = 0; i < starts[1]; i++) {
        size_t suffix = (size_t)suffixes[i * HF_SAMPLE_STRIDE];
        keys[i] = hf_key_of(text + suffix, size - suffix, 0);
    }
    for (size_t level = 1; level < levels; level++)
        for (size_t i = 0; starts[level] + i < starts[level + 1]; i++)
            keys[starts[level] + i] = keys[starts[level - 1] + i * HF_KEY_FANOUT];
}

static void *sort_shards(void *context) {
    hf_index_builder *builder = context;
    suffix_state *state = builder->state;
    hf_index_file *file = &builder->file;
    hf_memory memory = {0};
    uint64_t largest = state->shards[0].size;
    uint8_t *text = hf_allocate(&memory, largest, 1);
    saidx_t *suffixes = hf_allocate(&memory, largest, sizeof *suffixes);
    hf_key *keys = hf_allocate(&memory, key_count(largest), sizeof *keys);
    for (size_t next; hf_file_note(file, memory.status) == HF_OK &&
                      (next = state->next_shard++) < state->shard_count;) {
        const hf_shard_record *shard = &state->shards[next];
        size_t size = (size_t)shard->size;
        hf_file_read(file, state->text.at + shard->start, text, size);
        if (divsufsort(text, suffixes, (saidx_t)size) != 0) {
            hf_file_note(file, HF_ERROR_NO_MEMORY);
            break;
        }
        sample_keys(keys, text, suffixes, size);
        hf_file_write(file, shard->suffixes_at, suffixes, size * sizeof *suffixes);
        hf_file_write(file, shard->keys_at, keys, key_count(size) * sizeof *keys);
        if (builder->options.on_sorted)
            builder->options.on_sorted(size, builder->options.context);
    }
    hf_release_all(&memory);
    return NULL;
}

/* Shards of one size, and as many for each thread. Sorting takes 5.2 bytes for each of text. */
static uint64_t shard_size(uint64_t text, const hf_index_options *options) {
    uint64_t most = options->memory / 26 * 5, threads = options->threads;
    if (text <= SMALL_TEXT && text <= most)
        return text;
    most = most / threads < HF_LARGEST_SHARD ? most / threads + 1 : HF_LARGEST_SHARD;
    uint64_t count = ((text - 1) / most / threads + 1) * threads;
    return (text - 1) / count + 1;
}

static hf_status plan_shards(hf_index_builder *builder) {
    suffix_state *state = builder->state;
    uint64_t total = state->text.count, size = shard_size(total, &builder->options);
    if ((total - 1) / size >= MOST_SHARDS)
        return HF_ERROR_MEMORY_LIMIT;
    state->shard_count = (size_t)((total - 1) / size + 1);
    state->shards = hf_allocate(&builder->memory, state->shard_count, sizeof *state->shards);
    const hf_source_record *source = builder->sources;
    for (size_t i = 0; state->shards && i < state->shard_count; i++) {
        hf_shard_record *shard = &state->shards[i];
        shard->start = i * size;
        shard->size = total - shard->start < size ? total - shard->start : size;
        shard->suffixes_at = hf_file_reserve(&builder->file, shard->size * sizeof(saidx_t));
        shard->keys_at = hf_file_reserve(&builder->file, key_count(shard->size) * sizeof(hf_key));
        while (source->start + source->size + 1 < shard->start + shard->size)
            source++;
        shard->ends_source = source->start + source->size + 1 == shard->start + shard->size;
    }
    return builder->memory.status;
}

static void finish(hf_index_builder *builder, hf_index_header *header) {
    suffix_state *state = builder->state;
    write_text(builder);
    header->text = state->text;
    hf_file_reserve(&builder->file, state->text.count);
    if (state->is_feeding)
        hf_file_note(&builder->file, HF_ERROR_ARGUMENT);
    if (state->text.count == 0 || !hf_file_is_sound(&builder->file) ||
        hf_file_note(&builder->file, plan_shards(builder)) != HF_OK)
        return;
    pthread_t helpers[MOST_THREADS];
    size_t wanted = hf_min(hf_min(builder->options.threads, state->shard_count), MOST_THREADS),
           started = 0;
    while (started + 1 < wanted &&
           pthread_create(&helpers[started], NULL, sort_shards, builder) == 0)
        started++;
    sort_shards(builder);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    header->parts =
        hf_file_append(&builder->file, state->shards, state->shard_count, sizeof *state->shards);
}

const hf_index_method hf_suffix_method = {open_builder, begin_source, add_text, end_source,
                                          keep_source,  finish,       NULL};
