#include "verify/run/simulation/budget.h"

#include "meshes/sweep/loops.h"
#include "verify/checker/terms.h"

typedef struct {
    const stg_step_trace *trace;
    const stg_level *level;
    const stg_real *dual_density;
    stg_real share, delay; /* dt if the energy that S holds back is still to come, else 0 */
    ptrdiff_t first;
    stg_lanes *lanes;
} cell_sums;

/* A cell's part in the totals, as stg_terms_kinetic and stg_terms_held would give it. */
static void count_cell(const cell_sums *it, stg_cell K, bool bounded)
{
    const stg_mesh *mesh = it->trace->dual->mesh;
    const stg_level *level = it->level;
    const stg_real volume = (stg_real)mesh->volume[K.id],
                   m = it->share * volume * it->dual_density[K.id];
    stg_real momentum[3] = {0}, squares = 0, squares_inside = 0, expansion = 0;
    STG_FOR_FACES (j, K) {
        const bool inner = !bounded || K.face[j] < mesh->internal_faces,
                   far = bounded && K.face[j] >= stg_first_far_face(mesh);
        stg_real uA = 0, squared = 0;
        STG_FOR_COMPONENTS (c, K.dimension) {
            const stg_real u = level->u[c][K.face[j]];
            momentum[c] += stg_select(inner, u, 0);
            uA += u * (stg_real)mesh->area[c][K.face[j]];
            squared += u * u;
        }
        expansion += stg_select(inner, K.sign[j] * uA, 0);
        squares_inside += stg_select(far, 0, squared);
        squares += squared;
    }
    const ptrdiff_t i = K.id - it->first;
    it->lanes[STG_BUDGET_MASS][i] = volume * level->rho[K.id];
    it->lanes[STG_BUDGET_ENERGY][i] = volume * level->rho[K.id] * level->e[K.id] +
                                      m * squares_inside / 2 +
                                      it->delay * (level->S[K.id] - level->p[K.id] * expansion);
    it->lanes[STG_BUDGET_KINETIC][i] = m * squares / 2;
    STG_FOR_COMPONENTS (c, K.dimension)
        it->lanes[STG_BUDGET_MOMENTUM + c][i] = m * momentum[c];
}

static void count_bounded(const cell_sums *it, stg_cell K)
{
    count_cell(it, K, true);
}
STG_CELL_LOOP(count_bounded_cells, count_bounded)

/* A forced flow is counted twice a step, and is often periodic. */
static void count_periodic(const cell_sums *it, stg_cell K)
{
    count_cell(it, K, false);
}
STG_CELL_LOOP(count_periodic_cells, count_periodic)

/* The analyser cannot know that a loop fills every lane that is summed. */
/* NOLINTBEGIN(clang-analyzer-core.uninitialized.Assign) */

/* By halves, so that rounding grows with the logarithm of the count. */
static stg_real sum_of(stg_real *lanes, int count)
{
    for (int half = STG_LANES / 2; half > 0; count = count < half ? count : half, half /= 2)
#pragma omp simd
        for (int i = 0; i < count - half; i++)
            lanes[i] += lanes[i + half];
    return lanes[0];
}

void stg_budget_count_cells(const stg_step_trace *trace, const stg_level *level,
                            const stg_cell_batch *cells, stg_budget_sums *totals)
{
    const stg_mesh *mesh = trace->dual->mesh;
    stg_lanes lanes[STG_BUDGET_SUMS];
    (mesh->internal_faces == mesh->faces ? count_periodic_cells : count_bounded_cells)(
        &(cell_sums){trace, level, stg_terms_density(level),
                     stg_terms_share(trace, cells->shape->faces),
                     trace->form == STG_FORM_EXPLICIT ? trace->dt : 0, cells->first, lanes},
        cells);
    for (int q = 0; q < STG_BUDGET_SUMS; q++)
        if (q < STG_BUDGET_MOMENTUM + mesh->dimension || q == STG_BUDGET_KINETIC)
            totals->of[q] += sum_of(lanes[q], cells->count);
}

void stg_budget_count_stored(const stg_step_trace *trace, const stg_level *level,
                             stg_budget_sums *totals)
{
    const stg_mesh *mesh = trace->dual->mesh;
    for (int32_t f = 0; trace->form == STG_FORM_PROJECTION && f < mesh->internal_faces; f++)
        totals->of[STG_BUDGET_ENERGY] += stg_terms_compressed(trace, level, f).sum;
    for (int32_t K = 0; trace->form == STG_FORM_LEDGER && K < mesh->cells; K++)
        totals->of[STG_BUDGET_ENERGY] += trace->ledger.held[K];
}

