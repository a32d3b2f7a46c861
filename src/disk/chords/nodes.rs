//! Between the sums against T_k(t) and the waves in α, and the nodes (cos α, sin α·t).
//!
//! Both α and t take K Chebyshev nodes. Each cosine transform serves two real vectors, and a sine
//! transform is one read backward: sin(lα) = (−1)^q·cos((K − l)α) at the q-th node.
//!
//! A *spectrum* has a row for each k, and the rows go in pairs. Each half of a row is `columns` long:
//!
//! ```text
//!             even in x                        odd in x
//! even k   │ 1       cos 2α   cos 4α  …     │ cos α    cos 3α  …     │
//! odd k    │ sin α   sin 3α   sin 5α  …     │ sin 2α   sin 4α  …     │
//! ```
//!
//! Toward the nodes, `weights` takes two steps, and `spectrum` takes them backward:
//!
//! ```text
//! spectrum[k][parity in x][wave]     along each pair of rows, in place, becomes
//! spectrum[k][parity in x][q]        for the chords q with x > 0; down each column, that becomes
//! weights[parity in y][parity in x][q][p]     for the nodes p with t > 0
//! ```

use std::sync::Arc;

use num_complex::Complex64;

use crate::disk::costs;
use crate::disk::geometry::{Lattice, Places, Sampling, Symmetry};
use crate::disk::planner::Route;
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Buffer, Context};
use crate::math::Cosine;

const LINES_PER_TASK: usize = 16;

/// The nodes of one degree. Those of the first quadrant go chord by chord.
pub(crate) struct Nodes<'a> {
    /// Of what is summed along the chords.
    pub degree: usize,
    sampling: Sampling,
    cosine: Arc<Cosine>,
    coordinates: Buffer<'a>,
}

/// Room for one transform.
struct Line {
    values: Vec<Complex64>,
    sums: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl<'a> Nodes<'a> {
    pub fn new(context: Context<'a>, order: usize, sampling: Sampling) -> Result<Self> {
        // Green's theorem takes an antiderivative.
        let degree = order + usize::from(sampling == Sampling::Average);
        let cosine = context.table::<Cosine>(Cosine::good_size(degree + 1))?;
        let positive = &cosine.nodes[..cosine.nodes.len() / 2];
        let mut coordinates = context.buffer(2 * positive.len().pow(2))?;
        let (x, y) = coordinates.split_at_mut(positive.len().pow(2));
        let chords = x.chunks_exact_mut(positive.len()).zip(y.chunks_exact_mut(positive.len()));
        for (q, (x, y)) in chords.enumerate() {
            let half = positive[positive.len() - 1 - q];
            x.fill(positive[q]);
            y.iter_mut().zip(positive).for_each(|(y, t)| *y = half * t);
        }
        Ok(Self { degree, sampling, cosine, coordinates })
    }

    pub fn points(&self) -> Points<'_> {
        let (x, y) = self.coordinates.split_at(self.coordinates.len() / 2);
        Points { x, y, symmetry: Symmetry::Mirrored }
    }

    pub fn route(&self, context: Context) -> Route {
        let places = |stride| Places { run: self.count() / 2, stride, image: None };
        let lattice = Lattice { chords: places(self.count() / 2), along: places(1) };
        Route::of_lattice(context, self.degree, lattice, Symmetry::Mirrored)
    }

    fn count(&self) -> usize {
        self.cosine.nodes.len()
    }

    /// A spectrum's rows of each parity.
    pub fn pairs(&self) -> usize {
        self.degree / 2 + 1
    }

    /// The length of each half of a spectrum's row.
    pub fn columns(&self) -> usize {
        (self.count() / 2).next_multiple_of(4)
    }

    pub fn spectrum_length(&self) -> usize {
        4 * self.pairs() * self.columns()
    }

    fn line(&self) -> Result<Line> {
        let zeros = |length| memory::filled(length, Complex64::ZERO);
        Ok(Line {
            values: zeros(self.count())?,
            sums: zeros(self.count())?,
            scratch: zeros(self.cosine.scratch_length())?,
        })
    }

