/* What physical names ask of the elements in their groups. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "meshes/gmsh/contents.h"

int32_t stg_gmsh_role_of_name(const char *name, size_t length)
{
    /* The first that the name contains decides, so that "inlet_wall" is a wall. Names come
     * with their quotes. */
    static const struct {
        const char *text;
        int32_t role;
    } words[] = {{"wall", STG_ROLE_WALL},           {"symmetry", STG_ROLE_WALL},
                 {"periodic", STG_ROLE_PERIODIC},   {"farfield", STG_ROLE_FAR_FIELD},
                 {"far_field", STG_ROLE_FAR_FIELD}, {"far-field", STG_ROLE_FAR_FIELD},
                 {"far field", STG_ROLE_FAR_FIELD}, {"freestream", STG_ROLE_FAR_FIELD},
                 {"inlet", STG_ROLE_FAR_FIELD},     {"outlet", STG_ROLE_FAR_FIELD},
                 {"inflow", STG_ROLE_FAR_FIELD},    {"outflow", STG_ROLE_FAR_FIELD},
                 {"\"far\"", STG_ROLE_FAR_FIELD},   {"\"open\"", STG_ROLE_FAR_FIELD}};
    for (size_t w = 0; w < sizeof words / sizeof *words; w++)
        for (size_t at = 0; at + strlen(words[w].text) <= length; at++)
            if (strncasecmp(&name[at], words[w].text, strlen(words[w].text)) == 0)
                return words[w].role;
    return 0;
}

static int compare_groups(const void *left, const void *right)
{
    const stg_gmsh_group *a = left;
    const stg_gmsh_group *b = right;
    if (a->dimension != b->dimension)
        return a->dimension < b->dimension ? -1 : 1;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

/* Sorts the groups, and leaves in one of each the union of its roles. Returns the new count. */
static size_t merge_roles(stg_gmsh_group *groups, size_t count)
{
    if (count == 0)
        return 0;
    qsort(groups, count, sizeof *groups, compare_groups);
    size_t last = 0;
    for (size_t i = 1; i < count; i++) {
        if (compare_groups(&groups[last], &groups[i]) == 0)
            groups[last].value |= groups[i].value;
        else
            groups[++last] = groups[i];
    }
    return last + 1;
}

static int32_t roles_of(const stg_gmsh_group *groups, size_t count, int dimension, int32_t tag)
{
    const stg_gmsh_group sought = {dimension, tag, 0};
    const stg_gmsh_group *found =
        count > 0 ? bsearch(&sought, groups, count, sizeof sought, compare_groups) : NULL;
    return found ? found->value : 0;
}

void stg_gmsh_resolve_names(stg_gmsh_contents *file)
{
    file->roles.count = merge_roles(file->roles.item, file->roles.count);
    for (size_t i = 0; i < file->physicals.count; i++) {
        stg_gmsh_group *entity = &file->physicals.item[i];
        entity->value =
            roles_of(file->roles.item, file->roles.count, entity->dimension, entity->value);
    }
    file->physicals.count = merge_roles(file->physicals.item, file->physicals.count);
}

int32_t stg_gmsh_roles(const stg_gmsh_contents *file, int dimension, int32_t group)
{
    return file->version == 2
               ? roles_of(file->roles.item, file->roles.count, dimension, group)
               : roles_of(file->physicals.item, file->physicals.count, dimension, group);
}
