#include <stdlib.h>

#include "verify/simulation/parts.h"

bool stg_variant_entry(int index, const char **name, const char **summary)
{
    for (int i = 0; i <= index; i++)
        if (!stg_variants[i])
            return false;
    *name = stg_variants[index]->name;
    *summary = stg_variants[index]->summary;
    return true;
}

bool stg_variant_may_give_negative_R(int index)
{
    return stg_variants[index]->may_give_negative_R;
}

static stg_status choose(const stg_case *spec, stg_solver *solver, stg_error *error)
{
    for (const stg_variant *const *variant = stg_variants; *variant; variant++)
        if (strcmp((*variant)->name, spec->scheme) == 0)
            solver->variant = *variant;
    for (const stg_source *const *source = stg_sources; *source; source++)
        if (strcmp((*source)->name, spec->source) == 0)
            solver->source = *source;
    if (!solver->variant)
        return STG_REFUSE(error, "unknown scheme '%s'; see `stagger list`", spec->scheme);
    if (!solver->source)
        return STG_REFUSE(error, "--source is on, off or printed, not '%s'", spec->source);
    return STG_OK;
}

stg_status stg_simulation_accepts(const stg_case *spec, stg_error *error)
{
    stg_solver solver = {0};
    return choose(spec, &solver, error);
}

static void load(stg_simulation *simulation, const stg_state *state)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_level level = simulation->solver.new;
    for (int32_t k = 0; k < mesh->cells; k++) {
        level.rho[k] = (stg_real)state->rho[k];
        level.e[k] = (stg_real)state->e[k];
        level.S[k] = (stg_real)state->S[k];
        level.p[k] = stg_pressure(simulation->solver.gamma, level.rho[k], level.e[k]);
    }
    for (int c = 0; c < mesh->dimension; c++)
        for (int32_t f = 0; f < mesh->faces; f++)
            simulation->solver.new.u[c][f] = (stg_real)state->u[f * mesh->dimension + c];
    for (int32_t f = 0; f < mesh->far_faces; f++) {
        simulation->rho_outside[f] = (stg_real)state->rho_outside[f];
        simulation->e_outside[f] = (stg_real)state->e_outside[f];
    }
}

void stg_simulation_state(const stg_simulation *simulation, stg_state *state)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_level level = simulation->solver.new;
    for (int32_t k = 0; k < mesh->cells; k++) {
        state->rho[k] = (double)level.rho[k];
        state->e[k] = (double)level.e[k];
        state->S[k] = (double)level.S[k];
    }
    for (int c = 0; c < mesh->dimension; c++)
        for (int32_t f = 0; f < mesh->faces; f++)
            state->u[f * mesh->dimension + c] = (double)level.u[c][f];
    for (int32_t f = 0; f < mesh->far_faces; f++) {
        state->rho_outside[f] = (double)simulation->rho_outside[f];
        state->e_outside[f] = (double)simulation->e_outside[f];
    }
}

static void find_centres(stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    simulation->centre = stg_pool_take(&simulation->pool, (size_t)mesh->cells + (size_t)mesh->faces,
                                       sizeof(double[3]));
    if (!simulation->centre)
        return;
    for (int32_t k = 0; k < mesh->cells; k++)
        stg_cell_centre(mesh, k, simulation->centre[k]);
    for (int32_t f = 0; f < mesh->faces; f++)
        stg_face_centre(mesh, f, simulation->centre[mesh->cells + f]);
}

static stg_status assemble(stg_simulation *simulation, const stg_case *spec,
                           const stg_state *initial, stg_error *error)
{
    const stg_mesh *mesh = simulation->mesh;
    const bool forced = simulation->problem && stg_problem_about(simulation->problem)->has_forcing;
    stg_solver *solver = &simulation->solver;
    stg_step_trace *trace = &simulation->trace;
    STG_PROPAGATE(stg_layout_create(mesh, spec->threads, &simulation->layout, error));
    simulation->rho_outside = stg_pool_reals(&simulation->pool, mesh->far_faces);
    simulation->e_outside = stg_pool_reals(&simulation->pool, mesh->far_faces);
    trace->rho_outside = simulation->rho_outside;
    trace->e_outside = simulation->e_outside;
    *solver = (stg_solver){mesh,
                           &simulation->layout,
                           .gamma = trace->gamma,
                           .dt = trace->dt,
                           .alpha = trace->alpha,
                           .rho_outside = trace->rho_outside,
                           .e_outside = trace->e_outside,
                           .seed = spec->mesh.seed};
    STG_PROPAGATE(choose(spec, solver, error));
    if (spec->depth != STG_CHECK_POSITIVITY || spec->observe) {
        trace->chosen = stg_choices_take(mesh, &simulation->pool);
        solver->trace = &trace->chosen;
    }
    if (forced)
        find_centres(simulation);
    STG_PROPAGATE(stg_solver_prepare(solver, &simulation->pool, error));
    STG_PROPAGATE(STG_ALLOCATED(!simulation->pool.exhausted, error));
    load(simulation, initial);
    if (spec->depth == STG_CHECK_POSITIVITY)
        return STG_OK;
    const stg_checker_settings settings = {spec->depth == STG_CHECK_ALL ? spec->scheme : NULL,
                                           spec->mesh.seed, forced, spec->vtk != NULL};
    return stg_checker_create(mesh, &simulation->layout, &settings, &simulation->checker, error);
}

stg_status stg_simulation_create(const stg_case *spec, const stg_mesh *mesh,
                                 const stg_problem *problem, const stg_state *initial, double dt,
                                 stg_simulation **simulation, stg_error *error)
{
    *simulation = malloc(sizeof **simulation);
    STG_PROPAGATE(STG_ALLOCATED(*simulation, error));
    **simulation = (stg_simulation){mesh, problem,
                                    .trace = {.gamma = (stg_real)initial->gamma,
                                              .dt = (stg_real)dt,
                                              .alpha = (stg_real)spec->viscosity,
                                              .step = initial->step},
                                    .lowest = {HUGE_VAL, HUGE_VAL, HUGE_VAL}};
    const stg_status status = assemble(*simulation, spec, initial, error);
    if (status != STG_OK) {
        stg_simulation_free(*simulation);
        *simulation = NULL;
    }
    return status;
}

void stg_simulation_free(stg_simulation *simulation)
{
    if (!simulation)
        return;
    stg_checker_free(simulation->checker);
    stg_layout_free(&simulation->layout);
    stg_pool_free(&simulation->pool);
    free(simulation);
}

void stg_simulation_step(stg_simulation *simulation)
{
    stg_step_trace *trace = &simulation->trace;
    /* The trace's old level is the one that went in, whatever the solver calls it afterwards. */
    trace->old = simulation->solver.new;
    simulation->solver.step = trace->step++;
    stg_step(&simulation->solver);
    trace->new = simulation->solver.new;
    trace->R = simulation->solver.R;
    simulation->steps++;
}

stg_step_trace *stg_simulation_trace(stg_simulation *simulation)
{
    return &simulation->trace;
}

void stg_simulation_check(stg_simulation *simulation)
{
    if (simulation->checker)
        stg_checker_step(simulation->checker, &simulation->trace);
}

const char *stg_simulation_map(const stg_simulation *simulation, int index, double *by_cell)
{
    return simulation->checker ? stg_checker_map(simulation->checker, index, by_cell) : NULL;
}
