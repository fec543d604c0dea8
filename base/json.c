#include "base/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decode.h"
#include "base/file.h"
#include "base/json_parse.h"

json_t *stg_json_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *stg_json_reals(const double *values, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, stg_json_real(values[i]));
    return array;
}

json_t *stg_json_string(const char *text)
{
    json_t *string = json_string(text);
    char *ascii = string || !text ? NULL : strdup(text);
    if (ascii) {
        for (char *byte = ascii; *byte; byte++)
            if ((unsigned char)*byte > 127)
                *byte = '?';
        string = json_string(ascii);
        free(ascii);
    }
    return string;
}

json_t *stg_json_strings(const stg_strings *list)
{
    json_t *texts = json_array();
    for (size_t i = 0; i < list->count; i++)
        json_array_append_new(texts, stg_json_string(list->item[i]));
    return texts;
}

json_t *stg_json_at(const json_t *root, const char *path)
{
    for (;;) {
        const size_t length = strcspn(path, ".");
        json_t *child = json_is_array(root) ? json_array_get(root, strtoul(path, NULL, 10))
                                            : json_object_getn(root, path, length);
        if (!child || path[length] == '\0')
            return child;
        root = child;
        path += length + 1;
    }
}

double stg_json_number(const json_t *root, const char *path)
{
    const json_t *value = stg_json_at(root, path);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

const char *stg_json_text(const json_t *root, const char *path)
{
    const char *text = json_string_value(stg_json_at(root, path));
    return text ? text : "";
}

stg_status stg_json_read(const char *path, const char *format, int newest, size_t byte_limit,
                         json_t **root, stg_error *error)
{
    char *bytes = NULL;
    size_t size = 0;
    *root = NULL;
    STG_PROPAGATE(stg_decoded_read(path, byte_limit, &bytes, &size, error));
    stg_status status = stg_json_parse(path, 1, bytes, size, root, error);
    free(bytes);
    if (status == STG_OK)
        status = stg_json_check_format(*root, path, format, newest, error);
    if (status != STG_OK) {
        json_decref(*root);
        *root = NULL;
    }
    return status;
}

stg_status stg_json_write(const char *path, const json_t *root, stg_error *error)
{
    stg_output output;
    STG_PROPAGATE(stg_output_open(&output, path, error));
    if (json_dumpf(root, output.stream, JSON_COMPACT) != 0 && !ferror(output.stream)) {
        stg_output_discard(&output);
        return STG_FAIL(error, "out of memory while writing %s", path);
    }
    fputc('\n', output.stream);
    return stg_output_commit(&output, error);
}
