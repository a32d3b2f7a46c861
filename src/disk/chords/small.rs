//! Many small disks at low order, each at a place of its own on the grid.
//!
//! Most of their time would go to setting up. So a disk is one block, its rim goes by its `crossings`, and a
//! stored matrix stands for the steps from a spectrum to the sums along the chords.

use std::ops::Range;

use num_complex::Complex64;

use super::crossings::{Lines, sum_rim};
use super::nodes::Nodes;
use super::spectrum::finish;
use super::strip::{Lanes, Terms, waves_of_parity};
use super::sweep::STRIP;
use crate::disk::basis::{green, moment_count, moment_indices};
use crate::disk::geometry::{Disk, Sampling, planes_of};
use crate::infra::error::Result;
use crate::infra::memory::{self, Aligned};
use crate::infra::runtime::simd::{MAX_LANES, Select, Simd, Vector, autovectorized, vectorized};
use crate::infra::runtime::{Context, Table};
use crate::infra::samples::{Field, Rect};

/// Functions whose sums stay in registers.
const TOGETHER: usize = 24;
/// Between the rows of a disk's pixels.
pub(super) const STRIDE: usize = STRIP + MAX_LANES;
/// The rim's rounding follows its steps, however little of their pixels is left. They may have this many times
/// the norm of what the disk really holds.
const STEEPEST_RIM: f64 = 40.0;

/// Beyond these, a sum may have overflowed or underflowed.
const SAFE_SQUARES: Range<f64> = 1e-250..1e250;

/// The real functions that go with one parity in x and y.
#[derive(Default)]
struct Plane {
    /// Each one's moment, and 0 for its real part or 1 for the imaginary.
    outputs: Vec<[usize; 2]>,
    /// For each `TOGETHER` of those, what each term of the spectrum weighs.
    weights: Vec<[f64; TOGETHER]>,
}

pub(crate) struct SmallDisks {
    order: usize,
    /// Of the spectrum's rows, and the most waves in a plane's row.
    pairs: usize,
    planes: [Plane; 4],
}

impl Table for SmallDisks {
    /// The order.
    type Key = usize;

    fn build(context: Context, order: usize) -> Result<Self> {
        let nodes = Nodes::new(context, order, Sampling::Average)?;
        let (pairs, mut planes) = (nodes.pairs(), <[Plane; 4]>::default());
        for (place, (_, m)) in moment_indices(nodes.degree).enumerate() {
            for (part, plane) in planes_of(true, m).into_iter().enumerate().take(1 + m.min(1)) {
                memory::push(&mut planes[plane].outputs, [place, part])?;
            }
        }
        for (parity, Plane { outputs, weights }) in planes.iter_mut().enumerate() {
            *weights =
                memory::filled(outputs.len().div_ceil(TOGETHER) * pairs * pairs, [0.0; TOGETHER])?;
            for term in 0..pairs * pairs {
                let mut spectrum = context.zeros(nodes.spectrum_length())?;
                spectrum[(term / pairs * 4 + parity) * nodes.columns() + term % pairs] = 1.0;
                let mut sums = memory::filled(moment_count(nodes.degree), Complex64::ZERO)?;
                finish(context, &nodes, spectrum, None, &mut sums)?;
                for (at, &[place, part]) in outputs.iter().enumerate() {
                    weights[at / TOGETHER * pairs * pairs + term][at % TOGETHER] =
                        [sums[place].re, sums[place].im][part];
                }
            }
        }
        Ok(Self { order, pairs, planes })
    }

    fn bytes(&self) -> usize {
        self.planes.iter().map(|plane| size_of_val(&*plane.weights)).sum()
    }
}

impl SmallDisks {
    /// In pixels.
    pub const LARGEST_RADIUS: f64 = 0.5 * STRIP as f64;

    /// Adds one channel's ∬ f·U to `sums`. The field is 0 beyond `bounds`, which the disk must touch.
    /// False if that lost digits, or met a pixel that is not finite.
    /// `room` is kept from disk to disk, which spares clearing it.
    pub fn integrate(
        &self,
        context: Context,
        (field, bounds, channel): (&dyn Field, Rect, usize),
        disk: Disk,
        room: &mut Aligned,
        sums: &mut [Complex64],
    ) -> Result<bool> {
        let mut lines = [Lines::beyond(disk.radius), Lines::beyond(disk.radius)];
        autovectorized(
            context.instructions(),
            #[inline(always)]
            || {
                lines[0].place(disk.center_x);
                lines[1].place(disk.center_y);
            },
        );
        let [across, down] = &lines;
        let [(left, columns), (top, rows)] =
            [across.within(bounds.width), down.within(bounds.height)];
        let (rect, cells) = (Rect::spanning(columns, rows), (down.count + 1) * STRIDE);
        let length = cells
            + 2 * self.pairs * STRIDE
            + 2 * (self.order + 3) * (across.count.max(down.count) + MAX_LANES);
        let _lease = context.lease(length * size_of::<f64>())?;
        if room.len() < length {
            *room = Aligned::zeroed(length)?;
        }
        let (pixels, room) = room.split_at_mut(cells);
        if rect.area() < (across.count + 1) * (down.count + 1) {
            pixels.fill(0.0);
        }
        field.read(
            context.instructions(),
            rect,
            channel,
            &mut pixels[top * STRIDE + left..],
            STRIDE,
        );
        let mut on_chords =
            memory::filled(moment_count(self.order + 1) + self.order + 1, Complex64::ZERO)?;
        let [held, steps] = vectorized!(
            context.instructions(),
            sum_disk(self, &lines, pixels, room, &mut on_chords)
        );
        let (on_chords, on_rim) = on_chords.split_at(moment_count(self.order + 1));
        green::add_from_chords(self.order, on_chords, on_rim, sums);
        let size = held.max(sums[0].norm_sqr());
        if size == 0.0 {
            // The squares may only have underflowed.
            return Ok(pixels
                .chunks(STRIDE)
                .all(|row| row[..=across.count].iter().all(|&pixel| pixel == 0.0)));
        }
        Ok(SAFE_SQUARES.contains(&(held + sums[0].norm_sqr()))
            && steps <= STEEPEST_RIM.powi(2) * size)
    }
}

