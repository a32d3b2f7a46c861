//! Newton's method on the rotations, from one start to the nearest least distance.
//!
//! Round shapes make ridges, which are all but flat and may bend. Off its crest a ridge shows a false slope, and a
//! straight step along it leaves the crest. So a descent *settles* across the ridge before such a step, and after it.

use super::slope::{Axis, Fit, Slope};
use crate::ball::geometry::dot;
use crate::math::rotation::Rotation;

/// What rounding leaves of the distance between two series of norm 1.
pub(super) const ROUNDING: f64 = 2e-14;
/// Only a long ridge, or a peak that is flat to the fourth order, takes more than about ten.
const MOST_STEPS: usize = 120;
/// A descent answers for the peaks within this many spacings of it. Farther ones have their own starts.
const HORIZON: f64 = 3.0;
/// Steps that bring it back to a crest, to within rounding.
const SETTLING_STEPS: usize = 2;
/// Off its crest, a ridge shows a false curvature of up to this many times the slope across it.
const BENDING: f64 = 4.0;

#[derive(Clone, Copy, Default)]
struct Step {
    vector: [f64; 3],
    /// Twice what the overlap should gain.
    gain: f64,
}

/// Newton's step, but no longer than a reach along any principal axis.
struct Steps {
    whole: Step,
    /// Along the axes where it is not cut short, and the square of the slope there.
    settling: Step,
    steepness: f64,
}

impl Steps {
    fn new(slope: &Slope, reach: f64) -> Self {
        let mut steps = Self { whole: Step::default(), settling: Step::default(), steepness: 0.0 };
        for Axis { direction, slope, curvature } in slope.axes {
            let newton =
                if curvature > 0.0 { slope / curvature } else { f64::INFINITY.copysign(slope) };
            let length = newton.clamp(-reach, reach);
            let add = |step: &mut Step| {
                step.vector = [0, 1, 2].map(|at| step.vector[at] + length * direction[at]);
                step.gain += length * (2.0 * slope - curvature * length);
            };
            add(&mut steps.whole);
            if length == newton {
                add(&mut steps.settling);
                steps.steepness += slope * slope;
            }
        }
        steps
    }

    fn next(&self, reach: f64) -> Step {
        let false_gain = BENDING * self.steepness.sqrt() * reach * reach;
        let settles = self.settling.gain > ROUNDING * ROUNDING
            && self.whole.gain - self.settling.gain < false_gain;
        if settles { self.settling } else { self.whole }
    }
}

/// Without the curvature that a bent ridge shows off its crest.
fn flattened(mut slope: Slope) -> Slope {
    let false_curvature =
        BENDING * slope.axes.iter().map(|axis| axis.slope * axis.slope).sum::<f64>().sqrt();
    for Axis { curvature, .. } in &mut slope.axes {
        *curvature -= curvature.clamp(0.0, false_curvature);
    }
    slope
}

pub(super) struct Descent {
    /// Where it needs the slope next.
    pub trial: Rotation,
    /// The best place so far, and the step that left it.
    here: Option<Slope>,
    step: Step,
    /// The scan's spacing and the longest step, in radians.
    spacing: f64,
    reach: f64,
    steps_left: usize,
    /// How often a trial that is worse may still settle.
    chances: usize,
    /// Whether no step can gain more than rounding.
    is_last: bool,
}

impl Descent {
    pub fn new(start: Rotation, spacing: f64) -> Self {
        Self {
            trial: start,
            here: None,
            step: Step::default(),
            spacing,
            reach: spacing,
            steps_left: MOST_STEPS,
            chances: 0,
            is_last: false,
        }
    }

    /// Takes the slope at its trial, and sets the next. Returns its fit once it has ended, which it also
    /// does if it plainly cannot beat `record`.
    pub fn advance(&mut self, trial: Slope, record: f64) -> Option<Fit> {
        let is_faint = |step: Step, fit: Fit| step.gain <= 0.1 * ROUNDING * fit.distance;
        let slack = if is_faint(self.step, trial.fit) { ROUNDING } else { 0.0 };
        let better = self.here.filter(|here| here.fit.distance + slack < trial.fit.distance);
        if better.is_some() && self.chances > 0 {
            self.chances -= 1;
            self.trial = self.trial.nudged(Steps::new(&trial, self.reach).settling.vector);
            return None;
        }
        if better.is_some() {
            self.reach = 0.25 * dot(self.step.vector, self.step.vector).sqrt();
        }
        let here = self.here.insert(better.unwrap_or(trial));
        let Fit { rotation, distance } = here.fit;
        let hope = distance * distance
            - 2.0 * Steps::new(&flattened(*here), HORIZON * self.spacing).whole.gain;
        let is_hopeless = hope > (record - ROUNDING).powi(2);
        if self.is_last || self.steps_left == 0 || distance <= ROUNDING || is_hopeless {
            return Some(here.fit);
        }
        let steps = Steps::new(here, self.reach);
        (self.step, self.is_last) = (steps.next(self.reach), is_faint(steps.whole, here.fit));
        self.chances = if self.is_last { 0 } else { SETTLING_STEPS };
        self.trial = rotation.nudged(self.step.vector);
        self.steps_left -= 1;
        None
    }
}
