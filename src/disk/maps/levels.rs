//! How bright each window of a block is: the *level* of its largest magnitude, which is that double's top 16 bits.

use std::cmp::Reverse;
use std::ops::Range;

use super::block::{BlockPixels, seen};
use super::{Request, Windows};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::autovectorized;
use crate::infra::runtime::{Context, Lease};
use crate::infra::samples::Rect;

const DROPPED_BITS: u32 = 48;

/// Rounded up, so that only 0 has level 0. Magnitudes sort as their bits do.
#[inline(always)]
pub(super) fn level_of(value: f64) -> u16 {
    ((value.abs().to_bits() + ((1 << DROPPED_BITS) - 1)) >> DROPPED_BITS) as u16
}

/// The largest magnitude of a level.
pub(super) fn top_of(level: u16) -> f64 {
    f64::from_bits(u64::from(level) << DROPPED_BITS).min(f64::MAX)
}

/// Row after row, without the pixels above a peak.
pub(super) fn window_levels<'a>(
    context: Context<'a>,
    request: &Request,
    (block, peak): (&BlockPixels, f64),
    windows: Rect,
) -> Result<(Vec<u16>, Lease<'a>)> {
    let (Windows { step, .. }, width, set) =
        (request.windows, block.size.width, context.instructions());
    let (mut pixels, _lease) = context.filled(block.pixels.len(), 0)?;
    autovectorized(
        set,
        #[inline(always)]
        || {
            pixels
                .iter_mut()
                .zip(&*block.pixels)
                .for_each(|(own, &pixel)| *own = level_of(seen(pixel, peak)))
        },
    );
    let mut spans = request.spans()?;
    spans.sort_unstable_by_key(|(_, span)| Reverse(span.len()));
    let (mut levels, lease) = context.filled(windows.area(), 0)?;
    let mut lines = [memory::filled(width, 0)?, memory::filled(width, 0)?];
    let places = (windows.width - 1) * step + 1;
    for (top, levels) in (0..).step_by(step).zip(levels.chunks_exact_mut(windows.width)) {
        context.checkpoint()?;
        let [line, spare] = &mut lines;
        let row = |y: usize| &pixels[(top + y) * width..][..width];
        let highest = autovectorized(
            set,
            #[inline(always)]
            || highest_in_row(row, &spans, places, [line, spare]),
        );
        levels.iter_mut().zip(highest.iter().step_by(step)).for_each(|(own, &level)| *own = level);
    }
    Ok((levels, lease))
}

/// The highest level of a window at each of some `places` along a row. Its `spans` come longest first.
///
/// A window's highest so far is that of a stretch of the line, as long as its last span. So the line
/// takes in each row, and is then folded onto itself until the next span's length will do.
#[inline(always)]
fn highest_in_row<'a, 'p>(
    row: impl Fn(usize) -> &'p [u16],
    spans: &[(usize, Range<usize>)],
    places: usize,
    [mut line, mut spare]: [&'a mut [u16]; 2],
) -> &'a [u16] {
    line.fill(0);
    for (at, (y, span)) in spans.iter().enumerate() {
        let (mut length, next) = (span.len(), spans.get(at + 1).map_or(1, |(_, next)| next.len()));
        let pairs = line[..places + length - 1].iter_mut().zip(&row(*y)[span.start..]);
        pairs.for_each(|(highest, &level)| *highest = level.max(*highest));
        while length > next {
            let shift = (length - next).min(length / 2);
            length -= shift;
            let pairs = line.iter().zip(&line[shift..]);
            for (highest, (&left, &right)) in spare[..places + length - 1].iter_mut().zip(pairs) {
                *highest = left.max(right);
            }
            (line, spare) = (spare, line);
        }
    }
    &line[..places]
}
