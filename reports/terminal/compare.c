#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reports/compare/output.h"
#include "reports/terminal/print.h"
#include "verify/compare/cost.h"

static int name_width(const json_t *cases)
{
    size_t width = strlen("case");
    STG_EACH (entry, cases) {
        const size_t length = strlen(stg_json_text(entry, "name"));
        width = length > width ? length : width;
    }
    return (int)width;
}

static void print_moves(const json_t *record)
{
    const json_t *cases = json_object_get(record, "cases");
    const int width = name_width(cases);
    size_t rows = 0;
    STG_EACH (entry, cases) {
        if (!stg_text_is(entry, "verdict", "changed"))
            continue;
        json_t *shown = stg_moves_shown(entry, stg_json_number(record, "margin"));
        STG_EACH (move, shown) {
            if (rows++ == 0)
                printf("\n%-*s  %-20s %12s %12s %11s\n", width, "case", "quantity", "before",
                       "after", "change");
            printf("%-*s  %-20s %12.6g %12.6g %11s  %s\n", width,
                   move_at == 0 ? stg_json_text(entry, "name") : "",
                   stg_json_text(move, "quantity"), stg_json_number(move, "before"),
                   stg_json_number(move, "after"), stg_move_size(move).text,
                   stg_json_text(move, "trend"));
        }
        json_decref(shown);
    }
}

static void print_cases(const json_t *cases, const char *verdict)
{
    size_t rows = 0;
    STG_EACH (entry, cases)
        if (stg_text_is(entry, "verdict", verdict))
            printf("%s%-8s %s\n", rows++ == 0 ? "\n" : "", verdict, stg_json_text(entry, "name"));
}

static void print_accuracy(int width, const char *name, const char *variant, const json_t *side)
{
    static const char *const fields[] = {"rho", "u", "p"};
    printf("%-*s  %-22s", width, name, variant);
    for (int i = 0; i < 3; i++) {
        const double order = stg_member_number(side, "orders", fields[i]);
        printf(" %10.3e %6s", stg_member_number(side, "errors", fields[i]),
               isnan(order) ? "-" : stg_phrase_of("%.2f", order).text);
    }
    putchar('\n');
}

static void print_newcomers(const json_t *rows)
{
    const int width = name_width(rows);
    const char *last = "";
    if (json_array_size(rows) > 0)
        printf("\nNew variants beside upwind: L1 errors on the finest mesh, and orders\n"
               "%-*s  %-22s %10s %6s %10s %6s %10s %6s\n",
               width, "case", "variant", "rho", "order", "u", "order", "p", "order");
    STG_EACH (row, rows) {
        if (!stg_text_is(row, "name", last))
            print_accuracy(width, stg_json_text(row, "name"), "upwind",
                           json_object_get(row, "default"));
        print_accuracy(width, "", stg_json_text(row, "variant"), json_object_get(row, "own"));
        last = stg_json_text(row, "name");
    }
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

void stg_print_first_break(const json_t *found)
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

void stg_print_departures(const json_t *departures)
{
    STG_EACH (departure, departures)
        printf("%sDiagnosis: %s\n", departure_at == 0 ? "\n" : "",
               stg_json_text(departure, "summary"));
}

static void print_unmeasured(const json_t *cases)
{
    size_t count = 0;
    STG_EACH (entry, cases)
        count += stg_text_is(entry, "verdict", "changed") && !stg_flag(entry, "measured");
    if (count > 0)
        printf("\nRounding was not measured for %zu of the cases that changed.\n", count);
}

void stg_print_comparison(const json_t *record)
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
    STG_EACH (cost, costs)
        print_cost(cost);
    print_cases(cases, "new");
    print_newcomers(json_object_get(record, "newcomers"));
    print_cases(cases, "missing");
    print_cases(cases, "broken");
    stg_print_first_break(json_object_get(record, "first_break"));
    stg_print_departures(json_object_get(record, "departures"));
    if (stg_text_is(record, "verdict", "changed") && json_array_size(costs) == 0)
        print_unmeasured(cases);
    if (json_object_get(record, "page"))
        printf("\nPage: %s\nJUnit: %s\n", stg_json_text(record, "page"),
               stg_json_text(record, "junit"));
    printf("\n%s\nverdict: %s\n", stg_json_text(record, "summary"),
           stg_json_text(record, "verdict"));
}

void stg_print_baseline(const json_t *record)
{
    stg_print_first_break(json_object_get(record, "first_break"));
    if (stg_recorded_pass(json_object_get(record, "checks")))
        printf("accepted: %s holds %.0f cases of revision %s\n", stg_json_text(record, "path"),
               stg_json_number(record, "cases"), stg_json_text(record, "revision"));
    else
        printf("\nrefused: the results are broken, so %s stays as it was\n",
               stg_json_text(record, "path"));
}
