/* What a user asks for: a problem, and numbers that replace its own. */
#ifndef STG_REFS_REQUEST_H
#define STG_REFS_REQUEST_H

#include "base/text.h"
#include "refs/facts.h"

/* What a profile's x measures. The value is the dimension of a radial flow. */
typedef enum {
    STG_ANY_GEOMETRY,
    STG_GEOMETRY_PLANAR,
    STG_GEOMETRY_CYLINDRICAL,
    STG_GEOMETRY_SPHERICAL
} stg_geometry;
extern const char *const stg_geometry_names[STG_GEOMETRY_SPHERICAL + 1];

/* A number that was not given is NaN. */
typedef struct {
    const char *name;         /* in the catalogue, or a case file; NULL with left and right */
    double left[3], right[3]; /* rho, u, p */
    double x0, gamma, time, p_inf, covolume;
    double aspect; /* a planar problem's box makes cells this many times as long as wide */
    stg_parameter parameter[STG_MAX_PARAMETERS];
    stg_geometry geometry;
    double range[3][2];   /* of the box, along each axis on which it is not {0, 0} */
    const char *settings; /* NAME=FORMULA for a case file's [let], between semicolons; or NULL */
} stg_problem_request;

/* With nothing given. */
stg_problem_request stg_problem_request_default(void);
/* Gives one of the flow's own parameters. False if the request has no room for another. */
bool stg_request_set(stg_problem_request *request, const char *name, double value);
/* NaN unless the list has a parameter of this name. */
double stg_parameter_value(const stg_parameter list[STG_MAX_PARAMETERS], const char *name);

static inline bool stg_names_problem(const stg_problem_request *request)
{
    return request->name || !isnan(request->left[0]);
}

#endif
