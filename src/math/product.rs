//! The matrix product under tiles, chords and stencils.
//!
//! It is ours rather than a crate's for what a general one does not promise: each element is summed
//! in one fixed order whatever the strides, nothing is allocated, and the instruction set can be forced.

use std::ops::Range;

use fearless_simd::f64x4;

use crate::infra::error::Result;
use crate::infra::memory::Aligned;
use crate::infra::runtime::simd::{InstructionSet, Simd, SimdBase, Vector, vectorized};

/// The kernel keeps `ROWS` × `VECTORS` sums in registers. Under AVX2 it then needs all sixteen, and the
/// least change can make the compiler spill one, which costs a third of the speed.
const ROWS: usize = 4;
const VECTORS: usize = 3;
/// The narrowest vector. A wider one would be a quarter padding at order 20.
pub(crate) const QUAD: usize = 4;

/// An odd number of cache lines, which keeps a block's rows off each other's cache sets.
pub(crate) fn padded(length: usize) -> usize {
    length.next_multiple_of(8) | 8
}

/// The right factor, cut into panels as wide as the kernel and padded to whole quads.
pub(crate) struct Panels {
    values: Aligned,
    depth: usize,
    /// With the padding.
    pub columns: usize,
    lanes: usize,
}

impl Panels {
    pub fn zeroed(set: InstructionSet, depth: usize, columns: usize) -> Result<Self> {
        let columns = columns.next_multiple_of(QUAD);
        Ok(Self { values: Aligned::zeroed(depth * columns)?, depth, columns, lanes: set.lanes() })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values)
    }

    /// Stretches of columns, each cut into panels from its start. A last panel of one vector would wait on its few sums,
    /// so it takes a vector from the one before.
    fn stretches(&self) -> [Range<usize>; 2] {
        let Self { columns, lanes, .. } = *self;
        let is_short = columns > lanes && columns % (VECTORS * lanes) == lanes;
        let cut = if is_short { columns - 2 * lanes } else { columns };
        [0..cut, cut..columns]
    }

    /// The first column and the width of the panel that holds a column.
    fn panel_of(&self, column: usize) -> (usize, usize) {
        let ([head, tail], width) = (self.stretches(), VECTORS * self.lanes);
        if column >= head.end {
            return (tail.start, tail.len());
        }
        let first = column - column % width;
        (first, width.min(head.end - first))
    }

    /// Sets a row from its start.
    pub fn set_row(&mut self, row: usize, mut values: impl Iterator<Item = f64>) {
        let ([head, tail], depth) = (self.stretches(), self.depth);
        let (head, rest) = self.values.split_at_mut(head.end * depth);
        for panel in
            head.chunks_mut(depth * VECTORS * self.lanes).chain((!tail.is_empty()).then_some(rest))
        {
            let width = panel.len() / depth;
            panel[row * width..][..width]
                .iter_mut()
                .zip(&mut values)
                .for_each(|(slot, value)| *slot = value);
        }
    }

    /// Sets a column from its start.
    pub fn set_column(&mut self, column: usize, values: impl Iterator<Item = f64>) {
        let (first, width) = self.panel_of(column);
        let rows = self.values[first * self.depth..][..width * self.depth].chunks_exact_mut(width);
        rows.zip(values).for_each(|(row, value)| row[column - first] = value);
    }
}

/// The left factor: element (i, k) is `values[i·row_stride + k·depth_stride]`.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a> {
    pub values: &'a [f64],
    pub rows: usize,
    pub depth: usize,
    pub row_stride: usize,
    pub depth_stride: usize,
}

/// Multiplies `left` by the rows of `right` from `first` on. Row i goes to `out[i·stride..]`, which
/// is overwritten unless the product `adds` to it.
pub(crate) fn multiply(
    set: InstructionSet,
    left: Strided,
    right: &Panels,
    first: usize,
    adds: bool,
    out: &mut [f64],
    stride: usize,
) {
    assert!(left.rows > 0 && left.depth > 0 && first + left.depth <= right.depth);
    assert!(
        (left.rows - 1) * left.row_stride + (left.depth - 1) * left.depth_stride
            < left.values.len()
    );
    for columns in right.stretches().into_iter().filter(|columns| !columns.is_empty()) {
        vectorized!(set, multiply_panels(left, (right, columns), first, adds, out, stride));
    }
}

