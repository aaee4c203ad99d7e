#include "io/libarchive.h"

const hf_libarchive *hf_load_libarchive(void) {
    static hf_libarchive table;
    static _Atomic bool is_loaded;
    const char *names = HF_LIBARCHIVE_FUNCTIONS(HF_LIBRARY_NAME);
    return is_loaded || hf_load_library(HF_LIBARCHIVE_FILE, names, &table, &is_loaded) ? &table
                                                                                       : NULL;
}
