//! Images from moments: the forward pipeline, transposed.

mod pixelwise;
mod placement;
mod tiles;

use std::sync::Mutex;

use num_complex::Complex64;

use crate::disk::basis::{moment_count, normalization, row};
use crate::disk::chords::{self, TakePixels};
use crate::disk::geometry::{Disk, Sampling, Symmetry, is_inside};
use crate::disk::planner::{Planner, Recipe};
use crate::disk::results::Moments;
use crate::disk::transform::{Points, Series};
use crate::infra::error::{Result, check_finite, check_length, ensure};
use crate::infra::runtime::{Context, Lease, lock};
use crate::infra::samples::{RasterMut, Rect, SampleType};
use crate::infra::scaling::{gain_for, peak};
pub(crate) use placement::disk_in_output;

/// One channel as the coefficients that [`Series`] takes, scaled to be near 1.
struct Coefficients<'a> {
    values: Vec<Complex64>,
    /// What the series' values must be multiplied by.
    scale: f64,
    _lease: Lease<'a>,
}

impl<'a> Coefficients<'a> {
    fn new(context: Context<'a>, order: usize, moments: &Moments, channel: usize) -> Result<Self> {
        let given = &moments.channel(channel)?[..moment_count(order)];
        let gain = gain_for(peak(given.iter().flat_map(|value| [value.re, value.im])));
        let (mut values, lease) = context.filled(given.len(), Complex64::ZERO)?;
        for n in 0..=order {
            // Each m > 0 stands for −m too.
            let factor = 2.0 * normalization(n);
            values[row(n)]
                .iter_mut()
                .zip(&given[row(n)])
                .for_each(|(value, given)| *value = given * gain * factor);
            if n % 2 == 0 {
                values[row(n).start] *= 0.5;
            }
        }
        Ok(Self { values, scale: 1.0 / gain, _lease: lease })
    }
}

/// Fills `output` from the moments, whose disk lies at `disk` in its pixels.
pub(crate) fn reconstruct(
    context: Context,
    order: usize,
    moments: &Moments,
    disk: Disk,
    sampling: Sampling,
    output: &mut RasterMut,
) -> Result<()> {
    let layout = output.layout();
    let whole = Rect::sized(layout.width, layout.height);
    layout.check_channels("the output", moments.channels())?;
    disk.check_scale(whole.frame())?;
    let recipe = Planner { context, order, disk, sampling }.for_reconstruction(whole)?;
    let paint = |context: Context, coefficients: &[Complex64], sink: &TakePixels| {
        paint(context, &recipe, coefficients, disk, sink)
    };

    // Integers are clamped. If floats might overflow, a dry run finds out before anything is written.
    let largest =
        if layout.sample_type == SampleType::F32 { f64::from(f32::MAX) } else { f64::MAX };
    let most_terms = 4.0 * moment_count(order) as f64 * normalization(order);
    if matches!(layout.sample_type, SampleType::F32 | SampleType::F64)
        && moments.peak() > largest / most_terms
    {
        for channel in 0..moments.channels() {
            let Coefficients { values, scale, _lease } =
                Coefficients::new(context, order, moments, channel)?;
            paint(context.silent(), &values, &|rect, values, stride| {
                let rows = values.chunks(stride).take(rect.height);
                ensure!(
                    scale * peak(rows.flat_map(|row| &row[..rect.width]).copied()) <= largest,
                    Overflow,
                    "the reconstruction's values overflow the output's sample type"
                );
                Ok(())
            })?;
        }
    }

    let (output, set) = (Mutex::new(output), context.instructions());
    context.for_each_in_turn(0..moments.channels(), |context, channel| {
        let Coefficients { values, scale, _lease } =
            Coefficients::new(context, order, moments, channel)?;
        let write = |rect: Rect, values: &[f64], stride: usize| {
            lock(&output).write(set, rect, channel, values, stride, scale);
            Ok(())
        };
        paint(context.part(0.0, 0.95), &values, &write)?;
        if disk.holds(whole) {
            Ok(())
        } else {
            clear_outside(context.part(0.95, 1.0), whole, disk, sampling, &write)
        }
    })
}

