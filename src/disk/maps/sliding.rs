//! Maps of small windows: each pixel's moments are slid along the rows, with neighbouring windows
//! across the lanes.
//!
//! A window's mirror images are folded as for a stencil. The rows are folded once for all the windows
//! that share them, and the columns as they are loaded.

use std::sync::Arc;

use super::Request;
use super::blend::{BLEND_RUN, Blend, blend_rows};
use super::sink::Sink;
use crate::disk::geometry::{Sampling, Window, planes_of};
use crate::disk::planner::{SLIDING_CHUNK, SLIDING_RUN};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, Vector, autovectorized, vectorized};
use crate::infra::runtime::{Context, Lease, Table};
use crate::math::product::padded;

/// Functions whose sums stay in registers: for two vectors of windows, or four under AVX-512.
const FUNCTIONS: usize = 6;

/// The weights of a window's first quadrant in one moment's real and imaginary part.
struct Mask([Vec<f64>; 2]);

impl Table for Mask {
    /// With (n, m) last.
    type Key = (Window, Sampling, (usize, usize));

    fn build(context: Context, (window, sampling, moment): Self::Key) -> Result<Self> {
        window.weights(context, sampling, moment).map(Self)
    }

    fn bytes(&self) -> usize {
        2 * size_of_val(&*self.0[0])
    }
}

/// A few real functions that go with the same fold.
struct Group {
    plane: usize,
    /// Each one's place: twice its map, and one more for an imaginary part.
    outputs: Vec<usize>,
    /// Pixel after pixel.
    weights: Vec<f64>,
}

/// A pixel of the first quadrant that is summed.
struct Pixel {
    column: usize,
    /// Among the folded rows, which run from the middle on and are followed by the blended ones.
    row: usize,
    /// Among a mask's weights.
    place: usize,
}

/// The pixels to sum for `maps` masks up to a degree, and the blends that they need.
fn summed_pixels(
    side: usize,
    sampling: Sampling,
    degree: usize,
    maps: usize,
) -> Result<(Vec<Pixel>, Vec<Blend>)> {
    let (window, middle, inset) =
        (Window::inscribed(side), side / 2, if side.is_multiple_of(2) { 0.5 } else { 0.0 });
    let (mut blends, mut blend_of, mut first) =
        (Vec::<Blend>::new(), memory::filled(side, None)?, side.div_ceil(2));
    // A longer blend waits until the rows that it would take in have cost as much as it does.
    let (price, mut spent) = ((degree / 2 + 1) * (degree / 2 + 3), 0);
    for (column, blend) in blend_of.iter_mut().enumerate().skip(middle).rev() {
        // The disk is the same along both axes. A middle row counts half, so it stays apart.
        let rows = side % 2..window.disk.row_span(sampling.intact(), column, middle..side).len();
        spent += (maps + 1) * (rows.end - blends.last().map_or(0, |last| last.rows.end));
        if spent >= price
            && let Some(next) = Blend::new(rows, inset, degree, first, blends.last())
        {
            (first, spent) = (first + next.kept.len(), 0);
            memory::push(&mut blends, next)?;
        }
        *blend = blends.len().checked_sub(1);
    }
    let mut pixels = Vec::new();
    let all =
        window.spans(sampling).flat_map(|(y, span)| span.map(move |column| (column, y - middle)));
    for (place, (column, row)) in all.enumerate() {
        let row = match blend_of[column]
            .map(|at| &blends[at])
            .filter(|blend| blend.rows.contains(&row))
        {
            Some(blend) => {
                blend.kept.iter().position(|&kept| kept == row).map(|at| blend.first + at)
            }
            None => Some(row),
        };
        row.map_or(Ok(()), |row| memory::push(&mut pixels, Pixel { column, row, place }))?;
    }
    Ok((pixels, blends))
}

pub(super) struct Masks<'a> {
    side: usize,
    step: usize,
    pixels: Vec<Pixel>,
    blends: Vec<Blend>,
    groups: Vec<Group>,
    _lease: Lease<'a>,
}

