/* Grids from files, and back. All of these exit on an error. The caller frees a grid's cells. */
#ifndef CLI_GRID_CELLS_H
#define CLI_GRID_CELLS_H

#include <hayfork/grid.h>

#include "io/text_file.h"

/* A picture of 16384 by 16384. */
#define MOST_CELLS (UINT64_C(1) << 28)

bool is_png(const hf_text_file *file);
bool has_deep_samples(const hf_text_file *file);

/* As red, green, blue and alpha: a byte each, or two if `deep`. */
hf_grid decode_png(const hf_text_file *file, const char *path, bool deep);
void write_png(const hf_grid *picture, const char *path);

/* A byte for each pixel: whether it is fully transparent. */
uint8_t *transparent_pixels(const hf_grid *picture);

/* A cell is a character: one byte, or four if `wide`. */
hf_grid parse_text_grid(const hf_text_file *file, const char *path, bool wide);

/* Outlines a tile at each pixel for which `hits` is not 0. */
void outline_hits(const hf_grid *picture, const uint8_t *hits, const hf_grid *tile);

#endif
