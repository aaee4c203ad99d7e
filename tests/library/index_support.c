#include "index_support.h"

#include <sys/mman.h>
#include <unistd.h>

static hf_status add_source(hf_index_builder *builder, hf_bytes text, size_t number,
                            const hf_index *old) {
    hf_index_feed *feed;
    hf_status status =
        old ? hf_index_begin_again(builder, old, number, &feed) : hf_index_begin(builder, &feed);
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
                       index_update update) {
    *out = (built_index){0};
    int fd = memfd_create("index", 0);
    hf_index_builder *builder;
    hf_bytes file = update.old_file;
    assert_true(!file.data || write(fd, file.data, file.size) == (ssize_t)file.size);
    hf_status status = file.data ? hf_index_builder_in_place(&options, fd, update.old, &builder)
                                 : hf_index_builder_new(&options, fd, &builder);
    for (size_t i = 0; i < list->count && status == HF_OK; i++)
        status = update.kept >> i & 1 ? hf_index_keep(builder, update.old, i)
                                      : add_source(builder, list->texts[i], i,
                                                   update.given_again >> i & 1 ? update.old : NULL);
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
    assert_int_equal(try_to_build(&built, list, options, (index_update){0}), HF_OK);
    assert_int_equal(hf_index_verify(built.index, NULL, NULL), HF_OK);
    return built;
}

void free_index(built_index built) {
    hf_index_close(built.index);
    unguard(built.file);
}

uint8_t texts[MOST_SOURCES][LONGEST_TEXT];

text_list random_texts(size_t longest) {
    static uint8_t pool[2 * LONGEST_TEXT];
    text_list list = {.count = random_size(MOST_SOURCES)};
    random_text(pool, 2 * longest);
    uint8_t replaced = pool[0], replacement = (uint8_t[]){0xFF, 0, '\n'}[random_below(3)];
    for (size_t i = 0; i < 2 * longest; i++)
        pool[i] = pool[i] == replaced ? replacement : pool[i];
    for (size_t i = 0; i < list.count; i++) {
        size_t size = random_below(3) ? random_below(longest + 1) : random_size(longest);
        list.texts[i] = (hf_bytes){memcpy(texts[i], pool + random_size(longest), size), size};
    }
    return list;
}

hf_index_options random_options(hf_index_kind kind, size_t longest) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    options.kind = kind;
    options.threads = (uint32_t)random_below(4);
    options.memory = random_below(3) ? 26 + longest * random_between(2, 20) : 1 << 20;
    options.piece_size = 1 + longest / 50 + random_size(longest);
    return options;
}

/* It is made anew, or has a byte changed, or grows or shrinks, or stays as it is. */
static void change_text(hf_bytes *text, uint8_t *bytes) {
    size_t size = text->size, change = random_size(size / 2 + 3);
    switch (random_below(6)) {
    case 0:
        random_text(bytes, size);
        break;
    case 1:
        bytes[random_below(size + 1) % LONGEST_TEXT] ^= 1;
        break;
    case 2:
        text->size -= change < size ? change : size;
        break;
    case 3:
        break;
    default:
        text->size += change < LONGEST_TEXT - size ? change : 0;
        for (size_t i = size; i < text->size; i++)
            bytes[i] = bytes[(i - size) / 2];
    }
}

void update_at_random(built_index *built, text_list *list, hf_index_options options) {
    built_index old = *built;
    index_update update = {.old = old.index};
    if (options.kind != HF_INDEX_TRIGRAM && random_below(3))
        update.old_file = (hf_bytes){old.file.data, old.size};
    for (size_t i = 0; i < list->count; i++) {
        if (random_below(4)) {
            update.kept |= 1U << i;
            continue;
        }
        change_text(&list->texts[i], texts[i]);
        update.given_again |= (unsigned)(random_below(4) > 0) << i;
    }
    assert_int_equal(try_to_build(built, list, options, update), HF_OK);
    assert_int_equal(hf_index_verify(built->index, NULL, NULL), HF_OK);
    free_index(old);
}
