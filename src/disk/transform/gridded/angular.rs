//! Each row of the grid to its spectrum in θ, and back. A spectrum overwrites the start of its row.
//!
//! Rows are real, so they go in pairs: one as the real part of a line, one as the imaginary part.

use std::ops::Range;

use fearless_simd::f64x4;
use num_complex::Complex64;

use super::columns::GROUP;
use super::{Grid, MARGIN, Tables};
use crate::disk::geometry::Symmetry;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{InstructionSet, Simd, autovectorized};
use crate::math::kernel::WIDTH;

const ROWS_PER_TASK: usize = 16;

/// One turn of θ with a margin at both ends, and the FFT's scratch space.
pub(super) struct Line<'a> {
    tables: &'a Tables,
    symmetry: Symmetry,
    cells: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Grid<'_> {
    pub(super) fn rows_to_spectra(&mut self, context: Context) -> Result<()> {
        self.for_each_pair(
            context,
            #[inline(always)]
            |line, rows| {
                line.load_cells(&rows);
                line.wrap_margins();
                line.transform();
                line.store_spectra(rows);
            },
        )
    }

    pub(super) fn spectra_to_rows(&mut self, context: Context) -> Result<()> {
        self.for_each_pair(
            context,
            #[inline(always)]
            |line, rows| {
                line.load_spectra(&rows);
                line.transform();
                line.store_cells(rows);
            },
        )
    }

    fn for_each_pair(
        &mut self,
        context: Context,
        convert: impl Fn(&mut Line, [&mut [f64]; 2]) + Sync,
    ) -> Result<()> {
        let (row_length, channel_length) = (self.row_length(), self.channel_length);
        let (tables, symmetry) = (&*self.tables, self.symmetry);
        let tasks = self.cells[..tables.rows() * row_length].chunks_mut(ROWS_PER_TASK * row_length);
        context.for_each(tasks, |context, rows| {
            let mut line = Line::new(tables, symmetry)?;
            autovectorized(
                context.instructions(),
                #[inline(always)]
                || {
                    for pair in rows.chunks_exact_mut(2 * row_length) {
                        let (upper, lower) = pair.split_at_mut(row_length);
                        for (upper, lower) in upper
                            .chunks_exact_mut(channel_length)
                            .zip(lower.chunks_exact_mut(channel_length))
                        {
                            convert(&mut line, [upper, lower]);
                        }
                    }
                },
            );
            Ok(())
        })
    }
}

/// For each plane, the right angles from 0 at which it starts, and whether it runs backward from there.
const IMAGES: [(usize, bool); 8] =
    [(0, false), (2, true), (4, true), (2, false), (1, true), (1, false), (3, false), (3, true)];

/// The part of a line that some cells of a plane lie on.
#[inline(always)]
fn stretch(quarter: usize, plane: usize, cells: Range<usize>) -> Range<usize> {
    let (start, is_backward) = IMAGES[plane];
    let first = if is_backward {
        start * quarter + WIDTH - cells.end
    } else {
        start * quarter + cells.start
    };
    first..first + cells.len()
}

impl<'a> Line<'a> {
    pub fn new(tables: &'a Tables, symmetry: Symmetry) -> Result<Self> {
        let cells = memory::filled(4 * tables.quarter + WIDTH, Complex64::ZERO)?;
        let scratch = memory::filled(tables.around.scratch_length(), Complex64::ZERO)?;
        Ok(Self { tables, symmetry, cells, scratch })
    }

    /// Adds to neighbouring cells of two planes. Each vector holds the first plane's two rows, then the second's.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)]
    pub fn add<S: Simd, const COUNT: usize>(
        &mut self,
        pair: usize,
        first: usize,
        values: [f64x4<S>; COUNT],
    ) {
        for half in 0..2 {
            let plane = 2 * pair + half;
            let cells =
                &mut self.cells[stretch(self.tables.quarter, plane, first..first + COUNT)][..COUNT];
            for at in 0..COUNT {
                cells[if IMAGES[plane].1 { COUNT - 1 - at } else { at }] +=
                    Complex64::new(values[at][2 * half], values[at][2 * half + 1]);
            }
        }
    }

    /// Writes the spectra of all that was added, and starts again.
    pub fn drain(&mut self, set: InstructionSet, spectra: [&mut [f64]; 2]) {
        autovectorized(
            set,
            #[inline(always)]
            || {
                self.wrap_margins();
                self.transform();
                self.store_spectra(spectra);
                self.cells.fill(Complex64::ZERO);
            },
        )
    }

