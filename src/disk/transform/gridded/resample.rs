//! Between the cells of ψ in [0, π] and half as many rings, with their mirror images at −r.
//!
//! That is a cosine transform, a factor for each frequency that undoes the kernel, and a shorter cosine transform
//! back. Each is an FFT of values in Makhoul's order, which [`places`] gives.

use std::ops::Range;

use num_complex::Complex64;

use crate::infra::error::Result;
use crate::math::{Fourier, cosine_sum, times_i, twiddle};

/// The even cells rise from the start of a line, and the odd ones fall from its end.
#[inline(always)]
fn place(cell: usize, length: usize) -> usize {
    if cell.is_multiple_of(2) { cell / 2 } else { length - 1 - cell / 2 }
}

/// The places of a cell in the first half, and of its mirror image in the second.
#[inline(always)]
pub(super) fn places(cell: usize, length: usize) -> [usize; 2] {
    [place(cell, length), place(length - 1 - cell, length)]
}

/// What lies at those places, for the cells 2k and 2k + 1 of each k in a range.
#[inline(always)]
pub(super) fn in_twos(
    line: &mut [Complex64],
    range: Range<usize>,
) -> impl Iterator<Item = [[&mut Complex64; 2]; 2]> {
    let count = line.len() / 4;
    let (first, second) = line.split_at_mut(2 * count);
    let [(even, odd_image), (even_image, odd)] =
        [first.split_at_mut(count), second.split_at_mut(count)];
    let falling = count - range.end..count - range.start;
    let evens = even[range.clone()].iter_mut().zip(&mut even_image[range]);
    let odds = odd[falling.clone()].iter_mut().zip(&mut odd_image[falling]).rev();
    evens.zip(odds).map(|(even, odd)| [even.into(), odd.into()])
}

pub(super) struct Resampling {
    fine: Fourier,
    coarse: Fourier,
    /// For each frequency. The fine ones hold the factors, which are 0 past the order.
    fine_twiddles: Vec<Complex64>,
    coarse_twiddles: Vec<Complex64>,
}

impl Resampling {
    /// `gains` are the kernel's, at each frequency that is kept.
    pub fn new(quarter: usize, gains: &[f64]) -> Result<Self> {
        let factor = |k: usize| gains.get(k).map_or(0.0, |gain| 1.0 / (gain * quarter as f64));
        Ok(Self {
            fine: Fourier::new(2 * quarter)?,
            coarse: Fourier::new(quarter)?,
            fine_twiddles: (0..quarter).map(|k| twiddle(k, 2 * quarter) * factor(k)).collect(),
            coarse_twiddles: (0..quarter).map(|k| twiddle(k, quarter)).collect(),
        })
    }

    pub fn scratch_length(&self) -> usize {
        self.fine.scratch_length().max(self.coarse.scratch_length()).max(self.fine_twiddles.len())
    }

    /// The cells' weights are used up.
    #[inline(always)]
    pub fn down(
        &self,
        cells: &mut [Complex64],
        rings: &mut [Complex64],
        scratch: &mut [Complex64],
    ) {
        self.fine.apply(cells, scratch);
        let sums = &mut scratch[..rings.len()];
        let pairs = cells[1..].iter().zip(cells.iter().rev());
        for ((sum, twiddle), (plus, minus)) in
            sums[1..].iter_mut().zip(&self.fine_twiddles[1..]).zip(pairs)
        {
            *sum = cosine_sum(*twiddle, *plus, *minus);
        }
        rings[0] = cells[0] * self.fine_twiddles[0].re;
        let pairs = sums[1..].iter().zip(sums.iter().rev());
        for ((slot, twiddle), (&low, &high)) in
            rings[1..].iter_mut().zip(&self.coarse_twiddles[1..]).zip(pairs)
        {
            *slot = twiddle * (low + times_i(high));
        }
        self.coarse.apply(rings, scratch);
    }

    /// The transpose.
    #[inline(always)]
    pub fn up(&self, rings: &mut [Complex64], cells: &mut [Complex64], scratch: &mut [Complex64]) {
        self.coarse.apply(rings, scratch);
        let (positive, negative) = cells.split_at_mut(rings.len());
        (positive[0], negative[0]) = (rings[0] * self.fine_twiddles[0].re, Complex64::ZERO);
        let slots = positive[1..].iter_mut().zip(negative.iter_mut().rev());
        let twiddles = self.fine_twiddles[1..].iter().zip(&self.coarse_twiddles[1..]);
        let pairs = rings[1..].iter().zip(rings.iter().rev());
        for (((plus, minus), (fine, &coarse)), (&low, &high)) in slots.zip(twiddles).zip(pairs) {
            let sum = cosine_sum(coarse, low, high);
            let (along, across) = (sum * fine.re, times_i(sum) * fine.im);
            (*plus, *minus) = (along + across, along - across);
        }
        self.fine.apply(cells, scratch);
    }
}
