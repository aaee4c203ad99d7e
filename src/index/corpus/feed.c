/* Takes the sources of a corpus index, one at a time.
 *
 * The index has a digest of each 64 KiB of a source. A new version of the source is compared with
 * those as it arrives. If it turns out to start with all of the old one, the old extents are kept.
 */
#include "index/corpus/build.h"
#include "index/corpus/text.h"

/* Every seam adds to every look-up. So a source that has grown keeps its old extents only if it was
 * at least this part of the corpus. */
enum { LEAST_GROWN_PART = 256 };

typedef struct {
    hf_index_feed feed;
    hf_corpus_build build;
    bool is_feeding;
    uint64_t offset, first_digest; /* `offset` bytes have been dealt with; the block has the next */
    size_t block_size;

    bool is_comparing; /* so far the source is as its old version was */
    size_t old_number, next_old_number;
    hf_source_record old;
    uint8_t block[HF_DIGESTED_BYTES];
} corpus_feed;

static hf_status open_builder(hf_index_builder *builder) {
    corpus_feed *state = builder->state = hf_allocate(&builder->memory, 1, sizeof *state);
    if (state) {
        state->build.builder = builder;
        state->build.kind = hf_shards_of(builder->options.kind);
    }
    return builder->memory.status;
}

/* ---- The old version of a source ---- */

/* Old sources must be taken in their order, which is that of their text within each shard. */
static bool take_old(corpus_feed *state, size_t number, const hf_source_record *old) {
    hf_corpus_build *build = &state->build;
    hf_index_builder *builder = build->builder;
    hf_status status = number < state->next_old_number ? HF_ERROR_ARGUMENT
                                                       : hf_corpus_of(builder->old, &build->old);
    if (status == HF_OK && !build->is_extent_kept &&
        !(build->is_extent_kept =
              hf_allocate(&builder->memory, build->old->extent_count, sizeof(bool))))
        status = builder->memory.status;
    state->old_number = number;
    state->next_old_number = number + 1;
    state->old = *old;
    return hf_file_note(&builder->file, status) == HF_OK;
}

/* Takes the first `size` bytes of the old source, as they lie or else as new text. */
static void take_old_text(corpus_feed *state, uint64_t size, bool keeps_extents) {
    hf_corpus_build *build = &state->build;
    for (hf_place place = {state->old_number, 0};
         place.offset < size && hf_build_is_sound(build);) {
        size_t number;
        const hf_extent_record *found = hf_extent_holding(build->old, place, &number);
        if (!hf_expect_undamaged(build, found && found->offset == place.offset &&
                                            found->size <= state->old.size - place.offset) ||
            !found)
            return;
        hf_extent_draft draft = {.record = *found, .is_old = true};
        draft.record.source = (uint32_t)build->builder->source_count;
        build->is_extent_kept[number] = keeps_extents;
        if (keeps_extents)
            HF_APPEND(build, build->extents, draft);
        else
            hf_add_old_text(build, &draft.record,
                            size - place.offset < found->size ? (size_t)(size - place.offset)
                                                              : found->size);
        place.offset += found->size;
    }
}

static const uint64_t *old_digest(const corpus_feed *state, uint64_t offset) {
    return HF_ITEM(state->build.old->index, digests, uint64_t,
                   state->old.start + offset / HF_DIGESTED_BYTES);
}

/* Returns how much of the block is the old source's next, which is all that that has there or none.
 */
static size_t compare_block(const corpus_feed *state, const uint8_t *block, size_t size,
                            uint64_t digest) {
    uint64_t left = state->old.size - state->offset;
    size_t old_size = left < HF_DIGESTED_BYTES ? (size_t)left : HF_DIGESTED_BYTES;
    if (old_size == 0 || old_size > size)
        return 0;
    const uint64_t *old = old_digest(state, state->offset);
    hf_expect_undamaged(&state->build, old != NULL);
    return old && *old == (old_size == size ? digest : hf_digest(block, old_size)) ? old_size : 0;
}

static void stop_comparing(corpus_feed *state, bool has_more) {
    bool is_large =
        state->old.size >= state->build.old->index->header.text_bytes / LEAST_GROWN_PART;
    state->is_comparing = false;
    take_old_text(state, state->offset,
                  state->offset == state->old.size && (is_large || !has_more));
}

