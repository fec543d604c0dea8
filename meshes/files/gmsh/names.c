#include "meshes/files/gmsh/names.h"

#include <stdlib.h>
#include <string.h>

/* The rest of the line, in lower case and without its quotes. */
static void read_name(stg_scanner *in, char *name, size_t room)
{
    size_t length = 0, kept = 0;
    const char *line = stg_scan_line(in, &length);
    for (const char *c = line; c < line + length && kept + 1 < room; c++)
        if (*c != '"' && (kept > 0 || (*c != ' ' && *c != '\t')))
            name[kept++] = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    while (kept > 0 && (name[kept - 1] == ' ' || name[kept - 1] == '\t'))
        kept--;
    name[kept] = '\0';
}

static int32_t role_of(const char *name)
{
    enum { OUTLET = STG_ROLE_FAR_FIELD | STG_ROLE_OUTLET };
    /* The first that the name contains decides, so that "inlet_wall" is a wall. */
    static const struct {
        const char *text;
        int32_t role;
    } words[] = {{"wall", STG_ROLE_WALL},
                 {"symmetry", STG_ROLE_WALL},
                 {"periodic", STG_ROLE_PERIODIC},
                 {"farfield", STG_ROLE_FAR_FIELD},
                 {"far_field", STG_ROLE_FAR_FIELD},
                 {"far-field", STG_ROLE_FAR_FIELD},
                 {"far field", STG_ROLE_FAR_FIELD},
                 {"freestream", STG_ROLE_FAR_FIELD},
                 {"inlet", STG_ROLE_FAR_FIELD},
                 {"inflow", STG_ROLE_FAR_FIELD},
                 {"outlet", OUTLET},
                 {"outflow", OUTLET}};
    for (size_t w = 0; w < sizeof words / sizeof *words; w++)
        if (strstr(name, words[w].text))
            return words[w].role;
    return strcmp(name, "far") == 0 || strcmp(name, "open") == 0 ? STG_ROLE_FAR_FIELD : 0;
}

/* The name without its last word. */
static stg_word stem_of(const char *name)
{
    stg_word stem = {""};
    size_t length = 0;
    for (size_t i = 0; name[i]; i++)
        length = strchr("_- ", name[i]) ? i : length;
    memcpy(stem.text, name, length < sizeof stem.text ? length : sizeof stem.text - 1);
    return stem;
}

void stg_gmsh_read_names(stg_scanner *in, stg_gmsh_contents *file)
{
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);) {
        /* Format 2.0 gives no dimension, so its names hold in all. */
        const int32_t first = stg_scan_tag(in);
        const bool in_all = stg_scan_peek(in) == '"';
        stg_gmsh_group group = {.tag = in_all ? first : stg_scan_tag(in)};
        char name[256];
        read_name(in, name, sizeof name);
        group.roles = role_of(name);
        if (group.roles == STG_ROLE_PERIODIC) {
            const stg_word stem = stem_of(name);
            STG_APPEND(in, file->stems, stem);
            group.side = (int32_t)file->stems.count;
        }
        for (; group.dimension < 3; group.dimension++)
            if (in_all || group.dimension == first)
                STG_APPEND(in, file->physicals, group);
    }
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
        if (compare_groups(&groups[last], &groups[i]) != 0)
            groups[++last] = groups[i];
        groups[last].roles |= groups[i].roles;
        if (groups[i].side > groups[last].side)
            groups[last].side = groups[i].side;
    }
    return last + 1;
}

static stg_gmsh_group find(const stg_gmsh_group *groups, size_t count, int dimension, int32_t tag)
{
    const stg_gmsh_group sought = {dimension, .tag = tag};
    const stg_gmsh_group *found =
        count > 0 ? bsearch(&sought, groups, count, sizeof sought, compare_groups) : NULL;
    return found ? *found : (stg_gmsh_group){0};
}

void stg_gmsh_resolve_names(stg_gmsh_contents *file)
{
    file->physicals.count = merge_roles(file->physicals.item, file->physicals.count);
    for (size_t i = 0; i < file->entities.count; i++) {
        stg_gmsh_group *entity = &file->entities.item[i];
        const stg_gmsh_group physical =
            find(file->physicals.item, file->physicals.count, entity->dimension, entity->physical);
        entity->roles = physical.roles;
        entity->side = physical.side;
    }
    file->entities.count = merge_roles(file->entities.item, file->entities.count);
}

stg_gmsh_group stg_gmsh_group_of(const stg_gmsh_contents *file, int dimension,
                                 const stg_gmsh_element *element)
{
    return file->format < STG_MSH_4_0
               ? find(file->physicals.item, file->physicals.count, dimension, element->group)
               : find(file->entities.item, file->entities.count, dimension, element->group);
}
