#include "verify/measure/totals.h"

void stg_densities(const stg_eos *eos, const stg_gas *gas, double u, double off,
                   double U[STG_TOTALS])
{
    const double squared = gas->u[0] * gas->u[0] + gas->u[1] * gas->u[1] + gas->u[2] * gas->u[2];
    U[STG_MASS] = gas->rho;
    U[STG_MOMENTUM] = gas->rho * u;
    U[STG_ENERGY] = gas->rho * (stg_eos_energy(eos, gas->rho, gas->p) + squared / 2);
    U[STG_CENTRE] = gas->rho * off;
}

void stg_totals_add(stg_totals *totals, double volume, const double U[STG_TOTALS])
{
    const double size[STG_TOTALS] = {
        U[STG_MASS], fmax(fabs(U[STG_MOMENTUM]), sqrt(fabs(U[STG_MASS] * U[STG_ENERGY]))),
        U[STG_ENERGY], U[STG_MASS]};
    totals->volume += volume;
    for (int k = 0; k < STG_TOTALS; k++) {
        totals->of[k] += volume * U[k];
        totals->size[k] += volume * fabs(size[k]);
    }
}

/*
 * A total's term is a product of up to four rounded numbers. Whatever is printed, the solver's own
 * rounding may add an epsilon for each of some thousands of steps.
 */
double stg_rounding_of_totals(const stg_result *result)
{
    return fmax(4 * result->precision, 1e-12);
}

static void add_gas(stg_totals *totals, const stg_problem *problem, stg_gas gas, double volume)
{
    double U[STG_TOTALS];
    stg_densities(&stg_problem_about(problem)->gas, &gas, 0, 0, U);
    stg_totals_add(totals, volume, U);
}

/* The gas that enters in this time, with the work that pushes it in. */
static stg_totals inflow(const stg_start *start, double time)
{
    const stg_mesh *mesh = start->mesh;
    stg_totals entered = {0};
    if (!mesh)
        return entered;
    for (int32_t face = stg_first_far_face(mesh); face < mesh->faces; face++) {
        double x[3], swept = 0;
        stg_face_centre(mesh, face, x);
        const stg_gas gas = stg_problem_at(start->problem, x, 0);
        for (int c = 0; c < mesh->dimension; c++)
            swept -= gas.u[c] * mesh->area[c][face] * time;
        add_gas(&entered, start->problem, gas, swept);
        entered.of[STG_ENERGY] += gas.p * swept;
    }
    return entered;
}

void stg_balance_totals(const stg_start *start, const stg_result *result,
                        stg_signed_error total[STG_TOTALS])
{
    const stg_problem_facts *facts = stg_problem_about(start->problem);
    if ((facts->has_exact && (facts->waves == STG_RIEMANN_WAVES || facts->waves == STG_NO_JUMP)) ||
        (facts->is_open && !facts->steady_inflow))
        return;
    /* A steady stream keeps its totals. It also sweeps out what a leak has drained. */
    const bool steady_stream = facts->is_open && facts->ends_as_it_began;
    const stg_totals entered = inflow(start, steady_stream ? 0 : start->time);
    stg_totals given = {0}, held = {0};
    stg_totals sampled = {0};
    for (const stg_cell_value *cell = start->initial; cell < start->initial + start->cells;
         cell++) {
        add_gas(&given, start->problem, stg_gas_of(&cell->exact), cell->volume);
        if (!start->mesh)
            add_gas(&sampled, start->problem, stg_problem_at(start->problem, cell->x, 0),
                    cell->volume);
    }
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        add_gas(&held, start->problem, stg_gas_of(&cell.value), cell.volume);
    }
    for (int i = 0; i < 2; i++) {
        const int k = i == 0 ? STG_MASS : STG_ENERGY;
        /* Per unit volume, so that a profile can stand for the whole mesh. */
        const double gain = (double)(entered.of[k] / given.volume);
        const double due = (double)(given.of[k] / given.volume) + gain;
        /* A solver of its own may have started from the values at the centres. */
        const double unknown =
            start->mesh ? 0 : fabs((double)((sampled.of[k] - given.of[k]) / given.volume));
        /* The tolerance is for a solver that does not shorten its last step. */
        const stg_signed_error found = {
            .error = (double)(held.of[k] / held.volume) - due,
            .scale = due,
            .noise = stg_rounding_of_totals(result) * due + unknown,
            .tolerance = fabs(gain) * fmin(result->spacing / (start->speed * start->time), 1),
            .per_time = gain,
            .per_leak = k == STG_ENERGY && !steady_stream ? -due : 0};
        if (isfinite(found.error))
            total[k] = found;
    }
}
