/*
 * A trial is one side of a claim: its experiment or its control. It gathers checks and figures, and
 * remembers its first error, after which it runs nothing more. What was not measured is NaN.
 */
#ifndef STG_CLAIMS_TRIAL_H
#define STG_CLAIMS_TRIAL_H

#include "verify/claims/figure.h"
#include "verify/fixtures/random_state.h"
#include "verify/run/run.h"

typedef struct {
    stg_case spec; /* perturbed meshes, with the user's options; a control keeps only the seed */
    const stg_roughness *gas; /* what a case with no problem starts from, in the unit box */
    bool walled; /* that box has walls on all sides; else only along x, and is periodic across */
    bool control;
    stg_checks *checks;
    stg_claim_figure *figures;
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

enum { STG_MAX_MEASURES = 3 };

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

/* The run, which the caller frees, or NULL after an error. `notes` may be NULL. */
stg_run *stg_trial_run(stg_trial *trial, const stg_case *spec, stg_notes *notes);
/* The same, but a run that breaks down also gives NULL, and a failed check that says so. */
stg_run *stg_trial_finish(stg_trial *trial, const stg_case *spec, stg_notes *notes);

/* NaN if there is no run, or no such check. */
double stg_value_of_check(const stg_run *run, const char *name);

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

/* Adds the curve to the quantity's figure. Returns its series, or NULL after an error. */
stg_claim_series *stg_trial_show(stg_trial *trial, const stg_claim_quantity *quantity,
                                 const stg_curve *curve);
/* Shows the curve, and checks that it behaves as expected. */
void stg_trial_judge(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve);
/* Draws a horizontal line in the quantity's figure. */
void stg_trial_mark(stg_trial *trial, const stg_claim_quantity *quantity, double y,
                    const char *label);

#endif
