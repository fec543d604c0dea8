/* A gas law must agree with itself, and the rest of a scheme must hold no gamma of its own. */
#include <math.h>
#include <stdlib.h>

#include "verify/checker/checker.h"
#include "verify/conformance/suite.h"

/* c^2 = dp/drho along de = p / rho^2 drho. The central difference is good to about 1e-10. */
static double isentropic_speed(const stg_sample *sample, double rho, double e)
{
    const double drho = 1e-5 * rho, de = stg_sample_pressure(sample, rho, e) / (rho * rho) * drho;
    return sqrt((stg_sample_pressure(sample, rho + drho, e + de) -
                 stg_sample_pressure(sample, rho - drho, e - de)) /
                (2 * drho));
}

void stg_test_gas_law(stg_suite *suite, stg_sample *sample)
{
    stg_sample_draw(sample, stg_gas_within(20, 20, 0, 0));
    for (int32_t k = 0; k < sample->mesh->cells; k++) {
        const double rho = sample->first.rho[k], e = sample->first.e[k];
        const double back = stg_sample_energy(sample, rho, stg_sample_pressure(sample, rho, e));
        const double c = stg_sample_sound_speed(sample, rho, e);
        stg_suite_note(suite, STG_THERMODYNAMICS, fabs(back / e - 1), sample,
                       "e(rho, p) does not undo p(rho, e)");
        stg_suite_note(suite, STG_THERMODYNAMICS, fabs(c / isentropic_speed(sample, rho, e) - 1),
                       sample, "the speed of sound is not sqrt(dp/drho) at constant entropy");
    }
    const stg_eos *gas = &sample->first.gas;
    sample->first.gas = (stg_eos){.gamma = gas->gamma};
    for (int32_t k = 0; suite->promises->ideal_at_zero && k < sample->mesh->cells; k++) {
        const double rho = sample->first.rho[k], e = sample->first.e[k];
        const double p = stg_sample_pressure(sample, rho, e);
        stg_suite_note(suite, STG_IDEAL_LIMIT, fabs(p / stg_eos_pressure(gas, rho, e) - 1), sample,
                       "");
    }
}

/* Sound this weak is linear to about 1e-7, and rounding blurs it by about 1e-9. */
static const double amplitude = 1e-7;

/* A uniform gas, and all that a run did to weak sound in it, in units free of gamma. */
typedef struct {
    double rho, e, p, c, mach;
    double *value;
    size_t count;
} acoustic_response;

static void record_face_values(acoustic_response *response, const stg_mesh *mesh,
                               const stg_choices *chosen)
{
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        response->value[response->count++] = chosen->rho_face[f] / response->rho / amplitude;
        response->value[response->count++] =
            (chosen->e_face[f] - response->e) * response->rho / response->p / amplitude;
    }
}

/*
 * In a gas at rest the whole state is the same for every gamma. In a flow only the face values, rho
 * and the momentum's fluxes are: the pressure mixes the values of rho and e in shares set by gamma.
 */
static void record_response(void *observer, const stg_observation *step)
{
    acoustic_response *response = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_choices *chosen = &step->trace->chosen;
    const stg_level new = step->trace->new;
    if (step->index + 1 < step->steps)
        return;
    response->count = 0;
    if (response->mach == 0) {
        for (int32_t i = 0; i < mesh->faces * mesh->dimension; i++)
            response->value[response->count++] =
                new.u[i % mesh->dimension][i / mesh->dimension] / response->c / amplitude;
        return;
    }
    record_face_values(response, mesh, chosen);
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double area = pow(mesh->volume[k], 1 - 1.0 / mesh->dimension);
        response->value[response->count++] = chosen->u_dual[0][k] / response->c / amplitude;
        const double nu = chosen->nu[k] + (chosen->nu_hourglass ? chosen->nu_hourglass[k] : 0);
        response->value[response->count++] = nu / (response->rho * response->c * area);
    }
}

/* The same isentropic disturbance for any gamma, as the seed is the same. */
static bool run_acoustic(stg_suite *suite, stg_sample *sample, double gamma,
                         acoustic_response *response)
{
    const stg_mesh *mesh = sample->mesh;
    stg_state *state = &sample->first;
    state->gas.gamma = gamma;
    response->rho = response->p = 2;
    response->e = stg_sample_energy(sample, response->rho, response->p);
    response->c = isentropic_speed(sample, response->rho, response->e);
    gsl_rng_set(sample->random, sample->request.seed);
    stg_sample_draw(sample,
                    stg_gas_within(1, 1, response->mach * response->c, amplitude * response->c));
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double squeeze = amplitude * gsl_rng_uniform(sample->random);
        state->rho[k] = response->rho * (1 + squeeze);
        state->e[k] = response->e + response->p / response->rho * squeeze;
    }
    sample->dt = 0.1 * stg_mesh_regularity(mesh).thinnest / response->c;
    return stg_suite_run(suite, sample,
                         (stg_sample_run){response->mach == 0 ? 3 : 1, .observe = record_response,
                                          .observer = response});
}

/* Linear acoustics knows rho and c alone. */
void stg_test_gamma(stg_suite *suite, stg_sample *sample)
{
    static const double others[] = {1.1, 3};
    const size_t room = 3 * (size_t)sample->mesh->faces + 2 * (size_t)sample->mesh->cells;
    double *values = calloc(2 * room, sizeof *values);
    const int trials = suite->promises->one_stage ? 4 : 2;
    for (int i = 0; i < trials && stg_suite_goes_on(suite, STG_ALLOCATED(values, suite->error));
         i++) {
        acoustic_response air = {.mach = i < 2 ? 0 : 0.6, .value = values};
        acoustic_response other = {.mach = air.mach, .value = values + room};
        if (!run_acoustic(suite, sample, 1.4, &air) ||
            !run_acoustic(suite, sample, others[i % 2], &other))
            break;
        double worst = 0;
        for (size_t v = 0; v < air.count; v++)
            worst = fmax(worst, fabs(air.value[v] - other.value[v]));
        stg_suite_note(suite, STG_GAMMA, worst, sample,
                       i < 2 ? "against 1.4, in a gas at rest" : "against 1.4, in a uniform flow");
    }
    free(values);
}