    fn costed<'c>(&self, context: Context<'c>) -> Context<'c> {
        context.costing(costs::line_transforms(self.count() / 2, self.count()))
    }

    /// Where in a pair of rows the cosine of lα is. The sine of (l + 1)α is a row further on.
    fn place(&self, l: usize) -> usize {
        l % 2 * self.columns() + l / 2
    }

    /// The weights, plane after plane, that give a spectrum's sums. The spectrum is used up.
    pub fn weights(&self, context: Context<'a>, spectrum: &mut [f64]) -> Result<Buffer<'a>> {
        let (count, half, columns) = (self.count(), self.count() / 2, self.columns());
        let tasks = spectrum.chunks_mut(LINES_PER_TASK * 4 * columns);
        self.costed(context).part(0.0, 0.5).for_each(tasks, |_, pairs| {
            let Line { mut values, mut scratch, .. } = self.line()?;
            for pair in pairs.chunks_exact_mut(4 * columns) {
                let (cosines, sines) = pair.split_at_mut(2 * columns);
                values.fill(Complex64::ZERO);
                (0..=self.degree).for_each(|l| values[l].re = cosines[self.place(l)]);
                (0..self.degree).for_each(|l| values[count - 1 - l].im = sines[self.place(l)]);
                self.cosine.moments_to_weights(&mut values, &mut scratch);
                for (q, (right, left)) in
                    values.iter().zip(values.iter().rev()).take(half).enumerate()
                {
                    let sign = if q % 2 == 0 { 1.0 } else { -1.0 };
                    (cosines[q], cosines[columns + q]) = (right.re + left.re, right.re - left.re);
                    (sines[q], sines[columns + q]) =
                        (sign * (right.im - left.im), sign * (right.im + left.im));
                }
            }
            Ok(())
        })?;

        let mut weights = context.buffer(count * count)?;
        let mut planes = weights
            .chunks_exact_mut(half * half)
            .map(|plane| plane.chunks_mut(LINES_PER_TASK * half));
        let mut plane = || planes.next().expect("there are four planes");
        let tasks =
            (0..half).step_by(LINES_PER_TASK).zip(plane().zip(plane()).zip(plane().zip(plane())));
        self.costed(context).part(0.5, 1.0).for_each(
            tasks,
            |_, (first, ((even, odd_x), (odd_y, odd)))| {
                let Line { mut values, mut scratch, .. } = self.line()?;
                for (q, start) in (first..half).zip((0..even.len()).step_by(half)) {
                    values.fill(Complex64::ZERO);
                    for (value, row) in values.iter_mut().zip(spectrum.chunks_exact(2 * columns)) {
                        *value = Complex64::new(row[q], row[columns + q]);
                    }
                    if self.sampling == Sampling::Average {
                        rises_to_integrals(&mut values[..2 * self.pairs()]);
                    }
                    self.cosine.moments_to_weights(&mut values, &mut scratch);
                    for (at, (low, high)) in
                        (start..start + half).zip(values.iter().zip(values.iter().rev()))
                    {
                        Complex64 { re: even[at], im: odd_x[at] } = low + high;
                        Complex64 { re: odd_y[at], im: odd[at] } = low - high;
                    }
                }
                Ok(())
            },
        )?;
        Ok(weights)
    }

    /// The transpose: a polynomial's spectrum, from each node's four parities. They are used up.
    pub fn spectrum(&self, context: Context<'a>, parities: &mut [f64]) -> Result<Buffer<'a>> {
        let (count, half, columns) = (self.count(), self.count() / 2, self.columns());
        let analyze = |line: &mut Line| {
            self.cosine.analyze(&line.values, &mut line.sums, &mut line.scratch);
            line.sums.iter_mut().for_each(|sum| *sum *= 2.0 / count as f64);
            line.sums[0] *= 0.5;
        };
        // Each chord's nodes give way to its coefficients: for each k, even and odd in x.
        let tasks = parities.chunks_mut(LINES_PER_TASK * 2 * count);
        self.costed(context).part(0.0, 0.5).for_each(tasks, |_, chords| {
            let mut line = self.line()?;
            for chord in chords.chunks_exact_mut(2 * count) {
                for (p, &[even, odd_x, odd_y, odd]) in chord.as_chunks().0.iter().enumerate() {
                    line.values[p] = Complex64::new(even + odd_y, odd_x + odd);
                    line.values[count - 1 - p] = Complex64::new(even - odd_y, odd_x - odd);
                }
                analyze(&mut line);
                if self.sampling == Sampling::Average {
                    integrals_to_rises(&mut line.sums[..2 * self.pairs()]);
                }
                for (slot, sum) in chord.as_chunks_mut().0.iter_mut().zip(&line.sums) {
                    *slot = [sum.re, sum.im];
                }
            }
            Ok(())
        })?;

        let mut spectrum = context.buffer(self.spectrum_length())?;
        let tasks = (0..self.pairs())
            .step_by(LINES_PER_TASK)
            .zip(spectrum.chunks_mut(LINES_PER_TASK * 4 * columns));
        self.costed(context).part(0.5, 1.0).for_each(tasks, |_, (first, pairs)| {
            let mut line = self.line()?;
            for (at, pair) in (first..).zip(pairs.chunks_exact_mut(4 * columns)) {
                for q in 0..half {
                    let [even, odd, sine_even, sine_odd] =
                        parities[2 * count * q..].as_chunks().0[at];
                    let sign = if q % 2 == 0 { 1.0 } else { -1.0 };
                    line.values[q] = Complex64::new(even + odd, sign * (sine_even + sine_odd));
                    line.values[count - 1 - q] =
                        Complex64::new(even - odd, sign * (sine_odd - sine_even));
                }
                analyze(&mut line);
                pair.fill(0.0);
                (0..=self.degree).for_each(|l| pair[self.place(l)] = line.sums[l].re);
                (0..self.degree)
                    .for_each(|l| pair[2 * columns + self.place(l)] = line.sums[count - 1 - l].im);
            }
            Ok(())
        })?;
        Ok(spectrum)
    }
}

/// From the rises of T_(k+1) to ∫ T_k, which is T_(k+1) / (2k + 2) − T_(k−1) / (2k − 2).
fn rises_to_integrals(values: &mut [Complex64]) {
    let mut below = [Complex64::ZERO; 2];
    for (k, value) in values.iter_mut().enumerate() {
        let own = *value * (0.5 / (k + 1) as f64);
        (*value, below) = (own - below[0], [below[1], own]);
    }
    values[0] *= 2.0;
}

/// The transpose: from coefficients of ∫ T_k to those of the rises.
fn integrals_to_rises(values: &mut [Complex64]) {
    values[0] *= 2.0;
    for k in 0..values.len() {
        let above = values.get(k + 2).copied().unwrap_or_default();
        values[k] = (values[k] - above) * (0.5 / (k + 1) as f64);
    }
}
