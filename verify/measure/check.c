#include "verify/measure/check.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/c_locale.h"

stg_check stg_check_of(const char *name, double value, stg_relation relation, double limit)
{
    const bool holds = relation == STG_AT_MOST    ? value <= limit
                       : relation == STG_AT_LEAST ? value >= limit
                                                  : value > limit;
    return (stg_check){stg_phrase_of("%s", name),
                       value,
                       limit,
                       relation,
                       isfinite(value) && holds ? STG_CHECK_PASSED : STG_CHECK_FAILED,
                       .checked = -1};
}

stg_check *stg_checks_add(stg_checks *checks, const stg_check *check)
{
    stg_check *added = malloc(sizeof *added);
    if (!added) {
        checks->exhausted = true;
        checks->spare = *check;
        return &checks->spare;
    }
    *added = *check;
    added->next = NULL;
    *(checks->last ? &checks->last->next : &checks->first) = added;
    return checks->last = added;
}

static stg_check *add(stg_checks *checks, const char *name, double value, stg_relation relation,
                      double limit)
{
    const stg_check check = stg_check_of(name, value, relation, limit);
    return stg_checks_add(checks, &check);
}

stg_check *stg_check_at_most(stg_checks *checks, const char *name, double value, double limit)
{
    return add(checks, name, value, STG_AT_MOST, limit);
}

stg_check *stg_check_at_least(stg_checks *checks, const char *name, double value, double limit)
{
    return add(checks, name, value, STG_AT_LEAST, limit);
}

stg_check *stg_check_above(stg_checks *checks, const char *name, double value, double limit)
{
    return add(checks, name, value, STG_ABOVE, limit);
}

stg_check *stg_check_that(stg_checks *checks, const char *name, bool holds)
{
    return add(checks, name, holds, STG_AT_LEAST, 1);
}

stg_check *stg_check_residual(stg_checks *checks, const char *name, double epsilons)
{
    stg_check *check = add(checks, name, epsilons, STG_AT_MOST, STG_ROUND_OFF_LIMIT);
    check->is_residual = true;
    return check;
}

/* A failure is worse than a pass, and a pass says more than a skip. Passes go by their values. */
static bool is_worse(const stg_check *check, const stg_check *kept)
{
    if (stg_check_failed(kept) || stg_check_failed(check))
        return !stg_check_failed(kept);
    if (check->status != kept->status)
        return check->status == STG_CHECK_PASSED;
    return check->relation == STG_AT_MOST ? check->value > kept->value : check->value < kept->value;
}

void stg_checks_keep_worst(stg_checks *worst, const stg_check *check)
{
    stg_check *kept = stg_check_find(worst, check->name.text);
    if (!kept) {
        stg_checks_add(worst, check);
    } else if (is_worse(check, kept)) {
        stg_check *next = kept->next;
        *kept = *check;
        kept->next = next;
    }
}

void stg_checks_free(stg_checks *checks)
{
    while (checks->first) {
        stg_check *next = checks->first->next;
        free(checks->first);
        checks->first = next;
    }
    *checks = (stg_checks){0};
}

void stg_check_skip(stg_check *check, const char *reason)
{
    check->status = STG_CHECK_SKIPPED;
    check->reason = stg_phrase_of("%s", reason);
}

void stg_check_detail(stg_check *check, const char *format, ...)
{
    STG_IN_C_LOCALE;
    /* The new detail may quote the old one. */
    char detail[sizeof check->detail] = "";
    va_list values;
    va_start(values, format);
    vsnprintf(detail, sizeof detail, format, values);
    va_end(values);
    memcpy(check->detail, detail, sizeof detail);
}

stg_check *stg_check_find(const stg_checks *checks, const char *name)
{
    STG_EACH_CHECK (check, checks)
        if (strcmp(check->name.text, name) == 0)
            return check;
    return NULL;
}

const char *stg_verdict_name(stg_verdict verdict)
{
    static const char *const names[] = {[STG_VERDICT_PASS] = "pass",
                                        [STG_VERDICT_INCONCLUSIVE] = "inconclusive",
                                        [STG_VERDICT_FAIL] = "fail"};
    return names[verdict];
}

stg_verdict stg_verdict_of(const int count[STG_CHECK_STATUSES])
{
    if (count[STG_CHECK_FAILED] > 0)
        return STG_VERDICT_FAIL;
    return count[STG_CHECK_OPEN] == 0 && count[STG_CHECK_PASSED] > 0 ? STG_VERDICT_PASS
                                                                     : STG_VERDICT_INCONCLUSIVE;
}

stg_verdict stg_checks_verdict(const stg_checks *checks)
{
    int count[STG_CHECK_STATUSES] = {[STG_CHECK_FAILED] = checks->exhausted};
    STG_EACH_CHECK (check, checks)
        count[check->status]++;
    return stg_verdict_of(count);
}
