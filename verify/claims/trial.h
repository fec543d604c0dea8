/*
 * A trial is one side of a claim: its experiment or its control. It gathers checks and figures, and
 * remembers its first error, after which it runs nothing more. What was not measured is NaN.
 */
#ifndef STG_CLAIMS_TRIAL_H
#define STG_CLAIMS_TRIAL_H

#include "base/text.h"
#include "verify/case.h"
#include "verify/check.h"

typedef struct {
    stg_case spec; /* perturbed meshes, with the user's options; a control keeps only the seed */
    bool control;
    json_t *checks, *figures;
    stg_status status;
    stg_error *error;
} stg_trial;

typedef struct {
    const char *method;
    void (*run)(stg_trial *trial);
} stg_claim_side;

typedef struct {
    const char *name, *source, *statement;
    /* A control makes only checks that it must fail, each with a value that was measured. */
    stg_claim_side experiment, control;
    const char *finding; /* where the statement needs correcting, or NULL */
} stg_claim;

/* True while the trial has met no error. */
static inline bool stg_trial_keep(stg_trial *trial, stg_status status)
{
    if (trial->status == STG_OK)
        trial->status = status;
    return status == STG_OK && trial->status == STG_OK;
}
/* The record, or NULL after an error. */
json_t *stg_trial_run(stg_trial *trial, const stg_case *spec);
/* The same, but a run that breaks down also gives NULL, and a failed check that says so. */
json_t *stg_trial_finish(stg_trial *trial, const stg_case *spec);
/* Finishes a run for the sake of what the observer sees. */
void stg_trial_observe(stg_trial *trial, const stg_case *spec,
                       void (*observe)(void *observer, const stg_observation *step),
                       void *observer);

/* What a figure shows. The key also starts the names of its checks. */
typedef struct {
    const char *key, *title, *y;
    const char *x; /* NULL for the cell size, on a log axis */
    bool linear;   /* the y axis */
    double order;  /* at which theory has it vanish with the cell size */
} stg_quantity;

enum { STG_MAX_POINTS = 64 };

typedef struct {
    stg_phrase label;
    int count;
    double x[STG_MAX_POINTS], y[STG_MAX_POINTS];
} stg_curve;

void stg_curve_add(stg_curve *curve, double x, double y);
/* NaN if the curve has no point, or one that is NaN. */
double stg_curve_least(const stg_curve *curve);
double stg_curve_most(const stg_curve *curve);

/* Adds the curve to the quantity's figure. Returns its series, borrowed. */
json_t *stg_trial_show(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve);
/* Draws a horizontal line in the quantity's figure. */
void stg_trial_mark(stg_trial *trial, const stg_quantity *quantity, double y, const char *label);

/*
 * Each shows the curve and checks it. A rate is judged by the least that the data allow: the lower
 * end of its 95% interval, or the rate over the finer half of the meshes if that is lower still.
 */
void stg_trial_vanishes(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve);
void stg_trial_bounded(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve);
void stg_trial_persists(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve);
/* The curve is in epsilons. */
void stg_trial_round_off(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve);

#endif
