//! For each k, the sums over the chords against h^k·C(n − k, k + 1)(x), and their transpose.

use super::chords::Chords;
use super::families::Families;
use super::recurrence::Family;
use super::{Rows, parts, row_length};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, Vector, prefetch};

/// No h^k this small grows to matter, at the orders that come here. Left in, it would become subnormal, and slow.
const VANISHING: f64 = 1e-230;

/// h^k on each chord, for one k after another.
struct Powers<'a> {
    chords: &'a Chords<'a>,
    values: Vec<f64>,
}

impl<'a> Powers<'a> {
    fn new(chords: &'a Chords, k: usize) -> Result<Self> {
        let mut values = memory::filled(chords.half.len(), 0.0)?;
        let own = &mut values[..chords.lattice.chords.count()];
        own.fill(1.0);
        if k > 0 {
            for (power, (x, half)) in own.iter_mut().zip(chords.x.iter().zip(&chords.half)) {
                // Near the middle, the rounding of h would grow k times.
                let log = if x.abs() < *half { 0.5 * (-x * x).ln_1p() } else { half.ln() };
                *power = (k as f64 * log).exp();
            }
        }
        Ok(Self { chords, values })
    }

    #[inline(always)]
    fn advance(&mut self) {
        for (power, half) in self.values.iter_mut().zip(&self.chords.half) {
            *power = if *power > VANISHING { *power * half } else { 0.0 };
        }
    }

    /// From the first to the last vector that k matters on.
    #[inline(always)]
    fn family<'f>(&'f self, families: &'f Families, k: usize) -> Family<'f> {
        let (reach, matters) = (&self.chords.reach, |reach: &usize| k / 2 < *reach);
        let first = reach.iter().position(matters).unwrap_or(0);
        let vectors = first..reach.iter().rposition(matters).map_or(0, |last| last + 1);
        Family { steps: families.across(k), x: &self.chords.x, first: &self.values, vectors }
    }
}

/// Writes a row of `terms` for each k from `first` on, given each vector's row of slots.
#[inline(always)]
pub(super) fn sum_across<S: Simd, V: Vector<S>>(
    simd: S,
    families: &Families,
    chords: &Chords,
    slots: Rows,
    first: usize,
    terms: &mut [f64],
) -> Result<()> {
    let (mut powers, parts) = (Powers::new(chords, first)?, parts(chords.points));
    let mut lanes = memory::filled(2 * families.across(first).len() * V::LEN, 0.0)?;
    for (k, terms) in (first..).zip(terms.chunks_exact_mut(row_length(families.order))) {
        powers.family(families, k).project(
            simd,
            #[inline(always)]
            |vector| {
                if k / 2 >= chords.reach[vector] {
                    return [V::splat(simd, 0.0); 2];
                }
                let own = &slots.values[vector * slots.length + k * parts * V::LEN..];
                prefetch(own, parts * V::LEN);
                [V::load(simd, own, 0), V::load(simd, own, (parts - 1) * V::LEN)]
            },
            &mut lanes,
            terms,
        );
        powers.advance();
    }
    Ok(())
}

/// Writes a row of the chords' values for each k from `first` on, given a row of `terms` for each n.
#[inline(always)]
pub(super) fn evaluate_across<S: Simd, V: Vector<S>>(
    simd: S,
    families: &Families,
    chords: &Chords,
    terms: &[f64],
    first: usize,
    (rows, length): (&mut [f64], usize),
) -> Result<()> {
    let (mut powers, parts, order) =
        (Powers::new(chords, first)?, parts(chords.points), families.order);
    let mut own = memory::filled(order - first + 2, 0.0)?;
    for (k, row) in (first..).zip(rows.chunks_exact_mut(length)) {
        for (j, term) in own[..=order - k].iter_mut().enumerate() {
            *term = terms[(k + j) * row_length(order) + j];
        }
        own[order - k + 1] = 0.0;
        powers.family(families, k).expand(
            simd,
            &own,
            #[inline(always)]
            |vector, [even, odd]: [V; 2]| {
                if parts == 1 {
                    (even + odd).store(row, vector * V::LEN);
                } else {
                    even.store(row, 2 * vector * V::LEN);
                    odd.store(row, (2 * vector + 1) * V::LEN);
                }
            },
        );
        powers.advance();
    }
    Ok(())
}
