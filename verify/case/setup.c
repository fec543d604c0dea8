#include "verify/case/setup.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/random.h"
#include "meshes/families/distortion.h"
#include "meshes/files/vtk.h"
#include "meshes/sweep/dual.h"

/* Below this many cells each, threads spend more time waiting than they save. */
enum { CELLS_FOR_A_THREAD = 8192 };

static bool starts_from_state(const stg_case *spec)
{
    return spec->from || spec->given_state;
}

stg_status stg_setup_accepts(const stg_case *spec, stg_error *error)
{
    if (!stg_names_problem(&spec->problem) && !starts_from_state(spec))
        return STG_REFUSE(error, "give --problem NAME, --left and --right, or --from FILE");
    stg_case but_time = *spec;
    but_time.problem.time = NAN;
    if (!stg_names_problem(&spec->problem) && *stg_case_overrides(&but_time).text)
        return STG_REFUSE(error,
                          "options such as %s need a problem: a state file holds its own gas",
                          stg_case_overrides(&but_time).text);
    if (!stg_names_problem(&spec->problem) && spec->steps == 0 && isnan(spec->problem.time))
        return STG_REFUSE(error, "a run from a state file needs --steps or --time");
    if (spec->save)
        STG_PROPAGATE(stg_output_probe(spec->save, error));
    const bool series = spec->vtk && stg_is_series_path(spec->vtk);
    if (spec->vtk && !series && !stg_is_vtk_path(spec->vtk))
        return STG_REFUSE(error, "--vtk needs a name that ends in .vtu, .vtk or .pvd, not '%s'",
                          spec->vtk);
    if (spec->frames > 0 && !series)
        return STG_REFUSE(error, "--frames needs --vtk FILE.pvd");
    if (spec->vtk)
        STG_PROPAGATE(stg_output_probe(spec->vtk, error));
    const stg_choice *chosen[STG_KINDS];
    STG_PROPAGATE(stg_case_resolve(spec, NULL, chosen, error));
    /* No mesh of these sides has fewer cells. */
    int dimension = 0;
    double cells = 1;
    for (; dimension < 3 && spec->mesh.cells[dimension] > 0; dimension++)
        cells *= ldexp(spec->mesh.cells[dimension], spec->mesh.subdivisions);
    return dimension > 0 ? stg_choices_fit(chosen, dimension, cells, error) : STG_OK;
}

/* Once the state has its gas. A state file names a user's gas law, and an option may name another.
 */
static stg_status choose(stg_setup *setup, stg_error *error)
{
    stg_state *state = &setup->state;
    stg_case asked = setup->spec;
    if (*state->gas_law && asked.gas && strcmp(asked.gas, state->gas_law) != 0)
        return STG_REFUSE(error, "the state has the gas law '%s', not '%s'", state->gas_law,
                          asked.gas);
    asked.gas = *state->gas_law ? state->gas_law : asked.gas;
    asked.layout = !asked.layout && state->normal_only ? "mac" : asked.layout;
    STG_PROPAGATE(stg_case_resolve(&asked, &state->gas, setup->chosen, error));
    STG_PROPAGATE(
        stg_choices_fit(setup->chosen, setup->mesh->dimension, setup->mesh->cells, error));
    setup->dual_cells = setup->chosen[STG_LAYOUT]->dual_cells;
    const bool mac = setup->dual_cells == STG_MAC_CELLS;
    if (state->normal_only && !mac)
        return STG_REFUSE(
            error, "the state is of --layout mac: it lacks the tangential velocities that %s needs",
            asked.layout);
    state->normal_only = mac;
    setup->foreign_gas = stg_gas_is_foreign(setup->chosen[STG_GAS_LAW], &state->gas);
    if (setup->foreign_gas)
        snprintf(state->gas_law, sizeof state->gas_law, "%s", setup->chosen[STG_GAS_LAW]->name);
    return mac ? stg_mesh_is_of_boxes(setup->mesh, error) : STG_OK;
}

double stg_setup_energy(const stg_setup *setup, const stg_gas *gas)
{
    if (setup->foreign_gas)
        return stg_law_at(setup->chosen[STG_GAS_LAW], &setup->state.gas, STG_LAW_ENERGY, gas->rho,
                          gas->p);
    return stg_internal_energy(gas, &setup->state.gas);
}

static int threads_for(const stg_case *spec, const stg_mesh *mesh)
{
    if (spec->threads > 0)
        return spec->threads;
    return (int)fmax(1, fmin(fmin(omp_get_max_threads(), STG_MAX_THREADS),
                             (double)mesh->cells / CELLS_FOR_A_THREAD));
}

