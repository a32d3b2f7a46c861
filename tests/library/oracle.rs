//! Moments from the factorial formula in big integers: no recurrence and no quadrature.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::{One, ToPrimitive, Zero};
use zernex::Complex64;

/// Binary places kept through the divisions.
const PLACES: usize = 160;

pub fn normalization(n: usize) -> f64 {
    ((n + 1) as f64 / PI).sqrt()
}

/// The coefficients of r^n, r^(n − 2), … r^m in R(n, m).
fn coefficients(n: usize, m: usize) -> Vec<BigInt> {
    let mut factorials = vec![BigInt::one()];
    for k in 1..=n {
        factorials.push(&factorials[k - 1] * k);
    }
    let term = |k: usize| {
        &factorials[n - k]
            / (&factorials[k] * &factorials[(n + m) / 2 - k] * &factorials[(n - m) / 2 - k])
    };
    (0..=(n - m) / 2).map(|k| if k % 2 == 0 { term(k) } else { -term(k) }).collect()
}

fn to_float(fixed: BigInt, divisor: &BigInt) -> f64 {
    (fixed / divisor).to_f64().unwrap() / 2f64.powi(PLACES as i32)
}

/// R(n, m) at r = top/bottom, or with `times_power` p the integral of t^p·R(t) from 0 to there.
pub fn radial(n: usize, m: usize, [top, bottom]: [u64; 2], times_power: Option<usize>) -> f64 {
    let (top, bottom, extra) =
        (BigInt::from(top), BigInt::from(bottom), times_power.map_or(0, |power| power + 1));
    let (mut sum, mut scale) = (BigInt::zero(), BigInt::one() << PLACES);
    for (k, coefficient) in coefficients(n, m).into_iter().enumerate() {
        sum = sum * (&top * &top)
            + coefficient * &scale / if extra == 0 { 1 } else { n - 2 * k + extra };
        scale *= &bottom * &bottom;
    }
    to_float(sum * top.pow((m + extra) as u32), &bottom.pow((n + extra) as u32))
}

type Polynomial = Vec<Complex<BigInt>>;

fn times(polynomial: &Polynomial, factor: &[Complex<i64>]) -> Polynomial {
    let mut product = vec![Complex::<BigInt>::zero(); polynomial.len() + factor.len() - 1];
    for (i, a) in polynomial.iter().enumerate() {
        for (slot, b) in product[i..].iter_mut().zip(factor) {
            slot.re += &a.re * b.re - &a.im * b.im;
            slot.im += &a.re * b.im + &a.im * b.re;
        }
    }
    product
}

/// Z(n, m) of the signed triangles between the origin and weighted edges, in the disk about the
/// origin with this squared radius.
pub fn triangles(edges: &[([i64; 4], i64)], squared_radius: i64, n: usize, m: usize) -> Complex64 {
    let (coefficients, mut total) = (coefficients(n, m), Complex::<BigInt>::zero());
    for &([x0, y0, x1, y1], weight) in edges.iter().filter(|(_, weight)| *weight != 0) {
        // Along the edge, |z|² and conj z are polynomials in t.
        let (dx, dy) = (x1 - x0, y1 - y0);
        let square =
            [x0 * x0 + y0 * y0, 2 * (x0 * dx + y0 * dy), dx * dx + dy * dy].map(Complex::from);
        let (mut integrand, mut scale) = (vec![Complex::<BigInt>::zero()], BigInt::one() << PLACES);
        for (k, coefficient) in coefficients.iter().enumerate() {
            integrand = times(&integrand, &square);
            integrand[0].re += coefficient * &scale / (n - 2 * k + 2);
            scale *= squared_radius;
        }
        for _ in 0..m {
            integrand = times(&integrand, &[Complex::new(x0, -y0), Complex::new(dx, -dy)]);
        }
        let factor = weight * (x0 * y1 - x1 * y0);
        for (power, term) in integrand.into_iter().enumerate() {
            total.re += term.re * factor / (power + 1);
            total.im += term.im * factor / (power + 1);
        }
    }
    let divisor = BigInt::from(squared_radius).pow(n as u32 / 2 + 1);
    let odd_radius = if n % 2 == 1 { (squared_radius as f64).sqrt() } else { 1.0 };
    Complex64::new(to_float(total.re, &divisor), to_float(total.im, &divisor)) * normalization(n)
        / odd_radius
}

/// Z(n, m) of the sector between two angles.
pub fn sector(n: usize, m: usize, from: f64, to: f64) -> Complex64 {
    let wave = |angle: f64| Complex64::cis(-(m as f64) * angle);
    let angular = if m == 0 {
        (to - from).into()
    } else {
        (wave(to) - wave(from)) / Complex64::new(0.0, -(m as f64))
    };
    normalization(n) * radial(n, m, [1, 1], Some(1)) * angular
}

/// A few (n, m) from all over the triangle, with its corners.
pub fn samples(order: usize) -> Vec<(usize, usize)> {
    let pairs = [
        (0, 0),
        (1, 1),
        (order / 7, order / 9),
        (order / 2, 2),
        (order.saturating_sub(1), order / 3),
        (order, 0),
        (order, 3 * order / 4),
        (order, order),
    ];
    pairs
        .into_iter()
        .filter(|&(n, m)| m <= n && n <= order)
        .map(|(n, m)| (n, m + (n - m) % 2))
        .collect()
}
