//! The sums along each chord against P(k), with neighbouring chords across the lanes, and their transpose.
//!
//! A vector of chords has a row of *slots* for each even k and the next: one each, or with mirrored points
//! the parts that are even and odd in x.

#![allow(clippy::needless_range_loop, reason = "the tests' profile does not inline `zip`")]

use super::families::Families;
use super::recurrence::{ADDING, Recurrence, Step, padding};
use super::{Rows, parts};
use crate::disk::geometry::Lattice;
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector, prefetch};
use crate::math::Rules;

pub(super) struct Chords<'a> {
    pub points: Points<'a>,
    pub lattice: Lattice,
    /// Each one's x and half length, and then zeros.
    pub x: Vec<f64>,
    pub half: Vec<f64>,
    /// For each vector, the steps along it that matter. A short chord needs few, as it needs few nodes.
    pub reach: Vec<usize>,
}

impl<'a> Chords<'a> {
    pub fn new(
        context: Context,
        order: usize,
        points: Points<'a>,
        lattice: Lattice,
    ) -> Result<Self> {
        let (count, lanes) = (lattice.chords.count(), context.instructions().lanes());
        let zeros = || memory::filled(count.next_multiple_of(lanes) + padding(lanes), 0.0);
        let (mut x, mut half) = (zeros()?, zeros()?);
        for chord in 0..count {
            x[chord] = points.x[lattice.chords.of(chord)];
            // From the rounded square that the recurrence sees: near the ends, an exacter h would belong to
            // another point, and the basis would not add up. A node may be rounded onto the rim.
            half[chord] = (1.0 - x[chord] * x[chord]).max(f64::EPSILON / 2.0).sqrt();
        }
        let (rules, mut reach) =
            (context.table::<Rules>(order)?, memory::with_capacity(count.div_ceil(lanes))?);
        reach.extend(half[..count].chunks(lanes).map(|halves| {
            let longest = 2.0 * halves.iter().copied().fold(0.0, f64::max);
            rules.chebyshev_count_along(longest).min(order) / 2 + 1
        }));
        Ok(Self { points, lattice, x, half, reach })
    }

    #[inline(always)]
    fn vector<S: Simd, V: Vector<S>>(&self, simd: S, vector: usize) -> Lanes<V> {
        let (chords, mut places, mut half) =
            (self.lattice.chords, [0; MAX_LANES], V::splat(simd, 0.0));
        for lane in 0..V::LEN {
            // The spare lanes repeat the last chord.
            let chord = (vector * V::LEN + lane).min(chords.count() - 1);
            (places[lane], half[lane]) = (chords.of(chord), self.half[chord]);
        }
        let is_run = (0..V::LEN).all(|lane| places[lane] == places[0] + lane);
        Lanes { places, is_run, half }
    }

    #[inline(always)]
    fn sum<S: Simd, V: Vector<S>, const SLOTS: usize>(
        &self,
        simd: S,
        steps: &[Step],
        weights: &[f64],
        vector: usize,
        slots: &mut [f64],
    ) {
        let (lanes, steps) = (self.vector::<S, V>(simd, vector), &steps[..self.reach[vector]]);
        let (zero, along) = (V::splat(simd, 0.0), self.lattice.along);
        slots[..steps.len() * SLOTS * V::LEN].fill(0.0);
        for first in (0..along.count()).step_by(ADDING) {
            let (mut squares, mut block) = ([zero; ADDING], [[zero; ADDING]; SLOTS]);
            for chain in 0..ADDING.min(along.count() - first) {
                let place = along.of(first + chain);
                let t = lanes.load(simd, self.points.y, place) / lanes.half;
                for slot in 0..SLOTS {
                    let plane = if SLOTS == 2 { 0 } else { slot };
                    let weight = lanes.load(simd, weights, plane * self.points.len() + place);
                    block[slot][chain] = if 2 * slot < SLOTS { weight } else { weight * t };
                }
                squares[chain] = t * t;
            }
            Recurrence::start(simd, squares, [V::splat(simd, 1.0); ADDING])
                .accumulate(simd, steps, &block, slots);
        }
    }

