#include "io/parts.h"

#include "base/pages.h"

enum {
    /* Small parts are joined up to this much text, so that handing them over costs little. */
    USUAL_TEXT = 512 << 10,
    /* A part of up to this size stays in the cache, so the reader too decompresses it whole. */
    SMALL_TEXT = 2 << 20,
    /* A larger part is never decompressed ahead. Nor is more than this held for each thread. */
    LARGEST_TEXT = 64 << 20,
    MOST_MEMORY = 1 << 30,
    PARTS_PER_THREAD = 2,
    /* A part that is no longer wanted is given up after at most this much more of its text. */
    TEXT_PER_STEP = 1 << 20,
};

typedef struct hf_part {
    hf_task task; /* this comes first, so that running it can find the part */
    struct hf_part *next;
    const hf_codec *codec;
    const hf_monitor *monitor;
    bool is_offered;
    _Atomic bool is_unwanted;

    uint64_t offset;
    uint32_t framing;
    hf_piece piece; /* as it was guessed, and later as it was found */
    size_t memory;  /* that it counts against the crew's */

    /* These are kept for the next part that uses this struct. */
    uint8_t *input, *text; /* in one buffer */
    size_t input_size, capacity;
    void *state;

    bool is_sound;
    size_t text_size;
} part;

/* ---- Decompressing a part, on any thread ---- */

/* Returns whether it got to a boundary: the first, or where parts are joined the guessed one. */
static bool run_codec(part *own, hf_codec_buffers *buffers) {
    const uint8_t *text_end = own->text + own->piece.most_text + 1;
    bool joins = own->codec->joins_parts;
    while (!own->is_unwanted && !hf_should_stop(own->monitor)) {
        const uint8_t *in = buffers->in, *out = buffers->out;
        buffers->out_size = hf_min((size_t)(text_end - out), joins ? SIZE_MAX : TEXT_PER_STEP);
        hf_codec_result result = own->codec->step(own->state, buffers);
        if (result == HF_CODEC_BOUNDARY && (!joins || buffers->in >= own->input + own->piece.size))
            return true;
        if ((result != HF_CODEC_MORE && result != HF_CODEC_BOUNDARY) ||
            (buffers->in == in && buffers->out == out) || buffers->out == text_end)
            break;
    }
    return false;
}

static void decompress(hf_task *task) {
    part *own = (part *)task;
    if (!own->state && hf_codec_new_state(own->codec, &own->state) != HF_CODEC_MORE)
        return;
    hf_codec_buffers buffers = {own->input, own->input_size, own->text, .framing = own->framing,
                                .is_ahead = true};
    if (!(own->is_sound = run_codec(own, &buffers))) {
        hf_codec_free_state(own->codec, own->state);
        own->state = NULL;
    }
    own->text_size = (size_t)(buffers.out - own->text);
    own->piece.size = (size_t)(buffers.in - own->input);
    own->piece.framing = buffers.framing;
}

/* ---- The queue ---- */

static void recycle(hf_parts *parts, part *old) {
    if (old->memory)
        parts->crew->memory -= old->memory;
    old->next = parts->spares;
    parts->spares = old;
}

static part *remove_first(hf_parts *parts) {
    part *first = parts->first;
    parts->first = first->next;
    parts->count--;
    return first;
}

/* Returns whether another thread has begun the part, and then waits for that to finish. */
static bool collect(hf_parts *parts, part *first, bool helps) {
    if (!first->is_offered || hf_crew_take_back(parts->crew, &first->task))
        return false;
    hf_crew_await(parts->crew, &first->task, helps);
    return true;
}

static void drop_parts_before(hf_parts *parts, uint64_t offset) {
    for (part *each = parts->first; each && each->offset < offset; each = each->next)
        each->is_unwanted = true;
    while (parts->first && parts->first->offset < offset) {
        collect(parts, parts->first, false);
        recycle(parts, remove_first(parts));
    }
}

