#include "index/trigram/trigram_build.h"

#include <stdlib.h>

/* Larger segments make the index no smaller, and smaller ones give a query more to look into. */
enum { MOST_PAIRS = 8 << 20, BYTES_A_PAIR = 12 };

static hf_status open_builder(hf_index_builder *builder) {
    hf_trigram_state *state = builder->state = hf_allocate(&builder->memory, 1, sizeof *state);
    uint64_t pairs = builder->options.memory / builder->options.threads / BYTES_A_PAIR;
    if (state)
        state->most_pairs = pairs < MOST_PAIRS ? (size_t)pairs : MOST_PAIRS;
    return builder->memory.status;
}

static void free_workspace(hf_workspace *space) {
    hf_release_all(&space->memory);
    free(space);
}

hf_workspace *hf_take_workspace(hf_index_builder *builder) {
    hf_trigram_state *state = builder->state;
    pthread_mutex_lock(&builder->lock);
    hf_workspace *space = state->idle;
    state->idle = space ? space->next_idle : NULL;
    pthread_mutex_unlock(&builder->lock);
    if (!space && (space = calloc(1, sizeof *space))) {
        space->feed.builder = builder;
        space->collector.seen = hf_allocate(&space->memory, HF_SEEN_WORDS, 4);
        space->lists.trigrams = hf_allocate(&space->memory, state->most_pairs + HF_TRIGRAM_ROOM, 4);
        if (!(space->lists.ends = hf_allocate(&space->memory, HF_MOST_UNITS, 4))) {
            free_workspace(space);
            space = NULL;
        }
    }
    hf_file_note(&builder->file, space ? HF_OK : HF_ERROR_NO_MEMORY);
    return space;
}

void hf_return_workspace(hf_workspace *space) {
    hf_index_builder *builder = space->feed.builder;
    hf_trigram_state *state = builder->state;
    pthread_mutex_lock(&builder->lock);
    space->next_idle = state->idle;
    state->idle = space;
    pthread_mutex_unlock(&builder->lock);
}

uint32_t hf_add_segment(hf_index_builder *builder, hf_segment_record record) {
    hf_trigram_state *state = builder->state;
    pthread_mutex_lock(&builder->lock);
    size_t number = state->segment_count++;
    state->segments =
        hf_grow(&builder->memory, state->segments, &state->segment_room, number + 1, sizeof record);
    if (hf_file_note(&builder->file, builder->memory.status) == HF_OK)
        state->segments[number] = record;
    pthread_mutex_unlock(&builder->lock);
    return (uint32_t)number;
}

static void flush_segment(hf_workspace *space) {
    hf_index_builder *builder = space->feed.builder;
    hf_segment_record record = {.text_bytes = space->text_bytes};
    if (space->lists.units == 0)
        return;
    hf_write_segment(&builder->file, &space->lists, &space->memory, &record);
    space->lists.units = space->text_bytes = 0;
    pthread_mutex_lock(&builder->lock);
    if (hf_file_is_sound(&builder->file))
        ((hf_trigram_state *)builder->state)->segments[space->segment] = record;
    pthread_mutex_unlock(&builder->lock);
}

void hf_add_unit(hf_workspace *space, size_t trigrams, uint64_t bytes, hf_piece_draft *piece) {
    hf_unit_lists *lists = &space->lists;
    const hf_trigram_state *state = space->feed.builder->state;
    if (lists->units == 0)
        space->segment = hf_add_segment(space->feed.builder, (hf_segment_record){0});
    piece->segment = space->segment;
    piece->unit = (uint32_t)lists->units;
    size_t end = (size_t)(hf_next_list(space) - lists->trigrams) + trigrams;
    lists->ends[lists->units++] = (uint32_t)end;
    space->text_bytes += bytes;
    if (end >= state->most_pairs || lists->units == HF_MOST_UNITS)
        flush_segment(space);
}

static hf_index_feed *begin_source(hf_index_builder *builder) {
    hf_workspace *space = hf_take_workspace(builder);
    if (!space)
        return NULL;
    space->piece_start = space->position = space->lines = space->piece_count = 0;
    space->collector.is_not_utf8 = false;
    hf_collect_into(&space->collector, hf_next_list(space));
    return &space->feed;
}

static void end_piece(hf_workspace *space) {
    uint64_t bytes = space->position - space->piece_start;
    if (bytes == 0)
        return;
    hf_piece_draft piece = {.end = space->position, .lines = space->lines};
    hf_add_unit(space, hf_end_collecting(&space->collector, bytes), bytes, &piece);
    hf_collect_into(&space->collector, hf_next_list(space));
    space->piece_start = space->position;
    space->pieces = hf_grow(&space->memory, space->pieces, &space->piece_room,
                            space->piece_count + 1, sizeof piece);
    if (hf_file_note(&space->feed.builder->file, space->memory.status) == HF_OK)
        space->pieces[space->piece_count++] = piece;
}

/* A short piece seldom has all the trigrams of a word that it lacks. But each piece of a log has
 * much the same ones, so there short pieces would only make the index large. */
