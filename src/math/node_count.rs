//! How many nodes a segment or an arc needs.
//!
//! Lifted onto the hemisphere, a basis function of order N oscillates no faster than cos(N·s) along
//! any path. Over a segment whose lifted ends are 2ρ apart, its Chebyshev coefficients fall like
//! those of T_N(ρ·t): quickly, once k is past ω = N·ρ. Along an arc they fall like those of cos(ω·t),
//! which is the same for large N, and never quicker.

use std::sync::OnceLock;

use super::gauss::Gauss;
use crate::infra::error::Result;
use crate::infra::runtime::{Context, Table};

/// A bound on the first Chebyshev coefficient that is dropped.
const NEGLIGIBLE: f64 = 1e-15;
/// Arcs are not polynomials, so even at the lowest orders they take up to this many nodes.
const FEWEST_KEPT: usize = 64;

/// The distance between a segment's lifted ends.
#[inline]
pub(crate) fn span(from: [f64; 2], to: [f64; 2]) -> f64 {
    let height = |[x, y]: [f64; 2]| (1.0 - x * x - y * y).max(0.0).sqrt();
    let [dx, dy, dz] = [to[0] - from[0], to[1] - from[1], height(to) - height(from)];
    (dx * dx + dy * dy + dz * dz).sqrt()
}

/// The node counts and Gauss rules of one order.
pub(crate) struct Rules {
    order: usize,
    /// The largest ω that 1, 2, … Chebyshev nodes interpolate.
    chebyshev_reach: Vec<f64>,
    /// The largest ω that 1, 2, … Gauss nodes integrate along a boundary.
    gauss_reach: Vec<f64>,
    gauss: Vec<OnceLock<Gauss>>,
    ramps: Vec<OnceLock<Gauss>>,
}

impl Table for Rules {
    /// The order.
    type Key = usize;

    fn build(_: Context, order: usize) -> Result<Self> {
        let degree = order as f64 + 1.0;
        let most = (order + 1).max(FEWEST_KEPT).div_ceil(2);
        // From a boundary integral to a moment, an error of degree n shrinks by sqrt(n).
        let on_boundary = NEGLIGIBLE * degree.sqrt();
        Ok(Self {
            order,
            chebyshev_reach: (1..=order).map(|k| reach(k, degree, NEGLIGIBLE)).collect(),
            gauss_reach: (1..=most).map(|k| reach(2 * k, 1e9, on_boundary)).collect(),
            gauss: (0..=rounded_up(most)).map(|_| OnceLock::new()).collect(),
            ramps: (0..=rounded_up(most)).map(|_| OnceLock::new()).collect(),
        })
    }

    fn bytes(&self) -> usize {
        512 * self.gauss.len()
    }
}

impl Rules {
    /// Chebyshev nodes that interpolate the basis on a segment in the unit disk.
    #[inline]
    pub fn chebyshev_count(&self, from: [f64; 2], to: [f64; 2]) -> usize {
        self.chebyshev_count_along(span(from, to))
    }

    /// The same for a segment with this [`span`], in the disk or the ball.
    #[inline]
    pub fn chebyshev_count_along(&self, span: f64) -> usize {
        count_for(&self.chebyshev_reach, 0.5 * (self.order + 1) as f64 * span)
    }

    /// Gauss nodes that integrate the basis on an edge with this [`span`].
    #[inline]
    pub fn gauss_count(&self, span: f64) -> usize {
        count_for(&self.gauss_reach[..self.order / 2], 0.5 * self.order as f64 * span)
    }

    /// The same for the edge between two points. At low order most edges need all that the order
    /// can, and their length in the plane shows that without a square root.
    #[inline]
    pub fn gauss_count_between(&self, from: [f64; 2], to: [f64; 2]) -> usize {
        let most = self.order / 2 + 1;
        let reach = self.gauss_reach[..most - 1].last().unwrap_or(&0.0);
        let squared_length = (to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2);
        // ω is at least half the order times the length, and 5 leaves room for rounding.
        let is_long = squared_length * (self.order as f64).powi(2) > 5.0 * reach * reach;
        if is_long { most } else { self.gauss_count(span(from, to)) }
    }

