/* From a file's arrays to a grid that can be trusted. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "meshes/files/vtk/reader.h"

stg_vtk_kind stg_vtk_kind_of(uint8_t type)
{
    static const struct {
        int dimension, corners;
        uint8_t types[5];
    } kinds[] = {{0, 0, {STG_VTK_EMPTY, 1, 2}},
                 {1, 2, {STG_VTK_LINE, 21, 35, 68}},
                 {2, 0, {STG_VTK_POLYGON}},
                 {2, 3, {STG_VTK_TRIANGLE, 22, 34, 69}},
                 {2, 4, {STG_VTK_QUAD, STG_VTK_PIXEL, 23, 28, 70}},
                 {3, 4, {STG_VTK_TETRAHEDRON, 24, 71}},
                 {3, 5, {STG_VTK_PYRAMID, 27, 74}},
                 {3, 6, {STG_VTK_WEDGE, 26, 32, 73}},
                 {3, 8, {STG_VTK_HEXAHEDRON, STG_VTK_VOXEL, 25, 29, 72}}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (memchr(kinds[i].types, type, sizeof kinds[i].types))
            return (stg_vtk_kind){true, kinds[i].dimension, kinds[i].corners};
    return (stg_vtk_kind){0};
}

stg_status stg_vtk_set_points(stg_vtk_reader *reader, const stg_vtk_array *x)
{
    for (size_t i = 0; i < x->count; i++)
        if (!(fabs(x->value[i]) < 1e100)) /* so that a volume is finite */
            return STG_REFUSE(reader->error, "point %zu has the coordinate %g", i / 3, x->value[i]);
    reader->grid->points = (int32_t)(x->count / 3);
    reader->grid->x = x->value;
    return STG_OK;
}

stg_status stg_vtk_allocate_cells(stg_vtk_grid *grid, size_t cells, size_t vertices,
                                  stg_error *error)
{
    grid->cells = (int32_t)cells;
    grid->type = stg_pool_take(&grid->pool, cells, sizeof *grid->type);
    grid->start = stg_pool_take(&grid->pool, cells + 1, sizeof *grid->start);
    grid->vertex = stg_pool_take(&grid->pool, vertices, sizeof *grid->vertex);
    STG_PROPAGATE(STG_ALLOCATED(grid->type && grid->start && grid->vertex, error));
    grid->start[0] = 0;
    return STG_OK;
}

static bool is_between(double value, double low, double high)
{
    return value >= low && value <= high && value == floor(value);
}

stg_status stg_vtk_set_cells(stg_vtk_reader *reader, const stg_vtk_array *types,
                             const stg_vtk_array *ends, const stg_vtk_array *vertices)
{
    stg_vtk_grid *grid = reader->grid;
    if (types->count != ends->count)
        return STG_REFUSE(reader->error, "there are %zu types for %zu cells", types->count,
                          ends->count);
    STG_PROPAGATE(stg_vtk_allocate_cells(grid, ends->count, vertices->count, reader->error));
    for (int32_t k = 0; k < grid->cells; k++) {
        if (!is_between(types->value[k], 0, UINT8_MAX))
            return STG_REFUSE(reader->error, "cell %d has the type %g", k, types->value[k]);
        if (!is_between(ends->value[k], grid->start[k], (double)vertices->count))
            return STG_REFUSE(reader->error, "cell %d has the offset %g, outside %d to %zu", k,
                              ends->value[k], grid->start[k], vertices->count);
        grid->type[k] = (uint8_t)types->value[k];
        grid->start[k + 1] = (int32_t)ends->value[k];
        for (int32_t i = grid->start[k]; i < grid->start[k + 1]; i++) {
            if (!is_between(vertices->value[i], 0, grid->points - 1))
                return STG_REFUSE(reader->error, "cell %d has the point %g, outside 0 to %d", k,
                                  vertices->value[i], grid->points - 1);
            grid->vertex[i] = (int32_t)vertices->value[i];
        }
    }
    return STG_OK;
}

