/*
 * A trial is one side of a claim: its experiment or its control. It gathers checks and figures, and
 * remembers its first error, after which it runs nothing more. What was not measured is NaN.
 */
#ifndef STG_CLAIMS_TRIAL_H
#define STG_CLAIMS_TRIAL_H

#include "base/text.h"
#include "verify/case/case.h"
#include "verify/record/check.h"

/* A gas in the unit box, drawn afresh on every cell and face. rho and p span decades below a top.
 */
typedef struct {
    double rho_decades, p_decades, p_top, speed;
    bool walled; /* on all sides; else only along x, and periodic across */
} stg_roughness;

typedef struct {
    stg_case spec; /* perturbed meshes, with the user's options; a control keeps only the seed */
    const stg_roughness *gas; /* what a case with no problem starts from */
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

enum { STG_MAX_POINTS = 64, STG_MAX_MEASURES = 3 };

typedef struct {
    stg_phrase label;
    int count;
    double x[STG_MAX_POINTS], y[STG_MAX_POINTS];
} stg_curve;

void stg_curve_add(stg_curve *curve, double x, double y);
/* NaN if the curve has no point, or one that is NaN. */
double stg_curve_least(const stg_curve *curve);
double stg_curve_most(const stg_curve *curve);

/* What is seen of one run. Whenever the run starts, the values become NaN and the rest is cleared.
 */
typedef struct stg_notes stg_notes;
typedef void stg_watch(stg_notes *notes, const stg_observation *step);
struct stg_notes {
    stg_watch *watch; /* is shown every step, unless it is NULL */
    const void *context;
    double value[STG_MAX_MEASURES];
    long double sum[3];
    stg_curve curve[2];
};

/* The record, or NULL after an error. `notes` may be NULL. */
json_t *stg_trial_run(stg_trial *trial, const stg_case *spec, stg_notes *notes);
/* The same, but a run that breaks down also gives NULL, and a failed check that says so. */
json_t *stg_trial_finish(stg_trial *trial, const stg_case *spec, stg_notes *notes);

/* A rate is judged by the least favourable of its 95% interval and the rate on the finer meshes. */
typedef enum {
    STG_IS_SHOWN, /* and not checked */
    STG_VANISHES,
    STG_IS_BOUNDED,
    STG_PERSISTS,
    STG_IS_ROUND_OFF /* in epsilons */
} stg_behaviour;

/* What a figure shows. The key also starts the names of its checks. */
typedef struct {
    const char *key, *title, *y;
    stg_behaviour expected;
    double order;  /* at which theory has it vanish with the cell size */
    const char *x; /* NULL for the cell size, on a log axis */
    bool linear;   /* the y axis */
} stg_claim_quantity;

/* Adds the curve to the quantity's figure. Returns its series, borrowed. */
json_t *stg_trial_show(stg_trial *trial, const stg_claim_quantity *quantity,
                       const stg_curve *curve);
/* Shows the curve, and checks that it behaves as expected. */
void stg_trial_judge(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve);
/* Draws a horizontal line in the quantity's figure. */
void stg_trial_mark(stg_trial *trial, const stg_claim_quantity *quantity, double y,
                    const char *label);

#endif
