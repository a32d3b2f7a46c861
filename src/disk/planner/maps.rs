//! The path of a map, and the size of its blocks.

use super::{Planner, Rest};
use crate::disk::costs;
use crate::disk::geometry::{Sampling, Window};
use crate::infra::error::Result;
use crate::infra::runtime::{Context, MapPath};
use crate::infra::samples::Rect;
use crate::math::fast_length;

/// Windows slide this many at a time, and this many have their rows folded together, in the
/// first-level cache.
pub(crate) const SLIDING_RUN: usize = 32;
pub(crate) const SLIDING_CHUNK: usize = 128;
/// A sliding block's pixels, and one row of its values, stay in the second-level cache.
const SLIDING_BLOCK: [usize; 2] = [1024, 32];
const WIDEST_SLIDING_WINDOW: usize = 256;
/// A wider one slides only in a block that has too many tiers for an FFT.
const WIDEST_FALLBACK: usize = 1024;
const MOST_SLIDING_MAPS: usize = 36;
/// An FFT may have to run again for fainter windows, so it must win clearly.
const FOURIER_HANDICAP: f64 = 1.2;
/// The bytes of masks or spectra that one pass over an image's windows works with.
const PASS_BYTES: usize = 16 << 20;

pub(crate) struct MapRecipe {
    pub path: MapPath,
    /// The most windows across and down a block.
    pub block: [usize; 2],
    /// The lengths of the FFTs along a block's sides.
    pub lengths: [usize; 2],
    /// How many maps one pass over the blocks writes.
    pub maps_per_pass: usize,
    pub cost: f64,
}

/// `count` maps of `all` the windows of one `side`, which are `step` apart.
#[derive(Clone, Copy)]
pub(crate) struct MapJob {
    pub all: Rect,
    pub side: usize,
    pub step: usize,
    pub count: usize,
    pub order: usize,
    pub sampling: Sampling,
}

/// What a block's tiers cost by FFT, and what the block would by a path that needs none.
pub(crate) struct TierCosts {
    /// Of one tier's transforms, plain and fine.
    fourier: f64,
    fine: f64,
    /// Of one window.
    singly: f64,
    local: f64,
    pub local_path: MapPath,
}

impl TierCosts {
    /// Whether a tier of this many windows is worth its transforms.
    pub fn prefers_fourier(&self, windows: usize) -> bool {
        self.fourier <= windows as f64 * self.singly
    }

    /// Whether the memory limit allows for spikes and fine transforms.
    pub fn has_room(&self) -> bool {
        self.fine.is_finite()
    }

    /// Whether fine transforms are worth it, for as many windows as each kind serves.
    pub fn prefers_fine(&self, plain: usize, fine: usize) -> bool {
        self.fine < self.of_tier(plain, false) + self.of_tier(fine - plain, false)
    }

    pub fn of_tier(&self, windows: usize, is_fine: bool) -> f64 {
        if is_fine { self.fine } else { self.fourier.min(windows as f64 * self.singly) }
    }

    /// What a block's tiers may cost.
    pub fn budget(&self, windows: usize) -> f64 {
        // Two tiers are common, and should not have the masks of another path made.
        (2.5 * self.fourier).max(windows as f64 * self.local)
    }
}

impl MapJob {
    pub fn cheapest(self, context: Context) -> Result<MapRecipe> {
        let sliding = (self.side <= WIDEST_SLIDING_WINDOW).then(|| self.sliding(context));
        // Blocks overlap by a window, so they must be larger, but not so large that they leave the cache.
        let sizes = [0, 2 * self.side, 64, 128, 192, 256]
            .map(|pixels| pixels.max(self.side + self.side / 2));
        let candidates = sliding
            .into_iter()
            .chain([self.singly(context)?])
            .chain(sizes.map(|pixels| self.fourier(context, pixels)));
        let allowed =
            candidates.filter(|recipe| context.map_path().is_none_or(|path| path == recipe.path));
        Ok(allowed.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("some path has a recipe"))
    }

    /// A recipe's blocks, for maps in this order. Only sliding gives the same bits in any blocks.
    pub fn blocks(self, recipe: &MapRecipe, is_column_major: bool) -> [usize; 2] {
        if recipe.path == MapPath::Sliding && is_column_major && self.step == 1 {
            // As many windows, so that the threads and the memory limit fare the same.
            let [across, down] = recipe.block;
            [across.min(SLIDING_CHUNK), down * (across / SLIDING_CHUNK).max(1)]
        } else {
            recipe.block
        }
    }

