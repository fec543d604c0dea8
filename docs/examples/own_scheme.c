/*
 * Your own upwind staggered scheme in 1D, on Sod's tube, audited by libstagger.
 *
 *     cc own_scheme.c $(pkg-config --cflags --libs stagger) -o own_scheme && ./own_scheme
 *
 * With any argument it forgets the corrective source, and the audit says so.
 */
#include <math.h>
#include <stdio.h>

#include <stagger.h>

enum { CELLS = 200, FACES = CELLS + 1, STEPS = 400 };

static stg_cell_info cell[CELLS];
static stg_face_info face[FACES];
static stg_cell_trace K[CELLS];
static stg_face_trace sigma[FACES];

static void face_values(void)
{
    for (int f = 0; f < FACES; f++) {
        sigma[f].u_before[0] = sigma[f].u_after[0];
        const int upstream = face[f].cell[sigma[f].u_before[0] * face[f].area[0] < 0];
        sigma[f].rho = K[upstream].after.rho;
        sigma[f].e = K[upstream].after.e;
    }
}

static void cell_balances(double gamma, double dt)
{
    for (int k = 0; k < CELLS; k++) {
        const stg_cell_state old = K[k].before = K[k].after;
        double energy_outflow = 0;
        K[k].expansion = 0;
        for (int j = 0; j < 2; j++) {
            const int f = cell[k].face[j];
            const double uA = cell[k].sign[j] * sigma[f].u_before[0] * face[f].area[0];
            K[k].flux[j] = sigma[f].rho * uA;
            K[k].expansion += uA;
            energy_outflow += K[k].flux[j] * sigma[f].e;
        }
        const double rate = dt / cell[k].volume;
        const double rho = old.rho - rate * (K[k].flux[0] + K[k].flux[1]);
        const double rho_e =
            old.rho * old.e + rate * (old.S - energy_outflow - old.p * K[k].expansion);
        K[k].after = (stg_cell_state){rho, rho_e / rho, (gamma - 1) * rho_e, 0};

        const double F = (K[k].flux[1] - K[k].flux[0]) / 2;
        K[k].dual[0] = (stg_dual_trace){{F, -F}, {sigma[cell[k].face[F < 0]].u_before[0]}, 0};
    }
}

static void dual_balance(int f, double dt, double source)
{
    const int sides = face[f].kind == STG_INTERNAL_FACE ? 2 : 1;
    const double u = sigma[f].u_before[0];
    double m = 0, m_new = 0, convection = 0, Fa = 0, Faa = 0;
    for (int side = 0; side < sides; side++) {
        const int k = face[f].cell[side];
        const double F = K[k].dual[0].flux[cell[k].face[1] == f], a = K[k].dual[0].u[0] - u;
        m += K[k].before.rho * cell[k].volume / 2;
        m_new += K[k].after.rho * cell[k].volume / 2;
        convection += F * K[k].dual[0].u[0];
        Fa += F * a;
        Faa += F * a * a;
    }
    if (sides == 2) {
        sigma[f].force[0] =
            (K[face[f].cell[1]].after.p - K[face[f].cell[0]].after.p) * face[f].area[0];
        sigma[f].u_after[0] = (m * u - dt * (convection + sigma[f].force[0])) / m_new;
    }
    const double du = sigma[f].u_after[0] - u;
    sigma[f].R = m_new * du * du / (2 * dt) + du * Fa - Faa / 2;
    for (int side = 0; side < sides; side++)
        K[face[f].cell[side]].after.S += source * sigma[f].R / sides;
}

static stg_status solve(const stg_problem *sod, const stg_mesh *mesh, double source,
                        stg_error *error)
{
    static double rho[CELLS], e[CELLS], p[CELLS], u[FACES][3];
    const stg_problem_info about = stg_problem_describe(sod);
    const double dt = about.time / STEPS;
    stg_audit *audit = NULL;
    if (stg_problem_average(sod, mesh, 0, rho, e, p, u, error) != STG_OK ||
        stg_audit_create(mesh, about.gamma, dt, &audit, error) != STG_OK)
        return STG_BAD_INPUT;
    for (int k = 0; k < CELLS; k++) {
        cell[k] = stg_mesh_cell(mesh, k);
        K[k].after = (stg_cell_state){rho[k], e[k], (about.gamma - 1) * rho[k] * e[k], 0};
    }
    for (int f = 0; f < FACES; f++)
        face[f] = stg_mesh_face(mesh, f);

    for (int step = 0; step < STEPS; step++) {
        face_values();
        cell_balances(about.gamma, dt);
        for (int f = 0; f < FACES; f++)
            dual_balance(f, dt, source);
        stg_audit_step(audit, K, sigma);
    }
    stg_finding finding;
    for (int i = 0; stg_audit_finding(audit, i, &finding); i++)
        printf("%-18s %10.3g  %s  %s\n", finding.name, finding.value, finding.status,
               finding.detail);
    const bool passed = stg_audit_passed(audit);
    stg_audit_free(audit);

    if (stg_problem_average(sod, mesh, about.time, rho, e, p, u, error) != STG_OK)
        return STG_BAD_INPUT;
    double l1 = 0;
    for (int k = 0; k < CELLS; k++)
        l1 += cell[k].volume * fabs(K[k].after.rho - rho[k]);
    printf("L1 error of the density: %.3g\n", l1);
    return passed ? STG_OK : STG_FAILED;
}

int main(int argc, char **argv)
{
    const int cells[3] = {CELLS, 0, 0};
    stg_problem *sod = NULL;
    stg_mesh *mesh = NULL;
    stg_error error;
    stg_status status = stg_problem_open("sod", cells, &sod, &error);
    if (status == STG_OK)
        status = stg_mesh_generate(sod, "perturbed", NULL, cells, 1, 0.2, &mesh, &error);
    if (status == STG_OK)
        status = solve(sod, mesh, argc > 1 ? 0 : 1, &error);
    if (status == STG_BAD_INPUT)
        fprintf(stderr, "%s: %s\n", argv[0], error.message);
    stg_mesh_free(mesh);
    stg_problem_free(sod);
    return (int)status;
}
