/*
 * A wrong solver converges too, but to another limit. The signed error of a plateau or a total is
 * b + O(h), and three levels bracket b. A pass needs 0 in every bracket, and brackets so narrow
 * that a slip in gamma, in the time or in the energy could not have hidden in them.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "verify/convergence/assessment.h"
#include "verify/measure/result.h"
#include "verify/record/check.h"

/* A pass claims that no larger slips would fit, as shares of gamma, the time and the energy. */
enum { GAMMA, TIME, LEAK, SLIPS };
static const struct {
    const char *check;
    double largest;
} slips[SLIPS] = {{"pins-gamma", 0.01}, {"pins-time", 0.01}, {"pins-energy", 0.001}};
/* At order 1/2, the least of any scheme, the changes still to come sum to this times the last. */
static const double longest_tail = 1 / (M_SQRT2 - 1);

void stg_leave_open(stg_hearing *hearing, json_t *check, int more_levels, const char *why)
{
    stg_check_inconclusive(check, why);
    if (more_levels > hearing->more_levels)
        hearing->more_levels = more_levels;
}

/* The mean over a level's meshes, or NaN if none of them has this gauge. */
static stg_signed_error gauge_at(const stg_hearing *hearing, int level, const char *group,
                                 const char *name)
{
    static const char *const keys[] = {"error",    "scale",    "noise",    "doubt",
                                       "per_leak", "per_time", "per_gamma"};
    enum { KEYS = sizeof keys / sizeof *keys };
    double sum[KEYS] = {0}, count = 0;
    for (int i = 0; i < hearing->results; i++) {
        const json_t *own =
            json_object_get(json_object_get(hearing->result[i].record, group), name);
        if (hearing->result[i].level != level || !own)
            continue;
        count++;
        for (int k = 0; k < KEYS; k++)
            sum[k] += stg_json_number(own, keys[k]);
    }
    return (stg_signed_error){sum[0] / count, sum[1] / count, sum[2] / count, sum[3] / count,
                              sum[4] / count, sum[5] / count, sum[6] / count};
}

static double spacing_at(const stg_hearing *hearing, int level)
{
    for (int i = 0; i < hearing->results; i++)
        if (hearing->result[i].level == level)
            return hearing->result[i].spacing;
    return NAN;
}

typedef struct {
    double low, high;
    double reach;  /* how far from 0 the limit may be */
    double motion; /* over the last two halvings; NaN with only two levels */
} bracket;

/* From the errors on cells of sizes h, finest first. */
static bracket extrapolate(const double error[3], const double h[3])
{
    /* Each change is scaled to what it would be, at first order, between 2 h and the finest h. */
    const double last = (error[0] - error[1]) * h[0] / (h[1] - h[0]);
    const double before = (error[1] - error[2]) * h[0] / (h[2] - h[1]);
    /* The two agree if the error is b + a h. Their difference measures all that it is not. */
    const double bend = last - before, margin = isnan(bend) ? fabs(last) / 2 : fabs(bend);
    const double low = error[0] + fmin(longest_tail * last, 0) - margin;
    const double high = error[0] + fmax(longest_tail * last, 0) + margin;
    /* Richardson's limit is off by 0 to twice the tail of the bend, at any order from 1/2. */
    const double richardson = error[0] + last;
    const double near = fmax(fabs(richardson - bend), fabs(richardson + 2 * longest_tail * bend));
    return (bracket){low, high, fmin(fmax(-low, high), near), fabs(last) + fabs(before)};
}

static bracket bracket_limit(const stg_hearing *hearing, const stg_signed_error gauge[3])
{
    double h[3], error[3], unexplained[3], shown = 0;
    for (int i = 0; i < 3; i++) {
        h[i] = spacing_at(hearing, hearing->levels - 1 - i);
        error[i] = gauge[i].error;
        unexplained[i] = error[i] - fmax(fmin(error[i], gauge[i].noise), -gauge[i].noise);
        shown = fmax(shown, fabs(error[i]));
    }
    /*
     * Extrapolation magnifies noise, so the reach may come from what noise leaves unexplained. And
     * noise does not cancel a slip on every level, so it is no larger than the errors show.
     */
    const bracket raw = extrapolate(error, h);
    const double reach = fmin(raw.reach, extrapolate(unexplained, h).reach);
    return (bracket){raw.low - gauge[0].noise, raw.high + gauge[0].noise,
                     reach + fmin(gauge[0].noise, shown), raw.motion};
}

/* The largest slip that fits the gauges so far, and whether any of them would feel one. */
typedef struct {
    double bound;
    bool felt;
    char by[32];
} slip;

