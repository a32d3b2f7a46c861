//! Many small windows of one size and disk, as a matrix product with each pixel's exact moments.
//!
//! Where the disk's axes mirror the window onto itself, its four mirror images are folded first. Each
//! real or imaginary part then needs one of the four folds, and so a quarter of the pixels.

use std::ops::Range;

use num_complex::Complex64;

use crate::disk::basis::{index, moment_indices};
use crate::disk::chords::pixel_moments;
use crate::disk::geometry::{Sampling, Window, mix_mirrors, planes_of};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector, vectorized};
use crate::infra::runtime::{Buffer, Context, Table};
use crate::infra::samples::{Field, Rect};
use crate::math::product::{Panels, Strided, multiply, padded};

/// Whole vectors are read and written, which may run this far past a row.
const SLACK: usize = MAX_LANES;

impl Window {
    /// What each pixel of the spans weighs in the real and the imaginary part of Z(n, m).
    pub fn weights(
        self,
        context: Context,
        sampling: Sampling,
        moment: (usize, usize),
    ) -> Result<[Vec<f64>; 2]> {
        let [real, imaginary] = pixel_moments(context, self.size, self.disk, sampling, moment)?;
        let (is_folded, count) =
            (self.kept().1, self.spans(sampling).map(|(_, span)| span.len()).sum());
        // A middle row or column is its own mirror image, so a fold counts it twice.
        let share =
            |at: usize, center: f64| if is_folded && at as f64 + 0.5 == center { 0.5 } else { 1.0 };
        let gathered =
            |image: Vec<f64>| {
                let mut weights = memory::with_capacity(count)?;
                for (y, span) in self.spans(sampling) {
                    let row = &image[y * self.size.width..];
                    weights.extend(span.map(|x| {
                        row[x] * share(x, self.disk.center_x) * share(y, self.disk.center_y)
                    }));
                }
                Ok(weights)
            };
        Ok([gathered(real)?, gathered(imaginary)?])
    }
}

/// The real functions that go with one fold.
struct Plane {
    /// Each one's moment, and 0 for its real part or 1 for the imaginary.
    outputs: Vec<[usize; 2]>,
    /// A row for each pixel, and a column for each function.
    weights: Panels,
}

pub(crate) struct Stencil {
    size: Rect,
    /// Twice the disk's centre, if the pixels are folded.
    mirror: Option<[usize; 2]>,
    spans: Vec<(usize, Range<usize>)>,
    /// The stretches of the window, row after row, of which the disk cuts something off.
    cut: Vec<Range<usize>>,
    pixels: usize,
    planes: Vec<Plane>,
}

impl Table for Stencil {
    /// With the order first.
    type Key = (usize, Window, Sampling);

    fn build(context: Context, (order, window, sampling): Self::Key) -> Result<Self> {
        let (Window { size, disk }, is_folded) = (window, window.kept().1);
        let (mut spans, mut cut) = (Vec::new(), Vec::new());
        window.spans(sampling).try_for_each(|span| memory::push(&mut spans, span))?;
        for y in size.rows() {
            let (intact, start) =
                (disk.row_span(sampling.intact(), y, size.columns()), y * size.width);
            for side in [0..intact.start, intact.end..size.width]
                .into_iter()
                .filter(|side| !side.is_empty())
            {
                memory::push(&mut cut, start + side.start..start + side.end)?;
            }
        }
        let pixels = spans.iter().map(|(_, span)| span.len()).sum::<usize>();
        let parts = |m: usize| planes_of(is_folded, m).into_iter().take(if m == 0 { 1 } else { 2 });
        let mut planes = Vec::new();
        for plane in 0..if is_folded { 4 } else { 1 } {
            let count = moment_indices(order)
                .flat_map(|(_, m)| parts(m))
                .filter(|&own| own == plane)
                .count();
            planes.push(Plane {
                outputs: memory::with_capacity(count)?,
                weights: Panels::zeroed(context.instructions(), pixels, count)?,
            });
        }
        for (n, m) in moment_indices(order).filter(|_| pixels > 0) {
            context.checkpoint()?;
            for (part, (plane, weights)) in
                parts(m).zip(window.weights(context, sampling, (n, m))?).enumerate()
            {
                let plane = &mut planes[plane];
                plane.weights.set_column(plane.outputs.len(), weights.into_iter());
                plane.outputs.push([index(n, m), part]);
            }
        }
        let mirror =
            is_folded.then(|| [disk.center_x, disk.center_y].map(|center| (2.0 * center) as usize));
        Ok(Self { size, mirror, spans, cut, pixels, planes })
    }

    fn bytes(&self) -> usize {
        let planes =
            self.planes.iter().map(|plane| plane.weights.bytes() + size_of_val(&*plane.outputs));
        planes.sum::<usize>() + size_of_val(&*self.spans) + size_of_val(&*self.cut)
    }
}

impl Stencil {
    /// Between the rows of a tray's folded pixels.
    fn stride(&self) -> usize {
        padded(self.pixels + SLACK)
    }

    /// The functions of all the folds, with their padding.
    fn columns(&self) -> usize {
        self.planes.iter().map(|plane| plane.weights.columns).sum()
    }
}