/* Pages that are never touched cost nothing, so there is room to spare for the next part. */
static bool reserve_buffer(part *own, size_t most_text) {
    size_t input_room = (own->input_size + 63) / 64 * 64, size = input_room + most_text + 1;
    if (size > own->capacity) {
        size = hf_max(size + size / 4, 2 * USUAL_TEXT);
        hf_free_huge_buffer(own->input);
        own->input = hf_new_huge_buffer(size);
        own->capacity = own->input ? size : 0;
    }
    own->text = own->input ? own->input + input_room : NULL;
    return own->input != NULL;
}

/* The part takes a copy of its input, since the backlog moves. Memory that is lacking only means
 * that the reader does the work itself. */
static void add_part(hf_parts *parts, hf_piece piece) {
    part *added = parts->spares ? parts->spares : calloc(1, sizeof *added);
    if (!added)
        return;
    parts->spares = added->next;
    hf_bytes in = hf_packed_from(parts->input, parts->offset);
    added->input_size = hf_min(in.size, piece.size + HF_PART_OVERHANG);
    added->memory = 0;
    if (!reserve_buffer(added, (size_t)piece.most_text)) {
        recycle(parts, added);
        return;
    }
    memcpy(added->input, in.data, added->input_size);
    added->task.run = decompress;
    added->next = NULL;
    added->codec = parts->codec;
    added->monitor = parts->input->source->monitor;
    added->is_unwanted = added->is_sound = false;
    added->offset = parts->offset;
    added->framing = parts->framing;
    added->piece = piece;
    *(parts->first ? &parts->last->next : &parts->first) = added;
    parts->last = added;
    parts->count++;
    if ((added->is_offered = parts->crew && added->offset > parts->input->offset)) {
        parts->crew->memory += added->memory = (size_t)piece.most_text + 2 * piece.size;
        hf_crew_offer(parts->crew, &added->task);
    }
}

/* ---- Guessing ---- */

static size_t largest_text(const hf_parts *parts) {
    return parts->crew ? LARGEST_TEXT : SMALL_TEXT;
}

static bool has_room(const hf_parts *parts) {
    if (!parts->crew)
        return parts->count == 0 && parts->offset == parts->input->offset;
    size_t most = hf_min(parts->threads, MOST_MEMORY / LARGEST_TEXT) * LARGEST_TEXT;
    return parts->count < PARTS_PER_THREAD * parts->threads && parts->crew->memory < most &&
           parts->offset - parts->input->offset < most;
}

/* A long backlog grows once, into huge pages, which saves a fault for each small one. */
static void expect_long_backlog(hf_backlog *backlog) {
    enum { LONG = 512 << 10, AMPLE = 32 << 20 };
    if (hf_backlog_size(backlog) > LONG && backlog->capacity < AMPLE &&
        HF_RESERVE(backlog->data, backlog->capacity, AMPLE))
        hf_ask_for_huge_pages(backlog->data, backlog->capacity);
}

/* Reads on until so many bytes are there from the guessed boundary. It never waits for them. */
static bool read_up_to(hf_parts *parts, size_t size) {
    hf_packed_input *input = parts->input;
    while (hf_packed_from(input, parts->offset).size < size && !input->source->ended) {
        expect_long_backlog(&input->backlog);
        if (!hf_source_is_ready(input->source) || !hf_packed_read(input))
            return false;
    }
    return true;
}

/* Measures the piece `skipped` bytes after the guessed boundary, in what has been read. */
static hf_piece_result measure_at(const hf_parts *parts, size_t skipped, hf_piece *piece) {
    hf_bytes in = hf_packed_from(parts->input, parts->offset + skipped);
    bool is_last = parts->input->source->ended;
    size_t largest = largest_text(parts);
    hf_piece_result result = parts->codec->measure(parts->state, in, is_last, piece);
    if (result == HF_PIECE_FOUND && !is_last && piece->size + HF_PART_OVERHANG > in.size)
        return HF_PIECE_GOES_ON;
    bool is_hopeless = result == HF_PIECE_FOUND ? piece->size == 0 : is_last || in.size > largest;
    return is_hopeless || piece->most_text > largest ? HF_PIECE_UNKNOWN : result;
}

