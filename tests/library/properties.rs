//! What must hold for any input, on seeded random ones.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zernex::{
    Complex64, Disk, DiskRule, Layout, Method, Moments, Raster, SampleType, Sampling,
    moment_indices,
};

use crate::support::*;

pub fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(2718),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..ProptestConfig::default()
    }
}

pub fn orders() -> impl Strategy<Value = usize> {
    prop_oneof![0..12usize, 12..40usize, 40..150usize]
}

/// An image, and a disk that holds it, cuts it or lies inside it: sometimes on the pixel lattice.
pub fn scenes() -> impl Strategy<Value = (Image, Disk)> {
    (1..70usize, 1..70usize, any::<u64>(), [0.0..1.0f64, 0.0..1.0, 0.05..1.0], 0..3).prop_map(
        |(width, height, seed, [x, y, size], kind)| {
            let (w, h) = (width as f64, height as f64);
            let disk = match kind {
                0 => disk(0.5 * w, 0.5 * h, 0.5 * w.hypot(h)),
                1 => disk((x * w).round(), (y * h).round(), (size * w.max(h)).ceil()),
                _ => disk(x * w, y * h, 1.0 + size * w.max(h)),
            };
            (Image::noise(width, height, seed), disk)
        },
    )
}

pub fn random_moments(order: usize, seed: u64) -> Moments {
    let mut next = random(seed);
    let coefficients: Vec<_> = moment_indices(order)
        .map(|(_, m)| Complex64::new(next() - 0.5, if m == 0 { 0.0 } else { next() - 0.5 }))
        .collect();
    Moments::from_coefficients(order, 1, &coefficients).unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_raster_equals_its_own_edges((image, disk) in scenes(), order in orders()) {
        let plan = plan_in(order, disk);
        let (by_pixels, by_edges) = (image.moments(&plan), plan.shape_moments(&image.shape()).unwrap());
        assert_close(values(&by_pixels), values(&by_edges), bound(order) * image.norm(disk), "edges");
        assert_eq!(by_pixels.clipped(), by_edges.clipped());
    }

    #[test]
    fn algorithm_1_agrees((image, disk) in scenes(), order in 0..24usize) {
        let [fast, published] = EXACT_METHODS.map(|method| image.moments(&plan_with(order, DiskRule::Fixed(disk), method)));
        assert_close(values(&fast), values(&published), bound(order) * image.norm(disk), "Algorithm 1");
    }

    #[test]
    fn moments_are_linear((image, disk) in scenes(), order in orders(), factor in -3.0..3.0f64) {
        let (plan, other) = (plan_in(order, disk), Image::noise(image.width, image.height, 9));
        let mixed = image.map(|x, y, value| value + factor * other.at(x, y)).moments(&plan);
        let wanted: Vec<_> = values(&image.moments(&plan)).iter().zip(values(&other.moments(&plan))).map(|(a, b)| a + factor * b).collect();
        assert_close(values(&mixed), &wanted, bound(order) * (image.norm(disk) + other.norm(disk)), "sum");
    }

    #[test]
    fn the_parts_of_a_polygon_add_up(points in [[-1.5..1.5f64, -1.5..1.5], [-1.5..1.5, -1.5..1.5], [-1.5..1.5, -1.5..1.5]], order in orders()) {
        let ([a, b, c], plan) = (points, plan_in(order, disk(0.0, 0.0, 1.0)));
        let inner = [0, 1].map(|axis| 0.5 * a[axis] + 0.3 * b[axis] + 0.2 * c[axis]);
        let parts = [[a, b, inner], [b, c, inner], [c, a, inner]].map(|part| plan.shape_moments(&polygon(&part)).unwrap());
        let sum = parts.into_iter().reduce(|a, b| a.sum(&b).unwrap()).unwrap();
        assert_close(values(&sum), values(&plan.shape_moments(&polygon(&points)).unwrap()), 1e-14, "parts");
    }

    #[test]
    fn turning_a_polygon_turns_its_moments(seed: u64, angle in -3.1..3.1f64, order in 3..90usize) {
        let mut next = random(seed);
        let star: Vec<_> = (0..9).map(|i| Complex64::from_polar(0.2 + next(), 0.69 * f64::from(i))).collect();
        let [still, turned] = [0.0, angle].map(|angle| {
            let vertices: Vec<_> = star.iter().map(|z| z * Complex64::cis(angle)).map(|z| [z.re, z.im]).collect();
            plan_in(order, disk(0.0, 0.0, 1.0)).shape_moments(&polygon(&vertices)).unwrap()
        });
        assert_close(values(&still.rotated(angle).unwrap()), values(&turned), 1e-13, "rotation");
        let alignment = still.align(&turned, order).unwrap();
        assert_close(&[alignment.angle, alignment.distance], &[angle, 0.0], 1e-12, "alignment");
    }

    #[test]
    fn bessels_inequality_holds((image, _) in scenes(), order in orders()) {
        let moments = image.moments(&plan(order));
        assert!(energy_norm(&moments) <= image.norm(moments.disk()));
    }

    #[test]
    fn reconstruction_is_the_adjoint((image, disk) in scenes(), order in orders(), is_exact: bool) {
        let (method, sampling) = if is_exact { (Method::Exact, Sampling::Average) } else { (Method::PixelCenter, Sampling::Center) };
        let mut plan = plan_with(order, DiskRule::Fixed(disk), method);
        plan.set_sampling(sampling);
        let (series, moments) = (random_moments(order, 3), image.moments(&plan));
        let drawn = Image::reconstructed(&plan, &series, image.width, image.height);
        let over_pixels = drawn.values.iter().zip(&image.values).map(|(a, b)| a * b).sum::<f64>() / disk.radius.powi(2);
        let terms = moment_indices(order).zip(values(&series).iter().zip(values(&moments)));
        let over_moments = terms.map(|((_, m), (a, b))| (a * b.conj()).re * if m == 0 { 1.0 } else { 2.0 }).sum();
        let size = energy_norm(&series) * energy_norm(&moments).max(image.norm(disk));
        assert_close(&[over_pixels], &[over_moments], bound(order) * size, "inner products");
    }

    #[test]
    fn any_layout_gives_the_same_bits(
        (image, disk) in scenes(),
        order in orders(),
        (is_column_major, flip_x, flip_y) in any::<(bool, bool, bool)>(),
        (gap, padding, lead) in (0..5usize, 0..9usize, 0..4usize),
    ) {
        let (step, along) = (2 + gap, if is_column_major { image.height } else { image.width });
        let [x_step, y_step] = if is_column_major { [step * along + padding, step] } else { [step, step * along + padding] };
        let place = |x: usize, y: usize| lead + x_step * if flip_x { image.width - 1 - x } else { x } + y_step * if flip_y { image.height - 1 - y } else { y };
        let mut bytes = vec![0xa5; lead + x_step * image.width + y_step * image.height];
        for (at, &value) in image.values.iter().enumerate() {
            bytes[place(at % image.width, at / image.width)..][..2].copy_from_slice(&(value as i16).to_ne_bytes());
        }
        let signed = |step: usize, flip: bool| if flip { -(step as isize) } else { step as isize };
        let layout = Layout { offset: place(0, 0), x_stride: signed(x_step, flip_x), y_stride: signed(y_step, flip_y), ..Layout::interleaved(SampleType::I16, image.width, image.height, 1) };
        let (raster, plan) = (Raster::from_bytes(&bytes, layout).unwrap(), plan_in(order, disk));
        assert_eq!(plan.raster_moments(&raster).unwrap(), image.moments(&plan));
        let plan = crate::support::plan(3);
        assert_eq!(plan.label_moments(&raster, Some(&raster)), plan.label_moments(&image.raster(), Some(&image.raster())));
    }
}
