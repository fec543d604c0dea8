#include <stdio.h>
#include <string.h>

#include "verify/cli/compare/compare.h"
#include "verify/compare/cost.h"
#include "verify/compare/output.h"

static int name_width(const json_t *cases)
{
    size_t width = strlen("case");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const size_t length = strlen(stg_json_text(json_array_get(cases, i), "name"));
        width = length > width ? length : width;
    }
    return (int)width;
}

static void print_moves(const json_t *record)
{
    const json_t *cases = json_object_get(record, "cases");
    const int width = name_width(cases);
    size_t rows = 0;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!stg_text_is(entry, "verdict", "changed"))
            continue;
        json_t *shown = stg_moves_shown(entry, stg_json_number(record, "margin"));
        for (size_t j = 0; j < json_array_size(shown); j++) {
            const json_t *move = json_array_get(shown, j);
            if (rows++ == 0)
                printf("\n%-*s  %-20s %12s %12s %11s\n", width, "case", "quantity", "before",
                       "after", "change");
            printf("%-*s  %-20s %12.6g %12.6g %11s  %s\n", width,
                   j == 0 ? stg_json_text(entry, "name") : "", stg_json_text(move, "quantity"),
                   stg_json_number(move, "before"), stg_json_number(move, "after"),
                   stg_move_size(move).text, stg_json_text(move, "trend"));
        }
        json_decref(shown);
    }
}

static void print_cases(const json_t *cases, const char *verdict)
{
    for (size_t i = 0, rows = 0; i < json_array_size(cases); i++)
        if (stg_text_is(json_array_get(cases, i), "verdict", verdict))
            printf("%s%-8s %s\n", rows++ == 0 ? "\n" : "", verdict,
                   stg_json_text(json_array_get(cases, i), "name"));
}

static void print_cost(const json_t *cost)
{
    const json_t *a = stg_json_at(cost, "sides.0"), *b = stg_json_at(cost, "sides.1");
    const char *first = stg_json_text(a, "scheme"), *second = stg_json_text(b, "scheme");
    printf("\n%s: the density's error against cost\n%9s %14s %9s %14s %9s\n",
           stg_json_text(cost, "name"), "cells", first, "seconds", second, "seconds");
    for (size_t i = 0; i < json_array_size(json_object_get(b, "cells")); i++)
        printf("%9.0f %14.3e %9.1e %14.3e %9.1e\n", stg_cost_at(b, "cells", i),
               stg_cost_at(a, "error", i), stg_cost_at(a, "seconds", i), stg_cost_at(b, "error", i),
               stg_cost_at(b, "seconds", i));
    puts(stg_cost_remark(cost).text);
}

void cli_print_first_break(const json_t *found)
{
    const json_t *smallest = json_object_get(found, "smallest");
    if (!found)
        return;
    printf("\nFirst to break: %s, in \"%s\"", stg_json_text(found, "check"),
           stg_json_text(found, "case"));
    if (json_object_get(found, "equation"))
        printf(", at %s\n  %s", stg_break_place(found).text, stg_json_text(found, "equation"));
    else if (*stg_json_text(found, "detail"))
        printf("\n  %s", stg_json_text(found, "detail"));
    printf("\n  %s\n", stg_json_text(found, "command"));
    if (smallest)
        printf("Smallest case found: it has %s\n  %s\n", stg_break_size(smallest).text,
               stg_json_text(smallest, "command"));
}

static void print_unmeasured(const json_t *cases)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(cases); i++)
        count += stg_text_is(json_array_get(cases, i), "verdict", "changed") &&
                 !json_is_true(json_object_get(json_array_get(cases, i), "measured"));
    if (count > 0)
        printf("\nRounding was not measured for %zu of the cases that changed.\n", count);
}

void cli_print_comparison(const json_t *record)
{
    static const char *const sides[] = {"before", "after"};
    const json_t *cases = json_object_get(record, "cases");
    const json_t *costs = json_object_get(record, "costs");
    for (int i = 0; i < 2; i++) {
        const json_t *side = json_object_get(record, sides[i]);
        printf("%-7s %s, revision %s\n", sides[i], stg_json_text(side, "source"),
               stg_json_text(side, "build.revision"));
    }
    print_moves(record);
    for (size_t i = 0; i < json_array_size(costs); i++)
        print_cost(json_array_get(costs, i));
    print_cases(cases, "new");
    print_cases(cases, "missing");
    print_cases(cases, "broken");
    cli_print_first_break(json_object_get(record, "first_break"));
    if (stg_text_is(record, "verdict", "changed") && json_array_size(costs) == 0)
        print_unmeasured(cases);
    if (json_object_get(record, "page"))
        printf("\nPage: %s\nJUnit: %s\n", stg_json_text(record, "page"),
               stg_json_text(record, "junit"));
    printf("\n%s\nverdict: %s\n", stg_json_text(record, "summary"),
           stg_json_text(record, "verdict"));
}
