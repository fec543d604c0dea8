/* A family of meshes fills a box. A new one is a file here and an entry in family.c. */
#ifndef STG_MESHES_FAMILIES_FAMILY_H
#define STG_MESHES_FAMILIES_FAMILY_H

#include "meshes/families/grid.h"

typedef struct {
    const char *name, *summary;
    /* `asked` has the user's shape, cells, seed and jitter. The caller frees `raw`, even on
     * failure. */
    stg_status (*generate)(stg_grid asked, const stg_box *box, stg_raw_mesh *raw, stg_error *error);
    bool is_random; /* with a jitter, each seed gives another mesh */
} stg_family;

/* It ends with NULL. */
extern const stg_family *const stg_families[];
/* NULL for any other name, such as a file's. */
const stg_family *stg_family_named(const char *name);

static inline bool stg_is_family(const char *name)
{
    return stg_family_named(name) != NULL;
}

#endif
