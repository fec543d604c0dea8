/* libstagger: exact solutions, mesh families and the identity checker. */
#ifndef STAGGER_H
#define STAGGER_H

/* The values are the command's exit statuses. */
typedef enum { STG_OK = 0, STG_FAILED = 1, STG_BAD_INPUT = 2 } stg_status;

/* Holds the cause when a function returns anything but STG_OK. */
typedef struct {
    char message[1024];
} stg_error;

typedef struct stg_mesh stg_mesh;
typedef struct stg_problem stg_problem;

/* The gas at one point. Components of u past the dimension are 0. */
typedef struct {
    double rho, u[3], p;
} stg_gas;

/* Both accept NULL. */
void stg_mesh_free(stg_mesh *mesh);
void stg_problem_free(stg_problem *problem);

#endif
