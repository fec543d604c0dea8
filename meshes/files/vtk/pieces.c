/* The pieces of a file, and of its parts, become one grid. Points that they share stay apart. */
#include <stdlib.h>
#include <string.h>

#include "meshes/files/vtk/reader.h"

stg_status stg_vtk_begin_piece(stg_vtk_reader *reader)
{
    if (reader->pieces == STG_VTK_MAX_PIECES)
        return STG_REFUSE(reader->error, "there are more than %d pieces", STG_VTK_MAX_PIECES);
    reader->grid = calloc(1, sizeof *reader->grid);
    STG_PROPAGATE(STG_ALLOCATED(reader->grid, reader->error));
    reader->piece[reader->pieces++] = reader->grid;
    return STG_OK;
}

static int dimension_of(const stg_vtk_grid *piece)
{
    int dimension = piece->points > 0 ? 0 : -1;
    for (int32_t k = 0; k < piece->cells; k++) {
        const stg_vtk_kind kind = stg_vtk_kind_of(piece->type[k]);
        /* A piece of unknown cells is kept, to be refused with its cause. */
        const int own = kind.known ? kind.dimension : 3;
        dimension = own > dimension ? own : dimension;
    }
    return dimension;
}

/* Moves the pieces of the highest dimension to the front, in their order. Returns their count. */
static int sort_pieces(stg_vtk_reader *reader)
{
    int highest = -1, kept = 0;
    for (int i = 0; i < reader->pieces; i++)
        highest = (int)fmax(highest, dimension_of(reader->piece[i]));
    for (int i = 0; i < reader->pieces; i++) {
        stg_vtk_grid *piece = reader->piece[i];
        if (dimension_of(piece) < highest) {
            reader->other_pieces += piece->points > 0;
            continue;
        }
        reader->piece[i] = reader->piece[kept];
        reader->piece[kept++] = piece;
    }
    return kept;
}

static const stg_vtk_array *counterpart(const stg_vtk_grid *grid, const stg_vtk_array *of)
{
    for (const stg_vtk_array *array = grid->array; array < grid->array + grid->arrays; array++)
        if (array->on_points == of->on_points && array->components == of->components &&
            strcmp(array->name, of->name) == 0)
            return array;
    return NULL;
}

static stg_status join_geometry(const stg_vtk_reader *reader, int pieces, stg_vtk_grid *whole)
{
    size_t points = 0, cells = 0, vertices = 0;
    for (int i = 0; i < pieces; i++) {
        const stg_vtk_grid *piece = reader->piece[i];
        points += (size_t)piece->points;
        cells += (size_t)piece->cells;
        vertices += (size_t)piece->start[piece->cells];
    }
    whole->x = stg_pool_take(&whole->pool, 3 * points, sizeof *whole->x);
    STG_PROPAGATE(STG_ALLOCATED(whole->x, reader->error));
    STG_PROPAGATE(stg_vtk_allocate_cells(whole, cells, vertices, reader->error));
    for (int32_t i = 0, cell = 0; i < pieces; i++) {
        const stg_vtk_grid *piece = reader->piece[i];
        const int32_t first = whole->start[cell];
        for (int32_t v = 0; v < piece->start[piece->cells]; v++)
            whole->vertex[first + v] = whole->points + piece->vertex[v];
        for (int32_t k = 0; k < piece->cells; k++) {
            whole->type[cell++] = piece->type[k];
            whole->start[cell] = first + piece->start[k + 1];
        }
        for (size_t k = 0; k < 3 * (size_t)piece->points; k++)
            whole->x[3 * (size_t)whole->points + k] = piece->x[k];
        whole->points += piece->points;
    }
    return STG_OK;
}

/* A piece with no ghosts needs no array that marks them. */
static stg_status join_array(const stg_vtk_reader *reader, int pieces, stg_vtk_array *array,
                             stg_vtk_grid *whole)
{
    const bool optional = array->components == 1 && strcmp(array->name, "vtkGhostType") == 0;
    bool everywhere = array->value;
    for (int i = 0; i < pieces && everywhere && !optional; i++)
        everywhere = counterpart(reader->piece[i], array);
    array->value = NULL;
    array->count = 0;
    if (!everywhere)
        return STG_OK;
    const size_t width = (size_t)array->components;
    array->value = stg_pool_take(&whole->pool,
                                 width * (size_t)(array->on_points ? whole->points : whole->cells),
                                 sizeof *array->value);
    STG_PROPAGATE(STG_ALLOCATED(array->value, reader->error));
    for (int i = 0; i < pieces; i++) {
        const stg_vtk_grid *piece = reader->piece[i];
        const stg_vtk_array *own = counterpart(piece, array);
        const size_t count = width * (size_t)(array->on_points ? piece->points : piece->cells);
        for (size_t k = 0; k < count; k++)
            array->value[array->count++] = own ? own->value[k] : 0;
        array->rounding = fmax(array->rounding, own ? own->rounding : 0);
    }
    return STG_OK;
}

static stg_status join_arrays(const stg_vtk_reader *reader, int pieces, stg_vtk_grid *whole)
{
    for (int i = 0; i < pieces; i++)
        for (int k = 0; k < reader->piece[i]->arrays; k++) {
            stg_vtk_array array = reader->piece[i]->array[k];
            if (counterpart(whole, &array))
                continue;
            if (whole->arrays == STG_VTK_MAX_ARRAYS)
                return STG_REFUSE(reader->error, "the pieces have more than %d arrays",
                                  STG_VTK_MAX_ARRAYS);
            STG_PROPAGATE(join_array(reader, pieces, &array, whole));
            whole->array[whole->arrays++] = array;
        }
    return STG_OK;
}

stg_status stg_vtk_join_pieces(stg_vtk_reader *reader, stg_vtk_grid *whole)
{
    const int pieces = sort_pieces(reader);
    if (pieces == 0)
        return STG_REFUSE(reader->error, "it holds no grid%s",
                          reader->other_pieces
                              ? ", but only PolyData: ParaView's Append Datasets makes one of that"
                              : "");
    if (pieces == 1) {
        *whole = *reader->piece[0];
        reader->piece[0]->pool = (stg_pool){0};
    } else {
        STG_PROPAGATE(join_geometry(reader, pieces, whole));
        STG_PROPAGATE(join_arrays(reader, pieces, whole));
    }
    whole->time = reader->time;
    whole->frames = reader->frames;
    whole->pieces = pieces;
    whole->other_pieces = reader->other_pieces;
    return STG_OK;
}
