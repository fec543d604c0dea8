/* Each change of a switch is located between two samples, and the gas on its sides is compared. */
#include "refs/case/jumps.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "meshes/measure.h"
#include "meshes/sides.h"
#include "refs/case/map.h"
#include "refs/case/smooth.h"
#include "refs/formulas/derivative.h"
#include "refs/formulas/switches.h"

/* The sides end up 16^-DIGITS = 6e-14 of the box apart, so that a smooth field agrees on them. */
enum { CHANGES_TRIED = 128, DIGITS = 11 };

/*
 * The first is of the fluxes, and admits states that are typed with six digits. The second is of
 * what the jumps contribute to them, which in a liquid or a slow flow is far less.
 */
static const double negligible_imbalance = 1e-5, negligible_share = 1e-3;

typedef struct {
    double at[2][STG_COORDINATES]; /* its two sides */
    double path[STG_COORDINATES];  /* from the sample on the first to that on the second */
    double gas[2][STG_UNKNOWNS];
} change;

/* The first unknown that jumps, or -1. */
static int jumping_unknown(const stg_formulas *formulas, const change *found)
{
    for (int k = 0; k < STG_UNKNOWNS; k++)
        if (fabs(found->gas[1][k] - found->gas[0][k]) >
            STG_NEGLIGIBLE_JUMP * formulas->range[k] + 64 * DBL_EPSILON * formulas->size[k])
            return k;
    return -1;
}

static bool lies_in_cell(const stg_mesh *mesh, int32_t cell, const double x[3])
{
    for (int j = 0; j < stg_cell_shape(mesh, cell)->faces; j++) {
        int32_t vertex[STG_MAX_FACE_VERTICES];
        stg_face_vertices(mesh, cell, j, vertex);
        const stg_xyz arm =
            xyz_minus((stg_xyz){x[0], x[1], x[2]}, xyz_of_vertex(&mesh->raw, vertex[0]));
        if (xyz_dot(arm, stg_side_area(mesh, stg_side(cell, j))) > 0)
            return false;
    }
    return true;
}

/* The line between two samples may leave a domain that is not convex. */
static bool lies_in_domain(const stg_problem *problem, const double x[3])
{
    const stg_mesh *mesh = problem->mesh;
    for (int32_t cell = 0; mesh && cell < mesh->cells; cell++)
        if (lies_in_cell(mesh, cell, x))
            return true;
    return !mesh && stg_box_holds(&problem->facts.box, problem->facts.dimension, x);
}

/* n_t U + n . F(U) through a surface with the normal n in space and time, and the sizes of it. */
static void flux_across(const stg_eos *eos, const stg_gas *gas, const double n[STG_COORDINATES],
                        double flux[STG_UNKNOWNS], double size[STG_UNKNOWNS])
{
    const double u2 = stg_dot3(gas->u, gas->u), un = stg_dot3(gas->u, n);
    const double signal = sqrt(u2) + stg_eos_sound_speed(eos, gas->rho, gas->p);
    flux[STG_OF_RHO] = gas->rho * (n[STG_T] + un);
    size[STG_OF_RHO] = gas->rho * (fabs(n[STG_T]) + signal * sqrt(stg_dot3(n, n)));
    for (int c = 0; c < 3; c++) {
        flux[STG_OF_U + c] = flux[STG_OF_RHO] * gas->u[c] + gas->p * n[c];
        size[STG_OF_U + c] = size[STG_OF_RHO] * signal;
    }
    const double energy = stg_eos_energy(eos, gas->rho, gas->p) + u2 / 2;
    flux[STG_OF_P] = flux[STG_OF_RHO] * energy + gas->p * un;
    size[STG_OF_P] = size[STG_OF_RHO] * (energy + signal * signal);
}

/* Bounds on how far each flux moves with the jumps, one variable at a time. */
static void jump_terms(const stg_eos *eos, const change *found, const double n[STG_COORDINATES],
                       double terms[STG_UNKNOWNS])
{
    const stg_gas a = stg_gas_from(found->gas[0], 1), b = stg_gas_from(found->gas[1], 1);
    const double du[3] = {b.u[0] - a.u[0], b.u[1] - a.u[1], b.u[2] - a.u[2]};
    const double area = sqrt(stg_dot3(n, n)), slip = sqrt(stg_dot3(du, du)), dp = fabs(b.p - a.p);
    const double u = sqrt(fmax(stg_dot3(a.u, a.u), stg_dot3(b.u, b.u))), rho = fmax(a.rho, b.rho);
    const double sweep = fabs(n[STG_T]) + u * area;
    const double E[2] = {a.rho * stg_eos_energy(eos, a.rho, a.p),
                         b.rho * stg_eos_energy(eos, b.rho, b.p)};
    terms[STG_OF_RHO] = fabs(b.rho - a.rho) * sweep + rho * slip * area;
    for (int c = 0; c < 3; c++)
        terms[STG_OF_U + c] = terms[STG_OF_RHO] * u + rho * slip * sweep + dp * area;
    terms[STG_OF_P] = terms[STG_OF_U] * u + fabs(E[1] - E[0]) * sweep +
                      (fmax(E[0], E[1]) + fabs(a.p)) * slip * area;
}

