#include "scan/editor.h"

#include <errno.h>
#include <limits.h>
#include <search.h>
#include <unistd.h>

#include "io/attributes.h"
#include "io/diff.h"
#include "io/replacement.h"
#include "io/utf8.h"
#include "scan/rewrite.h"
#include "walk/stamps.h"

enum { BUFFER_SIZE = 256 << 10 };

/* It is zeroed between files. */
typedef struct {
    bool has_begun, is_open, is_replacing;
    bool is_repeat; /* it has been dealt with under another name */
    hf_fault fault;
    char *path, *target;

    hf_byte_source old;
    hf_bytes unread; /* in the buffer */
    uint64_t offset; /* of that in the old file */
    hf_utf8_state utf8;
    bool inserts_utf8, inserts_other; /* beyond ASCII */

    hf_replacement fresh;
    size_t unwritten;
    hf_diff diff;
} edited_file;

struct hf_editor {
    hf_monitor monitor; /* it notes no progress, as the search has done that */
    const hf_query *query;
    hf_spool *diffs;
    bool checks_utf8;
    void *finished; /* a search tree of the files that are done with */
    edited_file file;
    uint8_t input[BUFFER_SIZE], output[BUFFER_SIZE];
};

/* ---- Files that the search meets twice, which must not be rewritten twice ---- */

static int compare_identities(const void *a, const void *b) {
    return memcmp(a, b, sizeof(hf_file_identity));
}

static bool is_finished(const hf_editor *editor, const struct stat *status) {
    return tfind(&(hf_file_identity){status->st_dev, status->st_ino}, &editor->finished,
                 compare_identities);
}

static bool note_finished(hf_editor *editor, int fd) {
    struct stat status;
    if (fstat(fd, &status) != 0)
        return hf_fail_with_errno(&editor->file.fault, NULL, errno);
    hf_file_identity *identity = malloc(sizeof *identity), **found = NULL;
    if (identity) {
        *identity = (hf_file_identity){status.st_dev, status.st_ino};
        found = tsearch(identity, &editor->finished, compare_identities);
    }
    if (!found || *found != identity)
        free(identity);
    return found || hf_fail_for_memory(&editor->file.fault);
}

/* ---- Beginning ---- */

static bool pass_over(edited_file *file, const char *reason) {
    return hf_fail(&file->fault,
                   (hf_notice){.kind = HF_NOTICE_NOT_REWRITTEN, .status = HF_ERROR_UNSUPPORTED},
                   "not rewritten, as %s", reason);
}

static bool fail_as_changed(edited_file *file) {
    return pass_over(file, "it changed while it was being read");
}

/* A table that is rewritten by its own mapping would be lost. */
static bool gave_the_patterns(const hf_query *query, const struct stat *status) {
    for (size_t i = 0; i < query->source_file_count; i++)
        if (query->source_files[i].device == status->st_dev &&
            query->source_files[i].inode == status->st_ino)
            return true;
    return false;
}

/* patch refuses a symbolic link, and a path that is absolute or goes up. So the diff names those
 * files by the direct way to them. */
static const char *name_for_diff(edited_file *file) {
    struct stat status;
    char here[PATH_MAX];
    bool is_link = lstat(file->path, &status) == 0 && S_ISLNK(status.st_mode);
    if (!(is_link || *file->path == '/' || strstr(file->path, "../")) ||
        !(file->target = realpath(file->path, NULL)))
        return file->path;
    size_t size = getcwd(here, sizeof here) ? strlen(here) : 0;
    bool is_below = size > 0 && strncmp(file->target, here, size) == 0 && file->target[size] == '/';
    return is_below ? file->target + size + 1 : is_link ? file->target : file->path;
}