impl<'a> Masks<'a> {
    pub fn new(
        context: Context<'a>,
        request: &Request,
        moments: &[(usize, isize)],
    ) -> Result<Self> {
        let (side, sampling) = (request.windows.side, request.sampling);
        let (window, degree) =
            (Window::inscribed(side), moments.iter().map(|&(n, _)| n).max().unwrap_or(0));
        let lease = context.lease(4 * moments.len() * window.area() * size_of::<f64>())?;
        let (pixels, blends) = summed_pixels(side, sampling, degree, moments.len())?;
        let mut functions: [Vec<(usize, Arc<Mask>)>; 4] = Default::default();
        for (map, &(n, m)) in moments.iter().enumerate() {
            let m = m.unsigned_abs();
            let mask = context.table::<Mask>((window, sampling, (n, m)))?;
            for (part, plane) in
                planes_of(true, m).into_iter().enumerate().take(if m == 0 { 1 } else { 2 })
            {
                functions[plane].push((2 * map + part, mask.clone()));
            }
        }
        let mut groups = Vec::new();
        for (plane, functions) in
            functions.iter().enumerate().filter(|(_, functions)| !functions.is_empty())
        {
            for functions in
                functions.chunks(functions.len().div_ceil(functions.len().div_ceil(FUNCTIONS)))
            {
                let mut weights = memory::with_capacity(pixels.len() * functions.len())?;
                for pixel in &pixels {
                    weights.extend(
                        functions.iter().map(|(output, mask)| mask.0[output % 2][pixel.place]),
                    );
                }
                groups.push(Group {
                    plane,
                    outputs: functions.iter().map(|(output, _)| *output).collect(),
                    weights,
                });
            }
        }
        Ok(Self { side, step: request.windows.step, pixels, blends, groups, _lease: lease })
    }

    pub fn fill(&self, context: Context, sink: &mut Sink) -> Result<()> {
        let (&Self { side, step, .. }, windows, set) =
            (self, sink.windows(), context.instructions());
        // Columns that are a step apart lie together, so that a vector loads neighbouring windows.
        let phase_length =
            windows.width.min(SLIDING_CHUNK).next_multiple_of(SLIDING_RUN) + (side - 1) / step;
        let length = step.min(side) * phase_length;
        let (stride, rows) = (
            padded(length.next_multiple_of(BLEND_RUN)),
            self.blends.last().map_or(side.div_ceil(2), |last| last.first + last.kept.len()),
        );
        let place = |x: usize, row: usize| row * stride + x % step * phase_length + x / step;
        let mut taps = memory::with_capacity(self.pixels.len())?;
        taps.extend(self.pixels.iter().map(|&Pixel { column, row, .. }| {
            [place(column, row), place(side - 1 - column, row)]
                .map(|place| u32::try_from(place).expect("wide windows do not slide"))
        }));
        let mut folded = context.zeros(2 * rows * stride)?;
        let (even, odd) = folded.split_at_mut(rows * stride);

        // The sink gets long stretches of the output's memory, which the processor can see coming.
        let [width, height] = if sink.target.is_column_major() {
            [windows.width.min(SLIDING_CHUNK), 16]
        } else {
            [windows.width, 1]
        };
        let out_stride = padded(width.next_multiple_of(SLIDING_RUN));
        let plane_length = padded(height * out_stride);
        let mut values = context.buffer(2 * sink.moments.len() * plane_length)?;
        for rect in windows.blocks(width, height) {
            for (y, left) in rect
                .rows()
                .flat_map(|y| rect.columns().step_by(SLIDING_CHUNK).map(move |left| (y, left)))
            {
                context.checkpoint()?;
                let (width, row_length) =
                    (SLIDING_CHUNK.min(rect.columns().end - left), sink.block.size.width);
                let pixels = &sink.pixels[(y * row_length + left) * step..];
                let row = |y: usize| &pixels[y * row_length..][..(width - 1) * step + side];
                autovectorized(
                    set,
                    #[inline(always)]
                    || self.fold_rows(row, [even, odd], stride, phase_length),
                );
                // One fold at a time, while its rows are in the cache.
                for (fold, rows) in [&mut *even, &mut *odd].into_iter().enumerate() {
                    vectorized!(set, blend_rows(&self.blends, fold, rows, stride, length));
                    for group in self.groups.iter().filter(|group| group.plane / 2 == fold) {
                        let out = Outputs {
                            values: &mut values[(y - rect.y) * out_stride + left - rect.x..],
                            plane_length,
                            width,
                        };
                        vectorized!(set, slide_group(group, &taps, rows, out));
                    }
                }
            }
            for (map, parts) in values.chunks_exact_mut(2 * plane_length).enumerate() {
                let (real, imaginary) = parts.split_at_mut(plane_length);
                sink.take(map, rect, [real, imaginary], out_stride)?;
            }
        }
        Ok(())
    }

