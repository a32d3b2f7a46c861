//! Fewer starts for symmetric shapes.
//!
//! If the turn a leaves our moments as they are, and b theirs, then a rotation fits as well as its *image*: a, that
//! rotation and b in turn. So the search needs only the samples of one `cell`.
//!
//! Flawed symmetries, as in single precision, leave the images of a peak slightly unequal. What a and b
//! change then adds up, to within the product of the flaws, so each is tried alone and the best are paired.

use num_complex::Complex64;

use super::cell::{Cell, dot};
use super::descent::ROUNDING;
use super::scan::{SPARE, Sample, spacing};
use super::search::{CLOSE, FEW_STARTS, search};
use super::slope::{Fit, Slope, Target};
use super::symmetry::{Circle, SAME, Symmetries};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::rotation::Rotation;

/// Fewer samples are searched sooner than the symmetries are found.
const MANY_SAMPLES: usize = 4000;
/// What a likeness can still tell from no turn, in radians.
const FINEST_ANGLE: f64 = 1e-6;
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
    // Where they prove too large for a peak, the exact symmetries may still help.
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
    /// None if the flaws are too large, or flawed symmetries too few.
    fn starts(&self, samples: &[Sample], record: f64) -> Result<Option<Vec<Sample>>> {
        let Self { context, before, after, .. } = self;
        let cell = Cell::new(&before.turns, &after.turns)?;
        let starts = cell.samples_near(*context, samples, self.spacing())?;
        if before.flaw.max(after.flaw) <= SAME {
            return Ok(Some(starts));
        }
        if starts.len() >= FEW_STARTS {
            return Ok(None);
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
        let (starts, mut bound) = ((starts, CLOSE * self.spacing()), record + flaw);
        search(self.context, self.ours, self.target, starts, bound, &mut |fit| {
            bound = bound.min(fit.distance + flaw);
            memory::push(&mut fits, fit).map(|()| bound)
        })?;
        // Mirror planes make twin peaks, which may lie close. So an image must match as well as the flaws allow.
        let (alike, mut peaks) = ((0.5 * (flaw + FINEST_ANGLE)).cos(), Vec::new());
        for Fit { rotation, .. } in fits.into_iter().filter(|fit| fit.distance <= bound) {
            self.context.checkpoint()?;
            if !peaks.iter().any(|&peak| self.best_likeness(peak, rotation) > alike) {
                memory::push(&mut peaks, rotation)?;
            }
        }
        Ok(peaks)
    }

    /// Of any image of one rotation to another, also between the listed turns of a round shape.
    fn best_likeness(&self, own: Rotation, other: Rotation) -> f64 {
        let (firsts, seconds) = (self.before.circles(), self.after.circles());
        let pairs =
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let of_pair = |(first, second): (&Circle, &Circle)| {
            let [[a, b], [c, d]] = first.map(|a| {
                second.map(|b| {
                    a.zip(b).map_or(0.0, |(a, b)| dot(a.then(own).then(b).parts(), other.parts()))
                })
            });
            // A likeness is linear in each circle's cosine and sine, so the best is the larger singular value.
            0.5 * (((a + d).powi(2) + (b - c).powi(2)).sqrt()
                + ((a - d).powi(2) + (b + c).powi(2)).sqrt())
        };
        pairs.map(of_pair).fold(0.0, f64::max)
    }

    /// Says whether the peak is sharp enough, beside the flaws, that each of its images has one close by.
    fn add_best_images(&self, peak: Rotation, starts: &mut Vec<Sample>) -> Result<bool> {
        let Self { context, ours, target, before, after } = self;
        // Each round shape makes the peak flat along one axis.
        let own = target.slopes(*context, ours, &[peak])?[0];
        let mut curvatures = own.axes.map(|axis| axis.curvature);
        curvatures.sort_unstable_by(f64::total_cmp);
        let curvature = curvatures[usize::from(before.is_round()) + usize::from(after.is_round())];
        // The flaws bend it by at most the order's square times their size, which must be a quarter or less.
        if curvature < 4.0 * target.turner.order.pow(2) as f64 * self.flaw() {
            return Ok(false);
        }
        let turns = [before, after]
            .map(|side| if side.flaw <= SAME { &side.turns[..1] } else { &side.turns });
        let firsts = Vec::from_iter(turns[0].iter().map(|a| a.then(peak)));
        let seconds = Vec::from_iter(turns[1].iter().map(|&b| peak.then(b)));
        let slopes =
            [target.slopes(*context, ours, &firsts)?, target.slopes(*context, ours, &seconds)?];
        // What an image gains on the way to its own peak, along the axes that are not flat.
        // The two slopes add, so a pair gains up to twice the sum.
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
            let margin =
                if [before, after][side].is_round() { BETWEEN_SAMPLES * range } else { 0.0 };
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
