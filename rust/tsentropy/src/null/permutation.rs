//! Null hypothesis: the observations are independent and identically distributed, so every order of
//! them is equally likely.
//!
//! Values move among the places that have one, and within their segment. After a season that was
//! fitted step by step they move within their phase, which keeps the test exact whatever its shape.

use std::ops::Range;

use super::draw::Draw;
use super::model::{Generator, NullModel, Question, Setting, rearranging};
use crate::Result;
use crate::base::cost::Cost;
use crate::base::execution::Context;
use crate::base::pairing::gather;
use crate::base::random::Stream;
use crate::base::sample::{Accepts, Sample};
use crate::base::season::Season;
use crate::base::timeline::Timeline;
use crate::season::positions_by_phase;

/// The null hypothesis for one series, which the asymptotic tests share.
pub(crate) const INDEPENDENT: &str = "the observations are independent and identically distributed";

#[derive(Debug)]
pub(super) struct Permutation;

impl NullModel for Permutation {
    fn name(&self) -> &'static str {
        "permutation"
    }

    fn hypothesis(&self, question: Question) -> Option<&'static str> {
        match question {
            Question::SerialIndependence | Question::Open => Some(INDEPENDENT),
            Question::CrossIndependence => {
                Some("the two series are independent of each other and of their own past")
            }
            Question::Linearity => None,
        }
    }

    fn accepts(&self) -> Accepts {
        Accepts::ONE_SERIES.and_pairs().and_categories().and_gaps()
    }

    fn cost(&self, data: Sample<'_>, _: Setting) -> Result<Cost> {
        Ok(rearranging(data))
    }

    fn prepare<'a>(
        &'a self,
        data: Sample<'a>,
        _: Setting,
        _: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        let unbroken = Timeline::consecutive(data.n());
        let timelines = [data.x_timeline(), data.y_timeline()];
        let groups =
            |side: usize| Groups::of(timelines[side].unwrap_or(&unbroken), data.seasons[side]);
        Ok(Box::new(Shuffles { data, groups: [groups(0), groups(1)] }))
    }
}

/// The positions among which values are exchanged.
enum Groups {
    Segments(Vec<Range<usize>>),
    Phases(Vec<Vec<u32>>),
}

impl Groups {
    fn of(timeline: &Timeline, season: Option<&Season>) -> Self {
        match season {
            Some(Season::ByPhase(period)) => Self::Phases(positions_by_phase(timeline, *period)),
            _ => Self::Segments(timeline.segments()),
        }
    }

    fn shuffle(&self, series: &mut [f64], stream: &mut Stream) {
        match self {
            Self::Segments(segments) => {
                for segment in segments {
                    stream.shuffle(&mut series[segment.clone()]);
                }
            }
            Self::Phases(phases) => {
                let mut values = Vec::new();
                for positions in phases {
                    gather(series, positions, &mut values);
                    stream.shuffle(&mut values);
                    for (&position, &value) in positions.iter().zip(&values) {
                        series[position as usize] = value;
                    }
                }
            }
        }
    }
}

struct Shuffles<'a> {
    data: Sample<'a>,
    /// Of x and of y.
    groups: [Groups; 2],
}

impl Generator for Shuffles<'_> {
    fn draw(&self, _: usize, stream: &mut Stream, ctx: Context<'_>, out: &mut Draw) -> Result<()> {
        let originals = std::iter::once(self.data.x).chain(self.data.y);
        for ((original, series), groups) in originals.zip(out.both_series()).zip(&self.groups) {
            ctx.check()?;
            series.extend_from_slice(original);
            groups.shuffle(series, stream);
        }
        Ok(())
    }
}
