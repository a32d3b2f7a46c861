//! A matrix as the product of two thin ones, by Gaussian elimination with complete pivoting.

use crate::infra::error::Result;
use crate::infra::memory;

/// The matrix is the sum of each column times its row.
pub(crate) struct LowRank {
    pub columns: Vec<Vec<f64>>,
    pub rows: Vec<Vec<f64>>,
}

/// Magnitudes sort as their bits do.
#[inline(always)]
fn peak_bits(values: &[f64]) -> i64 {
    values.iter().fold(0, |peak, value| peak.max(value.abs().to_bits() as i64))
}

impl LowRank {
    /// Leaves no entry off by more than `tolerance`. The rank is a multiple of `step`, and None if it would pass `most`.
    /// The matrix goes row after row, and is used up.
    #[inline(always)]
    pub fn of(
        matrix: &mut [f64],
        width: usize,
        tolerance: f64,
        [step, most]: [usize; 2],
    ) -> Result<Option<Self>> {
        let mut peaks = memory::filled(matrix.len() / width, 0)?;
        peaks.iter_mut().zip(matrix.chunks(width)).for_each(|(peak, row)| *peak = peak_bits(row));
        let mut found = Self { columns: Vec::new(), rows: Vec::new() };
        loop {
            let (top, &peak) =
                peaks.iter().enumerate().max_by_key(|(_, peak)| **peak).expect("it has rows");
            let (peak, rank) = (f64::from_bits(peak as u64), found.rows.len());
            if peak <= tolerance && rank > 0 && rank.is_multiple_of(step) {
                return Ok(Some(found));
            }
            if rank >= most {
                return Ok(None);
            }
            let pivots = memory::copied(&matrix[top * width..][..width])?;
            let left =
                pivots.iter().position(|value| value.abs() == peak).expect("one is the peak");
            let mut column = memory::with_capacity(peaks.len())?;
            for (row, row_peak) in matrix.chunks_exact_mut(width).zip(&mut peaks) {
                let factor = if peak > 0.0 { row[left] / pivots[left] } else { 0.0 };
                row.iter_mut().zip(&pivots).for_each(|(value, pivot)| *value -= factor * pivot);
                *row_peak = peak_bits(row);
                column.push(factor);
            }
            memory::push(&mut found.columns, column)?;
            memory::push(&mut found.rows, pivots)?;
        }
    }
}
