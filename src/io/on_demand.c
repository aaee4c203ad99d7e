#include "io/on_demand.h"

#include <dlfcn.h>

bool hf_load_function(const char *library, const char *name, void *pointer) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    void *function = handle ? dlsym(handle, name) : NULL;
    memcpy(pointer, &function, sizeof function);
    return function != NULL;
}
