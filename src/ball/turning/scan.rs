//! The overlap of two series on a grid of Euler angles, by one 2D FFT for each tilt β.
//!
//! A peak lies at most √¾ spacings from a sample, and the Laplacian there bounds its curvature along
//! any way. So the FFT's imaginary part carries that, and each sample has a *hope*: how high a peak
//! beside it could be.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::ball::basis::row;
use crate::ball::costs;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease};
use crate::math::rotation::Rotation;
use crate::math::{Fourier, Wigner, fast_length};

/// A quadratic peak needs ⅜. At five samples to the shortest wave, a cosine needs twice that.
const MARGIN: f64 = 0.75;

/// Samples are kept whose hope falls short by this share, as at the images of a peak under flawed symmetries.
pub(super) const SPARE: f64 = 0.05;

/// Samples in a full turn.
pub(super) fn side(order: usize) -> usize {
    fast_length((5 * order).max(24), 4, &[2, 3, 5])
}

/// In radians.
pub(super) fn spacing(order: usize) -> f64 {
    TAU / side(order) as f64
}

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub rotation: Rotation,
    pub hope: f64,
    pub overlap: f64,
}

impl Sample {
    /// A start that is always tried.
    pub const UNTURNED: Self =
        Self { rotation: Rotation::IDENTITY, hope: f64::INFINITY, overlap: 0.0 };
}

/// The samples whose hope nearly reaches the highest overlap of any, from the highest down.
pub(super) fn samples<'a>(
    context: Context<'a>,
    order: usize,
    ours: &[Complex64],
    theirs: &[Complex64],
) -> Result<(Vec<Sample>, Lease<'a>)> {
    let (side, spacing) = (side(order), spacing(order));
    let (products, _lease) = products(context.silent(), order, ours, theirs)?;
    let fourier = Fourier::new(side)?;
    let half_steps =
        Vec::from_iter((0..2 * side).map(|steps| Complex64::cis(0.5 * spacing * steps as f64)));
    let (mut kept, mut lease, mut highest) = (Vec::new(), context.empty_lease(), f64::NEG_INFINITY);
    context.costing((side / 2) as f64 * costs::block_transform([side; 2])).map_in_order(
        0..side / 2,
        |context, level| {
            let beta = (level as f64 + 0.5) * spacing;
            let series = series(context, order, &products, beta)?;
            let (grid, _lease) = sum_series(context, order, &series, &fourier, side)?;
            let (grid, mut found) = (&grid[..side * side], Vec::new());
            let highest =
                grid.iter().fold(
                    f64::NEG_INFINITY,
                    |most, value| if value.re > most { value.re } else { most },
                );
            for (at, value) in grid.iter().enumerate() {
                let hope = value.re + MARGIN * spacing * spacing * value.im.abs();
                if hope >= least_hope(highest) {
                    memory::push(&mut found, (at, value.re, hope))?;
                }
            }
            Ok((beta, highest, found))
        },
        |_, (beta, own_highest, found)| {
            highest = highest.max(own_highest);
            let (sin, cos) = (0.5 * beta).sin_cos();
            for (at, overlap, hope) in
                found.into_iter().filter(|&(_, _, hope)| hope >= least_hope(highest))
            {
                let (gamma, alpha) = (at / side, at % side);
                let [sum, difference] = [alpha + gamma, (2 * side + alpha - gamma) % (2 * side)]
                    .map(|steps| half_steps[steps]);
                let rotation = Rotation::from_half_euler(sum * cos, difference * sin);
                lease.push(&mut kept, Sample { rotation, hope, overlap })?;
            }
            Ok(())
        },
    )?;
    kept.retain(|sample| sample.hope >= least_hope(highest));
    context.sort(&mut kept, &|a, b| b.overlap.total_cmp(&a.overlap))?;
    Ok((kept, lease))
}

fn least_hope(highest: f64) -> f64 {
    highest - SPARE * highest.abs()
}

