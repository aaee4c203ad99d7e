#include "walk/name_filter.h"

#include <errno.h>
#include <fnmatch.h>

#include "base/lines.h"
#include "io/utf8.h"
#include "io/whole_file.h"

/* In a glob, ? and [é] stand for characters, which takes a locale. It is slow to load, so only such
 * a glob loads it. On a system that lacks it they stand for bytes. */
static bool load_locale_for(hf_name_filter *filter, const char *glob, size_t size) {
    if (filter->utf8 || (!memchr(glob, '?', size) && !memchr(glob, '[', size)))
        return true;
    filter->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    return filter->utf8 || errno != ENOMEM;
}

static bool add_rule(hf_name_filter *filter, const char *glob, size_t size, bool includes,
                     hf_fault *fault) {
    char *copy;
    if (!load_locale_for(filter, glob, size) ||
        !HF_RESERVE(filter->rules, filter->capacity, filter->count + 1) ||
        !(copy = hf_new_string(glob, size)))
        return hf_fail_for_memory(fault);
    filter->rules[filter->count++] = (struct hf_name_rule){copy, includes};
    return true;
}

static bool is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static bool exclude_each_line(hf_name_filter *filter, const char *path, hf_fault *fault) {
    hf_contents file;
    bool is_sound = hf_load_file(&file, path, HF_READ_IT, fault);
    for (size_t start = hf_utf8_bom_size(file.data, file.size), next; is_sound && start < file.size;
         start = next) {
        size_t end = next = hf_after_first(file.data, start, file.size, '\n', file.size);
        while (end > start && is_space(file.data[end - 1]))
            end--;
        if (end > start)
            is_sound = add_rule(filter, (const char *)file.data + start, end - start, false, fault);
    }
    hf_contents_free(&file);
    return is_sound;
}

bool hf_name_filter_add(hf_name_filter *filter, const hf_glob *glob, hf_fault *fault) {
    if (glob->kind == HF_GLOB_EXCLUDE_FROM)
        return exclude_each_line(filter, glob->text, fault);
    size_t size = strlen(glob->text);
    while (glob->kind == HF_GLOB_EXCLUDE_FOLDER && size > 1 && glob->text[size - 1] == '/')
        size--;
    return add_rule(filter, glob->text, size, glob->kind == HF_GLOB_INCLUDE, fault);
}

static bool matches_a_tail(const char *glob, const char *name) {
    for (const char *tail = name;; tail++) {
        if ((tail == name || *tail != '/') && fnmatch(glob, tail, 0) == 0)
            return true;
        if (!(tail = strchr(tail, '/')))
            return false;
    }
}

static bool rules_skip(const hf_name_filter *filter, const char *name) {
    for (size_t i = filter->count; i-- > 0;)
        if (matches_a_tail(filter->rules[i].glob, name))
            return !filter->rules[i].includes;
    return filter->count > 0 && filter->rules[0].includes;
}

bool hf_name_filter_skips(const hf_name_filter *filter, const char *name) {
    if (!filter->utf8)
        return rules_skip(filter, name);
    locale_t threads_own = uselocale(filter->utf8);
    bool skips = rules_skip(filter, name);
    uselocale(threads_own);
    return skips;
}

void hf_name_filter_free(hf_name_filter *filter) {
    for (size_t i = 0; i < filter->count; i++)
        free(filter->rules[i].glob);
    free(filter->rules);
    if (filter->utf8)
        freelocale(filter->utf8);
}
