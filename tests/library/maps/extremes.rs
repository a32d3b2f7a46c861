//! Maps of values that are huge, tiny, not finite, or far apart in size.

use zernex::{DiskRule, ErrorKind, Layout, MapValues, MapsMut, Method, OnError, SampleType};

use super::{Maps, for_each_path};
use crate::support::*;

#[test]
fn column_major_maps_have_the_same_bits_across_every_power_of_ten() {
    let spot = Image::from_fn(300, 90, |x, y| (-((x * x + y * y) as f64) / 50.0).exp());
    let marked = spot.map(|x, y, value| match [x, y] {
        [190, 1] => 1.0,
        [2, 89] | [290, 40] => 1e300,
        _ => value,
    });
    let [width, height, count] = plan(2).map_size([300, 90], 5).unwrap();
    for (values, bytes) in [(MapValues::Complex, 16), (MapValues::Magnitude, 8)] {
        let mut plan = plan(2);
        plan.set_map_values(values);
        let length = width * height * bytes;
        let [by_rows, by_columns] = [[1, width], [height, 1]].map(|strides| {
            let [x_stride, y_stride] = strides.map(|stride| (stride * bytes) as isize);
            let layout = Layout {
                x_stride,
                y_stride,
                ..Layout::interleaved(SampleType::F64, width, height, 1)
            };
            let mut stored = vec![0; count * length];
            let mut maps = MapsMut::from_bytes(&mut stored, layout, length as isize, 8).unwrap();
            plan.moment_maps(&marked.raster(), 5, &mut maps).unwrap();
            stored
        });
        for (rows, columns) in by_rows.chunks(length).zip(by_columns.chunks(length)) {
            for (at, sample) in rows.chunks(bytes).enumerate() {
                let (x, y) = (at % width, at / width);
                assert_eq!(sample, &columns[(x * height + y) * bytes..][..bytes], "{x}, {y}");
            }
        }
    }
}

#[test]
fn a_nan_is_named_or_spoils_just_the_windows_that_touch_it() {
    let clean = Image::noise(50, 40, 5);
    let holed = clean.map(|x, y, value| match (x, y) {
        (20, 17) => f64::NAN,
        (49, 1) => f64::NEG_INFINITY,
        _ => value,
    });
    let alone = plan_with(3, DiskRule::Inscribed, Method::Exact);
    for_each_path(plan(3), |plan| {
        plan.set_on_error(OnError::Fail);
        assert_refused(
            Maps::of(plan, &holed.crop([0, 5], 50, 35).raster(), 12),
            ErrorKind::NotFinite,
            "column 20, row 12",
        );
        // No window's disk reaches the corner.
        let wanted = Maps::of(
            plan,
            &clean.map(|x, y, value| if x + y == 0 { f64::NAN } else { value }).raster(),
            12,
        )
        .unwrap();
        plan.set_on_error(OnError::Nan);
        let maps = Maps::of(plan, &holed.raster(), 12).unwrap();
        for (x, y) in (0..39 * 29).map(|at| (at % 39, at / 39)) {
            if alone.raster_moments(&holed.crop([x, y], 12, 12).raster()).is_ok() {
                assert_close(&maps.at(0, x, y), &wanted.at(0, x, y), 1e-11, (x, y));
            } else {
                assert!(
                    maps.at(0, x, y).iter().all(|value| value.re.is_nan() && value.im.is_nan())
                );
            }
        }
    });
}

#[test]
fn huge_and_tiny_values_keep_their_digits_or_are_refused() {
    let image = Image::noise(24, 20, 6);
    for_each_path(plan(3), |plan| {
        let wanted = Maps::of(plan, &image.raster(), 9).unwrap();
        for scale in [2f64.powi(1015), 2f64.powi(-1000)] {
            let scaled =
                Maps::of(plan, &image.map(|_, _, value| value * scale).raster(), 9).unwrap();
            assert_close(
                &scaled.parts.iter().map(|part| part / scale).collect::<Vec<_>>(),
                &wanted.parts,
                1e-11,
                scale,
            );
        }
        assert_refused(
            Maps::of(plan, &image.map(|_, _, _| f64::MAX).raster(), 9),
            ErrorKind::Overflow,
            "overflow",
        );
        let mut single = vec![0f32; wanted.parts.len()];
        let output = &mut MapsMut::new(&mut single, wanted.size, 1, MapValues::Complex).unwrap();
        assert_refused(
            plan.moment_maps(&image.map(|_, _, _| 1e39).raster(), 9, output),
            ErrorKind::Overflow,
            "overflow",
        );
    });
}

