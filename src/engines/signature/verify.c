/* Each part has a cursor that only moves forward, and remembers whether the rest of the signature
 * matches there. So no part is tried twice in one place, however wide and many the gaps are. */
#include "engines/signature/verify.h"

typedef struct hf_part_cursor {
    size_t at;  /* no earlier place is of any more use */
    size_t end; /* of the shortest match from there, or 0 if none is known */
} cursor;

typedef struct hf_cursor_slot {
    uint32_t key; /* one more than the signature's index, or 0 */
    uint32_t first_cursor;
} cursor_slot;

static bool passes_narrowings(const hf_verifier *verifier, const hf_part *part, size_t at,
                              size_t from, size_t to) {
    for (size_t i = 0; i < part->narrowing_count; i++) {
        const hf_narrowing *narrowing = &verifier->set->narrowings[part->first_narrowing + i];
        if (narrowing->offset >= from && narrowing->offset < to &&
            !hf_byte_set_has(&narrowing->bytes, verifier->text[at + narrowing->offset]))
            return false;
    }
    return true;
}

bool hf_part_matches(const hf_verifier *verifier, const hf_part *part, size_t at, size_t from,
                     size_t to) {
    const uint8_t *text = verifier->text + at, *masks = verifier->set->masks + part->at,
                  *values = verifier->set->values + part->at;
    size_t next = from;
    for (; next + 8 <= to; next += 8)
        if ((hf_load64(text + next) & hf_load64(masks + next)) != hf_load64(values + next))
            return false;
    for (; next < to; next++)
        if ((text[next] & masks[next]) != values[next])
            return false;
    return passes_narrowings(verifier, part, at, from, to);
}

size_t hf_find_part(const hf_verifier *verifier, const hf_part *part, size_t from, size_t to) {
    to = hf_min(to, hf_excess(verifier->size + 1, part->size));
    for (; from < to; from++) {
        if (part->probes.count && to - from >= verifier->kernels->vector_bytes &&
            (from = verifier->kernels->find_masked(&part->probes, verifier->text, from, to)) == to)
            break;
        if (hf_part_matches(verifier, part, from, 0, part->size))
            return from;
    }
    return HF_NOWHERE;
}

/* Moves the cursor to the first place in [from, to) from which all `left` parts match. */
static bool advance(const hf_verifier *verifier, const hf_part *part, cursor *place, size_t left,
                    size_t from, size_t to) {
    if (place->at < from)
        *place = (cursor){from, 0};
    while (!place->end && place->at < to) {
        size_t at = hf_find_part(verifier, part, place->at, to), end = at + part->size;
        if (at == HF_NOWHERE)
            place->at = to;
        else if (left == 1)
            *place = (cursor){at, end};
        else if (advance(verifier, part + 1, place + 1, left - 1, end + part->least_gap,
                         end + part->most_gap + 1))
            *place = (cursor){at, place[1].end};
        else
            place->at = at + 1;
    }
    return place->end && place->at < to;
}

static cursor_slot *slot_for(cursor_slot *slots, size_t count, uint32_t key) {
    size_t index = (size_t)(key * HF_HASH_MULTIPLIER >> 32);
    while (slots[index & (count - 1)].key && slots[index & (count - 1)].key != key)
        index++;
    return &slots[index & (count - 1)];
}

static bool add_slots(hf_verifier *verifier) {
    size_t count = hf_max(64, verifier->slot_count * 4);
    cursor_slot *slots = hf_allocate(verifier->memory, count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < verifier->slot_count; i++)
        if (verifier->slots[i].key)
            *slot_for(slots, count, verifier->slots[i].key) = verifier->slots[i];
    hf_release(verifier->memory, verifier->slots);
    verifier->slots = slots;
    verifier->slot_count = count;
    return true;
}

static cursor *cursors_of(hf_verifier *verifier, uint32_t signature) {
    if (verifier->memory->status != HF_OK ||
        (2 * verifier->slots_used >= verifier->slot_count && !add_slots(verifier)))
        return NULL;
    cursor_slot *slot = slot_for(verifier->slots, verifier->slot_count, signature + 1);
    if (!slot->key) {
        size_t count = verifier->set->items[signature].part_count;
        verifier->cursors = hf_grow(verifier->memory, verifier->cursors, &verifier->cursor_room,
                                    verifier->cursor_count + count + 64, sizeof(cursor));
        if (!verifier->cursors)
            return NULL;
        memset(verifier->cursors + verifier->cursor_count, 0, count * sizeof(cursor));
        *slot = (cursor_slot){signature + 1, (uint32_t)verifier->cursor_count};
        verifier->cursor_count += count;
        verifier->slots_used++;
    }
    return verifier->cursors + slot->first_cursor;
}

size_t hf_next_start(hf_verifier *verifier, uint32_t signature, size_t from, size_t to,
                     size_t *end) {
    const hf_signature *item = &verifier->set->items[signature];
    cursor *first = cursors_of(verifier, signature);
    if (!first || !advance(verifier, &verifier->set->parts[item->first_part], first,
                           item->part_count, from, to))
        return HF_NOWHERE;
    *end = first->end;
    first->end = 0;
    return first->at++;
}

void hf_verifier_forget(hf_verifier *verifier) {
    if (verifier->slots_used)
        memset(verifier->slots, 0, verifier->slot_count * sizeof *verifier->slots);
    verifier->slots_used = verifier->cursor_count = 0;
}
