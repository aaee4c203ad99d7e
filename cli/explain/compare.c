#include "explain/compare.h"

#include <hayfork/trace.h>
#include <inttypes.h>

#include "common/message.h"

/* An engine that is quadratic on the input is measured on as much as it manages in this time. */
static const double PATIENCE_SECONDS = 1, TIMING_SECONDS = 0.05;

typedef struct {
    size_t size; /* of the text measured */
    uint64_t comparisons, matches, table_bytes;
    uint8_t *was_read;
    uint64_t hashed_to, read;
    double build_seconds, seconds;
} costs;

static void mark_read(costs *cost, uint64_t offset) {
    cost->read += !(cost->was_read[offset / 8] >> offset % 8 & 1);
    cost->was_read[offset / 8] |= (uint8_t)(1U << offset % 8);
}

static void count_event(const hf_event *event, void *context) {
    costs *cost = context;
    if (event->kind == HF_EVENT_COMPARE || event->kind == HF_EVENT_READ) {
        cost->comparisons++;
        mark_read(cost, event->offset);
    }
    while (event->kind == HF_EVENT_HASH && cost->hashed_to < event->offset + event->index)
        mark_read(cost, cost->hashed_to++);
}

static int count_match(const hf_match *match, void *context) {
    (void)match;
    ((costs *)context)->matches++;
    return 0;
}

static void check(hf_status status) {
    if (status != HF_OK)
        die("%s", hf_strerror(status));
}

static void count_costs(const hf_matcher *matcher, hf_bytes text, costs *cost) {
    size_t size = hf_min(text.size, hf_reach(matcher) + 256);
    for (;; size = size > text.size / 4 ? text.size : size + 3 * (size - hf_reach(matcher))) {
        *cost = (costs){.size = size, .was_read = allocate(size / 8 + 1, 1)};
        double start = hf_seconds_now();
        check(hf_trace(matcher, text.data, size, count_event, count_match, cost));
        free(cost->was_read);
        if (size == text.size || hf_seconds_now() - start > PATIENCE_SECONDS)
            return;
    }
}

static void time_search(const hf_matcher *matcher, hf_bytes text, costs *cost) {
    uint64_t count;
    for (double first = hf_seconds_now(), start = first;
         start == first || start - first < TIMING_SECONDS;) {
        check(hf_count(matcher, text.data, cost->size, &count));
        double now = hf_seconds_now();
        if (start == first || now - start < cost->seconds)
            cost->seconds = now - start;
        start = now;
    }
}

/* Beyond what every matcher holds: itself, and its copy of the patterns. */
static uint64_t table_bytes(const hf_matcher *matcher, hf_options settings) {
    hf_matcher *bare;
    size_t total = 0, count = hf_pattern_count(matcher);
    for (size_t i = 0; i < count; i++)
        total += hf_pattern(matcher, i).size + sizeof(uint64_t);
    settings.engine = HF_ENGINE_NAIVE;
    check(hf_compile(&(hf_bytes){"a", 1}, 1, &settings, &bare));
    uint64_t bytes =
        hf_memory_used(matcher) - (hf_memory_used(bare) - 1 - sizeof(uint64_t)) - total;
    hf_free(bare);
    return bytes;
}

static void show_costs(hf_engine engine, const costs *cost, size_t whole, bool json, output *out) {
    double size = (double)hf_max(cost->size, 1),
           speed = cost->seconds > 0 ? size / cost->seconds / 1e9 : 0;
    bool counted = engine != HF_ENGINE_AUTO; /* its vector filters are not traced */
    if (json && counted)
        output_format(out, ",\"comparisons_per_byte\":%.6g,\"share_read\":%.6g",
                      (double)cost->comparisons / size, (double)cost->read / size);
    if (json)
        output_format(out,
                      ",\"table_bytes\":%" PRIu64
                      ",\"build_seconds\":%.6g,\"gb_per_second\":%.6g,\"matches\":%" PRIu64
                      ",\"bytes\":%zu",
                      cost->table_bytes, cost->build_seconds, speed, cost->matches, cost->size);
    if (json)
        return;
    if (counted)
        output_format(out, " %16.3f %9.1f%%", (double)cost->comparisons / size,
                      100 * (double)cost->read / size);
    else
        output_format(out, " %16s %10s", "-", "-");
    output_format(out, " %12" PRIu64 " %10.1f %9.3f %10" PRIu64, cost->table_bytes,
                  cost->build_seconds * 1e6, speed, cost->matches);
    if (cost->size < whole)
        output_format(out, "  (on the first %zu bytes)", cost->size);
}

void compare_engines(const hf_bytes *patterns, size_t count, hf_options settings, hf_bytes text,
                     bool json, output *out) {
    static const hf_engine engines[] = {
        HF_ENGINE_NAIVE,        HF_ENGINE_SHIFT_AND, HF_ENGINE_DFA, HF_ENGINE_KMP,
        HF_ENGINE_BM_BADCHAR,   HF_ENGINE_BM,        HF_ENGINE_RK,  HF_ENGINE_TWO_WAY,
        HF_ENGINE_AHO_CORASICK, HF_ENGINE_AUTO};
    output_text(out, json ? "["
                          : "algorithm     comparisons/byte  text read  table bytes   build us     "
                            " GB/s    matches\n");
    for (size_t i = 0; i < HF_COUNT_OF(engines); i++) {
        settings.engine = engines[i];
        output_format(out, json ? "{\"algorithm\":\"%s\"" : "%-13s", hf_engine_name(engines[i]));
        hf_matcher *matcher = NULL;
        hf_status status = HF_OK;
        double build_seconds = 0;
        for (int round = 0; round < 2; round++) { /* the first pays for loading the code */
            hf_free(matcher);
            double start = hf_seconds_now();
            status = hf_compile(patterns, count, &settings, &matcher);
            build_seconds = hf_seconds_now() - start;
        }
        if (status == HF_OK) {
            costs cost;
            count_costs(matcher, text, &cost);
            time_search(matcher, text, &cost);
            cost.build_seconds = build_seconds;
            cost.table_bytes = table_bytes(matcher, settings);
            show_costs(engines[i], &cost, text.size, json, out);
        } else {
            output_format(out, json ? ",\"error\":\"%s\"" : " %s", hf_strerror(status));
        }
        output_text(out, !json ? "\n" : i + 1 < HF_COUNT_OF(engines) ? "}," : "}]\n");
        output_flush(out);
        hf_free(matcher);
    }
}
