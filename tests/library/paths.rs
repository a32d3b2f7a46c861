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
        for path in [TransformPath::Direct, TransformPath::Gridded] {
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

#[test]
fn colour_labels_and_algorithm_1_agree() {
    let channels = [1, 2, 3].map(|seed| Image::noise(75, 50, seed));
    let pixels = interleave(&channels);
    let color = Raster::new(&pixels, 75, 50, 3).unwrap();
    assert_all_agree(plan(70), 1e-11, |plan| {
        plan.raster_moments(&color).unwrap().quaternions().unwrap().concat()
    });
    let labels = channels[0].map(|x, y, _| (x / 20 + 4 * (y / 13)) as f64);
    assert_all_agree(plan(9), 1e-11, |plan| {
        plan.label_moments(&labels.raster(), Some(&color))
            .unwrap()
            .features(zernex::Feature::Magnitude)
            .unwrap()
    });
    let small = Image::noise(6, 5, 4);
    assert_all_agree(plan_with(45, DiskRule::Inscribed, Method::EdgeQuadrature), 1e-11, |plan| {
        values(&small.moments(plan)).to_vec()
    });
}
