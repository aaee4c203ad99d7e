#include "io/icu.h"

#include <stdio.h>

static bool load_function(int release, const char *name, void *pointer) {
    char library[32], symbol[64];
    snprintf(library, sizeof library, "libicuuc.so.%d", release);
    snprintf(symbol, sizeof symbol, "%s_%d", name, release);
    return hf_load_function(library, symbol, pointer);
}

static bool load_release(hf_icu *icu, int release) {
#define LOAD(name) load_function(release, #name, &icu->name)
    return LOAD(ucnv_open) && LOAD(ucnv_close) && LOAD(ucnv_resetToUnicode) &&
           LOAD(ucnv_setToUCallBack) && LOAD(ucnv_toUnicode) && LOAD(ucnv_toUCountPending) &&
           LOAD(ucnv_fromUChars) && LOAD(ucnv_getInvalidChars) && LOAD(UCNV_TO_U_CALLBACK_STOP);
}

/* Each release has a file name of its own, though these functions never change. So a program that
 * was built on another system looks for any of them. */
bool hf_load_icu(hf_icu *icu) {
    enum { OLDEST = 60, NEWEST = U_ICU_VERSION_MAJOR_NUM + 30 };
    bool is_loaded = load_release(icu, U_ICU_VERSION_MAJOR_NUM);
    for (int release = NEWEST; release >= OLDEST && !is_loaded; release--)
        is_loaded = load_release(icu, release);
    return is_loaded;
}
