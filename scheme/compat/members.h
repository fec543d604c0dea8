/* The members of stg_variant that the first release had in place of `faces` and `dual`: see
 * batched.h. */
#ifndef STG_SCHEME_COMPAT_MEMBERS_H
#define STG_SCHEME_COMPAT_MEMBERS_H

typedef struct stg_dual_faces stg_dual_faces;

#define STG_BATCHED_MEMBERS                                                                        \
    void (*face_values)(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA, \
                        stg_real *rho_face, stg_real *e_face);                                     \
    void (*dual_values)(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual);  \
    void (*viscosity)(const stg_dual_faces *dual, stg_real *nu);

#endif