stg_budget_sums stg_budget_totals(const stg_step_trace *trace, const stg_level *level)
{
    const stg_schedule *schedule = trace->dual->schedule;
    /* The parts do not depend on the number of threads, so neither does the sum. */
    enum { MOST_PARTS = 64, FEWEST_BATCHES = 16 };
    const int32_t batches = schedule->cell_batches, each = FEWEST_BATCHES + batches / MOST_PARTS,
                  parts = (batches + each - 1) / each;
    stg_budget_sums part[MOST_PARTS], totals = {0};
#pragma omp parallel for num_threads(schedule->threads) if (schedule->threads > 1)
    for (int32_t n = 0; n < parts; n++) {
        stg_budget_sums sum = {0};
        for (int32_t b = n * each; b < (n + 1) * each && b < batches; b++)
            stg_budget_count_cells(trace, level, &schedule->cells[b], &sum);
        part[n] = sum;
    }
    for (int32_t n = 0; n < parts; n++)
        for (int q = 0; q < STG_BUDGET_SUMS; q++)
            totals.of[q] += part[n].of[q];
    stg_budget_count_stored(trace, level, &totals);
    return totals;
}

typedef struct {
    const stg_step_trace *trace;
    const stg_real *escape; /* F_{K,sigma}, by lane */
    ptrdiff_t first;
    stg_lanes *gain;
} boundary_sums;

/*
 * What leaves a boundary face's diamond through its dual faces, where no link is kept:
 * sum phi = W + u sum F and sum psi = u . W - Q / 2 + |u|^2 sum F / 2.
 */
static void cross(const boundary_sums *it, stg_face sigma)
{
    const stg_step_trace *trace = it->trace;
    const stg_mesh *mesh = trace->dual->mesh;
    const ptrdiff_t i = sigma.id - it->first, outer = sigma.id - mesh->internal_faces;
    const stg_real volume =
        (stg_real)mesh->volume[sigma.K] / (stg_real)stg_cell_shape(mesh, (int32_t)sigma.K)->faces;
    const stg_real F =
        volume * (trace->old.rho[sigma.K] - trace->new.rho[sigma.K]) / trace->dt - it->escape[i];
    stg_real kinetic = -trace->boundary.Q[outer] / 2;
    STG_FOR_COMPONENTS (c, sigma.dimension) {
        const stg_real u = trace->old.u[c][sigma.id], W = trace->boundary.W[c][outer];
        it->gain[STG_BUDGET_MOMENTUM + c][i] += W + u * F;
        kinetic += u * W + u * u * F / 2;
    }
    it->gain[STG_BUDGET_ENERGY][i] += sigma.kind == STG_FAR_FACE ? kinetic : 0;
}
STG_FACE_LOOP(cross_boundary, cross)

/* NOLINTEND(clang-analyzer-core.uninitialized.Assign) */

static void cross_links(const stg_step_trace *trace, const stg_face_batch *faces, stg_lanes *gain)
{
    for (int i = 0; i < faces->count; i++) {
        STG_FOR_LINKS (eps, trace->dual, faces->first + i) {
            const stg_link_fluxes in =
                eps->twin >= 0 ? stg_terms_link(trace, eps) : (stg_link_fluxes){0};
            for (int c = 0; c < faces->dimension; c++)
                gain[STG_BUDGET_MOMENTUM + c][i] += in.momentum[c];
            gain[STG_BUDGET_ENERGY][i] += faces->kind == STG_FAR_FACE ? in.kinetic.sum : 0;
        }
    }
}

static void add_boundary_fluxes(const stg_step_trace *trace, const stg_face_batch *faces,
                                long double *total)
{
    const stg_mesh *mesh = trace->dual->mesh;
    const stg_real *p = stg_terms_pressure(trace);
    const int32_t *K = mesh->face_cell[0] + faces->first;
    const stg_real closed = !stg_is_mac(trace);
    stg_lanes gain[STG_BUDGET_KINETIC], escape;
    for (int i = 0; i < faces->count; i++)
        gain[STG_BUDGET_MASS][i] = gain[STG_BUDGET_ENERGY][i] = escape[i] = 0;
    /* A wall must let nothing through, so nothing is booked there but momentum. */
    for (int i = 0; faces->kind == STG_FAR_FACE && i < faces->count; i++) {
        const stg_face_fluxes out = stg_terms_face(trace, faces->first + i);
        escape[i] = out.mass.sum;
        gain[STG_BUDGET_MASS][i] = -out.mass.sum;
        gain[STG_BUDGET_ENERGY][i] = -out.energy.sum;
    }
    for (int c = 0; c < faces->dimension; c++)
        STG_FOR_LANES (i, faces)
            gain[STG_BUDGET_MOMENTUM + c][i] =
                -closed * p[K[i]] * (stg_real)mesh->area[c][faces->first + i];
    if (trace->dual->link)
        cross_links(trace, faces, gain);
    else
        cross_boundary(&(boundary_sums){trace, escape, faces->first, gain}, faces);
    for (int q = faces->kind == STG_FAR_FACE ? 0 : STG_BUDGET_MOMENTUM;
         q < STG_BUDGET_MOMENTUM + faces->dimension; q++)
        total[q] += sum_of(gain[q], faces->count);
}

