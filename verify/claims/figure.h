/* The curves that a claim measures, and the figures that show them. */
#ifndef STG_VERIFY_CLAIMS_FIGURE_H
#define STG_VERIFY_CLAIMS_FIGURE_H

#include "base/text.h"
#include "verify/convergence/order.h"

enum { STG_MAX_POINTS = 64, STG_MAX_MARKS = 4 };

typedef struct {
    stg_phrase label;
    int count;
    double x[STG_MAX_POINTS], y[STG_MAX_POINTS];
} stg_curve;

void stg_curve_add(stg_curve *curve, double x, double y);
/* NaN if the curve has no point, or one that is NaN. */
double stg_curve_least(const stg_curve *curve);
double stg_curve_most(const stg_curve *curve);

typedef struct stg_claim_series {
    stg_curve curve;
    bool has_rate;
    stg_order rate;
    double finer_rate; /* over the finer half of the meshes */
    struct stg_claim_series *next;
} stg_claim_series;

typedef struct stg_claim_figure {
    stg_phrase key, title, x_label, y_label;
    bool x_log, y_log;
    stg_claim_series *series;
    /* Horizontal lines. */
    int marks;
    struct {
        stg_phrase label;
        double y;
    } mark[STG_MAX_MARKS];
    struct stg_claim_figure *next;
} stg_claim_figure;

/* Frees a list of figures. */
void stg_claim_figures_free(stg_claim_figure *figures);

#endif