    #[inline]
    pub fn gauss(&self, least: usize) -> &Gauss {
        let count = rounded_up(least);
        self.gauss[count].get_or_init(|| Gauss::new(count))
    }

    #[inline]
    pub fn ramp(&self, least: usize) -> &Gauss {
        let count = rounded_up(least);
        self.ramps[count].get_or_init(|| Gauss::ramp(count))
    }

    /// The same as [`Self::for_arc`], for one degree more than its order, which is not 0.
    pub fn for_raised_arc(&self, sweep: f64) -> (usize, &Gauss) {
        self.for_arc(sweep * (self.order + 1) as f64 / self.order as f64)
    }

    /// The number of equal pieces to cut an arc of the rim into, and the rule for each.
    pub fn for_arc(&self, sweep: f64) -> (usize, &Gauss) {
        let (longest, shorter) = self.gauss_reach.split_last().expect("there are FEWEST_KEPT / 2");
        let omega = 0.5 * self.order as f64 * sweep.abs();
        let pieces = (omega / longest) as usize + 1;
        (pieces, self.gauss(count_for(shorter, omega / pieces as f64)))
    }
}

/// The first count that reaches ω, or one more than the table holds.
#[inline]
fn count_for(reaches: &[f64], omega: f64) -> usize {
    reaches.partition_point(|&reach| reach < omega) + 1
}

/// Keeps the rules few: beyond 32 nodes, eight sizes to an octave.
fn rounded_up(count: usize) -> usize {
    if count <= 32 { count } else { count.next_multiple_of(1 << (count.ilog2() - 3)) }
}

/// The ω = N·ρ at which the coefficient of T_k in T_N(ρ·t) falls to `size`, for k < N.
///
/// On the ellipse t = cosh(τ + iφ) that coefficient is bounded by exp(N·asinh(ρ·sinh τ) − k·τ), and
/// the bound is tightest where ω² = k² / (1 + (1 − k²/N²)·sinh² τ). Newton's method finds τ.
fn reach(k: usize, degree: f64, size: f64) -> f64 {
    let (k, decay) = (k as f64, -size.ln());
    let room = 1.0 - (k / degree).powi(2);
    let mut tau = (3.0 * decay / k).cbrt() + decay / k - 0.5 * room.ln();
    let mut omega = 0.0;
    for _ in 0..20 {
        let sinh = tau.sinh();
        let stretch = room * sinh * sinh;
        omega = k / (1.0 + stretch).sqrt();
        let excess = k * tau - degree * (omega * sinh / degree).asinh() - decay;
        if excess.abs() < 1e-3 {
            break;
        }
        tau -= excess * (1.0 + stretch) / (k * stretch);
    }
    omega
}

#[cfg(test)]
mod tests {
    use super::{NEGLIGIBLE, reach};
    use crate::{Radial, radial};

    /// The coefficient of T_k in U_N(ρ·t) is 2·R(N, k)(ρ), which bounds that in T_N(ρ·t).
    #[test]
    fn the_dropped_coefficient_is_negligible_and_not_needlessly_so() {
        for order in [1, 2, 9, 20, 101, 500, 4000] {
            for k in (1..=order).rev().step_by(2 * (1 + order / 100)) {
                let (degree, mut dropped) = (order as f64 + 1.0, [0.0]);
                let rho = reach(k, degree, NEGLIGIBLE) / degree;
                radial(Radial::R, order, k as isize, &[rho], &mut dropped).unwrap();
                assert!(
                    (1e-4..=1.0).contains(&(dropped[0].abs() / NEGLIGIBLE)),
                    "{order}, {k}: {dropped:?}"
                );
            }
        }
    }
}
