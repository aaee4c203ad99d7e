/* Builds a suffix index in a temporary file, and counts a pattern in it. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <hayfork/index.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static hf_status build(int fd) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    options.kind = HF_INDEX_SUFFIX;
    hf_source source = {"fruit", 0, 0, 0};
    hf_index_builder *builder;
    hf_index_feed *feed;
    hf_status status = hf_index_builder_new(&options, fd, &builder);
    if (status == HF_OK && (status = hf_index_begin(builder, &feed)) == HF_OK) {
        /* A builder remembers its first failure, so checking the last call is enough. */
        hf_index_add(feed, "banana bandana", 14);
        hf_index_end(feed, &source);
        status = hf_index_finish(builder);
    }
    hf_index_builder_free(builder);
    return status;
}

static hf_status count(int fd, uint64_t *out) {
    size_t size = (size_t)lseek(fd, 0, SEEK_END);
    void *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (data == MAP_FAILED)
        return HF_ERROR_IO;
    hf_index *index;
    hf_status status = hf_index_open(data, size, &index);
    if (status == HF_OK)
        status = hf_index_count(index, "ana", 3, out);
    hf_index_close(index);
    munmap(data, size);
    return status;
}

int main(void) {
    FILE *file = tmpfile();
    uint64_t occurrences = 0;
    hf_status status = file ? build(fileno(file)) : HF_ERROR_IO;
    if (status == HF_OK)
        status = count(fileno(file), &occurrences);
    if (status == HF_OK)
        printf("%" PRIu64 "\n", occurrences);
    else
        fprintf(stderr, "%s\n", hf_strerror(status));
    return status != HF_OK;
}
