/* A list of paths, one on each line, or each ending with NUL if the list holds one. */
#ifndef HF_IO_PATH_LIST_H
#define HF_IO_PATH_LIST_H

#include "io/fault.h"

/* It starts zeroed. The text is freed with free(). */
typedef struct {
    char *text;
    size_t size, at;
} hf_path_list;

/* Replaces what the list held. The path "-" is standard input. */
bool hf_read_path_list(hf_path_list *list, const char *path, hf_fault *fault);

/* Null at the end. Empty lines are passed over. */
const char *hf_next_listed_path(hf_path_list *list);

#endif
