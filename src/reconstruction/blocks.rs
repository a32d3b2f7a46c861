//! Reconstruction pixel by pixel, along the rim and where pixels are few.
//!
//! A pixel's mean is an integral around its boundary, cut at the circle, by Green's theorem.

use num_complex::Complex64;

use super::Sink;
use crate::basis::green;
use crate::error::Result;
use crate::geometry::{Disk, Rect, cut};
use crate::memory;
use crate::quadrature::Rules;
use crate::raster::Sampling;
use crate::runtime::Context;
use crate::transform::{Cloud, Series, Symmetry, cost_per_point};

fn points_per_pixel(rules: &Rules, disk: Disk, sampling: Sampling) -> usize {
    match sampling {
        Sampling::Center => 1,
        Sampling::Average => 4 * rules.gauss_count(2.0 / disk.radius) + 4,
    }
}

/// Estimated nanoseconds for a block.
pub(super) fn cost(
    context: Context,
    rules: &Rules,
    disk: Disk,
    sampling: Sampling,
    rect: Rect,
) -> f64 {
    // Around a pixel that is tiny beside the disk, the four sides nearly cancel. Tiles lose nothing.
    if sampling == Sampling::Average && disk.holds(rect) {
        return f64::INFINITY;
    }
    let points = rect.area() * points_per_pixel(rules, disk, sampling);
    500.0 + points as f64 * (10.0 + cost_per_point(context.order(), Symmetry::None))
}

pub(super) fn paint(
    context: Context,
    rules: &Rules,
    coefficients: &mut [Complex64],
    blocks: &[Rect],
    disk: Disk,
    sampling: Sampling,
    sink: &Sink,
) -> Result<()> {
    if blocks.is_empty() {
        return Ok(());
    }
    if sampling == Sampling::Average {
        green::potential(context.order(), coefficients);
    }
    let per_pixel = points_per_pixel(rules, disk, sampling);
    let count = blocks.iter().map(|block| block.area()).sum::<usize>() * per_pixel;
    let series = Series::new(context.part(0.0, 0.3), coefficients, Symmetry::None, count)?;
    let (most_pixels, mut tasks) = ((4096 / per_pixel).max(1), Vec::new());
    blocks
        .iter()
        .flat_map(|block| block.bands(most_pixels, most_pixels))
        .try_for_each(|task| memory::push(&mut tasks, task))?;

    let cost = count as f64 * cost_per_point(context.order(), Symmetry::None);
    context.part(0.3, 1.0).costing(cost).for_each(tasks.into_iter(), |context, rect| {
        // Each pixel, with the range of its points.
        let (mut cloud, mut owners) = (Cloud::new(context), memory::with_capacity(rect.area())?);
        for y in rect.rows() {
            for x in disk.row_span(sampling.coverage(), y, rect.columns()) {
                let first = cloud.len();
                add_pixel(rules, disk, sampling, [x as f64, y as f64], &mut cloud)?;
                owners.push(((y - rect.y) * rect.width + x - rect.x, first..cloud.len()));
            }
        }
        let (mut values, mut pixels) =
            (memory::filled(cloud.len(), 0.0)?, memory::filled(rect.area(), 0.0)?);
        series.evaluate(context, cloud.points(), &mut values)?;
        for (pixel, points) in owners {
            pixels[pixel] = points.map(|point| cloud.weights()[point] * values[point]).sum();
        }
        sink(rect, &pixels)
    })
}

fn add_pixel(
    rules: &Rules,
    disk: Disk,
    sampling: Sampling,
    [x, y]: [f64; 2],
    cloud: &mut Cloud,
) -> Result<()> {
    if sampling == Sampling::Center {
        return cloud.extend(std::iter::once((disk.to_unit([x + 0.5, y + 0.5]), 1.0)));
    }
    let (right, bottom) = (x + 1.0, y + 1.0);
    let sides = [
        [x, y, right, y],
        [right, y, right, bottom],
        [right, bottom, x, bottom],
        [x, bottom, x, y],
    ];
    sides.into_iter().try_for_each(|side| {
        cut(disk, side, |piece| cloud.add_boundary(rules, piece, disk.radius.powi(2)))
    })
}
