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
        return "the memory limit is too low for these patterns";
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
    }
    return "unknown status";
}

const char *hf_engine_name(hf_engine engine) {
    switch (engine) {
    case HF_ENGINE_AUTO:
        return "auto";
    case HF_ENGINE_PROBE:
        return "probe";
    case HF_ENGINE_SKIP:
        return "skip";
    case HF_ENGINE_TWO_WAY:
        return "two-way";
    case HF_ENGINE_SHUFFLE:
        return "shuffle";
    case HF_ENGINE_HASHED:
        return "hashed";
    case HF_ENGINE_AHO_CORASICK:
        return "aho-corasick";
    case HF_ENGINE_LINE_HASH:
        return "line-hash";
    }
    return NULL;
}

const char *hf_version(void) {
    return HF_VERSION;
}
