//! One input's way to its moments: choose the disk, integrate by the method, check and normalise.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::chords::SmallDisks;
use crate::disk::basis::{moment_count, normalize};
use crate::disk::edge_quadrature::{self, Tally};
use crate::disk::geometry::{Disk, DiskRule, Sampling, Support};
use crate::disk::labels::Labelled;
use crate::disk::planner::{Planner, Recipe};
use crate::disk::raster::Region;
use crate::disk::raster::survey::{Survey, reaches_outside};
use crate::disk::results::Source;
use crate::disk::shape::{self, Boundary, Edge, OutlineSupport, Shape, trace};
use crate::infra::error::{Result, ensure};
use crate::infra::memory::Aligned;
use crate::infra::runtime::Context;
use crate::infra::samples::{Mapped, Raster};
use crate::infra::scaling::gain_for;

/// How moments are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Exact to rounding error, and fast.
    #[default]
    Exact,
    /// Algorithm 1 of Koehl and Tillmann: as exact, far slower, and independent of the default.
    EdgeQuadrature,
    /// The classical sum that takes a pixel for a point at its centre. It aliases at high order.
    PixelCenter,
}

/// The options that decide what the moments are.
#[derive(Clone, Copy)]
pub(crate) struct Measure {
    pub order: usize,
    pub rule: DiskRule,
    pub method: Method,
    pub tolerance: f64,
}

/// Normalises integrals that were taken with `gain`, and undoes that.
fn finish(order: usize, gain: f64, values: &mut [Complex64]) -> Result<()> {
    normalize(order, values);
    if gain != 1.0 {
        values.iter_mut().for_each(|value| *value /= gain);
    }
    ensure!(
        values.iter().fold(true, |all, value| all & value.re.is_finite() & value.im.is_finite()),
        Overflow,
        "the input's values are so large that its moments overflow a double"
    );
    Ok(())
}

/// Whether the integrals are so far from overflow and underflow that nothing can have met either.
pub(crate) fn is_in_range(values: &[Complex64]) -> bool {
    let size: f64 = values.iter().map(Complex64::l1_norm).sum();
    (1e-200..1e300).contains(&size)
}

impl Measure {
    pub fn sampling(self) -> Sampling {
        if self.method == Method::PixelCenter { Sampling::Center } else { Sampling::Average }
    }

    pub fn planner(self, context: Context, disk: Disk) -> Planner {
        Planner { context, order: self.order, disk, sampling: self.sampling() }
    }

    pub fn raster(
        self,
        context: Context,
        raster: &Raster,
        values: &mut [Complex64],
    ) -> Result<Source> {
        let (rect, before) = (raster.rect(), context.silent());
        let disk = match self.rule.on_bounds(rect.frame()) {
            Some(disk) => disk,
            None => self.rule.on(&Survey::new(before, raster, rect)?)?,
        };
        disk.check_scale(rect.frame())?;
        let clipped = reaches_outside(before, raster, rect, disk, self.sampling().intact())?;
        let tally =
            self.region(context, Region { field: raster, rects: &[rect], disk }, [0, 0], values)?;
        Ok(Source {
            disk,
            frame: rect.frame(),
            clipped,
            mean_nodes: tally.mean_nodes(),
            ..Source::UNIT
        })
    }

    /// The moments in a disk of which the raster around it is no part.
    pub fn local(
        self,
        context: Context,
        raster: &Raster,
        disk: Disk,
        small: Option<(&SmallDisks, &mut Aligned)>,
        values: &mut [Complex64],
    ) -> Result<Source> {
        disk.check()?.check_scale(raster.rect().frame())?;
        let frame = disk.checked_square()?;
        let trimmed = [disk.trim(raster.rect())];
        let rects = if trimmed[0].area() > 0 { &trimmed[..] } else { &[] };
        let source = Source { disk, frame, clipped: false, ..Source::UNIT };
        if let Some(small) = small.filter(|_| !rects.is_empty())
            && self.small(context, small, raster, disk, values)?
        {
            return Ok(source);
        }
        let tally = self.region(context, Region { field: raster, rects, disk }, [0, 0], values)?;
        Ok(Source { mean_nodes: tally.mean_nodes(), ..source })
    }

