/* Hyperscan in its fastest mode: pure literals, no start of match. */
#include <hs.h>
#include <stdlib.h>

#include "common.h"

struct hyperscan {
    const hf_bytes *patterns;
    size_t count;
    bool ignore_case;
    hs_database_t *for_blocks, *for_streams; /* the latter is compiled when it is first needed */
    hs_scratch_t *scratch;
    hs_stream_t *stream;
};

static hs_database_t *compile_database(hyperscan *scanner, unsigned mode) {
    size_t count = scanner->count;
    const char **literals = allocate(count * sizeof *literals);
    size_t *sizes = allocate(count * sizeof *sizes);
    unsigned *ids = allocate(count * sizeof *ids), *flags = allocate(count * sizeof *flags);
    for (size_t i = 0; i < count; i++) {
        literals[i] = scanner->patterns[i].data;
        sizes[i] = scanner->patterns[i].size;
        ids[i] = (unsigned)i;
        flags[i] = scanner->ignore_case ? HS_FLAG_CASELESS : 0;
    }
    hs_database_t *database = NULL;
    hs_compile_error_t *error;
    if (hs_compile_lit_multi(literals, flags, ids, sizes, (unsigned)count, mode, NULL, &database,
                             &error) != HS_SUCCESS)
        hs_free_compile_error(error);
    else if (hs_alloc_scratch(database, &scanner->scratch) != HS_SUCCESS)
        fail("Hyperscan", "no scratch space");
    free(literals);
    free(sizes);
    free(ids);
    free(flags);
    return database;
}

hyperscan *hyperscan_compile(const hf_bytes *patterns, size_t count, bool ignore_case) {
    hyperscan *scanner = allocate(sizeof *scanner);
    *scanner = (hyperscan){.patterns = patterns, .count = count, .ignore_case = ignore_case};
    if ((scanner->for_blocks = compile_database(scanner, HS_MODE_BLOCK)))
        return scanner;
    free(scanner);
    return NULL;
}

static int count_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(uint64_t *)count;
    return 0;
}

static int stop(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                void *context) {
    (void)id, (void)from, (void)to, (void)flags, (void)context;
    return 1;
}

uint64_t hyperscan_find(void *compiled, hf_bytes text) {
    hyperscan *scanner = compiled;
    return hs_scan(scanner->for_blocks, text.data, (unsigned)text.size, 0, scanner->scratch, stop,
                   NULL) == HS_SCAN_TERMINATED;
}

uint64_t hyperscan_count(void *compiled, hf_bytes text) {
    hyperscan *scanner = compiled;
    uint64_t count = 0;
    if (hs_scan(scanner->for_blocks, text.data, (unsigned)text.size, 0, scanner->scratch,
                count_event, &count) != HS_SUCCESS)
        fail("Hyperscan", "the scan failed");
    return count;
}

static void open_stream(hyperscan *scanner) {
    if (!scanner->for_streams)
        scanner->for_streams = compile_database(scanner, HS_MODE_STREAM);
    if (!scanner->for_streams ||
        hs_open_stream(scanner->for_streams, 0, &scanner->stream) != HS_SUCCESS)
        fail("Hyperscan", "it cannot open a stream");
}

uint64_t hyperscan_feed(void *compiled, hf_bytes text) {
    hyperscan *scanner = compiled;
    uint64_t count = 0;
    if (!scanner->stream)
        open_stream(scanner);
    if (text.size) {
        hs_scan_stream(scanner->stream, text.data, (unsigned)text.size, 0, scanner->scratch,
                       count_event, &count);
        return count;
    }
    hs_close_stream(scanner->stream, scanner->scratch, count_event, &count);
    scanner->stream = NULL;
    return count;
}

void hyperscan_free(hyperscan *scanner) {
    if (!scanner)
        return;
    hs_free_scratch(scanner->scratch);
    hs_free_database(scanner->for_blocks);
    hs_free_database(scanner->for_streams);
    free(scanner);
}
