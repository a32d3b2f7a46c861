//! For each degree, from the sums against each K(n, k) to those against each U(n, m), and back.
//!
//! An even k goes into the real part, and an odd one into the imaginary.

use std::ops::Range;

use num_complex::Complex64;

use super::families::Families;
use super::recurrence::Family;
use super::row_length;
use crate::disk::basis::{index, row};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, Vector};

#[inline(always)]
fn family(families: &Families, n: usize, lanes: usize) -> Family<'_> {
    let (steps, [x, first]) = families.turning(n);
    Family { steps, x, first, vectors: 0..row(n).len().div_ceil(lanes) }
}

/// Between the real and imaginary parts, and those of even and odd n − k.
#[inline(always)]
fn by_parity<V>(n: usize, [first, second]: [V; 2]) -> [V; 2] {
    if n.is_multiple_of(2) { [first, second] } else { [second, first] }
}

/// Adds to the `sums` of some degrees, given a row of `terms` for each k.
#[inline(always)]
pub(super) fn sum_degrees<S: Simd, V: Vector<S>>(
    simd: S,
    families: &Families,
    terms: &[f64],
    degrees: Range<usize>,
    sums: &mut [Complex64],
) -> Result<()> {
    let (mut own, length) = (memory::filled(degrees.end + 1, 0.0)?, row_length(families.order));
    for n in degrees.clone() {
        for (j, (term, scale)) in own.iter_mut().zip(families.scales(n)).enumerate() {
            *term = terms[(n - j) * length + j] * scale;
        }
        let sums = &mut sums[index(n, 0) - index(degrees.start, 0)..][..row(n).len()];
        family(families, n, V::LEN).expand(
            simd,
            &own,
            #[inline(always)]
            |vector, parts: [V; 2]| {
                let [real, imaginary] = by_parity(n, parts);
                for (lane, sum) in sums[vector * V::LEN..].iter_mut().take(V::LEN).enumerate() {
                    *sum += Complex64::new(real[lane], imaginary[lane]);
                }
            },
        );
    }
    Ok(())
}

/// Writes a row of `terms` for each n from `first` on.
#[inline(always)]
pub(super) fn evaluate_degrees<S: Simd, V: Vector<S>>(
    simd: S,
    families: &Families,
    coefficients: &[Complex64],
    first: usize,
    terms: &mut [f64],
) -> Result<()> {
    let rows = terms.chunks_exact_mut(row_length(families.order));
    let mut lanes = memory::filled((first + rows.len() + 1) * V::LEN, 0.0)?;
    for (n, terms) in (first..).zip(rows) {
        let coefficients = &coefficients[row(n)];
        family(families, n, V::LEN).project(
            simd,
            #[inline(always)]
            |vector| {
                let [mut real, mut imaginary] = [V::splat(simd, 0.0); 2];
                for (lane, given) in coefficients[vector * V::LEN..].iter().take(V::LEN).enumerate()
                {
                    (real[lane], imaginary[lane]) = (given.re, given.im);
                }
                by_parity(n, [real, imaginary])
            },
            &mut lanes,
            terms,
        );
        terms.iter_mut().zip(families.scales(n)).for_each(|(term, scale)| *term *= scale);
    }
    Ok(())
}
