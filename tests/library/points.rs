//! Moments around listed points.

use zernex::{DiskRule, ErrorKind, Feature, Method, OnError, Raster};

use crate::oracle::{self, Patch};
use crate::support::*;

#[test]
fn points_on_the_grid_match_the_oracle_few_or_many() {
    for side in [9, 14] {
        let patch = Patch::new(side, 1);
        let image = Image::from_fn(3 * side, 2 * side, |x, y| patch.image.at(x % side, y % side));
        let point = [1.5 * side as f64; 2];
        for count in [1, 2000] {
            let batch = plan(10)
                .local_moments(&image.raster(), &vec![point; count], 0.5 * side as f64)
                .unwrap();
            for (n, m) in oracle::samples(10) {
                let got = batch.moments(count - 1).unwrap().get(0, n, m as isize).unwrap();
                assert_close(&[got], &[patch.moment(n, m)], patch.tolerance(), (side, count, n, m));
            }
        }
    }
}

#[test]
fn each_point_equals_its_own_disk_wherever_it_lies() {
    let (image, mut next) = (Image::noise(40, 33, 2), random(3));
    let mut points: Vec<_> =
        (0..4000).map(|_| [next(), next()].map(|at| (100.0 * at - 10.0).round() / 2.0)).collect();
    points.extend((0..200).map(|_| [next(), next()].map(|at| 50.0 * at - 5.0)));
    for radius in [0.2, 3.0, 4.5, 6.37, 70.0] {
        for method in [Method::Exact, Method::PixelCenter] {
            let mut plan = plan_with(7, DiskRule::Centroid, method);
            let batch = plan.local_moments(&image.raster(), &points, radius).unwrap();
            plan.set_threads(1).unwrap();
            assert!(batch == plan.local_moments(&image.raster(), &points, radius).unwrap());
            for at in (0..points.len()).step_by(37) {
                let rule = DiskRule::Fixed(disk(points[at][0], points[at][1], radius));
                let alone = if method == Method::Exact {
                    reference_plan(7, rule)
                } else {
                    plan_with(7, rule, method)
                };
                let (got, wanted) = (batch.moments(at).unwrap(), image.moments(&alone));
                assert_close(
                    values(&got),
                    values(&wanted),
                    1e-11 / radius.min(1.0).powi(2),
                    (radius, points[at]),
                );
                assert_eq!(
                    (got.disk(), got.frame().width, got.clipped()),
                    (wanted.disk(), 2.0 * radius, false)
                );
            }
        }
    }
}

#[test]
fn many_points_off_the_grid_equal_each_by_itself() {
    let (noise, mut next) = (Image::noise(70, 60, 5), random(6));
    let odd = [f64::NAN, -3.4e38, 1e12];
    let images = [
        noise.map(|_, _, value| value),
        noise.map(|x, y, value| if (x * y + x) % 397 == 396 { odd[y % 3] } else { value }),
        noise.map(|x, _, value| value * [0.0, 1e-200, 1e200][x / 24]),
    ];
    // Quarters put corners of the grid on the rim, and make lines touch it.
    let points = Vec::from_iter((0..300).map(|at| {
        let point = [next(), next()].map(|share| 80.0 * share - 5.0);
        point.map(|part| {
            if at % 2 == 0 { part } else { (4.0 * part).round() / 4.0 + 1e-14 * f64::from(at % 3) }
        })
    }));
    for (image, (order, radius)) in images.iter().cycle().zip([
        (0, 1.0),
        (3, 1.25),
        (10, 5.0),
        (15, 6.3),
        (4, 3.75),
        (7, 12.5),
        (9, 32.0),
    ]) {
        let (mut plan, fine) = (plan(order), plan(order.max(6)));
        plan.set_on_error(OnError::Nan);
        let batch = plan.local_moments(&image.raster(), &points, radius).unwrap();
        for (at, &point) in points.iter().enumerate() {
            let alone = plan.local_moments(&image.raster(), &[point], radius).unwrap();
            assert_eq!(batch.error(at).is_some(), alone.error(0).is_some(), "{point:?}");
            if alone.error(0).is_none() {
                let [got, wanted] = [batch.moments(at), alone.moments(0)].map(Result::unwrap);
                // At order 0 a window of signed values may sum to far less than its norm.
                let finer = fine
                    .local_moments(&image.raster(), &[point], radius)
                    .unwrap()
                    .moments(0)
                    .unwrap();
                let size = values(&finer).iter().fold(0.0, |most, value| value.norm().max(most));
                assert_close(values(&got), values(&wanted), 1e-13 * size, (radius, point));
            }
        }
    }
}

