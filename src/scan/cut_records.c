#include "scan/cut_records.h"

enum { READ_BYTES = 64 << 10 };

typedef struct {
    hf_reader *reader;
    const char *name; /* null for the file that the results are of */
    hf_backlog text;
    uint64_t offset; /* of that in the file's text */
    hf_record_splitter splitter;
    bool has_next;
    hf_record_place next;
    /* The block's last bytes still lie before the backlog's start. Records that follow one another
     * are copied together, since this thread is the one that all others wait for. */
    size_t uncopied;
    hf_block *block;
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

static const uint8_t *text_of(const record_stream *stream) {
    return stream->text.data + stream->text.start;
}

static void copy_records(record_stream *stream) {
    size_t n = stream->uncopied;
    if (n > 0)
        memcpy(stream->block->text + stream->block->size - n, text_of(stream) - n, n);
    stream->uncopied = 0;
}

static bool read_more(record_stream *stream) {
    hf_reader *reader = stream->reader;
    copy_records(stream);
    uint8_t *room = hf_backlog_make_room(&stream->text, READ_BYTES + HF_FASTA_PADDING);
    if (!room)
        return false;
    stream->text.end += reader->knows_encoding ? hf_reader_read(reader, room, NULL, READ_BYTES)
                                               : hf_reader_read_first(reader, room, READ_BYTES);
    memset(stream->text.data + stream->text.end, 0, HF_FASTA_PADDING);
    return true;
}

typedef enum { FOUND, WOULD_WAIT, ENDED } outcome_of_looking;

/* A record that a failure has cut short is left out. */
static outcome_of_looking find_next(record_stream *stream, bool may_wait, hf_fault *fault) {
    const hf_reader *reader = stream->reader;
    while (!stream->has_next) {
        const hf_fault *cause = reader->ended ? hf_reader_fault(reader) : NULL;
        if (stream->text.data &&
            hf_split_record(&stream->splitter, text_of(stream), hf_backlog_size(&stream->text),
                            reader->ended && !cause, &stream->next))
            break;
        cause = hf_has_failed(&stream->splitter.fault) ? &stream->splitter.fault : cause;
        if (cause)
            hf_fail_like(fault, stream->name, cause);
        if (cause || reader->ended)
            return ENDED;
        if (!may_wait && !hf_reader_is_ready(reader))
            return WOULD_WAIT;
        if (!read_more(stream) && !hf_fail_for_memory(fault))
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

static outcome_of_looking find_group(hf_record_cutter *cutter, bool may_wait) {
    bool has_any = false;
    for (size_t i = 0; i < cutter->count; i++) {
        outcome_of_looking outcome = find_next(&cutter->streams[i], may_wait, &cutter->fault);
        if (outcome == WOULD_WAIT || hf_has_failed(&cutter->fault))
            return outcome;
        has_any |= outcome == FOUND;
    }
    return has_any && (cutter->count == 1 || check_in_step(cutter)) ? FOUND : ENDED;
}

/* Returns false if memory ran out. */
static bool move_record(record_stream *stream, hf_block *block, bool is_alone) {
    hf_written_list *list = &block->written;
    const hf_record_place *place = &stream->next;
    size_t size = place->end - place->start;
    if (place->start > 0)
        copy_records(stream);
    if (!hf_block_reserve(block, block->size + size + 1 + HF_FASTA_PADDING, 0) ||
        !HF_RESERVE(list->items, list->capacity, list->count + 1))
        return false;
    hf_written_record *added = &list->items[list->count++];
    *added = (hf_written_record){*place, stream->offset + place->start};
    added->place.start = block->size;
    block->size += size;
    stream->block = block;
    stream->uncopied += size;
    stream->text.start += place->end;
    stream->offset += place->end;
    stream->has_next = false;
    bool is_terminated = text_of(stream)[-1] == '\n' || text_of(stream)[-1] == '\r';
    if (!is_alone || !is_terminated)
        copy_records(stream);
    if (!is_terminated)
        block->text[block->size++] = '\n';
    added->place.end = block->size;
    return true;
}

bool hf_cut_records(hf_record_cutter *cutter, size_t block_size, hf_block *block) {
    outcome_of_looking outcome = FOUND;
    while (block->size < block_size && (outcome = find_group(cutter, block->size == 0)) == FOUND)
        for (size_t i = 0; i < cutter->count; i++)
            if (!move_record(&cutter->streams[i], block, cutter->count == 1)) {
                copy_records(&cutter->streams[i]);
                hf_block_give_up(block);
                return false;
            }
    copy_records(&cutter->streams[0]);
    if (block->size > 0)
        memset(block->text + block->size, 0, HF_FASTA_PADDING);
    block->to = block->size;
    block->is_last = outcome == ENDED;
    block->fault = hf_has_failed(&cutter->fault) ? &cutter->fault : NULL;
    return outcome == FOUND;
}
