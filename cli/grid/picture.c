/* PNG files. Samples are taken as they are stored, with no correction for gamma. */
#include <png.h>

#include "common/files.h"
#include "common/message.h"
#include "grid/cells.h"

typedef struct {
    const hf_text_file *file;
    size_t at;
} png_source;

bool is_png(const hf_text_file *file) {
    return file->size >= 4 && memcmp(file->text, "\x89PNG", 4) == 0;
}

bool has_deep_samples(const hf_text_file *file) {
    enum { BIT_DEPTH_AT = 24 };
    return file->size > BIT_DEPTH_AT && file->text[BIT_DEPTH_AT] == 16;
}

static void fail(png_structp png, const char *cause) {
    die("%s: damaged PNG: %s", (const char *)png_get_error_ptr(png), cause);
}

static void ignore_warning(png_structp png, const char *warning) {
    (void)png, (void)warning;
}

static void read_bytes(png_structp png, png_bytep into, size_t n) {
    png_source *from = png_get_io_ptr(png);
    if (n > from->file->size - from->at)
        png_error(png, "cut short");
    memcpy(into, from->file->text + from->at, n);
    from->at += n;
}

hf_grid decode_png(const hf_text_file *file, const char *path, bool deep) {
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, (void *)path, fail, ignore_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (!info)
        die("out of memory");
    png_source from = {file, 0};
    png_set_read_fn(png, &from, read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT,
                       PNG_CRC_ERROR_QUIT); /* transparency is in an optional chunk */
    png_read_info(png, info);
    hf_grid picture = {.rows = png_get_image_height(png, info),
                       .columns = png_get_image_width(png, info),
                       .cell_size = deep ? 8 : 4};
    if ((uint64_t)picture.rows * picture.columns > MOST_CELLS)
        die("%s: too large: %zu by %zu pixels, and the limit is %ju in all", path, picture.columns,
            picture.rows, (uintmax_t)MOST_CELLS);
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    if (deep)
        png_set_expand_16(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    picture.row_bytes = picture.columns * picture.cell_size;
    if (png_get_rowbytes(png, info) != picture.row_bytes)
        png_error(png, "its header is out of place");
    uint8_t *cells = allocate_large(picture.rows, picture.row_bytes);
    while (passes-- > 0)
        for (size_t row = 0; row < picture.rows; row++)
            png_read_row(png, cells + row * picture.row_bytes, NULL);
    png_read_end(png, NULL);
    png_destroy_read_struct(&png, &info, NULL);
    picture.cells = cells;
    return picture;
}

uint8_t *transparent_pixels(const hf_grid *picture) {
    size_t count = picture->rows * picture->columns, sample = picture->cell_size / 4;
    uint8_t *transparent = allocate(count, 1);
    const uint8_t *alpha = (const uint8_t *)picture->cells + 3 * sample;
    for (size_t i = 0; i < count; i++, alpha += picture->cell_size)
        transparent[i] = alpha[0] == 0 && alpha[sample - 1] == 0;
    return transparent;
}

static void write_bytes(png_structp png, png_bytep data, size_t n) {
    hf_replacement_write(data, n, png_get_io_ptr(png));
}

static void flush_nothing(png_structp png) {
    (void)png;
}

void write_png(const hf_grid *picture, const char *path) {
    refuse_to_replace_unless(path, "\x89PNG", "a PNG");
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, (void *)path, fail, ignore_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (!info)
        die("out of memory");
    hf_replacement file;
    begin_replacing(&file, path);
    png_set_write_fn(png, &file, write_bytes, flush_nothing);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, (png_uint_32)picture->columns, (png_uint_32)picture->rows,
                 (int)picture->cell_size * 2, PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    for (size_t row = 0; row < picture->rows; row++)
        png_write_row(png, (const uint8_t *)picture->cells + row * picture->row_bytes);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    finish_replacing(&file);
}