bool stg_setup_has_exact(const stg_setup *setup)
{
    const stg_problem_facts *facts = setup->problem ? stg_problem_about(setup->problem) : NULL;
    return facts && facts->has_exact && (facts->has_forcing || !setup->foreign_gas);
}

stg_status stg_setup_means(const stg_setup *setup, double time, stg_means *means, stg_error *error)
{
    means->dual_cells = setup->dual_cells;
    means->threads = threads_for(&setup->spec, setup->mesh);
    means->for_own_scheme = true;
    STG_PROPAGATE(time == 0 ? stg_problem_initial(setup->problem, setup->mesh, means, error)
                            : stg_problem_means(setup->problem, setup->mesh, time, means, error));
    /* A user's gas has the problem's density and pressure. */
    for (int32_t k = 0; setup->foreign_gas && k < setup->mesh->cells; k++)
        means->e[k] = stg_setup_energy(
            setup, &(stg_gas){means->rho[k], .p = stg_eos_pressure(&setup->state.gas, means->rho[k],
                                                                   means->e[k])});
    return STG_OK;
}

static bool on_generated_mesh(const stg_case *spec)
{
    return !starts_from_state(spec) && stg_is_family(spec->mesh.name);
}

static stg_status pose_problem(stg_setup *setup, const stg_problem_request *request,
                               stg_error *error)
{
    stg_problem_free(setup->problem);
    setup->problem = NULL;
    if (on_generated_mesh(&setup->spec))
        return stg_problem_create(request, setup->spec.mesh.cells, &setup->problem, error);
    return stg_problem_create_on(request, setup->mesh, &setup->problem, error);
}

stg_status stg_case_pose(stg_case *spec, stg_problem **problem, stg_mesh **mesh, stg_error *error)
{
    if (!stg_is_family(spec->mesh.name)) {
        STG_PROPAGATE(stg_mesh_create(&spec->mesh, NULL, mesh, error));
        return stg_problem_create_on(&spec->problem, *mesh, problem, error);
    }
    if (spec->mesh.cells[0] == 0)
        STG_PROPAGATE(stg_problem_default_cells(&spec->problem, spec->mesh.cells, error));
    STG_PROPAGATE(stg_problem_create(&spec->problem, spec->mesh.cells, problem, error));
    return stg_mesh_create(&spec->mesh, &stg_problem_about(*problem)->box, mesh, error);
}

static stg_status resume(stg_setup *setup, stg_error *error)
{
    const stg_case *spec = &setup->spec;
    if (spec->from)
        STG_PROPAGATE(stg_state_read(spec->from, &setup->own_mesh, &setup->state, error));
    else
        STG_PROPAGATE(stg_state_copy(spec->given_mesh, spec->given_state, &setup->state, error));
    setup->mesh = spec->from ? setup->own_mesh : spec->given_mesh;
    setup->origin = spec->from ? stg_state_hash(setup->mesh, &setup->state) : 0;
    STG_PROPAGATE(choose(setup, error));
    if (!stg_names_problem(&spec->problem))
        return STG_OK;
    STG_PROPAGATE(pose_problem(setup, &spec->problem, error));
    const stg_eos *own = &setup->state.gas, *asked = &stg_problem_about(setup->problem)->gas;
    const char *const names[3] = {"gamma", "p_inf", "covolume"};
    const double values[3][2] = {
        {own->gamma, asked->gamma}, {own->p_inf, asked->p_inf}, {own->covolume, asked->covolume}};
    for (int i = 0; i < 3; i++)
        if (values[i][0] != values[i][1])
            return STG_REFUSE(error, "the state has %s = %s, but the problem has %s", names[i],
                              stg_shortest(values[i][0]).text, stg_shortest(values[i][1]).text);
    return STG_OK;
}

static stg_status begin(stg_setup *setup, stg_error *error)
{
    STG_PROPAGATE(stg_case_pose(&setup->spec, &setup->problem, &setup->own_mesh, error));
    const stg_mesh *mesh = setup->mesh = setup->own_mesh;
    stg_state *state = &setup->state;
    state->gas = stg_problem_about(setup->problem)->gas;
    STG_PROPAGATE(choose(setup, error));
    /* A mesh file's outlet follows the exact solution, if there is one. */
    if (!on_generated_mesh(&setup->spec) && stg_setup_has_exact(setup))
        stg_mesh_prescribe_outflow(setup->own_mesh);
    STG_PROPAGATE(stg_state_allocate(state, mesh, error));
    const double start = omp_get_wtime();
    STG_PROPAGATE(stg_setup_means(
        setup, 0, &(stg_means){.rho = state->rho, .e = state->e, .u = state->u}, error));
    setup->means_seconds = omp_get_wtime() - start;
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        const int32_t f = stg_first_far_face(mesh) + far;
        double x[3];
        stg_face_centre(mesh, f, x);
        const stg_gas gas = stg_problem_at(setup->problem, x, 0);
        const int32_t K = mesh->face_cell[0][f];
        state->rho_outside[far] = mesh->outflow[far] ? state->rho[K] : gas.rho;
        state->e_outside[far] = mesh->outflow[far] ? state->e[K] : stg_setup_energy(setup, &gas);
        memcpy(&state->u[(ptrdiff_t)f * mesh->dimension], gas.u,
               (size_t)mesh->dimension * sizeof(double));
    }
    return STG_OK;
}

