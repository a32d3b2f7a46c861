//! Splitting the pixels that a disk touches into tiles, and a rest that goes by chords or pixel by pixel.
//!
//! A pixel costs less in a tile, but each tile brings its own nodes. So the largest rectangle inside
//! the disk becomes a tile, and the pieces around it are split in the same way, while that pays.

use super::{Cover, LONGEST_SIDE, Planner, Tile};
use crate::disk::costs;
use crate::disk::geometry::{Coverage, Symmetry};
use crate::infra::error::Result;
use crate::infra::samples::Rect;
use crate::math::Rules;

/// Chords go a vector at a time, so each cut through the rest wastes about this many pixels of it.
const RAGGED_EDGE: usize = 4;
const SMALLEST_TILE: usize = 40;
/// A thin rectangle is this many times as long as it is wide.
const THIN: usize = 16;

/// What the rest should be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    /// Whatever costs least.
    Cheap,
    /// The same, for the means of a reconstruction.
    Means,
    /// Only the pixels along the rim, and by chords.
    Thin,
}

impl<'a> Planner<'a> {
    /// The cost of taking all of some rectangles by chords.
    pub(super) fn by_chords(self, rects: &[Rect]) -> f64 {
        let Self { order, disk, .. } = self;
        let bounds = disk.trim(Rect::around(rects));
        let is_folded = disk.halves(bounds);
        let area_of = |&rect: &Rect| disk.trim(rect).area() as f64;
        let area =
            rects.iter().map(area_of).sum::<f64>().min(disk.area() + 4.0 * disk.radius + 1.0);
        let rows = rects.iter().map(|rect| rect.height).sum::<usize>().min(bounds.height);
        let chords = rects.iter().map(|rect| rect.width + 1).sum::<usize>().min(bounds.width + 1);
        area * costs::chord_pixel(order, is_folded)
            + rows as f64 * costs::chord_row(order, is_folded)
            + chords as f64 * costs::chord(order, is_folded)
            + costs::chord_nodes(order)
    }

    pub(super) fn cover(self, rects: &[Rect], rest: Rest) -> Result<Cover<'a>> {
        let cover = self.tiled(rects, rest)?;
        // At high order, even a tile has far more nodes than a few pixels need. But means keep more digits in one.
        if !cover.tiles.is_empty()
            && (rest == Rest::Cheap || !cover.rest.is_empty())
            && let Some(cost) = self.by_pixels(rects, rest, cover.cost())?
        {
            return self.untiled(rects, (cost, true));
        }
        Ok(cover)
    }

    /// What a rest costs, and whether its pixels go one by one.
    fn rest_path(self, rects: &[Rect], rest: Rest) -> Result<(f64, bool)> {
        let by_chords = self.by_chords(rects);
        Ok(self.by_pixels(rects, rest, by_chords)?.map_or((by_chords, false), |cost| (cost, true)))
    }

    fn untiled(self, rects: &[Rect], (rest_cost, is_pixelwise): (f64, bool)) -> Result<Cover<'a>> {
        let mut cover = Cover { rest_cost, is_pixelwise, ..Cover::empty(self.context) };
        rects.iter().try_for_each(|&rect| cover.lease.push(&mut cover.rest, rect))?;
        Ok(cover)
    }

    fn tiled(self, rects: &[Rect], rest: Rest) -> Result<Cover<'a>> {
        let Self { order, disk, .. } = self;
        let mut splitter = Splitter {
            planner: Self { context: self.context.silent(), ..self },
            rest,
            pixel_cost: f64::INFINITY,
            cover: Cover::empty(self.context),
        };
        // A thin rectangle keeps more digits as a tile, so chords are only for what the disk may cut.
        if rects.iter().all(|&rect| disk.holds(rect)) {
            return splitter.plan(rects, Splitter::add_tiles);
        }
        if rest == Rest::Thin {
            return splitter.plan(rects, Splitter::split);
        }
        let bounds = disk.trim(Rect::around(rects));
        let (is_folded, untiled) = (disk.halves(bounds), self.rest_path(rects, rest)?);
        // Each chord's own cost falls on few pixels if the image is low, and each row's if it is narrow.
        splitter.pixel_cost = costs::chord_pixel(order, is_folded)
            + costs::chord(order, is_folded) / bounds.height.max(1) as f64
            + costs::chord_row(order, is_folded) / bounds.width.max(1) as f64;
        let is_thin = bounds.width.max(bounds.height) >= THIN * bounds.width.min(bounds.height);
        let least = if is_thin { costs::WORTH_TILING_THIN } else { costs::WORTH_TILING };
        if bounds.area() as f64 * splitter.pixel_cost >= least {
            let cover = splitter.plan(rects, Splitter::split)?;
            if cover.cost() < untiled.0 {
                return Ok(cover);
            }
        }
        self.untiled(rects, untiled)
    }
}

