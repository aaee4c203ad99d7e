#include "index/suffix/suffix_shard.h"

#include "index/sorting/suffix_sort.h"

/* Puts the keys after the suffixes, and writes the codes over the suffixes, which must have been
 * saved by now. Each code lands on a suffix that this loop has already passed. */
static void sample_suffixes(const hf_shard_draft *draft, const hf_key_tree *tree) {
    enum { AHEAD = 32 * HF_CODE_STRIDE };
    const size_t *starts = tree->starts;
    const uint32_t *suffixes = (const void *)draft->room;
    int32_t *codes = (void *)draft->room;
    hf_key *keys = (void *)(draft->room + tree->at);
    for (size_t row = 0; row < draft->size; row += HF_CODE_STRIDE) {
        if (row + AHEAD < draft->size)
            hf_prefetch_far(draft->text + suffixes[row + AHEAD]);
        hf_key key = hf_key_of(draft->text + suffixes[row], draft->size - suffixes[row]);
        if (row % HF_SAMPLE_STRIDE == 0)
            keys[row / HF_SAMPLE_STRIDE] = key;
        codes[row / HF_CODE_STRIDE] = hf_code_of(key, keys[row / HF_SAMPLE_STRIDE]);
    }
    for (size_t i = hf_groups_for(draft->size, HF_CODE_STRIDE); i % HF_CODES_A_KEY; i++)
        codes[i] = INT32_MAX;
    for (size_t level = 1; level < tree->levels; level++)
        for (size_t i = 0; starts[level] + i < starts[level + 1]; i++)
            keys[starts[level] + i] = keys[starts[level - 1] + i * HF_KEY_FANOUT];
}

static uint64_t room_for(size_t size) {
    hf_key_tree tree = hf_key_tree_for(size);
    return hf_end_of_keys(&tree);
}

static uint64_t start_of_codes(const hf_key_tree *tree) {
    return hf_round_up(hf_end_of_keys(tree), HF_ALIGNMENT);
}

static uint64_t end_of_codes(const hf_key_tree *tree) {
    return start_of_codes(tree) + (uint64_t)tree->starts[1] * HF_CODES_A_KEY * sizeof(int32_t);
}

typedef struct {
    const hf_shard_draft *draft;
    uint64_t at;
    size_t unwritten; /* bytes at the start of the room */
} suffix_writer;

/* The disk would otherwise have all of a build's last shards left to write. */
static void write_final_suffixes(void *context, size_t first) {
    enum { STEP = 8 << 20 };
    suffix_writer *out = context;
    uint64_t start = hf_round_up(out->at + (uint64_t)first * sizeof(uint32_t), STEP) - out->at;
    if (start >= out->unwritten)
        return;
    hf_file_write(out->draft->file, out->at + start, out->draft->room + start,
                  out->unwritten - (size_t)start);
    out->unwritten = (size_t)start;
}

static hf_array write_shard(const hf_shard_draft *draft) {
    hf_key_tree tree = hf_key_tree_for(draft->size);
    size_t keys_from = draft->size * sizeof(uint32_t);
    suffix_writer out = {draft, hf_file_reserve(draft->file, end_of_codes(&tree)), keys_from};
    uint32_t *suffixes = (void *)draft->room;
    hf_sorted_text text = hf_text_of_bytes(draft->text, draft->size);
    text.on_final = write_final_suffixes;
    text.context = &out;
    if (!hf_sort_suffixes(&text, suffixes, draft->memory))
        return (hf_array){0, 0};
    hf_file_write(draft->file, out.at, suffixes, out.unwritten);
    hf_note_minima(draft->minima, 0, suffixes, draft->size);
    memset(draft->room + keys_from, 0, (size_t)tree.at - keys_from);
    sample_suffixes(draft, &tree);
    hf_file_write(draft->file, out.at + keys_from, draft->room + keys_from,
                  (size_t)hf_end_of_keys(&tree) - keys_from);
    hf_file_write(draft->file, out.at + start_of_codes(&tree), draft->room,
                  (size_t)(end_of_codes(&tree) - start_of_codes(&tree)));
    return (hf_array){out.at, end_of_codes(&tree)};
}

static hf_status open_shard(hf_shard *shard, hf_memory *memory) {
    hf_key_tree *tree = hf_allocate(memory, 1, sizeof *tree);
    if (!(shard->tables = tree))
        return memory->status;
    *tree = hf_key_tree_for(shard->size);
    bool has_codes = shard->record.data.count != hf_end_of_keys(tree);
    tree->codes_at = has_codes ? start_of_codes(tree) : 0;
    uint64_t body = shard->index->header.body_size, text_at = shard->record.text_at;
    return text_at < body && shard->size <= body - text_at &&
                   (!has_codes || shard->record.data.count == end_of_codes(tree))
               ? HF_OK
               : HF_ERROR_DAMAGED;
}

static const uint32_t *suffixes_at(const hf_shard *shard, size_t first_row, size_t count) {
    return hf_checked(shard->index, shard->record.data.at + (uint64_t)first_row * sizeof(uint32_t),
                      (uint64_t)count * sizeof(uint32_t));
}

static bool positions_of(const hf_shard *shard, size_t first_row, size_t count,
                         uint32_t *positions) {
    const uint32_t *suffixes = suffixes_at(shard, first_row, count);
    return suffixes && memcpy(positions, suffixes, count * sizeof *suffixes);
}

static bool read_text(const hf_shard *shard, size_t start, size_t size, uint8_t *bytes) {
    const uint8_t *text = hf_checked(shard->index, shard->record.text_at + start, size);
    return text && memcpy(bytes, text, size);
}

/* Every suffix is looked at. A small table of the text's zones rules out most of them. */
static bool mark_rows(const hf_shard *shard, const hf_text_range *ranges, size_t count,
                      uint64_t *bits) {
    enum { ZONES = 1 << 15, STEP = 1 << 14 };
    bool has_range[ZONES] = {false};
    unsigned shift = hf_highest_bit(shard->size / ZONES * 2 + 1);
    for (size_t i = 0; i < count; i++)
        for (size_t zone = ranges[i].start >> shift; zone <= (ranges[i].end - 1) >> shift; zone++)
            has_range[zone] = true;
    for (size_t first = 0; first < shard->rows; first += STEP) {
        size_t size = hf_min(shard->rows - first, STEP);
        const uint32_t *suffixes = suffixes_at(shard, first, size);
        if (!suffixes)
            return false;
        for (size_t i = 0; i < size; i++) {
            if (!has_range[(suffixes[i] >> shift) % ZONES])
                continue;
            const hf_text_range *last = ranges; /* that starts at or before the suffix */
            for (size_t left = count; left > 1; left -= left / 2)
                last += last[left / 2].start <= suffixes[i] ? left / 2 : 0;
            if (suffixes[i] - last->start < last->end - last->start)
                hf_set_bit(bits, first + i);
        }
    }
    return true;
}

const hf_shard_kind hf_suffix_shards = {.has_plain_text = true,
                                        .least_worthwhile = 1,
                                        .room_for = room_for,
                                        .write = write_shard,
                                        .open = open_shard,
                                        .look_up = hf_look_up_suffixes,
                                        .positions_of = positions_of,
                                        .read = read_text,
                                        .mark_rows = mark_rows};
