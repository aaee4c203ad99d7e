#include "common/unopened.h"

#include "common/message.h"

bool unopened_note(unopened_files *files, const hf_notice *notice) {
    if (notice->kind != HF_NOTICE_NOT_DECOMPRESSED && notice->kind != HF_NOTICE_ARCHIVE_NOT_OPENED)
        return false;
    ++*(notice->kind == HF_NOTICE_NOT_DECOMPRESSED ? &files->compressed : &files->archives);
    if (!files->first || strcmp(notice->path, files->first) < 0) {
        free(files->first);
        files->first = formatted("%s", notice->path);
    }
    return true;
}

static char *counted(uint64_t count, const char *noun) {
    return count ? formatted("%ju %s%s", (uintmax_t)count, noun, count > 1 ? "s" : "")
                 : formatted("%s", "");
}

void unopened_report(const unopened_files *files, const char *for_compressed,
                     const char *for_archives) {
    if (!files->first)
        return;
    bool is_one = files->compressed + files->archives == 1;
    const char *joint = files->compressed && files->archives ? " and " : "";
    char *compressed = counted(files->compressed, "compressed file");
    char *archives = counted(files->archives, "archive");
    complain("%s%s%s %s not opened (%s%s); use %s%s%s", compressed, joint, archives,
             is_one ? "was" : "were", is_one ? "" : "such as ", files->first,
             files->compressed ? for_compressed : "", joint, files->archives ? for_archives : "");
    free(compressed);
    free(archives);
}

void unopened_free(unopened_files *files) {
    free(files->first);
}
