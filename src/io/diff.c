#include "io/diff.h"

#include <errno.h>
#include <stdio.h>

#include "base/lines.h"

static void put(hf_diff *diff, hf_backlog *text, const void *bytes, size_t n) {
    if (n > 0 && !hf_backlog_put(text, bytes, n))
        diff->out->error = ENOMEM;
}

static void write_text(hf_diff *diff, const char *text) {
    hf_spool_add(diff->out, text, strlen(text));
}

/* ---- Headers ---- */

static bool needs_escape(uint8_t byte) {
    return byte < ' ' || byte == '"' || byte == '\\' || byte == 0x7F;
}

/* patch reads a name that has spaces or worse if it is quoted as in C. */
static void write_name(hf_diff *diff, const char *prefix) {
    bool is_quoted = false;
    for (const char *at = diff->name; *at; at++)
        is_quoted |= *at == ' ' || needs_escape((uint8_t)*at);
    write_text(diff, prefix);
    write_text(diff, is_quoted ? "\"" : "");
    for (const char *at = diff->name; *at; at++) {
        char written[8] = {*at};
        if (needs_escape((uint8_t)*at))
            snprintf(written, sizeof written, "\\%03o", (uint8_t)*at);
        write_text(diff, written);
    }
    write_text(diff, is_quoted ? "\"\n" : "\n");
}

static void write_range(hf_diff *diff, const char *prefix, uint64_t before, uint64_t count) {
    char text[64];
    int size = snprintf(text, sizeof text, "%s%ju", prefix, (uintmax_t)before + (count > 0));
    if (count != 1)
        snprintf(text + size, sizeof text - (size_t)size, ",%ju", (uintmax_t)count);
    write_text(diff, text);
}

/* ---- Hunks ---- */

static int add_to_spool(const void *bytes, size_t n, void *spool) {
    hf_spool_add(spool, bytes, n);
    return 0;
}

/* Takes up to so many lines from the text, and returns how many. With no mark they are dropped. */
static size_t move_lines(hf_diff *diff, hf_backlog *text, size_t most, const char *mark) {
    static const char unterminated[] = "\n\\ No newline at end of file\n";
    size_t count = 0;
    for (size_t next; count < most && text->start < text->end; text->start = next, count++) {
        next = hf_after_first(text->data, text->start, text->end, '\n', text->end);
        if (!mark)
            continue;
        hf_spool_add(&diff->hunk, mark, 1);
        hf_spool_add(&diff->hunk, text->data + text->start, next - text->start);
        if (text->data[next - 1] != '\n')
            hf_spool_add(&diff->hunk, unterminated, sizeof unterminated - 1);
    }
    return count;
}

static void move_context(hf_diff *diff, size_t most, const char *mark) {
    size_t count = move_lines(diff, &diff->context, most, mark);
    diff->context_lines -= count;
    diff->old_lines += count;
    diff->new_lines += count;
}

static void end_run(hf_diff *diff) {
    diff->new_lines += move_lines(diff, &diff->added, SIZE_MAX, "+");
}

static void end_hunk(hf_diff *diff) {
    end_run(diff);
    move_context(diff, HF_DIFF_CONTEXT, " ");
    if (!diff->has_header) {
        write_name(diff, "--- ");
        write_name(diff, "+++ ");
    }
    write_range(diff, "@@ -", diff->old_start, diff->old_lines - diff->old_start);
    write_range(diff, " +", diff->new_start, diff->new_lines - diff->new_start);
    write_text(diff, " @@\n");
    hf_spool_replay(&diff->hunk, add_to_spool, diff->out);
    diff->out->error = diff->out->error ? diff->out->error : diff->hunk.error;
    hf_spool_clear(&diff->hunk);
    diff->has_header = true;
    diff->has_hunk = false;
}

/* ---- Lines ---- */

static void end_changed_line(hf_diff *diff) {
    enum { LONGEST_RUN = 1 << 20 };
    if (!diff->has_hunk) {
        move_context(diff, hf_excess(diff->context_lines, HF_DIFF_CONTEXT), NULL);
        diff->old_start = diff->old_lines;
        diff->new_start = diff->new_lines;
        diff->has_hunk = true;
    }
    if (diff->context_lines > 0 || hf_backlog_size(&diff->added) > LONGEST_RUN)
        end_run(diff);
    move_context(diff, SIZE_MAX, " ");
    diff->old_lines += move_lines(diff, &diff->old_text, SIZE_MAX, "-");
    put(diff, &diff->added, diff->new_text.data, diff->new_text.end);
    diff->new_text.end = 0;
    diff->is_changed = false;
}

static void end_unchanged_line(hf_diff *diff) {
    put(diff, &diff->context, diff->old_text.data, diff->old_text.end);
    if (++diff->context_lines <= 2 * HF_DIFF_CONTEXT)
        return;
    if (diff->has_hunk)
        end_hunk(diff);
    move_context(diff, diff->context_lines - HF_DIFF_CONTEXT, NULL);
}

static void end_line(hf_diff *diff) {
    if (diff->is_changed)
        end_changed_line(diff);
    else
        end_unchanged_line(diff);
    diff->old_text.start = diff->old_text.end = 0;
}

void hf_diff_keep(hf_diff *diff, const uint8_t *bytes, size_t n) {
    for (size_t at = 0, next; at < n && !diff->out->error; at = next) {
        next = hf_after_first(bytes, at, n, '\n', n);
        put(diff, &diff->old_text, bytes + at, next - at);
        if (diff->is_changed)
            put(diff, &diff->new_text, bytes + at, next - at);
        if (bytes[next - 1] == '\n')
            end_line(diff);
    }
}

static void begin_change(hf_diff *diff) {
    if (!diff->is_changed)
        put(diff, &diff->new_text, diff->old_text.data, diff->old_text.end);
    diff->is_changed = true;
}

void hf_diff_remove(hf_diff *diff, const uint8_t *bytes, size_t n) {
    begin_change(diff);
    put(diff, &diff->old_text, bytes, n);
}

void hf_diff_insert(hf_diff *diff, const uint8_t *bytes, size_t n) {
    begin_change(diff);
    put(diff, &diff->new_text, bytes, n);
}

void hf_diff_finish(hf_diff *diff) {
    if (diff->old_text.end > 0 || diff->is_changed)
        end_line(diff);
    if (diff->has_hunk)
        end_hunk(diff);
}

void hf_diff_free(hf_diff *diff) {
    free(diff->old_text.data);
    free(diff->new_text.data);
    free(diff->added.data);
    free(diff->context.data);
    hf_spool_clear(&diff->hunk);
}
