#include "files/name_filter.h"

#include <ctype.h>
#include <fnmatch.h>
#include <locale.h>

#include "common/message.h"
#include "common/stored.h"
#include "common/utf8.h"

void name_filter_add(name_filter *filter, const char *glob, size_t size, bool includes) {
    /* In a glob, ? and [é] stand for characters. Few need the locale, which is slow to load. */
    if (memchr(glob, '?', size) || memchr(glob, '[', size))
        setlocale(LC_CTYPE, "C.UTF-8");
    filter->rules =
        grow(filter->rules, &filter->capacity, filter->count + 1, sizeof *filter->rules);
    filter->rules[filter->count++] =
        (struct name_rule){formatted("%.*s", (int)size, glob), includes};
}

void name_filter_add_file(name_filter *filter, const char *path) {
    file_contents file = read_whole_file(path);
    size_t start = file.size >= 3 && memcmp(file.data, UTF8_MARK, 3) == 0 ? 3 : 0;
    for (size_t next; start < file.size; start = next) {
        size_t end = next = after_first(file.data, start, file.size, '\n', file.size);
        while (end > start && isspace(file.data[end - 1]))
            end--;
        if (end > start)
            name_filter_add(filter, (const char *)file.data + start, end - start, false);
    }
    release_contents(&file);
}

static bool matches_a_tail(const char *glob, const char *name) {
    for (const char *tail = name;; tail++) {
        if ((tail == name || *tail != '/') && fnmatch(glob, tail, 0) == 0)
            return true;
        if (!(tail = strchr(tail, '/')))
            return false;
    }
}

bool name_filter_skips(const name_filter *filter, const char *name) {
    for (size_t i = filter->count; i-- > 0;)
        if (matches_a_tail(filter->rules[i].glob, name))
            return !filter->rules[i].includes;
    return filter->count > 0 && filter->rules[0].includes;
}

void name_filter_free(name_filter *filter) {
    for (size_t i = 0; i < filter->count; i++)
        free(filter->rules[i].glob);
    free(filter->rules);
}
