/* The library's words. */
#include "hayfork.h"

const char *hf_strerror(hf_status status) {
    switch (status) {
    case HF_OK:
        return "success";
    case HF_NOT_FOUND:
        return "no match";
    case HF_STOPPED:
        return "stopped by the callback";
    case HF_ERROR_ARGUMENT:
        return "invalid argument";
    case HF_ERROR_NO_MEMORY:
        return "out of memory";
    case HF_ERROR_MEMORY_LIMIT:
        return "the memory limit is too low";
    case HF_ERROR_UNSUPPORTED:
        return "the engine does not support these patterns or options";
    case HF_ERROR_FINISHED:
        return "the stream has ended";
    case HF_ERROR_TOO_LARGE:
        return "too many patterns, or too large";
    case HF_ERROR_FORMAT:
        return "not a hayfork file of this kind";
    case HF_ERROR_VERSION:
        return "written by a newer release of hayfork";
    case HF_ERROR_TRUNCATED:
        return "damaged: cut short";
    case HF_ERROR_DAMAGED:
        return "damaged: its checksum or structure is wrong";
    case HF_ERROR_SYNTAX:
        return "a pattern is malformed";
    case HF_ERROR_IO:
        return "a file could not be read or written";
    }
    return "unknown status";
}

const char *hf_engine_name(hf_engine engine) {
    static const char *const names[] = {"auto",       "probe",     "skip",         "two-way",
                                        "shuffle",    "hashed",    "aho-corasick", "line-hash",
                                        "naive",      "shift-and", "dfa",          "kmp",
                                        "bm-badchar", "bm",        "rk",           "backward"};
    _Static_assert(sizeof names / sizeof *names == HF_ENGINE_BACKWARD + 1,
                   "in the order of hf_engine");
    return (unsigned)engine <= HF_ENGINE_BACKWARD ? names[engine] : NULL;
}

const char *hf_version(void) {
    return HF_VERSION;
}

unsigned hf_version_number(void) {
    return HF_VERSION_NUMBER;
}
