//! The distance of turned moments from a target, and the first two derivatives of their overlap.
//!
//! It goes by the differences themselves, and so tells apart fits whose overlaps agree to rounding. The
//! derivatives are taken about the target's principal axes, so that the faint ones about an axis of near
//! symmetry are not lost in the rounding of the others.

use num_complex::Complex64;

use super::turner::{Turner, Turns, weight};
use crate::ball::basis::{degrees, row};
use crate::ball::geometry::{Point, dot};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector, vectorized};
use crate::infra::runtime::{Context, Lease};
use crate::math::rotation::{Matrix, Rotation, eigenpairs};

/// The entries of a symmetric matrix.
const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub rotation: Rotation,
    pub distance: f64,
}

/// A principal axis of the overlap's curvature, which is positive at a peak.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub direction: Point,
    pub slope: f64,
    pub curvature: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub fit: Fit,
    pub axes: [Axis; 3],
}

/// One moment of the target. Its derivatives are weighted.
struct Term {
    value: Complex64,
    weight: f64,
    rates: [Complex64; 3],
    curvatures: [Complex64; 6],
}

pub(super) struct Target<'a> {
    pub turner: &'a Turner,
    /// First the one about which a turn changes it least.
    pub axes: Matrix,
    terms: Vec<Term>,
    _lease: Lease<'a>,
}

impl<'a> Target<'a> {
    pub fn new(context: Context<'a>, turner: &'a Turner, values: &[Complex64]) -> Result<Self> {
        let rows = || degrees(turner.order).map(|(n, l)| &values[row(n, l)]);
        let mut products = [[0.0; 3]; 3];
        for (row, m) in rows().flat_map(|row| (0..row.len()).map(move |m| (row, m))) {
            let rates = turner.rates(row, m);
            for (sums, own) in products.iter_mut().zip(rates) {
                sums.iter_mut()
                    .zip(rates)
                    .for_each(|(sum, other)| *sum += weight(m) * (own * other.conj()).re);
            }
        }
        let mut pairs = eigenpairs(products);
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let axes = pairs.map(|(_, axis)| axis);
        let about_axes = |row: &[Complex64], m: usize| {
            let [x, y, z] = turner.rates(row, m);
            axes.map(|axis| x * axis[0] + y * axis[1] + z * axis[2])
        };
        let _lease = context.lease(values.len() * size_of::<Term>())?;
        let mut terms = memory::with_capacity(values.len())?;
        for row in rows() {
            let first = [0, 1, 2]
                .map(|axis| Vec::from_iter((0..row.len()).map(|m| about_axes(row, m)[axis])));
            terms.extend(row.iter().enumerate().map(|(m, &value)| {
                let (weight, second) = (weight(m), first.each_ref().map(|row| about_axes(row, m)));
                Term {
                    value,
                    weight,
                    rates: first.each_ref().map(|row| row[m] * weight),
                    curvatures: PAIRS.map(|(i, j)| (second[i][j] + second[j][i]) * (-0.5 * weight)),
                }
            }));
        }
        Ok(Self { turner, axes, terms, _lease })
    }

    /// One for each rotation of `values`.
    pub fn slopes(
        &self,
        context: Context,
        values: &[Complex64],
        rotations: &[Rotation],
    ) -> Result<Vec<Slope>> {
        let (set, mut slopes) = (context.instructions(), Vec::with_capacity(rotations.len()));
        for rotations in rotations.chunks(set.lanes()) {
            context.checkpoint()?;
            vectorized!(set, add_slopes(self, values, rotations, &mut slopes))?;
        }
        Ok(slopes)
    }

    fn slope(&self, fit: Fit, gradient: [f64; 3], curvatures: [f64; 6]) -> Slope {
        let mut matrix = [[0.0; 3]; 3];
        for ((i, j), curvature) in PAIRS.into_iter().zip(curvatures) {
            (matrix[i][j], matrix[j][i]) = (curvature, curvature);
        }
        let axes = eigenpairs(matrix).map(|(curvature, way)| Axis {
            direction: [0, 1, 2].map(|at| dot(way, self.axes.map(|axis| axis[at]))),
            slope: dot(gradient, way),
            curvature,
        });
        Slope { fit, axes }
    }
}

/// Its loops are indexed, since the compiler keeps the sums in memory if iterators move them.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn add_slopes<S: Simd, V: Vector<S>>(
    simd: S,
    target: &Target,
    values: &[Complex64],
    rotations: &[Rotation],
    slopes: &mut Vec<Slope>,
) -> Result<()> {
    let (mut turns, zero) = (Turns::<V>::new(simd, target.turner, rotations)?, V::splat(simd, 0.0));
    let (mut square, mut gradient, mut curvatures) = (zero, [zero; 3], [zero; 6]);
    for (n, l) in degrees(target.turner.order).filter(|&(_, l)| l > 0) {
        let places = row(n, l);
        for (&ours, term) in
            turns.of_row(simd, &values[places.clone()]).iter().zip(&target.terms[places])
        {
            for at in 0..6 {
                curvatures[at] = add_product(simd, ours, term.curvatures[at], curvatures[at]);
            }
            let rest =
                [V::splat(simd, term.value.re) - ours[0], V::splat(simd, term.value.im) - ours[1]];
            for at in 0..3 {
                gradient[at] = add_product(simd, rest, term.rates[at], gradient[at]);
            }
            square = rest[0]
                .mul_add(rest[0], rest[1] * rest[1])
                .mul_add(V::splat(simd, term.weight), square);
        }
    }
    let (gradient, curvatures) = (lanes_of(gradient), lanes_of(curvatures));
    for ((lane, &rotation), [square]) in rotations.iter().enumerate().zip(lanes_of([square])) {
        slopes.push(target.slope(
            Fit { rotation, distance: square.sqrt() },
            gradient[lane],
            curvatures[lane],
        ));
    }
    Ok(())
}

#[inline(always)]
fn add_product<S: Simd, V: Vector<S>>(simd: S, [re, im]: [V; 2], other: Complex64, sum: V) -> V {
    re.mul_add(V::splat(simd, other.re), im.mul_add(V::splat(simd, other.im), sum))
}

#[inline(always)]
fn lanes_of<S: Simd, V: Vector<S>, const N: usize>(vectors: [V; N]) -> [[f64; N]; MAX_LANES] {
    let mut lanes = [[0.0; N]; MAX_LANES];
    for at in 0..N {
        for (lane, values) in lanes[..V::LEN].iter_mut().enumerate() {
            values[at] = vectors[at][lane];
        }
    }
    lanes
}
