//! A rectangle of pixels, and how many Chebyshev nodes interpolate the basis there.

use super::Route;
use crate::disk::costs;
use crate::disk::geometry::{Disk, Lattice, Places, Symmetry};
use crate::infra::runtime::Context;
use crate::infra::samples::Rect;
use crate::math::{Cosine, Rules};

/// Larger rectangles are cut up, so that memory does not grow with the image.
pub(super) const LONGEST_SIDE: usize = 4096;

#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub rect: Rect,
    /// Mirrored if the tile is centred on the disk.
    pub symmetry: Symmetry,
    /// Along x and y. Both are even.
    pub counts: [usize; 2],
    /// In the unit disk.
    pub center: [f64; 2],
    pub half_size: [f64; 2],
}

impl Tile {
    /// A tile inside the disk. The side that is farther from the centre decides each count.
    pub(super) fn new(rules: &Rules, disk: Disk, rect: Rect) -> Self {
        let ((low, high), [far_x, far_y]) = (disk.unit_corners(rect), disk.far_corner(rect));
        let across = rules.chebyshev_count([low[0], far_y], [high[0], far_y]);
        Self::with_nodes(
            disk,
            rect,
            [across, rules.chebyshev_count([far_x, low[1]], [far_x, high[1]])],
        )
    }

    /// A tile anywhere, with at least this many nodes across and down.
    pub(super) fn with_nodes(disk: Disk, rect: Rect, least: [usize; 2]) -> Self {
        let center = disk.to_unit(rect.frame().center());
        Self {
            rect,
            symmetry: if center == [0.0; 2] { Symmetry::Mirrored } else { Symmetry::None },
            counts: least.map(Cosine::good_size),
            center,
            half_size: [rect.width, rect.height].map(|side| 0.5 * side as f64 / disk.radius),
        }
    }

    pub fn node_count(&self) -> usize {
        self.counts[0] * self.counts[1]
    }

    /// The transform of its nodes alone, and their symmetry there. Only the gridded one gains from a square's.
    pub fn own_route(&self, context: Context, order: usize) -> (Route, Symmetry) {
        let route = Route::of_lattice(context, order, self.lattice(), self.symmetry);
        let is_square = self.rect.width == self.rect.height && self.counts[0] == self.counts[1];
        match (route, self.symmetry) {
            (Route::Gridded, Symmetry::Mirrored) if is_square => (route, Symmetry::Square),
            _ => (route, self.symmetry),
        }
    }

    /// Its nodes come row by row, and without symmetry one quadrant after another.
    pub fn lattice(&self) -> Lattice {
        let [across, down] = self.counts.map(|count| count / 2);
        let image =
            |quadrants| (self.symmetry == Symmetry::None).then_some(quadrants * across * down);
        Lattice {
            chords: Places { run: across, stride: 1, image: image(1) },
            along: Places { run: down, stride: across, image: image(2) },
        }
    }

    /// The nodes that stand for all.
    pub fn point_count(&self, symmetry: Symmetry) -> usize {
        let half = self.counts[0] / 2;
        if symmetry == Symmetry::Square {
            half * (half + 1) / 2
        } else {
            self.node_count() / symmetry.planes()
        }
    }

    pub fn product_cost(&self) -> f64 {
        costs::tile([self.rect.width, self.rect.height], self.counts)
    }

    /// The matrix products' share of the time.
    pub fn product_share(&self, order: usize) -> f64 {
        let transform = costs::lattice(order, self.lattice().counts(), self.symmetry);
        self.product_cost() / (self.product_cost() + transform)
    }
}