    /// Measures a small disk the short way, unless that would lose digits or its values need a closer look.
    fn small(
        self,
        context: Context,
        (small, room): (&SmallDisks, &mut Aligned),
        raster: &Raster,
        disk: Disk,
        values: &mut [Complex64],
    ) -> Result<bool> {
        for (channel, own) in values.chunks_exact_mut(moment_count(self.order)).enumerate() {
            if !small.integrate(context, (raster, raster.rect(), channel), disk, room, own)? {
                values.fill(Complex64::ZERO);
                return Ok(false);
            }
        }
        normalize(self.order, values);
        Ok(true)
    }

    pub fn shape(
        self,
        context: Context,
        shape: &Shape,
        values: &mut [Complex64],
    ) -> Result<Source> {
        ensure!(
            self.method != Method::PixelCenter,
            InvalidArgument,
            "the pixel-centre method needs pixels, and a shape has none"
        );
        let outline = shape.net_outline(context.part(0.0, 0.2))?;
        let support = OutlineSupport::new(context.silent(), &outline);
        let disk = self.rule.or(DiskRule::Centroid).on(&support)?;
        disk.checked_square()?;
        if !outline.edges.is_empty() {
            disk.check_scale(outline.bounds)?;
        }
        let tally =
            self.edges(context.part(0.2, 1.0), &outline.edges, outline.gain, disk, values)?;
        // Where there is no area every moment is rounding, and invariants must not divide by that.
        if (values[0].re * outline.gain).abs() < 1e-15 && !support.has_mass()? {
            values[0].re = 0.0;
        }
        Ok(Source {
            disk,
            frame: disk.square(),
            clipped: support.reaches_outside(disk)?,
            mean_nodes: tally.mean_nodes(),
            ..Source::UNIT
        })
    }

    pub fn object(
        self,
        context: Context,
        object: &Labelled,
        values: &mut [Complex64],
    ) -> Result<Source> {
        let (rule, origin) =
            (self.rule.or(DiskRule::Enclosing), object.origin().map(|offset| offset as f64));
        let disk = match rule {
            DiskRule::Fixed(disk) => disk.shifted(origin.map(|offset| -offset)),
            _ => rule.on(&object.support(context, 0.0))?,
        };
        let holds_all =
            matches!(rule, DiskRule::Enclosing | DiskRule::Centroid | DiskRule::Corners);
        let source = self.object_in(
            context,
            object,
            disk,
            holds_all || object.is_within(disk, self.sampling().intact()),
            values,
        )?;
        Ok(if let DiskRule::Fixed(disk) = rule { Source { disk, ..source } } else { source })
    }

    /// An object's moments in a disk that is given from the corner of its bounding box.
    pub fn object_in(
        self,
        context: Context,
        object: &Labelled,
        disk: Disk,
        is_within_disk: bool,
        values: &mut [Complex64],
    ) -> Result<Source> {
        disk.check_scale(object.support(context, 0.0).bounds())?;
        let source = Source {
            disk: disk.shifted(object.origin().map(|offset| offset as f64)),
            frame: object.bounds.frame(),
            ..Source::UNIT
        };
        let (planner, size) = (self.planner(context, disk), [object.size()]);
        let boxes = planner.boxes(object.runs, object.bounds)?;
        if is_within_disk && boxes.is_none() && self.overhanging(planner, object, values)? {
            return Ok(source);
        }
        let rects = boxes.as_ref().map_or(&size[..], |(boxes, _)| boxes);
        let region = Region { field: object, rects, disk };
        let recipe = planner.for_region(region.rects)?;
        let by_outline = object.intensities.is_none()
            && self.method == Method::Exact
            && planner.prefers_outline(object.runs, object.bounds, &recipe)?;
        let tally = if by_outline {
            let (edges, _lease) = trace::boundary(context, object.runs, object.origin())?;
            self.edges(context, &edges, 1.0, disk, values)?
        } else {
            self.region_by(context, region, &recipe, object.origin(), values)?
        };
        let mut clipped = false;
        for &rect in if is_within_disk { &[] } else { region.rects } {
            clipped =
                clipped || reaches_outside(context, object, rect, disk, self.sampling().intact())?;
        }
        Ok(Source { clipped, mean_nodes: tally.mean_nodes(), ..source })
    }

