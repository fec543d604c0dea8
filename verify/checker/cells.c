/* Second pass: the balances of a cell. */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

/* Sums over the faces of a cell. */
typedef struct {
    stg_balance mass, energy, volume; /* of F, of F e and of u . A */
    stg_lanes exchange;               /* of |u . A| */
} outflows;

/* F_{K,sigma} = rho_sigma u . A, and 0 on a wall. */
static void add_face(const stg_checker *checker, const stg_cell_batch *cells, int j, outflows *out)
{
    const stg_choices *chosen = &checker->trace->chosen;
    const stg_real *F = chosen->flux + (ptrdiff_t)j * checker->mesh->cells + cells->first;
    STG_GATHER(rho, chosen->rho_face, cells->face[j]);
    STG_GATHER(e, chosen->e_face, cells->face[j]);
    STG_GATHER(uA, checker->face[FACE_UA], cells->face_slot[j]);
    STG_GATHER(uA_size, checker->face[FACE_UA_SIZE], cells->face_slot[j]);
    stg_lanes sign;
    stg_gather_sign(cells, j, sign);
    stg_real *kept = checker->half[HALF_FLUX] + cells->half_slot[j];
    stg_balance definition;
    STG_FOR_LANES (i, cells) {
        definition.sum[i] = F[i] - rho[i] * sign[i] * uA[i];
        definition.size[i] = fabs(F[i]) + fabs(rho[i]) * uA_size[i];
        kept[i] = F[i];
        out->mass.sum[i] += F[i];
        out->mass.size[i] += fabs(F[i]);
        out->energy.sum[i] += F[i] * e[i];
        out->energy.size[i] += fabs(F[i] * e[i]);
        out->volume.sum[i] += sign[i] * uA[i];
        out->volume.size[i] += uA_size[i];
        out->exchange[i] += fabs(uA[i]);
    }
    stg_judge_cells(checker, CHECK_MASS_FLUX, cells, &definition);
}

static void add_amount(stg_balance *balance, int lane, stg_real sign, stg_amount amount)
{
    balance->sum[lane] += sign * amount.sum;
    balance->size[lane] += amount.size;
}

/* A step that is not explicit chooses no face values, so its fluxes are rebuilt or handed out. */
static void add_face_terms(const stg_checker *checker, const stg_cell_batch *cells, int j,
                           outflows *out)
{
    const stg_step_trace *trace = checker->trace;
    for (int i = 0; i < cells->count; i++) {
        const int32_t face = stg_face_of(checker->mesh, cells->first + i, j);
        const stg_real sign = stg_sign_of(checker->mesh, cells->first + i, j);
        const stg_face_fluxes flux = stg_terms_face(trace, face);
        add_amount(&out->mass, i, sign, flux.mass);
        add_amount(&out->energy, i, sign, flux.internal);
        add_amount(&out->volume, i, sign, stg_terms_volume_flux(checker->mesh, trace->new.u, face));
    }
}

static void balances(const stg_checker *checker, const stg_cell_batch *cells, const outflows *out)
{
    const stg_level old = checker->trace->old, new = checker->trace->new;
    const stg_real per_dt = 1 / checker->trace->dt;
    const stg_real *volume = checker->volume;
    /* Pressure correction takes the work and the source at the new level. */
    const stg_real *p = stg_is_explicit(checker->trace) ? old.p : new.p,
                   *S = stg_is_explicit(checker->trace) ? old.S : new.S;
    const ptrdiff_t first = cells->first;
    stg_balance mass, energy;
    STG_FOR_LANES (i, cells) {
        const ptrdiff_t k = first + i;
        const stg_real rate = volume[k] * per_dt;
        const stg_real before = old.rho[k] * old.e[k], after = new.rho[k] * new.e[k];
        /* |K| (rho' - rho) / dt + sum F = 0 */
        mass.sum[i] = rate * (new.rho[k] - old.rho[k]) + out->mass.sum[i];
        mass.size[i] = rate * (fabs(new.rho[k]) + fabs(old.rho[k])) + out->mass.size[i];
        /* |K| (rho' e' - rho e) / dt + sum F e + p sum u . A - S = 0 */
        energy.sum[i] =
            rate * (after - before) + out->energy.sum[i] + p[k] * out->volume.sum[i] - S[k];
        energy.size[i] = rate * (fabs(after) + fabs(before)) + out->energy.size[i] +
                         fabs(p[k]) * out->volume.size[i] + fabs(S[k]);
    }
    stg_judge_cells(checker, CHECK_MASS, cells, &mass);
    if (checker->family != LEDGER)
        stg_judge_cells(checker, CHECK_INTERNAL_ENERGY, cells, &energy);
}

