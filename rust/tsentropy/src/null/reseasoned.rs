//! A null model's draws, with their season fitted and taken out as the data's was.

use super::draw::Draw;
use super::model::Generator;
use crate::base::execution::Context;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::base::timeline::Timeline;
use crate::season::Remover;
use crate::{Result, Warning};

pub(crate) struct Reseasoned<'a> {
    inner: Box<dyn Generator + 'a>,
    data: Sample<'a>,
    /// For x and for y, at the data's times.
    removers: [Option<Remover>; 2],
}

impl<'a> Reseasoned<'a> {
    /// Gives `inner` itself if no season was taken out of the data.
    pub(crate) fn wrap(
        inner: Box<dyn Generator + 'a>,
        data: Sample<'a>,
        ctx: Context<'_>,
    ) -> Result<Box<dyn Generator + 'a>> {
        if data.seasons == [None; 2] {
            return Ok(inner);
        }
        let unbroken = Timeline::consecutive(data.n());
        let timelines = [data.x_timeline(), data.y_timeline()];
        let remover = |side: usize| {
            let timeline = timelines[side].unwrap_or(&unbroken);
            data.seasons[side].map(|season| Remover::new(season, timeline, ctx)).transpose()
        };
        Ok(Box::new(Self { inner, data, removers: [remover(0)?, remover(1)?] }))
    }
}

impl Generator for Reseasoned<'_> {
    fn draw(
        &self,
        index: usize,
        stream: &mut Stream,
        ctx: Context<'_>,
        out: &mut Draw,
    ) -> Result<()> {
        self.inner.draw(index, stream, ctx, out)?;
        // A model for two series may leave x as it is.
        if let Some(remover) = &self.removers[0]
            && out.x != self.data.x
        {
            remover.remove(&mut out.x, ctx)?;
        }
        match (self.data.seasons[1], &self.removers[1]) {
            (Some(season), _) if out.has_moved_gaps() => {
                Remover::new(season, &out.moved, ctx)?.remove(&mut out.y, ctx)
            }
            (_, Some(remover)) => remover.remove(&mut out.y, ctx),
            _ => Ok(()),
        }
    }

    fn choices(&self) -> Vec<(&'static str, usize)> {
        self.inner.choices()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.inner.warnings()
    }
}