/* Each new try has half as many bytes again, so measuring takes linear time. */
static hf_piece_result measure_next(hf_parts *parts, hf_piece *piece) {
    while (read_up_to(parts, hf_max(parts->bytes_wanted, USUAL_TEXT / 4))) {
        *piece = (hf_piece){.framing = parts->framing};
        hf_piece_result result = measure_at(parts, 0, piece);
        size_t size = hf_packed_from(parts->input, parts->offset).size;
        parts->bytes_wanted = result == HF_PIECE_GOES_ON ? size + size / 2 : 0;
        if (result != HF_PIECE_GOES_ON)
            return result;
    }
    return HF_PIECE_GOES_ON;
}

static void join_followers(const hf_parts *parts, hf_piece *run) {
    uint64_t longest = parts->watched > parts->offset ? parts->watched - parts->offset : UINT64_MAX;
    while (parts->codec->joins_parts && run->framing == parts->framing &&
           run->most_text < USUAL_TEXT && run->size < longest) {
        hf_piece next = {.framing = run->framing};
        if (measure_at(parts, run->size, &next) != HF_PIECE_FOUND || next.framing != run->framing ||
            run->most_text + next.most_text > SMALL_TEXT)
            return;
        run->size += next.size;
        run->most_text += next.most_text;
    }
}

static void guess_further(hf_parts *parts) {
    hf_piece piece;
    while (!parts->is_lost && has_room(parts)) {
        hf_piece_result result = measure_next(parts, &piece);
        if (result == HF_PIECE_GOES_ON)
            return;
        if (result == HF_PIECE_UNKNOWN) {
            parts->is_lost = true;
            return;
        }
        if (piece.most_text > 0) {
            join_followers(parts, &piece);
            add_part(parts, piece);
        }
        parts->offset += piece.size;
        parts->framing = piece.framing;
    }
}

/* ---- For the reader ---- */

/* After a part that was too large the next would be too, so its end is not looked for. */
static void follow_reader(hf_parts *parts, uint64_t last_size) {
    const hf_packed_input *input = parts->input;
    drop_parts_before(parts, input->offset);
    if (parts->offset > input->offset || (parts->offset == input->offset && parts->is_lost))
        return;
    parts->bytes_wanted = parts->offset == input->offset ? parts->bytes_wanted : 0;
    parts->offset = input->offset;
    parts->framing = input->framing;
    parts->is_lost = last_size > largest_text(parts);
}

bool hf_parts_take(hf_parts *parts, hf_crew *crew, uint64_t last_size, hf_part_text *out) {
    hf_packed_input *input = parts->input;
    if (parts->taken)
        recycle(parts, parts->taken);
    parts->taken = NULL;
    if (crew && !parts->threads && (parts->threads = crew->count_threads(crew->context)) > 1)
        parts->crew = crew;
    if (!parts->codec->measure || (!parts->crew && !parts->codec->is_faster_ahead))
        return false;
    follow_reader(parts, last_size);
    guess_further(parts);
    if (!parts->first || parts->first->offset != input->offset)
        return false;

    part *first = parts->taken = remove_first(parts);
    if (!collect(parts, first, true) && first->piece.most_text <= SMALL_TEXT)
        decompress(&first->task);
    if (!first->is_sound || first->framing != input->framing)
        return false;
    hf_packed_use(input, first->piece.size);
    input->framing = first->piece.framing;
    *out = (hf_part_text){{first->text, first->text_size}, first->state};
    return true;
}

void hf_parts_free(hf_parts *parts) {
    drop_parts_before(parts, UINT64_MAX);
    if (parts->taken)
        recycle(parts, parts->taken);
    for (part *spare; (spare = parts->spares); free(spare)) {
        parts->spares = spare->next;
        hf_codec_free_state(spare->codec, spare->state);
        hf_free_huge_buffer(spare->input);
    }
}
