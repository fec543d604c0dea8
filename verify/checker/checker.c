/* The checker's memory, and its sweep over one step. */
#include <stdlib.h>

#include "base/random.h"
#include "verify/checker/checker.h"
#include "verify/checker/inspection.h"

static float *take_map(stg_pool *pool, int32_t count)
{
    float *map = stg_pool_take(pool, (size_t)count, sizeof *map);
    return map ? memset(map, 0, (size_t)count * sizeof *map) : NULL;
}

static void take_arrays(stg_checker *checker)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_schedule *schedule = checker->schedule;
    stg_pool *pool = &checker->pool;
    checker->volume = stg_pool_convert(pool, mesh->volume, mesh->cells);
    for (int c = 0; c < mesh->dimension; c++)
        checker->area[c] = stg_pool_convert(pool, mesh->area[c], mesh->faces);
    checker->section = stg_pool_reals(pool, mesh->cells);
    checker->z = stg_pool_reals(pool, mesh->faces);
    checker->z_new = stg_pool_reals(pool, mesh->faces);
    checker->face_kinds = stg_pool_take(pool, (size_t)mesh->cells, 1);
    checker->energy = stg_pool_reals(pool, mesh->cells);
    checker->energy_size = stg_pool_reals(pool, mesh->cells);
    for (int v = 0; v < HALF_MOMENTUM + mesh->dimension; v++)
        checker->half[v] = stg_pool_reals(pool, schedule->half_slots);
    for (int v = 0; v < FACE_VALUES; v++)
        checker->face[v] = stg_pool_reals(pool, schedule->face_slots);
    checker->duality = stg_pool_reals(pool, schedule->cell_batches + schedule->face_batches);
    checker->duality_size = stg_pool_reals(pool, schedule->cell_batches + schedule->face_batches);
    checker->findings = stg_pool_take(pool, (size_t)schedule->threads, sizeof(stg_tallies));
    for (int id = 0; checker->settings.residual_maps && id < CHECKS; id++) {
        checker->total.tally[id].map[0] = take_map(pool, mesh->cells);
        checker->total.tally[id].map[1] = take_map(pool, mesh->faces);
    }
}

static void describe_cells(stg_checker *checker)
{
    const stg_mesh *mesh = checker->mesh;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const stg_real volume = checker->volume[k];
        const stg_real sections[3] = {1, sqrt(volume), cbrt(volume) * cbrt(volume)};
        checker->section[k] = sections[mesh->dimension - 1];
        checker->face_kinds[k] = 0;
    }
    for (int32_t f = mesh->internal_faces; f < mesh->faces; f++)
        checker->face_kinds[mesh->face_cell[0][f]] |= 1U << stg_kind_of_face(mesh, f);
}

static stg_real draw_z(gsl_rng *random)
{
    const double draw = 2 * gsl_rng_uniform(random) - 1;
    return (stg_real)(draw + copysign(1.0, draw));
}

static stg_family_of_checks family_of(const stg_step_trace *like)
{
    if (like->form == STG_FORM_EXPLICIT)
        return stg_is_mac(like) ? EXPLICIT_MAC : PAPER;
    return like->form == STG_FORM_PROJECTION ? PROJECTION : LEDGER;
}

stg_status stg_checker_create(const stg_mesh *mesh, const stg_step_trace *like,
                              const stg_checker_settings *settings, stg_checker **checker,
                              stg_error *error)
{
    stg_status status = STG_OK;
    gsl_rng *random = stg_rng_seeded(gsl_rng_taus2, settings->seed);
    stg_checker *made = *checker = malloc(sizeof *made);
    if (made)
        *made = (stg_checker){mesh, calloc(1, sizeof(stg_schedule)), *settings, family_of(like),
                              .defined = stg_definitions_of(settings, like)};
    STG_TRY(STG_ALLOCATED(made && made->schedule && random, error));
    STG_TRY(stg_schedule_create(mesh, STG_USUAL_PASSES, settings->threads, false, made->schedule,
                                error));
    take_arrays(made);
    STG_TRY(STG_ALLOCATED(!made->pool.exhausted, error));
    describe_cells(made);
    for (int32_t f = 0; f < mesh->faces; f++) {
        made->z[f] = draw_z(random);
        made->z_new[f] = draw_z(random);
    }
done:
    gsl_rng_free(random);
    if (status != STG_OK) {
        stg_checker_free(made);
        *checker = NULL;
    }
    return status;
}

void stg_checker_free(stg_checker *checker)
{
    if (!checker)
        return;
    if (checker->schedule)
        stg_schedule_free(checker->schedule);
    free(checker->schedule);
    stg_pool_free(&checker->pool);
    free(checker);
}

/* The batches' sums are added in a fixed order, with Kahan's compensation. */
static void judge_duality(const stg_checker *checker)
{
    stg_real sum = 0, lost = 0, size = 0;
    for (int32_t b = 0; b < checker->schedule->cell_batches + checker->schedule->face_batches;
         b++) {
        const stg_real term = checker->duality[b] - lost;
        const stg_real next = sum + term;
        lost = (next - sum) - term;
        sum = next;
        size += checker->duality_size[b];
    }
    stg_judge_at(checker, 0, CHECK_DUALITY, STG_AT_MESH, 0, sum, size);
}

static void inspect(const stg_checker *checker)
{
    stg_sweep(checker->schedule,
              &(stg_passes){stg_inspect_faces, stg_inspect_cells, stg_inspect_dual_cells,
                            .second_cells = stg_inspect_primal_forms},
              checker);
    (checker->family == LEDGER ? stg_inspect_ledger : judge_duality)(checker);
    for (int32_t sigma = 0; checker->defined.judge_links && sigma < checker->mesh->faces; sigma++)
        checker->defined.judge_links(checker, sigma);
}

void stg_checker_step(stg_checker *checker, const stg_step_trace *trace)
{
    stg_tallies *total = &checker->total;
    const stg_tallies *end = checker->findings + checker->schedule->threads;
    for (stg_tallies *part = checker->findings; part < end; part++) {
        part->remainder_load = part->outflow_load = 0;
        for (int id = 0; id < CHECKS; id++)
            part->tally[id] = stg_tally_fork(&total->tally[id]);
    }
    checker->trace = trace;
    checker->returns_all_heat = checker->family != LEDGER && stg_returns_all_heat(checker);
    inspect(checker);
    checker->trace = NULL;
    checker->steps++;

    for (const stg_tallies *part = checker->findings; part < end; part++) {
        total->remainder_load = stg_max(part->remainder_load, total->remainder_load);
        total->outflow_load = stg_max(part->outflow_load, total->outflow_load);
        for (int id = 0; id < CHECKS; id++)
            stg_tally_join(&total->tally[id], &part->tally[id]);
    }
    for (int id = 0; id < CHECKS; id++)
        if (checker->first_failure[id].step == 0 && total->tally[id].worst > STG_ROUND_OFF_LIMIT)
            checker->first_failure[id] = total->tally[id].place;
}
