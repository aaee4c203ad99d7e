#include "scan/sharing.h"

#include <errno.h>

#include "io/zip_directory.h"

static bool check_request(const hf_request *request, hf_fault *fault) {
    const hf_scan_options *options = &request->options;
    if (request->inputs->kind != HF_INPUT_PATH && request->inputs->kind != HF_INPUT_CUSTOM)
        return hf_refuse(fault, "only a path or a custom source can be shared");
    return (!options->read.has_range && !options->read.mates &&
            options->select.goal < HF_GOAL_REPLACED_TEXT) ||
           hf_refuse(fault, "a share can have no range and no mates, and cannot be rewritten");
}

static bool open_file(hf_sharing *sharing, const hf_request *request, hf_fault *fault) {
    const char *name = request->inputs->name;
    hf_byte_source *source = &sharing->reader.unpacker.source;
    hf_reading_rules rules = hf_reading_rules_for(request, true);
    if (rules.is_fallback) /* choosing would read all of the file */
        rules.encoding = NULL;
    source->monitor = &request->monitor;
    int error = hf_reader_open(&sharing->reader, AT_FDCWD, request->inputs, rules);
    if (!(sharing->is_open = !error))
        return hf_fail_with_errno(fault, name, error);
    if (S_ISDIR(source->status.st_mode))
        return hf_fail_with_errno(fault, name, EISDIR);
    return hf_source_has_positions(source) ||
           hf_fail(
               fault,
               (hf_notice){HF_NOTICE_RANGE_OF_STREAM, .status = HF_ERROR_UNSUPPORTED, .path = name},
               "a share needs a file, not a pipe");
}

/* Whether the results in one part of a file do not depend on the other parts. */
static bool has_local_results(const hf_request *request) {
    const hf_select_options *select = &request->options.select;
    const hf_query *query = request->query;
    return query->unit != HF_UNIT_SEQUENCES && !query->spans_lines && !query->judges_files &&
           !select->has_max_count && !request->select.has_context &&
           select->goal != HF_GOAL_NAMES && !request->options.read.fallback_encoding;
}

static bool matches_stay_in_lines(const hf_query *query) {
    return query->unit == HF_UNIT_TEXT && !(query->matching.flags & HF_NUL_LINES) &&
           !query->has_empty_pattern && !query->has_terminator;
}

static bool can_share_lines(const hf_sharing *sharing, const hf_request *request) {
    const hf_window_format *format = &sharing->format;
    const hf_encoding *encoding = format->encoding;
    bool has_wide_units =
        encoding && (encoding->method == HF_DECODE_UTF16 || encoding->method == HF_DECODE_UTF32);
    if (has_wide_units ? format->codec != NULL
                       : encoding && !(encoding->keeps_ascii && hf_is_stateless(encoding)))
        return false;
    if (format->codec && !format->codec->find)
        return false;
    return request->query->unit == HF_UNIT_LINES ? request->options.read.binary == HF_BINARY_AS_TEXT
                                                 : matches_stay_in_lines(request->query);
}

static bool choose_for_archive(hf_sharing *sharing, hf_fault *fault, const char *name) {
    const hf_unpacker *unpacker = &sharing->reader.unpacker;
    if (sharing->reader.packing != HF_PACKED_ZIP || unpacker->decompressor)
        return true;
    hf_zip_directory directory = {.source = &unpacker->source};
    if (hf_zip_directory_open(&directory))
        sharing->kind = HF_SHARED_BY_MEMBERS;
    int error = directory.error;
    hf_zip_directory_free(&directory);
    return !error || hf_fail_with_errno(fault, name, error);
}

/* Damage is the same for every share, and the first then reports it in its place. A failure to
 * read, or a lack of memory, may strike one share alone. */
static bool check_start(const hf_reader *reader, hf_fault *fault, const char *name) {
    const hf_fault *cause = hf_reader_fault(reader);
    hf_status status = cause ? cause->notice.status : HF_OK;
    return !cause || status == HF_ERROR_DAMAGED || status == HF_ERROR_TRUNCATED ||
           hf_fail_like(fault, name, cause);
}

bool hf_choose_sharing(hf_sharing *sharing, const hf_request *request, hf_fault *fault) {
    hf_reader *reader = &sharing->reader;
    if (!check_request(request, fault) || !open_file(sharing, request, fault))
        return false;
    uint8_t head[HF_ARCHIVE_SAMPLE];
    hf_unpacker_peek(&reader->unpacker);
    hf_reader_read_first(reader, head, sizeof head);
    if (hf_reader_fault(reader))
        return check_start(reader, fault, request->inputs->name);
    const hf_decompressor *decompressor = reader->unpacker.decompressor;
    sharing->is_plain_archive =
        !decompressor && (reader->packing == HF_PACKED_TAR || reader->packing == HF_PACKED_CPIO ||
                          reader->packing == HF_PACKED_AR);
    if (request->options.read.opens_archives && reader->packing != HF_NOT_PACKED)
        return choose_for_archive(sharing, fault, request->inputs->name);
    if (!has_local_results(request))
        return true;
    sharing->format = (hf_window_format){&reader->unpacker.source, NULL, reader->decoder.encoding,
                                         request->select.terminator};
    if (decompressor) {
        sharing->format.codec = hf_decompressor_codec(decompressor);
        sharing->first_text = hf_decompressor_edges(decompressor)->first;
    }
    const hf_query *query = request->query;
    if (hf_reader_is_plain(reader) && query->unit != HF_UNIT_LINES &&
        query->matching.rule == HF_RULE_ALL)
        sharing->kind = HF_SHARED_BY_BYTES;
    else if (can_share_lines(sharing, request))
        sharing->kind = HF_SHARED_BY_LINES;
    return true;
}

void hf_close_sharing(hf_sharing *sharing) {
    if (sharing->is_open)
        hf_reader_close(&sharing->reader);
}
