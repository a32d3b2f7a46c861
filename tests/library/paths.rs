//! Each transform under each instruction set that this machine has.

use proptest::prelude::*;
use zernex::internals::{InstructionSet, TransformPath};
use zernex::{DiskRule, Method, Plan, Raster, Sampling};

use crate::properties::{config, orders, random_moments, scenes};
use crate::support::*;

/// Runs `compute` on every path, and compares each result with the unforced one.
fn assert_all_agree<T: Into<zernex::Complex64> + Copy>(
    mut plan: Plan,
    tolerance: f64,
    compute: impl Fn(&Plan) -> Vec<T>,
) {
    let wanted = compute(&plan);
    for (name, set) in InstructionSet::available() {
        for path in [TransformPath::Direct, TransformPath::Gridded, TransformPath::Separable] {
            plan.force(set, path);
            assert_close(&compute(&plan), &wanted, tolerance, (name, path));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..config() })]

    #[test]
    fn moments_agree((image, disk) in scenes(), order in orders(), is_exact: bool) {
        let plan = plan_with(order, DiskRule::Fixed(disk), if is_exact { Method::Exact } else { Method::PixelCenter });
        let size = image.norm(disk).max(energy_norm(&image.moments(&plan)));
        assert_all_agree(plan, bound(order) * size, |plan| values(&image.moments(plan)).to_vec());
    }

    #[test]
    fn reconstructions_agree((image, disk) in scenes(), order in 0..60usize, averages: bool) {
        let (mut plan, series) = (plan_in(order, disk), random_moments(order, 1));
        plan.set_sampling(if averages { Sampling::Average } else { Sampling::Center });
        assert_all_agree(plan, 1e-12 * energy_norm(&series), |plan| Image::reconstructed(plan, &series, image.width, image.height).values);
    }
}

/// Thin blocks serve only tiles of many rows, so a reconstruction in strips has none.
#[test]
fn a_large_reconstruction_agrees_with_its_strips() {
    for (width, height, order) in [(300, 300, 150), (521, 260, 301)] {
        let (series, radius) =
            (random_moments(order, 2), 0.5 * (width as f64).hypot(height as f64));
        let drawn = |top: usize, rows: usize| {
            let center = [0.5 * width as f64, 0.5 * height as f64 - top as f64];
            Image::reconstructed(
                &plan_in(order, disk(center[0], center[1], radius)),
                &series,
                width,
                rows,
            )
            .values
        };
        let strips = [drawn(0, 130), drawn(130, height - 130)].concat();
        assert_close(&drawn(0, height), &strips, 1e-11 * energy_norm(&series), order);
    }
}

#[test]
fn high_orders_agree() {
    let shape = polygon(&[[0.9, 0.1], [-0.2, 0.97], [0.0, 0.0], [-0.7, -0.7]]);
    assert_all_agree(plan_in(500, disk(0.0, 0.0, 1.0)), 1e-13, |plan| {
        values(&plan.shape_moments(&shape).unwrap()).to_vec()
    });
    // Wider blocks of rings share one exponent, where r^m underflows.
    let mut plan = plan_in(2300, disk(0.0, 0.0, 1.0));
    let wanted = plan.shape_moments(&shape).unwrap();
    plan.force(InstructionSet::available()[0].1, TransformPath::Gridded);
    assert_close(
        values(&plan.shape_moments(&shape).unwrap()),
        values(&wanted),
        1e-13,
        "eight lanes",
    );
}

/// Up to its highest order, where the first values of its recurrences nearly underflow.
#[test]
fn the_separable_transform_agrees_on_lone_pixels_at_high_orders() {
    let image = Image::from_fn(90, 90, |x, y| {
        f64::from([(45, 45), (0, 44), (47, 89), (14, 13)].contains(&(x, y)))
    });
    let best = InstructionSet::available().pop().unwrap().1;
    for (order, disk) in [
        (500, disk(45.0, 45.0, 63.7)),
        (333, disk(41.2, 47.5, 70.0)),
        (899, disk(45.0, 45.0, 45.0)),
    ] {
        let (mut plan, series) = (plan_in(order, disk), random_moments(order, 3));
        let [(moments, drawn), (wanted, wanted_drawn)] =
            [TransformPath::Separable, TransformPath::Gridded].map(|path| {
                plan.force(best, path);
                (image.moments(&plan), Image::reconstructed(&plan, &series, 90, 90))
            });
        assert_close(values(&moments), values(&wanted), 1e-13 * image.norm(disk), order);
        assert_close(&drawn.values, &wanted_drawn.values, 1e-11 * energy_norm(&series), order);
    }
}

/// Every kernel once, on inputs small enough for an emulator of another processor.
#[test]
fn small_jobs_agree() {
    println!("{:?}", InstructionSet::available().iter().map(|(name, _)| name).collect::<Vec<_>>());
    let pixels = interleave(&[1, 2, 3].map(|seed| Image::noise(61, 54, seed)));
    let color = Raster::new(&pixels, 61, 54, 3).unwrap();
    let (image, labels) =
        (Image::noise(40, 12, 4), Image::from_fn(61, 54, |x, y| (x / 40 + y / 50) as f64));
    assert_all_agree(plan(50), 1e-11, |plan| {
        plan.raster_moments(&color).unwrap().quaternions().unwrap().concat()
    });
    assert_all_agree(plan(30), 1e-12, |plan| {
        Image::reconstructed(plan, &random_moments(30, 5), 70, 51).values
    });
    assert_all_agree(plan_in(11, disk(21.0, 5.0, 18.5)), 1e-11, |plan| {
        values(&image.moments(plan)).to_vec()
    });
    assert_all_agree(plan(9), 1e-11, |plan| {
        let batch = plan.label_moments(&labels.raster(), Some(&color)).unwrap();
        batch.features(zernex::Feature::Magnitude).unwrap()
    });
    let (tiny, published) =
        (Image::noise(3, 2, 6), plan_with(20, DiskRule::Inscribed, Method::EdgeQuadrature));
    assert_all_agree(published, 1e-11, |plan| values(&tiny.moments(plan)).to_vec());
}
