#include "index_support.h"

#include <sys/mman.h>
#include <unistd.h>

static hf_status add_source(hf_index_builder *builder, hf_bytes text, size_t number) {
    hf_index_feed *feed;
    hf_status status = hf_index_begin(builder, &feed);
    if (status != HF_OK)
        return status;
    for (size_t at = 0, size; at < text.size; at += size) {
        size = 1 + random_size(text.size - at - 1);
        hf_index_add(feed, (const uint8_t *)text.data + at, size);
    }
    return hf_index_end(feed, &(hf_source){.name = (char[]){(char)('a' + number), 0},
                                           .stamp = number,
                                           .marks = 1U << number});
}

hf_status try_to_build(built_index *out, const text_list *list, hf_index_options options,
                       const hf_index *old, unsigned kept) {
    *out = (built_index){0};
    int fd = memfd_create("index", 0);
    hf_index_builder *builder;
    hf_status status = hf_index_builder_new(&options, fd, &builder);
    for (size_t i = 0; i < list->count && status == HF_OK; i++)
        status =
            kept >> i & 1 ? hf_index_keep(builder, old, i) : add_source(builder, list->texts[i], i);
    if (status == HF_OK)
        status = hf_index_finish(builder);
    hf_index_builder_free(builder);
    if (status == HF_OK) {
        out->size = (size_t)lseek(fd, 0, SEEK_END);
        void *data = mmap(NULL, out->size, PROT_READ, MAP_PRIVATE, fd, 0);
        out->file = guard(data, out->size);
        munmap(data, out->size);
        if ((status = hf_index_open(out->file.data, out->size, &out->index)) != HF_OK)
            unguard(out->file);
    }
    close(fd);
    return status;
}

built_index build_index(const text_list *list, hf_index_options options) {
    built_index built;
    assert_int_equal(try_to_build(&built, list, options, NULL, 0), HF_OK);
    assert_int_equal(hf_index_verify(built.index, NULL, NULL), HF_OK);
    return built;
}

void free_index(built_index built) {
    hf_index_close(built.index);
    unguard(built.file);
}