#[test]
fn a_huge_no_data_value_leaves_other_windows_their_digits() {
    let clean = Image::noise(70, 60, 8);
    let marked = clean.map(|x, y, value| if x + y < 3 { -3.4e38 } else { value });
    for_each_path(plan(4), |plan| {
        let [got, wanted] =
            [&marked, &clean].map(|image| Maps::of(plan, &image.raster(), 48).unwrap());
        assert_close(&got.parts, &wanted.parts, 1e-11, "no window's disk reaches the corner");
    });
}

/// Images whose windows differ in brightness by far more than a double's digits.
fn uneven_images() -> Vec<(&'static str, Image)> {
    let (noise, mut next) = (Image::noise(150, 131, 10), random(11));
    let lone = |outlier: f64, scale: f64| {
        noise.map(|x, y, value| match (x, y) {
            (9, 30) => outlier,
            (60..100, 50..90) => value * scale,
            _ => 0.0,
        })
    };
    let squared_distance =
        |x: usize, y: usize| (x as f64 - 20.3).powi(2) + (y as f64 - 15.0).powi(2);
    vec![
        ("an object on zeros", lone(-3.4e38, 1.0)),
        ("the ends of the range", lone(-1e308, 1e-300)),
        (
            "sparse counts",
            noise.map(|x, y, _| if (x, y) == (10, 28) { 4e9 } else { f64::from(next() < 0.002) }),
        ),
        (
            "outliers of every size",
            noise.map(|x, y, value| {
                if (31 * x + 17 * y) % 397 == 0 {
                    -(10_f64.powf(value + 100.0))
                } else {
                    1e-3 * value
                }
            }),
        ),
        (
            "outliers on a slope",
            noise.map(|x, y, value| {
                if (31 * x + 17 * y) % 1999 == 0 { 1e30 * value } else { (-0.5 * x as f64).exp() }
            }),
        ),
        ("flat terraces", noise.map(|x, _, _| 1e-4_f64.powi(x as i32 / 25))),
        ("a faint half", noise.map(|x, _, value| if x < 70 { 1e3 + value } else { 1e-9 * value })),
        ("a steady slope", noise.map(|x, y, value| value * (-0.2 * (x + y) as f64).exp())),
        ("a Gaussian's tail", noise.map(|x, y, _| (-squared_distance(x, y) / 50.0).exp())),
    ]
}

#[test]
fn a_windows_error_depends_on_that_window_alone() {
    for (name, image) in uneven_images() {
        for (side, step, method) in [(47, 1, Method::Exact), (64, 3, Method::PixelCenter)] {
            let (alone, mut plan) = (plan_with(5, DiskRule::Inscribed, method), plan(5));
            plan.set_method(method);
            plan.set_map_step(step).unwrap();
            let [width, height, _] = plan.map_size([150, 131], side).unwrap();
            let radius = 0.5 * side as f64;
            let gap = |at: usize| ((at as f64 + 0.5 - radius).abs() - 0.5).max(0.0);
            let wanted: Vec<_> = ((0..width * height).step_by(11))
                .map(|at| {
                    let (x, y) = (at % width, at / width);
                    let window = image.crop([x * step, y * step], side, side);
                    let touched = window
                        .map(|x, y, value| if gap(x).hypot(gap(y)) < radius { value } else { 0.0 });
                    let norm = touched.values.iter().fold(0.0, |norm, value| value.hypot(norm));
                    (x, y, window.moments(&alone), norm / radius)
                })
                .collect();
            for_each_path(plan, |plan| {
                let maps = Maps::of(plan, &image.raster(), side).unwrap();
                for (x, y, moments, norm) in &wanted {
                    assert_close(
                        &maps.at(0, *x, *y),
                        values(moments),
                        1e-13 * norm,
                        (name, side, x, y),
                    );
                }
            });
        }
    }
}

#[test]
fn subnormal_windows_are_rounded_once_beside_any_outlier() {
    let (noise, lift) = (Image::noise(70, 60, 3), 2_f64.powi(1000));
    let dense = noise.map(|_, _, value| value / lift / 2_f64.powi(64));
    let sparse = dense.map(|x, y, value| if x / 9 == 3 && y / 9 == 3 { value } else { 0.0 });
    for faint in [dense, sparse] {
        for_each_path(plan(4), |plan| {
            let lifted =
                Maps::of(plan, &faint.map(|_, _, value| value * lift).raster(), 33).unwrap();
            let wanted: Vec<f64> = lifted.parts.iter().map(|part| part / lift).collect();
            for outlier in [0.0, 1e-150, 1.0, 1e200, -1e308] {
                let marked = faint.map(|x, y, value| if x + y == 0 { outlier } else { value });
                let got = Maps::of(plan, &marked.raster(), 33).unwrap();
                assert_close(&got.parts, &wanted, f64::from_bits(1), outlier);
            }
        });
    }
}
