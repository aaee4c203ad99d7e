/* Each part has a cursor that only moves forward, and remembers whether the rest of the signature
 * matches there. So no part is tried twice in one place, however wide and many the gaps are. */
#include "engines/signature/verify.h"

typedef struct hf_cursor {
    size_t at;  /* no earlier place is of any more use */
    size_t end; /* of the shortest match from there, or 0 if none is known */
} cursor;

typedef struct hf_cursor_slot {
    uint32_t key; /* one more than the signature's index, or 0 */
    uint32_t first_cursor;
} cursor_slot;

bool hf_part_matches(const hf_verifier *check, const hf_part *part, size_t at, size_t from,
                     size_t to) {
    const uint8_t *text = check->text + at, *masks = check->set->masks + part->at,
                  *values = check->set->values + part->at;
    for (; from + 8 <= to; from += 8)
        if ((hf_load64(text + from) & hf_load64(masks + from)) != hf_load64(values + from))
            return false;
    for (; from < to; from++)
        if ((text[from] & masks[from]) != values[from])
            return false;
    return true;
}

size_t hf_find_part(const hf_verifier *check, const hf_part *part, size_t from, size_t to) {
    to = hf_min(to, hf_excess(check->size + 1, part->size));
    for (; from < to; from++) {
        if (part->probes.count && to - from >= check->kernels->vector_bytes &&
            (from = check->kernels->find_masked(&part->probes, check->text, from, to)) == to)
            break;
        if (hf_part_matches(check, part, from, 0, part->size))
            return from;
    }
    return HF_NOWHERE;
}

/* Moves the cursor to the first place in [from, to) from which all `left` parts match. */
static bool advance(const hf_verifier *check, const hf_part *part, cursor *place, size_t left,
                    size_t from, size_t to) {
    if (place->at < from)
        *place = (cursor){from, 0};
    while (!place->end && place->at < to) {
        size_t at = hf_find_part(check, part, place->at, to), end = at + part->size;
        if (at == HF_NOWHERE)
            place->at = to;
        else if (left == 1)
            *place = (cursor){at, end};
        else if (advance(check, part + 1, place + 1, left - 1, end + part->least_gap,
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

static bool add_slots(hf_verifier *check) {
    size_t count = hf_max(64, check->slot_count * 4);
    cursor_slot *slots = hf_allocate(check->memory, count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < check->slot_count; i++)
        if (check->slots[i].key)
            *slot_for(slots, count, check->slots[i].key) = check->slots[i];
    hf_release(check->memory, check->slots);
    check->slots = slots;
    check->slot_count = count;
    return true;
}

static cursor *cursors_of(hf_verifier *check, uint32_t signature) {
    if (check->memory->status != HF_OK ||
        (2 * check->slots_used >= check->slot_count && !add_slots(check)))
        return NULL;
    cursor_slot *slot = slot_for(check->slots, check->slot_count, signature + 1);
    if (!slot->key) {
        size_t count = check->set->items[signature].part_count;
        check->cursors = hf_grow(check->memory, check->cursors, &check->cursor_room,
                                 check->cursor_count + count + 64, sizeof(cursor));
        if (!check->cursors)
            return NULL;
        memset(check->cursors + check->cursor_count, 0, count * sizeof(cursor));
        *slot = (cursor_slot){signature + 1, (uint32_t)check->cursor_count};
        check->cursor_count += count;
        check->slots_used++;
    }
    return check->cursors + slot->first_cursor;
}

size_t hf_next_start(hf_verifier *check, uint32_t signature, size_t from, size_t to, size_t *end) {
    const hf_signature *item = &check->set->items[signature];
    cursor *first = cursors_of(check, signature);
    if (!first ||
        !advance(check, &check->set->parts[item->first_part], first, item->part_count, from, to))
        return HF_NOWHERE;
    *end = first->end;
    first->end = 0;
    return first->at++;
}

void hf_verifier_forget(hf_verifier *check) {
    if (check->slots_used)
        memset(check->slots, 0, check->slot_count * sizeof *check->slots);
    check->slots_used = check->cursor_count = 0;
}
