//! A block's windows in tiers of falling brightness, so that none suffers from a pixel outside it.
//!
//! An FFT's rounding follows the whole block, so it serves only the windows that are not far fainter.
//! The others hold no bright pixel. They go in the next tier, which sees the block without those.

use std::ops::Range;

use super::block::{BlockPixels, seen};
use super::levels::{level_of, top_of, window_levels};
use super::spikes::{self, Spike};
use super::{Request, fine, norms};
use crate::disk::planner::TierCosts;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, autovectorized};
use crate::infra::runtime::{Buffer, Context, Lease};
use crate::infra::samples::Rect;
use crate::infra::scaling::gain_for;

/// An FFT serves a window whose pixels' norm is at least this share of the RMS that it rounds.
const FAINTEST: f64 = 1.0 / 4.0;
/// Sums of pixels whose peak lies in here neither overflow nor lose digits to underflow.
const SAFE_PEAKS: Range<f64> = 1e-200..1e280;
/// Brings any double into that range, and leaves 1 far from underflow.
const DAMPING: f64 = f64::from_bits((1023 - 100) << 52);
/// Leaves the least double, times any weight, far from underflow.
const LIFT: f64 = f64::from_bits((1023 + 200) << 52);
const ALL_LEVELS: Range<u16> = 0..u16::MAX;

#[derive(Clone)]
pub(super) struct Tier {
    pub levels: Range<u16>,
    pub windows: usize,
    /// Its windows hold no larger magnitude, but for spikes.
    pub peak: f64,
    /// What its pixels are multiplied by.
    pub gain: f64,
    /// If it needs a `fine` FFT, the unit of that, after the gain.
    pub fine_unit: Option<f64>,
}

impl Tier {
    fn new(levels: Range<u16>, windows: usize, peak: f64) -> Self {
        let gain = if SAFE_PEAKS.contains(&peak) { 1.0 } else { gain_for(peak).max(DAMPING) };
        Self { levels, windows, peak, gain, fine_unit: None }
    }

    /// The pixels as it sees them, unless those are the block's own.
    pub fn pixels<'a>(
        &self,
        context: Context<'a>,
        block: &BlockPixels,
    ) -> Result<Option<Buffer<'a>>> {
        let (gain, peak) = (self.gain, self.peak);
        if peak == block.peak && gain == 1.0 {
            return Ok(None);
        }
        let mut pixels = context.buffer(block.pixels.len())?;
        let pairs = pixels.iter_mut().zip(&*block.pixels);
        autovectorized(
            context.instructions(),
            #[inline(always)]
            || pairs.for_each(|(own, &pixel)| *own = gain * seen(pixel, peak)),
        );
        Ok(Some(pixels))
    }
}

pub(super) struct Tiers<'a> {
    context: Context<'a>,
    request: &'a Request<'a>,
    block: &'a BlockPixels<'a>,
    windows: Rect,
    /// The pixels that every tier leaves out, and a bound on the others.
    pub spikes: Vec<Spike>,
    peak: f64,
    pub found: Vec<Tier>,
    /// Each window's, row after row. It may be empty if there is one tier.
    pub levels: Vec<u16>,
    _lease: Lease<'a>,
}

impl<'a> Tiers<'a> {
    pub fn new(
        context: Context<'a>,
        request: &'a Request,
        block: &'a BlockPixels,
        windows: Rect,
    ) -> Self {
        let (found, levels, _lease) = (Vec::new(), Vec::new(), context.empty_lease());
        let (spikes, peak) = (Vec::new(), block.peak);
        Self { context, request, block, windows, spikes, peak, found, levels, _lease }
    }

    /// The tiers of a path that sums each window by itself. A gain changes bits there only in a window
    /// that holds a tiny pixel. So that one's gain follows its own level, whatever block it is in.
    pub fn for_local_path(mut self) -> Result<Self> {
        let (has_tiny, bright) =
            (self.block.least < SAFE_PEAKS.start, level_of(SAFE_PEAKS.end / LIFT));
        if has_tiny && level_of(self.peak) >= bright {
            self.find_levels()?;
            for (levels, gain) in [(bright..ALL_LEVELS.end, DAMPING), (0..bright, LIFT)] {
                if let Some(tier) = self.tier_of(levels) {
                    memory::push(&mut self.found, Tier { gain, ..tier })?;
                }
            }
            return Ok(self);
        }
        self = self.keep_together()?;
        if has_tiny {
            self.found[0].gain = LIFT;
        }
        Ok(self)
    }