static bool begin_file(hf_editor *editor, const hf_outcome *outcome) {
    edited_file *file = &editor->file;
    const char *name = outcome->file.name;
    *file = (edited_file){.has_begun = true,
                          .utf8 = HF_UTF8_BETWEEN,
                          .old = {.monitor = &editor->monitor, .is_known_file = true}};
    if (!(file->path = hf_join_path(outcome->folder && *name != '/' ? outcome->folder : "", name)))
        return hf_fail_for_memory(&file->fault);
    int error = hf_source_open(&file->old, AT_FDCWD, &(hf_input){.name = file->path});
    if (!(file->is_open = !error))
        return hf_fail_with_errno(&file->fault, NULL, error);
    if ((file->is_repeat = is_finished(editor, &file->old.status)))
        return false;
    if (hf_stamp_of(&file->old.status) != outcome->stamp)
        return fail_as_changed(file);
    if (gave_the_patterns(editor->query, &file->old.status))
        return pass_over(file, "the patterns came from it");
    if (file->old.status.st_nlink > 1)
        return pass_over(file, "it has other hard links, which would keep the old text");
    if (editor->diffs)
        file->diff = (hf_diff){name_for_diff(file), .out = editor->diffs};
    else
        file->is_replacing = hf_replacement_begin(&file->fresh, file->path, &file->fault);
    return !hf_has_failed(&file->fault);
}

/* ---- Copying ---- */

static bool is_working(const edited_file *file) {
    return file->has_begun && !file->is_repeat && !hf_has_failed(&file->fault) &&
           !file->fresh.error;
}

static void flush(hf_editor *editor) {
    hf_replacement_write(editor->output, editor->file.unwritten, &editor->file.fresh);
    editor->file.unwritten = 0;
}

static void write_new(hf_editor *editor, const uint8_t *bytes, size_t n) {
    edited_file *file = &editor->file;
    if (file->unwritten + n > BUFFER_SIZE / 2)
        flush(editor);
    if (n > BUFFER_SIZE / 2) {
        hf_replacement_write(bytes, n, &file->fresh);
    } else {
        memcpy(editor->output + file->unwritten, bytes, n);
        file->unwritten += n;
    }
}

static bool read_old(hf_editor *editor) {
    edited_file *file = &editor->file;
    file->unread =
        (hf_bytes){editor->input, hf_source_read(&file->old, editor->input, BUFFER_SIZE)};
    if (editor->checks_utf8)
        file->utf8 = hf_utf8_check(file->utf8, editor->input, file->unread.size);
    hf_source_explain(&file->old, &file->fault);
    return file->unread.size > 0 || fail_as_changed(file);
}

/* Goes through the old file up to this offset. */
static void pass_old(hf_editor *editor, uint64_t end, bool keeps) {
    edited_file *file = &editor->file;
    while (file->offset < end && is_working(file) && (file->unread.size > 0 || read_old(editor))) {
        const uint8_t *bytes = file->unread.data;
        size_t n = end - file->offset < file->unread.size ? (size_t)(end - file->offset)
                                                          : file->unread.size;
        if (editor->diffs)
            (keeps ? hf_diff_keep : hf_diff_remove)(&file->diff, bytes, n);
        else if (keeps)
            write_new(editor, bytes, n);
        file->unread = (hf_bytes){bytes + n, file->unread.size - n};
        file->offset += n;
    }
}

static void insert(hf_editor *editor, const uint8_t *bytes, size_t n) {
    edited_file *file = &editor->file;
    if (editor->checks_utf8 && hf_skip_ascii(bytes, 0, n) < n)
        *(hf_utf8_is_valid(bytes, n) ? &file->inserts_utf8 : &file->inserts_other) = true;
    if (editor->diffs)
        hf_diff_insert(&file->diff, bytes, n);
    else
        write_new(editor, bytes, n);
}

void hf_editor_take(hf_editor *editor, const hf_outcome *outcome, const uint8_t *edits, size_t n) {
    if (!editor->file.has_begun && !begin_file(editor, outcome))
        return;
    hf_file_edit edit;
    for (size_t at = 0; at < n && is_working(&editor->file);
         at += sizeof edit + (size_t)edit.size) {
        memcpy(&edit, edits + at, sizeof edit);
        pass_old(editor, edit.start, true);
        pass_old(editor, edit.end, false);
        insert(editor, edits + at + sizeof edit, (size_t)edit.size);
    }
}

/* ---- Ending ---- */

