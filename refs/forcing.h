/* What a problem's forcing adds to the time derivatives, prepared once for a mesh. */
#ifndef STG_REFS_FORCING_H
#define STG_REFS_FORCING_H

#include "refs/facts.h"

enum { STG_FORCING_BATCH = 256 };

/* What a cell gets. With a gas law of the user's, rho c^2 div u is still to add to the rate of p.
 */
enum {
    STG_RATE_OF_RHO,
    STG_RATE_OF_P,
    STG_EXACT_RHO, /* this and the next two only with such a law */
    STG_EXACT_P,
    STG_EXACT_DIV_U,
    STG_CELL_FORCING
};

typedef struct stg_forcing stg_forcing;

/* For a problem whose facts have has_forcing. Free *forcing whatever it returns. */
stg_status stg_forcing_create(const stg_problem *problem, const stg_mesh *mesh, bool foreign_gas,
                              stg_forcing **forcing, stg_error *error);
void stg_forcing_free(stg_forcing *forcing);
/*
 * Each fills rate[][i] at the centre of cell or face first + i, for i < count <= STG_FORCING_BATCH.
 * Faces get the force, per unit volume or mass as the facts say. Threads may share the forcing.
 */
void stg_forcing_on_cells(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[STG_CELL_FORCING][STG_FORCING_BATCH]);
void stg_forcing_on_faces(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[3][STG_FORCING_BATCH]);

#endif
