#include "common/notices.h"

#include "common/message.h"

/* What to say in place of the library's message, or null to keep that. */
static const char *own_wording(hf_notice_kind kind) {
    static const char *const wordings[] = {
        [HF_NOTICE_BLANK_LINE] = "a blank pattern matches everything; --skip-blank leaves it out",
        [HF_NOTICE_PATTERN_HAS_NUL] =
            "a pattern holds a NUL, which matches in a binary file only with -a",
        [HF_NOTICE_PATTERN_NOT_UTF8] = "--wide takes patterns in UTF-8",
        [HF_NOTICE_NO_WHOLE_WORDS] =
            "--token or -w cannot be used with signatures, --wide or --fasta",
        [HF_NOTICE_NO_WHOLE_LINES] = "a set saved with -x cannot be used with --bytes or --fasta",
        [HF_NOTICE_CANNOT_NORMALIZE] = "--normalize needs libutf8proc, which cannot be loaded",
        [HF_NOTICE_UNMARKED_UTF16] =
            "looks like UTF-16 without a byte-order mark; try --encoding UTF-16LE or UTF-16BE",
        [HF_NOTICE_TEXT_NOT_UTF8] =
            ("not UTF-8, so patterns beyond ASCII cannot be found; name its "
             "encoding with --encoding, or with --fallback-encoding if other files are UTF-8"),
        [HF_NOTICE_LIST_NOT_UTF8] =
            ("is UTF-8 but the pattern file is not; convert that with iconv, "
             "or name its encoding with --fallback-encoding"),
        [HF_NOTICE_OTHER_SPELLING] = ("may spell accented letters otherwise than the patterns do; "
                                      "--normalize finds every spelling"),
        [HF_NOTICE_EMPTY_LIST] = "the list given to -f has no patterns, so it can match nothing",
        [HF_NOTICE_SPACE_AT_END] =
            "a pattern begins or ends with a space; --trim-patterns strips those",
        [HF_NOTICE_RANGE_OF_STREAM] = "--byte-range needs a file, not a pipe",
        [HF_NOTICE_RANGE_OF_ENCODED] =
            "--byte-range cannot take a part of a compressed or UTF-16 file",
        [HF_NOTICE_NOT_TRIGRAM_INDEX] =
            "a suffix index or an FM-index; ask it with hayfork-index count or locate",
        [HF_NOTICE_LIST_IS_TABLE] =
            ("looks like a table, but -f takes each whole line as a pattern; "
             "--table and --key take one column"),
        [HF_NOTICE_NO_MEMBER_INCLUDED] =
            "none of its members matches --include, which applies to those too",
    };
    return (size_t)kind < HF_COUNT_OF(wordings) ? wordings[kind] : NULL;
}

char *describe_notice(const hf_notice *notice, const char *label) {
    const char *wording = own_wording(notice->kind);
    const char *message = wording ? wording : notice->message;
    uintmax_t line = notice->line, column = notice->column;
    if (!notice->path)
        return formatted("%s%s", label, message);
    if (!line)
        return formatted("%s: %s%s", notice->path, label, message);
    return column ? formatted("%s:%ju:%ju: %s%s", notice->path, line, column, label, message)
                  : formatted("%s:%ju: %s%s", notice->path, line, label, message);
}

int complain_of(const hf_notice *notice, void *context) {
    (void)context;
    if (notice->severity == HF_HINT)
        return 0;
    char *text = describe_notice(notice, "");
    if (notice->severity == HF_FATAL)
        die("%s", text);
    complain("%s%s", notice->severity == HF_WARNING ? "warning: " : "", text);
    free(text);
    return 0;
}

_Noreturn void die_of(const hf_fault *fault) {
    die("%s", describe_notice(&fault->notice, ""));
}
