#include "scheme/scheme.h"

/* Both cells of a face then gain the same e from its remainder. */
static stg_real share(stg_heated_face sigma)
{
    return sigma.own.mass / (sigma.own.mass + sigma.other.mass);
}

const stg_source stg_by_mass = {
    {.name = "by-mass", .summary = "each cell takes R by its share of the face's mass"},
    .w = {[STG_WALL_FACE] = 1},
    .share = share,
};