/* Completes the balance that the last pass of the step before began. */
static void total_energy(const stg_checker *checker, const stg_cell_batch *cells,
                         const outflows *out)
{
    const stg_level new = checker->trace->new;
    const stg_real per_dt = 1 / checker->trace->dt;
    const stg_real *volume = checker->volume;
    const stg_real *begun = checker->energy, *begun_size = checker->energy_size;
    const ptrdiff_t first = cells->first;
    stg_balance total;
    STG_FOR_LANES (i, cells) {
        const ptrdiff_t k = first + i;
        const stg_real after = volume[k] * per_dt * new.rho[k] * new.e[k];
        total.sum[i] = after + begun[k] + out->energy.sum[i];
        total.size[i] = fabs(after) + begun_size[k] + out->energy.size[i];
    }
    stg_judge_cells_without(checker, CHECK_TOTAL_ENERGY, cells, HAS_FAR_FIELD, &total);
}

/* The cells' part of the duality sum: p' times the divergence that the scheme used. */
static void pressure_work(const stg_checker *checker, const stg_cell_batch *cells,
                          const outflows *out)
{
    const stg_real *p = checker->trace->new.p + cells->first;
    const stg_real *expansion = checker->trace->chosen.expansion + cells->first;
    stg_real sum = 0, size = 0;
#pragma omp simd reduction(+ : sum, size)
    for (int i = 0; i < cells->count; i++) {
        sum += p[i] * expansion[i];
        size += fabs(p[i]) * out->volume.size[i];
    }
    checker->duality[cells - checker->schedule->cells] = sum;
    checker->duality_size[cells - checker->schedule->cells] =
        stg_is_explicit(checker->trace) ? size : 0;
}

/* gamma dt sum max(u . A, 0) / |K|, where sum max(x, 0) = (sum x + sum |x|) / 2. */
static void outflow_load(const stg_checker *checker, const stg_cell_batch *cells,
                         const outflows *out)
{
    const stg_real factor = (stg_real)checker->trace->gas.gamma * checker->trace->dt / 2;
    const stg_real *volume = checker->volume + cells->first;
    stg_lanes load;
    STG_FOR_LANES (i, cells)
        load[i] = factor * (out->volume.sum[i] + out->exchange[i]) / volume[i];
    stg_raise(&checker->findings[cells->thread].outflow_load, load, cells->count);
}

void stg_inspect_cells(const void *context, const stg_cell_batch *cells)
{
    const stg_checker *checker = context;
    const stg_step_trace *trace = checker->trace;
    const stg_real *const by_cell[] = {trace->new.rho,
                                       trace->new.e,
                                       trace->new.p,
                                       trace->new.S,
                                       trace->old.p,
                                       trace->old.S,
                                       trace->chosen.expansion,
                                       checker->volume,
                                       checker->energy,
                                       checker->energy_size};
    for (int j = 0; j < cells->shape->faces; j++)
        stg_fetch(trace->chosen.flux + (ptrdiff_t)j * checker->mesh->cells + cells->first,
                  cells->count);
    for (size_t n = 0; n < sizeof by_cell / sizeof *by_cell; n++)
        stg_fetch(by_cell[n] + cells->first, cells->count);
    outflows out = {0};
    for (int j = 0; j < cells->shape->faces; j++)
        (stg_is_explicit(trace) ? add_face : add_face_terms)(checker, cells, j, &out);
    balances(checker, cells, &out);
    if (stg_is_explicit(trace))
        outflow_load(checker, cells, &out);
    stg_inspect_gas(checker, cells);
    pressure_work(checker, cells, &out);
    if (checker->family != PAPER)
        return;
    if (checker->steps > 0 && !checker->settings.forced)
        total_energy(checker, cells, &out);
    stg_inspect_half_diamonds(checker, cells, &out.mass);
}
