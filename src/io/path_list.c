#include "io/path_list.h"

#include "io/text_file.h"

bool hf_read_path_list(hf_path_list *list, const char *path, hf_fault *fault) {
    free(list->text);
    *list = (hf_path_list){0};
    hf_text_file file;
    if (!hf_read_text_file(&file, NULL, path, &(hf_text_rules){0}, fault))
        return false;
    bool has_lines = !memchr(file.text, '\0', file.size);
    if (has_lines)
        hf_clean_lines(&file);
    for (size_t at = 0; has_lines && (at = hf_after_first(file.text, at, file.size, '\n', 0));)
        file.text[at - 1] = '\0';
    *list = (hf_path_list){hf_new_string(file.text, file.size), .size = file.size};
    free(file.text);
    return list->text || hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
}

const char *hf_next_listed_path(hf_path_list *list) {
    while (list->text && list->at < list->size) {
        const char *path = list->text + list->at;
        list->at += strlen(path) + 1;
        if (*path)
            return path;
    }
    return NULL;
}
