/* A check holds a value against a limit. A list of checks gives a verdict. */
#ifndef STG_VERIFY_MEASURE_CHECK_H
#define STG_VERIFY_MEASURE_CHECK_H

#include "base/text.h"
#include "verify/measure/round_off.h"

typedef enum {
    STG_CHECK_PASSED,
    STG_CHECK_SKIPPED,
    STG_CHECK_OPEN, /* it fails for want of evidence, and so shows no fault */
    STG_CHECK_FAILED,
    STG_CHECK_STATUSES
} stg_check_status;

typedef enum { STG_AT_MOST, STG_AT_LEAST, STG_ABOVE } stg_relation;

typedef enum {
    STG_NO_GROUP,
    STG_HYPOTHESIS,
    STG_DEFINITION,
    STG_IDENTITY,
    STG_POSITIVITY,
    STG_CONFORMANCE
} stg_check_group;

typedef struct stg_check {
    stg_phrase name;
    double value, limit;
    stg_relation relation;
    stg_check_status status;
    bool is_residual; /* the value is a rounding error, in machine epsilons */
    stg_check_group group;
    const char *equation; /* or NULL */
    int64_t checked;      /* how many places or samples were looked at; -1 if not counted */
    stg_location worst, first_failure;
    /* Where the code is that departs from its definition. `subject` is NULL otherwise. */
    struct {
        const char *subject;
        stg_phrase file, function;
    } code;
    stg_phrase reason; /* for a skip */
    char detail[2048];
    struct stg_check *next;
} stg_check;

/* It starts as all zeros. If memory runs out, a new check goes to `spare` and the list fails. */
typedef struct {
    stg_check *first, *last;
    bool exhausted;
    stg_check spare;
} stg_checks;

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument */
#define STG_EACH_CHECK(check, checks) \
    for (stg_check *check = (checks)->first; check; check = check->next)
/* NOLINTEND(bugprone-macro-parentheses) */

/* A value that is not finite fails. */
stg_check stg_check_of(const char *name, double value, stg_relation relation, double limit);
/* Each of these appends a check to the list and returns it. */
stg_check *stg_checks_add(stg_checks *checks, const stg_check *check);
stg_check *stg_check_at_most(stg_checks *checks, const char *name, double value, double limit);
stg_check *stg_check_at_least(stg_checks *checks, const char *name, double value, double limit);
stg_check *stg_check_above(stg_checks *checks, const char *name, double value, double limit);
/* For a yes or no: the value is 1 or 0 and the limit 1. */
stg_check *stg_check_that(stg_checks *checks, const char *name, bool holds);
/* For a residual, in epsilons, that only rounding may explain. */
stg_check *stg_check_residual(stg_checks *checks, const char *name, double epsilons);
/* Keeps the worst check of each name. Among failures that is the first. */
void stg_checks_keep_worst(stg_checks *worst, const stg_check *check);
void stg_checks_free(stg_checks *checks);

/* A skipped check keeps its value on show. */
void stg_check_skip(stg_check *check, const char *reason);
void stg_check_detail(stg_check *check, const char *format, ...) STG_PRINTF(2, 3);
/* NULL if there is none of this name. */
stg_check *stg_check_find(const stg_checks *checks, const char *name);

/* A check that is missing has failed. */
static inline bool stg_check_failed(const stg_check *check)
{
    return !check || check->status >= STG_CHECK_OPEN;
}

typedef enum { STG_VERDICT_PASS, STG_VERDICT_INCONCLUSIVE, STG_VERDICT_FAIL } stg_verdict;
/* "pass", "inconclusive" or "fail" */
const char *stg_verdict_name(stg_verdict verdict);
/* From the count of checks of each status. A pass needs a check that passed, and no failure. */
stg_verdict stg_verdict_of(const int count[STG_CHECK_STATUSES]);
stg_verdict stg_checks_verdict(const stg_checks *checks);

static inline bool stg_checks_pass(const stg_checks *checks)
{
    return stg_checks_verdict(checks) == STG_VERDICT_PASS;
}

#endif
