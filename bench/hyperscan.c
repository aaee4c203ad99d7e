/* Hyperscan in its fastest mode: pure literals, whole buffers, no start of match. */
#include <hs.h>
#include <stdlib.h>

#include "common.h"

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

hyperscan *hyperscan_compile(const hf_bytes *patterns, size_t count) {
    const char **literals = allocate(count * sizeof *literals);
    size_t *sizes = allocate(count * sizeof *sizes);
    unsigned *ids = allocate(count * sizeof *ids);
    for (size_t i = 0; i < count; i++) {
        literals[i] = patterns[i].data;
        sizes[i] = patterns[i].size;
        ids[i] = (unsigned)i;
    }
    hyperscan *scanner = allocate(sizeof *scanner);
    hs_compile_error_t *error;
    if (hs_compile_lit_multi(literals, NULL, ids, sizes, (unsigned)count, HS_MODE_BLOCK, NULL,
                             &scanner->database, &error) != HS_SUCCESS) {
        hs_free_compile_error(error);
        free(scanner);
        scanner = NULL;
    } else if (hs_alloc_scratch(scanner->database, &scanner->scratch) != HS_SUCCESS) {
        fail("Hyperscan", "no scratch space");
    }
    free(literals);
    free(sizes);
    free(ids);
    return scanner;
}

static int count_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(uint64_t *)count;
    return 0;
}

uint64_t hyperscan_count(hyperscan *scanner, hf_bytes text) {
    uint64_t count = 0;
    if (hs_scan(scanner->database, text.data, (unsigned)text.size, 0, scanner->scratch, count_event,
                &count) != HS_SUCCESS)
        fail("Hyperscan", "the scan failed");
    return count;
}

void hyperscan_free(hyperscan *scanner) {
    if (!scanner)
        return;
    hs_free_scratch(scanner->scratch);
    hs_free_database(scanner->database);
    free(scanner);
}
