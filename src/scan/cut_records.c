#include "scan/cut_records.h"

/* A read fills the block with a little to spare. Only a long record takes further reads. */
enum { SPARE_BYTES = 4 << 10, FURTHER_BYTES = 64 << 10 };

typedef struct {
    hf_reader *reader;
    const char *name; /* null for the file that the results are of */
    hf_backlog text;
    /* So many bytes of it are records that the block lists. A file without mates hands its text to
     * the block instead of copying it, since this thread is the one that all others wait for. */
    size_t listed;
    uint64_t offset; /* of the byte after those, in the file's text */
    hf_record_splitter splitter;
    bool has_next;
    hf_record_place next;
} record_stream;

struct hf_record_cutter {
    record_stream streams[2];
    size_t count;
    hf_fault fault;
};

hf_record_cutter *hf_record_cutter_new(hf_reader *reader, hf_reader *mate, const char *mate_name) {
    hf_record_cutter *cutter = malloc(sizeof *cutter);
    if (cutter)
        *cutter = (hf_record_cutter){{{.reader = reader}, {mate, .name = mate_name}},
                                     .count = mate ? 2 : 1};
    return cutter;
}

void hf_record_cutter_free(hf_record_cutter *cutter) {
    if (!cutter)
        return;
    for (size_t i = 0; i < cutter->count; i++) {
        free(cutter->streams[i].text.data);
        hf_fault_free(&cutter->streams[i].splitter.fault);
    }
    hf_fault_free(&cutter->fault);
    free(cutter);
}

static uint8_t *text_of(const record_stream *stream) {
    return stream->text.data + stream->text.start + stream->listed;
}

/* It leaves room for a last line end. */
static bool read_more(record_stream *stream, size_t block_size) {
    hf_reader *reader = stream->reader;
    size_t held = hf_backlog_size(&stream->text);
    size_t n = held < block_size ? block_size - held + SPARE_BYTES : FURTHER_BYTES;
    uint8_t *room = hf_backlog_make_room(&stream->text, n + 1 + HF_FASTA_PADDING);
    if (!room)
        return false;
    stream->text.end += reader->knows_encoding ? hf_reader_read(reader, room, NULL, n)
                                               : hf_reader_read_first(reader, room, n);
    memset(stream->text.data + stream->text.end, 0, 1 + HF_FASTA_PADDING);
    return true;
}

typedef enum { FOUND, WOULD_WAIT, ENDED } outcome_of_looking;

/* A record that a failure has cut short is left out. */
static outcome_of_looking find_next(record_stream *stream, size_t block_size, bool may_wait,
                                    hf_fault *fault) {
    const hf_reader *reader = stream->reader;
    while (!stream->has_next) {
        const hf_fault *cause = reader->ended ? hf_reader_fault(reader) : NULL;
        if (stream->text.data && hf_split_record(&stream->splitter, text_of(stream),
                                                 hf_backlog_size(&stream->text) - stream->listed,
                                                 reader->ended && !cause, &stream->next))
            break;
        cause = hf_has_failed(&stream->splitter.fault) ? &stream->splitter.fault : cause;
        if (cause)
            hf_fail_like(fault, stream->name, cause);
        if (cause || reader->ended)
            return ENDED;
        if (!may_wait && !hf_reader_is_ready(reader))
            return WOULD_WAIT;
        if (!read_more(stream, block_size) && !hf_fail_for_memory(fault))
            return ENDED;
    }
    stream->has_next = true;
    return FOUND;
}

/* Mates have one id, but for a last /1 and /2. The Sequence Read Archive writes RUN.SPOT.1 and .2.
 */
static bool are_mates(hf_bytes first, hf_bytes second) {
    const uint8_t *one = first.data, *two = second.data;
    size_t size = first.size;
    if (size != second.size || size < 3)
        return hf_is_same(first, second);
    bool is_marked = one[size - 2] == '/' || (one[size - 2] == '.' && memchr(one, '.', size - 2));
    bool are_numbered = one[size - 1] >= '1' && one[size - 1] <= '3' && two[size - 1] >= '1' &&
                        two[size - 1] <= '3';
    return memcmp(one, two, size - (is_marked && are_numbered)) == 0;
}

static int shown_size(hf_bytes id) {
    return (int)hf_min(id.size, 80);
}

