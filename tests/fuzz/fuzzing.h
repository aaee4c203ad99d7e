/* What the fuzz targets share. */
#ifndef TESTS_FUZZING_H
#define TESTS_FUZZING_H

#include "oracle.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* These take from the front of the input, and give zeros or nothing once it is used up. */
uint8_t take_byte(hf_bytes *input);
hf_bytes take_until(hf_bytes *input, uint8_t separator);

/* Changes a file as the rest of the input says. Small offsets from either end, and values that are
 * at some limit, take the fewest bytes. */
void apply_edits(hf_bytes input, uint8_t *file, size_t size);

/* A path at which the bytes can be read, until the next call. */
const char *as_file(hf_bytes bytes);

/* What a shell command prints, up to 4 KiB. It runs only once, and is known by its address. */
hf_bytes output_of(const char *command);

/* Runs a parser of the commands. Returns false if it gave up with a message. */
bool survives(void (*parse)(hf_bytes input), hf_bytes input);

#endif