    /// The tiers for an FFT. None if a local path costs less.
    pub fn for_fourier(mut self, costs: &TierCosts) -> Result<Option<Self>> {
        if self.is_even()? || costs.has_room() && self.drop_spikes()? && self.is_even()? {
            return self.keep_together().map(Some);
        }
        self.find_levels()?;
        let (mut rest, mut budget) = (self.tier_of(ALL_LEVELS), costs.budget(self.windows.area()));
        while let Some(all) = rest {
            self.context.checkpoint()?;
            let tier = if all.peak == 0.0 { all } else { self.brightest_of(all, costs) };
            if tier.peak > 0.0 {
                budget -= costs.of_tier(tier.windows, tier.fine_unit.is_some());
            }
            if budget < 0.0 {
                return Ok(None);
            }
            rest = self.tier_of(0..tier.levels.start);
            memory::push(&mut self.found, tier)?;
        }
        Ok(Some(self))
    }

    /// Whether one FFT serves all the windows.
    fn is_even(&self) -> Result<bool> {
        let &Self { context, request, block, windows, peak, .. } = self;
        let floor = (FAINTEST * self.rms(peak, 1.0)).max(f64::from_bits(1));
        Ok(peak == 0.0 || norms::all_reach(context, request, (block, peak), windows, floor)?)
    }

    /// Says whether there were any. Those near overflow or underflow stay, since only a tier can be scaled.
    fn drop_spikes(&mut self) -> Result<bool> {
        if self.peak < SAFE_PEAKS.end
            && let Some(found) = spikes::find(self.context, self.block)?
            && found.0.iter().all(|spike| spike.value.abs() >= SAFE_PEAKS.start)
        {
            (self.spikes, self.peak) = found;
        }
        Ok(!self.spikes.is_empty())
    }

    fn keep_together(mut self) -> Result<Self> {
        let (windows, peak) = (self.windows.area(), self.peak);
        memory::push(&mut self.found, Tier::new(ALL_LEVELS, windows, peak))?;
        Ok(self)
    }

    fn find_levels(&mut self) -> Result<()> {
        (self.levels, self._lease) =
            window_levels(self.context, self.request, (self.block, self.peak), self.windows)?;
        Ok(())
    }

    /// The windows of some levels, if there are any.
    fn tier_of(&self, Range { start, end }: Range<u16>) -> Option<Tier> {
        let (windows, top) = autovectorized(
            self.context.instructions(),
            #[inline(always)]
            || {
                let is_in = |level: u16| (start <= level) & (level < end);
                let levels = self.levels.iter().copied();
                let top = levels.clone().map(|level| if is_in(level) { level } else { 0 }).max();
                (levels.map(|level| u32::from(is_in(level))).sum::<u32>() as usize, top)
            },
        );
        let top = top.filter(|_| windows > 0)?;
        let peak = top_of(top).min(self.peak);
        Some(Tier::new(start..top + 1, windows, peak))
    }

    /// Those of some windows that one FFT serves. A window's norm is at least its peak.
    fn brightest_of(&self, all: Tier, costs: &TierCosts) -> Tier {
        let (gain, top) = (all.gain, all.levels.end - 1);
        let served = |rounded: f64| {
            let lowest = level_of(FAINTEST * rounded / gain).clamp(1, top);
            self.tier_of(lowest..top + 1).expect("some window has the top level")
        };
        let rms = self.rms(all.peak, gain);
        let unit = rms * (self.block.pixels.len() as f64).sqrt() / fine::NORM;
        let (plain, fine) = (served(rms), served(unit));
        if costs.prefers_fine(plain.windows, fine.windows) {
            Tier { fine_unit: Some(unit), ..fine }
        } else {
            plain
        }
    }

    /// Of the block without its pixels above `peak`, times a gain.
    fn rms(&self, peak: f64, gain: f64) -> f64 {
        let (own_gain, mut sums) = (gain_for(peak), [0.0; 2 * MAX_LANES]);
        let (chunks, last) = self.block.pixels.as_chunks::<{ 2 * MAX_LANES }>();
        let square = |pixel: f64| (own_gain * seen(pixel, peak)).powi(2);
        autovectorized(
            self.context.instructions(),
            #[inline(always)]
            || {
                for pixels in chunks {
                    sums.iter_mut().zip(pixels).for_each(|(sum, &pixel)| *sum += square(pixel));
                }
            },
        );
        let sum = sums.into_iter().chain(last.iter().copied().map(square)).sum::<f64>();
        (sum / self.block.pixels.len() as f64).sqrt() * (gain / own_gain)
    }
}
