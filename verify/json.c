#include "verify/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"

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

static stg_status check_format(const json_t *root, const char *path, const char *format, int newest,
                               stg_error *error)
{
    const double version = stg_json_number(root, "version");
    if (!json_is_object(root) || strcmp(stg_json_text(root, "format"), format) != 0)
        return STG_REFUSE(error, "%s: \"format\" is not \"%s\"", path, format);
    if (!(version >= 1) || version != floor(version))
        return STG_REFUSE(error, "%s: \"version\" must be a whole number from 1 up", path);
    if (version > newest)
        return STG_REFUSE(error, "%s: version %g is newer than this stagger reads (%d)", path,
                          version, newest);
    return STG_OK;
}

stg_status stg_json_read(const char *path, const char *format, int newest, size_t byte_limit,
                         json_t **root, stg_error *error)
{
    char *bytes = NULL;
    size_t size = 0;
    *root = NULL;
    STG_PROPAGATE(stg_file_read(path, byte_limit, &bytes, &size, error));
    const size_t byte_order_mark = strncmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    json_error_t syntax;
    json_t *parsed = json_loadb(bytes + byte_order_mark, size - byte_order_mark,
                                JSON_REJECT_DUPLICATES, &syntax);
    free(bytes);
    if (!parsed)
        return STG_REFUSE(error, "%s:%d: not valid JSON: %s", path, syntax.line, syntax.text);
    const stg_status status = check_format(parsed, path, format, newest, error);
    if (status == STG_OK)
        *root = parsed;
    else
        json_decref(parsed);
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
