/* For read.c: the entries of a state file, each checked for its type and size. */
#ifndef STG_VERIFY_CASE_STATE_ENTRIES_H
#define STG_VERIFY_CASE_STATE_ENTRIES_H

#include <math.h>

#include "base/json.h"
#include "base/json_pages.h"
#include "verify/case/state/state.h"

typedef struct {
    stg_json_pages *file;
    const json_t *root; /* reach its arrays through size_of and item_of, in rising order */
    stg_error *error;
    int dimension;
    int32_t vertices;
    stg_face_name *sorted; /* every name of every face, by its highest vertex, then the others */
    int32_t *first_name;   /* of each highest vertex, and one past the end */
    size_t names;
} reader;

static inline size_t size_of(const reader *in, const char *key)
{
    return stg_json_pages_size(in->file, stg_json_at(in->root, key));
}

static inline const json_t *item_of(const reader *in, const char *key, size_t i)
{
    return stg_json_pages_item(in->file, stg_json_at(in->root, key), i);
}

static inline stg_status expect_array(const reader *in, const char *key)
{
    if (!json_is_array(stg_json_at(in->root, key)))
        return STG_REFUSE(in->error, "\"%s\" is missing or not an array", key);
    return STG_OK;
}

static inline stg_status expect_same_size(const reader *in, const char *key, const char *other)
{
    STG_PROPAGATE(expect_array(in, key));
    if (size_of(in, key) != size_of(in, other))
        return STG_REFUSE(in->error, "\"%s\" has %zu entries but \"%s\" has %zu", key,
                          size_of(in, key), other, size_of(in, other));
    return STG_OK;
}

static inline bool is_whole_below(const json_t *value, double bound)
{
    const double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number < bound && number == floor(number);
}

static inline stg_status read_scalar(const reader *in, const char *key, double *value)
{
    *value = stg_json_number(in->root, key);
    return isnan(*value) ? STG_REFUSE(in->error, "\"%s\" is missing or not a number", key) : STG_OK;
}

static inline stg_status read_number(const reader *in, const char *key, size_t i, double *value)
{
    const json_t *item = item_of(in, key, i);
    if (!json_is_number(item))
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not a number", key, i);
    *value = json_number_value(item);
    return STG_OK;
}

static inline stg_status read_vector(const reader *in, const char *key, size_t i, double *vector)
{
    const json_t *row = item_of(in, key, i);
    bool good = json_array_size(row) == (size_t)in->dimension;
    for (int c = 0; good && c < in->dimension; c++) {
        good = json_is_number(json_array_get(row, c));
        vector[c] = json_number_value(json_array_get(row, c));
    }
    if (!good)
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not an array of %d numbers", key, i,
                          in->dimension);
    return STG_OK;
}

/* `list` is, or lies in, entry i of `key`. Fills what it leaves of `vertex` with -1. */
static inline stg_status read_vertex_list(const reader *in, const char *key, size_t i,
                                          const json_t *list, int32_t *vertex, size_t capacity)
{
    const size_t count = json_array_size(list);
    if (count == 0 || count > capacity)
        return STG_REFUSE(in->error, "\"%s\"[%zu] must list 1 to %zu vertices", key, i, capacity);
    for (size_t v = 0; v < capacity; v++) {
        const json_t *index = json_array_get(list, v);
        if (index && !is_whole_below(index, in->vertices))
            return STG_REFUSE(in->error,
                              "\"%s\"[%zu] has a vertex index that is not one of 0 to %d", key, i,
                              in->vertices - 1);
        vertex[v] = index ? (int32_t)json_number_value(index) : -1;
    }
    return STG_OK;
}

#endif