/// Sets the sums along the chords, which those on the rim follow. Returns the squared norms of the chords'
/// weights, and of the steps along the rim.
#[inline(always)]
fn sum_disk<S: Simd, V: Vector<S>>(
    simd: S,
    table: &SmallDisks,
    lines: &[Lines; 2],
    pixels: &[f64],
    room: &mut [f64],
    sums: &mut [Complex64],
) -> [f64; 2] {
    let (along, waves) = room.split_at_mut(2 * table.pairs * STRIDE);
    let (on_chords, on_rim) = sums.split_at_mut(moment_count(table.order + 1));
    let (length, along) =
        (lines[0].count.next_multiple_of(V::LEN).max(V::LEN), along.as_chunks_mut::<STRIDE>().0);
    let held = sum_chords::<S, V>(simd, lines, pixels, length, along);
    let steps = sum_rim::<S, V>(simd, lines, pixels, waves, on_rim);
    let (waves, zero) = (&waves[..2 * (table.order + 2) * length], V::splat(simd, 0.0));
    let mut terms = vec![0.0; table.pairs * table.pairs];
    for (parity, plane) in table.planes.iter().enumerate() {
        terms.fill(0.0);
        for (column, wave) in waves_of_parity(waves, length, [parity % 2, parity / 2]).enumerate() {
            // Two rows at a time, which share the wave's loads.
            for first in (0..table.pairs).step_by(2) {
                let pairs = [first, (first + 1).min(table.pairs - 1)];
                let rows = pairs.map(|pair| along[2 * pair + parity / 2].chunks_exact(V::LEN));
                let ([upper, lower], mut sums) = (rows, [zero; 2]);
                for (wave, (upper, lower)) in wave.chunks_exact(V::LEN).zip(upper.zip(lower)) {
                    let wave = V::from_slice(simd, wave);
                    sums = [
                        V::from_slice(simd, upper).mul_add(wave, sums[0]),
                        V::from_slice(simd, lower).mul_add(wave, sums[1]),
                    ];
                }
                terms[pairs[0] * table.pairs + column] = sums[0].reduce_sum();
                terms[pairs[1] * table.pairs + column] = sums[1].reduce_sum();
            }
        }
        for (outputs, weights) in
            plane.outputs.chunks(TOGETHER).zip(plane.weights.chunks_exact(terms.len()))
        {
            let mut totals = [zero; TOGETHER / 4];
            for (&term, weights) in terms.iter().zip(weights) {
                for (at, total) in totals[..TOGETHER / V::LEN].iter_mut().enumerate() {
                    *total =
                        V::load(simd, weights, at * V::LEN).mul_add(V::splat(simd, term), *total);
                }
            }
            for (at, &[place, part]) in outputs.iter().enumerate() {
                let Complex64 { re, im } = &mut on_chords[place];
                *(if part == 0 { re } else { im }) = totals[at / V::LEN][at % V::LEN];
            }
        }
    }
    [held, steps]
}

/// Sets the sums along the first `length` chords, and returns the squared norm of their weights.
#[inline(always)]
fn sum_chords<S: Simd, V: Vector<S>>(
    simd: S,
    [across, down]: &[Lines; 2],
    pixels: &[f64],
    length: usize,
    along: &mut [[f64; STRIDE]],
) -> f64 {
    let (zero, unit) = (V::splat(simd, 0.0), V::splat(simd, 1.0 / across.chords.radius));
    let mut squares = zero;
    for line in (0..length).step_by(V::LEN) {
        let (lanes, half) = (
            Lanes::<V>::load(simd, &across.chords, line),
            V::load(simd, &across.chords.halves, line),
        );
        let [first, last] = down.cells_at(half.reduce_max());
        for sums in &mut *along {
            zero.store(sums, line);
        }
        for top in (first..=last).step_by(2) {
            let mut terms: [Terms<V, true>; 2] = [lanes.terms(simd, [0.0; 2], zero); 2];
            for (row, terms) in (top..=last).zip(&mut terms) {
                let (pixels, [start, end]) = (&pixels[row * STRIDE + line..], down.sides(row));
                // What the disk leaves out may hold anything.
                let is_met = half.simd_gt(V::splat(simd, start.max(-end).max(0.0)));
                let step = is_met.select(V::load(simd, pixels, 0) - V::load(simd, pixels, 1), zero);
                *terms = lanes.terms(simd, [start, end], step * unit);
            }
            squares = terms[0]
                .current
                .mul_add(terms[0].current, terms[1].current.mul_add(terms[1].current, squares));
            for pair in along.as_chunks_mut::<2>().0 {
                for sums in pair {
                    (V::load(simd, sums, line) + (terms[0].current + terms[1].current))
                        .store(sums, line);
                    terms[0].advance();
                    terms[1].advance();
                }
            }
        }
    }
    squares.reduce_sum()
}
