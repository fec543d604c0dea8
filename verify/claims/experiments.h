/* The claims, by the file that defines them. claims.c lists them in the paper's order. */
#ifndef STG_CLAIMS_EXPERIMENTS_H
#define STG_CLAIMS_EXPERIMENTS_H

#include "verify/claims/reading.h"
#include "verify/claims/refinement.h"

/* geometry.c */
extern const stg_claim stg_claim_regularity, stg_claim_weak_gradient;
/* identities.c */
extern const stg_claim stg_claim_dual_mass, stg_claim_kinetic_energy, stg_claim_primal_convection,
    stg_claim_total_energy, stg_claim_scheme_class, stg_claim_mac_identities;
/* all_speeds.c */
extern const stg_claim stg_claim_low_mach, stg_claim_any_step;
/* signs.c */
extern const stg_claim stg_claim_remainder_sign, stg_claim_positivity;
/* translates.c */
extern const stg_claim stg_claim_translates;
/* primal_terms.c */
extern const stg_claim stg_claim_time_term, stg_claim_divergence_term;
/* weak_forms.c */
extern const stg_claim stg_claim_weak_mass, stg_claim_weak_momentum, stg_claim_weak_energy;
/* shock.c, entropy.c, misprints.c and sound.c */
extern const stg_claim stg_claim_rankine_hugoniot, stg_claim_entropy, stg_claim_misprints,
    stg_claim_sound_speed;

#endif