/// Hands on the values of a [`Series`] in those pixels of a recipe that are near the disk.
pub(crate) fn paint(
    context: Context,
    recipe: &Recipe,
    coefficients: &[Complex64],
    disk: Disk,
    sink: &TakePixels,
) -> Result<()> {
    let Recipe { order, sampling, ref cover } = *recipe;
    let [on_tiles, on_rest] = cover.stages(context);
    tiles::paint(on_tiles, order, coefficients, &cover.tiles, sampling, sink)?;
    if cover.is_pixelwise {
        return pixelwise::paint(on_rest, recipe, coefficients, disk, sink);
    }
    chords::paint(on_rest, order, coefficients, &cover.rest, disk, sampling, sink)
}

fn clear_outside(
    context: Context,
    whole: Rect,
    disk: Disk,
    sampling: Sampling,
    sink: &TakePixels,
) -> Result<()> {
    static ZEROS: [f64; 4096] = [0.0; 4096];
    context.for_each_in_turn(whole.bands(ZEROS.len(), 1 << 16), |_, band| {
        band.rows().try_for_each(|y| {
            let inside = disk.row_span(sampling.coverage(), y, band.columns());
            let sides = [band.x..inside.start, inside.end..band.columns().end]
                .into_iter()
                .filter(|side| !side.is_empty());
            sides
                .map(|side| Rect::spanning(side, y..y + 1))
                .try_for_each(|side| sink(side, &ZEROS, ZEROS.len()))
        })
    })
}

/// Writes the series at points of the disk's coordinates, with each point's channels together.
pub(crate) fn evaluate(
    context: Context,
    order: usize,
    moments: &Moments,
    disk: Disk,
    points: &[[f64; 2]],
    out: &mut [f64],
) -> Result<()> {
    const BATCH: usize = 1 << 16;
    let channels = moments.channels();
    check_length("out", out.len(), points.len().saturating_mul(channels))?;
    check_finite(points.as_flattened(), 2, "point")?;
    // Held back until all is known to be finite, so that a failure leaves `out` as it was.
    let (mut found, _lease) = context.filled(out.len(), 0.0)?;
    let mut scratch = context.buffer(3 * BATCH.min(points.len()))?;
    context.for_each_in_turn(0..channels, |context, channel| {
        let coefficients = Coefficients::new(context, order, moments, channel)?;
        let series =
            Series::new(context.part(0.0, 0.3), order, &coefficients.values, points.len())?;
        context.part(0.3, 1.0).for_each_in_turn(
            points.chunks(BATCH).zip(found.chunks_mut(BATCH * channels)),
            |context, (points, found)| {
                let (x, rest) = scratch.split_at_mut(points.len());
                let (y, values) = rest[..2 * points.len()].split_at_mut(points.len());
                let unit = || {
                    points
                        .iter()
                        .map(|&point| Some(disk.to_unit(point)).filter(|&point| is_inside(point)))
                };
                for (point, (x, y)) in unit().zip(x.iter_mut().zip(y.iter_mut())) {
                    [*x, *y] = point.unwrap_or_default();
                }
                series.evaluate(context, Points { x, y, symmetry: Symmetry::None }, values)?;
                for ((point, value), found) in
                    unit().zip(values).zip(found.chunks_exact_mut(channels))
                {
                    found[channel] = point.map_or(0.0, |_| coefficients.scale * *value);
                }
                Ok(())
            },
        )
    })?;
    ensure!(
        found.iter().all(|value| value.is_finite()),
        Overflow,
        "the reconstruction's values overflow a double"
    );
    out.copy_from_slice(&found);
    Ok(())
}
