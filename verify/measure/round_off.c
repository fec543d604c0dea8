#include "verify/measure/round_off.h"

stg_location stg_locate(const stg_mesh *mesh, stg_place place)
{
    stg_location at = {true, place, .dimension = mesh->dimension};
    if (place.kind == STG_AT_FACE) {
        stg_face_centre(mesh, place.index, at.x);
        at.cell = stg_cell_origin(mesh, mesh->face_cell[0][place.index]);
    } else if (place.kind == STG_AT_CELL) {
        stg_cell_centre(mesh, place.index, at.x);
        at.place.index = at.cell = stg_cell_origin(mesh, place.index);
    }
    return at;
}

stg_phrase stg_location_text(const stg_location *at)
{
    const long long step = at->place.step;
    if (at->place.kind == STG_AT_MESH)
        return stg_phrase_of("step %lld", step);
    stg_phrase point = {""};
    for (int c = 0; c < at->dimension; c++)
        point = stg_phrase_of("%s%s%.4g", point.text, c > 0 ? ", " : "", at->x[c]);
    return stg_phrase_of("step %lld, %scell %d at (%s)", step,
                         at->place.kind == STG_AT_FACE ? "a face of " : "", at->cell, point.text);
}
