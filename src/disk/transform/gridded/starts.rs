//! The rings r = cos(π(p + ½)/(2·count)), from the rim inward, and where each m's recurrence starts on them.
//!
//! R(n, m) is exponentially small for r below m/n. So a block of rings joins the sums only from the
//! n at which it matters, and the first block that never matters ends that m.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::ops::Range;

use crate::disk::basis::recurrence::{BOOST_BITS, SHED_AT, Step, UNBOOST, Variable, steps};
use crate::disk::transform::radial::{Block, Recurrence, load_block};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, Vector};

const NEGLIGIBLE: f64 = 1e-19;
/// A shared recurrence carries rounding on for about n/m terms, which must be fewer than this.
const LONGEST_CARRY: usize = 10;
/// Vectors in a block.
pub(super) const CHAINS: usize = 4;

pub(super) struct Rings {
    pub radius: Vec<f64>,
    log2_radius: Vec<f64>,
    /// t, for each [`Variable`].
    variables: [Vec<f64>; 2],
}

impl Rings {
    pub fn new(count: usize) -> Self {
        let sine = |ring: usize| (FRAC_PI_2 * (ring as f64 + 0.5) / count as f64).sin();
        let radius: Vec<f64> = (0..count).rev().map(sine).collect();
        let from_rim: Vec<f64> = (0..count).map(|ring| -sine(ring).powi(2)).collect();
        let log2 = |(r, t): (&f64, &f64)| {
            if *r > FRAC_1_SQRT_2 { 0.5 * t.ln_1p() * std::f64::consts::LOG2_E } else { r.log2() }
        };
        let log2_radius = radius.iter().zip(&from_rim).map(log2).collect();
        Self { log2_radius, variables: [radius.iter().map(|r| r * r).collect(), from_rim], radius }
    }

    #[inline(always)]
    fn variable(&self, ring: usize) -> Variable {
        if self.radius[ring] > FRAC_1_SQRT_2 { Variable::FromRim } else { Variable::FromCenter }
    }
}

/// A block of rings, and its first term that matters.
pub(super) struct Start {
    pub ring: usize,
    pub k: usize,
}

/// One m's recurrence.
pub(super) struct Column {
    pub m: usize,
    pub steps: Vec<Step>,
    pub starts: Vec<Start>,
    /// P(k − 1) and P(k) on each ring of those.
    values: [Vec<f64>; 2],
}

/// The recurrences of a group of m.
pub(super) struct Columns {
    pub all: Vec<Column>,
    /// Whether each serves the next m too.
    pub are_shared: bool,
}

#[inline(always)]
pub(super) fn start_columns<S: Simd, V: Vector<S>>(
    simd: S,
    rings: &Rings,
    order: usize,
    group: Range<usize>,
) -> Result<Columns> {
    let (are_shared, count) = (LONGEST_CARRY * group.start > order, rings.radius.len());
    let (mut all, mut powers) =
        (memory::with_capacity(group.len())?, memory::with_capacity(count)?);
    powers.extend(rings.log2_radius.iter().map(|log| (group.start as f64 * log).exp2()));
    for m in group {
        if !are_shared || m.is_multiple_of(2) {
            let room = || memory::with_capacity(count.next_multiple_of(CHAINS * V::LEN));
            let mut column = Column {
                m,
                steps: memory::with_capacity((order - m) / 2 + 1)?,
                starts: Vec::new(),
                values: [room()?, room()?],
            };
            column.steps.extend(steps(m, order));
            for ring in (0..count).step_by(CHAINS * V::LEN) {
                let Some((recurrence, k)) = column.warm_up::<S, V>(simd, rings, &powers, ring)
                else {
                    break;
                };
                memory::push(&mut column.starts, Start { ring, k })?;
                for chain in 0..CHAINS {
                    column.values[0].extend_from_slice(recurrence.previous[chain].as_slice());
                    column.values[1].extend_from_slice(recurrence.current[chain].as_slice());
                }
            }
            all.push(column);
        }
        powers.iter_mut().zip(&rings.radius).for_each(|(power, radius)| *power *= radius);
    }
    Ok(Columns { all, are_shared })
}

impl Column {
    #[inline(always)]
    pub fn recurrence<S: Simd, V: Vector<S>>(
        &self,
        simd: S,
        rings: &Rings,
        start: &Start,
    ) -> Recurrence<V, CHAINS> {
        let variable = rings.variable(start.ring);
        Recurrence {
            variable,
            t: load_block(simd, &rings.variables[variable as usize], start.ring),
            previous: load_block(simd, &self.values[0], start.ring),
            current: load_block(simd, &self.values[1], start.ring),
        }
    }

    /// Runs a block up to its first term that matters. `powers` are r^m on each ring.
    #[inline(always)]
    fn warm_up<S: Simd, V: Vector<S>>(
        &self,
        simd: S,
        rings: &Rings,
        powers: &[f64],
        start: usize,
    ) -> Option<(Recurrence<V, CHAINS>, usize)> {
        let variable = rings.variable(start);
        // The block's first ring is its outermost, and its largest for as long as it is negligible.
        // The others are close enough to share its boosts.
        let mut boosts = (-(self.m as f64) * rings.log2_radius[start] / BOOST_BITS) as u32;
        let mut first: Block<V, CHAINS> = load_block(simd, powers, start);
        if boosts > 0 {
            for (ring, log) in rings.log2_radius[start..].iter().take(CHAINS * V::LEN).enumerate() {
                first[ring / V::LEN][ring % V::LEN] =
                    (self.m as f64 * log + BOOST_BITS * f64::from(boosts)).exp2();
            }
        }
        let mut recurrence = Recurrence::start(
            simd,
            variable,
            load_block(simd, &rings.variables[variable as usize], start),
            first,
        );
        for (k, step) in self.steps.iter().enumerate() {
            let size = recurrence.current[0][0].abs();
            if boosts == 0 && size > NEGLIGIBLE {
                return Some((recurrence, k));
            }
            if size > SHED_AT {
                for chain in 0..CHAINS {
                    recurrence.previous[chain] *= UNBOOST;
                    recurrence.current[chain] *= UNBOOST;
                }
                boosts -= 1;
            }
            recurrence.advance(simd, step);
        }
        None
    }
}
