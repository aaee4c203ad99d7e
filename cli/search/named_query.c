#include "search/named_query.h"

#include <pthread.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "common/message.h"
#include "common/utf8.h"
#include "common/values.h"
#include "search/spellings.h"

struct protein_motifs {
    pthread_mutex_t lock;
    hf_options settings;
    hf_matcher *matcher;
};

static _Noreturn void die_of_syntax(const pattern_list *list, hf_syntax_error error) {
    const pattern_note *note = &list->notes[error.pattern];
    int shown = (int)min_size(note->name.size, 200);
    if (note->path && note->column)
        die("%s:%zu:%zu: %s", note->path, note->line, note->column + error.offset, error.reason);
    if (note->path)
        die("%s:%zu: '%.*s', residue %zu: %s", note->path, note->line, shown,
            (const char *)note->name.data, error.offset + 1, error.reason);
    die("'%.*s', column %zu: %s", shown, (const char *)note->name.data, error.offset + 1,
        error.reason);
}

static void check_compiled(hf_status status, const pattern_list *list, hf_syntax_error error,
                           hf_engine engine) {
    if (status == HF_ERROR_SYNTAX)
        die_of_syntax(list, error);
    die_if_engine_refused(status, engine);
    if (status != HF_OK)
        die("cannot compile the patterns: %s", hf_strerror(status));
}

static hf_matcher *compile_motifs(const pattern_list *list, uint32_t how, hf_options settings) {
    hf_matcher *matcher;
    hf_syntax_error error = {0};
    hf_status status =
        hf_compile_motifs(list->items, list->count, how, &settings, &error, &matcher);
    check_compiled(status, list, error, settings.engine);
    return matcher;
}

static hf_matcher *compile_signatures(const pattern_list *list, hf_options settings) {
    hf_matcher *matcher;
    hf_syntax_error error = {0};
    hf_signature_kind *kinds = allocate(list->count, sizeof *kinds);
    for (size_t i = 0; i < list->count; i++)
        kinds[i] = list->notes[i].kind;
    hf_status status =
        hf_compile_signatures(list->items, kinds, list->count, &settings, &error, &matcher);
    free(kinds);
    check_compiled(status, list, error, settings.engine);
    return matcher;
}

static void ignore_case_of_text(pattern_list *list, bool ascii_only) {
    for (size_t i = 0; i < list->count; i++) {
        hf_bytes pattern = list->items[i];
        if (!list->notes[i].is_text)
            continue;
        if (!ascii_only && skip_ascii(pattern.data, 0, pattern.size) < pattern.size)
            die("beside signatures, --wide or --normalize, -i knows the case of ASCII letters "
                "only; give --ascii, and each spelling of '%.*s'",
                (int)pattern.size, (const char *)pattern.data);
        list->notes[i].kind = HF_SIGNATURE_CASELESS;
    }
}

/* The library reports every one of equal patterns, which is right only where their names differ. */
static void mark_repeats(pattern_list *list) {
    size_t slot_count = 2 * list->count + 1;
    uint32_t *slots = allocate(slot_count, sizeof *slots);
    for (size_t i = 0; i < list->count; i++) {
        pattern_note *note = &list->notes[i];
        hf_bytes bytes = list->items[i];
        uint64_t hash = XXH3_64bits_withSeed(bytes.data, min_size(bytes.size, 4096),
                                             XXH3_64bits(note->name.data, note->name.size));
        size_t slot = (size_t)(hash % slot_count);
        for (; slots[slot] && !note->repeats; slot = (slot + 1) % slot_count) {
            const pattern_note *earlier = &list->notes[slots[slot] - 1];
            note->repeats = is_same(earlier->name, note->name) && earlier->kind == note->kind &&
                            earlier->encoding == note->encoding &&
                            is_same(list->items[slots[slot] - 1], bytes);
        }
        if (!note->repeats)
            slots[slot] = (uint32_t)i + 1;
    }
    free(slots);
}

void compile_named(query *search, hf_options settings) {
    const options *opts = search->opts;
    pattern_list *list = &search->list;
    uint32_t flags = settings.flags;
    settings.flags = 0;
    refuse_if(flags & HF_WHOLE_WORDS, "-w", "signatures, --wide or --fasta");
    search->rule = HF_RULE_ALL;
    if (opts->subject == SUBJECT_SEQUENCES) {
        search->matcher = compile_motifs(list, opts->motif_rules, settings);
        search->proteins = allocate(1, sizeof *search->proteins);
        search->proteins->settings = settings;
        pthread_mutex_init(&search->proteins->lock, NULL);
    } else {
        if (flags & HF_IGNORE_CASE)
            ignore_case_of_text(list, flags & HF_ASCII);
        if (opts->wide)
            add_wide_forms(list);
        search->matcher = compile_signatures(list, settings);
    }
    mark_repeats(list);
}

const hf_matcher *protein_matcher(const query *search) {
    struct protein_motifs *proteins = search->proteins;
    if (!(search->opts->motif_rules & HF_MOTIF_PLUS))
        return NULL;
    pthread_mutex_lock(&proteins->lock);
    if (!proteins->matcher)
        proteins->matcher =
            compile_motifs(&search->list, HF_MOTIF_PLUS | HF_MOTIF_PROTEIN, proteins->settings);
    pthread_mutex_unlock(&proteins->lock);
    return proteins->matcher;
}

void free_protein_matcher(query *search) {
    if (search->proteins)
        hf_free(search->proteins->matcher);
    free(search->proteins);
}
