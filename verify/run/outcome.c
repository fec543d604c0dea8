/* What is measured on the last state of the scheme's run. */
#include "verify/run/run.h"

#include <float.h>

#include "base/precision.h"
#include "meshes/files/vtk.h"

/* Adds a share of the components that a face holds. */
static void add_velocity(const stg_setup *setup, const double *u, int32_t face, int parts,
                         double sum[3])
{
    const stg_mesh *mesh = setup->mesh;
    for (int c = 0; c < mesh->dimension; c++)
        if (stg_face_holds(setup->dual_cells, mesh, face, c))
            sum[c] += u[(ptrdiff_t)face * mesh->dimension + c] / parts;
}

static stg_cell_value scalars_of(const void *source, size_t index)
{
    const stg_run *run = source;
    const stg_mesh *mesh = run->setup.mesh;
    const stg_state *state = &run->setup.state;
    const stg_means *exact = &run->exact;
    const int32_t K = (int32_t)index;

    const double p =
        state->p ? state->p[K] : stg_eos_pressure(&state->gas, state->rho[K], state->e[K]);
    stg_cell_value cell = {.volume = mesh->volume[K],
                           .value = {state->rho[K], {0}, p, state->e[K]},
                           .exact = stg_primitives_unknown()};
    if (exact->rho)
        cell.exact = (stg_primitives){exact->rho[K], {0}, exact->p[K], exact->e[K]};
    return cell;
}

/* A cell's velocity is the mean over its faces. */
static stg_cell_value cell_of(const void *source, size_t index)
{
    const stg_run *run = source;
    const stg_mesh *mesh = run->setup.mesh;
    const int32_t K = (int32_t)index;
    const int faces = stg_cell_shape(mesh, K)->faces,
              parts = stg_dual_parts(run->setup.dual_cells, faces);
    stg_cell_value cell = scalars_of(source, index);
    stg_cell_centre(mesh, K, cell.x);
    for (int j = 0; j < faces; j++) {
        add_velocity(&run->setup, run->setup.state.u, stg_face_of(mesh, K, j), parts, cell.value.u);
        if (run->exact.u)
            add_velocity(&run->setup, run->exact.u, stg_face_of(mesh, K, j), parts, cell.exact.u);
    }
    return cell;
}

static stg_cell_value dual_cell_of(const void *source, size_t index)
{
    const stg_run *run = source;
    const int32_t face = (int32_t)index;
    const stg_mesh *mesh = run->setup.mesh;
    stg_cell_value cell = {.volume = stg_dual_cell_volume(run->setup.dual_cells, mesh, face)};
    add_velocity(&run->setup, run->setup.state.u, face, 1, cell.value.u);
    for (int c = 0; c < 3 && c < mesh->dimension; c++) {
        cell.exact.u[c] = run->exact.u ? run->exact.u[(ptrdiff_t)face * mesh->dimension + c] : NAN;
        cell.lacks_u[c] = !stg_face_holds(run->setup.dual_cells, mesh, face, c);
    }
    return cell;
}

static uint64_t digest_of(const stg_mesh *mesh, const stg_state *state)
{
    uint64_t digest = stg_hash_doubles(1, state->rho, (size_t)mesh->cells);
    digest = stg_hash_doubles(digest, state->e, (size_t)mesh->cells);
    digest = stg_hash_doubles(digest, state->S, (size_t)mesh->cells);
    return stg_hash_doubles(digest, state->u, (size_t)mesh->faces * (size_t)mesh->dimension);
}

stg_status stg_run_find_exact(stg_run *run, stg_error *error)
{
    const stg_setup *setup = &run->setup;
    const stg_mesh *mesh = setup->mesh;
    const size_t cells = (size_t)mesh->cells;
    stg_means *exact = &run->exact;
    if (!stg_setup_has_exact(setup))
        return STG_OK;
    exact->rho = stg_pool_take(&run->pool, cells, sizeof(double));
    exact->e = stg_pool_take(&run->pool, cells, sizeof(double));
    exact->p = stg_pool_take(&run->pool, cells, sizeof(double));
    exact->u =
        stg_pool_take(&run->pool, (size_t)mesh->faces * (size_t)mesh->dimension, sizeof(double));
    STG_PROPAGATE(STG_ALLOCATED(!run->pool.exhausted, error));
    return stg_setup_means(setup, setup->state.time, exact, error);
}

/*
 * Only smooth flows and Riemann problems have exact totals that are sharp. Other flows rely on the
 * budgets.
 */
