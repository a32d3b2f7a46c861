//! The steps of the three kinds of polynomials, and the factors that they leave out.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use super::recurrence::{Step, padding};
use crate::disk::basis::{moment_count, quaternion_count};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::MAX_LANES;
use crate::infra::runtime::{Context, Table};

pub(super) struct Families {
    pub order: usize,
    /// Legendre's.
    pub along: Vec<Step>,
    /// Gegenbauer's, from the last k down.
    across: Vec<Step>,
    /// Gram's, for each n. They run from k = n down, which is the stable way.
    turning: Vec<Step>,
    /// Each degree's m, and Gram's last polynomial there. Both are followed by zeros.
    frequencies: [Vec<f64>; 2],
    last: Vec<f64>,
    /// For each n, and each k from n down: all that the three leave out.
    scales: Vec<f64>,
}

/// The steps of all the families that end below this degree.
fn steps_before(degree: usize) -> usize {
    degree.checked_sub(1).map_or(0, moment_count)
}

fn first_scale(n: usize) -> usize {
    n * (n + 1) / 2
}

const PADDING: usize = padding(MAX_LANES);

/// Adds the steps of p(0) to p(`degree`), where β(j + 1)·p(j + 1) = x·p(j) − β(j)·p(j − 1). Hands on each j with
/// what the steps' p(j) must be multiplied by.
fn add_family(
    steps: &mut Vec<Step>,
    degree: usize,
    squared_beta: impl Fn(f64) -> f64,
    mut take_scale: impl FnMut(usize, f64),
) {
    let first = steps.len();
    steps.resize(first + degree / 2 + 1, [0.0; 2]);
    let (mut below, mut own) = (-1.0, 1.0);
    let mut beta = squared_beta(1.0).sqrt();
    for (j, factor) in steps[first..].as_flattened_mut()[..degree].iter_mut().enumerate() {
        take_scale(j, own);
        let next_beta = squared_beta(j as f64 + 1.0).sqrt();
        let above = -below * (beta / next_beta);
        (*factor, below, own, beta) = (own / (next_beta * above), own, above, next_beta);
    }
    take_scale(degree, own);
}

/// Gram's polynomial of degree n at m = n mod 2, …, n: a row of binomials, with a norm of 1 over both signs of m.
fn add_last(last: &mut Vec<f64>, n: usize) {
    let (first, mut value) = (last.len(), if (n / 2).is_multiple_of(2) { 1.0 } else { -1.0 });
    for m in (n % 2..=n).step_by(2) {
        last.push(value);
        value *= -((n - m) as f64 / (n + m + 2) as f64);
    }
    let squares: f64 = last[first..].iter().rev().map(|value| value * value).sum();
    let norm = (2.0 * squares - if n.is_multiple_of(2) { 1.0 } else { 0.0 }).sqrt();
    last[first..].iter_mut().for_each(|value| *value /= norm);
    last.extend([0.0; PADDING]);
}

impl Table for Families {
    /// The order.
    type Key = usize;

    fn build(context: Context, order: usize) -> Result<Self> {
        let _lease = context.lease(7 * moment_count(order) * size_of::<f64>())?;
        let steps = || memory::with_capacity(moment_count(order));
        let (mut along, mut across, mut turning) = (Vec::new(), steps()?, steps()?);
        let mut last = memory::with_capacity(moment_count(order) + (order + 1) * PADDING)?;
        let mut scales = memory::with_capacity(quaternion_count(order))?;
        let legendre = |k: f64| k * k / (4.0 * k * k - 1.0);
        for n in 0..=order {
            let (size, norm) = (n as f64 + 1.0, (PI / (n as f64 + 1.0)).sqrt());
            let gram = |j: f64| legendre(size - j) * j * (2.0 * size - j);
            add_family(&mut turning, n, gram, |_, scale| scales.push(scale * norm));
            add_last(&mut last, n);
        }
        context.checkpoint()?;
        // Of P(k), and of Gegenbauer's first polynomial, with the sign in (−i)^k.
        let (mut factors, mut mass) = (Vec::new(), FRAC_PI_2);
        add_family(&mut along, order, legendre, |k, scale| {
            factors.push([1.0, -1.0, -1.0, 1.0][k % 4] * scale * FRAC_1_SQRT_2 / mass.sqrt());
            mass *= (2 * k + 3) as f64 / (2 * k + 4) as f64;
        });
        for (k, factor) in factors.into_iter().enumerate().rev() {
            let size = k as f64;
            let gegenbauer =
                |j: f64| j * (j + 2.0 * size + 1.0) / (4.0 * (j + size) * (j + size + 1.0));
            add_family(&mut across, order - k, gegenbauer, |j, scale| {
                scales[first_scale(k + j) + j] *= scale * factor
            });
        }
        let frequencies = [0, 1]
            .map(|odd| (0..=order / 2 + PADDING).map(|half| (2 * half + odd) as f64).collect());
        Ok(Self { order, along, across, turning, frequencies, last, scales })
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.across)
            + size_of_val(&*self.turning)
            + size_of_val(&*self.last)
            + size_of_val(&*self.scales)
    }
}

impl Families {
    pub fn across(&self, k: usize) -> &[Step] {
        &self.across[steps_before(self.order - k)..moment_count(self.order - k)]
    }

    /// Gram's steps, their x, and their first values.
    pub fn turning(&self, n: usize) -> (&[Step], [&[f64]; 2]) {
        let last = &self.last[steps_before(n) + n * PADDING..];
        (&self.turning[steps_before(n)..moment_count(n)], [&self.frequencies[n % 2], last])
    }

    pub fn scales(&self, n: usize) -> &[f64] {
        &self.scales[first_scale(n)..first_scale(n + 1)]
    }
}
