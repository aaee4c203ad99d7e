#include "contenders.h"

#include <dlfcn.h>
#include <string.h>

static uint64_t hayfork_find(void *matcher, hf_bytes text) {
    hf_match match;
    return hf_find(matcher, text.data, text.size, 0, &match) == HF_OK;
}

static uint64_t hayfork_count(void *matcher, hf_bytes text) {
    uint64_t count = 0;
    hf_count(matcher, text.data, text.size, &count);
    return count;
}

static uint64_t hayfork_scan(void *matcher, hf_bytes text) {
    uint64_t count = 0;
    hf_scan(matcher, text.data, text.size, count_match, &count);
    return count;
}

static uint64_t hayfork_stream(void *matcher, hf_bytes text) {
    static hf_stream *stream;
    uint64_t count = 0;
    if (!stream)
        check(hf_stream_new(matcher, &stream));
    if (text.size) {
        hf_stream_feed(stream, text.data, text.size, count_match, &count);
        return count;
    }
    check(hf_stream_finish(stream, count_match, &count));
    hf_stream_free(stream);
    stream = NULL;
    return count;
}

static contender hayfork(const char *name, pattern_list list, bool ignore_case, hf_rule rule) {
    bool overlaps = rule == HF_RULE_ALL;
    return (contender){
        name,
        overlaps,
        compile_list(list, rule, ignore_case ? HF_IGNORE_CASE : 0),
        {hayfork_find, hayfork_count, hayfork_scan, overlaps ? hayfork_stream : NULL}};
}

static void load_function(void *library, const char *name, void *function) {
    void *address = library ? dlsym(library, name) : NULL;
    if (!address)
        fail(name, "cannot be loaded");
    memcpy(function, &address, sizeof address);
}

/* Rust's searchers have no callbacks, so counting stands in for scanning. */
static void load_calls(contender *peer, void *library, const char *find, const char *count) {
    load_function(library, find, &peer->calls[FIND]);
    load_function(library, count, &peer->calls[COUNT]);
    peer->calls[SCAN] = peer->calls[COUNT];
}

static contender rust_aho_corasick(void *library, pattern_list list, bool ignore_case) {
    void *(*compile)(const hf_bytes *, size_t, bool);
    load_function(library, "aho_corasick_compile", &compile);
    contender peer = {"aho-corasick", false, compile(list.patterns, list.count, ignore_case), {0}};
    load_calls(&peer, library, "aho_corasick_find", "aho_corasick_count");
    return peer;
}

static contender rust_memchr(void *library, hf_bytes pattern) {
    void *(*compile)(hf_bytes);
    load_function(library, "memchr_compile", &compile);
    contender peer = {"memchr", false, compile(pattern), {0}};
    load_calls(&peer, library, "memchr_find", "memchr_count");
    return peer;
}

static contender stringzilla(hf_bytes pattern, bool ignore_case) {
    search_function *find = ignore_case ? stringzilla_find_caseless : stringzilla_find;
    search_function *count = ignore_case ? stringzilla_count_caseless : stringzilla_count;
    return (contender){"StringZilla", false, stringzilla_compile(pattern), {find, count, count}};
}

size_t enter_contenders(contender *out, pattern_list list, bool ignore_case,
                        const char *rust_path) {
    size_t count = 0;
    out[count++] = hayfork("hayfork all", list, ignore_case, HF_RULE_ALL);
    out[count++] = hayfork("hayfork longest", list, ignore_case, HF_RULE_LONGEST);
    if (!rust_path)
        return count;
    hyperscan *scanner = hyperscan_compile(list.patterns, list.count, ignore_case);
    if (!scanner)
        fail("Hyperscan", "it refused the patterns");
    out[count++] = (contender){"Hyperscan",
                               true,
                               scanner,
                               {hyperscan_find, hyperscan_count, hyperscan_count, hyperscan_feed}};
    void *library = dlopen(rust_path, RTLD_NOW);
    out[count++] = rust_aho_corasick(library, list, ignore_case);
    if (list.count == 1)
        out[count++] = stringzilla(list.patterns[0], ignore_case);
    if (list.count == 1 && !ignore_case)
        out[count++] = rust_memchr(library, list.patterns[0]);
    return count;
}
