//! What a Granger test conditions on: the past of y, and those columns of the given series that bear on
//! y or on x. This is double selection: a column that is left out is weak in both.

use super::inputs::{Inputs, X, Y};
use super::own_past::{LagRange, OwnPast, SlowPredictors, by_distance, volatilities};
use crate::Result;
use crate::base::execution::Context;
use crate::regression::{
    Candidate, Column, Inclusion, LocationScale, Panel, Regression, Transform,
};
use crate::settings::CONDITIONAL;
use crate::statistic::conditional::Independence;

pub(crate) struct ConditioningSet {
    past: OwnPast,
    given: std::ops::Range<usize>,
    /// The given columns that bear on y.
    of_y: Vec<Column>,
    /// Those that bear on x, with their lags counted from its time.
    of_x: Vec<Column>,
    /// The series of which x is a linear function, if it is one and they are not y alone.
    pub(super) collinear: Vec<Column>,
    /// The models of y with x in them: at lag 0, and at the other lags.
    unrestricted: [Option<LocationScale>; 2],
}

/// The values of a series at these `lags`, its innovations at the near ones, and its volatilities.
fn pool(series: usize, lags: impl Iterator<Item = usize>, tested_lag: usize) -> Vec<Candidate> {
    let mut pool = Vec::new();
    for value in lags.map(|lag| by_distance(Column::new(series, lag), tested_lag)) {
        pool.push(value);
        // The changes of a persistent series can matter where no one value of it seems to.
        if value.inclusion != Inclusion::Distant {
            let column = Column { transform: Transform::Innovation, ..value.column };
            pool.push(Candidate { column, ..value });
        }
    }
    pool.extend(volatilities(series, 1).map(|column| by_distance(column, tested_lag)));
    pool
}

/// The series of which x is a linear function at lag 0, unless there are none but y.
pub(super) fn collinear_series(
    panel: &Panel,
    others: impl Iterator<Item = usize>,
    ctx: Context<'_>,
) -> Result<Vec<Column>> {
    let regression = Regression::of(X).on(others.map(|series| Column::new(series, 0)));
    let columns = regression.collinear_columns(panel, ctx)?;
    Ok(if columns.iter().any(|column| column.series != Y) { columns } else { Vec::new() })
}

impl ConditioningSet {
    /// For a test of x at these `lags`, which are none if y is alone.
    pub(crate) fn new(
        inputs: &Inputs<'_>,
        range: LagRange,
        lags: &[usize],
        ctx: Context<'_>,
    ) -> Result<Self> {
        Self::with_past(
            OwnPast::new(inputs, range, SlowPredictors::Allowed, ctx)?,
            inputs,
            lags,
            ctx,
        )
    }

    /// The same for a test of change.
    pub(crate) fn without_slow_predictors(
        inputs: &Inputs<'_>,
        range: LagRange,
        lags: &[usize],
        ctx: Context<'_>,
    ) -> Result<Self> {
        Self::with_past(
            OwnPast::new(inputs, range, SlowPredictors::Excluded, ctx)?,
            inputs,
            lags,
            ctx,
        )
    }

    fn with_past(
        past: OwnPast,
        inputs: &Inputs<'_>,
        lags: &[usize],
        ctx: Context<'_>,
    ) -> Result<Self> {
        let range = past.range;
        let (panel, given) = (&past.panel, inputs.given());

        let for_y = |series| pool(series, past.values_of(series).map(|c| c.lag), range.max_lag);
        let for_y: Vec<_> = given.clone().flat_map(for_y).collect();
        let own = past.regression(range.max_lag, Inclusion::Forced);
        let of_y = own.screen(panel, &for_y, ctx)?.selected;

        let (mut of_x, mut collinear) = (Vec::new(), Vec::new());
        if !given.is_empty() {
            let for_x = |series| pool(series, 0..=past.range.near(), range.max_lag);
            let for_x: Vec<_> = given.clone().flat_map(for_x).collect();
            of_x = Regression::of(X).screen(panel, &for_x, ctx)?.selected;
            collinear = collinear_series(panel, [Y].into_iter().chain(given.clone()), ctx)?;
        }

        let (same_time, earlier) = lags.split_at(usize::from(lags.first() == Some(&0)));
        let model = |lags: &[usize], is_needed: bool| {
            is_needed.then(|| past.unrestricted(&of_y, lags, ctx)).transpose()
        };
        let unrestricted = [model(same_time, same_time == [0])?, model(earlier, lags != [0])?];
        Ok(Self { past, given, of_y, of_x, collinear, unrestricted })
    }

    pub(crate) fn panel(&self) -> &Panel {
        &self.past.panel
    }

    /// The lags of y that AIC chose.
    pub(crate) fn own_lags(&self) -> &[usize] {
        &self.past.own_lags
    }

    /// The model of y that goes with x at a tested `lag`.
    pub(crate) fn unrestricted(&self, lag: usize) -> &LocationScale {
        self.unrestricted[usize::from(lag > 0)].as_ref().expect("each tested lag has a model")
    }

    /// Of y, and of x at a `lag`, on this set.
    pub(crate) fn regression(&self, lag: usize) -> Regression {
        let shifted = |columns: &[Column]| -> Vec<Column> {
            let at_time_of_x =
                columns.iter().map(|&column| Column { lag: column.lag + lag, ..column });
            at_time_of_x.filter(|column| column.lag > 0).collect()
        };
        let mut regression = self.past.regression(lag, Inclusion::Forced);
        regression = regression.including(self.of_y.iter().copied(), Inclusion::Forced);
        regression = regression.including(shifted(&self.collinear), Inclusion::Forced);
        regression = regression.including(shifted(&self.of_x), Inclusion::Optional);
        // Dependence within one step is that of the innovations, so the past of x is known too.
        if lag == 0 {
            regression
                .candidates
                .extend(self.past.values_of(X).map(|column| by_distance(column, 0)));
            regression = regression.including([Column::new(X, 1)], Inclusion::Forced);
        }
        // The first columns are the ones that are tried in interactions.
        regression.candidates.sort_by_key(|candidate| candidate.inclusion);
        Regression { source: Some(Column::new(X, lag)), ..regression }
    }

    /// The latest y, and y and the given series at the time of x. Of many given series, only those that
    /// bear on y count.
    pub(crate) fn moderators(&self, lag: usize) -> Vec<Column> {
        let lag = lag.max(1);
        let mut series = vec![Y];
        if self.given.len() + 2 <= CONDITIONAL.max_moderators {
            series.extend(self.given.clone());
        } else {
            series.extend(self.of_y.iter().map(|column| column.series));
        }
        let mut moderators = vec![Column::new(Y, 1)];
        for column in series.into_iter().map(|series| Column::new(series, lag)) {
            if !moderators.contains(&column) {
                moderators.push(column);
            }
        }
        moderators
    }

    /// For x at one of the lags that it was made for.
    pub(super) fn hypothesis(&self, lag: usize) -> Independence<'_> {
        Independence {
            panel: self.panel(),
            regression: self.regression(lag),
            moderators: self.moderators(lag),
            unrestricted: self.unrestricted(lag),
        }
    }
}
