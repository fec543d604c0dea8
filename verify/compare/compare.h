/* The verdict on a change: two summaries, case by case (docs/validate.md). */
#ifndef STG_COMPARE_COMPARE_H
#define STG_COMPARE_COMPARE_H

#include <stdbool.h>

#include "verify/compare/summary.h"

/* An error may grow by this share of itself before a change fails. */
#define STG_ERROR_MARGIN 0.05

typedef struct {
    double margin;
    bool partial; /* the cases that `after` does not list are left out, instead of missing */
} stg_compare_rules;

/*
 * Gives {verdict, summary, margin, counts, checks, cases}, or NULL if memory runs out. The verdict
 * is "identical", "round-off", "changed" or "broken", and `summary` says why in a sentence.
 *
 * A case is {name, command, verdict, checks, moves, growth, distance, measured}. Its verdict may
 * also be "new" (nothing to compare with) or "missing" (one side has no record). `growth` is the
 * largest relative growth of an error beyond rounding, or 0. `moves` lists what rounding does not
 * explain, as {quantity, before, after, allowance, trend}; a trend is "better", "worse" or "moved".
 */
json_t *stg_compare(const json_t *before, const json_t *after, stg_compare_rules rules);

/* The case of `summary` that stands for this case of another: by name, or else by command. */
json_t *stg_compare_partner(const json_t *summary, const json_t *entry);

#endif
