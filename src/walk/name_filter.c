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

bool hf_name_filter_finish(hf_name_filter *filter, hf_fault *fault) {
    hf_glob_list globs = {filter->rules, sizeof *filter->rules, filter->count, NULL};
    return hf_glob_index_build(&filter->index, &globs) || hf_fail_for_memory(fault);
}

typedef struct {
    const hf_name_filter *filter;
    const char *name;
} name_question;

static bool matches_a_tail(size_t rule, const void *context) {
    const name_question *asked = context;
    for (const char *tail = asked->name;; tail++) {
        if ((tail == asked->name || *tail != '/') &&
            fnmatch(asked->filter->rules[rule].glob, tail, 0) == 0)
            return true;
        if (!(tail = strchr(tail, '/')))
            return false;
    }
}

static hf_name_verdict judge(const hf_name_filter *filter, const char *name) {
    size_t number = hf_last_matching_glob(&filter->index, (hf_bytes){name, strlen(name)},
                                          matches_a_tail, &(name_question){filter, name});
    if (number)
        return filter->rules[number - 1].includes ? HF_NAME_TAKEN : HF_NAME_EXCLUDED;
    return filter->rules[0].includes ? HF_NAME_NOT_INCLUDED : HF_NAME_TAKEN;
}

hf_name_verdict hf_judge_name(const hf_name_filter *filter, const char *name) {
    if (filter->count == 0)
        return HF_NAME_TAKEN;
    if (!filter->utf8)
        return judge(filter, name);
    locale_t threads_own = uselocale(filter->utf8);
    hf_name_verdict verdict = judge(filter, name);
    uselocale(threads_own);
    return verdict;
}

void hf_name_filter_free(hf_name_filter *filter) {
    for (size_t i = 0; i < filter->count; i++)
        free(filter->rules[i].glob);
    free(filter->rules);
    hf_glob_index_free(&filter->index);
    if (filter->utf8)
        freelocale(filter->utf8);
}
