/* Prints where each match starts and ends. */
#include <hayfork.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static int print_match(const hf_match *match, void *context) {
    (void)context;
    printf("%" PRIu64 "-%" PRIu64 "\n", match->start, match->end);
    return 0;
}

int main(void) {
    const char *text = "Where is he?";
    hf_bytes pattern = {"he", 2};
    hf_matcher *matcher;
    hf_status status = hf_compile(&pattern, 1, NULL, &matcher);
    if (status == HF_OK)
        status = hf_scan(matcher, text, strlen(text), print_match, NULL);
    if (status != HF_OK)
        fprintf(stderr, "%s\n", hf_strerror(status));
    hf_free(matcher);
    return status != HF_OK;
}
