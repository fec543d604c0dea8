/* What every choice says about itself. `make validate` tests each claim. */
#ifndef STG_SCHEME_CHOICE_H
#define STG_SCHEME_CHOICE_H

#include "meshes/dual_cells.h"

typedef struct {
    const char *name, *summary;
    bool may_give_negative_R; /* the sign of R is shown but not judged */
    bool control;             /* it is here to be wrong, and may break down at a shock */
    const char *waives;       /* the name of one check that does not apply to it, or NULL */

    int order;     /* of face values in h, or of a time scheme in dt; 0 claims none */
    bool mid_step; /* face or dual values: on a linear field, those of the middle of the step */
    bool keeps_contacts;   /* face values: u and p stay uniform across a jump of rho */
    bool bounded;          /* face values: a uniform flow gives rho no new extremum */
    bool compression_only; /* a viscosity that is 0 where div u >= 0 */
    bool spares_linear;    /* a stabiliser that leaves a linear velocity alone */
    bool ideal_at_zero;    /* a gas law that is the ideal one when p_inf = covolume = 0 */

    bool implicit;            /* a time scheme whose step is not bound by the speed of sound */
    stg_dual_kind dual_cells; /* of a layout */
} stg_choice;

/* The kinds of choice, each with its table. `--scheme` picks a variant of variants.c. */
typedef enum {
    STG_VARIANT,
    STG_DUAL_RULE,
    STG_STABILISER,
    STG_SHOCK_VISCOSITY,
    STG_SOURCE,
    STG_GAS_LAW,
    STG_LAYOUT,
    STG_TIME_SCHEME,
    STG_KINDS
} stg_kind;

/* Entry `index` of a table, or NULL past its end. */
const stg_choice *stg_choice_at(stg_kind kind, int index);

#endif
