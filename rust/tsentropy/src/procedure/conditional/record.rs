//! The series of a conditional test, on one axis.

use crate::autoregression::terms::without_levels;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::base::season::Season;
use crate::base::shared_axis::SharedAxis;
use crate::conditioning::{Column, Groups, Problem, Variable};
use crate::{Result, Series, limits};

/// The series, checked. The first is y.
#[derive(Clone)]
pub(super) struct Cast<'a> {
    pub(super) series: Vec<&'a Series>,
    /// What sentences call each.
    pub(super) names: Vec<String>,
}

impl<'a> Cast<'a> {
    /// A series that is its own x and y.
    pub(super) fn alone(x: &'a Series, method: &'static str) -> Result<Self> {
        Self { series: vec![x], names: vec![x.name().unwrap_or("x").to_owned()] }.checked(method)
    }

    /// y, x, and then those that are `given`.
    pub(super) fn new(
        x: &'a Series,
        y: &'a Series,
        given: &'a [Series],
        method: &'static str,
    ) -> Result<Self> {
        let series: Vec<&Series> = [y, x].into_iter().chain(given).collect();
        let role = |place: usize| match place {
            0 => "y".to_owned(),
            1 => "x".to_owned(),
            _ if given.len() == 1 => "the given series".to_owned(),
            _ => format!("given[{}]", place - 2),
        };
        let name = |(place, one): (usize, &&Series)| match one.name() {
            None => role(place),
            Some(name) if series.iter().filter(|other| other.name() == Some(name)).count() > 1 => {
                format!("{} ({name})", role(place))
            }
            Some(name) => name.to_owned(),
        };
        let names = series.iter().enumerate().map(name).collect();
        Self { series, names }.checked(method)
    }

    fn checked(self, method: &'static str) -> Result<Self> {
        for one in &self.series {
            Sample::numbers(one, method)?;
            Sample::of(one, Some(self.y()))?;
        }
        limits::check_length(self.n(), limits::LENGTH_CONDITIONAL, "test a part of it")?;
        Ok(self)
    }

    pub(super) fn y(&self) -> &'a Series {
        self.series[0]
    }

    /// The number of values of y.
    pub(super) fn n(&self) -> usize {
        self.y().values().len()
    }

    /// The first lag at which the levels that were taken out tie the past of x to the future of y.
    fn first_foreseeing_lag(&self) -> usize {
        match self.y().season() {
            // A step of the season meets the same step a period later.
            Some(Season::ByPhase(period)) => period / 2 + 1,
            _ if self.y().timeline().is_segmented() => 1,
            _ => usize::MAX,
        }
    }

    pub(super) fn groups(&self, place: usize) -> Groups {
        Groups::of(self.series[place].timeline(), self.series[place].season())
    }
}

/// The series of a [`Cast`], ready for lags of up to some reach.
pub(super) struct Record {
    pub(super) axis: SharedAxis,
    pub(super) variables: Vec<Variable>,
    /// Of the values of y.
    groups: Groups,
    first_foreseeing_lag: usize,
}

impl Record {
    pub(super) fn new(cast: &Cast<'_>, reach: usize, ctx: Context<'_>) -> Result<Self> {
        let timelines: Vec<_> = cast.series.iter().map(|one| one.timeline()).collect();
        let axis = SharedAxis::new(&timelines, reach)?;
        let variables = ctx.map(timelines.len(), |place| {
            let values = without_levels(Sample::of(cast.series[place], None)?);
            Variable::new(&values, &axis, place, ctx)
        })?;
        Ok(Self {
            axis,
            variables,
            groups: cast.groups(0),
            first_foreseeing_lag: cast.first_foreseeing_lag(),
        })
    }

    pub(super) fn problem<'a>(
        &'a self,
        x: Column<'a>,
        z: Vec<Column<'a>>,
        partners: Vec<usize>,
    ) -> Problem<'a> {
        let y = self.variables[0].required_at(0);
        let no_foresight = x.lag >= self.first_foreseeing_lag;
        Problem {
            x,
            y,
            z,
            partners,
            slots: &self.axis.slots[0],
            groups: &self.groups,
            no_foresight,
        }
    }
}
