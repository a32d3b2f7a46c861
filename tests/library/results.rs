//! Quaternions, invariants, distances and alignment.

use std::f64::consts::PI;

use zernex::{Complex64, DiskRule, ErrorKind, Feature, Method, Moments, Raster, quaternion_count};

use crate::properties::random_moments;
use crate::support::*;

type Quaternion = [f64; 4];

fn hamilton([a, b, c, d]: Quaternion, [e, f, g, h]: Quaternion) -> Quaternion {
    [
        a * e - b * f - c * g - d * h,
        a * f + b * e + c * h - d * g,
        a * g - b * h + c * e + d * f,
        a * h + b * g - c * f + d * e,
    ]
}

/// V(n, m) at a point, with μ in place of i.
fn quaternion_basis(n: usize, m: isize, point: Complex64) -> Quaternion {
    let mut value = [Complex64::ZERO];
    zernex::basis(n, m, &[[point.re, point.im]], &mut value).unwrap();
    let part = value[0].im / 3f64.sqrt();
    [value[0].re, part, part, part]
}

fn total(terms: impl Iterator<Item = Quaternion>) -> Quaternion {
    terms.fold([0.0; 4], |sum, term| std::array::from_fn(|part| sum[part] + term[part]))
}

fn signed_indices(order: usize) -> impl Iterator<Item = (usize, isize)> {
    (0..=order).flat_map(|n| (-(n as isize)..=n as isize).step_by(2).map(move |m| (n, m)))
}

fn color_moments(order: usize, method: Method) -> (Vec<f64>, Moments) {
    let pixels = interleave(&[1, 2, 3].map(|seed| Image::noise(7, 5, seed)));
    let moments = plan_with(order, DiskRule::Default, method)
        .raster_moments(&Raster::new(&pixels, 7, 5, 3).unwrap())
        .unwrap();
    (pixels, moments)
}

#[test]
fn quaternion_moments_are_sums_of_hamilton_products() {
    let (pixels, moments) = color_moments(9, Method::PixelCenter);
    let (all, disk) = (moments.quaternions().unwrap(), moments.disk());
    assert_eq!(all.len(), quaternion_count(9));
    for ((n, m), got) in signed_indices(9).zip(all) {
        let wanted = total(pixels.chunks(3).enumerate().map(|(at, color)| {
            let basis =
                quaternion_basis(n, -m, unit(disk, (at % 7) as f64 + 0.5, (at / 7) as f64 + 0.5));
            hamilton([0.0, color[0], color[1], color[2]], basis)
                .map(|part| part / disk.radius.powi(2))
        }));
        assert_close(&got, &wanted, 1e-12, (n, m));
        assert_eq!(got, moments.quaternion(n, m).unwrap());
    }
}

#[test]
fn reconstruction_from_quaternions_is_their_hamilton_series() {
    let all = color_moments(11, Method::Exact).1.quaternions().unwrap();
    let (point, mut got) = (Complex64::new(0.3, -0.55), [0.0; 4]);
    plan(11)
        .reconstruct_points(
            &Moments::from_quaternions(11, &all).unwrap(),
            &[[point.re, point.im]],
            &mut got[1..],
        )
        .unwrap();
    let wanted = total(
        signed_indices(11)
            .zip(&all)
            .map(|((n, m), &moment)| hamilton(moment, quaternion_basis(n, m, point))),
    );
    assert_close(&got, &wanted, 1e-12, "series");
}