static bool can_diagnose(const stg_setup *setup)
{
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    return (facts->waves == STG_RIEMANN_WAVES || facts->waves == STG_NO_JUMP) &&
           !setup->foreign_gas && facts->time > 0 &&
           fabs(setup->state.time - facts->time) <= 1e-12 * facts->time;
}

stg_status stg_run_measure(stg_run *run, stg_error *error)
{
    const stg_setup *setup = &run->setup;
    const stg_mesh *mesh = setup->mesh;
    /* Meshes and exact means are doubles. Each step's rounding adds up as a random walk. */
    const double precision = fmax(stg_precision_epsilon, DBL_EPSILON) * sqrt((double)setup->steps);
    run->result = (stg_result){(size_t)mesh->cells,
                               cell_of,
                               run,
                               (size_t)mesh->faces,
                               dual_cell_of,
                               scalars_of,
                               {true, true, true, true},
                               .spacing = stg_setup_spacing(setup),
                               .precision = precision,
                               .from_means = true,
                               .in_energy = true};
    stg_mesh_bounds(mesh, &run->result.box);
    run->on_mesh = true;
    run->digest = digest_of(mesh, &setup->state);
    if (setup->problem) {
        run->measured.spacing = run->result.spacing;
        run->measured.round_off = STG_ROUND_OFF_LIMIT * precision;
    }
    STG_PROPAGATE(stg_run_find_exact(run, error));
    if (setup->problem && can_diagnose(setup))
        STG_PROPAGATE(stg_diagnose(setup->problem, &run->result, &run->measured, error));
    else if (stg_setup_has_exact(setup))
        stg_measure_windows(stg_problem_about(setup->problem), &run->result,
                            &run->measured.windows);
    stg_errors *errors = &run->measured.errors;
    *errors = stg_errors_of(&run->result, &setup->state.gas);
    errors->known = stg_setup_has_exact(setup);
    return STG_OK;
}

stg_status stg_run_write_vtk(const stg_run *run, const char *path, stg_error *error)
{
    enum { VALUE, EXACT, ERROR, KINDS };
    static const char *const names[STG_FIELDS][KINDS] = {{"rho", "rho_exact", "rho_error"},
                                                         {"u", "u_exact", "u_error"},
                                                         {"p", "p_exact", "p_error"},
                                                         {"e", "e_exact", "e_error"}};
    const stg_mesh *mesh = run->setup.mesh;
    const int kinds = run->exact.rho ? KINDS : 1;
    stg_pool pool = {0};
    stg_cell_field fields[1 + KINDS * STG_FIELDS + STG_MAX_RESIDUAL_MAPS] = {
        {"S", 1, run->setup.state.S}};
    double *values[STG_FIELDS][KINDS] = {{NULL}};
    int count = 1;
    for (int f = 0; f < STG_FIELDS; f++)
        for (int kind = 0; kind < kinds; kind++) {
            const int components = f == STG_U ? mesh->dimension : 1;
            values[f][kind] =
                stg_pool_take(&pool, (size_t)mesh->cells * (size_t)components, sizeof(double));
            fields[count++] = (stg_cell_field){names[f][kind], components, values[f][kind]};
        }
    for (size_t k = 0; !pool.exhausted && k < (size_t)mesh->cells; k++) {
        const stg_cell_value cell = cell_of(run, k);
        for (stg_field f = 0; f < STG_FIELDS; f++) {
            const size_t components = f == STG_U ? (size_t)mesh->dimension : 1;
            for (size_t c = 0; c < components && c < 3; c++) {
                const double value = c > 0 ? cell.value.u[c] : stg_field_of(&cell.value, f);
                const double exact = c > 0 ? cell.exact.u[c] : stg_field_of(&cell.exact, f);
                const double of[KINDS] = {value, exact, value - exact};
                for (int kind = 0; kind < kinds; kind++)
                    values[f][kind][k * components + c] = of[kind];
            }
        }
    }
    for (int i = 0; i < run->maps; i++)
        fields[count++] = (stg_cell_field){run->map_name[i], 1, run->map[i]};

    stg_status status = STG_ALLOCATED(!pool.exhausted, error);
    if (status == STG_OK)
        status = stg_vtk_write(path,
                               &(stg_vtk_contents){mesh, fields, count, run->setup.state.time,
                                                   stg_is_series_path(run->setup.spec.vtk)},
                               error);
    stg_pool_free(&pool);
    return status;
}