    /// `N` points at a time.
    #[inline(always)]
    fn evaluate<S: Simd, V: Vector<S>, const SLOTS: usize, const N: usize>(
        &self,
        simd: S,
        steps: &[Step],
        slots: &[f64],
        vector: usize,
        values: &mut [f64],
    ) {
        let (lanes, steps) = (self.vector::<S, V>(simd, vector), &steps[..self.reach[vector]]);
        let (zero, along) = (V::splat(simd, 0.0), self.lattice.along);
        for first in (0..along.count()).step_by(N) {
            let [mut t, mut squares] = [[zero; N]; 2];
            for chain in 0..N {
                let place = along.of((first + chain).min(along.count() - 1));
                t[chain] = lanes.load(simd, self.points.y, place) / lanes.half;
                squares[chain] = t[chain] * t[chain];
            }
            let terms = slots.chunks_exact(SLOTS * V::LEN).map(
                #[inline(always)]
                |slots| {
                    let mut terms = [zero; SLOTS];
                    for slot in 0..SLOTS {
                        terms[slot] = V::load(simd, slots, slot * V::LEN);
                    }
                    terms
                },
            );
            let totals = Recurrence::start(simd, squares, [V::splat(simd, 1.0); N])
                .combine(simd, steps, terms);
            for chain in 0..N {
                let point = first + chain;
                if point >= along.count() {
                    break;
                }
                if SLOTS == 2 {
                    totals[1][chain]
                        .mul_add(t[chain], totals[0][chain])
                        .store(values, point * V::LEN);
                    continue;
                }
                for slot in 0..SLOTS {
                    let total = totals[slot][chain];
                    let value = if 2 * slot < SLOTS { total } else { total * t[chain] };
                    value.store(values, (point * SLOTS + slot) * V::LEN);
                }
            }
        }
    }

    /// Puts one vector's values in their places, point after point.
    pub fn scatter<const PLANES: usize>(
        &self,
        (vector, lanes): (usize, usize),
        values: &[f64],
        out: &mut [f64],
    ) {
        let (Lattice { chords, along }, out) = (self.lattice, out.as_chunks_mut::<PLANES>().0);
        for (lane, chord) in (vector * lanes..chords.count()).take(lanes).enumerate() {
            let out = &mut out[chords.of(chord)..];
            for (point, values) in values.chunks_exact(PLANES * lanes).enumerate() {
                for plane in 0..PLANES {
                    out[along.of(point)][plane] = values[plane * lanes + lane];
                }
            }
        }
    }
}

/// Sets a vector's slots.
#[inline(always)]
pub(super) fn sum_along<S: Simd, V: Vector<S>>(
    simd: S,
    chords: &Chords,
    families: &Families,
    weights: &[f64],
    vector: usize,
    slots: &mut [f64],
) {
    if parts(chords.points) == 1 {
        chords.sum::<S, V, 2>(simd, &families.along, weights, vector, slots)
    } else {
        chords.sum::<S, V, 4>(simd, &families.along, weights, vector, slots)
    }
}

/// The transpose: sets a vector of `values` for each plane of each point along the chords. `slots` is scratch space.
#[inline(always)]
pub(super) fn evaluate_along<S: Simd, V: Vector<S>>(
    simd: S,
    chords: &Chords,
    families: &Families,
    on_chords: Rows,
    vector: usize,
    [slots, values]: [&mut [f64]; 2],
) {
    let parts = parts(chords.points);
    for k in 0..2 * chords.reach[vector] {
        prefetch(on_chords.values, k * on_chords.length + (vector + 1) * parts * V::LEN);
        for part in 0..parts {
            let place = k * on_chords.length + (vector * parts + part) * V::LEN;
            V::load_padded(simd, on_chords.values, place).store(slots, (k * parts + part) * V::LEN);
        }
    }
    if parts == 1 {
        chords.evaluate::<S, V, 2, 3>(simd, &families.along, slots, vector, values)
    } else {
        chords.evaluate::<S, V, 4, 2>(simd, &families.along, slots, vector, values)
    }
}

/// One vector of chords.
struct Lanes<V> {
    places: [usize; MAX_LANES],
    /// Whether the places follow one another.
    is_run: bool,
    half: V,
}

impl<V> Lanes<V> {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, values: &[f64], along: usize) -> V
    where
        V: Vector<S>,
    {
        if self.is_run {
            return V::load(simd, values, along + self.places[0]);
        }
        let mut gathered = V::splat(simd, 0.0);
        for lane in 0..V::LEN {
            gathered[lane] = values[along + self.places[lane]];
        }
        gathered
    }
}
