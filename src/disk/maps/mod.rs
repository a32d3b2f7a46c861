//! Maps: the moments of a window at every pixel.
//!
//! The windows go block by block, and within one in `tiers`. A `block` holds the pixels under them, and
//! its `sink` takes their moments.
//! Between them runs one of four paths: `sliding`, `fourier`, `fine` or `singly`.

mod blend;
mod block;
mod fine;
mod fourier;
mod levels;
mod norms;
mod pass;
mod singly;
mod sink;
mod sliding;
mod spikes;
mod tiers;
mod transforms;
mod windows;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::disk::basis::normalization;
use crate::disk::costs;
use crate::disk::geometry::Sampling;
use crate::disk::planner::MapJob;
use crate::infra::error::{OnError, Result};
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::samples::{MapWriter, MapsMut, Raster, SampleType};
use block::BlockPixels;
use pass::Pass;
pub use windows::Border;
pub(crate) use windows::{Options, Windows};

/// What one call asks for.
pub(crate) struct Request<'a> {
    pub order: usize,
    pub image: &'a Raster<'a>,
    pub windows: Windows,
    pub options: &'a Options,
    pub sampling: Sampling,
    pub on_error: OnError,
}

impl Request<'_> {
    pub fn write(&self, context: Context, output: &mut MapsMut) -> Result<()> {
        let moments = self.options.listed(self.order)?;
        let channels = self.image.layout().channels;
        let mut writer =
            output.writer(self.windows.all, channels, moments.len(), self.options.values)?;
        // No window's pixels cover more than 4 square radii.
        let most_growth = 4.0 * normalization(self.order);
        if self.checked_peak(context.silent(), &mut writer)? > writer.largest() / most_growth {
            let limit = Some(writer.largest());
            self.run(context.silent(), &moments, &mut writer, limit)?;
        }
        self.run(context, &moments, &mut writer, None)
    }

    fn job(&self) -> MapJob {
        let Windows { all, side, step, .. } = self.windows;
        MapJob {
            all,
            side,
            step,
            order: self.order,
            sampling: self.sampling,
            count: self.options.count(self.order),
        }
    }

    /// Each row of a window that holds pixels, and their columns.
    fn spans(&self) -> Result<Vec<(usize, Range<usize>)>> {
        let (side, disk) = (self.windows.side, self.windows.disk());
        let all = (0..side).map(|y| (y, disk.row_span(self.sampling.coverage(), y, 0..side)));
        let mut spans = memory::with_capacity(side)?;
        spans.extend(all.filter(|(_, span)| !span.is_empty()));
        Ok(spans)
    }

    fn run(
        &self,
        context: Context,
        moments: &[(usize, isize)],
        writer: &mut MapWriter,
        dry_limit: Option<f64>,
    ) -> Result<()> {
        let recipe = self.job().cheapest(context)?;
        let block = self.job().blocks(&recipe, writer.is_column_major());
        // Equal passes, since a short last one would read the whole image for little.
        let per_pass = moments.len().div_ceil(moments.len().div_ceil(recipe.maps_per_pass));
        let passes = (0..moments.len()).step_by(per_pass).zip(moments.chunks(per_pass));
        let context = context.costing(recipe.cost * self.image.layout().channels as f64);
        context.for_each_in_turn(passes, |context, (first_map, moments)| {
            let pass = Pass::new(context.silent(), self, &recipe, first_map, moments, dry_limit)?;
            context.for_each(writer.blocks(block), |context, target| pass.fill(context, target))
        })
    }

    /// A bound on the pixels' magnitudes. It is found first, so that a refusal leaves the maps untouched.
    fn checked_peak(&self, context: Context, writer: &mut MapWriter) -> Result<f64> {
        if !matches!(self.image.layout().sample_type, SampleType::F32 | SampleType::F64) {
            return Ok(u64::MAX as f64);
        }
        let (peak, reach) = (AtomicU64::new(0), 4 * self.windows.side);
        let size =
            [1024, 64].map(|pixels| self.job().fitting(reach.clamp(pixels, 1024).max(reach / 2)));
        context.costing(costs::reading(2 * self.image.rect().area())).for_each(
            writer.blocks(size),
            |context, target| {
                let block = BlockPixels::read(context, self, target.rect, target.channel)?;
                peak.fetch_max(block.peak.to_bits(), Relaxed);
                Ok(())
            },
        )?;
        Ok(f64::from_bits(peak.into_inner()))
    }
}
