#include "verify/report/site.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { TEMPLATE_LIMIT = 1 << 20 };

stg_status stg_site_open(const stg_site *site, const char *name, stg_output *output,
                         stg_error *error)
{
    *output = (stg_output){0};
    char *path = stg_format("%s/%s", site->folder, name);
    STG_PROPAGATE(STG_ALLOCATED(path, error));
    char *slash = strrchr(path, '/');
    *slash = '\0';
    stg_status status = stg_make_folders(path, error);
    *slash = '/';
    if (status == STG_OK)
        status = stg_output_open(output, path, error);
    free(path);
    return status;
}

stg_status stg_site_template(const stg_site *site, const char *name, char **text, stg_error *error)
{
    size_t size = 0;
    *text = NULL;
    if (!site->templates)
        return STG_FAIL(error, "cannot find reports/%s, which is installed with stagger", name);
    char *path = stg_format("%s/%s", site->templates, name);
    STG_PROPAGATE(STG_ALLOCATED(path, error));
    const stg_status status = stg_file_read(path, TEMPLATE_LIMIT, text, &size, error);
    free(path);
    return status == STG_OK ? STG_OK : STG_FAILED;
}

int stg_printable_length(const char *text)
{
    static const uint32_t smallest[] = {[2] = 0xA0, 0x800, 0x10000};
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0xC0 || byte[0] >= 0xF8)
        return byte[0] >= ' ' && byte[0] <= '~';
    const int length = 2 + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
    uint32_t code = byte[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (byte[i] & 0x3FU);
    }
    /* XML admits neither the surrogates nor U+FFFE and U+FFFF. */
    if ((code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF)
        return 0;
    return code >= smallest[length] && code <= 0x10FFFF ? length : 0;
}
