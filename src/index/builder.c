#include "index/file/method.h"

#include <errno.h>
#include <stdlib.h>

#include "base/sized.h"

static hf_status read_options(const hf_index_options *given, hf_index_options *options) {
    *options = (hf_index_options)HF_INDEX_OPTIONS_INIT;
    hf_status status = hf_read_sized(options, given, offsetof(hf_index_options, memory));
    if (status != HF_OK)
        return status;
    options->threads = options->threads ? options->threads : 1;
    options->memory = options->memory ? options->memory : UINT64_C(2) << 30;
    if (options->note.size && !options->note.data)
        return HF_ERROR_ARGUMENT;
    return (unsigned)options->kind > HF_INDEX_FM ? HF_ERROR_UNSUPPORTED : HF_OK;
}

/* `grown` is null for an empty file. */
static hf_status new_builder(const hf_index_options *options, int fd, const hf_index *grown,
                             hf_index_builder **out) {
    hf_index_builder *builder = calloc(1, sizeof *builder);
    if (!builder)
        return HF_ERROR_NO_MEMORY;
    builder->options = *options;
    builder->method = options->kind == HF_INDEX_TRIGRAM ? &hf_trigram_method : &hf_corpus_method;
    builder->file.fd = fd;
    builder->old = grown;
    pthread_mutex_init(&builder->lock, NULL);
    if (grown)
        hf_file_grow(&builder->file, grown);
    else
        hf_file_reserve(&builder->file, sizeof(hf_index_header));
    hf_file_keep_checksums(&builder->file, options->memory / 32);
    builder->note = hf_file_append(&builder->file, options->note.data, options->note.size, 1);
    hf_status status = hf_file_note(&builder->file, builder->method->open(builder));
    if (status == HF_OK)
        *out = builder;
    else
        hf_index_builder_free(builder);
    return status;
}

hf_status hf_index_builder_new(const hf_index_options *given, int fd, hf_index_builder **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_index_options options;
    hf_status status = read_options(given, &options);
    return status == HF_OK ? new_builder(&options, fd, NULL, out) : status;
}

hf_status hf_index_builder_in_place(const hf_index_options *given, int fd, const hf_index *old,
                                    hf_index_builder **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_index_options options;
    hf_status status = read_options(given, &options);
    if (status != HF_OK || (status = hf_expect_kind(old, options.kind)) != HF_OK)
        return status;
    return options.kind == HF_INDEX_TRIGRAM || old->facts.format_version < HF_INDEX_VERSION
               ? HF_ERROR_UNSUPPORTED
               : new_builder(&options, fd, old, out);
}

static hf_status status_of(hf_index_builder *builder) {
    if (!builder)
        return HF_ERROR_ARGUMENT;
    return builder->finished ? HF_ERROR_FINISHED : hf_file_note(&builder->file, HF_OK);
}

hf_status hf_index_begin(hf_index_builder *builder, hf_index_feed **out) {
    hf_status status = out ? status_of(builder) : HF_ERROR_ARGUMENT;
    if (out)
        *out = status == HF_OK ? builder->method->begin(builder) : NULL;
    if (status != HF_OK || !*out)
        return status != HF_OK ? status : status_of(builder);
    **out = (hf_index_feed){builder, 0};
    return HF_OK;
}

hf_status hf_index_add(hf_index_feed *feed, const void *text, size_t n) {
    hf_status status = !feed || (!text && n) ? HF_ERROR_ARGUMENT : status_of(feed->builder);
    if (status != HF_OK || n == 0)
        return status;
    feed->builder->method->add(feed, text, n);
    feed->size += n;
    return status_of(feed->builder);
}

static hf_status list_source(hf_index_builder *builder, hf_source_record record, const char *name) {
    size_t size = strlen(name);
    pthread_mutex_lock(&builder->lock);
    builder->sources = hf_grow(&builder->memory, builder->sources, &builder->source_room,
                               builder->source_count + 1, sizeof record);
    builder->names = hf_grow(&builder->memory, builder->names, &builder->name_room,
                             builder->name_bytes + size + 1, 1);
    hf_status status = builder->memory.status;
    if (builder->source_count == UINT32_MAX - 1 || size > UINT32_MAX / 2)
        status = HF_ERROR_TOO_LARGE;
    if (status == HF_OK) {
        record.name_at = builder->name_bytes;
        record.name_size = (uint32_t)size;
        memcpy(builder->names + builder->name_bytes, name, size + 1);
        builder->name_bytes += size + 1;
        builder->sources[builder->source_count++] = record;
    }
    pthread_mutex_unlock(&builder->lock);
    return hf_file_note(&builder->file, status);
}

