//! The innovation test of one moment: whether the mean is linear, or the variance constant.

use super::conditioning_set::ConditioningSet;
use super::inputs::{Inputs, X, Y};
use super::notes;
use super::own_past::{DERIVED_COLUMNS, LagRange};
use super::reading::{self, ByMoment};
use super::steps::{ConditionalTest, Lags};
use crate::base::execution::Context;
use crate::base::memory;
use crate::regression::{Column, Regression, Transform};
use crate::settings::INNOVATION;
use crate::statistic::conditional::{Linearity, Moment, Part};
use crate::{Resampling, Result, Series, TestResult};

/// The tests of both moments, for one series or for the links between two.
pub(crate) struct MomentTests<'a> {
    inputs: Inputs<'a>,
    range: LagRange,
    /// The lags of the linear model.
    linear_lags: Vec<usize>,
}

/// The same with their flexible models.
pub(crate) struct FittedMomentTests<'a> {
    tests: MomentTests<'a>,
    /// That of the target of the positive lags, and for a pair that of the negative ones.
    pasts: Vec<ConditioningSet>,
}

fn null_hypothesis(moment: Moment, is_pair: bool) -> &'static str {
    match (moment, is_pair) {
        (Moment::Mean, false) => "the conditional mean is a linear function of the past",
        (Moment::Variance, false) => "the conditional variance is constant",
        (Moment::Mean, true) => "the means of x and y are linear in each other's past",
        (Moment::Variance, true) => "the variances of x and y do not depend on each other's past",
    }
}

/// The source times its successor and the latest target. A series' own innovations are multiplied too,
/// as the values of a persistent one are too collinear to show what those do.
fn products(source: Column) -> Vec<[Column; 2]> {
    let successor = Column::new(source.series, (source.lag - 1).max(1));
    let mut factors = vec![Column::new(Y, 1), successor];
    factors.dedup();
    let mut products: Vec<_> = factors.into_iter().map(|factor| [source, factor]).collect();
    if source.series == Y {
        let innovation = |column| Column { transform: Transform::Innovation, ..column };
        products.extend(products.clone().into_iter().map(|pair| pair.map(innovation)));
    }
    products
}

impl<'a> MomentTests<'a> {
    /// Checks the series, and does no work.
    pub(crate) fn new(
        x: &'a Series,
        y: Option<&'a Series>,
        (max_lag, max_order): (usize, usize),
        linear_lags: Vec<usize>,
    ) -> Result<Self> {
        let inputs = match y {
            None => Inputs::alone(x, "innovation_test")?,
            Some(y) => Inputs::new(x, y, &[], "innovation_test")?,
        };
        let range = LagRange { order: None, max_order, max_lag };
        Ok(Self { inputs, range, linear_lags })
    }

    fn is_pair(&self) -> bool {
        self.inputs.series.len() == 2
    }

    fn columns(&self) -> usize {
        self.range.near() + DERIVED_COLUMNS
    }

    pub(crate) fn fit(self, ctx: Context<'_>) -> Result<FittedMomentTests<'a>> {
        memory::ensure(Regression::cost(self.inputs.n(), self.columns()).bytes)?;
        let lags_of_x: Vec<usize> = (1..=self.range.max_lag).filter(|_| self.is_pair()).collect();
        let past = |inputs| ConditioningSet::new(inputs, self.range, &lags_of_x, ctx);
        let reversed = self.is_pair().then(|| self.inputs.reversed());
        let pasts = [&self.inputs].into_iter().chain(&reversed).map(past).collect::<Result<_>>()?;
        Ok(FittedMomentTests { tests: self, pasts })
    }

    /// With `may_stop`, the lags end where too few rows are complete.
    fn request(
        &'a self,
        moment: Moment,
        may_stop: bool,
        resampling: &'a Resampling,
    ) -> ConditionalTest<'a> {
        let last = self.range.max_lag as i64;
        let first = if self.is_pair() { -last } else { 1 };
        let lags = (first..=last).filter(|&lag| lag != 0).collect();
        ConditionalTest {
            inputs: &self.inputs,
            title: "Innovation test of linearity",
            null_hypothesis: null_hypothesis(moment, self.is_pair()),
            lags: if may_stop { Lags::AtMost(lags) } else { Lags::Listed(lags) },
            moment: Some(moment),
            parts: Part::of_linearity(self.is_pair()),
            lag_exponent: Some(INNOVATION.lag_exponent),
            columns: self.columns(),
            resampling,
        }
    }

