//! A block's way to its spectrum, and from that spectrum's products to the sink.

use std::ops::Range;

use num_complex::Complex64;

use super::sink::Sink;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::autovectorized;
use crate::infra::runtime::{Buffer, Context, Lease};
use crate::infra::samples::Rect;
use crate::math::Fourier;

/// Lines that are transformed and then turned together, in the first-level cache.
const LINES: usize = 4;

/// Column after column.
pub(super) type Spectrum<'a> = (Vec<Complex64>, Lease<'a>);

/// The products of spectra whose transforms make up one map.
pub(super) trait Products {
    const COUNT: usize;

    /// Writes some columns of each, one product after another.
    fn multiply(&self, columns: Range<usize>, out: &mut [Complex64]);

    /// Takes one row of each transform, and leaves the map's in place of the first.
    #[inline(always)]
    fn join(&self, _rows: &mut [Complex64]) {}
}

pub(super) struct Transforms {
    step: usize,
    pub lengths: [usize; 2],
    along: [Fourier; 2],
}

/// The space that all the maps of a block pass through.
pub(super) struct Passage<'a> {
    context: Context<'a>,
    transforms: &'a Transforms,
    rows: Spectrum<'a>,
    lines: Vec<Complex64>,
    scratch: Vec<Complex64>,
    parts: Buffer<'a>,
}

impl Transforms {
    pub fn new(step: usize, lengths: [usize; 2]) -> Result<Self> {
        Ok(Self { step, lengths, along: [Fourier::new(lengths[0])?, Fourier::new(lengths[1])?] })
    }

    pub fn area(&self) -> usize {
        self.lengths[0] * self.lengths[1]
    }

    fn scratch(&self) -> Result<Vec<Complex64>> {
        let length = self.along[0].scratch_length().max(self.along[1].scratch_length());
        memory::filled(length, Complex64::ZERO)
    }

    /// The transform of an image, padded with zeros. Its `samples` go row after row.
    pub fn spectrum<'a, T: Copy>(
        &self,
        context: Context<'a>,
        samples: &[T],
        row_length: usize,
        value: impl Fn(T) -> Complex64,
    ) -> Result<Spectrum<'a>> {
        let [width, height] = self.lengths;
        let (mut columns, lease) = context.filled(width * height, Complex64::ZERO)?;
        let (mut lines, mut scratch) =
            (memory::filled(LINES * width, Complex64::ZERO)?, self.scratch()?);
        for (top, rows) in (0..).step_by(LINES).zip(samples.chunks(LINES * row_length)) {
            context.checkpoint()?;
            autovectorized(
                context.instructions(),
                #[inline(always)]
                || {
                    for (line, row) in lines.chunks_exact_mut(width).zip(rows.chunks(row_length)) {
                        line.iter_mut().zip(row).for_each(|(slot, &sample)| *slot = value(sample));
                        line[row_length..].fill(Complex64::ZERO);
                    }
                    lines[rows.len() / row_length * width..].fill(Complex64::ZERO);
                    if lines.iter().any(|&value| value != Complex64::ZERO) {
                        self.along[0].apply(&mut lines, &mut scratch);
                        turn(&lines, 1, width, &mut columns[top..], height);
                    }
                },
            );
        }
        for columns in columns.chunks_exact_mut(LINES * height) {
            context.checkpoint()?;
            self.along[1].apply(columns, &mut scratch);
        }
        Ok((columns, lease))
    }

    pub fn passage<'a>(
        &'a self,
        context: Context<'a>,
        windows: Rect,
        products: usize,
    ) -> Result<Passage<'a>> {
        let [width, height] = self.lengths.map(|length| products * length);
        Ok(Passage {
            context,
            transforms: self,
            rows: context.filled(windows.height * (width + Fourier::SKEW), Complex64::ZERO)?,
            lines: memory::filled(LINES * height, Complex64::ZERO)?,
            scratch: self.scratch()?,
            parts: context.buffer(2 * LINES * windows.width)?,
        })
    }
}

impl Passage<'_> {
    pub fn write<P: Products>(&mut self, map: usize, products: &P, sink: &mut Sink) -> Result<()> {
        let Self { context, transforms, rows: (rows, _), lines, scratch, parts } = self;
        let Transforms { step, lengths: [width, height], ref along } = **transforms;
        let (set, windows, stride) =
            (context.instructions(), sink.windows(), P::COUNT * width + Fourier::SKEW);
        // A small block takes a millisecond or so for a whole map.
        let checkpoint = || if width > 512 { context.checkpoint() } else { Ok(()) };
        for left in (0..width).step_by(LINES) {
            autovectorized(
                set,
                #[inline(always)]
                || {
                    products.multiply(left..left + LINES, lines);
                    along[1].apply(lines, scratch);
                    for (at, lines) in lines.chunks_exact(LINES * height).enumerate() {
                        turn(lines, step, windows.height, &mut rows[at * width + left..], stride);
                    }
                },
            );
            checkpoint()?;
        }
        for (top, rows) in (0..).step_by(LINES).zip(rows.chunks_mut(LINES * stride)) {
            let rect = Rect { y: top, height: rows.len() / stride, ..windows };
            if !sink.wants_any(rect.rows()) {
                continue;
            }
            let (real, imaginary) = parts.split_at_mut(LINES * windows.width);
            let parts =
                real.chunks_exact_mut(windows.width).zip(imaginary.chunks_exact_mut(windows.width));
            for (row, (real, imaginary)) in rows.chunks_exact_mut(stride).zip(parts) {
                let row = &mut row[..P::COUNT * width];
                along[0].apply(row, scratch);
                autovectorized(
                    set,
                    #[inline(always)]
                    || {
                        products.join(row);
                        split(row, step, real, imaginary)
                    },
                );
            }
            sink.take(map, rect, [real, imaginary], windows.width)?;
            checkpoint()?;
        }
        context.checkpoint()
    }
}

/// Writes `count` values of each line, `step` apart, down the first columns of `out`.
#[inline(always)]
fn turn(lines: &[Complex64], step: usize, count: usize, out: &mut [Complex64], stride: usize) {
    let length = lines.len() / LINES;
    let lines: [&[Complex64]; LINES] =
        std::array::from_fn(|line| &lines[line * length..][..length]);
    for at in 0..count {
        out[at * stride..][..LINES].copy_from_slice(&lines.map(|line| line[at * step]));
    }
}

#[inline(always)]
fn split(values: &[Complex64], step: usize, real: &mut [f64], imaginary: &mut [f64]) {
    let parts = real.iter_mut().zip(imaginary);
    let put =
        |((re, im), value): ((&mut f64, &mut f64), &Complex64)| (*re, *im) = (value.re, value.im);
    if step == 1 {
        parts.zip(values).for_each(put)
    } else {
        parts.zip(values.iter().step_by(step)).for_each(put)
    }
}
