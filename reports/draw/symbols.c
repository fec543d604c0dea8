#include "reports/draw/symbols.h"

#include <string.h>

/* `sign` is searched for in the markup. A Latin letter counts only at the end of a heading. */
static const struct {
    const char *sign, *symbol, *meaning;
} symbols[] = {
    {"ρ", "ρ", "density"},
    {" u</th>", "u", "velocity"},
    {" p</th>", "p", "pressure"},
    {" e</th>", "e", "internal energy"},
    {" R</th>", "R",
     "the remainder: the kinetic energy that a face loses, and that heats its cells"},
    {"\">h</th>", "h", "mean cell size"},
    {"δt", "δt", "time step"},
    {"θ₁", "θ₁", "largest ratio of two neighbours' volumes"},
    {"θ₂", "θ₂", "grows with a cell's length over its thickness"},
    {"θ =", "θ", "share of upwinding"},
    {"α", "α", "factor on the acoustic viscosity"},
    {"L¹", "L¹", "mean size over the domain"},
    {"L²", "L²", "root mean square"},
    {" ε<", "ε", "machine epsilon; a residual is |Σ terms| / Σ |terms| in these units"},
    {"drift</th>", "drift",
     "relative change of a total, less what crossed the boundary or was forced"},
    {"sum ", "In equations,",
     "K and L are cells, s is a face with the area vector A, F a mass flux, m the mass of a dual "
     "cell, k its kinetic energy, "
     "nu a viscosity, and S the heat that a cell gets as its shares w of the remainders R. A prime "
     "marks the new time level; docs/checks.md has the rest"},
    {"<small>±", "± and ( )",
     "the 95% interval of a fitted order, and the order that theory gives a first-order scheme, or "
     "a dash if it gives none"},
    {"\"mark\">*", "*", "not yet in the asymptotic range"},
    {"†", "†", "not judged; the case's check on that order says why"},
    {"‡", "‡",
     "the difference from the level before, for want of an exact solution or because only the step "
     "is refined"},
    {" §<", "§", "no nudged reruns: only the resolution of the numbers themselves was allowed for"},
    {">–<", "–", "no value"},
};

size_t stg_page_length(stg_page *page)
{
    fflush(page->body);
    return page->length;
}

void stg_page_explain(stg_page *page, size_t start)
{
    json_t *found = json_array();
    const bool has_text = stg_page_length(page) > start;
    for (size_t i = 0; has_text && i < sizeof symbols / sizeof *symbols; i++)
        if (strstr(page->text + start, symbols[i].sign))
            json_array_append_new(found, json_pack("[ss]", symbols[i].symbol, symbols[i].meaning));
    stg_html_new(page, found, "{?.}<p class=\"key\">{#.}<span><b>{0}</b> {1}.</span> {/}</p>\n{/}");
}
