/* What building any kind of index shares: the list of sources, and the file. */
#ifndef HF_INDEX_FILE_METHOD_H
#define HF_INDEX_FILE_METHOD_H

#include <pthread.h>

#include "base/memory.h"
#include "index/file/index_file.h"
#include "index/file/open_index.h"

typedef struct {
    hf_status (*open)(hf_index_builder *builder);
    hf_index_feed *(*begin)(hf_index_builder *builder);
    /* The source that was just begun replaces one of the old index. It may be null. */
    void (*compare)(hf_index_builder *builder, size_t old_number, const hf_source_record *old);
    void (*add)(hf_index_feed *feed, const uint8_t *text, size_t n);
    /* These two set the record's start and piece count, and may add to its marks. */
    void (*end)(hf_index_feed *feed, hf_source_record *record);
    void (*keep)(hf_index_builder *builder, size_t old_number, hf_source_record *record);
    /* The sources are in order by now, and are written afterwards. */
    void (*finish)(hf_index_builder *builder, hf_index_header *header);
    void (*close)(hf_index_builder *builder);
} hf_index_method;

extern const hf_index_method hf_trigram_method, hf_corpus_method;

struct hf_index_feed {
    hf_index_builder *builder;
    uint64_t size;
};

struct hf_index_builder {
    hf_index_options options;
    const hf_index_method *method;
    hf_index_file file;
    hf_array note;
    bool finished;

    pthread_mutex_t lock; /* guards what follows */
    hf_memory memory;
    const hf_index *old;
    hf_source_record *sources;
    char *names;
    size_t source_count, source_room, name_bytes, name_room;
    void *state; /* the method's */
};

#endif