/// For each l ≥ 1, m′ from 0 to l, and m from l down to −l: Σ ours(n, l, m)·conj theirs(n, l, m′) over n.
fn products<'a>(
    context: Context<'a>,
    order: usize,
    ours: &[Complex64],
    theirs: &[Complex64],
) -> Result<(Vec<Complex64>, Lease<'a>)> {
    let (mut products, lease) =
        context.filled((1..=order).map(|l| (l + 1) * (2 * l + 1)).sum(), Complex64::ZERO)?;
    let (mut rest, mut unfolded) = (&mut products[..], Vec::new());
    for l in 1..=order {
        context.checkpoint()?;
        let matrix = rest.split_off_mut(..(l + 1) * (2 * l + 1)).expect("each l has its matrix");
        for places in (l..=order).step_by(2).map(|n| row(n, l)) {
            let own = &ours[places.clone()];
            unfolded.clear();
            unfolded.extend(own.iter().rev().copied());
            unfolded
                .extend((1..=l).map(|m| if m % 2 == 0 { own[m].conj() } else { -own[m].conj() }));
            for (sums, other) in matrix.chunks_exact_mut(2 * l + 1).zip(&theirs[places]) {
                sums.iter_mut().zip(&unfolded).for_each(|(sum, own)| *sum += own * other.conj());
            }
        }
    }
    Ok((products, lease))
}

/// The terms in exp(−im′α − imγ) of the overlap and of minus its Laplacian, for m′ from 0 and m from the order down.
fn series(
    context: Context,
    order: usize,
    mut products: &[Complex64],
    beta: f64,
) -> Result<Vec<[Complex64; 2]>> {
    let (width, (sin, cos)) = (2 * order + 1, (0.5 * beta).sin_cos());
    let mut wigner = Wigner::new(order, [cos, sin])?;
    let mut series = memory::filled((order + 1) * width, [Complex64::ZERO; 2])?;
    for l in 1..=order {
        context.checkpoint()?;
        wigner.advance();
        for (to, terms) in series.chunks_exact_mut(width).take(l + 1).enumerate() {
            let products = products.split_off(..2 * l + 1).expect("each l has its matrix");
            for ((terms, product), entry) in
                terms[order - l..].iter_mut().zip(products).zip(wigner.row(to))
            {
                let term = product * entry;
                *terms = [terms[0] + term, terms[1] + term * (l * (l + 1)) as f64];
            }
        }
    }
    Ok(series)
}

/// Both real series, as one complex value for each γ and α. Scratch space follows them.
fn sum_series<'a>(
    context: Context<'a>,
    order: usize,
    series: &[[Complex64; 2]],
    fourier: &Fourier,
    side: usize,
) -> Result<(Vec<Complex64>, Lease<'a>)> {
    let width = 2 * order + 1;
    let (mut room, lease) =
        context.filled((side + width) * side + fourier.scratch_length(), Complex64::ZERO)?;
    let (grid, rest) = room.split_at_mut(side * side);
    let (rows, scratch) = rest.split_at_mut(width * side);
    let wrapped = |from_top: usize| {
        if from_top <= order { order - from_top } else { side + order - from_top }
    };
    for (to, terms) in series.chunks_exact(width).enumerate() {
        for (from_top, [overlap, laplacian]) in terms.iter().enumerate() {
            rows[(order - to) * side + wrapped(from_top)] = overlap + Complex64::I * laplacian;
            rows[(order + to) * side + wrapped(2 * order - from_top)] =
                overlap.conj() + Complex64::I * laplacian.conj();
        }
    }
    fourier.apply(rows, scratch);
    for (from_top, row) in rows.chunks_exact(side).enumerate() {
        let column = grid[wrapped(from_top)..].iter_mut().step_by(side);
        column.zip(row).for_each(|(slot, value)| *slot = *value);
    }
    fourier.apply(grid, scratch);
    Ok((room, lease))
}
