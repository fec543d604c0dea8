#include "refs/formulas/euler.h"

#include <stdlib.h>
#include <string.h>

#include "refs/formulas/derivative.h"
#include "refs/formulas/parse.h"

/* Each unknown, and its derivatives. */
static const char *const symbols[STG_UNKNOWNS][1 + STG_COORDINATES] = {
    {"rho", "rho_x", "rho_y", "rho_z", "rho_t"},
    {"u", "u_x", "u_y", "u_z", "u_t"},
    {"v", "v_x", "v_y", "v_z", "v_t"},
    {"w", "w_x", "w_y", "w_z", "w_t"},
    {"p", "p_x", "p_y", "p_z", "p_t"}};

enum {
    RATES,
    RESIDUALS = STG_UNKNOWNS,
    FORCE = 2 * STG_UNKNOWNS,
    CARRIED_P = FORCE + 3,
    EXPANSION,
    RHO_C2,
    EQUATIONS
};

/*
 * The conservative residuals follow from the others by the chain rule, with the gas law
 * rho e = (p + gamma p_inf) (1 - b rho) / (gamma - 1).
 */
static const stg_definition equations[EQUATIONS] = {
    [RATES] = {"rate_rho", .text = "rho_t + u*rho_x + v*rho_y + w*rho_z + rho*div_u"},
    {"rate_u", .text = "f_x/rho"},
    {"rate_v", .text = "f_y/rho"},
    {"rate_w", .text = "f_z/rho"},
    {"rate_p", .text = "carried_p + rho_c2*div_u"},
    [RESIDUALS] = {"mass", .text = "rate_rho"},
    {"momentum_x", .text = "f_x + u*rate_rho"},
    {"momentum_y", .text = "f_y + v*rate_rho"},
    {"momentum_z", .text = "f_z + w*rate_rho"},
    {"energy", .text = "((1 - b*rho)*rate_p - b*(p + gamma*p_inf)*rate_rho) / (gamma - 1)"
                       "+ (u^2 + v^2 + w^2)/2*rate_rho + u*f_x + v*f_y + w*f_z"},
    [FORCE] = {"f_x", .text = "rho*(u_t + u*u_x + v*u_y + w*u_z) + p_x"},
    {"f_y", .text = "rho*(v_t + u*v_x + v*v_y + w*v_z) + p_y"},
    {"f_z", .text = "rho*(w_t + u*w_x + v*w_y + w*w_z) + p_z"},
    [CARRIED_P] = {"carried_p", .text = "p_t + u*p_x + v*p_y + w*p_z"},
    [EXPANSION] = {"div_u", .text = "u_x + v_y + w_z"},
    [RHO_C2] = {"rho_c2", .text = "gamma*(p + p_inf) / (1 - b*rho)"},
};

/* With `sizes`, each velocity and derivative stands for its magnitude, and so does each term. */
static stg_status read_equations(stg_formulas *formulas, const stg_eos *gas, bool sizes,
                                 stg_node node[EQUATIONS], stg_error *error)
{
    stg_graph *graph = &formulas->graph;
    stg_definition names[EQUATIONS + 3 + STG_UNKNOWNS * (1 + STG_COORDINATES)] = {
        [EQUATIONS] = {"gamma", .node = stg_graph_constant(graph, gas->gamma)},
        {"p_inf", .node = stg_graph_constant(graph, gas->p_inf)},
        {"b", .node = stg_graph_constant(graph, gas->covolume)}};
    stg_scope scope = {graph, memcpy(names, equations, sizeof equations), .count = EQUATIONS + 3};
    for (int i = 0; i < STG_UNKNOWNS; i++)
        for (int v = 0; v <= STG_COORDINATES; v++) {
            const stg_node value = v == 0 ? formulas->gas[i] : formulas->slope[i][v - 1];
            const bool keeps_sign = !sizes || (v == 0 && i == STG_OF_P);
            names[scope.count++] = (stg_definition){
                symbols[i][v], .node = keeps_sign ? value : stg_graph_abs(graph, value)};
        }
    for (int e = 0; e < EQUATIONS; e++) {
        STG_PROPAGATE(stg_parse(&scope, &names[e], error));
        node[e] = names[e].node;
    }
    return STG_OK;
}

stg_status stg_formulas_derive(stg_formulas *formulas, const stg_eos *gas, stg_error *error)
{
    stg_node node[EQUATIONS];
    STG_PROPAGATE(
        stg_differentiate(&formulas->graph, formulas->gas, STG_UNKNOWNS, formulas->slope, error));
    STG_PROPAGATE(read_equations(formulas, gas, false, node, error));
    memcpy(formulas->rate, node + RATES, sizeof formulas->rate);
    memcpy(formulas->residual, node + RESIDUALS, sizeof formulas->residual);
    memcpy(formulas->force, node + FORCE, sizeof formulas->force);
    formulas->carried_p = node[CARRIED_P];
    formulas->expansion = node[EXPANSION];
    STG_PROPAGATE(read_equations(formulas, gas, true, node, error));
    memcpy(formulas->terms, node + RATES, sizeof formulas->terms);
    return stg_program_compile(&formulas->graph, formulas->residual, STG_UNKNOWNS, STG_OWN_TIMES,
                               &formulas->residual_at, error);
}

void stg_formulas_free(stg_formulas *formulas)
{
    if (!formulas)
        return;
    stg_graph_free(&formulas->graph);
    free(formulas->gas_at);
    free(formulas->residual_at);
    free(formulas->region_at);
    free(formulas);
}
