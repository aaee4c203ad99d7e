/* Cuts FASTA or FASTQ into blocks of bare residues, with a newline after each record. */
#ifndef CLI_READ_SEQUENCES_H
#define CLI_READ_SEQUENCES_H

#include "read/block.h"
#include "read/reader.h"

typedef struct sequences sequences;

/* A circular record is followed by as much of its own start as a match of `reach` could use. */
sequences *sequences_new(size_t block_size, size_t reach, bool circular);

/* Accepts null. */
void sequences_free(sequences *from);

/* The block has been begun. Returns whether it is full. */
bool sequences_read(sequences *from, reader *text, block *piece);

#endif
