//! Faults that users of other Zernike libraries have met, and those libraries' own numbers.

use std::f64::consts::PI;

use zernex::{
    Complex64, DiskRule, ErrorKind, Feature, Method, Radial, Raster, moment_count, moment_indices,
};

use crate::oracle::normalization;
use crate::support::*;

const LETTER: [&str; 7] = [".....", ".####", ".#...", ".###.", ".#...", ".#...", "....."];

#[test]
fn energy_rises_with_the_order_and_never_passes_the_images() {
    let square = Image::from_fn(8, 8, |_, _| 1.0);
    let energies =
        [60, 200, 700, 2000].map(|order| energy_norm(&square.moments(&plan(order))).powi(2));
    assert!(energies.is_sorted() && energies[0] > 1.95 && energies[3] < 2.0, "{energies:?}");
}

#[test]
fn the_radial_polynomial_is_stable_near_the_rim() {
    let radii: Vec<f64> = (900..=1000).map(|step| f64::from(step) / 1000.0).collect();
    let mut got = radii.clone();
    zernex::radial(Radial::R, 46, 0, &radii, &mut got).unwrap();
    assert!(got[..100].iter().all(|value| value.abs() < 1.0));
    assert_eq!(got[100], 1.0);
}

#[test]
fn a_swapped_centre_shows_as_clipping() {
    let blob =
        Image::from_fn(40, 20, |x, y| f64::from((28..33).contains(&x) && (8..13).contains(&y)));
    assert!(!blob.moments(&plan_in(8, disk(30.0, 10.0, 6.0))).clipped());
    assert!(blob.moments(&plan_in(8, disk(10.0, 30.0, 6.0))).clipped());
}

#[test]
fn the_default_disk_loses_nothing() {
    let (image, plan) = (Image::drawn(&["#......#", "..##....", "#......."]), plan(0));
    let object = plan.label_moments(&image.raster(), None).unwrap().moments(0).unwrap();
    for moments in [image.moments(&plan), plan.shape_moments(&image.shape()).unwrap(), object] {
        assert!(!moments.clipped());
        assert_close(
            &[values(&moments)[0].re * PI.sqrt() * moments.disk().radius.powi(2)],
            &[5.0],
            1e-13,
            "area",
        );
    }
}

#[test]
fn a_letter_comes_back_upright() {
    let (letter, plan) = (Image::drawn(&LETTER), plan(60));
    assert_eq!(
        Image::reconstructed(&plan, &letter.moments(&plan), 5, 7)
            .map(|_, _, value| f64::from(value > 0.5))
            .values,
        letter.values
    );
}

#[test]
fn the_centre_pixel_is_finite_by_every_method() {
    let image = Image::from_fn(5, 5, |x, y| f64::from((x, y) == (2, 2)));
    for method in METHODS {
        let moments = image.moments(&plan_with(40, DiskRule::Default, method));
        assert!(values(&moments).iter().all(|value| value.is_finite()));
        assert_close(&[values(&moments)[0].re], &[normalization(0) / 12.5], 1e-15, method);
    }
}

#[test]
fn one_pixel_off_centre_has_the_closed_form() {
    let image = Image::from_fn(6, 8, |x, y| f64::from((x, y) == (4, 1)));
    let moments = image.moments(&plan_with(4, DiskRule::Default, Method::PixelCenter));
    let conjugate = Complex64::new(1.5, 2.5) / 5.0;
    let square = conjugate.norm_sqr();
    for (n, m, radial) in
        [(1, 1, 1.0), (3, 3, 1.0), (3, 1, 3.0 * square - 2.0), (4, 2, 4.0 * square - 3.0)]
    {
        assert_close(
            &[moments.get(0, n, m).unwrap()],
            &[conjugate.powi(m as i32) * radial * normalization(n) / 25.0],
            1e-16,
            (n, m),
        );
    }
}

#[test]
fn cropping_changes_nothing() {
    let (mask, plan) = (Image::drawn(&["##.", "###", ".#."]), plan(9));
    let results = [0, 1, 2, 5, 3000].map(|shift| {
        let moved = Image::from_fn(shift + 3, shift + 3, |x, y| {
            if x >= shift && y >= shift { mask.at(x - shift, y - shift) } else { 0.0 }
        });
        let exact = plan
            .label_moments(&moved.raster(), None)
            .unwrap()
            .features(Feature::Magnitude)
            .unwrap();
        (
            exact,
            plan.cellprofiler_moments(&moved.raster(), None)
                .unwrap()
                .features(Feature::CellProfilerShape)
                .unwrap(),
        )
    });
    assert!(results.iter().all(|result| *result == results[0]));
    assert_close(&results[0].1[..1], &[1.3751], 5e-5, "every pixel on the rim counts");
}

#[test]
fn objects_in_a_batch_are_not_mixed_up() {
    let (labels, plan) =
        ([7, 7, 0, 4_000_000_000, 3, 7, 3, 4_000_000_000, 3, 3, 3, 0u32], plan(12));
    let batch = plan.label_moments(&Raster::new(&labels, 4, 3, 1).unwrap(), None).unwrap();
    for (at, label) in [3, 7, 4_000_000_000].into_iter().enumerate() {
        let alone = labels.map(|other| u8::from(other == label));
        assert_eq!(batch.objects()[at].label, i128::from(label));
        assert_eq!(
            batch.moments(at),
            plan.label_moments(&Raster::new(&alone, 4, 3, 1).unwrap(), None).unwrap().moments(0)
        );
    }
}

