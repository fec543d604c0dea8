/* Last pass: the source, and the dual cells' balances brought back to the primal cells. */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

/* Sums over a cell's faces the shares, and the fluxes as they leave the cell. */
static void sum_faces(const stg_checker *checker, const stg_cell_batch *cells, stg_lanes *sign,
                      int share_value, int flux_value, stg_real *sum)
{
    memset(sum, 0, (size_t)cells->count * sizeof *sum);
    for (int j = 0; j < cells->shape->faces; j++) {
        STG_GATHER(share, checker->face[share_value], cells->face_slot[j]);
        STG_GATHER(G, checker->face[flux_value], cells->face_slot[j]);
        STG_FOR_LANES (i, cells)
            sum[i] += share[i] + sign[j][i] * G[i];
    }
}

static void sum_sizes(const stg_checker *checker, const stg_cell_batch *cells, int value,
                      stg_real *size)
{
    memset(size, 0, (size_t)cells->count * sizeof *size);
    for (int j = 0; j < cells->shape->faces; j++) {
        STG_GATHER(term, checker->face[value], cells->face_slot[j]);
        STG_FOR_LANES (i, cells)
            size[i] += term[i];
    }
}

/*
 * S' = sum w R is the shipped definition. Any shares that are not negative and sum to 1 will do.
 * They leave each cell within half of its internal faces' R of that, and the heat that they move is
 * a flux of the total energy. A step that loses or makes heat is held to the definition, which
 * shows where.
 */
static void source(const stg_checker *checker, const stg_cell_batch *cells, stg_real *moved)
{
    const stg_real *S = checker->trace->new.S + cells->first;
    stg_balance balance;
    stg_lanes freedom;
    STG_FOR_LANES (i, cells) {
        balance.sum[i] = S[i];
        balance.size[i] = fabs(S[i]);
    }
    for (int j = 0; j < cells->shape->faces; j++) {
        STG_GATHER(wR, checker->face[FACE_SOURCE_SHARE], cells->face_slot[j]);
        STG_FOR_LANES (i, cells) {
            balance.sum[i] -= wR[i];
            balance.size[i] += fabs(wR[i]);
        }
    }
    if (checker->defined.halves_R)
        stg_judge_cells(checker, CHECK_SOURCE_SHARES, cells, &balance);
    sum_sizes(checker, cells, FACE_SOURCE_FREEDOM, freedom);
    for (int i = 0; i < cells->count && checker->returns_all_heat; i++) {
        moved[i] = balance.sum[i];
        balance.sum[i] = stg_outside(moved[i], -freedom[i], freedom[i]);
    }
    stg_judge_cells(checker, CHECK_SOURCE, cells, &balance);
}

/* Short sums round little, and their total is kept in more digits. */
static void add_all(const stg_real *values, int32_t count, int sign, long double *sum,
                    long double *size)
{
    for (int32_t first = 0; first < count; first += STG_LANES) {
        const int32_t end = count - first < STG_LANES ? count : first + STG_LANES;
        stg_real part = 0, part_size = 0;
#pragma omp simd reduction(+ : part, part_size)
        for (int32_t i = first; i < end; i++) {
            part += values[i];
            part_size += fabs(values[i]);
        }
        *sum += sign * (long double)part;
        *size += part_size;
    }
}

bool stg_returns_all_heat(const stg_checker *checker)
{
    long double sum = 0, size = 0;
    add_all(checker->trace->new.S, checker->mesh->cells, 1, &sum, &size);
    add_all(checker->trace->R, stg_first_far_face(checker->mesh), -1, &sum, &size);
    return fabsl(sum) <= STG_ROUND_OFF_LIMIT * (STG_EPSILON * size + STG_SMALLEST);
}

/* |K| ((rho z)' - rho z) / dt + sum G(z) - sum w C z = 0 */
static void convection(const stg_checker *checker, const stg_cell_batch *cells, stg_lanes *sign)
{
    stg_balance balance;
    sum_faces(checker, cells, sign, FACE_CONVECTION_SHARE, FACE_CONVECTION_FLUX, balance.sum);
    sum_sizes(checker, cells, FACE_CONVECTION_SIZE, balance.size);
    stg_judge_cells(checker, CHECK_PRIMAL_CONVECTION, cells, &balance);
}

