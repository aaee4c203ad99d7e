/* Finds the parts of a query that occur. All of it rests on one question: does this string occur?
 *
 * Lengths are tried by doubling, so a passage costs about its own length, however long the query
 * is. Passages can overlap, though: if the corpus has 100,000 a's, a query of twice as many has
 * 100,000 passages of that length. But where the query repeats itself its passages do too, so those
 * are copied without asking. */
#include "index/corpus/count.h"
#include "index/corpus/locate.h"

enum {
    /* Passages this long are followed even if they are too short to report, so that they show where
     * the query repeats itself. */
    LONG_PASSAGE = 64,
    FIRST_SUFFIX_TRIED = 16,
};

/* Extends *length, of a prefix that is known to occur, to that of the longest. */
static hf_status extend(const hf_corpus *corpus, const uint8_t *query, size_t m, size_t *length) {
    hf_status status = HF_OK;
    for (size_t missing = m + 1, step = 1, found; status == HF_OK && missing - *length > 1;) {
        /* A probe that fails has mostly found the longest prefix already, so then steps start
         * small. */
        size_t size =
            missing > m
                ? *length + hf_min(m - *length, 7 * hf_min(*length, SIZE_MAX / 8) + LONG_PASSAGE)
                : *length + hf_min(step, (missing - *length) / 2);
        step = missing > m ? 1 : hf_min(2 * step, m);
        status = hf_probe(corpus, query, size, &found);
        *length = hf_max(*length, found);
        missing = found < size ? size : missing;
    }
    return status;
}

hf_status hf_index_longest(const hf_index *index, const void *query, size_t m, size_t *length,
                           hf_place *place) {
    const hf_corpus *corpus = NULL;
    hf_status status =
        length && place && (query || !m) ? hf_corpus_of(index, &corpus) : HF_ERROR_ARGUMENT;
    if (status != HF_OK)
        return status;
    *length = 0;
    if ((status = extend(corpus, query, m, length)) != HF_OK)
        return status;
    return *length ? hf_find_first_place(corpus, query, *length, place) : HF_NOT_FOUND;
}

typedef struct {
    hf_passage passage;
    uint64_t digest;
} found_passage;

typedef struct {
    const hf_corpus *corpus;
    const uint8_t *query;
    size_t m, least_reported, least;
    int (*callback)(const hf_passage *passage, void *context);
    void *context;

    /* Each passage that is still to be found starts here or later, and ends after `covered`. */
    size_t start, covered;
    found_passage *recent; /* [first_recent, recent_count) are the last that were found */
    size_t first_recent, recent_count, recent_room;
    hf_memory memory;
} passage_search;

/* Moves the start up to that of the longest suffix of query[start, end) that occurs. A suffix that
 * is short and missing lets it jump nearly as far at once, so then it does that. */
static hf_status narrow(passage_search *run, size_t end) {
    size_t whole = end - run->start, found = 0, missing = whole + 1;
    while (missing - found > 1 && missing > run->least / 2) {
        size_t size = missing > whole ? hf_min(whole, hf_max(2 * found, FIRST_SUFFIX_TRIED))
                                      : found + (missing - found) / 2;
        size_t length;
        hf_status status = hf_probe(run->corpus, run->query + end - size, size, &length);
        if (status != HF_OK)
            return status;
        *(length == size ? &found : &missing) = size;
    }
    run->start = end - (missing - 1);
    return HF_OK;
}

static hf_status report(passage_search *run, found_passage found) {
    run->start = found.passage.start + 1;
    run->covered = found.passage.end;
    if (run->first_recent > run->recent_count / 2) {
        run->recent_count -= run->first_recent;
        memmove(run->recent, run->recent + run->first_recent, run->recent_count * sizeof found);
        run->first_recent = 0;
    }
    if (!(run->recent = hf_grow(&run->memory, run->recent, &run->recent_room, run->recent_count + 1,
                                sizeof found)))
        return run->memory.status;
    run->recent[run->recent_count++] = found;
    bool is_wanted = found.passage.end - found.passage.start >= run->least_reported;
    return is_wanted && run->callback(&found.passage, run->context) ? HF_STOPPED : HF_OK;
}

/* The last passage may overlap an earlier one with the same text. Then, for as long as the query
 * goes on repeating itself at that distance, the passages after the earlier one come again. */
static hf_status copy_repeats(passage_search *run) {
    found_passage last = run->recent[run->recent_count - 1];
    size_t start = last.passage.start, twin = run->recent_count - 1;
    while (run->recent[run->first_recent].passage.end <= start)
        run->first_recent++;
    if (last.passage.end - start < LONG_PASSAGE)
        return HF_OK;
    do {
        if (twin-- == run->first_recent)
            return HF_OK;
    } while (run->recent[twin].digest != last.digest);
    size_t period = start - run->recent[twin].passage.start;
    size_t end =
        start + hf_common_prefix(run->query + start, run->query + start - period, run->m - start);
    hf_status status = HF_OK;
    for (run->first_recent = twin + 1;
         status == HF_OK && run->recent[run->first_recent].passage.end + period < end;) {
        found_passage copy = run->recent[run->first_recent++];
        copy.passage.start += period;
        copy.passage.end += period;
        status = report(run, copy);
    }
    return status;
}

/* For when query[start, end) occurs. */
static hf_status take_passage(passage_search *run, size_t end) {
    const uint8_t *text = run->query + run->start;
    size_t length = end - run->start;
    hf_status status = extend(run->corpus, text, run->m - run->start, &length);
    found_passage found = {{run->start, run->start + length, {0, 0}}, hf_digest(text, length)};
    if (status == HF_OK && length >= run->least_reported)
        status = hf_find_first_place(run->corpus, text, length, &found.passage.place);
    if (status == HF_OK)
        status = report(run, found);
    return status == HF_OK ? copy_repeats(run) : status;
}

hf_status hf_index_passages(const hf_index *index, const void *query, size_t m, size_t least_length,
                            int (*callback)(const hf_passage *passage, void *context),
                            void *context) {
    passage_search run = {.query = query,
                          .m = m,
                          .least_reported = least_length,
                          .least = hf_min(least_length, LONG_PASSAGE),
                          .callback = callback,
                          .context = context};
    hf_status status = callback && least_length && (query || !m) ? hf_corpus_of(index, &run.corpus)
                                                                 : HF_ERROR_ARGUMENT;
    while (status == HF_OK && run.covered < m && m - run.start >= least_length) {
        size_t end = hf_max(run.covered + 1, run.start + run.least);
        if ((status = narrow(&run, end)) == HF_OK && end - run.start >= run.least)
            status = take_passage(&run, end);
    }
    hf_release_all(&run.memory);
    return status;
}
