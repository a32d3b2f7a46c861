//! Volumes from moments. Within one layer the series is a series on a disk, which the disk's own
//! transform evaluates at the voxels' centres.

use std::sync::Mutex;

use num_complex::Complex64;

use super::basis::{degrees, moment_count_3d, normalization, row};
use super::costs;
use super::geometry::{Ball, Frame3d, dot};
use super::results::Moments3d;
use super::stack::half_chord;
use super::transform::Block;
use crate::disk::basis::{Rings, moment_count};
use crate::disk::geometry::{RIM, Symmetry};
use crate::disk::transform::{Points, Series};
use crate::infra::error::{Result, ensure};
use crate::infra::runtime::{Context, lock};
use crate::infra::samples::{Rect, SampleType, VolumeLayout, VolumeMut};
use crate::infra::scaling::{gain_for, peak};

/// The voxels that are evaluated at once.
const BAND_AREA: usize = 1 << 14;

/// Takes a rectangle of one layer, row after row.
type TakeVoxels<'a> = dyn Fn(usize, Rect, &[f64]) -> Result<()> + Sync + 'a;

fn bounds_of(layout: VolumeLayout) -> Frame3d {
    Frame3d {
        corner: [0.0; 3],
        size: [0, 1, 2].map(|axis| layout.size[axis] as f64 * layout.spacing[axis]),
    }
}

/// The ball in an output that shows the source's frame: centred, as large as fits, and never stretched.
pub(crate) fn ball_in_output(moments: &Moments3d, layout: VolumeLayout) -> Ball {
    let (ball, frame, output) = (moments.ball(), moments.frame(), bounds_of(layout));
    let scale =
        (0..3).map(|axis| output.size[axis] / frame.size[axis]).fold(f64::INFINITY, f64::min);
    let center = [0, 1, 2]
        .map(|axis| output.center()[axis] + scale * (ball.center[axis] - frame.center()[axis]));
    Ball { center, radius: scale * ball.radius }
}

/// Fills `output` from the moments up to an order, whose ball lies at `ball` in its coordinates.
pub(crate) fn reconstruct(
    context: Context,
    order: usize,
    moments: &Moments3d,
    ball: Ball,
    output: &mut VolumeMut,
) -> Result<()> {
    let layout = output.layout();
    ball.check_scale(bounds_of(layout))?;
    let (mut coefficients, _lease) =
        context.silent().filled(moment_count_3d(order), Complex64::ZERO)?;
    let given = &moments.values()[..coefficients.len()];
    let gain = gain_for(peak(given.iter().flat_map(|value| [value.re, value.im])));
    for (n, l) in degrees(order) {
        for (m, (coefficient, value)) in
            coefficients[row(n, l)].iter_mut().zip(&given[row(n, l)]).enumerate()
        {
            // Each m > 0 stands for −m too.
            *coefficient = value * gain * (normalization(n) * if m == 0 { 1.0 } else { 2.0 });
        }
    }
    // Integers are clamped. If floats might overflow, a dry run finds out before anything is written.
    let largest = match layout.sample_type {
        SampleType::F32 => f64::from(f32::MAX),
        SampleType::F64 => f64::MAX,
        _ => f64::INFINITY,
    };
    let most = 8.0 * (order + 2) as f64 * coefficients.len() as f64;
    if most / gain > largest {
        paint(context.silent(), order, &coefficients, ball, layout, &|_, _, values| {
            ensure!(
                peak(values.iter().copied()) / gain <= largest,
                Overflow,
                "the reconstruction's values overflow the output's sample type"
            );
            Ok(())
        })?;
    }
    let (output, set) = (Mutex::new(output), context.instructions());
    paint(context, order, &coefficients, ball, layout, &|layer, rect, values| {
        lock(&output).layer(layer).write(set, rect, 0, values, rect.width, 1.0 / gain);
        Ok(())
    })
}

fn paint(
    context: Context,
    order: usize,
    coefficients: &[Complex64],
    ball: Ball,
    layout: VolumeLayout,
    take: &TakeVoxels,
) -> Result<()> {
    let (rings, [width, height, depth]) = (context.silent().table::<Rings>(order)?, layout.size);
    let center = |axis: usize, cell: usize| {
        ((cell as f64 + 0.5) * layout.spacing[axis] - ball.center[axis]) / ball.radius
    };
    let (rect, count) = (Rect::sized(width, height), rings.radii.len());
    let cost = count as f64 * costs::direct_point(order)
        + crate::disk::costs::transform(order, rect.area(), Symmetry::None).cost;
    context.costing(depth as f64 * cost).for_each(0..depth, |context, layer| {
        let (z, mut scratch) = (center(2, layer), context.buffer(4 * BAND_AREA.min(rect.area()))?);
        let (radius, is_met) = (half_chord(z, 0.0), z * z <= RIM);
        let (mut on_disk, _lease) = context.filled(moment_count(order), Complex64::ZERO)?;
        if is_met {
            let (mut on_rings, _lease) = context.filled((order + 1) * count, Complex64::ZERO)?;
            let radii: Vec<f64> = rings.radii.iter().map(|unit| radius * unit).collect();
            Block::new(context, order)?.evaluate(coefficients, z, &radii, |ring, m, value| {
                on_rings[m * count + ring] = value
            });
            rings.series(&on_rings, &mut on_disk);
        }
        let series = is_met
            .then(|| Series::new(context.silent(), order, &on_disk, rect.area()))
            .transpose()?;
        context.for_each_in_turn(rect.bands(1024, BAND_AREA), |context, band| {
            let (places, values) = scratch[..4 * band.area()].split_at_mut(2 * band.area());
            let ((xs, ys), (found, values)) =
                (places.split_at_mut(band.area()), values.split_at_mut(band.area()));
            let centers = band
                .rows()
                .flat_map(|y| band.columns().map(move |x| [center(0, x), center(1, y), z]));
            let inside = centers.enumerate().filter(|&(_, point)| dot(point, point) <= RIM);
            let mut count = 0;
            for (_, [x, y, _]) in inside.clone() {
                // One on the sphere may lie past it by rounding.
                let divisor = (x * x + y * y).sqrt().max(radius).max(f64::MIN_POSITIVE);
                (xs[count], ys[count], count) = (x / divisor, y / divisor, count + 1);
            }
            values.fill(0.0);
            if let Some(series) = &series {
                series.evaluate(
                    context,
                    Points { x: &xs[..count], y: &ys[..count], symmetry: Symmetry::None },
                    &mut found[..count],
                )?;
                inside.zip(found).for_each(|((at, _), found)| values[at] = *found);
            }
            take(layer, band, values)
        })
    })
}
