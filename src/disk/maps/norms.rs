//! Whether every window of a block has a certain norm, which is all that an ordinary block is asked.

use std::ops::Range;

use super::Request;
use super::block::{BlockPixels, seen};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::autovectorized;
use crate::infra::samples::Rect;
use crate::infra::scaling::gain_for;

/// Squares are counted in whole numbers, of which this many are enough for a window.
const ENOUGH: u32 = 1 << 12;

/// Whether each window's pixels, without those above a peak, have a norm of `floor` or more.
pub(super) fn all_reach(
    context: Context,
    request: &Request,
    (block, peak): (&BlockPixels, f64),
    windows: Rect,
    floor: f64,
) -> Result<bool> {
    let (width, step, set) = (block.size.width, request.windows.step, context.instructions());
    let (mut squares, _lease) = context.filled((width + 1) * block.size.height, 0)?;
    for (row, squares) in block.pixels.chunks(width).zip(squares.chunks_mut(width + 1)) {
        context.checkpoint()?;
        autovectorized(
            set,
            #[inline(always)]
            || count_squares(row, peak, floor, squares),
        );
    }
    let (mut spans, mut sums) = (request.spans()?, memory::filled(windows.width, 0)?);
    // From the middle on, where the first row is usually enough.
    let middle = spans.len() / 2;
    spans.rotate_left(middle);
    for top in (0..windows.height).map(|y| y * step) {
        context.checkpoint()?;
        let row = |y: usize| &squares[(top + y) * (width + 1)..];
        if !autovectorized(
            set,
            #[inline(always)]
            || row_has_enough(row, &spans, step, &mut sums),
        ) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Sets each `squares[x]` to the sum of the squares before x, in which `floor` or more is `ENOUGH`.
#[inline(always)]
fn count_squares(row: &[f64], peak: f64, floor: f64, squares: &mut [u32]) {
    let gain = gain_for(floor);
    let unit = f64::from(ENOUGH) / (gain * floor).powi(2);
    for (square, pixel) in squares[1..].iter_mut().zip(row) {
        let size = seen(*pixel, peak).abs();
        let share = if size < floor { (gain * size).powi(2) * unit } else { f64::from(ENOUGH) };
        // Adding 2⁵² rounds to a whole number, and leaves that in the low bits.
        *square = (share + 1.0 / f64::EPSILON).to_bits() as u32;
    }
    let mut sum = 0_u32;
    for square in squares {
        sum = sum.wrapping_add(*square);
        *square = sum;
    }
}

#[inline(always)]
fn row_has_enough<'s>(
    row: impl Fn(usize) -> &'s [u32],
    spans: &[(usize, Range<usize>)],
    step: usize,
    sums: &mut [u32],
) -> bool {
    sums.fill(0);
    let mut open = 0..sums.len();
    for (y, span) in spans {
        let squares = &row(*y)[open.start * step..];
        let ends = squares[span.start..].iter().zip(&squares[span.end..]);
        let add = |(sum, (start, end)): (&mut u32, (&u32, &u32))| {
            *sum = sum.wrapping_add(end.wrapping_sub(*start).min(ENOUGH))
        };
        if step == 1 {
            sums[open.clone()].iter_mut().zip(ends).for_each(add);
        } else {
            sums[open.clone()].iter_mut().zip(ends.step_by(step)).for_each(add);
        }
        open.start += sums[open.clone()].iter().take_while(|&&sum| sum >= ENOUGH).count();
        open.end -= sums[open.clone()].iter().rev().take_while(|&&sum| sum >= ENOUGH).count();
        if open.is_empty() {
            return true;
        }
    }
    false
}