static uint64_t piece_size(const hf_workspace *space) {
    enum { SHORTEST = 16 << 10, LONGEST = 256 << 10, GROWTH = 32 };
    uint64_t asked = space->feed.builder->options.piece_size, size = space->piece_start / GROWTH;
    return asked ? asked : size < SHORTEST ? SHORTEST : size < LONGEST ? size : LONGEST;
}

/* A piece ends with the first line that makes it long enough. */
static void add_text(hf_index_feed *feed, const uint8_t *text, size_t n) {
    hf_workspace *space = (hf_workspace *)feed;
    for (size_t size; n > 0; text += size, n -= size) {
        uint64_t held = space->position - space->piece_start + 1, wanted = piece_size(space);
        uint64_t lacking = wanted > held ? wanted - held : 0;
        size = hf_min(n, HF_TRIGRAM_SLICE);
        const uint8_t *line_end =
            lacking < size ? memchr(text + lacking, '\n', size - (size_t)lacking) : NULL;
        size = line_end ? (size_t)(line_end + 1 - text) : size;
        hf_collect(&space->collector, text, size);
        space->position += size;
        space->lines += hf_memcount(text, size, '\n');
        if (line_end)
            end_piece(space);
    }
}

static void end_source(hf_index_feed *feed, hf_source_record *record) {
    hf_workspace *space = (hf_workspace *)feed;
    hf_index_builder *builder = feed->builder;
    hf_trigram_state *state = builder->state;
    end_piece(space);
    record->marks = space->collector.is_not_utf8 ? HF_SOURCE_NOT_UTF8 : 0;
    record->piece_count = (uint32_t)space->piece_count;
    pthread_mutex_lock(&builder->lock);
    record->start = state->piece_count;
    state->piece_count += space->piece_count;
    state->pieces = hf_grow(&builder->memory, state->pieces, &state->piece_room, state->piece_count,
                            sizeof *state->pieces);
    if (hf_file_note(&builder->file, builder->memory.status) == HF_OK && space->piece_count)
        memcpy(state->pieces + record->start, space->pieces,
               space->piece_count * sizeof *state->pieces);
    pthread_mutex_unlock(&builder->lock);
    hf_return_workspace(space);
}

/* Numbers the pieces in the order of their sources. */
static void write_catalog(hf_index_builder *builder, hf_index_header *header) {
    hf_trigram_state *state = builder->state;
    hf_index_file *file = &builder->file;
    size_t units = 0, piece_count = 0, marked_count = 0;
    for (size_t i = 0; i < state->segment_count; i++) {
        state->segments[i].owners.at = units;
        units += (size_t)(state->segments[i].owners.count + 1) / 2 * 2;
    }
    uint32_t *owners = hf_allocate(&builder->memory, units, sizeof *owners);
    hf_piece_record *pieces = hf_allocate(&builder->memory, state->piece_count, sizeof *pieces);
    hf_marked_record *marked = hf_allocate(&builder->memory, builder->source_count, sizeof *marked);
    if (hf_file_note(file, builder->memory.status) != HF_OK)
        return;
    memset(owners, 0xFF, units * sizeof *owners);
    for (uint32_t number = 0; number < builder->source_count; number++) {
        hf_source_record *source = &builder->sources[number];
        size_t first = (size_t)source->start;
        source->start = piece_count;
        for (size_t i = first; i < first + source->piece_count; i++) {
            const hf_piece_draft *draft = &state->pieces[i];
            owners[state->segments[draft->segment].owners.at + draft->unit] = (uint32_t)piece_count;
            pieces[piece_count++] = (hf_piece_record){draft->end, draft->lines, number, 0};
        }
        if (source->marks)
            marked[marked_count++] = (hf_marked_record){number, source->marks};
    }
    uint64_t owners_at = hf_file_append(file, owners, units, sizeof *owners).at;
    for (size_t i = 0; i < state->segment_count; i++)
        state->segments[i].owners.at = owners_at + state->segments[i].owners.at * sizeof *owners;
    header->parts =
        hf_file_append(file, state->segments, state->segment_count, sizeof *state->segments);
    header->pieces = hf_file_append(file, pieces, piece_count, sizeof *pieces);
    header->marked = hf_file_append(file, marked, marked_count, sizeof *marked);
}

static void finish(hf_index_builder *builder, hf_index_header *header) {
    hf_trigram_state *state = builder->state;
    if (state->piece_count >= HF_NO_PIECE)
        hf_file_note(&builder->file, HF_ERROR_TOO_LARGE);
    else if (state->kept_as)
        hf_carry_segments_over(builder);
    for (hf_workspace *space = state->idle; space; space = space->next_idle)
        flush_segment(space);
    if (hf_file_is_sound(&builder->file))
        write_catalog(builder, header);
}

static void close_builder(hf_index_builder *builder) {
    hf_trigram_state *state = builder->state;
    for (hf_workspace *space; (space = state->idle); free_workspace(space))
        state->idle = space->next_idle;
}

const hf_index_method hf_trigram_method = {.open = open_builder,
                                           .begin = begin_source,
                                           .add = add_text,
                                           .end = end_source,
                                           .keep = hf_keep_pieces,
                                           .finish = finish,
                                           .close = close_builder};
