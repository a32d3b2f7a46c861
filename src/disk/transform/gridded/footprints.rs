//! Mirrored points as `strips` take them: sorted, and with their kernels evaluated.

use std::ops::Range;

use fearless_simd::f64x4;

use super::Tables;
use super::polar::{Place, locate_all};
use crate::disk::geometry::{Symmetry, mix_mirrors};
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, SimdBase, Vector, prefetch};
use crate::infra::runtime::{Context, Ends, Lease};
use crate::math::kernel::WIDTH;

/// The columns of a *patch*, which is as much of a strip as the registers hold.
pub(super) const COLUMNS: usize = 3;
/// The patches along a strip that a point reaches.
pub(super) const REACH: usize = WIDTH / COLUMNS + 1;

const TALLEST_STRIP: usize = 4;

/// A point's *footprint* has its kernel across, between zeros to whole patches; its kernel down, between
/// zeros for the tallest strip; and its weights. These are where the last two start.
pub(super) const DOWN: usize = REACH * COLUMNS + TALLEST_STRIP - 1;
pub(super) const WEIGHTS: usize = DOWN + WIDTH + TALLEST_STRIP - 1;

/// Points are asked for this far ahead.
const AHEAD: usize = 16;

/// The points, sorted by the first row that they reach.
pub(super) struct Source<'a> {
    pub tables: &'a Tables,
    pub symmetry: Symmetry,
    weights: &'a [f64],
    places: Vec<Place>,
    by_row: Vec<u32>,
    ends: Ends,
    _leases: [Lease<'a>; 2],
}

impl<'a> Source<'a> {
    pub fn new(
        context: Context<'a>,
        tables: &'a Tables,
        points: Points,
        weights: &'a [f64],
    ) -> Result<Self> {
        let (places, places_lease) = locate_all(context, tables.quarter, points)?;
        let (mut by_row, lease) = context.filled(points.len(), 0)?;
        let row_of = |point: u32| places[point as usize].row as usize;
        let ends =
            context.sort_by_key(0..points.len() as u32, tables.rows(), row_of, &mut by_row)?;
        Ok(Self {
            tables,
            symmetry: points.symmetry,
            weights,
            places,
            by_row,
            ends,
            _leases: [places_lease, lease],
        })
    }

    pub fn weights_of_point(&self) -> usize {
        self.weights.len() / self.places.len()
    }

    /// Where in `by_row` the points are that reach some rows.
    pub fn reaching(&self, rows: Range<usize>) -> Range<usize> {
        self.ends.range(rows.start.saturating_sub(WIDTH - 1)).start
            ..self.ends.range(rows.end - 1).end
    }

    pub fn footprint_length(&self) -> usize {
        WEIGHTS + self.weights_of_point()
    }

    /// Their footprints go round in some `room`, in the order of `by_row`.
    pub fn members<'c>(
        &self,
        context: Context<'c>,
        rows: Range<usize>,
        patches: usize,
        room: usize,
    ) -> Result<Members<'c>> {
        let (all, length) = (self.reaching(rows.clone()), self.footprint_length());
        let keys = patches * (rows.len() + WIDTH);
        let _lease =
            context.lease(2 * all.len() * size_of::<Member>() + keys * size_of::<u32>())?;
        let mut listed = memory::with_capacity(all.len())?;
        let mut next = all.start % room;
        listed.extend(self.by_row[all].iter().map(|&point| {
            let slot = next;
            next = if slot + 1 == room { 0 } else { slot + 1 };

            let Place { row, column, .. } = self.places[point as usize];
            Member {
                footprint: (slot * length) as u32,
                row: row as u16,
                patch: (column as usize / COLUMNS) as u16,
            }
        }));
        let rows = rows.start.saturating_sub(WIDTH - 1)..rows.end;
        let key = |member: Member| {
            usize::from(member.patch) * rows.len() + usize::from(member.row) - rows.start
        };
        let mut sorted = memory::copied(&listed)?;
        let ends =
            context.sort_by_key(listed.iter().copied(), patches * rows.len(), key, &mut sorted)?;
        Ok(Members { sorted, ends, rows, _lease })
    }
}

/// What a strip needs to know of a point.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    /// Where its footprint starts.
    pub footprint: u32,
    /// The first row and the first patch that it reaches.
    pub row: u16,
    patch: u16,
}

/// The points that reach a task, by patch and then by row.
pub(super) struct Members<'a> {
    sorted: Vec<Member>,
    ends: Ends,
    /// Those in which they start.
    rows: Range<usize>,
    _lease: Lease<'a>,
}

impl Members<'_> {
    /// Those that start in a patch, and reach some rows.
    #[inline(always)]
    pub fn joining(&self, patch: usize, rows: Range<usize>) -> &[Member] {
        let key = |row: usize| patch * self.rows.len() + row - self.rows.start;
        let first = self.ends.range(key(rows.start.saturating_sub(WIDTH - 1))).start;
        &self.sorted[first..self.ends.range(key(rows.end - 1)).end]
    }
}

/// For some places in the order by rows. They go round in `footprints`, as [`Source::members`] expects.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
pub(super) fn make_footprints<S: Simd, V: Vector<S>>(
    simd: S,
    source: &Source,
    fresh: Range<usize>,
    footprints: &mut [f64],
) {
    let (tables, weights, places, by_row) =
        (source.tables, source.weights, &source.places[..], &source.by_row[..]);
    let (length, zero) = (source.footprint_length(), f64x4::splat(simd, 0.0));
    let room = footprints.len() / length;
    let mut slot = fresh.start % room;
    for at in fresh {
        let (point, later) = (by_row[at] as usize, *by_row.get(at + AHEAD).unwrap_or(&0) as usize);
        let Place { column, row_offset, column_offset, .. } = places[point];
        prefetch(places, later);
        let footprint = &mut footprints[slot * length..][..length];
        for start in [0, WIDTH, DOWN - 4, WEIGHTS - 4] {
            zero.store_slice(&mut footprint[start..][..4]);
        }
        let [across, down] = tables.kernel.weights(simd, [column_offset, row_offset]);
        let shift = column as usize % COLUMNS;
        for quad in 0..WIDTH / 4 {
            across[quad].store_slice(&mut footprint[shift + 4 * quad..][..4]);
            down[quad].store_slice(&mut footprint[DOWN + 4 * quad..][..4]);
        }
        for (first, images) in (0..).step_by(4).zip(footprint[WEIGHTS..].as_chunks_mut().0) {
            let part = |plane: usize| {
                prefetch(weights, (first + plane) * places.len() + later);
                0.25 * weights[(first + plane) * places.len() + point]
            };
            *images = mix_mirrors([part(0), part(1), part(2), part(3)]);
        }
        slot = if slot + 1 == room { 0 } else { slot + 1 };
    }
}
