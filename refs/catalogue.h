/* The problems that have a name. */
#ifndef STG_REFS_CATALOGUE_H
#define STG_REFS_CATALOGUE_H

#include "refs/flow.h"

/* Ends with an entry that has no name. */
extern const stg_description stg_catalogue[];

/* The first entry whose flow has a parameter of this name. */
const stg_description *stg_first_with_parameter(const char *name);

#endif
