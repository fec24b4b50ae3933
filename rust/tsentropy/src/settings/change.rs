//! The constants of the search for trends and breaks, and of the test of change.

use super::Proportion;

settings!(CHANGE {
    // The search
    /// A longer record is searched in batch means, which keep all that changes slowly.
    max_batches: usize = 512,
    /// A shorter series cannot tell a trend from persistence, and is taken as it is.
    min_length: usize = 40,
    /// The fewest batches between two breaks, so that a few outliers make no regime.
    min_regime: usize = 10,
    /// The same as a proportion of the record.
    min_regime_proportion: Proportion = 0.05,
    /// A series that needs more switches between regimes as a stationary one can.
    max_breaks: usize = 8,
    /// The finest trend has this many intervals.
    max_intervals: usize = 32,
    /// What a trend, and each break, costs beyond BIC. An ordinary series then has one in about 1%
    /// of runs.
    bic_margin: f64 = 4.0,
    /// If the rest of a series is more autocorrelated, its trend may be that of a random walk.
    max_persistence: Proportion = 0.9,
    /// A floor on a fitted scale over its mean.
    min_relative_scale: Proportion = 0.05,
    /// The p-value at which segments count as sharing a mean at each time.
    evoked_level: Proportion = 0.002,

    // The test
    /// The proportion of the record at either end that has no candidate date, after Andrews (1993).
    trimming: Proportion = 0.15,
    /// More candidate dates for a slope would gain no power, and cost time in every replicate.
    max_dates: usize = 48,
    /// The weight of a smooth trend beside one step. It then rejects by itself in about one run of 200.
    trend_weight: f64 = 0.002,
    /// The intervals of that trend's spline.
    trend_intervals: usize = 4,
    /// A term at lag 1 has half the full weight if its squared z-score over the whole record is this.
    half_weight_score: f64 = 7.0,
    /// The prior weight of lag k is 1 / k^this, as in the innovation test.
    lag_exponent: f64 = 1.5,
    /// That of a wave or an interaction, beside a line and a bowl, which are commoner.
    rare_shape_weight: f64 = 0.25,

    // Warnings
    /// The replicates of the test that is repeated without the trends and breaks.
    retest_draws: usize = 99,
    /// They explain a rejection if that test's p-value is above this.
    retest_level: Proportion = 0.03,
});