static void compare_with_old(hf_index_builder *builder, size_t number,
                             const hf_source_record *old) {
    corpus_feed *state = builder->state;
    state->is_comparing = builder->old->header.version > 1 && take_old(state, number, old);
}

/* ---- A source's text ---- */

static hf_index_feed *begin_source(hf_index_builder *builder) {
    corpus_feed *state = builder->state;
    if (hf_file_note(&builder->file, state->is_feeding ? HF_ERROR_ARGUMENT : HF_OK) != HF_OK)
        return NULL;
    state->is_feeding = true;
    state->offset = 0;
    state->first_digest = state->build.digests.count;
    return &state->feed;
}

static void take_block(corpus_feed *state, const uint8_t *block, size_t size) {
    hf_corpus_build *build = &state->build;
    uint64_t digest = hf_digest(block, size);
    HF_APPEND(build, build->digests, digest);
    size_t same = state->is_comparing ? compare_block(state, block, size, digest) : 0;
    state->offset += same;
    if (state->is_comparing && same < size)
        stop_comparing(state, true);
    hf_add_new_text(build, (hf_place){build->builder->source_count, state->offset}, block + same,
                    size - same);
    state->offset += size - same;
}

static void add_text(hf_index_feed *feed, const uint8_t *text, size_t n) {
    corpus_feed *state = (corpus_feed *)feed;
    for (size_t size; n > 0 && hf_build_is_sound(&state->build); text += size, n -= size) {
        size = hf_min(n, HF_DIGESTED_BYTES - state->block_size);
        const uint8_t *block = text;
        if (size < HF_DIGESTED_BYTES) {
            memcpy(state->block + state->block_size, text, size);
            block = state->block;
        }
        if ((state->block_size = (state->block_size + size) % HF_DIGESTED_BYTES) == 0)
            take_block(state, block, HF_DIGESTED_BYTES);
    }
}

static void end_source(hf_index_feed *feed, hf_source_record *record) {
    corpus_feed *state = (corpus_feed *)feed;
    if (state->block_size > 0 && hf_build_is_sound(&state->build))
        take_block(state, state->block, state->block_size);
    if (state->is_comparing)
        stop_comparing(state, false);
    record->start = state->first_digest;
    state->block_size = 0;
    state->is_feeding = false;
}

/* Version 1 has no digests, so they are made from its text. */
static void keep_digests(corpus_feed *state) {
    hf_corpus_build *build = &state->build;
    for (uint64_t offset = 0; offset < state->old.size && hf_build_is_sound(build);
         offset += HF_DIGESTED_BYTES) {
        uint64_t left = state->old.size - offset, digest = 0;
        size_t size = left < HF_DIGESTED_BYTES ? (size_t)left : HF_DIGESTED_BYTES;
        const uint64_t *old = old_digest(state, offset);
        if (old)
            digest = *old;
        else if (hf_expect_undamaged(build, build->old->index->header.version == 1 &&
                                                hf_read_text(build->old,
                                                             (hf_place){state->old_number, offset},
                                                             size, state->block)))
            digest = hf_digest(state->block, size);
        HF_APPEND(build, build->digests, digest);
    }
}

static void keep_source(hf_index_builder *builder, size_t number, hf_source_record *record) {
    corpus_feed *state = builder->state;
    if (hf_file_note(&builder->file, state->is_feeding ? HF_ERROR_ARGUMENT : HF_OK) != HF_OK ||
        !take_old(state, number, record))
        return;
    record->start = state->build.digests.count;
    /* The shards of version 1 lack minima, so all of their text is sorted again. */
    take_old_text(state, record->size, builder->old->header.version > 1);
    keep_digests(state);
}

static void finish(hf_index_builder *builder, hf_index_header *header) {
    corpus_feed *state = builder->state;
    hf_corpus_build *build = &state->build;
    hf_file_note(&builder->file, state->is_feeding ? HF_ERROR_ARGUMENT : HF_OK);
    hf_sort_new_text(build);
    if (build->old && hf_build_is_sound(build))
        hf_carry_shards_over(build);
    if (hf_build_is_sound(build))
        hf_write_catalog(build, header);
}

const hf_index_method hf_corpus_method = {.open = open_builder,
                                          .begin = begin_source,
                                          .compare = compare_with_old,
                                          .add = add_text,
                                          .end = end_source,
                                          .keep = keep_source,
                                          .finish = finish};
