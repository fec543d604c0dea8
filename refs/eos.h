/*
 * The gas law as the exact solutions and the checker know it, written apart from scheme/. It is the
 * Noble-Abel stiffened gas, which is the ideal gas when p_inf and the covolume b are 0.
 */
#ifndef STG_REFS_EOS_H
#define STG_REFS_EOS_H

#include "base/real.h"

typedef struct {
    double gamma, p_inf, covolume;
} stg_eos;

static inline bool stg_eos_is_ideal(const stg_eos *gas)
{
    return gas->p_inf == 0 && gas->covolume == 0;
}

/* p + gamma p_inf = (gamma - 1) rho e / (1 - b rho) */
static inline stg_real stg_eos_pressure(const stg_eos *gas, stg_real rho, stg_real e)
{
    const stg_real gamma = (stg_real)gas->gamma;
    return (gamma - 1) * rho * e / (1 - (stg_real)gas->covolume * rho) -
           gamma * (stg_real)gas->p_inf;
}

/* Its inverse, and 0 in a vacuum. */
static inline stg_real stg_eos_energy(const stg_eos *gas, stg_real rho, stg_real p)
{
    const stg_real gamma = (stg_real)gas->gamma, free_share = 1 - (stg_real)gas->covolume * rho;
    return rho > 0 ? (p + gamma * (stg_real)gas->p_inf) * free_share / rho / (gamma - 1) : 0;
}

/* rho c^2 = gamma (p + p_inf) / (1 - b rho) */
static inline stg_real stg_eos_bulk_modulus(const stg_eos *gas, stg_real rho, stg_real p)
{
    return (stg_real)gas->gamma * (p + (stg_real)gas->p_inf) / (1 - (stg_real)gas->covolume * rho);
}

static inline stg_real stg_eos_sound_speed(const stg_eos *gas, stg_real rho, stg_real p)
{
    return sqrt(stg_eos_bulk_modulus(gas, rho, p) / rho);
}

static inline bool stg_eos_admits(const stg_eos *gas, stg_real rho, stg_real p)
{
    return rho > 0 && p + (stg_real)gas->p_inf > 0 && (stg_real)gas->covolume * rho < 1;
}

#endif