    /// The costs within the blocks of a recipe that goes by FFT.
    pub fn tier_costs(self, context: Context, recipe: &MapRecipe) -> Result<TierCosts> {
        let (across, windows) = (recipe.block[0], self.all.area() as f64);
        let area = recipe.lengths[0] * recipe.lengths[1];
        // Half of a transform's cost is the way out, which the tiers share.
        let transform = 0.5 * costs::block_transform(recipe.lengths);
        let tier = |transforms: usize| costs::reading(4 * area) + transforms as f64 * transform;
        // Fine transforms need each mask and two more spectra of it, and larger buffers.
        let has_room =
            2 * size_of::<f64>() * area * (3 * self.count + 8) <= context.memory_limit() / 4;
        let fourier = tier(self.count + 1);
        let fine = if has_room { tier(2 * self.count + 1) } else { f64::INFINITY };
        if context.map_path().is_some() {
            let local_path = MapPath::Singly;
            return Ok(TierCosts { fourier, fine, singly: f64::MAX, local: f64::MAX, local_path });
        }
        let singly = self.singly(context)?.cost / windows;
        let sliding = Self { all: Rect { width: across, ..self.all }, ..self }.sliding(context);
        let by_sliding = sliding.cost / (across * self.all.height) as f64;
        let masks = 8 * size_of::<f64>() * self.count * Window::inscribed(self.side).area();
        let slides = by_sliding < singly
            && self.side <= WIDEST_FALLBACK
            && masks <= context.memory_limit() / 4;
        let (local, local_path) =
            if slides { (by_sliding, MapPath::Sliding) } else { (singly, MapPath::Singly) };
        Ok(TierCosts { fourier, fine, singly, local, local_path })
    }

    /// The most windows in a row that span at most `pixels`, but at least one.
    pub fn fitting(self, pixels: usize) -> usize {
        pixels.saturating_sub(self.side) / self.step + 1
    }

    /// The planner of one window.
    pub fn planner(self, context: Context) -> Planner {
        let (Self { order, sampling, .. }, disk) = (self, Window::inscribed(self.side).disk);
        Planner { context, order, disk, sampling }
    }

    /// Finding each pixel's moments.
    fn masks_cost(self, context: Context) -> f64 {
        2.0 * self.count as f64
            * self.planner(context).by_chords(&[Rect::sized(self.side, self.side)])
    }

    fn sliding(self, context: Context) -> MapRecipe {
        let (Self { all, side, step, count, .. }, area) =
            (self, Window::inscribed(self.side).area());
        let [across, down] = SLIDING_BLOCK.map(|windows| self.fitting(side + windows - 1));
        let across = across.max(self.fitting(4096).min(SLIDING_RUN)).min(all.width);
        // Blends leave a few pixels of each column, those that the rim cuts, and those that wait for the next.
        let kept = self.order / 2 + 1;
        let blends = ((count + 1) * side / (2 * kept * (kept + 2))).min(side * 3 / 10);
        let summed = area.min(side + side * kept / 2 + area / (blends + 1));
        let blending =
            if summed < area { costs::product(kept * (2 * blends * kept + side)) } else { 0.0 };
        // A fold that has fewer than three functions takes as long to load.
        let functions = (2 * count).max(3 * (2 * count).min(4));
        // A chunk folds and blends each column under it, and sums whole runs of windows.
        let chunk = across.min(SLIDING_CHUNK);
        let slid = chunk.next_multiple_of(SLIDING_RUN);
        let folding = (slid * step.min(side) + side) as f64 * (costs::reading(side) + blending);
        let summing = slid as f64 * costs::sliding_window(functions * summed);
        MapRecipe {
            path: MapPath::Sliding,
            block: [across, down],
            lengths: [0; 2],
            maps_per_pass: maps_per_pass(context, area).min(MOST_SLIDING_MAPS),
            cost: self.masks_cost(context) + all.area() as f64 / chunk as f64 * (folding + summing),
        }
    }

    fn fourier(self, context: Context, pixels: usize) -> MapRecipe {
        let first = self.all.block(self.fitting(pixels), self.fitting(pixels), 0);
        let block = [first.width, first.height];
        let lengths =
            block.map(|windows| fast_length((windows - 1) * self.step + self.side, 4, &[2, 3]));
        // The masks are transformed too, as is each block itself.
        let transforms =
            (self.all.blocks(first.width, first.height).len() + 1) as f64 * (self.count + 1) as f64;
        MapRecipe {
            path: MapPath::Fourier,
            block,
            lengths,
            maps_per_pass: maps_per_pass(context, lengths[0] * lengths[1]),
            cost: self.masks_cost(context)
                + FOURIER_HANDICAP * transforms * costs::block_transform(lengths),
        }
    }

    fn singly(self, context: Context) -> Result<MapRecipe> {
        let size = Rect::sized(self.side, self.side);
        let each =
            self.planner(context).cover(&[size], Rest::Cheap)?.cost() + costs::reading(size.area());
        Ok(MapRecipe {
            path: MapPath::Singly,
            block: [self.fitting(self.side + 64); 2],
            lengths: [0; 2],
            maps_per_pass: self.count,
            cost: self.all.area() as f64 * each,
        })
    }
}

/// How many maps fit a pass, if each has this many pairs of doubles.
fn maps_per_pass(context: Context, pairs: usize) -> usize {
    (PASS_BYTES.min(context.memory_limit() / 4) / (2 * size_of::<f64>()) / pairs).max(1)
}
