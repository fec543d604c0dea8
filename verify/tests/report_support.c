#include "verify/tests/report_support.h"

stg_site scratch_site(void)
{
    static char templates[4096];
    snprintf(templates, sizeof templates, "%s", source_path("reports"));
    return (stg_site){.folder = ".", .templates = templates};
}

void open_page(stg_page *page, const char *title)
{
    stg_error error;
    const stg_site site = scratch_site();
    assert_ok(stg_page_open(page, &site, title, &error));
}

void close_page(stg_page *page)
{
    stg_error error;
    assert_ok(stg_page_close(page, "page.html", &error));
}

int occurrences(const char *path, const char *text)
{
    stg_error error;
    char *whole = NULL;
    size_t size = 0;
    int count = 0;
    assert_ok(stg_file_read(path, 1 << 28, &whole, &size, &error));
    for (const char *rest = whole; rest && (rest = strstr(rest, text)); rest++)
        count++;
    free(whole);
    return count;
}

void assert_holds(const char *path, const char *text)
{
    if (occurrences(path, text) == 0)
        fail_msg("%s lacks: %s", path, text);
}
