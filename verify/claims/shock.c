/* The speed of a computed shock and the state behind it, against the exact ones. */
#include "verify/claims/experiments.h"

static const stg_claim_quantity speed = {"speed", "Shock speed", "relative error", STG_VANISHES,
                                         .order = 1};
/* A random mesh leaves noise behind a shock, whose mean over n cells falls as 1 / sqrt(n). */
static const stg_claim_quantity jumps = {"jumps", "Jumps of ρ, u and p", "relative error",
                                         STG_VANISHES, .order = 0.5};

/* A prime, so that the looks find the shock at every place within a cell. */
enum { LOOKS = 37 };

/* The notes' sums. */
enum { SPEED_SQUARED, JUMPS_SQUARED, LOOKS_TAKEN };

/*
 * The shock lies where the gas above the mean of the two pressures would end if it filled the tube
 * from the left. The state behind is the mean from 3/4 to 9/10 of its way: past the gas that was
 * there at first, and clear of the front.
 */
static void look(const stg_observation *step, long double *sum)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *level = &step->trace->old;
    const stg_riemann *waves = stg_problem_riemann(step->problem);
    const stg_wave *shock = &waves->wave[1];
    const double origin = stg_problem_about(step->problem)->jump;
    double whole = 0, shocked = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        whole += mesh->volume[k];
        shocked += level->p[k] > (waves->p_star + shock->p) / 2 ? mesh->volume[k] : 0;
    }
    const double travelled = shocked / whole - origin;
    double volume = 0, mean[3] = {0};
    for (int32_t k = 0; k < mesh->cells; k++) {
        double x[3];
        stg_cell_centre(mesh, k, x);
        const double along = (x[0] - origin) / travelled;
        const double weight = along > 0.75 && along < 0.9 ? mesh->volume[k] : 0;
        volume += weight;
        mean[0] += weight * level->rho[k];
        mean[1] += weight * level->u[0][stg_face_of(mesh, k, 0)];
        mean[2] += weight * level->p[k];
    }
    const double behind[3] = {shock->rho_star, waves->u_star, waves->p_star};
    const double ahead[3] = {shock->rho, shock->u, shock->p};
    sum[SPEED_SQUARED] += pow(travelled / step->time / shock->head - 1, 2);
    for (int i = 0; i < 3; i++)
        sum[JUMPS_SQUARED] += pow((mean[i] / volume - behind[i]) / (behind[i] - ahead[i]), 2) / 3;
    sum[LOOKS_TAKEN]++;
}

/* The root mean square over the second half of the run, in which no error can vanish by chance. */
static void follow_shock(stg_notes *notes, const stg_observation *step)
{
    if (step->index * 2 * LOOKS >= step->steps * (LOOKS + (int)notes->sum[LOOKS_TAKEN]))
        look(step, notes->sum);
    for (int i = 0; i < 2 && stg_is_last(step); i++)
        notes->value[i] = (double)sqrt(notes->sum[i] / notes->sum[LOOKS_TAKEN]);
}

static void judge(stg_trial *trial)
{
    if (trial->control)
        trial->spec.source = "off";
    stg_refine_strips(trial, "Mach 3", &(stg_experiment){{&speed, &jumps}, .watch = follow_shock});
}

const stg_claim stg_claim_rankine_hugoniot = {
    .name = "rankine-hugoniot",
    .source = "Remark 8.1",
    .statement = "The measured speed and jumps of a shock converge to the exact ones.",
    .experiment = {"A Mach 3 shock, followed through the second half of its run.", judge},
    .control = {"No corrective source.", judge},
};