#[test]
fn a_point_takes_nothing_from_the_one_before() {
    let (mut plan, mut next) = (plan(6), random(5));
    plan.set_on_error(OnError::Nan);
    let points: Vec<_> = (0..300)
        .flat_map(|_| [[10.0 + next(), 10.0 + next()], [30.0 + 12.0 * next(), 22.0 * next()]])
        .collect();
    let [clean, spoiled] = [1.0, f64::NAN].map(|left| {
        let image = Image::noise(40, 20, 2).map(|x, _, value| if x < 20 { left } else { value });
        plan.local_moments(&image.raster(), &points, 6.7).unwrap()
    });
    for at in (1..points.len()).step_by(2) {
        assert!(spoiled.error(at - 1).is_some());
        assert_eq!(spoiled.channel(at, 0).unwrap(), clean.channel(at, 0).unwrap(), "{at}");
    }
}

#[test]
fn a_turned_motif_is_found_and_aligned() {
    let motif = Image::noise(12, 12, 4).map(|_, _, value| value + 101.0);
    let image = Image::from_fn(30, 12, |x, y| match x {
        ..12 => motif.at(x, y),
        18.. => motif.at(y, 29 - x),
        _ => 1.0,
    });
    let plan = plan(8);
    let batch =
        plan.local_moments(&image.raster(), &[[6.0, 6.0], [15.0, 6.0], [24.0, 6.0]], 6.0).unwrap();
    let mut distances = [0.0; 9];
    plan.batch_distance_matrix(&batch, Feature::Invariant, &mut distances).unwrap();
    assert!(distances[2] < 1e-13 && distances[1] > 0.1, "{distances:?}");
    let alignment = batch.moments(0).unwrap().align(&batch.moments(2).unwrap(), 8).unwrap();
    assert_close(&[alignment.angle], &[std::f64::consts::FRAC_PI_2], 1e-9, "the turn");
}

#[test]
fn bad_points_and_pixels_are_named_or_lose_only_their_rows() {
    let pixels = interleave(&[1, 2].map(|seed| {
        Image::noise(30, 20, seed)
            .map(|x, y, value| if (x, y, seed) == (21, 9, 2) { f64::NAN } else { value })
    }));
    let (image, mut plan) = (Raster::new(&pixels, 30, 20, 2).unwrap(), plan(4));
    assert_refused(
        plan.local_moments(&image, &[[5.0; 2], [f64::NAN, 1.0]], 3.0),
        ErrorKind::NotFinite,
        "point 1",
    );
    assert_refused(
        plan.local_moments(&image, &[[5.0; 2]], 0.0),
        ErrorKind::InvalidArgument,
        "radius",
    );
    assert_refused(
        plan.local_moments(&image, &[[20.0, 9.0]], 3.0),
        ErrorKind::NotFinite,
        "column 21, row 9, channel 1",
    );
    assert!(plan.local_moments(&image, &[], 3.0).unwrap().is_empty());

    plan.set_on_error(OnError::Nan);
    // The second disk's square holds the NaN, but the disk does not.
    let points = [[20.0, 9.0], [17.0, 5.0], [f64::INFINITY, 0.0], [-1e300, 4.0]].repeat(500);
    let batch = plan.local_moments(&image, &points, 5.0).unwrap();
    for at in 0..points.len() {
        assert_eq!(batch.error(at).is_none(), at % 4 == 1, "{at}");
        assert_eq!(batch.channel(at, 0).unwrap()[0].is_nan(), at % 4 != 1);
    }
}