    /// Measures an object as one tile, unless that would lose digits or its values need rescaling.
    fn overhanging(
        self,
        planner: Planner,
        object: &Labelled,
        values: &mut [Complex64],
    ) -> Result<bool> {
        let (Planner { context, disk, .. }, rects) = (planner, &[object.size()]);
        let tile = planner.overhanging_tile(object.size());
        let Some(tile) = tile.filter(|_| self.method != Method::EdgeQuadrature) else {
            return Ok(false);
        };
        object.integrate_tile(context, self.order, self.sampling(), &tile, values)?;
        let peak = |channel| {
            Region { field: object, rects, disk }.checked_peak(
                context.silent(),
                self.sampling().coverage(),
                channel,
                object.origin(),
            )
        };
        for (channel, own) in values.chunks_exact(moment_count(self.order)).enumerate() {
            if !is_in_range(own) && peak(channel)? != 0.0 {
                values.fill(Complex64::ZERO);
                return Ok(false);
            }
        }
        normalize(self.order, values);
        Ok(true)
    }

    fn edges(
        self,
        context: Context,
        edges: &[Edge],
        gain: f64,
        disk: Disk,
        values: &mut [Complex64],
    ) -> Result<Tally> {
        let boundary = Boundary::new(context.silent(), edges, disk)?;
        let tally = match self.method {
            Method::EdgeQuadrature => edge_quadrature::integrate_boundary(
                context,
                self.order,
                &boundary,
                self.tolerance,
                values,
            )?,
            _ => shape::integrate_boundary(context, self.order, &boundary, values)
                .map(|()| Tally::default())?,
        };
        values[0].re += PI * boundary.uniform;
        finish(self.order, gain, values).map(|()| tally)
    }

    /// `origin` is where the region's first pixel is in the caller's image.
    pub fn region(
        self,
        context: Context,
        region: Region,
        origin: [usize; 2],
        values: &mut [Complex64],
    ) -> Result<Tally> {
        self.region_by(
            context,
            region,
            &self.planner(context, region.disk).for_region(region.rects)?,
            origin,
            values,
        )
    }

    /// Pixels are not checked on the way in. One that is not finite shows in the result, as do
    /// overflow and underflow, and only then are they looked at and, if need be, rescaled.
    fn region_by(
        self,
        context: Context,
        region: Region,
        recipe: &Recipe,
        origin: [usize; 2],
        values: &mut [Complex64],
    ) -> Result<Tally> {
        let integrate = |region: Region, values: &mut [Complex64]| match self.method {
            Method::EdgeQuadrature => edge_quadrature::integrate_region(
                context,
                self.order,
                &region,
                self.tolerance,
                values,
            ),
            _ => region.integrate(context, recipe, values).map(|()| Tally::default()),
        };
        let tally = integrate(region, values)?;
        let length = values.len() / region.field.channels();
        for (channel, values) in values.chunks_exact_mut(length).enumerate() {
            if is_in_range(values) {
                normalize(self.order, values);
                continue;
            }

            let gain = gain_for(region.checked_peak(
                context.silent(),
                self.sampling().coverage(),
                channel,
                origin,
            )?);
            if gain != 1.0 {
                values.fill(Complex64::ZERO);
                integrate(
                    Region {
                        field: &Mapped { field: region.field, channel, map: |value| gain * value },
                        ..region
                    },
                    values,
                )?;
            }
            finish(self.order, gain, values)?;
        }
        Ok(tally)
    }
}