    /// The time of one test on one thread. Refuses a request that passes a limit.
    pub(crate) fn checked_seconds(&self, moment: Moment, resampling: &Resampling) -> Result<f64> {
        self.request(moment, false, resampling).checked_seconds()
    }
}

impl FittedMomentTests<'_> {
    /// The residuals of the flexible model of x, and then of any y.
    pub(crate) fn residuals(&self) -> Vec<&[f64]> {
        self.pasts.iter().rev().map(|past| &past.unrestricted(1).residuals[..]).collect()
    }

    /// The past of the target at a `lag`, and the distance of the source.
    fn past_and_distance(&self, lag: i64) -> (&ConditioningSet, usize) {
        (&self.pasts[usize::from(lag < 0)], lag.unsigned_abs() as usize)
    }

    fn hypothesis(&self, moment: Moment, lag: i64) -> Linearity<'_> {
        let (past, distance) = self.past_and_distance(lag);
        let is_pair = self.tests.is_pair();
        let source = Column::new(if is_pair { X } else { Y }, distance);
        // The other series could be a proxy for a nonlinear function of the target's own past.
        let mut regression = if is_pair { past.regression(distance) } else { Regression::of(Y) };
        regression.source = Some(source);
        // A variance that moves with time is not constant. The residuals are free of any trend already.
        regression.allows_for_time = moment == Moment::Mean;
        if moment == Moment::Mean {
            let linear = &mut regression.controls;
            for series in 0..self.tests.inputs.series.len() {
                linear.extend(self.tests.linear_lags.iter().map(|&lag| Column::new(series, lag)));
            }
            linear.extend((!linear.contains(&source)).then_some(source));
        }
        let (panel, unrestricted) = (past.panel(), past.unrestricted(distance));
        Linearity { panel, moment, regression, source, products: products(source), unrestricted }
    }

    pub(crate) fn test(
        &self,
        moment: Moment,
        may_stop: bool,
        resampling: &Resampling,
        ctx: Context<'_>,
    ) -> Result<TestResult> {
        let request = self.tests.request(moment, may_stop, resampling);
        // In the variance of a pair, any link is nonlinear. So this is a Granger test each way.
        let granger = |lag| {
            let (past, distance) = self.past_and_distance(lag);
            past.hypothesis(distance)
        };
        let outcome = if self.tests.is_pair() && moment == Moment::Variance {
            request.run(granger, ctx)?
        } else {
            request.run(|lag| self.hypothesis(moment, lag), ctx)?
        };
        let mut result = outcome.result;
        result.notes = notes::findings(&result, &outcome.fits);
        if moment == Moment::Mean && !outcome.time_terms.is_empty() {
            result.notes.push(format!("The test allows for {}.", outcome.time_terms.join("; ")));
        }
        Ok(result)
    }

    /// The sentence that says which moment is not that of a linear process.
    pub(crate) fn reading(&self, resampling: &Resampling, ctx: Context<'_>) -> Result<String> {
        let test = |moment| self.test(moment, true, resampling, ctx.unreported());
        let name = |number: usize| self.tests.inputs.names[number].as_str();
        let names = self.tests.is_pair().then(|| [X, Y].map(name));
        let tests = [test(Moment::Mean)?, test(Moment::Variance)?];
        let is_noiseless = self.pasts.iter().any(|past| past.unrestricted(1).is_deterministic);
        Ok(reading::of_linearity(&ByMoment { tests, is_noiseless }, names))
    }
}