#[test]
fn moments_with_m_zero_are_exactly_real() {
    for (method, rule) in METHODS
        .into_iter()
        .flat_map(|method| [(method, DiskRule::Default), (method, DiskRule::Inscribed)])
    {
        let moments = Image::noise(21, 13, 1).moments(&plan_with(50, rule, method));
        assert!((0..=50).step_by(2).all(|n| moments.get(0, n, 0).unwrap().im.to_bits() == 0));
    }
}

#[test]
fn a_plate_needs_little_more_memory_than_its_output() {
    let labels: Vec<u16> = (0..5120 * 5120)
        .map(|at| (at % 5120, at / 5120))
        .map(
            |(x, y)| if x % 80 < 50 && y % 80 < 50 { (y / 80 * 64 + x / 80 + 1) as u16 } else { 0 },
        )
        .collect();
    let mut plan = plan(9);
    plan.set_memory_limit(Some(12 << 20));
    assert_eq!(
        plan.label_moments(&Raster::new(&labels, 5120, 5120, 1).unwrap(), None).unwrap().len(),
        4096
    );
}

#[test]
fn an_oblong_image_and_its_transpose_have_equal_magnitudes() {
    let image = Image::noise(3, 9, 2);
    let [upright, flipped] = [&image, &Image::from_fn(9, 3, |x, y| image.at(y, x))]
        .map(|image| image.moments(&plan(30)).features(Feature::Magnitude).unwrap());
    assert_close(&upright, &flipped, 1e-12, "transpose");
}

#[test]
fn nan_is_named_inside_the_disk_and_harmless_outside() {
    // The pixel at (0, 1) meets the circle in one point, and so shares no area with it.
    let clean = Image::noise(10, 10, 3).map(|x, y, value| if x + y < 2 { 0.0 } else { value });
    for method in METHODS {
        let plan = plan_with(10, DiskRule::Inscribed, method);
        assert_eq!(
            clean.map(|x, y, value| if x + y < 2 { f64::NAN } else { value }).moments(&plan),
            clean.moments(&plan)
        );
        let spoiled = clean.map(|x, y, value| if (x, y) == (6, 2) { f64::NAN } else { value });
        assert_refused(
            plan.raster_moments(&spoiled.raster()),
            ErrorKind::NotFinite,
            "column 6, row 2",
        );
    }
}

/// Σ weight·R·exp(−imθ) over points of the unit disk.
fn plain_sums(order: usize, points: &[[f64; 2]], weights: &[f64]) -> Vec<Complex64> {
    let mut basis = vec![Complex64::ZERO; points.len()];
    let sum = |(n, m): (usize, usize)| {
        zernex::basis(n, m as isize, points, &mut basis).unwrap();
        basis.iter().zip(weights).map(|(basis, weight)| basis.conj() * weight).sum::<Complex64>()
            / normalization(n)
    };
    moment_indices(order).map(sum).collect()
}

#[test]
fn mahotas_features_follow_its_definition_at_any_order() {
    let image = Image::noise(14, 11, 4);
    let points: Vec<_> = (0..14 * 11)
        .map(|at| [((at % 14) as f64 - 6.2) / 5.0, ((at / 14) as f64 - 4.0) / 5.0])
        .collect();
    let sums = plain_sums(70, &points, &image.map(|_, _, value| value.max(0.0)).values);
    let wanted: Vec<f64> = moment_indices(70)
        .zip(&sums)
        .map(|((n, _), sum)| (n + 1) as f64 / PI * sum.norm() / sums[0].re)
        .collect();
    assert_close(
        &plan(70).mahotas_features(&image.raster(), 5.0, Some([4.0, 6.2])).unwrap(),
        &wanted,
        1e-12,
        "mahotas",
    );
    assert_eq!(
        plan(8).mahotas_features(&image.map(|_, _, _| 0.0).raster(), 5.0, None).unwrap(),
        vec![0.0; moment_count(8)]
    );
}

#[test]
fn cellprofiler_features_follow_its_definition_at_any_order() {
    let (mask, noise) = (Image::drawn(&LETTER), Image::noise(5, 7, 5));
    let batch = plan(70).cellprofiler_moments(&mask.raster(), Some(&noise.raster())).unwrap();
    // The centres of the top right and bottom left pixels are a diameter.
    let found = batch.objects()[0].disk;
    assert_close(&[found.center_x, found.center_y, found.radius], &[3.0, 3.5, 2.5], 1e-14, found);
    let swapped: Vec<_> =
        (0..35).map(|at| [((at / 5) as f64 - 3.0) / 2.5, -((at % 5) as f64 - 2.5) / 2.5]).collect();
    let sums = plain_sums(70, &swapped, &noise.map(|x, y, value| value * mask.at(x, y)).values);
    let [magnitudes, phases] = [Feature::CellProfilerMagnitude, Feature::CellProfilerPhase]
        .map(|feature| batch.features(feature).unwrap());
    let got: Vec<_> = magnitudes
        .iter()
        .zip(phases)
        .map(|(size, phase)| Complex64::new(phase.sin(), phase.cos()) * size * 10.0)
        .collect();
    assert_close(&got, &sums, 1e-9, "CellProfiler");
    let exact = plan(2).label_moments(&mask.raster(), None).unwrap();
    assert_refused(
        exact.features(Feature::CellProfilerShape),
        ErrorKind::InvalidArgument,
        "CellProfiler",
    );
}
