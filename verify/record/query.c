#include "verify/record/query.h"

#include <string.h>

json_t *stg_member(const json_t *root, const char *parent, const char *key)
{
    return json_object_get(stg_json_at(root, parent), key);
}

double stg_member_number(const json_t *root, const char *parent, const char *key)
{
    return stg_json_number(stg_json_at(root, parent), key);
}

bool stg_text_is(const json_t *root, const char *path, const char *text)
{
    return strcmp(stg_json_text(root, path), text) == 0;
}

bool stg_agree(const json_t *a, const json_t *b, const char *const *paths)
{
    for (; *paths; paths++) {
        const json_t *of_a = stg_json_at(a, *paths);
        const json_t *of_b = stg_json_at(b, *paths);
        if (of_a != of_b && !json_equal(of_a, of_b))
            return false;
    }
    return true;
}

bool stg_flag(const json_t *root, const char *path)
{
    return json_is_true(stg_json_at(root, path));
}

json_t *stg_named(const json_t *array, const char *name)
{
    STG_EACH (item, array)
        if (stg_text_is(item, "name", name))
            return item;
    return NULL;
}
