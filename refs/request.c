#include "refs/request.h"

#include <math.h>
#include <string.h>

const char *const stg_geometry_names[] = {"", "planar", "cylindrical", "spherical"};

stg_problem_request stg_problem_request_default(void)
{
    return (stg_problem_request){NULL,         {NAN, NAN, NAN}, {NAN, NAN, NAN},
                                 .x0 = NAN,    .gamma = NAN,    .time = NAN,
                                 .p_inf = NAN, .covolume = NAN, .aspect = NAN};
}

bool stg_request_set(stg_problem_request *request, const char *name, double value)
{
    for (stg_parameter *slot = request->parameter; slot < request->parameter + STG_MAX_PARAMETERS;
         slot++)
        if (!slot->name || strcmp(slot->name, name) == 0) {
            *slot = (stg_parameter){name, value};
            return true;
        }
    return false;
}

double stg_parameter_value(const stg_parameter list[STG_MAX_PARAMETERS], const char *name)
{
    for (int i = 0; i < STG_MAX_PARAMETERS && list[i].name; i++)
        if (strcmp(list[i].name, name) == 0)
            return list[i].value;
    return NAN;
}
