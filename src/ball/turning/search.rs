//! Descents from many starts. Several go at a time, to fill the lanes.

use num_complex::Complex64;

use super::descent::{Descent, ROUNDING};
use super::scan::{Sample, spacing};
use super::slope::{Fit, Target};
use super::trail::Trail;
use crate::infra::error::Result;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::MAX_LANES;

/// Starts that are few can be told apart by this share of their spacing, so that none hides its neighbour.
pub(super) const CLOSE: f64 = 0.4;
pub(super) const FEW_STARTS: usize = 500;

/// Hands `take` each fit whose distance beats `record` by more than rounding. That returns the next record.
/// The starts come with the spacing of their scan.
pub(super) fn search(
    context: Context,
    values: &[Complex64],
    target: &Target,
    (starts, apart): (&[Sample], f64),
    mut record: f64,
    take: &mut dyn FnMut(Fit) -> Result<f64>,
) -> Result<()> {
    let spacing = spacing(target.turner.order);
    let (mut trail, mut starts, mut descents) = (Trail::new(apart)?, starts.iter(), Vec::new());
    while record > ROUNDING {
        let overlap = 1.0 - 0.5 * record * record;
        while descents.len() < MAX_LANES
            && let Some(start) =
                starts.find(|start| start.hope >= overlap && !trail.passes(start.rotation))
        {
            trail.add(start.rotation)?;
            descents.push(Descent::new(start.rotation, spacing));
        }
        if descents.is_empty() {
            break;
        }
        let trials = Vec::from_iter(descents.iter().map(|descent| descent.trial));
        let mut going = Vec::with_capacity(MAX_LANES);
        for (mut descent, slope) in
            descents.into_iter().zip(target.slopes(context, values, &trials)?)
        {
            trail.add(slope.fit.rotation)?;
            match descent.advance(slope, record) {
                Some(fit) if fit.distance < record - ROUNDING => record = take(fit)?,
                Some(_) => {}
                None => going.push(descent),
            }
        }
        descents = going;
    }
    Ok(())
}
