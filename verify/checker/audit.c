/* The installed header's view of the checker: a user's trace, copied into the checker's arrays. */
#include <stdlib.h>

#include "meshes/sweep/lanes.h"
#include "verify/checker/checker.h"

struct stg_audit {
    const stg_mesh *mesh;
    stg_pool pool;
    stg_checker *checker;
    stg_step_trace trace;
    stg_real *rho_outside, *e_outside;
    double least_rho, least_e;
    stg_checks checks; /* made when asked for, and dropped by the next step */
};

static stg_level take_level(const stg_mesh *mesh, stg_pool *pool)
{
    stg_level level = {0};
    stg_real **by_cell[] = {&level.rho, &level.e, &level.p, &level.S};
    for (int n = 0; n < 4; n++)
        *by_cell[n] = stg_pool_reals(pool, mesh->cells);
    for (int c = 0; c < mesh->dimension; c++)
        level.u[c] = stg_pool_reals(pool, mesh->faces);
    return level;
}

static stg_choices take_choices(const stg_mesh *mesh, stg_pool *pool)
{
    const int32_t dual_faces = mesh->max_dual_faces * mesh->cells;
    stg_choices chosen = {0};
    chosen.rho_face = stg_pool_reals(pool, mesh->faces);
    chosen.e_face = stg_pool_reals(pool, mesh->faces);
    chosen.flux = stg_pool_reals(pool, mesh->max_faces * mesh->cells);
    chosen.expansion = stg_pool_reals(pool, mesh->cells);
    chosen.dual_flux[0] = stg_pool_reals(pool, dual_faces);
    chosen.dual_flux[1] = stg_pool_reals(pool, dual_faces);
    chosen.nu = stg_pool_reals(pool, dual_faces);
    for (int c = 0; c < mesh->dimension; c++) {
        chosen.u_dual[c] = stg_pool_reals(pool, dual_faces);
        chosen.force[c] = stg_pool_reals(pool, mesh->faces);
    }
    return chosen;
}

static stg_status assemble(stg_audit *audit, stg_error *error)
{
    const stg_mesh *mesh = audit->mesh;
    stg_step_trace *trace = &audit->trace;
    trace->old = take_level(mesh, &audit->pool);
    trace->new = take_level(mesh, &audit->pool);
    trace->chosen = take_choices(mesh, &audit->pool);
    trace->R = stg_pool_reals(&audit->pool, mesh->faces);
    trace->rho_outside = audit->rho_outside = stg_pool_reals(&audit->pool, mesh->far_faces);
    trace->e_outside = audit->e_outside = stg_pool_reals(&audit->pool, mesh->far_faces);
    STG_PROPAGATE(STG_ALLOCATED(!audit->pool.exhausted, error));
    return stg_checker_create(mesh, trace, &(stg_checker_settings){.seed = 1, .threads = 1},
                              &audit->checker, error);
}

stg_status stg_audit_create(const stg_mesh *mesh, double gamma, double dt, stg_audit **audit,
                            stg_error *error)
{
    *audit = NULL;
    if (!(gamma > 1 && dt > 0 && isfinite(gamma + dt)))
        return STG_REFUSE(error, "an audit needs gamma > 1 and dt > 0, not %g and %g", gamma, dt);
    stg_audit *made = malloc(sizeof *made);
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    *made = (stg_audit){mesh, .trace = {STG_FORM_EXPLICIT, .gas.gamma = gamma, .dt = (stg_real)dt},
                        .least_rho = HUGE_VAL, .least_e = HUGE_VAL};
    const stg_status status = assemble(made, error);
    if (status == STG_OK)
        *audit = made;
    else
        stg_audit_free(made);
    return status;
}

void stg_audit_free(stg_audit *audit)
{
    if (!audit)
        return;
    stg_checks_free(&audit->checks);
    stg_checker_free(audit->checker);
    stg_pool_free(&audit->pool);
    free(audit);
}

