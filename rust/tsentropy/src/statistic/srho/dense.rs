//! The integral on a dense grid of some [`Mesh`]: the fast path.
//!
//! It takes the form S = ½ ∫∫ (√f_ab - √(f_a f_b))², which single precision can carry because
//! nothing cancels. A series is binned on its axis once for all the lags whose bandwidths allow it.

use std::ops::RangeInclusive;

use super::mesh::Mesh;
use super::pairs::{Densities, Estimate};
use crate::Result;
use crate::base::execution::Context;
use crate::base::pairing::Kept;
use crate::simd::grid::{Axis, Coordinate, Gaussian, Grid, Precision, Shear};

/// A marginal kernel may be this many times narrower than the joint one before it sets the step. The
/// valleys that limit the accuracy are rarer on a line than in the plane.
const MARGINAL_LEEWAY: f64 = 1.2;
/// The steps at which a shared axis serves a lag, relative to the one that the lag would choose.
pub(super) const SHARED_STEPS: RangeInclusive<f64> = 0.85..=1.04;
/// The widest kernel, in steps. Beyond it the sparse grid is quicker.
const MAX_SD: f64 = 40.0;

/// The sds of the kernels along one axis.
#[derive(Clone, Copy)]
pub(super) struct Widths {
    pub(super) joint: f64,
    pub(super) marginal: f64,
}

impl Widths {
    /// The step that they call for.
    pub(super) fn step(self, mesh: Mesh) -> f64 {
        mesh.spacing * self.joint.min(MARGINAL_LEEWAY * self.marginal)
    }
}

/// What some kernels require of an axis.
#[derive(Clone, Copy)]
struct AxisSpec {
    widths: Widths,
    cutoff: f64,
    step: f64,
    /// Whether gaps that no kernel spans may be shortened, which changes no sum without a shear.
    may_shorten: bool,
}

impl AxisSpec {
    fn new(widths: Widths, mesh: Mesh, may_shorten: bool) -> Self {
        Self { widths, cutoff: mesh.cutoff, step: widths.step(mesh), may_shorten }
    }

    fn widest(self) -> f64 {
        self.widths.joint.max(self.widths.marginal)
    }

    /// The distance beyond which two values' kernels do not meet.
    fn span(self) -> f64 {
        2.0 * self.cutoff * self.widest()
    }
}

/// Values on an axis, and the kernels that it can serve.
#[derive(Default)]
struct BinnedSeries<T> {
    axis: Axis<T>,
    is_ready: bool,
    /// No gap was made shorter than this.
    min_gap: f64,
}

impl<T: Precision> BinnedSeries<T> {
    fn place(&mut self, values: &[f64], spec: AxisSpec, ctx: Context<'_>) -> Result<()> {
        self.is_ready = false;
        if spec.widest() > MAX_SD * spec.step {
            return Ok(());
        }
        self.min_gap = spec.span() / SHARED_STEPS.start();
        let min_steps = (self.min_gap / spec.step) as usize + 2;
        let widest_gap = if spec.may_shorten { min_steps } else { usize::MAX };
        self.is_ready = self.axis.place(values, spec.step, widest_gap, ctx)?;
        Ok(())
    }

    fn suits(&self, spec: AxisSpec) -> bool {
        let gaps_suit =
            !self.axis.is_shortened || (spec.may_shorten && spec.span() <= self.min_gap);
        self.is_ready && gaps_suit && SHARED_STEPS.contains(&(self.axis.step / spec.step))
    }

    fn coordinate<'a>(&'a self, kept: Kept<'a>, spec: AxisSpec) -> Coordinate<'a, T> {
        let kernel = |sd: f64| Gaussian { sd: sd / self.axis.step, cutoff: spec.cutoff };
        let Widths { joint, marginal } = spec.widths;
        Coordinate { axis: &self.axis, kept, joint: kernel(joint), marginal: kernel(marginal) }
    }

    /// The `shared` axis if that suits, or else this one with the `values` placed on it.
    fn or_shared<'a>(
        &'a mut self,
        shared: Option<(&'a Self, Kept<'a>)>,
        (values, counts): (&[f64], Option<&[f64]>),
        spec: AxisSpec,
        ctx: Context<'_>,
    ) -> Result<Option<Coordinate<'a, T>>> {
        if let Some((shared, kept)) = shared.filter(|(shared, _)| shared.suits(spec)) {
            return Ok(Some(shared.coordinate(kept, spec)));
        }
        self.place(values, spec, ctx)?;
        if !self.is_ready {
            return Ok(None);
        }
        if let Some(counts) = counts {
            self.axis.weigh(counts);
        }
        Ok(Some(self.coordinate(Kept::Contiguous(0..values.len()), spec)))
    }
}