#[test]
fn invariants_ignore_rotation_and_brightness() {
    let (pixels, moments) = color_moments(12, Method::Exact);
    // A quarter turn, three times as bright.
    let turned: Vec<f64> =
        (0..35 * 3).map(|at| 3.0 * pixels[3 * ((4 - at / 3 % 5) * 7 + at / 15) + at % 3]).collect();
    let turned = plan(12).raster_moments(&Raster::new(&turned, 5, 7, 3).unwrap()).unwrap();
    for feature in [Feature::Invariant, Feature::QuaternionInvariant] {
        assert_eq!(moments.features(feature).unwrap()[0], 1.0);
        assert!(moments.distance(&turned, feature, 12).unwrap() < 1e-12);
    }
    assert_close(
        &[moments.align(&turned, 12).unwrap().angle],
        &[0.5 * PI],
        1e-13,
        "clockwise on the screen",
    );
    let size =
        |n, m| moments.quaternion(n, m).unwrap().iter().map(|part| part * part).sum::<f64>().sqrt();
    assert_close(
        &moments.features(Feature::QuaternionInvariant).unwrap()[1..3],
        &[size(1, -1) / size(0, 0), size(1, 1) / size(0, 0)],
        1e-15,
        "both signs",
    );
}

#[test]
fn distances_stop_at_the_order_asked_for() {
    let of = |values: [(f64, f64); 4]| {
        Moments::from_coefficients(2, 1, &values.map(|(re, im)| Complex64::new(re, im))).unwrap()
    };
    let (a, b) = (
        of([(2.0, 0.0), (0.0, 6.0), (8.0, 0.0), (0.0, 0.0)]),
        of([(-1.0, 0.0), (0.0, 0.0), (0.0, 0.0), (0.0, 0.0)]),
    );
    assert_eq!(
        [0, 1, 2].map(|order| a.distance(&b, Feature::Invariant, order).unwrap()),
        [0.0, 3.0, 5.0]
    );
    let mut matrix = [f64::NAN; 9];
    plan(1).distance_matrix(&[&a, &b, &a], Feature::Invariant, &mut matrix).unwrap();
    assert_eq!(matrix, [0.0, 3.0, 0.0, 3.0, 0.0, 3.0, 0.0, 3.0, 0.0]);
    assert_refused(a.distance(&b, Feature::Invariant, 3), ErrorKind::Mismatch, "end at order 2");
    assert_refused(a.distance(&b, Feature::Phase, 1), ErrorKind::InvalidArgument, "distance");
    assert_refused(a.features(Feature::QuaternionInvariant), ErrorKind::Mismatch, "3 channels");
    assert_eq!(a.get(0, 1, -1).unwrap(), Complex64::new(0.0, -6.0));
}

#[test]
fn a_zero_mean_has_no_invariants() {
    for values in [vec![0.0; 3], vec![0.1, 0.2, -0.3]] {
        let moments = Image { width: 3, height: 1, values }.moments(&plan(6));
        assert_refused(
            moments.features(Feature::Invariant),
            ErrorKind::Degenerate,
            "Z(0,0) is zero",
        );
    }
}

#[test]
fn alignment_finds_the_best_of_many_nearly_equal_angles() {
    for seed in 0..20 {
        let (a, b) = (random_moments(25, seed), random_moments(25, seed + 100));
        let apart = |angle: f64| {
            let difference: Vec<_> = values(&a.rotated(angle).unwrap())
                .iter()
                .zip(values(&b))
                .map(|(a, b)| a - b)
                .collect();
            energy_norm(&Moments::from_coefficients(25, 1, &difference).unwrap())
        };
        let best = a.align(&b, 25).unwrap();
        assert_close(&[best.distance], &[apart(best.angle)], 1e-13, seed);
        assert!(
            (0..2000).all(|step| apart(PI * f64::from(step) / 1000.0) >= best.distance - 1e-13)
        );
    }
    let round = random_moments(0, 1);
    assert_eq!(round.align(&round, 0).unwrap().angle, 0.0);
}

#[test]
fn coefficients_must_be_those_of_an_image() {
    assert_refused(
        Moments::from_coefficients(0, 1, &[Complex64::I]),
        ErrorKind::InvalidArgument,
        "must be real",
    );
    assert_refused(
        Moments::from_coefficients(1, 1, &[Complex64::ONE]),
        ErrorKind::InvalidArgument,
        "needs 2",
    );
    assert_refused(
        Moments::from_coefficients(0, 1, &[f64::NAN.into()]),
        ErrorKind::NotFinite,
        "coefficient 0",
    );
}
