/* Points spread over a problem's domain and time, on which its formulas are tried before any run.
 */
#ifndef STG_REFS_CASE_SAMPLES_H
#define STG_REFS_CASE_SAMPLES_H

#include "base/text.h"
#include "refs/flow.h"
#include "refs/formulas/euler.h"

/* The first are random. Those after them are a lattice, or a mesh's vertices, at both ends of time.
 */
enum { STG_RANDOM_SAMPLES = 8192 };

/* It starts as all zeros. */
typedef struct {
    size_t count;
    const double *at[STG_COORDINATES];
    double *value; /* [result * count + sample], of the last stg_samples_evaluate */
    double *memory;
} stg_samples;

/* Replaces the samples with new ones, which are the same on every machine. */
stg_status stg_samples_draw(const stg_problem *problem, double time, stg_samples *samples,
                            stg_error *error);
void stg_samples_free(stg_samples *samples);
/* Evaluates some of the problem's nodes on the first `points` samples. */
stg_status stg_samples_evaluate(const stg_problem *problem, const stg_samples *samples,
                                size_t points, const stg_node *nodes, int count, stg_error *error);

/* The largest |u| + c and |u|. */
typedef struct {
    double signal, flow;
} stg_speeds;

/* Refuses formulas that do not give a gas. Else sets their sizes and ranges. */
stg_status stg_samples_admit(const stg_problem *problem, const stg_samples *samples,
                             stg_speeds *fastest, stg_error *error);

/* Puts the line and column of an unknown's formula before the message. Returns STG_BAD_INPUT. */
stg_status stg_blame_formula(const stg_problem *problem, int unknown, stg_error *error);
stg_phrase stg_sample_place(const stg_problem *problem, const stg_samples *samples, size_t index);

#endif
