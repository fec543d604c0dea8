/*
 * Sine, cosine and exponential without branches or calls, so that a loop over points runs in SIMD.
 * They are good to 2 epsilons, of 1 and of exp x. Unlike libm's vector functions they give the same
 * bits on every processor.
 */
#ifndef STG_REFS_FORMULAS_ELEMENTARY_H
#define STG_REFS_FORMULAS_ELEMENTARY_H

#include <math.h>
#include <stdint.h>

#define STG_LANE_FUNCTION static inline __attribute__((always_inline))

/* They hold for arguments up to these. */
#define STG_SINE_REACH 1e5
#define STG_EXPONENTIAL_REACH 700

/* Adding this rounds a number to a whole one, which then fills the sum's lowest bits. */
#define STG_ROUNDER 0x1.8p52

typedef union {
    double real;
    uint64_t bits;
} stg_double_bits;

/* 1 / n! */
static const double stg_taylor[] = {1,
                                    1,
                                    1 / 2.0,
                                    1 / 6.0,
                                    1 / 24.0,
                                    1 / 120.0,
                                    1 / 720.0,
                                    1 / 5040.0,
                                    1 / 40320.0,
                                    1 / 362880.0,
                                    1 / 3628800.0,
                                    1 / 39916800.0,
                                    1 / 479001600.0,
                                    1 / 6227020800.0,
                                    1 / 87178291200.0,
                                    1 / 1307674368000.0};

/* The sum of z^k / n! for n = first + k step, up to `last`. Two chains halve the latency. */
STG_LANE_FUNCTION double stg_series(double z, int first, int step, int last)
{
    const int degree = (last - first) / step, even = degree % 2;
    double chain[2] = {stg_taylor[last], stg_taylor[last - step]};
#pragma GCC unroll 16
    for (int k = 2; k <= degree; k++)
        chain[k % 2] = chain[k % 2] * (z * z) + stg_taylor[last - k * step];
    return chain[even] + z * chain[!even];
}

/* With x = k pi / 2 + r, each is one of sin r and cos r, up to its sign. */
STG_LANE_FUNCTION void stg_sine_and_cosine(double x, double *sine, double *cosine)
{
    /* pi / 2 in two parts, of which the first is so short that k times it is exact. */
    const double high = 0x1.921fb544p0, low = 0x1.0b4611a626331p-34;
    const double rounded = x * M_2_PI + STG_ROUNDER, k = rounded - STG_ROUNDER;
    const double r = x - k * high - k * low, z = -r * r;
    const double sin_r = r + r * z * stg_series(z, 3, 2, 15);
    /* Up to pi / 4 nothing cancels here, and the root runs beside the other arithmetic. */
    const uint64_t s = (stg_double_bits){sin_r}.bits,
                   c = (stg_double_bits){sqrt(1 - sin_r * sin_r)}.bits;
    const uint64_t quadrant = (stg_double_bits){rounded}.bits, swap = -(quadrant & 1) & (s ^ c);
    *sine = (stg_double_bits){.bits = s ^ swap ^ (quadrant & 2) << 62}.real;
    *cosine = (stg_double_bits){.bits = c ^ swap ^ ((quadrant + 1) & 2) << 62}.real;
}

/* With x = k ln 2 + r, it is 2^k exp r. */
STG_LANE_FUNCTION double stg_exponential(double x)
{
    const double high = 0x1.62e42feep-1, low = 0x1.a39ef35793c76p-33;
    const double rounded = x * M_LOG2E + STG_ROUNDER, k = rounded - STG_ROUNDER;
    const uint64_t exponent = (stg_double_bits){rounded}.bits + 1023;
    const double r = x - k * high - k * low;
    return (1 + r * stg_series(r, 1, 1, 13)) * (stg_double_bits){.bits = exponent << 52}.real;
}

#endif
