/*
 * Face values from a limiter. It is applied to rho and to p, and e_sigma follows from the gas law,
 * so that u and p stay constant across a contact.
 */
#ifndef STG_SCHEME_FACE_VALUES_LIMITER_H
#define STG_SCHEME_FACE_VALUES_LIMITER_H

#include "scheme/solver.h"

/* One quantity near a face, seen along the flow. */
typedef struct {
    stg_real up, down;
    stg_real behind;  /* q_up - q_upstream; on a simplex, summed over the other neighbours */
    stg_real courant; /* dt |u . A| / |K_up| */
    stg_real lead;    /* that Courant number, or 0 with a time scheme of higher order */
    stg_real height;  /* how far q_up is from its positivity bound: rho, or p + p_inf */
} stg_approach;

static inline stg_real stg_between(stg_real value, stg_real a, stg_real b)
{
    return stg_min(stg_max(value, stg_min(a, b)), stg_max(a, b));
}

static inline stg_real stg_courant(const stg_solver *solver, stg_face sigma)
{
    const stg_real uA = solver->uA[sigma.work];
    return solver->dt * fabs(uA) /
           stg_select(uA < 0, solver->volume[sigma.L], solver->volume[sigma.K]);
}

static inline stg_approach stg_approach_to(const stg_solver *solver, stg_face sigma,
                                           const stg_real *q, const stg_real *behind,
                                           stg_real least)
{
    const bool from_L = solver->uA[sigma.work] < 0;
    const stg_real up = stg_select(from_L, q[sigma.L], q[sigma.K]);
    const stg_real courant = stg_courant(solver, sigma);
    return (stg_approach){up,
                          stg_select(from_L, q[sigma.K], q[sigma.L]),
                          behind[sigma.work],
                          courant,
                          solver->lead * courant,
                          up - least};
}

/* `limit` leaves rho_sigma in rho_face and p_sigma in e_face, and this turns p into e. */
void stg_limit_faces(const stg_solver *solver, const stg_face_batch *faces, stg_face_loop *limit);

/* The loop `name` from `stg_real rule(stg_approach q)`, which gives q_sigma. */
#define STG_LIMITER(name, rule)                                                                 \
    static void name##_at(const stg_solver *solver, stg_face sigma)                             \
    {                                                                                           \
        const stg_approach rho =                                                                \
            stg_approach_to(solver, sigma, solver->old.rho, solver->rise[0], 0);                \
        const stg_approach p =                                                                  \
            stg_approach_to(solver, sigma, solver->old.p, solver->rise[1], -solver->gas.p_inf); \
        solver->chosen.rho_face[sigma.work] = rule(rho);                                        \
        solver->chosen.e_face[sigma.work] = rule(p);                                            \
    }                                                                                           \
    STG_INNER_FACE_LOOP(name##_limit, name##_at)                                                \
    static void name(const void *solver, const stg_face_batch *batch)                           \
    {                                                                                           \
        stg_limit_faces(solver, batch, name##_limit);                                           \
    }

/*
 * The same from `stg_real slope(stg_real behind, stg_real ahead)`, the limited rise over one cell.
 * q_sigma = q_up + (1 - lead) slope / 2 is then the mean of what crosses during the step.
 */
#define STG_SLOPE_LIMITER(name, slope)                                   \
    static stg_real name##_value(stg_approach q)                         \
    {                                                                    \
        return q.up + (1 - q.lead) * slope(q.behind, q.down - q.up) / 2; \
    }                                                                    \
    STG_LIMITER(name, name##_value)

#endif
