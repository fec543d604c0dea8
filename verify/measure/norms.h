/* The norms of an error, per unit volume. A new one is an entry of stg_norms. */
#ifndef STG_VERIFY_MEASURE_NORMS_H
#define STG_VERIFY_MEASURE_NORMS_H

#include "verify/measure/result.h"

typedef struct {
    const char *name;   /* for --norm */
    const char *suffix; /* of its keys in records, as in "errors_l2" */
    const char *symbol;
    double power; /* p in (sum |K| |error|^p / sum |K|)^(1/p) */
} stg_norm;

static const stg_norm stg_norms[] = {
    {"l1", "", "L1", 1},
    {"l2", "_l2", "L2", 2},
    {"max", "_max", "Linf", INFINITY},
};
enum { STG_L1, STG_L2, STG_LARGEST, STG_NORMS = sizeof stg_norms / sizeof *stg_norms };

/* Gives the index in stg_norms. */
stg_status stg_norm_named(const char *name, int *norm, stg_error *error);

/* It starts as all zeros. A NaN stays in every norm. */
typedef struct {
    long double of[STG_NORMS];
} stg_norm_sums;
void stg_norms_add(stg_norm_sums *sums, double volume, double error);
double stg_norm_value(const stg_norm_sums *sums, int norm, long double volume);

/* By field. What is not known is NaN. */
typedef struct {
    bool known; /* there was something to compare with */
    bool has[STG_FIELDS];
    double error[STG_NORMS][STG_FIELDS];
    double scale[STG_FIELDS], range[STG_FIELDS]; /* of the exact field; the scale of u is |u| + c */
    double size[STG_FIELDS], least[STG_FIELDS];  /* the L1 norm and the minimum of the values */
} stg_errors;

/* Those of a run that did not reach its end. */
stg_errors stg_errors_unknown(void);
stg_errors stg_errors_of(const stg_result *result, const stg_eos *eos);

#endif
