/*
 * libstagger: exact solutions of the Euler equations, mesh families, and an audit of the discrete
 * identities on the trace of your own staggered scheme. No function prints or exits.
 * Vectors have three components, of which those past the dimension are 0.
 */
#ifndef STAGGER_H
#define STAGGER_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The values are the command's exit statuses. */
typedef enum { STG_OK = 0, STG_FAILED = 1, STG_BAD_INPUT = 2 } stg_status;

/* Holds the cause when a function returns anything but STG_OK. */
typedef struct {
    char message[1024];
} stg_error;

typedef struct stg_problem stg_problem;
typedef struct stg_mesh stg_mesh;
typedef struct stg_audit stg_audit;

/* Each accepts NULL. */
void stg_problem_free(stg_problem *problem);
void stg_mesh_free(stg_mesh *mesh);
void stg_audit_free(stg_audit *audit);

/* ---- Problems. `cells` holds the cells a side, and 0 past the dimension. ---- */

typedef struct {
    double rho, u[3], p;
} stg_gas;

typedef struct {
    double gamma, time;
    double speed; /* bounds |u| + c up to the final time; 0 if no bound is known */
    bool has_exact;
} stg_problem_info;

/* `name` is in the catalogue, or is the path of a case file. */
stg_status stg_problem_open(const char *name, const int cells[3], stg_problem **problem,
                            stg_error *error);
/* A shock tube on [0, 1] with its jump at x0. Each state is rho, u, p. */
stg_status stg_problem_open_riemann(const double left[3], const double right[3], double x0,
                                    double gamma, double time, const int cells[3],
                                    stg_problem **problem, stg_error *error);
stg_problem_info stg_problem_describe(const stg_problem *problem);
/* The exact solution at a point. Without one, the initial data. */
stg_gas stg_problem_at(const stg_problem *problem, const double x[3], double time);
/* S in dU/dt + div F = S, for U = rho, rho u and rho E. It is 0 but for a manufactured flow. */
void stg_problem_forcing(const stg_problem *problem, const double x[3], double time,
                         double forcing[5]);
/* Means of rho, e and p over each cell, and of u over each dual cell. Time 0: the initial data. */
stg_status stg_problem_average(const stg_problem *problem, const stg_mesh *mesh, double time,
                               double *rho, double *e, double *p, double (*u)[3], stg_error *error);

/* ---- Meshes ---- */

typedef enum { STG_INTERNAL_FACE, STG_WALL_FACE, STG_FAR_FACE } stg_face_kind;

typedef struct {
    int dimension, cells, faces;
    double h, theta1, theta2;
} stg_mesh_info;

typedef struct {
    double volume, centre[3];
    int faces, dual_faces;
    int face[6], sign[6]; /* the outward area vector is sign * the face's area */
    int opposite[6];      /* the local number of the face across the cell, or -1 in a simplex */
    int dual[12][2];      /* the local numbers of sigma and tau for each dual face */
} stg_cell_info;

typedef struct {
    stg_face_kind kind;
    int cell[2];               /* K and L; L is -1 on the boundary */
    double area[3], centre[3]; /* the area vector points out of K */
} stg_face_info;

/* Fills the problem's box, or without a problem the unit box with walls. `shape` may be NULL. */
stg_status stg_mesh_generate(const stg_problem *problem, const char *family, const char *shape,
                             const int cells[3], unsigned seed, double jitter, stg_mesh **mesh,
                             stg_error *error);
stg_mesh_info stg_mesh_describe(const stg_mesh *mesh);
stg_cell_info stg_mesh_cell(const stg_mesh *mesh, int cell);
stg_face_info stg_mesh_face(const stg_mesh *mesh, int face);

/* ---- The audit. A trace holds the values that one step of your code really used. ---- */

typedef struct {
    double rho, e, p, S;
} stg_cell_state;

typedef struct {
    double flux[2]; /* F from D_sigma into D_tau, and from D_tau into D_sigma */
    double u[3], nu;
} stg_dual_trace;

typedef struct {
    stg_cell_state before, after;
    double flux[6];   /* the outward mass flux through each face */
    double expansion; /* sum of u . A over the faces, before the step */
    stg_dual_trace dual[12];
} stg_cell_trace;

typedef struct {
    double u_before[3], u_after[3];
    double rho, e;   /* the face values */
    double force[3]; /* (p_L - p_K) A after the step; 0 on the boundary */
    double R;
    double rho_outside, e_outside; /* on a far-field face */
} stg_face_trace;

typedef struct {
    const char *name;
    const char *status; /* "pass", "fail" or "skip" */
    const char *detail; /* where it is worst, or why it was skipped */
    double value, limit;
} stg_finding;

/* The mesh must outlive the audit. */
stg_status stg_audit_create(const stg_mesh *mesh, double gamma, double dt, stg_audit **audit,
                            stg_error *error);
/* Give it every step in order, with a trace for each cell and each face. */
void stg_audit_step(stg_audit *audit, const stg_cell_trace *cells, const stg_face_trace *faces);
/* False past the last finding. The texts last until the next step. */
bool stg_audit_finding(stg_audit *audit, int index, stg_finding *finding);
/* False if any check failed, or if no step was given. */
bool stg_audit_passed(stg_audit *audit);

#ifdef __cplusplus
}
#endif

#endif
