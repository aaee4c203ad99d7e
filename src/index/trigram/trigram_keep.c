/* Takes pieces over from an older index. A large segment that is mostly kept is copied as it is.
 * The kept units of any other are read out of it and gathered anew, so that updates leave neither
 * dead weight nor many small segments behind. */
#include "index/trigram/trigram_build.h"

void hf_keep_pieces(hf_index_builder *builder, size_t old_number, hf_source_record *record) {
    (void)old_number;
    hf_trigram_state *state = builder->state;
    const hf_index *old = builder->old;
    const hf_piece_record *pieces =
        hf_items(old, old->header.pieces, record->start, record->piece_count, sizeof *pieces);
    if (hf_file_note(&builder->file, pieces ? HF_OK : HF_ERROR_DAMAGED) != HF_OK || !pieces)
        return;
    if (!state->kept_as)
        state->kept_as = hf_allocate(&builder->memory, old->header.pieces.count, 4);
    state->pieces = hf_grow(&builder->memory, state->pieces, &state->piece_room,
                            state->piece_count + record->piece_count, sizeof *state->pieces);
    if (hf_file_note(&builder->file, builder->memory.status) != HF_OK)
        return;
    for (size_t i = 0; i < record->piece_count; i++) {
        state->pieces[state->piece_count++] =
            (hf_piece_draft){pieces[i].end, pieces[i].lines, HF_NO_PIECE, 0};
        state->kept_as[record->start + i] = (uint32_t)state->piece_count;
    }
    record->start = state->piece_count - record->piece_count;
}

typedef struct {
    hf_index_builder *builder;
    const hf_segment_record *segment;
    size_t units;
    hf_piece_draft **kept; /* for each unit, or null */
    hf_memory memory;
} old_segment;

static hf_status copy_segment(const old_segment *old) {
    hf_segment_record record = *old->segment;
    const void *data = hf_items(old->builder->old, record.data, 0, record.data.count, 1);
    if (!data)
        return HF_ERROR_DAMAGED;
    record.data = hf_file_append(&old->builder->file, data, (size_t)record.data.count, 1);
    uint32_t number = hf_add_segment(old->builder, record);
    for (uint32_t unit = 0; unit < old->units; unit++)
        if (old->kept[unit]) {
            old->kept[unit]->segment = number;
            old->kept[unit]->unit = unit;
        }
    return HF_OK;
}

/* Moves each kept unit's place on for each of its trigrams, which it stores if there is a list. */
static bool visit_pairs(const old_segment *old, uint16_t *units, size_t *places, uint32_t *list) {
    uint32_t least = 0; /* a unit must not get a trigram twice */
    for (uint64_t entry = 0; entry < old->segment->trigrams; entry++) {
        hf_postings postings;
        uint32_t trigram;
        if (!hf_postings_at(old->builder->old, old->segment, entry, &trigram, &postings) ||
            trigram < least)
            return false;
        least = trigram + 1;
        size_t count;
        if (!hf_read_postings(&postings, HF_MOST_UNITS, units, &count))
            return false;
        for (size_t i = 0; i < count; i++) {
            if (old->kept[units[i]] && list)
                list[places[units[i]]] = trigram;
            places[units[i]] += old->kept[units[i]] != NULL;
        }
    }
    return true;
}

static hf_status gather_anew(old_segment *old) {
    uint16_t *units = hf_allocate(&old->memory, old->units, sizeof *units);
    size_t *places = hf_allocate(&old->memory, old->units, sizeof *places), total = 0;
    if (!places)
        return old->memory.status;
    if (!visit_pairs(old, units, places, NULL))
        return HF_ERROR_DAMAGED;
    for (size_t unit = 0, count; unit < old->units; places[unit++] = total, total += count)
        if ((count = places[unit]) > HF_TRIGRAM_ROOM)
            return HF_ERROR_DAMAGED;
    uint32_t *list = hf_allocate(&old->memory, total, sizeof *list);
    hf_workspace *space = list ? hf_take_workspace(old->builder) : NULL;
    if (!space)
        return HF_ERROR_NO_MEMORY;
    visit_pairs(old, units, places, list);
    for (size_t unit = 0, start = 0; unit < old->units; start = places[unit++]) {
        if (!old->kept[unit])
            continue;
        memcpy(hf_next_list(space), list + start, (places[unit] - start) * sizeof *list);
        hf_add_unit(space, places[unit] - start, old->segment->text_bytes / old->units,
                    old->kept[unit]);
    }
    hf_return_workspace(space);
    return HF_OK;
}

static hf_status carry_over(old_segment *old) {
    const hf_trigram_state *state = old->builder->state;
    const hf_index *index = old->builder->old;
    old->units = (size_t)old->segment->owners.count;
    const uint32_t *owners = hf_items(index, old->segment->owners, 0, old->units, sizeof *owners);
    if (!owners || !(old->kept = hf_allocate(&old->memory, old->units, sizeof(hf_piece_draft *))))
        return owners ? old->memory.status : HF_ERROR_DAMAGED;
    size_t kept = 0;
    for (size_t unit = 0; unit < old->units; unit++)
        if (owners[unit] < index->header.pieces.count && state->kept_as[owners[unit]]) {
            old->kept[unit] = &state->pieces[state->kept_as[owners[unit]] - 1];
            kept++;
        }
    if (kept == 0)
        return HF_OK;
    bool is_large = old->segment->pairs > state->most_pairs / 4 || old->units > HF_MOST_UNITS / 4;
    return is_large && kept > old->units / 2 ? copy_segment(old) : gather_anew(old);
}

void hf_carry_segments_over(hf_index_builder *builder) {
    const hf_trigram_state *state = builder->state;
    for (uint64_t i = 0; i < builder->old->facts.parts && hf_file_is_sound(&builder->file); i++) {
        old_segment old = {.builder = builder, .segment = hf_segment(builder->old, i)};
        hf_file_note(&builder->file, old.segment ? carry_over(&old) : HF_ERROR_DAMAGED);
        hf_release_all(&old.memory);
    }
    for (size_t i = 0; i < state->piece_count; i++)
        if (state->pieces[i].segment == HF_NO_PIECE)
            hf_file_note(&builder->file, HF_ERROR_DAMAGED);
}