/* |K| ((rho u)' - rho u) / dt + sum G + sum (p_L' - p_K') A / 2 = 0 */
static void momentum(const stg_checker *checker, const stg_cell_batch *cells, stg_lanes *sign)
{
    stg_balance balance;
    stg_lanes_clear(balance.sum);
    for (int c = 0; c < checker->mesh->dimension; c++) {
        stg_lanes component;
        sum_faces(checker, cells, sign, FACE_MOMENTUM_SHARE + c, FACE_MOMENTUM_FLUX + c, component);
        STG_FOR_LANES (i, cells)
            balance.sum[i] = stg_worse(balance.sum[i], component[i]);
    }
    sum_sizes(checker, cells, FACE_MOMENTUM_SIZE, balance.size);
    stg_judge_cells_without(checker, CHECK_PRIMAL_MOMENTUM, cells, HAS_WALL | HAS_FAR_FIELD,
                            &balance);
}

/* The terms that this step gives: -|K| rho' e' / dt + sum (w (k' - k) / dt + G + (p_K' + p_L') u' .
 * A / 2). */
static void begin_total_energy(const stg_checker *checker, const stg_cell_batch *cells,
                               stg_lanes *sign, const stg_real *moved)
{
    const stg_real *rho = checker->trace->new.rho + cells->first,
                   *e = checker->trace->new.e + cells->first;
    const stg_real *volume = checker->volume + cells->first;
    const stg_real per_dt = 1 / checker->trace->dt;
    stg_real *begun = checker->energy + cells->first,
             *begun_size = checker->energy_size + cells->first;
    sum_faces(checker, cells, sign, FACE_ENERGY_SHARE, FACE_ENERGY_FLUX, begun);
    sum_sizes(checker, cells, FACE_ENERGY_SIZE, begun_size);
    STG_FOR_LANES (i, cells) {
        const stg_real internal = volume[i] * per_dt * rho[i] * e[i];
        begun[i] -= internal + moved[i];
        begun_size[i] += fabs(internal);
    }
}

/* (E' - E) / dt + sum of the energy fluxes = 0, with E = |K| rho e + sum w k + what is held back.
 */
static void total_energy(const stg_checker *checker, const stg_cell_batch *cells, stg_lanes *sign,
                         const stg_real *moved)
{
    const stg_step_trace *trace = checker->trace;
    stg_balance balance;
    sum_faces(checker, cells, sign, FACE_ENERGY_SHARE, FACE_ENERGY_FLUX, balance.sum);
    sum_sizes(checker, cells, FACE_ENERGY_SIZE, balance.size);
    for (int i = 0; i < cells->count; i++) {
        const int32_t K = cells->first + i;
        stg_amount total = {balance.sum[i] - moved[i], balance.size[i]};
        for (int n = 0; n < 2; n++) {
            const stg_level *level = n == 0 ? &trace->old : &trace->new;
            const stg_amount internal = stg_term(checker->volume[K] * level->rho[K] * level->e[K]);
            total = stg_plus(total, (n == 0 ? -1 : 1) / trace->dt,
                             stg_plus(internal, 1, stg_terms_held(trace, level, K)));
        }
        balance.sum[i] = total.sum;
        balance.size[i] = total.size;
    }
    stg_judge_cells(checker, CHECK_TOTAL_ENERGY, cells, &balance);
}

void stg_inspect_primal_forms(const void *context, const stg_cell_batch *cells)
{
    const stg_checker *checker = context;
    stg_lanes sign[STG_MAX_FACES], moved = {0};
    for (int j = 0; j < cells->shape->faces; j++)
        stg_gather_sign(cells, j, sign[j]);
    if (checker->family != LEDGER)
        source(checker, cells, moved);
    if (checker->family == PAPER) {
        convection(checker, cells, sign);
        momentum(checker, cells, sign);
        begin_total_energy(checker, cells, sign, moved);
    } else {
        total_energy(checker, cells, sign, moved);
        stg_inspect_hourglass(checker, cells);
    }
}
