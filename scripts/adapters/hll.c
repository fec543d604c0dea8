/*
 * A first-order HLL solver in 1D for `stagger converge --solver`: the example to copy.
 * Build it with `cc -O2 hll.c -o hll -ljansson -lm`. docs/own-solver.md describes the files.
 */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <jansson.h>

typedef struct {
    double rho, u, p;
} gas;

typedef struct {
    double x, width;
    gas state;
    double flux[3]; /* through the left face */
} cell;

/* The functions of flow.c, or NULL if the flow is not given by formulas. */
typedef void formula(double x, double y, double z, double t, double out[5]);
static formula *exact, *forcing;

static void require(int holds, const char *complaint)
{
    if (!holds) {
        fprintf(stderr, "hll: %s\n", complaint);
        exit(EXIT_FAILURE);
    }
}

/* flow.c holds only numbers and stagger's own names, so it is safe to compile. */
static void load_formulas(void)
{
    /* NOLINTNEXTLINE(cert-env33-c): the command is a fixed text */
    require(system("cc -O2 -shared -fPIC flow.c -o flow.so -lm") == 0, "cannot compile flow.c");
    void *library = dlopen("./flow.so", RTLD_NOW);
    require(library != NULL, "cannot load flow.so");
    *(void **)&exact = dlsym(library, "exact");
    *(void **)&forcing = dlsym(library, "forcing");
    require(exact && forcing, "flow.c lacks a function");
}

/* q = (rho, rho u, E), with E = p / (gamma - 1) + rho u^2 / 2. */
static void conserved(gas w, double gamma, double q[3])
{
    q[0] = w.rho;
    q[1] = w.rho * w.u;
    q[2] = w.p / (gamma - 1) + w.rho * w.u * w.u / 2;
}

static gas primitive(const double q[3], double gamma)
{
    return (gas){q[0], q[1] / q[0], (gamma - 1) * (q[2] - q[1] * q[1] / q[0] / 2)};
}

/* F = (b F_l - a F_r + a b (q_r - q_l)) / (b - a), where a <= 0 <= b bound the waves' speeds. */
static void hll_flux(gas l, gas r, double gamma, double flux[3])
{
    const double cl = sqrt(gamma * l.p / l.rho), cr = sqrt(gamma * r.p / r.rho);
    const double a = fmin(0, fmin(l.u - cl, r.u - cr)), b = fmax(0, fmax(l.u + cl, r.u + cr));
    double ql[3], qr[3];
    conserved(l, gamma, ql);
    conserved(r, gamma, qr);
    const double fl[3] = {ql[1], ql[1] * l.u + l.p, (ql[2] + l.p) * l.u};
    const double fr[3] = {qr[1], qr[1] * r.u + r.p, (qr[2] + r.p) * r.u};
    for (int k = 0; k < 3; k++)
        flux[k] = (b * fl[k] - a * fr[k] + a * b * (qr[k] - ql[k])) / (b - a);
}

/* The gas beyond the end at x, from the cell at that end and the cell at the other. */
static gas beyond(json_t *boundary, double x, double t, gas near, gas far)
{
    const char *kind = "";
    gas outside = near;
    if (exact) {
        double w[5];
        exact(x, 0, 0, t, w);
        outside = (gas){w[0], w[1], w[4]};
    }
    json_unpack(boundary, "{ss s?{sF s[F] sF}}", "kind", &kind, "outside", "rho", &outside.rho, "u",
                &outside.u, "p", &outside.p);
    if (strcmp(kind, "wall") == 0)
        return (gas){near.rho, -near.u, near.p};
    return strcmp(kind, "periodic") == 0 ? far : outside;
}

/* dq/dt + dF/dx = S */
static void step(cell *cells, int n, json_t *const ends[2], double gamma, double t, double dt)
{
    const cell *first = &cells[0], *last = &cells[n - 1];
    const gas left = beyond(ends[0], first->x - first->width / 2, t, first->state, last->state);
    const gas right = beyond(ends[1], last->x + last->width / 2, t, last->state, first->state);
    for (int i = 0; i <= n; i++)
        hll_flux(i > 0 ? cells[i - 1].state : left, i < n ? cells[i].state : right, gamma,
                 cells[i].flux);
    for (int i = 0; i < n; i++) {
        double q[3], S[5] = {0};
        conserved(cells[i].state, gamma, q);
        if (forcing)
            forcing(cells[i].x, 0, 0, t, S);
        const double source[3] = {S[0], S[1], S[4]};
        for (int k = 0; k < 3; k++)
            q[k] +=
                dt * source[k] - dt / cells[i].width * (cells[i + 1].flux[k] - cells[i].flux[k]);
        cells[i].state = primitive(q, gamma);
    }
}

/* The cells need not be equal: each x is a centre, so the widths follow from the left end. */
static void read_initial(cell *cells, int n, double edge)
{
    char line[256];
    FILE *file = fopen("initial.csv", "r");
    require(file && fgets(line, sizeof line, file), "cannot read initial.csv");
    for (cell *c = cells; c < cells + n; c++) {
        char *at = fgets(line, sizeof line, file);
        require(at != NULL, "initial.csv is cut short");
        c->x = strtod(at, &at);
        c->state.rho = strtod(at + 1, &at);
        c->state.u = strtod(at + 1, &at);
        c->state.p = strtod(at + 1, &at);
        c->width = 2 * (c->x - edge);
        edge += c->width;
    }
    fclose(file);
}

static void write_result(const cell *cells, int n)
{
    FILE *file = fopen("result.csv", "w");
    require(file != NULL, "cannot write result.csv");
    fputs("x,rho,u,p\n", file);
    for (const cell *c = cells; c < cells + n; c++)
        fprintf(file, "%.17g,%.17g,%.17g,%.17g\n", c->x, c->state.rho, c->state.u, c->state.p);
    require(fclose(file) == 0, "cannot write result.csv");
}

int main(int argc, char **argv)
{
    require(argc == 2 && chdir(argv[1]) == 0, "give the folder that holds case.json");
    json_t *problem = json_load_file("case.json", 0, NULL), *ends[2] = {0};
    double gamma = 0, p_inf = 0, covolume = 0, dt = 0, low = 0;
    int n = 0, steps = 0;
    require(json_unpack(problem, "{sF sF sF sF si si s{s[F!]} s[oo]}", "gamma", &gamma, "p_inf",
                        &p_inf, "covolume", &covolume, "dt", &dt, "steps", &steps, "cells", &n,
                        "box", "low", &low, "boundaries", &ends[0], &ends[1]) == 0,
            "case.json does not describe a tube in 1D");
    require(p_inf == 0 && covolume == 0, "the gas must be ideal");
    cell *cells = calloc((size_t)n + 1, sizeof *cells);
    require(cells != NULL, "out of memory");

    if (json_is_true(json_object_get(problem, "formulas")))
        load_formulas();
    read_initial(cells, n, low);
    for (int i = 0; i < steps; i++)
        step(cells, n, ends, gamma, i * dt, dt);
    write_result(cells, n);
    free(cells);
    json_decref(problem);
    return EXIT_SUCCESS;
}