hf_status hf_index_end(hf_index_feed *feed, const hf_source *source) {
    if (!feed)
        return HF_ERROR_ARGUMENT;
    hf_index_builder *builder = feed->builder;
    hf_source_record record = {.size = feed->size};
    builder->method->end(feed, &record);
    if (!source || !source->name)
        return hf_file_note(&builder->file, HF_ERROR_ARGUMENT);
    record.stamp = source->stamp;
    record.marks |= source->marks;
    return list_source(builder, record, source->name);
}

/* Sets the builder's old index, and reads one of its sources. */
static hf_status take_from_old(hf_index_builder *builder, const hf_index *old, size_t number,
                               hf_source *source, hf_source_record *record) {
    hf_status status = status_of(builder);
    if (status != HF_OK)
        return status;
    if ((status = hf_expect_kind(old, builder->options.kind)) != HF_OK ||
        (status = hf_index_source(old, number, source)) != HF_OK)
        return hf_file_note(&builder->file, status);
    *record = *HF_ITEM(old, sources, hf_source_record, number);
    pthread_mutex_lock(&builder->lock);
    if (builder->old && builder->old != old)
        status = HF_ERROR_ARGUMENT;
    else
        builder->old = old;
    pthread_mutex_unlock(&builder->lock);
    return hf_file_note(&builder->file, status);
}

hf_status hf_index_keep(hf_index_builder *builder, const hf_index *old, size_t number) {
    hf_source source = {0};
    hf_source_record record = {0};
    hf_status status = take_from_old(builder, old, number, &source, &record);
    if (status != HF_OK || !source.name)
        return status;
    pthread_mutex_lock(&builder->lock);
    builder->method->keep(builder, number, &record);
    pthread_mutex_unlock(&builder->lock);
    return list_source(builder, record, source.name);
}

hf_status hf_index_begin_again(hf_index_builder *builder, const hf_index *old, size_t number,
                               hf_index_feed **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_source source;
    hf_source_record record;
    hf_status status = take_from_old(builder, old, number, &source, &record);
    if (status == HF_OK && (status = hf_index_begin(builder, out)) == HF_OK &&
        builder->method->compare)
        builder->method->compare(builder, number, &record);
    return status;
}

static int compare_names(const void *a, const void *b, void *names) {
    return strcmp((char *)names + ((const hf_source_record *)a)->name_at,
                  (char *)names + ((const hf_source_record *)b)->name_at);
}

hf_status hf_index_finish(hf_index_builder *builder) {
    hf_status status = status_of(builder);
    if (status != HF_OK)
        return status;
    hf_index_file *file = &builder->file;
    hf_source_record *sources = builder->sources;
    hf_index_header header = {.kind = builder->options.kind, .note = builder->note};
    if (builder->options.kind == HF_INDEX_TRIGRAM && builder->source_count > 1)
        qsort_r(sources, builder->source_count, sizeof *sources, compare_names, builder->names);
    for (size_t i = 0; i < builder->source_count; i++) {
        header.text_bytes += sources[i].size;
        if (i > 0 && compare_names(&sources[i - 1], &sources[i], builder->names) >= 0)
            return hf_file_note(file, HF_ERROR_ARGUMENT);
    }
    builder->method->finish(builder, &header);
    header.sources = hf_file_append(file, sources, builder->source_count, sizeof *sources);
    header.names = hf_file_append(file, builder->names, builder->name_bytes, 1);
    hf_file_seal(file, &header);
    status = hf_file_note(file, HF_OK);
    builder->finished = status == HF_OK;
    return status;
}

void hf_index_builder_free(hf_index_builder *builder) {
    if (!builder)
        return;
    int error = errno;
    hf_file_stop_growing(&builder->file);
    errno = error;
    if (builder->state && builder->method->close)
        builder->method->close(builder);
    hf_file_free(&builder->file);
    hf_release_all(&builder->memory);
    pthread_mutex_destroy(&builder->lock);
    free(builder);
}
