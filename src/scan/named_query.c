#include "scan/named_query.h"

#include <pthread.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "io/spellings.h"
#include "io/utf8.h"

struct hf_protein_motifs {
    pthread_mutex_t lock;
    hf_matcher *matcher;
};

static bool fail_on_syntax(const hf_pattern_list *list, hf_syntax_error error, hf_fault *fault) {
    const hf_pattern_note *note = &list->notes[error.pattern];
    hf_notice notice = {.status = HF_ERROR_SYNTAX,
                        .path = note->path,
                        .line = note->path ? note->line : 0,
                        .pattern = note->name};
    if (note->path && note->column) {
        notice.column = note->column + error.offset;
        return hf_fail(fault, notice, "%s", error.reason);
    }
    return hf_fail(fault, notice, "'%.*s', %s %zu: %s", (int)hf_min(note->name.size, 200),
                   (const char *)note->name.data, note->path ? "residue" : "column",
                   error.offset + 1, error.reason);
}

static bool check_compiled(hf_query *query, hf_status status, hf_syntax_error error,
                           hf_fault *fault) {
    query->matcher = query->own_matcher;
    if (status == HF_ERROR_SYNTAX)
        return fail_on_syntax(&query->list, error, fault);
    return status == HF_OK || hf_fail_to_compile(fault, NULL, status);
}

static bool compile_motifs(hf_query *query, uint32_t rules, hf_fault *fault) {
    if (!(rules & (HF_MOTIF_PLUS | HF_MOTIF_MINUS)))
        rules |= rules & HF_MOTIF_PROTEIN ? HF_MOTIF_PLUS : HF_MOTIF_PLUS | HF_MOTIF_MINUS;
    hf_syntax_error error = {0};
    hf_status status = hf_compile_motifs(query->list.items, query->list.count, rules,
                                         &query->matching, &error, &query->own_matcher);
    return check_compiled(query, status, error, fault) && hf_prepare_proteins(query, fault);
}

static bool compile_signatures(hf_query *query, hf_fault *fault) {
    const hf_pattern_list *list = &query->list;
    hf_signature_kind *kinds = hf_new_array(list->count, sizeof *kinds);
    if (!kinds)
        return hf_fail_for_memory(fault);
    for (size_t i = 0; i < list->count; i++)
        kinds[i] = list->notes[i].kind;
    hf_syntax_error error = {0};
    hf_status status = hf_compile_signatures(list->items, kinds, list->count, &query->matching,
                                             &error, &query->own_matcher);
    free(kinds);
    return check_compiled(query, status, error, fault);
}

static bool ignore_case_of_text(hf_pattern_list *list, bool ascii_only, hf_fault *fault) {
    for (size_t i = 0; i < list->count; i++) {
        hf_bytes pattern = list->items[i];
        if (!list->notes[i].is_text)
            continue;
        if (!ascii_only && hf_skip_ascii(pattern.data, 0, pattern.size) < pattern.size) {
            hf_notice notice = {.kind = HF_NOTICE_CASE_BEYOND_ASCII,
                                .status = HF_ERROR_UNSUPPORTED,
                                .pattern = pattern};
            return hf_fail(fault, notice,
                           "beside signatures or further spellings of bytes, only the case of "
                           "ASCII letters can be ignored");
        }
        list->notes[i].kind = HF_SIGNATURE_CASELESS;
    }
    return true;
}

/* A matcher of signatures reports each of several equal patterns, which is right only where their
 * names differ. This finds the others, in a hash table with linear probing. */
static bool note_repeats(hf_pattern_list *list, hf_fault *fault) {
    size_t slot_count = 2 * list->count + 1;
    uint32_t *slots = hf_new_array(slot_count, sizeof *slots);
    if (!slots)
        return hf_fail_for_memory(fault);
    for (size_t i = 0; i < list->count; i++) {
        hf_pattern_note *note = &list->notes[i];
        hf_bytes bytes = list->items[i];
        uint64_t hash = XXH3_64bits_withSeed(bytes.data, hf_min(bytes.size, 4096),
                                             XXH3_64bits(note->name.data, note->name.size));
        size_t slot = (size_t)(hash % slot_count);
        for (; slots[slot] && !note->repeats; slot = (slot + 1) % slot_count) {
            const hf_pattern_note *earlier = &list->notes[slots[slot] - 1];
            note->repeats = hf_is_same(earlier->name, note->name) && earlier->kind == note->kind &&
                            earlier->encoding == note->encoding &&
                            hf_is_same(list->items[slots[slot] - 1], bytes);
        }
        if (!note->repeats)
            slots[slot] = (uint32_t)i + 1;
    }
    free(slots);
    return true;
}

bool hf_compile_named(hf_query *query, hf_options matching, const hf_query_options *options,
                      hf_fault *fault) {
    hf_pattern_list *list = &query->list;
    uint32_t flags = matching.flags;
    query->matching = matching;
    query->matching.flags = 0;
    if (flags & HF_WHOLE_WORDS)
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_NO_WHOLE_WORDS, .status = HF_ERROR_UNSUPPORTED},
            "signatures, wide text and motifs cannot be matched as whole words");
    if (query->unit == HF_UNIT_SEQUENCES)
        return compile_motifs(query, options->motif_rules, fault) && note_repeats(list, fault);
    return (!(flags & HF_IGNORE_CASE) || ignore_case_of_text(list, flags & HF_ASCII, fault)) &&
           (!options->wide || hf_add_wide_forms(list, fault)) && compile_signatures(query, fault) &&
           note_repeats(list, fault);
}

bool hf_prepare_proteins(hf_query *query, hf_fault *fault) {
    if (!(query->proteins = calloc(1, sizeof *query->proteins)))
        return hf_fail_for_memory(fault);
    pthread_mutex_init(&query->proteins->lock, NULL);
    return true;
}

static hf_status compile_for_proteins(const hf_query *query, hf_matcher **out) {
    hf_bytes *motifs = hf_patterns_of(query->matcher);
    if (!motifs)
        return HF_ERROR_NO_MEMORY;
    hf_status status =
        hf_compile_motifs(motifs, hf_pattern_count(query->matcher),
                          HF_MOTIF_PLUS | HF_MOTIF_PROTEIN, &query->matching, NULL, out);
    free(motifs);
    return status;
}

hf_status hf_protein_matcher(const hf_query *query, const hf_matcher **out) {
    uint32_t rules = hf_motif_rules(query->matcher);
    if ((rules & HF_MOTIF_PROTEIN) || !(rules & HF_MOTIF_PLUS)) {
        *out = rules & HF_MOTIF_PROTEIN ? query->matcher : NULL;
        return HF_OK;
    }
    struct hf_protein_motifs *proteins = query->proteins;
    pthread_mutex_lock(&proteins->lock);
    hf_status status = proteins->matcher ? HF_OK : compile_for_proteins(query, &proteins->matcher);
    *out = proteins->matcher;
    pthread_mutex_unlock(&proteins->lock);
    return status;
}

void hf_free_proteins(hf_query *query) {
    if (!query->proteins)
        return;
    hf_free(query->proteins->matcher);
    pthread_mutex_destroy(&query->proteins->lock);
    free(query->proteins);
}
