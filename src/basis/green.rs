//! Between integrals over an area and integrals around it.
//!
//! With U = R·exp(−imθ), Green's theorem makes B = ∮ f·U·(x dy − y dx) equal to ∬ f·(2 + r ∂/∂r) U.
//! The operator keeps m and lowers n by steps of two, so the area integrals z follow from
//!
//! (n + 2)·z(n, m) + (n − 2)·z(n − 2, m) = B(n, m) − B(n − 2, m).

use num_complex::Complex64;

use super::row;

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

/// The transpose of [`unwind`]. Turns the series of f into that of a g with
/// ∮ g·(x dy − y dx) = ∬ f around any region.
pub(crate) fn potential(order: usize, series: &mut [Complex64]) {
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
