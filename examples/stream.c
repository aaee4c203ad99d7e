/* Finds a match that arrives in two pieces. */
#include <hayfork.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static int print_start(const hf_match *match, void *label) {
    printf("%s %" PRIu64 "\n", (const char *)label, match->start);
    return 0;
}

int main(void) {
    const char *pieces[] = {"hay, a nee", "dle, and more hay"};
    char label[] = "found at";
    hf_matcher *matcher;
    hf_stream *stream = NULL;
    hf_status status = hf_compile(&(hf_bytes){"needle", 6}, 1, NULL, &matcher);
    if (status == HF_OK)
        status = hf_stream_new(matcher, &stream);
    for (size_t i = 0; i < 2 && status == HF_OK; i++)
        status = hf_stream_feed(stream, pieces[i], strlen(pieces[i]), print_start, label);
    if (status == HF_OK)
        status = hf_stream_finish(stream, print_start, label);
    if (status != HF_OK)
        fprintf(stderr, "%s\n", hf_strerror(status));
    hf_stream_free(stream);
    hf_free(matcher);
    return status != HF_OK;
}