/*
 * The pressure's jumps add up to the boundary's push only if each cell's A add up to 0. The normal
 * parts that MAC takes of a file's rounded boxes do not quite, so there the jumps are summed.
 */
static void add_pressure_jumps(const stg_step_trace *trace, long double *total)
{
    const stg_mesh *mesh = trace->dual->mesh;
    const stg_real *p = stg_terms_pressure(trace);
    const int8_t *axis = trace->dual->mac.axis;
    for (int32_t f = 0; f < mesh->internal_faces;) {
        const int c = (uint8_t)axis[f];
        long double push = 0;
        for (; f < mesh->internal_faces && axis[f] == c; f++)
            push +=
                (p[mesh->face_cell[1][f]] - p[mesh->face_cell[0][f]]) * (stg_real)mesh->area[c][f];
        total[STG_BUDGET_MOMENTUM + c] -= push;
    }
}

void stg_budget_step(stg_budget *budget, const stg_step_trace *trace)
{
    const stg_dual_mesh *dual = trace->dual;
    const stg_mesh *mesh = dual->mesh;
    const stg_schedule *schedule = dual->schedule;
    long double gain[STG_BUDGET_SUMS] = {0};
    for (int32_t b = schedule->face_batches - 1; b >= 0 && schedule->faces[b].sides == 1; b--)
        add_boundary_fluxes(trace, &schedule->faces[b], gain);
    if (stg_is_mac(trace))
        add_pressure_jumps(trace, gain);
    for (int32_t g = 0; g < dual->ghosts; g++) {
        const int32_t sigma = dual->ghost[g].sigma;
        stg_link_fluxes in = {0};
        STG_FOR_LINKS (eps, dual, sigma)
            if (eps->tau == mesh->faces + g)
                stg_add_link_fluxes(&in, -1, stg_terms_link(trace, eps));
        for (int c = 0; sigma < mesh->internal_faces && c < 3; c++)
            gain[STG_BUDGET_MOMENTUM + c] += in.momentum[c];
        gain[STG_BUDGET_ENERGY] += sigma < stg_first_far_face(mesh) ? in.kinetic.sum : 0;
    }
    for (int q = 0; q < STG_BUDGET_SUMS; q++) {
        budget->gained.of[q] += trace->dt * gain[q];
        budget->traffic.of[q] += trace->dt * fabsl(gain[q]);
    }
}

void stg_budget_add_forcing(stg_budget *budget, const stg_budget_sums *before,
                            const stg_budget_sums *after)
{
    for (int q = 0; q < STG_BUDGET_SUMS; q++) {
        budget->gained.of[q] += after->of[q] - before->of[q];
        budget->traffic.of[q] += fabsl(after->of[q] - before->of[q]);
    }
}

void stg_budget_report(const stg_budget *budget, const stg_budget_sums *end,
                       stg_run_summary *summary)
{
    long double lost[STG_BUDGET_SUMS], most[STG_BUDGET_SUMS];
    for (int q = 0; q < STG_BUDGET_SUMS; q++) {
        lost[q] = fabsl(end->of[q] - budget->start.of[q] - budget->gained.of[q]);
        most[q] =
            fmaxl(fmaxl(fabsl(end->of[q]), fabsl(budget->start.of[q])), budget->traffic.of[q]);
    }
    /* Momentum may sum to 0. Its scale is what the gas would have if all its energy were kinetic.
     */
    const long double momentum =
        lost[STG_BUDGET_MOMENTUM] + lost[STG_BUDGET_MOMENTUM + 1] + lost[STG_BUDGET_MOMENTUM + 2];
    summary->drift =
        (stg_drift){(double)(lost[STG_BUDGET_MASS] / most[STG_BUDGET_MASS]),
                    (double)(momentum / sqrtl(2 * most[STG_BUDGET_MASS] * most[STG_BUDGET_ENERGY])),
                    (double)(lost[STG_BUDGET_ENERGY] / most[STG_BUDGET_ENERGY])};
    summary->kinetic_start = (double)budget->start.of[STG_BUDGET_KINETIC];
    summary->kinetic_end = (double)end->of[STG_BUDGET_KINETIC];
}
