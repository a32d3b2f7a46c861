//! Batches in which many members have the same window, and so can share a stencil.

use num_complex::Complex64;

use crate::disk::basis::moment_count;
use crate::disk::geometry::Window;
use crate::disk::measure::{Measure, Method, is_in_range};
use crate::disk::results::{Batch, Source};
use crate::disk::stencil::{Stencil, Tray};
use crate::infra::error::Result;
use crate::infra::runtime::{Context, Table};
use crate::infra::samples::Raster;
use crate::plan::members::{Members, Share};

/// Windows in one product: enough to repay reading the stencil, and few enough to stay in the cache.
const TRAY: usize = 32;
const TRAYS_PER_TASK: usize = 8;

/// A member that is one of the windows.
pub(super) struct Located<'a> {
    pub window: usize,
    pub raster: &'a Raster<'a>,
    pub corner: [usize; 2],
    pub source: Source,
}

pub(super) struct Windowed<'a, L> {
    pub windows: &'a [Window],
    /// Says which window a member is, if any.
    pub locate: L,
    /// Of a member that goes alone, besides its transform.
    pub cost: f64,
    /// Whether a window is its member's whole source.
    pub can_clip: bool,
}

impl<'a, L: Fn(usize) -> Option<Located<'a>> + Sync> Windowed<'a, L> {
    /// Measures the members by stencils where that pays, and the others `alone`, which may reuse a `T`.
    pub fn measure<T: Default>(
        &self,
        context: Context,
        measure: Measure,
        members: Members,
        alone: impl Fn(Context, usize, &mut [Complex64], &mut T) -> Result<Source> + Sync,
    ) -> Result<Batch> {
        let (mut counts, mut stencils, mut each_cost) =
            (vec![0; self.windows.len()], Vec::new(), 0.0);
        if measure.method != Method::EdgeQuadrature && !self.windows.is_empty() {
            for at in 0..members.count {
                context.silent().tick(at)?;
                (self.locate)(at).inspect(|member| counts[member.window] += members.channels);
            }
        }
        for (&window, count) in self.windows.iter().zip(counts) {
            let cost = measure.planner(context, window.disk).stencil_cost(window.size, count)?;
            stencils.push(
                cost.map(|_| {
                    context.silent().table::<Stencil>((measure.order, window, measure.sampling()))
                })
                .transpose()?,
            );
            each_cost = cost.map_or(each_cost, |cost| cost * members.channels as f64);
        }
        if stencils.iter().all(Option::is_none) {
            return members.measure_each_with(context, self.cost, alone);
        }
        let _lease =
            context.lease(stencils.iter().flatten().map(|stencil| stencil.bytes()).sum())?;
        let per_task = (TRAY / members.channels).max(1) * TRAYS_PER_TASK;
        members.measure_shares(context, each_cost, per_task, |context, mut share: Share<Source>| {
            let mut sources = vec![None; share.places.len()];
            for (window, stencil) in stencils.iter().enumerate() {
                if let Some(stencil) = stencil {
                    self.apply(context, window, stencil, members, &mut share, &mut sources)?;
                }
            }
            let mut reused = T::default();
            share.places.clone().zip(sources).try_for_each(|(at, source)| match source {
                Some(source) => share.settle(at, |_| Ok(source)),
                None => {
                    context.checkpoint()?;
                    share.values_of(at).fill(Complex64::ZERO);
                    share.settle(at, |values| alone(context.silent(), at, values, &mut reused))
                }
            })
        })
    }

    /// Measures a share's members that are one window, and sets their sources. Where NaN, overflow or
    /// underflow shows in the moments the source is left out, so that the member is looked at alone.
    fn apply(
        &self,
        context: Context,
        window: usize,
        stencil: &Stencil,
        Members { order, channels, .. }: Members,
        share: &mut Share<Source>,
        sources: &mut [Option<Source>],
    ) -> Result<()> {
        let (mut tray, count) = (Tray::new(context, stencil, TRAY)?, moment_count(order));
        let (places, mut waiting) = (share.places.clone(), Vec::with_capacity(TRAY));
        let mut serve =
            |tray: &mut Tray, waiting: &mut Vec<(usize, usize)>, sources: &mut [Option<Source>]| {
                tray.multiply();
                for (slot, (at, channel)) in waiting.drain(..).enumerate() {
                    let values = &mut share.values_of(at)[channel * count..][..count];
                    tray.moments(slot, values);
                    if !is_in_range(values) && !tray.is_blank(slot) {
                        sources[at - places.start] = None;
                    }
                }
                context.checkpoint()
            };
        for at in places.clone() {
            let Some(member) = (self.locate)(at).filter(|member| member.window == window) else {
                continue;
            };
            sources[at - places.start] = Some(member.source);
            for channel in 0..channels {
                tray.add(member.raster, member.corner, channel);
                if let Some(source) = sources[at - places.start].as_mut().filter(|_| self.can_clip)
                {
                    source.clipped = source.clipped || tray.is_clipped();
                }
                waiting.push((at, channel));
                if waiting.len() == TRAY {
                    serve(&mut tray, &mut waiting, sources)?;
                }
            }
        }
        serve(&mut tray, &mut waiting, sources)
    }
}
