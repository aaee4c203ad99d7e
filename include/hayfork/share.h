/* Sharing one large file among many machines, in libhayfork-scan.
 *
 * Cut the file's stored bytes into ranges anywhere, and search each as a share. Together the shares
 * give each result of hf_scan_paths once, and in its order. A share takes the lines, or the members
 * of a zip, that start near its range. A file that cannot be split goes whole to the first share.
 *
 * In compressed data a share has to guess where it can begin. So go through the summaries in order,
 * with an edge that starts zeroed:
 *
 *     if (edge.offset >= share.end)
 *         continue;                    // an earlier share has covered it: drop its results
 *     if (!hf_is_same_edge(summary.first, edge))
 *         search_again(&share, &edge); // a wrong guess, which is rare: set `known_first`
 *     use_results(offset, lines);      // add these to its offsets and line numbers
 *     edge = summary.next;
 *     offset += summary.text_size;
 *     lines += summary.line_count;
 *
 * A share's notices and its status count only if its results do. The checksum of each compressed
 * block is tested, but not the one over all blocks of a bzip2 or xz stream that has been split. */
#ifndef HAYFORK_SHARE_H
#define HAYFORK_SHARE_H

#include <hayfork/scan.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A place in the stored bytes where one share ends and the next begins. */
typedef struct {
    uint64_t offset;  /* HF_UNKNOWN for none */
    uint32_t framing; /* what a decompressor must know there */
} hf_edge;

static inline bool hf_is_same_edge(hf_edge a, hf_edge b) {
    return a.offset == b.offset && a.framing == b.framing;
}

typedef struct {
    size_t size;                /* sizeof(hf_share) */
    uint64_t start, end;        /* of the range; the last must end at HF_UNKNOWN */
    const hf_edge *known_first; /* the `next` of the share before; null to guess it */
} hf_share;

#define HF_SHARE_INIT HF_SIZED_INIT(hf_share)

typedef struct {
    hf_edge first, next;
    uint64_t text_size, line_count; /* by which those of later shares are to be raised */
} hf_share_summary;

/* As hf_scan_paths for one share. The input is a file, or a custom source with `read_at`. The
 * options can have no range, index or mates, and the goal must not replace. */
HF_API hf_status hf_scan_share(const hf_query *query, const hf_input *input, const hf_share *share,
                               const hf_scan_options *options, const hf_sink *sink,
                               hf_share_summary *summary);

typedef struct {
    /* Whether more than the first share would get any work. That takes one of these:
     * - a zip that is opened;
     * - plain bytes, and a query without lines whose matches may overlap;
     * - text in which no match, context or `max_count` reaches from one line to another, and that
     *   is searched under HF_BINARY_AS_TEXT. If it is compressed, it must be no UTF-16 or UTF-32,
     *   and have a second member, frame or block within its first 32 MiB. */
    bool can_be_split;
    /* It is a tar, cpio or ar archive that is not compressed, so its members lie in it as text. */
    bool is_plain_archive;
} hf_layout;

/* Looks at the start of a file, to plan its shares. Only the sink's `notice` is used. */
HF_API hf_status hf_find_layout(const hf_query *query, const hf_input *input,
                                const hf_scan_options *options, const hf_sink *sink,
                                hf_layout *out);

#ifdef __cplusplus
}
#endif

#endif