struct Splitter<'a> {
    planner: Planner<'a>,
    rest: Rest,
    /// Of a pixel in the rest.
    pixel_cost: f64,
    cover: Cover<'a>,
}

impl<'a> Splitter<'a> {
    fn plan(
        mut self,
        rects: &[Rect],
        add: fn(&mut Self, &Rules, Rect) -> Result<()>,
    ) -> Result<Cover<'a>> {
        let rules = self.planner.rules()?;
        for (turn, &rect) in rects.iter().enumerate() {
            self.planner.context.tick(turn)?;
            add(&mut self, &rules, rect)?;
        }
        self.priced()
    }

    fn priced(self) -> Result<Cover<'a>> {
        let (order, Cover { tiles, rest, lease, .. }) = (self.planner.order, self.cover);
        let transform = match &tiles[..] {
            [] => 0.0,
            [only] => costs::lattice(order, only.lattice().counts(), only.symmetry),
            _ => {
                costs::transform(order, tiles.iter().map(Tile::node_count).sum(), Symmetry::None)
                    .cost
            }
        };
        let tile_cost = tiles.iter().map(Tile::product_cost).sum::<f64>() + transform;
        let (rest_cost, is_pixelwise) = if rest.is_empty() {
            (0.0, false)
        } else {
            self.planner.rest_path(&rest, self.rest)?
        };
        Ok(Cover { tiles, rest, is_pixelwise, tile_cost, rest_cost, lease })
    }

    fn split(&mut self, rules: &Rules, rect: Rect) -> Result<()> {
        let rect = self.planner.disk.trim(rect);
        if rect.area() == 0 {
            return Ok(());
        }
        let inner = self.largest_inside(rect);
        if !self.pays(rules, inner, rect) {
            return self.cover.lease.push(&mut self.cover.rest, rect);
        }
        self.add_tiles(rules, inner)?;
        let around = [
            Rect::spanning(rect.columns(), rect.y..inner.y),
            Rect::spanning(rect.x..inner.x, inner.rows()),
            Rect::spanning(inner.columns().end..rect.columns().end, inner.rows()),
            Rect::spanning(rect.columns(), inner.rows().end..rect.rows().end),
        ];
        around
            .into_iter()
            .filter(|piece| piece.area() > 0)
            .try_for_each(|piece| self.split(rules, piece))
    }

    /// Whether a rectangle inside the disk does better as tiles than in the rest.
    fn pays(&self, rules: &Rules, rect: Rect, around: Rect) -> bool {
        if rect.area() < if rect == around { 1 } else { SMALLEST_TILE } {
            return false;
        }
        let tile = Tile::new(rules, self.planner.disk, rect.block(LONGEST_SIDE, LONGEST_SIDE, 0));
        let cost = tile.product_cost()
            + tile.node_count() as f64 * costs::point(self.planner.order, Symmetry::None);
        let cuts = tile.rect.width * usize::from(rect.height < around.height)
            + tile.rect.height * usize::from(rect.width < around.width);
        self.pixel_cost.is_infinite()
            || cost < tile.rect.area().saturating_sub(RAGGED_EDGE * cuts) as f64 * self.pixel_cost
    }

    fn add_tiles(&mut self, rules: &Rules, rect: Rect) -> Result<()> {
        for block in rect.blocks(LONGEST_SIDE, LONGEST_SIDE) {
            self.planner.context.tick(self.cover.tiles.len())?;
            self.cover
                .lease
                .push(&mut self.cover.tiles, Tile::new(rules, self.planner.disk, block))?;
        }
        Ok(())
    }

    /// About the largest rectangle of whole pixels in both `rect` and the disk.
    fn largest_inside(&self, rect: Rect) -> Rect {
        const TRIALS: usize = 16;
        if self.planner.disk.holds(rect) {
            return rect;
        }
        let (top, bottom) = (
            rect.y as f64 - self.planner.disk.center_y,
            rect.rows().end as f64 - self.planner.disk.center_y,
        );
        let (nearest, farthest) = (top.max(-bottom).max(0.0), bottom.max(-top));
        let within = |trial: usize| {
            let reach = nearest + (farthest - nearest) * trial as f64 / TRIALS as f64;
            let row = |y: f64| (y as usize).clamp(rect.y, rect.rows().end);
            let rows = row((self.planner.disk.center_y - reach).ceil())
                ..row(self.planner.disk.center_y + reach);
            Rect::spanning(
                self.planner.disk.span(Coverage::Whole, rows.clone(), rect.columns()),
                rows,
            )
        };
        (1..=TRIALS).map(within).max_by_key(|candidate| candidate.area()).unwrap_or(rect)
    }
}