stg_status stg_vtk_lattice(stg_vtk_grid *grid, const int32_t planes[3], const double *const at[3],
                           stg_error *error)
{
    static const uint8_t type[4] = {0, STG_VTK_LINE, STG_VTK_PIXEL, STG_VTK_VOXEL};
    const int32_t stride[3] = {1, planes[0], planes[0] * planes[1]};
    int32_t step[3] = {0}, cells = 1;
    int dimension = 0;
    for (int c = 0; c < 3; c++)
        if (planes[c] > 1) {
            step[dimension++] = stride[c];
            cells *= planes[c] - 1;
        }
    grid->points = stride[2] * planes[2];
    grid->x = stg_pool_take(&grid->pool, 3 * (size_t)grid->points, sizeof *grid->x);
    STG_PROPAGATE(STG_ALLOCATED(grid->x, error));
    STG_PROPAGATE(stg_vtk_allocate_cells(grid, (size_t)cells, (size_t)cells << dimension, error));
    for (int32_t point = 0, k = 0; point < grid->points; point++) {
        bool starts_cell = true;
        for (int32_t c = 0, rest = point; c < 3; rest /= planes[c++]) {
            const int32_t plane = rest % planes[c];
            grid->x[3 * point + c] = at[c] ? at[c][plane] : 0;
            starts_cell &= plane < planes[c] - 1 || plane == 0;
        }
        if (!starts_cell)
            continue;
        for (int v = 0; v < 1 << dimension; v++)
            grid->vertex[grid->start[k] + v] =
                point + (v & 1) * step[0] + (v >> 1 & 1) * step[1] + (v >> 2) * step[2];
        grid->type[k] = type[dimension];
        grid->start[k + 1] = grid->start[k] + (1 << dimension);
        k++;
    }
    return STG_OK;
}

static void turn_about_origin(const stg_vtk_structure *image, stg_vtk_grid *grid)
{
    for (double *x = grid->x; x < grid->x + 3 * (size_t)grid->points; x += 3) {
        const double from[3] = {x[0] - image->origin[0], x[1] - image->origin[1],
                                x[2] - image->origin[2]};
        for (int c = 0; c < 3; c++) {
            const double *row = image->direction[c];
            x[c] = image->origin[c] + row[0] * from[0] + row[1] * from[1] + row[2] * from[2];
        }
    }
}

stg_status stg_vtk_set_structure(stg_vtk_reader *reader, stg_vtk_structure *structure,
                                 size_t values)
{
    double points = 1, cells = 1, turned = 0;
    int32_t planes[3];
    const double *at[3];
    for (int c = 0; c < 3; c++) {
        const double *extent = structure->extent[c], *row = structure->direction[c];
        if (!is_between(extent[1] - extent[0], 0, STG_VTK_MAX_NUMBERS))
            return STG_REFUSE(reader->error, "the grid's extent or DIMENSIONS is missing or wrong");
        planes[c] = (int32_t)(extent[1] - extent[0]) + 1;
        points *= planes[c];
        cells *= fmax(planes[c] - 1, 1);
        turned += fabs(row[0]) + fabs(row[1]) + fabs(row[2]);
    }
    if (structure->x.value && (double)structure->x.count != 3 * points)
        return STG_REFUSE(reader->error, "the grid's extent does not match the points");
    /* As much memory as its cells take. Values for them all have been paid for in bytes. */
    reader->allowance += (double)values >= cells ? 8 * points : 0;
    STG_PROPAGATE(stg_vtk_spend(reader, 8 * points));
    for (int c = 0; c < 3; c++) {
        stg_vtk_array *axis = &structure->axis[c];
        if (!axis->value) {
            STG_PROPAGATE(stg_vtk_reserve(reader, planes[c], axis));
            for (int32_t i = 0; i < planes[c]; i++)
                axis->value[i] =
                    structure->origin[c] + (structure->extent[c][0] + i) * structure->spacing[c];
        }
        if (axis->count != (size_t)planes[c])
            return STG_REFUSE(reader->error, "the grid's extent does not match the coordinates");
        at[c] = axis->value;
    }
    STG_PROPAGATE(stg_vtk_lattice(reader->grid, planes, at, reader->error));
    if (turned > 0)
        turn_about_origin(structure, reader->grid);
    if (!structure->x.value)
        structure->x = (stg_vtk_array){.count = 3 * (size_t)points, .value = reader->grid->x};
    return stg_vtk_set_points(reader, &structure->x);
}

stg_status stg_vtk_add_values(stg_vtk_reader *reader, const stg_vtk_array *array)
{
    stg_vtk_grid *grid = reader->grid;
    const int32_t rows = array->on_points ? grid->points : grid->cells;
    if (array->value &&
        (array->components < 1 || array->count != (size_t)rows * (size_t)array->components))
        return STG_REFUSE(reader->error, "there are %zu numbers, not %d for each of %d %s",
                          array->count, array->components, rows,
                          array->on_points ? "points" : "cells");
    if (grid->arrays == STG_VTK_MAX_ARRAYS)
        return STG_REFUSE(reader->error, "the file has more than %d arrays", STG_VTK_MAX_ARRAYS);
    grid->array[grid->arrays] = *array;
    grid->array[grid->arrays++].components *= array->value != NULL;
    return STG_OK;
}

bool stg_vtk_names_time(const char *name)
{
    return strcasecmp(name, "TimeValue") == 0 || strcasecmp(name, "time") == 0;
}
