#include "reports/draw/page.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/inventory.h"

stg_status stg_page_open(stg_page *page, const stg_site *site, const char *title, stg_error *error)
{
    *page = (stg_page){.batch.site = *site};
    page->body = open_memstream(&page->text, &page->length);
    STG_PROPAGATE(STG_ALLOCATED(page->body, error));
    page->files = json_array();
    page->frame = json_pack("{so sO* sb}", "title", stg_json_string(title), "site", site->frame,
                            "in_checkout", *site->shell.checkout.text != '\0');
    return STG_OK;
}

void stg_page_record(stg_page *page, stg_status status, const stg_error *error)
{
    if (page->status == STG_OK && status != STG_OK) {
        page->status = status;
        page->error = *error;
    }
}

void stg_html(stg_page *page, const json_t *scope, const char *markup)
{
    stg_fill_for(&page->batch.site.shell, page->body, scope, markup);
}

void stg_html_new(stg_page *page, json_t *scope, const char *markup)
{
    if (!scope)
        stg_page_record(page, STG_FAILED, &(const stg_error){"out of memory"});
    stg_fill_for(&page->batch.site.shell, page->body, scope, markup);
    json_decref(scope);
}

void stg_page_verdict(stg_page *page, const char *tone, const char *word, const char *detail)
{
    json_object_set_new(page->frame, "verdict",
                        json_pack("{ss so so}", "tone", tone, "word", stg_json_string(word),
                                  "detail", stg_json_string(detail)));
}

void stg_page_caption(stg_page *page, const json_t *scope, const char *markup)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream) {
        stg_fill_for(&page->batch.site.shell, stream, scope, markup);
        fclose(stream);
    }
    json_decref(page->caption);
    page->caption = stg_json_string(text ? text : "");
    free(text);
}

void stg_page_show(stg_page *page, const char *file, const char *description)
{
    stg_html_new(
        page,
        json_pack("[ooo?]", stg_json_string(file), stg_json_string(description), page->caption),
        "<figure><a href=\"{0}\"><img src=\"{0}\" alt=\"{1}\"></a><figcaption>{2:markup} "
        "<a class=\"save\" href=\"{0}\" download>Save as SVG</a></figcaption></figure>\n");
    page->caption = NULL;
}

void stg_page_drawn(stg_page *page, const char *file, const char *description)
{
    json_array_append_new(page->files, stg_json_string(file));
    stg_page_show(page, file, description);
}

void stg_page_plot(stg_page *page, stg_plot *plot, const char *file)
{
    if (stg_plot_draw(plot, &page->batch))
        stg_page_drawn(page, file,
                       stg_phrase_of("%.120s%s%.120s", plot->title, plot->subtitle ? ": " : "",
                                     plot->subtitle ? plot->subtitle : "")
                           .text);
}

void stg_page_withdraw(const stg_page *page, const char *file)
{
    if (stg_inventory_claim(page->batch.site.folder, file, &(stg_error){""}) == STG_OK)
        unlink(stg_path_in(page->batch.site.folder, file).text);
}

static stg_status write_file(const stg_site *site, const char *name, const json_t *scope,
                             const char *markup, stg_error *error)
{
    stg_output output;
    STG_PROPAGATE(stg_site_open(site, name, &output, error));
    stg_fill(output.stream, scope, markup);
    return stg_site_commit(site, name, &output, error);
}

/* Returns how many of the page's pictures could be drawn. */
static size_t write_pictures(stg_page *page)
{
    stg_error error;
    json_t *pictures = NULL;
    stg_page_record(page, stg_batch_draw(&page->batch, &pictures, &error), &error);
    const size_t drawn = json_array_size(pictures);
    STG_EACH (svg, pictures) {
        const char *file = json_string_value(json_array_get(page->files, svg_at));
        stg_page_record(page, write_file(&page->batch.site, file, svg, "{.:markup}", &error),
                        &error);
    }
    json_decref(pictures);
    return drawn;
}

stg_status stg_page_close(stg_page *page, const char *name, stg_error *error)
{
    stg_status status = STG_OK;
    char *frame = NULL, *style = NULL;
    const size_t drawn = write_pictures(page);
    STG_TRY(STG_ALLOCATED(fclose(page->body) == 0, error));
    STG_TRY(stg_site_template(&page->batch.site, "page.html", &frame, error));
    STG_TRY(stg_site_template(&page->batch.site, "style.css", &style, error));
    if (page->status != STG_OK) {
        json_object_set_new(page->frame, "flaw", stg_json_string(page->error.message));
        if (stg_text_is(page->frame, "verdict.tone", "pass"))
            json_object_del(page->frame, "verdict");
    }
    json_t *parts = json_pack("{so so}", "style", stg_json_string(style), "body",
                              json_stringn_nocheck(page->text, page->length));
    STG_TRY(STG_ALLOCATED(json_object_update_new(page->frame, parts) == 0, error));
    STG_TRY(write_file(&page->batch.site, name, page->frame, frame, error));
    STG_EACH (file, page->files)
        if (file_at >= drawn)
            stg_page_withdraw(page, json_string_value(file));
    status = page->status;
    if (status != STG_OK)
        *error = page->error;
done:
    json_decref(page->caption);
    json_decref(page->files);
    json_decref(page->frame);
    free(page->text);
    free(frame);
    free(style);
    return status;
}