#[inline(always)]
fn multiply_panels<S: Simd, V: Vector<S>>(
    simd: S,
    left: Strided,
    (right, columns): (&Panels, Range<usize>),
    first: usize,
    adds: bool,
    out: &mut [f64],
    stride: usize,
) {
    for column in columns.clone().step_by(VECTORS * V::LEN) {
        let width = (VECTORS * V::LEN).min(columns.end - column);
        let panel = &right.values[column * right.depth + first * width..][..left.depth * width];
        let out = &mut out[column..];
        match (width / V::LEN, width % V::LEN / QUAD) {
            (0, _) => multiply_panel::<S, V, 0, 1>(simd, left, panel, adds, out, stride),
            (1, 0) => multiply_panel::<S, V, 1, 0>(simd, left, panel, adds, out, stride),
            (1, _) => multiply_panel::<S, V, 1, 1>(simd, left, panel, adds, out, stride),
            (2, 0) => multiply_panel::<S, V, 2, 0>(simd, left, panel, adds, out, stride),
            (2, _) => multiply_panel::<S, V, 2, 1>(simd, left, panel, adds, out, stride),
            _ => multiply_panel::<S, V, VECTORS, 0>(simd, left, panel, adds, out, stride),
        }
    }
}

/// A panel of `WIDE` vectors and `TAIL` quads.
#[inline(always)]
fn multiply_panel<S: Simd, V: Vector<S>, const WIDE: usize, const TAIL: usize>(
    simd: S,
    left: Strided,
    panel: &[f64],
    adds: bool,
    out: &mut [f64],
    stride: usize,
) {
    let split = WIDE * V::LEN;
    for top in (0..left.rows).step_by(ROWS) {
        // Past the end, the last row is computed again.
        let rows: [usize; ROWS] = std::array::from_fn(|row| (top + row).min(left.rows - 1));
        let mut head = [[V::splat(simd, 0.0); WIDE]; ROWS];
        let mut tail = [[f64x4::splat(simd, 0.0); TAIL]; ROWS];
        // Indexed, since the compiler keeps the sums in memory if iterators move them.
        if adds {
            for at in 0..ROWS {
                head[at] = load(simd, &out[rows[at] * stride..]);
                tail[at] = load(simd, &out[rows[at] * stride + split..]);
            }
        }
        for (k, values) in panel.chunks_exact(split + TAIL * QUAD).enumerate() {
            let right = (load(simd, values), load(simd, &values[split..]));
            for ((head, tail), row) in head.iter_mut().zip(&mut tail).zip(rows) {
                // SAFETY: row < left.rows and k < left.depth, and `multiply` asserted that the
                // last such element is in bounds.
                let factor = unsafe {
                    *left.values.get_unchecked(row * left.row_stride + k * left.depth_stride)
                };
                add_scaled(simd, factor, right.0, head);
                add_scaled(simd, factor, right.1, tail);
            }
        }
        for at in 0..ROWS {
            store(head[at], &mut out[rows[at] * stride..]);
            store(tail[at], &mut out[rows[at] * stride + split..]);
        }
    }
}

#[inline(always)]
fn load<S: Simd, V: Vector<S>, const N: usize>(simd: S, values: &[f64]) -> [V; N] {
    let mut vectors = [V::splat(simd, 0.0); N];
    for (vector, values) in vectors.iter_mut().zip(values[..N * V::LEN].chunks_exact(V::LEN)) {
        *vector = V::from_slice(simd, values);
    }
    vectors
}

#[inline(always)]
fn store<S: Simd, V: Vector<S>, const N: usize>(vectors: [V; N], values: &mut [f64]) {
    for (vector, values) in vectors.iter().zip(values[..N * V::LEN].chunks_exact_mut(V::LEN)) {
        vector.store_slice(values);
    }
}

#[inline(always)]
fn add_scaled<S: Simd, V: Vector<S>, const N: usize>(
    simd: S,
    factor: f64,
    vectors: [V; N],
    sums: &mut [V; N],
) {
    for (sum, vector) in sums.iter_mut().zip(vectors) {
        *sum = V::splat(simd, factor).mul_add(vector, *sum);
    }
}
