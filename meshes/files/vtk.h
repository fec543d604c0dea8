/* VTK's files: written for ParaView, and read from other solvers (docs/own-solver.md). */
#ifndef STG_MESHES_VTK_H
#define STG_MESHES_VTK_H

#include <math.h>

#include "base/path.h"
#include "base/pool.h"
#include "meshes/mesh.h"

typedef struct {
    const char *name;
    int components;       /* 1, or the mesh's dimension */
    const double *values; /* [cell * components + c], in the mesh's cell order */
} stg_cell_field;

/* True if the path ends in .vtu or .vtk, in either case. */
bool stg_is_vtk_path(const char *path);
/* And in .pvd. */
bool stg_is_series_path(const char *path);

typedef struct {
    const stg_mesh *mesh;
    const stg_cell_field *field;
    int fields;
    double time;   /* or NaN */
    bool is_frame; /* of a series, whose next run may replace it */
} stg_vtk_contents;

#define STG_FRAME_MARK "<!-- A frame of a series by stagger -->"

/* Writes XML, or the legacy format if the path ends in .vtk. Cells keep their given order. */
stg_status stg_vtk_write(const char *path, const stg_vtk_contents *contents, stg_error *error);

/* A series NAME.pvd lists its frames, NAME_0000.vtu and so on, which lie beside it. */
enum { STG_MAX_FRAMES = 10000 };
/* Refuses if a file that is no frame of stagger's has the name of one of these. */
stg_status stg_series_probe(const char *path, int frames, stg_error *error);
stg_path stg_series_frame(const char *path, int frame);
/* Writes the list, and removes the later frames of a longer series that had this name. */
stg_status stg_series_write(const char *path, const double *times, int frames, stg_error *error);

enum {
    STG_VTK_MAX_BYTES = 1000000000, /* of a file and all its parts */
    STG_VTK_MAX_PIECES = 8192,
    STG_VTK_MAX_NESTING = 4, /* of files that list others */
    STG_VTK_MAX_ARRAYS = 256,
    STG_VTK_MAX_DEPTH = 16, /* of XML elements */
    /* However it is compressed, a file unpacks to no more numbers than these allow. */
    STG_VTK_FREE_NUMBERS = 1 << 20,
    STG_VTK_NUMBERS_PER_BYTE = 32,
    STG_VTK_MAX_NUMBERS = 1 << 28
};

/* VTK's own numbers for its straight-sided cells. */
typedef enum {
    STG_VTK_EMPTY = 0,
    STG_VTK_LINE = 3,
    STG_VTK_TRIANGLE = 5,
    STG_VTK_POLYGON = 7,
    STG_VTK_PIXEL = 8,
    STG_VTK_QUAD = 9,
    STG_VTK_TETRAHEDRON = 10,
    STG_VTK_VOXEL = 11,
    STG_VTK_HEXAHEDRON = 12,
    STG_VTK_WEDGE = 13,
    STG_VTK_PYRAMID = 14
} stg_vtk_type;

extern const uint8_t stg_vtk_type_of_shape[STG_SHAPES];

typedef struct {
    bool known;
    int dimension, corners; /* a polygon has 0: all that are listed */
} stg_vtk_kind;

/* Cells of higher order list their corners first, and are taken to have straight sides. */
stg_vtk_kind stg_vtk_kind_of(uint8_t type);

/* An array of strings, bits or colours, or one that some piece lacks, has a name but no values. */
typedef struct {
    char name[56];
    bool on_points;
    int components;
    size_t count;
    double *value;   /* [row * components + c] */
    double rounding; /* the relative error that the file's type or digits leave */
} stg_vtk_array;

/* Points and cells as a file lists them, piece after piece.
 * Every index is in range, and every array is whole. */
typedef struct {
    int32_t points, cells;
    double *x;       /* [3 * point + c], all finite */
    uint8_t *type;   /* by cell; any of VTK's */
    int32_t *start;  /* cell k has vertex[start[k]] up to, and without, vertex[start[k + 1]] */
    int32_t *vertex; /* points, from 0 */
    int arrays;
    stg_vtk_array array[STG_VTK_MAX_ARRAYS];
    double time; /* that the file states, or NaN */
    int frames;  /* in a series, of which this is one; else 0 */
    int pieces,
        other_pieces; /* the others are surfaces, or of a lower dimension, and are left out */
    stg_pool pool;
} stg_vtk_grid;

typedef struct {
    double value; /* infinite for the last frame */
    bool given;   /* by the user, and not by the problem */
} stg_wanted_time;

/* Whether a frame at `time` serves better than one at `other`. An early one shows too little. */
static inline bool stg_is_better_frame(double time, double other, double wanted)
{
    return fmin(time, other) < wanted / 2 ? time > other
                                          : fabs(time - wanted) < fabs(other - wanted);
}

/*
 * Reads any format, whatever the file's name, with the parts that it lists. Of a series it reads
 * the best frame for `time`. Free the grid's pool whatever it
 * returns.
 */
stg_status stg_vtk_read(const char *path, stg_wanted_time time, stg_vtk_grid *grid,
                        stg_error *error);
/* The same for `size` bytes in memory, which a NUL follows. They can list no parts. */
stg_status stg_vtk_parse(const char *bytes, size_t size, stg_vtk_grid *grid, stg_error *error);
/* Sets the count of cells and start[0], and makes room for the rest. */
stg_status stg_vtk_allocate_cells(stg_vtk_grid *grid, size_t cells, size_t vertices,
                                  stg_error *error);
/* Gives an empty grid the points and cells between these planes, with x running fastest. */
stg_status stg_vtk_lattice(stg_vtk_grid *grid, const int32_t planes[3], const double *const at[3],
                           stg_error *error);

#endif