/* `surface` gives the level and its four derivatives. */
static stg_status require_shock(const stg_problem *problem, const stg_program *surface,
                                const change *found, stg_error *error)
{
    double level[2][1 + STG_COORDINATES], flux[2][STG_UNKNOWNS], size[2][STG_UNKNOWNS];
    const double *n = &level[0][1];
    for (int side = 0; side < 2; side++) {
        const stg_gas gas = stg_gas_from(found->gas[side], 1);
        stg_program_at(surface, found->at[side], found->at[side][STG_T], level[side]);
        flux_across(&problem->facts.gas, &gas, n, flux[side], size[side]);
    }
    /* A level that jumps has a switch inside it, which is tested by itself. */
    const double rise = stg_dot3(n, found->path) + n[STG_T] * found->path[STG_T];
    if (!(fabs(level[1][0] - level[0][0]) < 1e-6 * fabs(rise)))
        return STG_OK;
    const stg_phrase place = stg_place_in(&problem->facts, found->at[0], found->at[0][STG_T]);
    double terms[STG_UNKNOWNS];
    jump_terms(&problem->facts.gas, found, n, terms);
    for (int k = 0; k < STG_UNKNOWNS; k++) {
        const double imbalance = fabs(flux[1][k] - flux[0][k]),
                     scale = fmax(size[0][k], size[1][k]);
        if (imbalance >
            fmin(negligible_imbalance * scale, negligible_share * terms[k] + 1e-12 * scale))
            return STG_REFUSE(error,
                              "%s: [exact] is no solution of the Euler equations: its jump at %s "
                              "leaves a residual in the Rankine-Hugoniot condition for %s, which "
                              "is %.2g of the jumps' terms",
                              problem->name, place.text, stg_equation_names[k],
                              imbalance / terms[k]);
    }
    const int downstream = flux[0][STG_OF_RHO] * rise > 0;
    if (fabs(flux[0][STG_OF_RHO]) > negligible_imbalance * size[0][STG_OF_RHO] &&
        found->gas[downstream][STG_OF_RHO] <
            (1 - negligible_imbalance) * found->gas[!downstream][STG_OF_RHO])
        return STG_REFUSE(error,
                          "%s: [exact] is no physical solution: the gas expands through its jump "
                          "at %s, which breaks the entropy condition",
                          problem->name, place.text);
    return STG_OK;
}

static stg_status test_change(stg_problem *problem, const stg_program *surface, change *found,
                              stg_error *error)
{
    stg_status status = STG_OK;
    for (int side = 0; side < 2; side++)
        stg_program_at(problem->formulas->gas_at, found->at[side], found->at[side][STG_T],
                       found->gas[side]);
    const int k = jumping_unknown(problem->formulas, found);
    if (k < 0)
        return STG_OK;
    if (problem->facts.has_forcing) {
        stg_error_set(error, "it jumps from %g to %g at %s, but a manufactured flow must be smooth",
                      found->gas[0][k], found->gas[1][k],
                      stg_place_in(&problem->facts, found->at[0], found->at[0][STG_T]).text);
        status = stg_blame_formula(problem, k, error);
    } else {
        status = require_shock(problem, surface, found, error);
    }
    const bool is_news = status != STG_OK || problem->facts.waves == STG_NO_JUMP;
    if (is_news && !lies_in_domain(problem, found->at[0]))
        return STG_OK;
    problem->facts.waves = STG_OTHER_JUMPS;
    problem->facts.feature_size = INFINITY;
    return status;
}

static stg_status test_switch(stg_problem *problem, const stg_samples *samples, stg_switch of,
                              bool *changes, stg_error *error)
{
    stg_status status = STG_OK;
    stg_graph *graph = &problem->formulas->graph;
    stg_program *side = NULL, *surface = NULL;
    stg_node n[1][STG_COORDINATES];
    STG_TRY(stg_program_compile(graph, &of.side, 1, STG_OWN_TIMES, &side, error));
    stg_program_run(side, samples->at, STG_RANDOM_SAMPLES, samples->value, 0);
    for (int i = 1, tried = 0; i < STG_RANDOM_SAMPLES && tried < CHANGES_TRIED; i++) {
        change found;
        if (samples->value[i] == samples->value[i - 1])
            continue;
        *changes = true;
        if (!problem->facts.has_exact)
            break;
        if (tried++ == 0) {
            STG_TRY(stg_differentiate(graph, &of.level, 1, n, error));
            const stg_node results[] = {of.level, n[0][0], n[0][1], n[0][2], n[0][3]};
            STG_TRY(stg_program_compile(graph, results, 5, STG_OWN_TIMES, &surface, error));
        }
        for (int v = 0; v < STG_COORDINATES; v++) {
            found.at[0][v] = samples->at[v][i - 1];
            found.at[1][v] = samples->at[v][i];
            found.path[v] = found.at[1][v] - found.at[0][v];
        }
        stg_program_bracket(side, found.at[0], found.at[1], DIGITS);
        STG_TRY(test_change(problem, surface, &found, error));
    }
done:
    free(side);
    free(surface);
    return status;
}

stg_status stg_test_jumps(stg_problem *problem, const stg_samples *samples, stg_error *error)
{
    stg_status status = STG_OK;
    stg_formulas *formulas = problem->formulas;
    stg_graph *graph = &formulas->graph;
    const stg_node nodes = graph->count;
    stg_node region = STG_ZERO;
    bool *needed = stg_graph_needed(graph, formulas->gas, STG_UNKNOWNS);
    STG_TRY(STG_ALLOCATED(needed, error));
    for (stg_node n = 0; n < nodes; n++) {
        const stg_switch of =
            needed[n] ? stg_switch_of(graph, n) : (stg_switch){STG_ZERO, STG_ZERO};
        /* What a user compares may hold in a region too small for the samples. */
        bool changes = of.side == n && n != STG_ZERO;
        if (of.side != STG_ZERO)
            STG_TRY(test_switch(problem, samples, of, &changes, error));
        if (changes)
            region = stg_region_with(graph, region, of.side, n);
    }
    if (region != STG_ZERO)
        status = stg_program_compile(graph, &region, 1, STG_ONE_TIME, &formulas->region_at, error);
done:
    free(needed);
    return status;
}
