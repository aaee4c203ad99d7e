#include "io/on_demand.h"

#include <dlfcn.h>
#include <pthread.h>

static bool find_function(void *handle, const char *name, void *pointer) {
    void *function = handle ? dlsym(handle, name) : NULL;
    memcpy(pointer, &function, sizeof function);
    return function != NULL;
}

bool hf_load_function(const char *library, const char *name, void *pointer) {
    return find_function(dlopen(library, RTLD_LAZY | RTLD_LOCAL), name, pointer);
}

/* A failure is not remembered, as it may only be for lack of memory or descriptors. */
bool hf_load_library(const char *file, const char *names, void *table, _Atomic bool *is_loaded) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    void *handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    pthread_mutex_lock(&lock);
    for (char *pointer = table; !*is_loaded && find_function(handle, names, pointer);
         pointer += sizeof(void *)) {
        names += strlen(names) + 1;
        *is_loaded = *names == '\0';
    }
    pthread_mutex_unlock(&lock);
    return *is_loaded;
}
