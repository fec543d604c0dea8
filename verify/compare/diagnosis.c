#include "verify/compare/diagnosis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/record/check.h"
#include "verify/record/query.h"

/* Compared in this order, the least first. */
enum { RANK_KIND, RANK_STEP, RANK_POSITION, RANK_WORK, RANKS };

typedef struct {
    double rank[RANKS];
    json_t *found;
} search;

static const json_t *onset_of(const json_t *check)
{
    const json_t *first = json_object_get(check, "first");
    return first ? first : check;
}

static json_t *describe(const json_t *check, const json_t *run, const char *command)
{
    const json_t *onset = onset_of(check);
    return json_pack("{so ss ss sO* sO* sO* sO*}", "command", stg_json_string(command), "check",
                     stg_json_text(check, "name"), "detail", stg_json_text(check, "detail"),
                     "cells", json_object_get(run, "cells"), "equation",
                     json_object_get(check, "equation"), "step", json_object_get(onset, "step"),
                     "place", json_object_get(onset, "place"));
}

static bool precedes(const double *rank, const double *other)
{
    int i = 0;
    while (i < RANKS - 1 && rank[i] == other[i])
        i++;
    return rank[i] < other[i];
}

/* A balance says more than a lost sign, that than a lost symmetry, and that than a low order. */
static double kind_rank(const json_t *check, bool located)
{
    if (located)
        return json_object_get(check, "first") ? 0 : 1;
    return stg_text_is(check, "group", "conformance") ? 2 : 3;
}

static void consider(search *best, const json_t *entry, const json_t *run, const json_t *checks)
{
    const char *own_command = stg_json_text(run, "command");
    STG_EACH (check, checks) {
        const bool located = json_object_get(check, "equation") && json_object_get(run, "cells");
        const double rank[RANKS] = {kind_rank(check, located),
                                    located ? fmax(0, stg_json_number(onset_of(check), "step")) : 0,
                                    located ? (double)check_at : 0,
                                    fmax(0, stg_json_number(entry, "work"))};
        if (!stg_recorded_failed(check) || (best->found && !precedes(rank, best->rank)))
            continue;
        json_decref(best->found);
        best->found =
            describe(check, run, *own_command ? own_command : stg_json_text(entry, "command"));
        json_object_set(best->found, "case", json_object_get(entry, "name"));
        json_object_set(best->found, "folder", json_object_get(entry, "folder"));
        memcpy(best->rank, rank, sizeof rank);
    }
}

json_t *stg_first_break(const json_t *summary)
{
    const json_t *cases = json_object_get(summary, "cases");
    search best = {{0}, NULL};
    STG_EACH (entry, cases) {
        const json_t *levels = stg_json_at(entry, "record.levels");
        if (stg_recorded_pass(json_object_get(entry, "checks")))
            continue;
        consider(&best, entry, json_object_get(entry, "record"), json_object_get(entry, "checks"));
        STG_EACH (level, levels) {
            consider(&best, entry, level, json_object_get(level, "checks"));
        }
    }
    return best.found;
}

json_t *stg_departures(const json_t *summary)
{
    json_t *found = json_array(), *seen = json_object();
    STG_EACH (entry, json_object_get(summary, "cases")) {
        STG_EACH (departure, stg_json_at(entry, "record.departures")) {
            const char *words = stg_json_text(departure, "summary");
            if (json_object_get(seen, words))
                continue;
            json_t *named = json_copy(departure);
            json_object_set(named, "case", json_object_get(entry, "name"));
            json_array_append_new(found, named);
            json_object_set(seen, words, json_true());
        }
    }
    json_decref(seen);
    return found;
}

typedef struct {
    stg_case spec; /* the smallest that has failed */
    json_t *found;
    const char *check;
    stg_case_runner *trial;
} shrinker;

/* Takes the candidate if the check fails on it too. */
static bool still_fails(shrinker *state, const stg_case *candidate)
{
    json_t *record = state->trial(candidate);
    const json_t *check = stg_named(json_object_get(record, "checks"), state->check);
    const bool fails = check && stg_recorded_failed(check);
    if (fails) {
        char *command = stg_case_command(
            candidate, candidate->depth == STG_CHECK_POSITIVITY ? "run" : "identities");
        json_decref(state->found);
        state->found = describe(check, record, command);
        state->spec = *candidate;
        /* The problem's own counts, where the case gave none. */
        for (size_t c = 0; c < 3; c++)
            state->spec.mesh.cells[c] =
                (int32_t)json_integer_value(json_array_get(stg_json_at(record, "case.sides"), c));
        free(command);
    }
    json_decref(record);
    return fails;
}

static bool drop_a_dimension(shrinker *state)
{
    stg_case smaller = state->spec;
    const char *shape = smaller.mesh.shape;
    const int last = smaller.mesh.cells[2] > 0 ? 2 : 1;
    if (smaller.mesh.cells[last] == 0)
        return false;
    smaller.mesh.cells[last] = 0;
    smaller.mesh.shape = shape && strcmp(shape, "tetrahedron") == 0 ? "triangle" : NULL;
    return still_fails(state, &smaller);
}

static bool shorten_a_side(shrinker *state)
{
    for (int c = 0; c < 3; c++) {
        const int32_t side = state->spec.mesh.cells[c];
        /* Cuts of a half, a quarter, ... down to one cell. */
        for (int32_t cut = side / 2; cut > 0; cut /= 2) {
            stg_case smaller = state->spec;
            smaller.mesh.cells[c] = side - cut;
            if (still_fails(state, &smaller))
                return true;
        }
    }
    return false;
}

static bool simplify_the_mesh(shrinker *state)
{
    stg_case plain = state->spec;
    stg_case boxes = state->spec;
    plain.mesh.name = "cartesian";
    boxes.mesh.shape = NULL;
    return state->spec.mesh.cells[0] > 0 &&
           ((state->spec.mesh.shape && still_fails(state, &boxes)) ||
            (strcmp(state->spec.mesh.name, plain.mesh.name) != 0 && still_fails(state, &plain)));
}

/* `spare` steps past the onset leave a smaller mesh the time to fail later. */
static bool stop_early(shrinker *state, int64_t spare)
{
    stg_case shorter = state->spec;
    shorter.steps = json_integer_value(json_object_get(state->found, "step")) + spare;
    return shorter.steps > 0 && (state->spec.steps == 0 || shorter.steps < state->spec.steps) &&
           still_fails(state, &shorter);
}

json_t *stg_smallest_break(stg_case spec, const char *check, stg_case_runner *trial)
{
    shrinker state = {spec, NULL, check, trial};
    if (!still_fails(&state, &spec))
        return NULL;
    stop_early(&state, 8);
    for (bool shrunk = true; shrunk;)
        shrunk = drop_a_dimension(&state) || shorten_a_side(&state) || simplify_the_mesh(&state);
    if (!stop_early(&state, 0))
        stop_early(&state, 1);
    return state.found;
}
