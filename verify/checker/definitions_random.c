/* The variant `random`: its draws are repeated here, from the seed, the step and the vertices. */
#include "verify/checker/definitions.h"

static uint64_t splitmix64(uint64_t state)
{
    static const uint64_t factor[] = {0xBF58476D1CE4E5B9U, 0x94D049BB133111EBU, 1};
    static const int shift[] = {30, 27, 31};
    uint64_t bits = state + 0x9E3779B97F4A7C15U;
    for (int round = 0; round < 3; round++)
        bits = (bits ^ (bits >> shift[round])) * factor[round];
    return bits;
}

/* What the draws of a place share in this step. The place lies between two sides. */
static uint64_t key(const stg_checker *checker, const int32_t cell[2], const int local[2])
{
    const uint64_t old_level = (uint64_t)checker->trace->step - 1;
    uint64_t sum = splitmix64(splitmix64(checker->settings.seed) + old_level);
    for (int side = 0; side < 2; side++) {
        int32_t vertex[STG_MAX_FACE_VERTICES];
        const int count = stg_face_vertices(checker->mesh, cell[side], local[side], vertex);
        for (int v = 0; v < count; v++)
            sum += splitmix64((uint64_t)vertex[v]);
    }
    return sum;
}

/* The cube of the hash's top 24 bits, read as a fraction. */
static stg_real weight(uint64_t state)
{
    const stg_real top = (stg_real)(splitmix64(state) >> (64 - 24));
    return top * top * top * 0x1p-72F;
}

static stg_expected capped_mixture(const stg_real *q, const stg_crossing *at, stg_real theta)
{
    const stg_real up = q[at->cell[0]], down = q[at->cell[1]];
    const stg_real value = stg_min((1 - theta) * up + theta * down, 1.5F * up);
    return (stg_expected){value, up + value};
}

void stg_random_face_rule(const stg_checker *checker, const stg_crossing *at, stg_expected *rho,
                          stg_expected *e)
{
    const uint64_t place = key(checker, at->cell, at->local);
    *rho = capped_mixture(checker->trace->old.rho, at, weight(place));
    *e = capped_mixture(checker->trace->old.e, at, weight(place + 1));
}

stg_expected stg_random_dual_rule(const stg_checker *checker, const stg_dual_crossing *at)
{
    const int32_t cell[2] = {at->cell, at->cell};
    return (stg_expected){weight(key(checker, cell, at->local) + 2), 0};
}
