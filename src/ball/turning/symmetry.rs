//! The turns that leave a series as it is, or nearly.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::scan::{samples, side, spacing};
use super::search::search;
use super::series_norm;
use super::slope::{Fit, Target};
use crate::ball::basis::{degrees, row};
use crate::ball::geometry::Point;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::rotation::Rotation;

/// An exact symmetry leaves less than this distance, in a series of norm 1.
pub(super) const SAME: f64 = 1e-13;
/// An all but round shape has no end of them.
const MOST_SYMMETRIES: usize = 128;

pub(super) struct Symmetries {
    /// The first is no turn. A round shape's go about its axis, by the scan's spacing.
    pub turns: Vec<Rotation>,
    per_circle: usize,
    /// The most distance that one of them leaves.
    pub flaw: f64,
}

/// A turn, and in a round shape the one that is a half turn on. The rest of that circle are their mixtures.
pub(super) type Circle = [Option<Rotation>; 2];

impl Symmetries {
    pub fn circles(&self) -> Vec<Circle> {
        let circles = self.turns.chunks(self.per_circle);
        circles
            .map(|turns| [Some(turns[0]), self.is_round().then(|| turns[turns.len() / 2])])
            .collect()
    }

    pub fn is_round(&self) -> bool {
        self.per_circle > 1
    }

    /// Those whose flaw is at most `allowed`. The target is that of the same values.
    pub fn of(
        context: Context,
        values: &[Complex64],
        target: &Target,
        allowed: f64,
    ) -> Result<Self> {
        let [axis, across, _] = target.axes;
        let flaw = 2.0 * unround_norm(context, values, target, axis)?;
        if flaw > allowed {
            return Self::by_search(context, values, target, allowed);
        }
        let (order, flip) = (target.turner.order, Rotation::about(across, PI));
        let mut turns = memory::with_capacity(2 * side(order))?;
        turns.extend((0..side(order)).map(|at| Rotation::about(axis, at as f64 * spacing(order))));
        let flipped_flaw = flaw + target.slopes(context, values, &[flip])?[0].fit.distance;
        if flipped_flaw > allowed {
            return Ok(Self { turns, per_circle: side(order), flaw });
        }
        (0..side(order)).for_each(|at| turns.push(turns[at].then(flip)));
        Ok(Self { turns, per_circle: side(order), flaw: flipped_flaw })
    }

    /// One that it misses costs only time, so it scans at half the order.
    fn by_search(
        context: Context,
        values: &[Complex64],
        target: &Target,
        allowed: f64,
    ) -> Result<Self> {
        let order = target.turner.order.div_ceil(2);
        let (mut starts, _lease) = samples(context.silent(), order, values, values)?;
        starts.iter_mut().for_each(|start| start.hope = f64::INFINITY);
        let mut found = vec![Fit { rotation: Rotation::IDENTITY, distance: 0.0 }];
        // Likenesses go by half angles. Two symmetries are at least five spacings apart.
        let alike = (0.1 * spacing(target.turner.order)).cos();
        let has = |found: &[Fit], turn| found.iter().any(|fit| fit.rotation.likeness(turn) > alike);
        search(context, values, target, (&starts, spacing(order)), allowed, &mut |fit| {
            if !has(&found, fit.rotation) {
                memory::push(&mut found, fit)?;
            }
            Ok(if found.len() < MOST_SYMMETRIES { allowed } else { 0.0 })
        })?;
        // Flaws would add up over products that are not in the list.
        let is_group = |found: &[Fit]| {
            found.iter().all(|a| found.iter().all(|b| has(found, a.rotation.then(b.rotation))))
        };
        if found.iter().any(|fit| fit.distance > SAME) && !is_group(&found) {
            found.retain(|fit| fit.distance <= SAME);
        }
        let flaw = found.iter().fold(0.0, |flaw, fit| fit.distance.max(flaw));
        Ok(Self { turns: found.iter().map(|fit| fit.rotation).collect(), per_circle: 1, flaw })
    }
}

/// The norm of the terms that a turn about an axis changes.
fn unround_norm(
    context: Context,
    values: &[Complex64],
    target: &Target,
    axis: Point,
) -> Result<f64> {
    let ([x, y, z], order) = (axis.map(|part| part * axis[2].signum()), target.turner.order);
    let onto_z = Rotation::IDENTITY.nudged([y, -x, 0.0].map(|part| 2.0 * part / (1.0 + z)));
    let (_lease, mut turned) = (context.lease(size_of_val(values))?, memory::copied(values)?);
    target.turner.turn(context.instructions(), onto_z, &mut turned)?;
    degrees(order).for_each(|(n, l)| turned[row(n, l).start] = Complex64::ZERO);
    Ok(series_norm(order, &turned))
}