/// Windows that wait for their product.
pub(crate) struct Tray<'a> {
    context: Context<'a>,
    stencil: &'a Stencil,
    /// The latest window as it was read, with slack at both ends.
    window: Buffer<'a>,
    /// A row for each window and fold.
    folded: Buffer<'a>,
    /// A row for each window, with each fold's functions in turn.
    products: Buffer<'a>,
    count: usize,
}

impl<'a> Tray<'a> {
    pub fn new(context: Context<'a>, stencil: &'a Stencil, capacity: usize) -> Result<Self> {
        Ok(Self {
            context,
            stencil,
            window: context.buffer(stencil.size.area() + 2 * SLACK)?,
            folded: context.buffer(capacity * stencil.planes.len() * stencil.stride())?,
            products: context.buffer(capacity * stencil.columns())?,
            count: 0,
        })
    }

    /// Adds one channel of the window whose first pixel is at `corner`.
    pub fn add(&mut self, field: &dyn Field, [x, y]: [usize; 2], channel: usize) {
        let (stencil, set, stride) =
            (self.stencil, self.context.instructions(), self.stencil.stride());
        field.read(
            set,
            Rect { x, y, ..stencil.size },
            channel,
            &mut self.window[SLACK..],
            stencil.size.width,
        );
        let mut rows = &mut self.folded[self.count * stencil.planes.len() * stride..];
        self.count += 1;
        if let Some(mirror) = stencil.mirror {
            return vectorized!(set, fold(stencil, mirror, &self.window, rows, stride));
        }
        for (y, span) in &stencil.spans {
            let own;
            (own, rows) = rows.split_at_mut(span.len());
            own.copy_from_slice(&self.window[SLACK + y * stencil.size.width..][span.clone()]);
        }
    }

    /// Whether the disk cuts off something of the latest window that is neither zero nor NaN.
    pub fn is_clipped(&self) -> bool {
        self.stencil
            .cut
            .iter()
            .any(|side| self.window[SLACK..][side.clone()].iter().any(|value| value.abs() > 0.0))
    }

    /// Whether all that the disk holds of one window is zero.
    pub fn is_blank(&self, at: usize) -> bool {
        let rows =
            self.folded.chunks_exact(self.stencil.stride()).skip(at * self.stencil.planes.len());
        rows.take(self.stencil.planes.len())
            .all(|row| row[..self.stencil.pixels].iter().all(|&value| value == 0.0))
    }

    /// Multiplies the windows so far, and starts afresh. Their moments hold until the next one is added.
    pub fn multiply(&mut self) {
        let (planes, stride, rows) =
            (&self.stencil.planes, self.stencil.stride(), std::mem::take(&mut self.count));
        let (columns, mut first) = (self.stencil.columns(), 0);
        for (at, plane) in planes.iter().enumerate() {
            if rows > 0 && !plane.outputs.is_empty() {
                let windows = Strided {
                    values: &self.folded[at * stride..],
                    rows,
                    depth: self.stencil.pixels,
                    row_stride: planes.len() * stride,
                    depth_stride: 1,
                };
                multiply(
                    self.context.instructions(),
                    windows,
                    &plane.weights,
                    0,
                    false,
                    &mut self.products[first..],
                    columns,
                );
            }
            first += plane.weights.columns;
        }
    }

    /// Writes one window's moments over zeros.
    pub fn moments(&self, at: usize, values: &mut [Complex64]) {
        let mut products = &self.products[at * self.stencil.columns()..];
        for plane in &self.stencil.planes {
            for (&[place, part], &product) in plane.outputs.iter().zip(products) {
                let Complex64 { re, im } = &mut values[place];
                *(if part == 0 { re } else { im }) = product;
            }
            products = &products[plane.weights.columns..];
        }
    }
}

/// Writes a window's four folds as rows `stride` apart. What a vector brings from past the end of
/// a span, which may be NaN, is overwritten by the next span or left in the slack.
#[inline(always)]
fn fold<S: Simd, V: Vector<S>>(
    simd: S,
    stencil: &Stencil,
    mirror: [usize; 2],
    window: &[f64],
    rows: &mut [f64],
    stride: usize,
) {
    let (width, mut done) = (stencil.size.width, 0);
    // Slices of one length share their bounds checks.
    let (a, rows) = rows.split_at_mut(stride);
    let (b, rows) = rows.split_at_mut(stride);
    let (c, rows) = rows.split_at_mut(stride);
    let d = &mut rows[..stride];
    for (y, span) in &stencil.spans {
        let own = &window[y * width..][..width + 2 * SLACK];
        let other = &window[(mirror[1] - 1 - y) * width..][..own.len()];
        let (mut x, mut at) = (span.start, done);
        while x < span.end {
            let (ahead, behind) = (SLACK + x, SLACK + mirror[0] - x - V::LEN);
            let folds = mix_mirrors([
                V::load(simd, own, ahead),
                V::load(simd, own, behind).reverse(),
                V::load(simd, other, ahead),
                V::load(simd, other, behind).reverse(),
            ]);
            folds[0].store(a, at);
            folds[1].store(b, at);
            folds[2].store(c, at);
            folds[3].store(d, at);
            (x, at) = (x + V::LEN, at + V::LEN);
        }
        done += span.len();
    }
}
