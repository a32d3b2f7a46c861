//! Reconstruction of a few pixels, each by itself: at its centre, or around its sides by Green's theorem.

use num_complex::Complex64;

use crate::disk::basis::green;
use crate::disk::chords::TakePixels;
use crate::disk::geometry::{Disk, Sampling, cut, is_inside};
use crate::disk::planner::Recipe;
use crate::disk::transform::{Cloud, Series};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::Rules;

/// Paints a cover's rest.
pub(super) fn paint(
    context: Context,
    &Recipe { order, sampling, ref cover }: &Recipe,
    coefficients: &[Complex64],
    disk: Disk,
    sink: &TakePixels,
) -> Result<()> {
    let rects = || cover.rest.iter().map(|&rect| disk.trim(rect)).filter(|rect| rect.area() > 0);
    let (rules, mut cloud) = (context.table::<Rules>(order)?, Cloud::new(context));
    let (mut ends, _lease) =
        context.silent().filled(1 + rects().map(|rect| rect.area()).sum::<usize>(), 0)?;
    let corners =
        rects().flat_map(|rect| rect.blocks(1, 1)).map(|pixel| [pixel.x as f64, pixel.y as f64]);
    for (at, [x, y]) in corners.enumerate() {
        context.silent().tick(at)?;
        if sampling == Sampling::Center {
            // A pixel outside is cleared afterward. One on the rim may lie past it by rounding.
            let center = disk.to_unit([x + 0.5, y + 0.5]);
            let reach = if is_inside(center) { 1.0 } else { center[0].hypot(center[1]) };
            cloud.extend(std::iter::once((center.map(|part| part / reach), 1.0)))?;
        } else {
            let (right, bottom) = (x + 1.0, y + 1.0);
            for side in [
                [x, y, right, y],
                [right, y, right, bottom],
                [right, bottom, x, bottom],
                [x, bottom, x, y],
            ] {
                cut(disk, side, |piece| cloud.add_boundary(&rules, piece, disk.radius.powi(2)))?;
            }
        }
        ends[at + 1] = cloud.len();
    }
    let _lease = context.lease(size_of_val(coefficients))?;
    let mut terms = memory::copied(coefficients)?;
    if sampling == Sampling::Average {
        green::wind(order, &mut terms);
    }
    let series = Series::new(context.part(0.0, 0.5), order, &terms, cloud.len())?;
    let (mut values, mut pixels) = (context.buffer(cloud.len())?, context.buffer(ends.len() - 1)?);
    series.evaluate(context.part(0.5, 1.0), cloud.points(), &mut values)?;
    for (pixel, ends) in pixels.iter_mut().zip(ends.windows(2)) {
        *pixel = (ends[0]..ends[1]).map(|point| values[point] * cloud.weights()[point]).sum();
    }
    let mut pixels = &pixels[..];
    rects().try_for_each(|rect| {
        sink(rect, pixels.split_off(..rect.area()).expect("each has its pixels"), rect.width)
    })
}
