//! Turning moments, and finding the turn between two sets of them.
//!
//! Their overlap is a Fourier series in the Euler angles. A `scan` samples it, and the `search`
//! starts a `descent` by Newton's method from every place that could be near the highest peak.

mod cell;
mod descent;
mod orbits;
mod scan;
mod search;
mod slope;
mod symmetry;
mod trail;
mod turner;

use num_complex::Complex64;

use super::basis::{degrees, moment_indices_3d, row};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::scaling::{gain_for, norm, peak};
use crate::math::angle::mirrored;
use crate::math::rotation::Rotation;
use descent::ROUNDING;
use scan::Sample;
use search::{CLOSE, FEW_STARTS, search};
use slope::{Fit, Target};

pub(super) use turner::Turner;

/// The norm over both signs of m, with no overflow or underflow on the way.
pub(super) fn series_norm(order: usize, values: &[Complex64]) -> f64 {
    let terms = moment_indices_3d(order).zip(values).flat_map(|((_, _, m), value)| {
        [value.re, value.im].map(|part| if m == 0 { part } else { part * std::f64::consts::SQRT_2 })
    });
    norm(terms)
}

/// From x to −x.
pub(super) fn mirror(order: usize, values: &mut [Complex64]) {
    moment_indices_3d(order)
        .zip(values)
        .for_each(|((_, _, m), value)| *value = mirrored(*value, m));
}

/// The terms that a turn changes, with a norm of 1. None if they are all zero.
fn turning_part(order: usize, values: &[Complex64]) -> Result<Option<Vec<Complex64>>> {
    let mut part = memory::copied(values)?;
    degrees(order)
        .filter(|&(_, l)| l == 0)
        .for_each(|(n, _)| part[row(n, 0).start] = Complex64::ZERO);
    let gain = gain_for(peak(part.iter().flat_map(|value| [value.re, value.im])));
    part.iter_mut().for_each(|value| *value *= gain);
    let length = series_norm(order, &part);
    part.iter_mut().for_each(|value| *value /= length);
    Ok((length > 0.0).then_some(part))
}

/// The rotation that brings `ours` nearest to `theirs`, and whether `ours` is mirrored before it. Where
/// only rounding tells them apart, no turn wins over a turn, and no mirror over a mirror.
pub(super) fn best_turn(
    context: Context,
    order: usize,
    [ours, theirs]: [&[Complex64]; 2],
    may_mirror: bool,
) -> Result<(Rotation, bool)> {
    let _lease = context.lease(3 * size_of_val(ours))?;
    let (Some(mut ours), Some(theirs)) = (turning_part(order, ours)?, turning_part(order, theirs)?)
    else {
        return Ok((Rotation::IDENTITY, false));
    };
    let (turner, hands) = (context.table::<Turner>(order)?, 1 + usize::from(may_mirror));
    let target = Target::new(context, &turner, &theirs)?;
    let mut best = (Fit { rotation: Rotation::IDENTITY, distance: f64::INFINITY }, false);
    for hand in 0..hands {
        let (context, is_mirrored) = (context.step(hand, hands), hand == 1);
        if is_mirrored {
            mirror(order, &mut ours);
        }
        let (samples, _lease) = scan::samples(context.part(0.0, 0.8), order, &ours, &theirs)?;
        let context = context.part(0.8, 0.8);
        let mut improve = |starts: &[Sample], apart: f64| {
            let starts = (starts, apart * scan::spacing(order));
            search(context, &ours, &target, starts, best.0.distance, &mut |fit| {
                best = (fit, is_mirrored);
                Ok(fit.distance)
            })
            .map(|()| best.0.distance)
        };
        // A copy needs no more than the highest sample.
        improve(&[Sample::UNTURNED], 1.0)?;
        let record = improve(&samples[..1], 1.0)?;
        if record > ROUNDING {
            let fewer = orbits::fewer_starts(context, [&ours, &theirs], &target, &samples, record)?;
            let starts = fewer.as_ref().unwrap_or(&samples);
            improve(
                starts,
                if fewer.is_some() && starts.len() < FEW_STARTS { CLOSE } else { 1.0 },
            )?;
        }
    }
    Ok((best.0.rotation, best.1))
}
