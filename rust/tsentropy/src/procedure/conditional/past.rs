//! What a Granger test conditions on: the past of y, and that of the series in `given`.

use super::record::{Cast, Record};
use crate::Result;
use crate::autoregression::terms::Terms;
use crate::base::execution::Context;
use crate::base::sample::Sample;
use crate::conditioning::{Column, History, Problem, Role};
use crate::procedure::wording::ranges;

/// The places of y and x in the cast. The given series follow.
const Y: usize = 0;
const X: usize = 1;
/// The lags of y that are fitted whatever AIC says, if there are no gaps.
const FEWEST_LAGS: usize = 2;
/// x can carry what reached it this many steps before the lag that is tested.
pub(super) const LOOK_BACK: usize = 2;
/// The innovations of y that are offered.
const INNOVATIONS: usize = 2;
/// A season is sought as far as this, which is beyond a year of days.
const FARTHEST_SEASON: usize = 400;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Value,
    Innovation,
    /// By its number.
    Volatility(usize),
}

/// A column that a fit may use.
#[derive(Clone, Copy)]
struct Candidate {
    /// The place of its series in the cast.
    place: usize,
    kind: Kind,
    lag: usize,
}

/// How far back to look.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    /// The caller's number of lags of y.
    pub(super) order: Option<usize>,
    /// The largest order that AIC tries.
    pub(super) max_order: usize,
    /// Every lag up to this is a candidate.
    pub(super) near: usize,
}

pub(super) struct Past {
    record: Record,
    /// By place; none for x.
    histories: Vec<Option<History>>,
    /// The lags of y that every fit has.
    own_lags: Vec<usize>,
    /// The nearest first, and the volatilities last.
    candidates: Vec<Candidate>,
}

fn own_lags(cast: &Cast<'_>, depth: Depth, ctx: Context<'_>) -> Result<Vec<usize>> {
    if let Some(order) = depth.order {
        return Ok((1..=order).collect());
    }
    Ok(match Terms::best(Sample::of(cast.y(), None)?, depth.max_order, 0, ctx)? {
        Terms::UpTo(order) => (1..=order.max(FEWEST_LAGS)).collect(),
        Terms::Chosen(rows) => rows.lags().to_vec(),
    })
}

impl Past {
    pub(super) fn new(cast: &Cast<'_>, depth: Depth, ctx: Context<'_>) -> Result<Self> {
        let farthest = (cast.n() / 5).min(FARTHEST_SEASON).max(depth.near);
        let record = Record::new(cast, farthest + LOOK_BACK, ctx)?;
        let own_lags = own_lags(cast, depth, ctx)?;
        let histories = ctx.map(cast.series.len(), |place| {
            let on_axis = (&record.axis, place);
            let history = || {
                History::of(&record.variables[place], &own_lags, cast.groups(place), on_axis, ctx)
            };
            (place != X).then(history).transpose()
        })?;

        let mut past = Self { record, histories, own_lags, candidates: Vec::new() };
        let mut lags: Vec<usize> = (1..=depth.near).collect();
        if depth.order.is_none() {
            let slots = &past.record.axis.slots[Y];
            for season in past.history(Y).seasons(slots, depth.near + 1..=farthest, ctx)? {
                lags.extend(season..=season + LOOK_BACK);
            }
            lags.sort_unstable();
            lags.dedup();
        }
        past.list_candidates(&lags, depth.order);
        Ok(past)
    }

    fn history(&self, place: usize) -> &History {
        self.histories[place].as_ref().expect("only x has no history")
    }

    fn places(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.histories.len()).filter(|&place| place != X)
    }

    fn list_candidates(&mut self, lags: &[usize], order: Option<usize>) {
        for &lag in lags {
            let is_wanted = |&place: &usize| place != Y || order.is_none_or(|order| lag <= order);
            let values = self.places().filter(is_wanted);
            self.candidates.extend(values.map(|place| Candidate { place, kind: Kind::Value, lag }));
            if order.is_none() && lag <= INNOVATIONS {
                self.candidates.push(Candidate { place: Y, kind: Kind::Innovation, lag });
            }
        }
        for place in self.places() {
            let kinds = (0..self.history(place).volatilities.len()).map(Kind::Volatility);
            self.candidates.extend(kinds.map(|kind| Candidate { place, kind, lag: 1 }));
        }
    }

    fn column(&self, Candidate { place, kind, lag }: Candidate, tested: usize) -> Column<'_> {
        let variable = match kind {
            Kind::Value => &self.record.variables[place],
            Kind::Innovation => &self.history(place).innovations,
            Kind::Volatility(number) => &self.history(place).volatilities[number],
        };
        let role = match (kind, place) {
            (Kind::Value, Y) if lag == 1 => Role::Required,
            (Kind::Value, Y) if self.own_lags.contains(&lag) => Role::Fitted,
            (Kind::Value, _) if place != Y && lag <= tested + LOOK_BACK => Role::Fitted,
            _ if lag <= tested + LOOK_BACK => Role::Offered,
            _ => Role::Distant,
        };
        variable.at_lag(lag, role)
    }

    /// x at `lag`. Its partners are the latest y, and every series at the time of x.
    pub(super) fn problem(&self, lag: usize) -> Problem<'_> {
        let z = self.candidates.iter().map(|&candidate| self.column(candidate, lag)).collect();
        let is_partner = |&index: &usize| {
            let candidate = self.candidates[index];
            index == 0 || (candidate.kind == Kind::Value && candidate.lag == lag)
        };
        let partners = (0..self.candidates.len()).filter(is_partner).collect();
        self.record.problem(self.record.variables[X].required_at(lag), z, partners)
    }

    /// The candidates that pass the test `is_used`, in words.
    pub(super) fn described(
        &self,
        names: &[String],
        is_used: impl Fn(usize) -> bool,
    ) -> Vec<String> {
        let mut described = Vec::new();
        for place in self.places() {
            let used = |index: &usize| is_used(*index) && self.candidates[*index].place == place;
            let used: Vec<_> =
                (0..self.candidates.len()).filter(used).map(|i| self.candidates[i]).collect();
            let name = &names[place];

            let values = used.iter().filter(|candidate| candidate.kind == Kind::Value);
            let lags: Vec<usize> = values.map(|candidate| candidate.lag).collect();
            described.push(format!("{name} at {}", ranges(&lags)));
            if used.iter().any(|candidate| candidate.kind == Kind::Innovation) {
                described.push(format!("the latest innovations of {name}"));
            }
            if used.iter().any(|candidate| matches!(candidate.kind, Kind::Volatility(_))) {
                described.push(format!("the volatility of {name}"));
            }
        }
        described
    }
}
