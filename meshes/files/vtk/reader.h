/* What the two readers share: arrays of numbers in every encoding, and the grid that they make. */
#ifndef STG_MESHES_VTK_READER_H
#define STG_MESHES_VTK_READER_H

#include "meshes/files/vtk.h"

typedef struct {
    stg_vtk_grid *grid; /* the piece that is being read */
    stg_vtk_grid *piece[STG_VTK_MAX_PIECES];
    int pieces, other_pieces, parts, nesting, frames;
    const char *path;        /* of the file that is being read, or NULL */
    size_t bytes;            /* of all files so far */
    double allowance, spent; /* the numbers that those may unpack to, and have */
    stg_wanted_time wanted;
    double time;
    stg_error *error;
} stg_vtk_reader;

typedef struct {
    const char *at, *end;
} stg_vtk_span;

typedef struct {
    const char *xml_name, *legacy_name;
    int bytes;
    enum { STG_VTK_SIGNED, STG_VTK_UNSIGNED, STG_VTK_REAL } kind;
} stg_vtk_number;

typedef struct {
    char text[128];
} stg_vtk_word;

/* numbers.c. What is read from a span is taken off its front. */
/* By either format's name. NULL if it is no type of number. */
const stg_vtk_number *stg_vtk_number_named(const char *name);
/* The next word between blanks, cut to fit; empty at the end. */
stg_vtk_word stg_vtk_next_word(stg_vtk_span *text);
/* Reads a whole number from 0 to STG_VTK_MAX_NUMBERS. An error calls it `what`. */
stg_status stg_vtk_count(const char *word, const char *what, int32_t *count, stg_error *error);
/* Takes `count` numbers from the allowance, or refuses the file. */
stg_status stg_vtk_spend(stg_vtk_reader *reader, double count);
/* Allocates the array's values, within the allowance. */
stg_status stg_vtk_reserve(stg_vtk_reader *reader, double count, stg_vtk_array *array);
stg_status stg_vtk_text_numbers(stg_vtk_reader *reader, stg_vtk_span *text,
                                const stg_vtk_number *type, double count, stg_vtk_array *array);
/* Fills a reserved array from packed numbers, which may lie at the start of its own values. */
void stg_vtk_unpack(const void *packed, const stg_vtk_number *type, bool big_endian,
                    stg_vtk_array *array);
uint64_t stg_vtk_bits(const uint8_t *bytes, int size, bool big_endian);

/* grid.c. Each checks what it is given. */
stg_status stg_vtk_set_points(stg_vtk_reader *reader, const stg_vtk_array *x);
/* `ends` holds where each cell's vertices end in `vertices`. */
stg_status stg_vtk_set_cells(stg_vtk_reader *reader, const stg_vtk_array *types,
                             const stg_vtk_array *ends, const stg_vtk_array *vertices);
/* A structured grid's points are listed, or lie on listed planes, or are evenly spaced. */
typedef struct {
    double extent[3][2]; /* the first and the last index along each axis */
    stg_vtk_array x, axis[3];
    double origin[3], spacing[3];
    double direction[3][3]; /* of an image's axes, by columns; all 0 for those of x, y and z */
} stg_vtk_structure;
/* `values` is the count in the longest array that has been unpacked for it, or 0. */
stg_status stg_vtk_set_structure(stg_vtk_reader *reader, stg_vtk_structure *structure,
                                 size_t values);
/* Keeps an array of values on the points or cells that the grid already has. */
stg_status stg_vtk_add_values(stg_vtk_reader *reader, const stg_vtk_array *array);
/* Whether data of this name on the grid as a whole is its time. */
bool stg_vtk_names_time(const char *name);

/* pieces.c */
/* Gives the reader a new, empty grid. */
stg_status stg_vtk_begin_piece(stg_vtk_reader *reader);
/* Makes one grid of the pieces of the highest dimension. */
stg_status stg_vtk_join_pieces(stg_vtk_reader *reader, stg_vtk_grid *whole);

/* read.c. Reads a file that the current one lists, from that one's folder or below. */
stg_status stg_vtk_read_part(stg_vtk_reader *reader, const char *name);

stg_status stg_vtk_read_xml(stg_vtk_reader *reader, stg_vtk_span file);
stg_status stg_vtk_read_legacy(stg_vtk_reader *reader, stg_vtk_span file);

#endif