/// A whole series, binned for all its lags.
#[derive(Default)]
pub(super) struct Shared {
    single: BinnedSeries<f32>,
    double: BinnedSeries<f64>,
}

impl Shared {
    pub(super) fn clear(&mut self) {
        self.single.is_ready = false;
        self.double.is_ready = false;
    }

    /// For kernels near these `widths`.
    pub(super) fn place(
        &mut self,
        values: &[f64],
        widths: Widths,
        mesh: Mesh,
        is_diagonal: bool,
        ctx: Context<'_>,
    ) -> Result<()> {
        let spec = AxisSpec::new(widths, mesh, is_diagonal);
        if mesh.is_double {
            self.double.place(values, spec, ctx)
        } else {
            self.single.place(values, spec, ctx)
        }
    }
}

/// What else is known of the pairs.
#[derive(Clone)]
pub(super) enum Origin<'a> {
    /// Each coordinate is a part of a whole series.
    Series([(&'a Shared, Kept<'a>); 2]),
    /// They are distinct, and occur this often.
    Counted(&'a [f64]),
}

/// Working memory for one lag at a time.
#[derive(Default)]
pub(super) struct Workspace {
    single: Rule<f32>,
    double: Rule<f64>,
}

impl Workspace {
    /// Gives `None` if the pairs or their bandwidths do not suit a dense grid.
    pub(super) fn integrate(
        &mut self,
        densities: Densities<'_>,
        origin: Origin<'_>,
        mesh: Mesh,
        ctx: Context<'_>,
    ) -> Result<Option<Estimate>> {
        let (series, counts) = match origin {
            Origin::Series(series) => (series.map(Some), None),
            Origin::Counted(counts) => ([None, None], Some(counts)),
        };
        if mesh.is_double {
            let shared = series.map(|side| side.map(|(whole, kept)| (&whole.double, kept)));
            self.double.integrate(densities, shared, counts, mesh, ctx)
        } else {
            let shared = series.map(|side| side.map(|(whole, kept)| (&whole.single, kept)));
            self.single.integrate(densities, shared, counts, mesh, ctx)
        }
    }
}

/// The working memory in one precision.
#[derive(Default)]
struct Rule<T> {
    /// For a, for b, and for the sheared b.
    own: [BinnedSeries<T>; 3],
    sheared: Vec<f64>,
    grid: Grid<T>,
}

impl<T: Precision> Rule<T> {
    fn integrate(
        &mut self,
        densities: Densities<'_>,
        [shared_a, shared_b]: [Option<(&BinnedSeries<T>, Kept<'_>)>; 2],
        counts: Option<&[f64]>,
        mesh: Mesh,
        ctx: Context<'_>,
    ) -> Result<Option<Estimate>> {
        let Densities { a, b, h_a, h_b, joint } = densities;
        let (slope, conditional_sd) = densities.conditional();
        let is_diagonal = slope == 0.0;
        let mut spec_a =
            AxisSpec::new(Widths { joint: joint.sd_x, marginal: h_a }, mesh, is_diagonal);
        let spec_b =
            AxisSpec::new(Widths { joint: conditional_sd, marginal: h_b }, mesh, is_diagonal);
        // A step along x of the sheared grid also crosses the marginal of b.
        spec_a.step = spec_a.step.min(mesh.spacing * MARGINAL_LEEWAY * h_b / slope.abs());

        // The counts go into the table once, through a. A sheared grid also sums b by itself.
        let [own_a, own_b, own_sheared] = &mut self.own;
        let Some(x) = own_a.or_shared(shared_a, (a, counts), spec_a, ctx)? else {
            return Ok(None);
        };
        let counts_b = counts.filter(|_| !is_diagonal);
        let Some(y) = own_b.or_shared(shared_b, (b, counts_b), spec_b, ctx)? else {
            return Ok(None);
        };

        let pairs = counts.map_or(a.len() as f64, |counts| counts.iter().sum());
        let totals = if is_diagonal {
            self.grid.squared_differences([&x, &y], None, pairs, ctx)?
        } else {
            self.sheared.clear();
            self.sheared.extend(a.iter().zip(b).map(|(a, b)| b - slope * a));
            let spec = AxisSpec { step: y.axis.step, ..spec_b };
            let Some(sheared) = own_sheared.or_shared(None, (&self.sheared, None), spec, ctx)?
            else {
                return Ok(None);
            };
            let shear = Shear { slope, unsheared: y };
            self.grid.squared_differences([&x, &sheared], Some(&shear), pairs, ctx)?
        };
        let scale = 0.5 / pairs;
        Ok(Some(mesh.estimate(scale * totals.sum(), scale * totals.aliasing(ctx.isa))))
    }
}