/* A file whose encoding was not named must not end up in two. */
static bool check_utf8(edited_file *file) {
    if (file->utf8 == HF_UTF8_BETWEEN)
        return !file->inserts_other ||
               pass_over(file, "a replacement is not UTF-8; name the encoding of its table");
    return !file->inserts_utf8 ||
           pass_over(file, "it is not UTF-8 and a replacement is; name its encoding");
}

static bool check_is_unchanged(edited_file *file, uint64_t stamp) {
    struct stat status;
    if (stat(file->path, &status) != 0)
        return hf_fail_with_errno(&file->fault, NULL, errno);
    return hf_stamp_of(&status) == stamp || fail_as_changed(file);
}

static void replace_old(hf_editor *editor, uint64_t stamp) {
    edited_file *file = &editor->file;
    flush(editor);
    if (!file->fresh.error &&
        !hf_copy_attributes(file->old.fd, &file->old.status, file->fresh.fd, &file->fault))
        return;
    hf_replacement_sync(&file->fresh);
    if (!file->fresh.error &&
        !(note_finished(editor, file->fresh.fd) && check_is_unchanged(file, stamp)))
        return;
    file->is_replacing = false;
    hf_replacement_finish(&file->fresh, &file->fault);
}

static void complete_file(hf_editor *editor, const hf_outcome *outcome) {
    edited_file *file = &editor->file;
    pass_old(editor, (uint64_t)file->old.status.st_size, true);
    if (hf_has_failed(&file->fault) ||
        (is_working(file) && !outcome->was_decoded && !check_utf8(file)))
        return;
    if (!editor->diffs)
        replace_old(editor, outcome->stamp);
    else if (note_finished(editor, file->old.fd) && check_is_unchanged(file, outcome->stamp))
        hf_diff_finish(&file->diff);
}

static void end_file(edited_file *file) {
    if (file->is_replacing)
        hf_replacement_cancel(&file->fresh);
    if (file->is_open)
        hf_source_close(&file->old);
    hf_diff_free(&file->diff);
    hf_fault_free(&file->fault);
    free(file->path);
    free(file->target);
    *file = (edited_file){0};
}

void hf_editor_finish(hf_editor *editor, hf_outcome *outcome, hf_fault *fault) {
    edited_file *file = &editor->file;
    if (!file->has_begun)
        return;
    if (!outcome->withholds && !file->is_repeat)
        complete_file(editor, outcome);
    const hf_notice *cause = &file->fault.notice;
    if (!outcome->withholds && cause->message && cause->kind == HF_NOTICE_NOT_REWRITTEN)
        hf_fail_like(fault, NULL, &file->fault);
    else if (!outcome->withholds && cause->message)
        hf_fail(fault,
                (hf_notice){HF_NOTICE_NOT_REWRITTEN, .status = cause->status,
                            .error_number = cause->error_number},
                "not rewritten: %s", cause->message);
    end_file(file);
}

/* ---- The whole search ---- */

static bool is_beyond_ascii(hf_bytes text) {
    return hf_skip_ascii(text.data, 0, text.size) < text.size;
}

static bool may_insert_beyond_ascii(const hf_select_rules *rules) {
    bool may = is_beyond_ascii(rules->replacement);
    for (size_t i = 0, count = rules->replaces_with_values ? hf_query_count(rules->query) : 0;
         i < count && !may; i++)
        may = is_beyond_ascii(hf_value_of(rules->query, i));
    return may;
}

hf_editor *hf_editor_new(const hf_request *request, hf_spool *diffs) {
    hf_editor *editor = calloc(1, sizeof *editor);
    if (!editor)
        return NULL;
    const hf_read_options *read = &request->options.read;
    editor->monitor.stop = request->monitor.stop;
    editor->query = request->query;
    editor->diffs = diffs;
    editor->checks_utf8 = !read->as_is && read->binary != HF_BINARY_AS_TEXT &&
                          may_insert_beyond_ascii(&request->select);
    return editor;
}

void hf_editor_free(hf_editor *editor) {
    if (!editor)
        return;
    end_file(&editor->file);
    tdestroy(editor->finished, free);
    free(editor);
}