    #[inline(always)]
    fn transform(&mut self) {
        self.tables
            .around
            .apply(&mut self.cells[MARGIN..][..4 * self.tables.quarter], &mut self.scratch);
    }

    #[inline(always)]
    fn load_cells(&mut self, [upper, lower]: &[&mut [f64]; 2]) {
        for (cell, (&re, &im)) in self.cells.iter_mut().zip(upper.iter().zip(lower.iter())) {
            *cell = Complex64::new(re, im);
        }
    }

    #[inline(always)]
    fn wrap_margins(&mut self) {
        let (quarter, cells) = (self.tables.quarter, &mut self.cells[..]);
        for cell in 0..MARGIN {
            let (before, after) = (cells[cell], cells[4 * quarter + MARGIN + cell]);
            cells[4 * quarter + cell] += before;
            cells[MARGIN + cell] += after;
        }
    }

    #[inline(always)]
    fn store_cells(&mut self, [upper, lower]: [&mut [f64]; 2]) {
        let (quarter, cells) = (self.tables.quarter, &mut self.cells[..]);
        cells.copy_within(4 * quarter..4 * quarter + MARGIN, 0);
        cells.copy_within(MARGIN..WIDTH, 4 * quarter + MARGIN);
        let (planes, length) =
            (self.symmetry.planes(), 4 * quarter / self.symmetry.planes() + WIDTH);
        if planes == 1 {
            for (cell, (re, im)) in cells.iter().zip(upper.iter_mut().zip(&mut *lower)) {
                (*re, *im) = (cell.re, cell.im);
            }
        }
        for pair in 0..planes / 2 {
            let is_swapped = IMAGES[2 * pair].1;
            let [forward, backward] = [is_swapped, !is_swapped]
                .map(|at| &cells[stretch(quarter, 2 * pair + usize::from(at), 0..length)]);
            let [upper, lower] = [&mut *upper, &mut *lower]
                .map(|row| row.as_chunks_mut::<2>().0[pair..].iter_mut().step_by(planes / 2));
            for ((forward, backward), (re, im)) in
                forward.iter().zip(backward.iter().rev()).zip(upper.zip(lower))
            {
                let (first, second) =
                    if is_swapped { (backward, forward) } else { (forward, backward) };
                (*re, *im) = ([first.re, second.re], [first.im, second.im]);
            }
        }
    }

    #[inline(always)]
    fn store_spectra(&mut self, [upper, lower]: [&mut [f64]; 2]) {
        let (turn, count) = (4 * self.tables.quarter, self.tables.order + 1);
        for row in [&mut *upper, &mut *lower] {
            row[2 * count..2 * count.next_multiple_of(GROUP)].fill(0.0);
        }
        // Frequency −0, so that one loop serves every m.
        self.cells[MARGIN + turn] = self.cells[MARGIN];
        let spectrum = &self.cells[MARGIN..=MARGIN + turn];
        let slots =
            upper.as_chunks_mut::<2>().0[..count].iter_mut().zip(lower.as_chunks_mut::<2>().0);
        for ((upper, lower), (plus, minus)) in slots.zip(spectrum.iter().zip(spectrum.iter().rev()))
        {
            *upper = [0.5 * (plus.re + minus.re), 0.5 * (plus.im - minus.im)];
            *lower = [0.5 * (plus.im + minus.im), 0.5 * (minus.re - plus.re)];
        }
    }

    /// Sets up the line whose FFT is Re Σ spectrum[m]·exp(−imθ) for both rows.
    #[inline(always)]
    fn load_spectra(&mut self, [upper, lower]: &[&mut [f64]; 2]) {
        let (turn, count) = (4 * self.tables.quarter, self.tables.order + 1);
        let (positive, negative) = self.cells[MARGIN..=MARGIN + turn].split_at_mut(count);
        negative.fill(Complex64::ZERO);
        let spectra = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
        for ((plus, minus), (a, b)) in
            positive.iter_mut().zip(negative.iter_mut().rev()).zip(spectra)
        {
            *plus = Complex64::new(0.5 * (a[0] - b[1]), 0.5 * (a[1] + b[0]));
            *minus = Complex64::new(0.5 * (a[0] + b[1]), 0.5 * (b[0] - a[1]));
        }
        positive[0] += negative[negative.len() - 1];
    }
}