static void narrow(slip fault[SLIPS], const stg_signed_error *gauge, double reach, const char *name)
{
    const double effect[SLIPS] = {fabs(gauge->per_gamma), fabs(gauge->per_time),
                                  fabs(gauge->per_leak)};
    for (int k = 0; k < SLIPS; k++) {
        if (!(effect[k] * slips[k].largest > STG_RESOLUTION * gauge->scale) &&
            !(k == LEAK && effect[k] > 0))
            continue;
        fault[k].felt = true;
        if (reach / effect[k] < fault[k].bound) {
            fault[k].bound = reach / effect[k];
            snprintf(fault[k].by, sizeof fault[k].by, "%s", name);
        }
    }
}

static void hear_gauge(stg_hearing *hearing, const char *group, const char *key, slip fault[SLIPS])
{
    const bool plateau = strcmp(group, "plateaus") == 0;
    stg_signed_error gauge[3];
    for (int i = 0; i < 3; i++)
        gauge[i] = gauge_at(hearing, hearing->levels - 1 - i, group, key);
    if (isnan(gauge[1].error))
        return;
    const stg_signed_error *finest = &gauge[0];
    const bracket limit = bracket_limit(hearing, gauge);
    const double error = fabs(finest->error), least = STG_RESOLUTION * finest->scale;
    char name[32];
    snprintf(name, sizeof name, "%s-%s", plateau ? "plateau" : "total", key);
    const double explained =
        finest->error > 0 ? finest->error - limit.low : limit.high - finest->error;
    json_t *check = stg_check_at_most(hearing->checks, name, error, explained + least);
    const double settled = least + finest->noise + 2 * longest_tail * limit.motion;
    /* Smeared waves cover a narrow plateau. Their tails cross it, or shift a phase, either way. */
    const bool wandering = stg_check_failed(check) && error < fmin(finest->tolerance, settled);
    const bool covered = plateau ? wandering || finest->tolerance > finest->scale / 3
                                 : wandering && strcmp(key, "phase") == 0;
    narrow(fault, finest, covered ? INFINITY : limit.reach, name);
    if (covered)
        stg_check_skip(check, "the waves are too smeared on these levels for this to tell");
    else if (!stg_check_failed(check))
        stg_check_detail(check, "the error tends to between %.2g and %.2g", limit.low, limit.high);
    else if (error > settled + finest->tolerance)
        stg_check_detail(check,
                         "the error has stalled at %.3g: the solver tends to another solution",
                         finest->error);
    else
        stg_leave_open(hearing, check, 1, "the error neither falls to 0 nor has it stalled");
}

static void hear_slip(stg_hearing *hearing, int kind, const slip *fault)
{
    const double largest = slips[kind].largest;
    json_t *check = stg_check_at_most(hearing->checks, slips[kind].check, fault->bound, largest);
    const json_t *finest = hearing->result[hearing->results - 1].record;
    const bool unwritten = kind == LEAK && hearing->needs_energy &&
                           stg_json_at(finest, "totals.mass") &&
                           !stg_json_at(finest, "totals.energy");
    if (unwritten) {
        stg_leave_open(hearing, check, 1, "a loss of energy could go unseen without u and p");
        hearing->remedy = "Give the velocity and the pressure as well as the density.";
    } else if (!fault->felt)
        stg_check_skip(check,
                       "no plateau or total of this flow is sharp enough to bound such a slip");
    else if (stg_check_failed(check))
        stg_leave_open(hearing, check, (int)ceil(log2(fmin(fault->bound / largest, 8))),
                       isinf(fault->bound) ? "no plateau that would show a slip is resolved yet"
                                           : "a relative slip of this size could go unseen");
    else
        stg_check_detail(check, "the largest relative slip that fits %s", fault->by);
}

void stg_hear_limits(stg_hearing *hearing)
{
    slip fault[SLIPS] = {{.bound = INFINITY}, {.bound = INFINITY}, {.bound = INFINITY}};
    const json_t *finest = hearing->result[hearing->results - 1].record;
    for (int i = 0; i < 2; i++) {
        const char *group = i == 0 ? "plateaus" : "totals";
        json_t *gauges = json_object_get(finest, group);
        for (void *at = json_object_iter(gauges); at; at = json_object_iter_next(gauges, at))
            hear_gauge(hearing, group, json_object_iter_key(at), fault);
    }
    /* A budget pins the energy to round-off, which in float may be too coarse. */
    const json_t *budget = stg_check_find(hearing->checks, "conservation");
    const int kinds = stg_json_number(budget, "limit") <= slips[LEAK].largest ? LEAK : SLIPS;
    for (int kind = 0; kind < kinds; kind++)
        hear_slip(hearing, kind, &fault[kind]);
}