static void copy_state(const stg_level *level, int32_t cell, stg_cell_state state)
{
    level->rho[cell] = (stg_real)state.rho;
    level->e[cell] = (stg_real)state.e;
    level->p[cell] = (stg_real)state.p;
    level->S[cell] = (stg_real)state.S;
}

static void copy_cell(const stg_audit *audit, int32_t cell, const stg_cell_trace *given)
{
    const stg_mesh *mesh = audit->mesh;
    const stg_choices *chosen = &audit->trace.chosen;
    copy_state(&audit->trace.old, cell, given->before);
    copy_state(&audit->trace.new, cell, given->after);
    chosen->expansion[cell] = (stg_real)given->expansion;
    for (int j = 0; j < stg_cell_shape(mesh, cell)->faces; j++)
        chosen->flux[j * mesh->cells + cell] = (stg_real)given->flux[j];
    for (int k = 0; k < stg_cell_shape(mesh, cell)->dual_faces; k++) {
        const int32_t at = k * mesh->cells + cell;
        chosen->dual_flux[0][at] = (stg_real)given->dual[k].flux[0];
        chosen->dual_flux[1][at] = (stg_real)given->dual[k].flux[1];
        chosen->nu[at] = (stg_real)given->dual[k].nu;
        for (int c = 0; c < mesh->dimension; c++)
            chosen->u_dual[c][at] = (stg_real)given->dual[k].u[c];
    }
}

static void copy_face(const stg_audit *audit, int32_t face, const stg_face_trace *given)
{
    const stg_mesh *mesh = audit->mesh;
    const stg_step_trace *trace = &audit->trace;
    const int32_t far = face - stg_first_far_face(mesh);
    for (int c = 0; c < mesh->dimension; c++) {
        trace->old.u[c][face] = (stg_real)given->u_before[c];
        trace->new.u[c][face] = (stg_real)given->u_after[c];
        trace->chosen.force[c][face] = (stg_real)given->force[c];
    }
    trace->chosen.rho_face[face] = (stg_real)given->rho;
    trace->chosen.e_face[face] = (stg_real)given->e;
    trace->R[face] = (stg_real)given->R;
    if (far >= 0) {
        audit->rho_outside[far] = (stg_real)given->rho_outside;
        audit->e_outside[far] = (stg_real)given->e_outside;
    }
}

void stg_audit_step(stg_audit *audit, const stg_cell_trace *cells, const stg_face_trace *faces)
{
    for (int32_t k = 0; k < audit->mesh->cells; k++) {
        copy_cell(audit, k, &cells[k]);
        audit->least_rho = stg_smaller(audit->least_rho, cells[k].after.rho);
        audit->least_e = stg_smaller(audit->least_e, cells[k].after.e);
    }
    for (int32_t f = 0; f < audit->mesh->faces; f++)
        copy_face(audit, f, &faces[f]);
    audit->trace.step++;
    stg_checker_step(audit->checker, &audit->trace);
    stg_checks_free(&audit->checks);
}

static const stg_checks *checks_of(stg_audit *audit)
{
    if (!audit->checks.first) {
        stg_checker_report(audit->checker, &audit->checks);
        stg_check_above(&audit->checks, "positive-rho", audit->least_rho, 0);
        stg_check_above(&audit->checks, "positive-e", audit->least_e, 0);
    }
    return &audit->checks;
}

bool stg_audit_finding(stg_audit *audit, int index, stg_finding *finding)
{
    STG_EACH_CHECK (check, checks_of(audit)) {
        if (index-- != 0)
            continue;
        const bool skipped = check->status == STG_CHECK_SKIPPED;
        *finding = (stg_finding){check->name.text,
                                 skipped                   ? "skip"
                                 : stg_check_failed(check) ? "fail"
                                                           : "pass",
                                 skipped ? check->reason.text : check->detail,
                                 isfinite(check->value) ? check->value : (double)NAN, check->limit};
        return true;
    }
    return false;
}

bool stg_audit_passed(stg_audit *audit)
{
    return stg_checks_pass(checks_of(audit));
}
