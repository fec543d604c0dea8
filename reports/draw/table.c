#include "reports/draw/table.h"

#include "reports/draw/symbols.h"

enum { LONG_TABLE = 20 };

static const struct {
    const char *link, *extension;
} formats[] = {[STG_CSV] = {" <a href=\"{.}\" download>CSV</a>", "csv"},
               [STG_LATEX] = {" <a href=\"{.}\" download>LaTeX</a>", "tex"}};

static stg_phrase file_of(const char *name, stg_table_format format)
{
    return stg_phrase_of("tables/%s.%s", name, formats[format].extension);
}

void stg_page_export(stg_page *page, const stg_column *columns, const json_t *rows,
                     const char *name, const char *header)
{
    const stg_site *site = &page->batch.site;
    for (stg_table_format i = STG_CSV; i <= STG_LATEX; i++) {
        const stg_phrase file = file_of(name, i);
        stg_output output;
        stg_error error;
        stg_status status = stg_site_open(site, file.text, &output, &error);
        if (status == STG_OK) {
            stg_table_export(output.stream, i, &site->shell, columns, rows, header);
            status = stg_site_commit(site, file.text, &output, &error);
        }
        stg_page_record(page, status, &error);
        stg_html_new(page, stg_json_string(file.text), formats[i].link);
    }
}

/* On a phone each row is a card, in which a cell shows its `data-label`. */
static void write_rows(stg_page *page, const stg_column *columns, const json_t *rows)
{
    int count = 0;
    fputs("<div class=\"scroll\"><table class=\"cards\">\n<thead><tr>", page->body);
    for (const stg_column *column = columns; column->heading; column++, count++)
        stg_html_new(page, stg_json_string(stg_heading_of(column)),
                     stg_is_set_right(column) ? "<th class=\"n\">{.}</th>" : "<th>{.}</th>");
    fputs("</tr></thead>\n<tbody>\n", page->body);
    STG_EACH (row, rows) {
        if (json_object_get(row, "group_heading"))
            stg_html_new(page, json_pack("[iO]", count, row),
                         "<tr class=\"group\"><th colspan=\"{0}\">{1.group_heading}</th></tr>\n");
        fputs("<tr>", page->body);
        for (const stg_column *column = columns; column->heading; column++) {
            stg_html_new(page, stg_json_string(stg_heading_of(column)),
                         stg_is_set_right(column) ? "<td data-label=\"{.}\" class=\"n\">" : "<td>");
            stg_html(page, row, column->cell);
            fputs("</td>", page->body);
        }
        fputs("</tr>\n", page->body);
    }
    fputs("</tbody></table></div>\n", page->body);
}

void stg_page_headed_table(stg_page *page, const stg_column *columns, const json_t *rows,
                           const char *name, const char *header)
{
    if (json_array_size(rows) == 0) {
        stg_page_withdraw(page, file_of(name, STG_CSV).text);
        stg_page_withdraw(page, file_of(name, STG_LATEX).text);
        return;
    }
    /* The style puts the key and the links of a long table above it. */
    stg_html_new(page, json_boolean(json_array_size(rows) > LONG_TABLE),
                 "<div{?.} class=\"long\"{/}>");
    const size_t start = stg_page_length(page);
    write_rows(page, columns, rows);
    stg_page_explain(page, start);
    fputs("<p class=\"save\">Save this table as", page->body);
    stg_page_export(page, columns, rows, name, header);
    fputs("</p></div>\n", page->body);
}

void stg_page_table(stg_page *page, const stg_column *columns, const json_t *rows, const char *name)
{
    stg_page_headed_table(page, columns, rows, name, NULL);
}

void stg_page_checks(stg_page *page, const json_t *cases, const json_t *checks, bool of_control,
                     const char *name)
{
    const stg_column columns[] = {
        {"check", "<b>{name}</b>"},
        {"status", of_control ? STG_CONTROL_BADGE : STG_CHECK_BADGE},
        {">value", "{@value:.4g}{value:.4g}{?value}{?unit=epsilon} ε{/}{/}"},
        {">limit", STG_CHECK_LIMIT},
        {"detail", "<span class=\"note\">{reason}{?reason}{?detail}; {/}{/}{detail:prose}</span>"},
        {0}};
    json_t *rows = json_deep_copy(checks);
    STG_EACH (row, rows) {
        const json_t *owner =
            json_is_array(cases) ? stg_named(cases, stg_json_text(row, "case")) : cases;
        json_object_set(row, "folder", json_object_get(owner, "folder"));
    }
    stg_page_table(page, columns, rows, name);
    json_decref(rows);
}
