//! Fewer starts for symmetric shapes.
//!
//! If the turn a leaves our moments as they are, and b theirs, then a rotation fits as well as its *image*: a, that
//! rotation and b in turn. So the search needs only the samples of one `cell`.
//!
//! Flawed symmetries, as in single precision, leave the images of a peak slightly unequal. What a and b
//! change then adds up, to within the product of the flaws, so each is tried alone and the best are paired.

use num_complex::Complex64;

use super::cell::Cell;
use super::descent::ROUNDING;
use super::scan::{SPARE, Sample, spacing};
use super::search::search;
use super::slope::{Fit, Slope, Target};
use super::symmetry::{SAME, Symmetries};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::rotation::Rotation;

/// Fewer samples are searched sooner than the symmetries are found.
const MANY_SAMPLES: usize = 4000;
/// With five samples to the shortest wave, a peak lies above the highest by less than this share of their range.
const BETWEEN_SAMPLES: f64 = 0.125;

/// Starts that lead to whatever `samples` would, if that beats `record`. None if symmetry does not help.
pub(super) fn fewer_starts(
    context: Context,
    [ours, theirs]: [&[Complex64]; 2],
    target: &Target,
    samples: &[Sample],
    record: f64,
) -> Result<Option<Vec<Sample>>> {
    if samples.len() < MANY_SAMPLES {
        return Ok(None);
    }
    let own_target = Target::new(context, target.turner, ours)?;
    // Both flaws, times a distance of at most √2, must not take a peak's image out of the samples.
    for allowed in [SAME.max(SPARE * samples[0].overlap / 3.0), SAME] {
        let before = Symmetries::of(context, ours, &own_target, allowed)?;
        let after = Symmetries::of(context, theirs, target, allowed)?;
        let starts = Orbits { context, ours, target, before, after }.starts(samples, record)?;
        if starts.is_some() {
            return Ok(starts);
        }
    }
    Ok(None)
}

struct Orbits<'a> {
    context: Context<'a>,
    ours: &'a [Complex64],
    target: &'a Target<'a>,
    before: Symmetries,
    after: Symmetries,
}

impl Orbits<'_> {
    /// None if the flaws are too large.
    fn starts(&self, samples: &[Sample], record: f64) -> Result<Option<Vec<Sample>>> {
        let Self { context, before, after, .. } = self;
        let cell = Cell::new(&before.turns, &after.turns)?;
        let starts = cell.samples_near(*context, samples, self.spacing())?;
        if before.flaw.max(after.flaw) <= SAME {
            return Ok(Some(starts));
        }
        let mut images = Vec::new();
        for peak in self.peaks(&starts, record)? {
            if !self.add_best_images(peak, &mut images)? {
                return Ok(None);
            }
        }
        context.sort(&mut images, &|a, b| b.overlap.total_cmp(&a.overlap))?;
        Ok(Some(images))
    }

    fn spacing(&self) -> f64 {
        spacing(self.target.turner.order)
    }

    /// The most by which the distances at two images differ.
    fn flaw(&self) -> f64 {
        self.before.flaw + self.after.flaw
    }

    /// The peaks whose images could be the best, and none that is an image of another.
    fn peaks(&self, starts: &[Sample], record: f64) -> Result<Vec<Rotation>> {
        let (flaw, mut fits) = (self.flaw() + ROUNDING, Vec::new());
        let (starts, mut bound) = ((starts, self.spacing()), record + flaw);
        search(self.context, self.ours, self.target, starts, bound, &mut |fit| {
            bound = bound.min(fit.distance + flaw);
            memory::push(&mut fits, fit).map(|()| bound)
        })?;
        let (alike, mut peaks) = ((0.6 * self.spacing()).cos(), Vec::new());
        let is_image = |peak: Rotation, other: Rotation| {
            let seconds = Vec::from_iter(self.after.turns.iter().map(|&b| other.then(b)));
            let mut firsts = self.before.turns.iter().map(|a| a.then(peak));
            firsts.any(|first| seconds.iter().any(|&second| first.likeness(second) > alike))
        };
        for Fit { rotation, .. } in fits.into_iter().filter(|fit| fit.distance <= bound) {
            self.context.checkpoint()?;
            if !peaks.iter().any(|&peak| is_image(peak, rotation)) {
                memory::push(&mut peaks, rotation)?;
            }
        }
        Ok(peaks)
    }

    /// Says whether the peak is sharp enough, beside the flaws, that each of its images has one close by.
    fn add_best_images(&self, peak: Rotation, starts: &mut Vec<Sample>) -> Result<bool> {
        let Self { context, ours, target, before, after } = self;
        // Each round shape makes the peak flat along one axis.
        let own = target.slopes(*context, ours, &[peak])?[0];
        let mut curvatures = own.axes.map(|axis| axis.curvature);
        curvatures.sort_unstable_by(f64::total_cmp);
        let curvature = curvatures[usize::from(before.is_round) + usize::from(after.is_round)];
        // No wave is shorter than the order allows, which bounds how much the flaws can bend it.
        if curvature < 4.0 * target.turner.order.pow(2) as f64 * self.flaw() {
            return Ok(false);
        }
        let turns = [before, after]
            .map(|side| if side.flaw <= SAME { &side.turns[..1] } else { &side.turns });
        let firsts = Vec::from_iter(turns[0].iter().map(|a| a.then(peak)));
        let seconds = Vec::from_iter(turns[1].iter().map(|&b| peak.then(b)));
        let slopes =
            [target.slopes(*context, ours, &firsts)?, target.slopes(*context, ours, &seconds)?];
        // What an image gains on the way to its own peak. The two slopes add, so a pair gains up to twice the sum.
        let climb = |slope: &Slope| {
            let sharp = slope.axes.iter().filter(|axis| axis.curvature > 0.25 * curvature);
            sharp.map(|axis| 0.5 * axis.slope.powi(2) / axis.curvature).sum::<f64>()
        };
        let climbs = slopes.iter().map(|side| side.iter().map(climb).fold(0.0, f64::max));
        let doubt = 4.0 * climbs.sum::<f64>() + 2.0 * before.flaw * after.flaw + ROUNDING;
        let [(best_firsts, first_margin), (best_seconds, second_margin)] = [0, 1].map(|side| {
            let overlaps = slopes[side].iter().map(overlap);
            let highest = overlaps.clone().fold(f64::MIN, f64::max);
            let range = highest - overlaps.clone().fold(f64::MAX, f64::min);
            let margin = if [before, after][side].is_round { BETWEEN_SAMPLES * range } else { 0.0 };
            let all = turns[side].iter().copied().zip(overlaps);
            (
                Vec::from_iter(all.filter(|&(_, overlap)| overlap + margin + doubt >= highest)),
                margin,
            )
        });
        for &(a, first) in &best_firsts {
            for &(b, second) in &best_seconds {
                let overlap = first + second - overlap(&own);
                let hope = overlap + first_margin + second_margin + doubt;
                memory::push(starts, Sample { rotation: a.then(peak).then(b), hope, overlap })?;
            }
        }
        Ok(true)
    }
}

fn overlap(slope: &Slope) -> f64 {
    1.0 - 0.5 * slope.fit.distance.powi(2)
}
