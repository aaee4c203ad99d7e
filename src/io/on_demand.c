#include "io/on_demand.h"

#include <dlfcn.h>

static bool find_function(void *handle, const char *name, void *pointer) {
    void *function = handle ? dlsym(handle, name) : NULL;
    memcpy(pointer, &function, sizeof function);
    return function != NULL;
}

bool hf_load_function(const char *library, const char *name, void *pointer) {
    return find_function(dlopen(library, RTLD_LAZY | RTLD_LOCAL), name, pointer);
}

bool hf_load_table(const char *library, const char *names, void *table) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    for (char *pointer = table; *names; names += strlen(names) + 1, pointer += sizeof(void *))
        if (!find_function(handle, names, pointer))
            return false;
    return true;
}
