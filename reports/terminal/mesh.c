/* The table of `stagger mesh`. */
#include <stdio.h>

#include "reports/terminal/print.h"

void stg_print_mesh(const json_t *record)
{
    static const struct {
        const char *label, *path;
    } rows[] = {{"dimension", "dimension"},
                {"vertices", "vertices"},
                {"cells", "cells"},
                {"  segments", "shapes.segment"},
                {"  triangles", "shapes.triangle"},
                {"  quadrilaterals", "shapes.quad"},
                {"  tetrahedra", "shapes.tetrahedron"},
                {"  hexahedra", "shapes.hexahedron"},
                {"faces", "faces"},
                {"  wall", "boundaries.wall"},
                {"  far field", "boundaries.far_field"},
                {"    outflow", "outflow_faces"},
                {"  periodic", "boundaries.periodic"},
                {"measure", "measure"},
                {"h", "h"},
                {"thinnest cell", "thinnest"},
                {"theta1", "theta1"},
                {"theta2", "theta2"}};
    printf("%-17s %s\n%-17s", "mesh", stg_json_text(record, "case.mesh"), "bounds");
    const json_t *low = json_object_get(record, "low");
    const json_t *high = json_object_get(record, "high");
    for (size_t c = 0; c < json_array_size(low); c++)
        printf("%s [%g, %g]", c > 0 ? " x" : "", json_number_value(json_array_get(low, c)),
               json_number_value(json_array_get(high, c)));
    putchar('\n');
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const json_t *value = stg_json_at(record, rows[i].path);
        if (value)
            printf("%-17s %.*g\n", rows[i].label, json_is_integer(value) ? 12 : 6,
                   json_number_value(value));
    }
}
