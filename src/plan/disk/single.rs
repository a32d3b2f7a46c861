//! One image or shape to its moments and back, and the distances between results.

use num_complex::Complex64;

use crate::disk::basis::moment_count;
use crate::disk::geometry::DiskRule;
use crate::disk::measure::Measure;
use crate::disk::reconstruction;
use crate::disk::results::{Moments, Source};
use crate::disk::shape::Shape;
use crate::infra::error::{Result, ensure, refuse};
use crate::infra::limits::{MAX_SIDE, check_limit};
use crate::infra::runtime::Context;
use crate::infra::samples::{Raster, RasterMut, Rect};
use crate::plan::Plan;

impl Plan {
    /// The moments of each channel of an image.
    pub fn raster_moments(&self, raster: &Raster) -> Result<Moments> {
        self.single(raster.layout().channels, |context, values| {
            self.measure.raster(context, raster, values)
        })
    }

    /// One tile's share of the moments of an image of `image_size` (width, height). The tile's top
    /// left pixel is at `origin` (column, row). The shares add up by [`Moments::sum`].
    pub fn tile_moments(
        &self,
        tile: &Raster,
        origin: [usize; 2],
        image_size: [usize; 2],
    ) -> Result<Moments> {
        let ([x, y], [width, height], layout) = (origin, image_size, tile.layout());
        check_limit("the image's width", width, MAX_SIDE)?;
        check_limit("the image's height", height, MAX_SIDE)?;
        ensure!(
            x.saturating_add(layout.width) <= width && y.saturating_add(layout.height) <= height,
            InvalidArgument,
            "a tile of {} x {} at column {x}, row {y} leaves the image of {width} x {height}",
            layout.width,
            layout.height
        );
        let frame = Rect::sized(width, height).frame();
        let Some(disk) = self.measure.rule.on_bounds(frame) else {
            refuse!(
                InvalidArgument,
                "the plan's disk rule needs the whole image, so a tile cannot follow it: set the disk itself"
            );
        };
        let local = Measure {
            rule: DiskRule::Fixed(disk.shifted([-(x as f64), -(y as f64)])),
            ..self.measure
        };
        self.single(layout.channels, |context, values| {
            Ok(Source { disk, frame, ..local.raster(context, tile, values)? })
        })
    }

    /// The moments of a shape.
    pub fn shape_moments(&self, shape: &Shape) -> Result<Moments> {
        self.single(1, |context, values| self.measure.shape(context, shape, values))
    }

    /// Fills an image with the series up to the plan's order. Integers are rounded and clamped, and
    /// pixels outside the disk are 0.
    ///
    /// The image shows the moments' [`Frame`](crate::Frame), centred and never stretched. A
    /// [`DiskRule::Fixed`] disk on the plan places the moments in the image's own pixels instead.
    /// Only cancellation or a lack of memory can leave the image partly written.
    pub fn reconstruct(&self, moments: &Moments, output: &mut RasterMut) -> Result<()> {
        moments.check_reaches(self.order())?;
        let disk = match self.measure.rule {
            DiskRule::Fixed(disk) => disk,
            _ => reconstruction::disk_in_output(
                moments.disk(),
                moments.frame(),
                Rect::sized(output.layout().width, output.layout().height).frame(),
            ),
        };
        self.runtime.run(|context| {
            reconstruction::reconstruct(context, self.order(), moments, disk, self.sampling, output)
        })
    }

    /// Writes the series up to the plan's order at points (x, y), each point's channels together.
    /// Points are in the source's coordinates, or in those of a [`DiskRule::Fixed`] disk on the plan.
    pub fn reconstruct_points(
        &self,
        moments: &Moments,
        points: &[[f64; 2]],
        out: &mut [f64],
    ) -> Result<()> {
        moments.check_reaches(self.order())?;
        let disk =
            if let DiskRule::Fixed(disk) = self.measure.rule { disk } else { moments.disk() };
        self.runtime.run(|context| {
            reconstruction::evaluate(context, self.order(), moments, disk, points, out)
        })
    }

    pub(super) fn single(
        &self,
        channels: usize,
        mut fill: impl FnMut(Context, &mut [Complex64]) -> Result<Source>,
    ) -> Result<Moments> {
        self.runtime.run(|context| {
            let (mut values, _lease) = context
                .silent()
                .filled(channels.saturating_mul(moment_count(self.order())), Complex64::ZERO)?;
            let source = fill(context, &mut values)?;
            Ok(Moments { order: self.order(), values, source })
        })
    }
}