/* A state file's velocities are left alone, so that a restart continues bit for bit. */
static void slide_along_walls(const stg_mesh *mesh, double *u)
{
    for (int32_t f = mesh->internal_faces; f < mesh->internal_faces + mesh->wall_faces; f++) {
        double *velocity = &u[(ptrdiff_t)f * mesh->dimension];
        const double measure = stg_face_measure(mesh, f);
        double across = 0;
        for (int c = 0; c < mesh->dimension; c++)
            across += velocity[c] * (mesh->area[c][f] / measure);
        for (int c = 0; c < mesh->dimension; c++)
            velocity[c] -= across * (mesh->area[c][f] / measure);
    }
}

static void nudge_values(gsl_rng *random, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const unsigned long way = gsl_rng_uniform_int(random, 3);
        if (way > 0 && values[i] != 0)
            values[i] = nextafter(values[i], way == 1 ? -DBL_MAX : DBL_MAX);
    }
}

static stg_status nudge(stg_setup *setup, stg_error *error)
{
    gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, (uint32_t)setup->spec.nudge);
    STG_PROPAGATE(STG_ALLOCATED(random, error));
    nudge_values(random, setup->state.rho, (size_t)setup->mesh->cells);
    nudge_values(random, setup->state.e, (size_t)setup->mesh->cells);
    nudge_values(random, setup->state.u,
                 (size_t)setup->mesh->faces * (size_t)setup->mesh->dimension);
    gsl_rng_free(random);
    return STG_OK;
}

double stg_setup_spacing(const stg_setup *setup)
{
    /* A family's problem knows of --cells, but not of --subdivide. */
    const int halvings = on_generated_mesh(&setup->spec) ? setup->spec.mesh.subdivisions : 0;
    if (!setup->problem)
        return NAN;
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    const stg_distortion *distortion = stg_distortion_named(setup->spec.mesh.distortion);
    double stretch = 1;
    for (int c = 0; distortion && c < facts->dimension; c++)
        stretch = facts->idle[c] ? stretch : fmax(stretch, distortion->stretch[c > 0]);
    return ldexp(stretch * facts->spacing, -halvings);
}

stg_status stg_setup_create(const stg_case *spec, stg_setup *setup, stg_error *error)
{
    *setup = (stg_setup){.asked = *spec, .spec = *spec};
    STG_PROPAGATE(stg_setup_accepts(spec, error));
    STG_PROPAGATE(starts_from_state(spec) ? resume(setup, error) : begin(setup, error));
    const stg_mesh *mesh = setup->mesh;
    if (spec->save)
        STG_PROPAGATE(stg_state_probe(spec->save, mesh, error));
    if (!starts_from_state(spec))
        slide_along_walls(mesh, setup->state.u);
    if (isnan(spec->viscosity))
        setup->spec.viscosity = mesh->dimension == 1 || setup->dual_cells == STG_MAC_CELLS ? 0 : 1;
    if (setup->chosen[STG_TIME_SCHEME]->implicit)
        stg_case_settle(&setup->spec, "upwinding");
    setup->spec.threads = threads_for(spec, mesh);
    setup->regularity = stg_mesh_regularity(mesh);
    STG_PROPAGATE(stg_setup_choose_step(setup, error));

    /* --steps may lead past the time up to which the problem's facts hold. */
    if (setup->problem && setup->end > stg_problem_about(setup->problem)->time) {
        stg_problem_request longer = spec->problem;
        longer.time = setup->end;
        STG_PROPAGATE(pose_problem(setup, &longer, error));
    }
    return !isnan(spec->nudge) ? nudge(setup, error) : STG_OK;
}

void stg_setup_free(stg_setup *setup)
{
    stg_problem_free(setup->problem);
    stg_mesh_free(setup->own_mesh);
    stg_state_free(&setup->state);
    *setup = (stg_setup){0};
}
