//! Extreme coordinates and samples give the right result or an error.

use zernex::{Complex64, DiskRule, ErrorKind, Method, Raster, Ring, Sample, Shape};

use crate::support::*;

const KITE: [[f64; 2]; 4] = [[0.0, 0.0], [8.0, 1.0], [9.0, 7.0], [2.0, 4.0]];

#[test]
fn every_sample_type_keeps_its_values() {
    fn check<T: Sample>(samples: [T; 2], values: [f64; 2]) {
        let wanted = Image { width: 2, height: 1, values: values.to_vec() }.moments(&plan(5));
        assert_eq!(
            plan(5).raster_moments(&Raster::new(&samples, 2, 1, 1).unwrap()).unwrap(),
            wanted
        );
    }
    macro_rules! check_extremes {
        ($($type:ty),+) => { $(check([<$type>::MIN, <$type>::MAX], [<$type>::MIN as f64, <$type>::MAX as f64]);)+ };
    }
    check_extremes!(u8, i8, u16, i16, u32, i32, u64, i64, f32);
}

#[test]
fn a_shape_may_lie_anywhere_at_any_scale() {
    for rule in [DiskRule::Centroid, DiskRule::Enclosing, DiskRule::Corners] {
        let plan = plan_with(40, rule, Method::Exact);
        for (offset, scale) in
            [(1e9, 1.0), (0.0, 2f64.powi(-30)), (0.0, 2f64.powi(900)), (0.0, 2f64.powi(-900))]
        {
            let moments = plan
                .shape_moments(&polygon(
                    &KITE.map(|point| point.map(|value| offset + scale * value)),
                ))
                .unwrap();
            let found = moments.disk();
            let at_home = disk(
                (found.center_x - offset) / scale,
                (found.center_y - offset) / scale,
                found.radius / scale,
            );
            assert_close(
                values(&moments),
                values(&plan_in(40, at_home).shape_moments(&polygon(&KITE)).unwrap()),
                1e-13,
                (rule, offset, scale),
            );
            assert_close(
                &[at_home.radius],
                &[plan.shape_moments(&polygon(&KITE)).unwrap().disk().radius],
                1e-6,
                (rule, offset, scale),
            );
            assert!(!moments.clipped());
        }
    }
}

#[test]
fn repeated_vertices_and_edges_of_no_length_add_nothing() {
    let mut shape = polygon(&KITE.map(|point| [point; 3]).concat());
    shape.add_edges(&[[500.0, 5.0, 500.0, 5.0]], None).unwrap();
    assert_eq!(plan(20).shape_moments(&shape), plan(20).shape_moments(&polygon(&KITE)));
}

#[test]
fn huge_and_subnormal_samples_scale_the_result() {
    let image = Image::noise(30, 20, 1).map(|_, _, value| value + 100.0);
    for (rule, method) in [
        (DiskRule::Default, Method::Exact),
        (DiskRule::Inscribed, Method::Exact),
        (DiskRule::Centroid, Method::PixelCenter),
        (DiskRule::Default, Method::EdgeQuadrature),
    ] {
        let plan = plan_with(50, rule, method);
        let plain = image.moments(&plan);
        for scale in [2f64.powi(990), 2f64.powi(1015), 2f64.powi(-1000), 1e-310, 5e-324] {
            let wanted: Vec<Complex64> = values(&plain).iter().map(|value| value * scale).collect();
            let got = image.map(|_, _, value| value * scale).moments(&plan);
            // A subnormal result can be no closer than its own last place.
            assert_close(
                values(&got),
                &wanted,
                (1e-13 * image.norm(plain.disk()) * scale).max(1e-323),
                (rule, method, scale),
            );
        }
    }
}

#[test]
fn huge_and_tiny_moments_reconstruct() {
    let (image, plan) = (Image::noise(9, 9, 2), plan(60));
    let plain = Image::reconstructed(&plan, &image.moments(&plan), 40, 40);
    for scale in [2f64.powi(1012), 2f64.powi(-1005)] {
        let back = Image::reconstructed(
            &plan,
            &image.map(|_, _, value| value * scale).moments(&plan),
            40,
            40,
        );
        assert_close(&back.map(|_, _, value| value / scale).values, &plain.values, 1e-10, scale);
    }
}

#[test]
fn what_cannot_be_represented_is_an_error() {
    assert_refused(
        plan(2).raster_moments(&Image::from_fn(2, 2, |_, _| f64::MAX).raster()),
        ErrorKind::Overflow,
        "overflow",
    );
    let mut heavy = Shape::new();
    (0..4).for_each(|_| heavy.add_ring(&KITE, Ring::Outer, f64::MAX).unwrap());
    assert_refused(plan(2).shape_moments(&heavy), ErrorKind::Overflow, "overflow");
    assert_refused(
        plan(2).shape_moments(&polygon(&rectangle(-f64::MAX, 0.0, f64::MAX, 1.0))),
        ErrorKind::Overflow,
        "coordinates",
    );
    for radius in [1e-200, 1e200] {
        assert_refused(
            plan_in(2, disk(0.5, 0.5, radius)).raster_moments(&Image::noise(2, 2, 3).raster()),
            ErrorKind::Overflow,
            "out of scale",
        );
    }
}