static bool check_in_step(hf_record_cutter *cutter) {
    const record_stream *first = &cutter->streams[0], *second = &cutter->streams[1];
    const record_stream *longer = first->has_next ? first : second;
    hf_bytes id = hf_record_id(text_of(longer), &longer->next);
    hf_notice notice = {.kind = HF_NOTICE_OUT_OF_STEP,
                        .status = HF_ERROR_FORMAT,
                        .path = longer->name,
                        .line = longer->next.line};
    if (first->has_next != second->has_next)
        return hf_fail(&cutter->fault, notice, "out of step: '%.*s' has no mate, as %s has ended",
                       shown_size(id), (const char *)id.data,
                       first->has_next ? second->name : "the first file");
    hf_bytes other = hf_record_id(text_of(second), &second->next);
    return are_mates(id, other) ||
           hf_fail(&cutter->fault, notice, "out of step: '%.*s' is beside '%.*s' in %s",
                   shown_size(id), (const char *)id.data, shown_size(other),
                   (const char *)other.data, second->name);
}

static outcome_of_looking find_group(hf_record_cutter *cutter, size_t block_size, bool may_wait) {
    bool has_any = false;
    for (size_t i = 0; i < cutter->count; i++) {
        outcome_of_looking outcome =
            find_next(&cutter->streams[i], block_size, may_wait, &cutter->fault);
        if (outcome == WOULD_WAIT || hf_has_failed(&cutter->fault))
            return outcome;
        has_any |= outcome == FOUND;
    }
    return has_any && (cutter->count == 1 || check_in_step(cutter)) ? FOUND : ENDED;
}

/* The functions from here on return false if memory ran out. */

/* Lists the stream's next record as lying at `start` in the block, where it ends the text. */
static bool list_record(record_stream *stream, hf_block *block, size_t start) {
    hf_written_list *list = &block->written;
    const hf_record_place *place = &stream->next;
    if (!HF_RESERVE(list->items, list->capacity, list->count + 1))
        return false;
    uint8_t last = text_of(stream)[place->end - 1];
    block->size = start + place->end - place->start + (last != '\n' && last != '\r');
    hf_written_record *added = &list->items[list->count++];
    *added = (hf_written_record){*place, stream->offset + place->start};
    added->place.start = start;
    added->place.end = block->size;
    stream->offset += place->end;
    stream->has_next = false;
    return true;
}

static bool copy_record(record_stream *stream, hf_block *block) {
    size_t start = block->size, size = stream->next.end - stream->next.start;
    if (!hf_block_reserve(block, start + size + 1 + HF_FASTA_PADDING, 0))
        return false;
    memset(mempcpy(block->text + start, text_of(stream) + stream->next.start, size), '\n', 1);
    bool is_listed = list_record(stream, block, start);
    stream->text.start += stream->next.end;
    return is_listed;
}

static bool take_group(hf_record_cutter *cutter, hf_block *block) {
    record_stream *first = &cutter->streams[0];
    if (cutter->count == 2)
        return copy_record(first, block) && copy_record(&cutter->streams[1], block);
    bool is_listed = list_record(first, block, first->listed + first->next.start);
    first->listed += first->next.end;
    return is_listed;
}

/* The block takes the stream's memory, and the stream goes on in the block's. */
static bool hand_over_text(record_stream *stream, hf_block *block) {
    size_t listed = stream->listed, rest = hf_backlog_size(&stream->text) - listed;
    hf_block_swap_text(block, &stream->text);
    stream->listed = 0;
    uint8_t *room = hf_backlog_make_room(&stream->text, rest + 1 + HF_FASTA_PADDING);
    if (!room)
        return false;
    memset(mempcpy(room, block->text + listed, rest), 0, 1 + HF_FASTA_PADDING);
    stream->text.end = rest;
    block->text[listed] = '\n';
    return true;
}

bool hf_cut_records(hf_record_cutter *cutter, size_t block_size, hf_block *block) {
    outcome_of_looking outcome = FOUND;
    bool has_memory = true;
    while (has_memory && block->size < block_size &&
           (outcome = find_group(cutter, block_size, block->size == 0)) == FOUND)
        has_memory = take_group(cutter, block);
    if (!has_memory || (cutter->streams[0].listed > 0 && !hand_over_text(cutter->streams, block))) {
        hf_block_give_up(block);
        return false;
    }
    if (block->size > 0)
        memset(block->text + block->size, 0, HF_FASTA_PADDING);
    block->to = block->size;
    block->is_last = outcome == ENDED;
    block->fault = hf_has_failed(&cutter->fault) ? &cutter->fault : NULL;
    return outcome == FOUND;
}
