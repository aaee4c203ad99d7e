/* How engines tell an observer what they do. An engine's loop is inlined twice, once with a null
 * `watch`, and there all of these compile to nothing. */
#ifndef HF_ENGINES_OBSERVER_H
#define HF_ENGINES_OBSERVER_H

#include "base/bytes.h"
#include "hayfork/trace.h"

typedef struct hf_watch {
    hf_observer observer;
    void *context;
} hf_watch;

/* Calls a function whose last parameter is a watch. */
#define HF_WATCHED(watch, function, ...)                                                           \
    ((watch) ? function(__VA_ARGS__, watch) : function(__VA_ARGS__, NULL))

#define HF_TELL(watch, ...)                                                                        \
    ((watch) ? (watch)->observer(&(hf_event){__VA_ARGS__}, (watch)->context) : (void)0)

HF_INLINE void hf_tell_align(const hf_watch *watch, size_t start) {
    HF_TELL(watch, .kind = HF_EVENT_ALIGN, .offset = start);
}

HF_INLINE void hf_tell_read(const hf_watch *watch, size_t offset, size_t state) {
    HF_TELL(watch, .kind = HF_EVENT_READ, .offset = offset, .value = state);
}

HF_INLINE void hf_tell_lookup(const hf_watch *watch, const char *table, int byte, int64_t index,
                              int64_t value) {
    HF_TELL(watch, .kind = HF_EVENT_LOOKUP, .cell = {table, byte, index, value});
}

/* Returns the distance. */
HF_INLINE size_t hf_tell_shift(const hf_watch *watch, size_t distance, const char *rule) {
    HF_TELL(watch, .kind = HF_EVENT_SHIFT, .value = distance, .rule = rule);
    return distance;
}

HF_INLINE bool hf_equal_at(const uint8_t *text, size_t offset, const uint8_t *pattern, size_t index,
                           const hf_watch *watch) {
    bool equal = text[offset] == pattern[index];
    HF_TELL(watch, .kind = HF_EVENT_COMPARE, .offset = offset, .index = index, .value = equal);
    return equal;
}

/* Tells, byte by byte, of a comparison by words of pattern[from, to) that agreed up to `agreed`. */
HF_INLINE void hf_tell_compared(const hf_watch *watch, size_t start, size_t from, size_t agreed,
                                size_t to) {
    for (size_t i = from; watch && i < hf_min(agreed + 1, to); i++)
        HF_TELL(watch, .kind = HF_EVENT_COMPARE, .offset = start + i, .index = i,
                .value = i < agreed);
}

/* Takes the cells of hf_describe. */
typedef struct {
    int (*callback)(const hf_cell *cell, void *context);
    void *context;
    bool stopped;
    bool present[256]; /* the bytes that the patterns hold */
} hf_cell_sink;

static inline void hf_put_cell(hf_cell_sink *sink, const char *table, int byte, int64_t index,
                               int64_t value) {
    if (!sink->stopped && (byte < 0 || sink->present[byte]))
        sink->stopped = sink->callback(&(hf_cell){table, byte, index, value}, sink->context) != 0;
}

/* Takes the sentences of hf_explain_plan. */
typedef struct {
    hf_writer write;
    void *context;
    bool stopped;
} hf_speaker;

#ifdef _WIN32 /* where GCC would check the format by the rules of an old C library */
void hf_say(hf_speaker *speaker, const char *format, ...);
#else
void hf_say(hf_speaker *speaker, const char *format, ...) __attribute__((format(printf, 2, 3)));
#endif

#endif
