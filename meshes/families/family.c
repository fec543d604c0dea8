#include "meshes/families/family.h"

#include <string.h>

extern const stg_family stg_cartesian, stg_perturbed, stg_refined;
const stg_family *const stg_families[] = {&stg_cartesian, &stg_perturbed, &stg_refined, NULL};

const stg_family *stg_family_named(const char *name)
{
    const stg_family *const *family = stg_families;
    while (*family && strcmp((*family)->name, name) != 0)
        family++;
    return *family;
}