    /// Writes the sums and the differences of a window's mirrored rows, from the middle on.
    #[inline(always)]
    fn fold_rows<'p>(
        &self,
        row: impl Fn(usize) -> &'p [f64],
        [even, odd]: [&mut [f64]; 2],
        stride: usize,
        phase_length: usize,
    ) {
        let rows = even.chunks_exact_mut(stride).zip(odd.chunks_exact_mut(stride));
        for (y, (even, odd)) in (self.side / 2..self.side).zip(rows) {
            let (own, mirrored) = (row(y), row(self.side - 1 - y));
            let fold = |((even, odd), (own, mirrored)): ((&mut f64, &mut f64), (&f64, &f64))| {
                (*even, *odd) = (own + mirrored, own - mirrored)
            };
            if self.step == 1 {
                even.iter_mut().zip(odd).zip(own.iter().zip(mirrored)).for_each(fold);
                continue;
            }
            let phases =
                even.chunks_exact_mut(phase_length).zip(odd.chunks_exact_mut(phase_length));
            for (phase, (even, odd)) in phases.take(self.step.min(self.side)).enumerate() {
                let pairs = own[phase..].iter().zip(&mirrored[phase..]).step_by(self.step);
                even.iter_mut().zip(odd).zip(pairs).for_each(fold);
            }
        }
    }
}

/// One row of windows in each function's plane of values.
struct Outputs<'a> {
    values: &'a mut [f64],
    plane_length: usize,
    width: usize,
}

#[inline(always)]
fn slide_group<S: Simd, V: Vector<S>>(
    simd: S,
    group: &Group,
    taps: &[[u32; 2]],
    rows: &[f64],
    out: Outputs,
) {
    if const { V::LEN == 8 } {
        slide_functions::<S, V, 4>(simd, group, taps, rows, out)
    } else {
        slide_functions::<S, V, 2>(simd, group, taps, rows, out)
    }
}

#[inline(always)]
fn slide_functions<S: Simd, V: Vector<S>, const VECTORS: usize>(
    simd: S,
    group: &Group,
    taps: &[[u32; 2]],
    rows: &[f64],
    out: Outputs,
) {
    // With so few sums, more windows hide the latency.
    match group.outputs.len() {
        1 => slide::<S, V, 1, 4>(simd, group, taps, rows, out),
        2 => slide::<S, V, 2, 4>(simd, group, taps, rows, out),
        3 => slide::<S, V, 3, VECTORS>(simd, group, taps, rows, out),
        4 => slide::<S, V, 4, VECTORS>(simd, group, taps, rows, out),
        5 => slide::<S, V, 5, VECTORS>(simd, group, taps, rows, out),
        _ => slide::<S, V, FUNCTIONS, VECTORS>(simd, group, taps, rows, out),
    }
}

/// `taps` says where in `rows` the first window has each pixel, and its mirror image in x. In 32 bits
/// their ranges cannot overflow, which halves the checks.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn slide<S: Simd, V: Vector<S>, const N: usize, const VECTORS: usize>(
    simd: S,
    group: &Group,
    taps: &[[u32; 2]],
    rows: &[f64],
    out: Outputs,
) {
    for x in (0..out.width).step_by(VECTORS * V::LEN) {
        let weights = group.weights.as_chunks::<N>().0;
        let sums: [[V; VECTORS]; N] = if group.plane.is_multiple_of(2) {
            sum_taps::<S, V, N, VECTORS, false>(simd, weights, taps, &rows[x..])
        } else {
            sum_taps::<S, V, N, VECTORS, true>(simd, weights, taps, &rows[x..])
        };
        // Indexed, since the compiler keeps the sums in memory if iterators move them.
        for function in 0..N {
            let values = &mut out.values[group.outputs[function] * out.plane_length + x..]
                [..VECTORS * V::LEN];
            for at in 0..VECTORS {
                sums[function][at].store(values, at * V::LEN);
            }
        }
    }
}

#[inline(always)]
fn sum_taps<S: Simd, V: Vector<S>, const N: usize, const VECTORS: usize, const ODD_IN_X: bool>(
    simd: S,
    weights: &[[f64; N]],
    taps: &[[u32; 2]],
    rows: &[f64],
) -> [[V; VECTORS]; N] {
    let mut sums = [[V::splat(simd, 0.0); VECTORS]; N];
    for (&[own, mirrored], weights) in taps.iter().zip(weights) {
        let run = |start: u32| &rows[start as usize..start as usize + VECTORS * V::LEN];
        let (own, mirrored) = (run(own), run(mirrored));
        let mut folds = [V::splat(simd, 0.0); VECTORS];
        for (at, fold) in folds.iter_mut().enumerate() {
            let (own, mirrored) =
                (V::load(simd, own, at * V::LEN), V::load(simd, mirrored, at * V::LEN));
            *fold = if ODD_IN_X { own - mirrored } else { own + mirrored };
        }
        for (sums, &weight) in sums.iter_mut().zip(weights) {
            for (sum, fold) in sums.iter_mut().zip(folds) {
                *sum = fold.mul_add(V::splat(simd, weight), *sum);
            }
        }
    }
    sums
}
