/* The judge's limits, each with its reason. A measurement brings its own noise and tolerance. */
#ifndef STG_VERIFY_CONVERGENCE_THRESHOLDS_H
#define STG_VERIFY_CONVERGENCE_THRESHOLDS_H

#include <math.h>

static const struct {
    double distance_in_1d, distance, leak, resolution, weak_resolution, standstill, longest_tail,
        least_bends, most_bends, pair_margin, covered;
    double order_at_jumps, order_at_kinks, order_shortfall, slope_noise, settled_noise,
        settled_rises, rises_to_come, order_towards_start;
    double slowest_fall, stalled_fall, largest_error, vortex_diffusion;
    double unknown_rounding, lost_in_rounding;
} stg_threshold = {
    /* What a pass claims, unless --within says otherwise: about the width of a line in a plot. */
    .distance_in_1d = 0.01,
    /* For a flow that is no tube, in 2D or 3D: the same work buys cells five times as large. */
    .distance = 0.05,
    /* A conservative scheme loses nothing, so the energy is held ten times as tightly. */
    .leak = 0.001,
    /* A plateau or total that stands within this share of its jump from 0 is taken for 0. */
    .resolution = 1e-4,
    /* The same for a moment or a fan, whose errors have terms in h log h: a tenth of the claim. */
    .weak_resolution = 1e-3,
    /* Those terms can stop a moment for a level, at this share of its tolerance: half a cell. */
    .standstill = 1.0 / 6,
    /* At order 1/2, the least of any scheme, the changes still to come sum to this times the last.
     */
    .longest_tail = 1 / (M_SQRT2 - 1),
    /*
     * A bend is the last change of an error less the one before, both scaled to first order.
     * A term in h^q leaves Richardson's value 2 / (2^q - 1) bends from the limit. These are for
     * q = 2 and 3/4. The error in a smooth mean is h log h at worst, which leaves it 2.
     */
    .least_bends = 2.0 / 3,
    .most_bends = 2.94,
    /* Two levels show no order. Any from 0.74 to 1.6 is within this share of the last change. */
    .pair_margin = 0.5,
    /* A plateau tells nothing while the tails of the waves may be this share of its jump. */
    .covered = 1.0 / 3,

    /* Half of 1/2, the order that holds for any solution of bounded variation. */
    .order_at_jumps = 0.25,
    /* Half of 1, for a kink, a layer on a wall, or u behind a curved shock. */
    .order_at_kinks = 0.5,
    /* Orders are whole numbers, and the next term of an error takes less than this off one. */
    .order_shortfall = 0.25,
    /* Where a shock sits in its cell changes the error by up to a fifth, so one slope by this. */
    .slope_noise = 0.25,
    /* Slopes that have settled are sure to this much, and to so many of their last change. */
    .settled_noise = 0.05,
    .settled_rises = 4,
    /* Slopes that tend to their limit as fast as sqrt(h) rise by less than so many last rises. */
    .rises_to_come = 3,
    /* A solver that stops early nears its start at order 1, and a right one at order 0. */
    .order_towards_start = 0.4,

    /* What is left of an error after one halving at order 1/4, and of one that stands still. */
    .slowest_fall = 0.84,
    .stalled_fall = 0.99,
    /* A jump in the wrong place errs by the field's range, and an overshoot by less than that. */
    .largest_error = 2,
    /* Sound's diffusion wipes out a vortex of radius 0.4 until c h t << 0.4^2. */
    .vortex_diffusion = 0.01,

    /* Another solver's steps are unknown: this is an epsilon for each of some thousands. */
    .unknown_rounding = 1e-12,
    /* An error at round-off proves nothing unless it is this small a part of the field's range. */
    .lost_in_rounding = 0.01,
};

#endif
