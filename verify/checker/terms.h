/*
 * A step of any form as conservation laws: what each place holds, and what flows between places.
 * Where the form is a shipped one, both are rebuilt here from the fields and the chosen values.
 * Masses and link fluxes need the trace's dual mesh. Each value comes with the size of its terms.
 */
#ifndef STG_VERIFY_CHECKER_TERMS_H
#define STG_VERIFY_CHECKER_TERMS_H

#include "verify/checker/step.h"

typedef struct {
    stg_real sum, size;
} stg_amount;

static inline stg_amount stg_plus(stg_amount a, stg_real factor, stg_amount b)
{
    return (stg_amount){a.sum + factor * b.sum, a.size + fabs(factor) * b.size};
}

static inline stg_amount stg_term(stg_real value)
{
    return (stg_amount){value, fabs(value)};
}

/* The largest component. */
static inline stg_real stg_size_at(const stg_mesh *mesh, stg_real *const vector[3], int32_t index)
{
    stg_real size = 0;
    for (int c = 0; c < mesh->dimension; c++)
        size = stg_max(size, fabs(vector[c][index]));
    return size;
}

/* |D_{K,sigma}| / |K| */
static inline stg_real stg_terms_share(const stg_step_trace *trace, int faces)
{
    return 1 / (stg_real)stg_dual_parts(stg_kind_of_dual(trace->dual), faces);
}

/* The density whose dual masses carry a level's momentum. */
static inline const stg_real *stg_terms_density(const stg_level *level)
{
    return level->rho_before ? level->rho_before : level->rho;
}

/* The pressure whose jumps pushed the faces in this step. */
static inline const stg_real *stg_terms_pressure(const stg_step_trace *trace)
{
    return trace->form == STG_FORM_LEDGER ? trace->ledger.p : trace->new.p;
}

/* u . A, and 0 on a wall. */
stg_amount stg_terms_volume_flux(const stg_mesh *mesh, stg_real *const u[3], int32_t face);
/* m of a dual cell. */
stg_real stg_terms_mass(const stg_step_trace *trace, const stg_level *level, int32_t face);
/* Its k = m |u|^2 / 2, and the dt^2 |g|^2 / (2 m) that pressure correction adds to that. */
stg_amount stg_terms_kinetic(const stg_step_trace *trace, const stg_level *level, int32_t face);
stg_amount stg_terms_compressed(const stg_step_trace *trace, const stg_level *level, int32_t face);
/* What a cell holds beside |K| rho e and the k of its faces: dt (S - p sum u . A) if explicit. */
stg_amount stg_terms_held(const stg_step_trace *trace, const stg_level *level, int32_t cell);

/* Out of K. `internal` is the part of `energy` that the gas carries along. */
typedef struct {
    stg_amount mass, internal, energy;
} stg_face_fluxes;
stg_face_fluxes stg_terms_face(const stg_step_trace *trace, int32_t face);

/* Out of D_sigma. The hourglass's kinetic flux balances in each cell, not across each dual face. */
typedef struct {
    stg_real momentum[3], momentum_size;
    stg_amount kinetic;
} stg_link_fluxes;
stg_link_fluxes stg_terms_link(const stg_step_trace *trace, const stg_link *eps);

static inline void stg_add_link_fluxes(stg_link_fluxes *total, stg_real factor,
                                       stg_link_fluxes part)
{
    for (int c = 0; c < 3; c++)
        total->momentum[c] += factor * part.momentum[c];
    total->momentum_size += fabs(factor) * part.momentum_size;
    total->kinetic = stg_plus(total->kinetic, factor, part.kinetic);
}

/*
 * The smallest dual fluxes that balance the half diamonds are differences of a potential, which
 * solves a Laplace equation on the graph of the cell's faces. Its eigenvalue is zeta for fluxes
 * that are equal on opposite faces, and zeta - 2 for opposed ones (but zeta in 1D, where the ends
 * touch). That of face j is own F_j + across F_other.
 */
typedef struct {
    int other;
    stg_real own, across;
} stg_potential;

static inline stg_potential stg_potential_of(const stg_shape *shape, int j)
{
    const bool paired = shape->opposite[j] >= 0 && shape->dimension > 1;
    const stg_real even = 1 / (stg_real)(2 * shape->faces);
    const stg_real odd = paired ? 1 / (stg_real)(2 * (shape->faces - 2)) : 0;
    return (stg_potential){paired ? shape->opposite[j] : j, -even - odd, odd - even};
}

/* The layout's F_{sigma,eps}, from the fluxes out of the cells, which `out_of` gives. */
typedef stg_real stg_outflow(const void *context, int32_t half);
stg_amount stg_terms_dual_flux(const stg_dual_mesh *dual, const stg_link *eps, stg_outflow *out_of,
                               const void *context);

#endif
