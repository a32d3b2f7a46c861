//! A block's few outlying pixels. Each could need a tier of its own, so the FFTs leave them out, and
//! they are added to just the windows that hold them.

use num_complex::Complex64;

use super::block::BlockPixels;
use super::levels::{level_of, top_of};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::autovectorized;

/// Adding this many costs about as much as a tier.
const MOST_SPIKES: usize = 96;
/// A spike is this much larger than the peaks of all but `FEW` pieces of the block.
const PROMINENCE: f64 = 64.0;
const FEW: usize = MOST_SPIKES / 2;
const PIECE: usize = 32;

pub(super) struct Spike {
    place: [usize; 2],
    pub value: f64,
}

/// The spikes, and a magnitude that only they exceed. None if there are too many, or none.
pub(super) fn find(context: Context, block: &BlockPixels) -> Result<Option<(Vec<Spike>, f64)>> {
    let pieces = block.pixels.chunks(PIECE);
    let mut levels = memory::filled(pieces.len().max(FEW + 1), 0)?;
    let peak = |piece: &[f64]| piece.iter().fold(0, |peak, pixel| pixel.abs().to_bits().max(peak));
    autovectorized(
        context.instructions(),
        #[inline(always)]
        || {
            for (level, piece) in levels.iter_mut().zip(pieces.clone()) {
                *level = level_of(f64::from_bits(peak(piece)));
            }
        },
    );
    let usual = *memory::copied(&levels)?.select_nth_unstable_by(FEW, |a, b| b.cmp(a)).1;
    let (cap, width, mut spikes) = (PROMINENCE * top_of(usual), block.size.width, Vec::new());
    let firsts = (0..).step_by(PIECE).zip(pieces);
    for ((first, piece), _) in firsts.zip(levels).filter(|&(_, level)| top_of(level) > cap) {
        for (at, &value) in (first..).zip(piece).filter(|(_, value)| value.abs() > cap) {
            memory::push(&mut spikes, Spike { place: [at % width, at / width], value })?;
        }
    }
    Ok((1..=MOST_SPIKES).contains(&spikes.len()).then_some((spikes, cap)))
}

/// The spikes of a block, and what a pixel adds to each map.
#[derive(Clone, Copy)]
pub(super) struct Stamps<'a> {
    pub spikes: &'a [Spike],
    pub masks: &'a [Vec<Complex64>],
    pub side: usize,
    pub step: usize,
}

impl Stamps<'_> {
    /// Adds to one map of a row of windows, which starts at `first`.
    pub fn add(self, map: usize, first: [usize; 2], [real, imaginary]: [&mut [f64]; 2]) {
        let Self { side, step, .. } = self;
        for &Spike { place, value } in self.spikes {
            let [Some(x), Some(y)] = [0, 1].map(|axis| place[axis].checked_sub(first[axis] * step))
            else {
                continue;
            };
            let skipped = (x + 1).saturating_sub(side).div_ceil(step);
            if y >= side || skipped >= real.len() || skipped * step > x {
                continue;
            }
            let weights = self.masks[map][y * side..][..=x - skipped * step].iter().rev();
            let sums = real[skipped..].iter_mut().zip(&mut imaginary[skipped..]);
            for ((real, imaginary), weight) in sums.zip(weights.step_by(step)) {
                *real += value * weight.re;
                *imaginary += value * weight.im;
            }
        }
    }
}
