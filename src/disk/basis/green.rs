//! Between integrals over an area and integrals around it.
//!
//! With U = R·exp(−imθ), Green's theorem makes B = ∮ f·U·(x dy − y dx) equal to ∬ f·(2 + r ∂/∂r) U.
//! The operator keeps m and lowers n by steps of two, so the area integrals z follow from
//!
//! (n + 2)·z(n, m) + (n − 2)·z(n − 2, m) = B(n, m) − B(n − 2, m).

use num_complex::Complex64;

use super::{index, row};

/// The rows of degree n − 2 and n.
fn rows(values: &mut [Complex64], n: usize) -> (&mut [Complex64], &mut [Complex64]) {
    let (below, above) = values.split_at_mut(row(n).start);
    (&mut below[row(n - 2)], &mut above[..row(n).len()])
}

/// Turns B into z.
pub(crate) fn unwind(order: usize, values: &mut [Complex64]) {
    for n in (2..=order).rev() {
        let (lower, upper) = rows(values, n);
        upper.iter_mut().zip(lower).for_each(|(upper, lower)| *upper -= *lower);
    }
    for n in 0..=order {
        if n >= 2 {
            let (lower, upper) = rows(values, n);
            upper
                .iter_mut()
                .zip(lower)
                .for_each(|(upper, lower)| *upper -= *lower * (n - 2) as f64);
        }
        values[row(n)].iter_mut().for_each(|value| *value /= (n + 2) as f64);
    }
}

/// The transpose. From the series of f it makes that of a g whose ∮ g·(x dy − y dx) is ∬ f.
pub(crate) fn wind(order: usize, series: &mut [Complex64]) {
    for n in (0..=order).rev() {
        series[row(n)].iter_mut().for_each(|value| *value /= (n + 2) as f64);
        if n >= 2 {
            let (lower, upper) = rows(series, n);
            lower
                .iter_mut()
                .zip(upper)
                .for_each(|(lower, upper)| *lower -= *upper * (n - 2) as f64);
        }
    }
    for n in 2..=order {
        let (lower, upper) = rows(series, n);
        lower.iter_mut().zip(upper).for_each(|(lower, upper)| *lower -= *upper);
    }
}

/// Adds z to `sums`, from the integrals ∮ f·U·dy up to one order higher, taken along vertical chords.
///
/// With D(m) = U(n + 1, m) − U(n − 1, m), ∂D(m)/∂x = (n + 1)·(U(n, m + 1) + U(n, m − 1)), which gives
/// z(n, m) for falling m. D is zero on the rim unless m = n + 1, whose share is `on_rim[n]`.
/// That is empty if the integrals already take in the rim.
pub(crate) fn add_from_chords(
    order: usize,
    on_chords: &[Complex64],
    on_rim: &[Complex64],
    sums: &mut [Complex64],
) {
    for n in 0..=order {
        let (factor, mut above) = (1.0 / (n + 1) as f64, Complex64::ZERO);
        for m in (n % 2..=n).rev().step_by(2) {
            let lower = if m == n {
                -on_rim.get(n).copied().unwrap_or_default()
            } else {
                on_chords[index(n - 1, m + 1)]
            };
            above = on_chords[index(n + 1, m + 1)] - lower - above;
            sums[index(n, m)] += above * factor;
        }
    }
}

/// The transpose. From the series of f it makes that of a g with ∂g/∂x = f, in `on_chords`, and
/// g's Fourier series on the rim, from m = 1 on. Both start as zeros.
pub(crate) fn potential(
    order: usize,
    series: &[Complex64],
    on_chords: &mut [Complex64],
    on_rim: &mut [Complex64],
) {
    for n in 0..=order {
        let (factor, mut term) = (1.0 / (n + 1) as f64, Complex64::ZERO);
        for m in (n % 2..=n).step_by(2) {
            term = series[index(n, m)] * factor - term;
            on_chords[index(n + 1, m + 1)] += term;
            if m == n { on_rim[n] = term } else { on_chords[index(n - 1, m + 1)] -= term }
        }
    }
}
