//! The moments of one volume, mesh or set of points.

use num_complex::Complex64;

use super::{append_features, feature_count};
use crate::ball::basis::{degrees, moment_count_3d, row};
use crate::ball::geometry::{Ball, Frame3d};
use crate::disk::results::{Feature, check_derived, check_reaches, check_same_order};
use crate::infra::distances::distance;
use crate::infra::error::{Result, check_length, ensure, refuse};
use crate::infra::limits::check_order_3d;
use crate::infra::memory;
use crate::infra::scaling::peak;

/// Where a set of moments came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source3d {
    pub ball: Ball,
    pub frame: Frame3d,
    pub clipped: bool,
}

/// Z(n, l, m) = ∭ f·conj V(n, l, m) over the unit ball.
///
/// Only m ≥ 0 is stored, since Z(n, l, −m) = (−1)^m·conj Z(n, l, m). Every value is finite.
#[derive(Clone, Debug, PartialEq)]
pub struct Moments3d {
    pub(crate) order: usize,
    pub(crate) values: Vec<Complex64>,
    pub(crate) source: Source3d,
}

impl Moments3d {
    /// Moments from the caller's own coefficients, on the unit ball. Those with m = 0 must be real.
    pub fn from_coefficients(order: usize, coefficients: &[Complex64]) -> Result<Self> {
        check_order_3d(order)?;
        check_length("coefficients", coefficients.len(), moment_count_3d(order))?;
        if let Some(at) = coefficients.iter().position(|value| !value.is_finite()) {
            refuse!(NotFinite, "coefficient {at} is {}, which is not finite", coefficients[at]);
        }
        let ball = Ball { center: [0.0; 3], radius: 1.0 };
        let source = Source3d { ball, frame: ball.cube()?, clipped: false };
        let mut moments = Self { order, values: memory::copied(coefficients)?, source };
        let rounding = 1e-9 * moments.peak();
        for (n, l) in degrees(order) {
            let imaginary = std::mem::take(&mut moments.values[row(n, l).start].im);
            ensure!(
                imaginary.abs() <= rounding,
                InvalidArgument,
                "the coefficient (n, l, m) = ({n}, {l}, 0) must be real, but has the imaginary part {imaginary:e}"
            );
        }
        Ok(moments)
    }

    /// Says where the moments came from, for a reconstruction to show the same view.
    pub fn set_source(&mut self, ball: Ball, frame: Frame3d, clipped: bool) -> Result<()> {
        self.source = Source3d { ball: ball.check()?, frame: frame.check()?, clipped };
        Ok(())
    }

    /// The highest n.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The ball that was mapped to the unit ball, in the source's coordinates.
    pub fn ball(&self) -> Ball {
        self.source.ball
    }

    /// What the source showed.
    pub fn frame(&self) -> Frame3d {
        self.source.frame
    }

    /// Whether anything non-zero lay outside the ball, and was cut off.
    pub fn clipped(&self) -> bool {
        self.source.clipped
    }

    /// The moments, in the order of [`moment_indices_3d`](crate::moment_indices_3d).
    pub fn values(&self) -> &[Complex64] {
        &self.values
    }

    /// A number for each (n, l), in the order of [`moment_indices`](crate::moment_indices). The
    /// `Magnitude` is F(n, l), the norm over both signs of m, and the `Invariant` is F(n, l) / F(0, 0).
    pub fn features(&self, feature: Feature) -> Result<Vec<f64>> {
        self.features_up_to(feature, self.order)
    }

    /// The Euclidean distance between two results' magnitudes or invariants, up to an order.
    pub fn distance(&self, other: &Self, feature: Feature, order: usize) -> Result<f64> {
        distance(&self.features_up_to(feature, order)?, &other.features_up_to(feature, order)?)
    }

    /// The moments of the two sources added, such as two slabs of one volume.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        check_same_order(self.order, other.order)?;
        let [ours, theirs] = [self.source, other.source];
        ensure!(
            ours.ball == theirs.ball,
            Mismatch,
            "moments in different balls cannot be added: their centres are {:?} and {:?}, and their radii {} and {}",
            ours.ball.center,
            theirs.ball.center,
            ours.ball.radius,
            theirs.ball.radius
        );
        let source = Source3d {
            frame: ours.frame.with(theirs.frame).check()?,
            clipped: ours.clipped || theirs.clipped,
            ..ours
        };
        let sum = self.changed(|values| {
            values.iter_mut().zip(&other.values).for_each(|(value, other)| *value += other);
            Ok(())
        })?;
        Ok(Self { source, ..sum })
    }

    pub(super) fn changed(
        &self,
        change: impl FnOnce(&mut [Complex64]) -> Result<()>,
    ) -> Result<Self> {
        let mut values = memory::copied(&self.values)?;
        change(&mut values)?;
        check_derived(&values).map(|()| Self { values, ..*self })
    }

    fn features_up_to(&self, feature: Feature, order: usize) -> Result<Vec<f64>> {
        check_reaches(self.order, order)?;
        let mut row = memory::with_capacity(feature_count(feature, order)?)?;
        append_features(&self.values, feature, order, &mut row).map(|()| row)
    }

    pub(crate) fn peak(&self) -> f64 {
        peak(self.values.iter().flat_map(|value| [value.re, value.im]))
    }
}
