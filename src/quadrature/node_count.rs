//! How many nodes a segment or an arc needs.
//!
//! Lifted onto the hemisphere, a basis function of order N oscillates no faster than cos(N·s) along
//! any path. Over a segment whose lifted ends are d apart, its Chebyshev coefficients fall like
//! those of cos(ω·t) with ω = N·d/2, which are the Bessel values J_k(ω).

use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

use super::gauss::Gauss;
use crate::error::Result;
use crate::runtime::{Context, Table};

/// The size of the first Chebyshev coefficient that may be dropped.
const NEGLIGIBLE: f64 = 1e-16;
/// Arcs are not polynomials, so even at the lowest orders they take up to this many nodes.
const FEWEST_KEPT: usize = 64;

/// Half the chord at a distance from the centre, which is also the hemisphere's height there.
#[inline]
pub(crate) fn half_chord(distance: f64) -> f64 {
    ((1.0 - distance) * (1.0 + distance)).max(0.0).sqrt()
}

/// The node counts and Gauss rules of one order.
pub(crate) struct Rules {
    order: usize,
    /// The largest ω that 1, 2, … Chebyshev nodes resolve.
    reach: Vec<f64>,
    gauss: Vec<OnceLock<Gauss>>,
}

impl Table for Rules {
    fn bytes(&self) -> usize {
        256 * self.reach.len()
    }
}

impl Rules {
    pub fn of(context: Context) -> Result<Arc<Self>> {
        context.table([0; 3], || {
            let most = (context.order() + 1).max(FEWEST_KEPT);
            let gauss = (0..=rounded_up(most.div_ceil(2))).map(|_| OnceLock::new()).collect();
            Ok(Self { order: context.order(), reach: (1..=most).map(reach).collect(), gauss })
        })
    }

    /// Chebyshev nodes that interpolate the basis on a segment in the unit disk.
    #[inline]
    pub fn chebyshev_count(&self, from: [f64; 2], to: [f64; 2]) -> usize {
        let height = |[x, y]: [f64; 2]| (1.0 - x * x - y * y).max(0.0).sqrt();
        let [dx, dy, dz] = [to[0] - from[0], to[1] - from[1], height(to) - height(from)];
        self.count_for_span((dx * dx + dy * dy + dz * dz).sqrt())
    }

    /// The same, for lifted ends that are `span` apart.
    #[inline]
    pub fn count_for_span(&self, span: f64) -> usize {
        self.count_for(0.5 * self.order as f64 * span).min(self.order + 1)
    }

    #[inline]
    fn count_for(&self, omega: f64) -> usize {
        (self.reach.partition_point(|&reach| reach < omega) + 1).min(self.reach.len())
    }

    /// The rule that integrates what `chebyshev_count` nodes interpolate.
    #[inline]
    pub fn gauss(&self, chebyshev_count: usize) -> &Gauss {
        let count = rounded_up(chebyshev_count.div_ceil(2));
        self.gauss[count].get_or_init(|| Gauss::new(count))
    }

    /// The number of equal pieces to cut an arc of the rim into, and the rule for each.
    pub fn for_arc(&self, sweep: f64) -> (usize, &Gauss) {
        let omega = 0.5 * self.order as f64 * sweep.abs();
        let pieces = (omega / self.reach[self.reach.len() - 1]) as usize + 1;
        (pieces, self.gauss(self.count_for(omega / pieces as f64)))
    }
}

/// Keeps the rules few: beyond 32 nodes, eight sizes to an octave.
fn rounded_up(count: usize) -> usize {
    if count <= 32 { count } else { count.next_multiple_of(1 << (count.ilog2() - 3)) }
}

/// The ω at which J_k falls to `NEGLIGIBLE`, from Debye's bound
/// J_k(k / cosh α) ≤ exp(−k·(α − tanh α)) / sqrt(2πk·tanh α).
fn reach(k: usize) -> f64 {
    let k = k as f64;
    let decay = -NEGLIGIBLE.ln();
    let mut alpha = (3.0 * decay / k).cbrt() + decay / k;
    for _ in 0..5 {
        let tanh = alpha.tanh();
        alpha -= (k * (alpha - tanh) + 0.5 * (TAU * k * tanh).ln() - decay)
            / (k * tanh * tanh + 0.5 * (1.0 / tanh - tanh));
    }
    k / alpha.cosh()
}
