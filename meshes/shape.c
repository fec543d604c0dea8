#include "meshes/shape.h"

/* clang-format off */
const stg_shape stg_shapes[STG_SHAPES] = {
    [STG_SEGMENT] = {
        "segment", .dimension = 1, .vertices = 2, .faces = 2, .face_vertices = 1, .dual_faces = 1,
        .face = {{0}, {1}},
        .opposite = {1, 0},
        .dual = {{0, 1}}},
    [STG_TRIANGLE] = {
        "triangle", .dimension = 2, .vertices = 3, .faces = 3, .face_vertices = 2, .dual_faces = 3,
        .face = {{0, 1}, {1, 2}, {2, 0}},
        .opposite = {-1, -1, -1},
        .dual = {{0, 1}, {1, 2}, {2, 0}}},
    [STG_QUAD] = {
        "quad", .dimension = 2, .vertices = 4, .faces = 4, .face_vertices = 2, .dual_faces = 4,
        .face = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
        .opposite = {2, 3, 0, 1},
        .dual = {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
    [STG_TETRAHEDRON] = {
        "tetrahedron", .dimension = 3, .vertices = 4, .faces = 4, .face_vertices = 3,
        .dual_faces = 6,
        .face = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
        .opposite = {-1, -1, -1, -1},
        .dual = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}},
    [STG_HEXAHEDRON] = {
        "hexahedron", .dimension = 3, .vertices = 8, .faces = 6, .face_vertices = 4,
        .dual_faces = 12,
        .face = {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 3, 2, 1}, {4, 5, 6, 7}},
        .opposite = {1, 0, 3, 2, 5, 4},
        .dual = {{0, 2}, {0, 3}, {0, 4}, {0, 5}, {1, 2}, {1, 3},
                 {1, 4}, {1, 5}, {2, 4}, {2, 5}, {3, 4}, {3, 5}}},
};
/* clang-format on */
