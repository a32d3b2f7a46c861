//! Disks by rule, cutting at the circle, and tiles.

use std::f64::consts::{PI, TAU};

use zernex::{Complex64, Disk, DiskRule, ErrorKind, Method, Raster, Ring, moment_count};

use crate::oracle;
use crate::support::*;

#[test]
fn a_cut_rectangle_is_a_triangle_and_a_sector() {
    // What the disk of radius 5 holds of x > −3, as a polygon, a far larger one and a raster.
    let (order, half_angle) = (200, 4f64.atan2(-3.0));
    let mut results = Vec::new();
    for method in EXACT_METHODS {
        let plan = plan_with(order, DiskRule::Fixed(disk(3.0, 6.0, 5.0)), method);
        results.push(plan.shape_moments(&polygon(&rectangle(0.0, -1.0, 9.0, 12.0))).unwrap());
        results.push(plan.shape_moments(&polygon(&rectangle(0.0, -1e12, 3e12, 2e12))).unwrap());
        results.push(Image::from_fn(10, 13, |_, _| 1.0).moments(&plan));
    }
    for (n, m) in oracle::samples(order) {
        let wanted = oracle::triangles(&[([-3, 4, -3, -4], 1)], 25, n, m)
            + oracle::sector(n, m, -half_angle, half_angle);
        for (at, moments) in results.iter().enumerate() {
            assert!(moments.clipped());
            assert_close(
                &[moments.get(0, n, m as isize).unwrap()],
                &[wanted],
                bound(order),
                (at, n, m),
            );
        }
    }
}

#[test]
fn a_long_slanted_edge_is_cut_where_it_passes() {
    // Both are the half plane 3x + 4y < 15, which passes 3 from the centre.
    let half_plane = |reach: f64| {
        polygon(&[
            [1.0 + 4.0 * reach, 3.0 - 3.0 * reach],
            [1.0 - 4.0 * reach, 3.0 + 3.0 * reach],
            [-3.0 * reach, -4.0 * reach],
        ])
    };
    let plan = plan_in(60, disk(0.1, -0.075, 5.0));
    let [near, far] = [10.0, 1e13].map(|reach| plan.shape_moments(&half_plane(reach)).unwrap());
    assert_close(values(&far), values(&near), 1e-13, "far against near");
}

#[test]
fn a_disk_inside_a_flat_image_has_only_a_mean() {
    let image = Image::from_fn(700, 600, |_, _| 3.0);
    for (order, disk) in [
        (500, disk(350.0, 300.0, 300.0)),
        (20, disk(301.3, 288.8, 270.1)),
        (90, disk(4.5, 7.25, 1e-9)),
        (9, disk(5.0, 5.0, 1e-30)),
    ] {
        let mut wanted = vec![Complex64::ZERO; moment_count(order)];
        wanted[0].re = 3.0 * PI.sqrt();
        assert_close(
            values(&image.moments(&plan_in(order, disk))),
            &wanted,
            bound(order) * wanted[0].re,
            disk,
        );
    }
}

#[test]
fn a_disk_beside_the_input_holds_nothing() {
    let plan = plan_in(12, disk(-9.0, 2.0, 4.0));
    let image = Image::noise(5, 5, 1);
    for moments in [image.moments(&plan), plan.shape_moments(&image.shape()).unwrap()] {
        assert!(moments.clipped() && energy_norm(&moments) == 0.0);
        assert_refused(moments.features(zernex::Feature::Invariant), ErrorKind::Degenerate, "zero");
    }
}

#[test]
fn bright_parts_outside_the_disk_leave_no_trace() {
    for method in EXACT_METHODS {
        for radius in [0.45, 0.6, 0.9] {
            let plan = plan_with(20, DiskRule::Fixed(disk(0.5, 0.5, radius)), method);
            let mut shape = polygon(&rectangle(0.0, 0.0, 1.0, 1.0));
            let alone = plan.shape_moments(&shape).unwrap();
            for (corners, ring, density) in [
                (rectangle(2.0, -1.0, 5.0, 2.0), Ring::Outer, 65535.0),
                (rectangle(-5.0, -1.0, -2.0, 2.0), Ring::Outer, 1e30),
                (rectangle(-9.0, -9.0, 9.0, 9.0), Ring::Outer, 1e9),
                (rectangle(-8.0, -8.0, 8.0, 8.0), Ring::Hole, 1e9),
            ] {
                shape.add_ring(&corners, ring, density).unwrap();
            }
            let together = plan.shape_moments(&shape).unwrap();
            assert_close(values(&together), values(&alone), 1e-15, (method, radius));
        }
    }
}

#[test]
fn a_mesh_is_cut_like_its_raster_wherever_the_rim_falls() {
    // On a lattice the rim meets vertices, touches edges, and crosses them at angle π.
    let (image, mut next) = (Image::noise(12, 11, 3), random(8));
    let shape = image.shape();
    for round in 0..400 {
        let mut halves = |count: f64| 0.5 * (count * next()).floor();
        let (x, y) = (halves(30.0) - 1.0, halves(28.0) - 1.0);
        let radius = (0.5 + halves(12.0)).hypot(if round % 2 == 0 { 0.0 } else { halves(8.0) });
        let plan = plan_with(9, DiskRule::Fixed(disk(x, y, radius)), EXACT_METHODS[round / 200]);
        let wanted = image.moments(&plan_in(9, disk(x, y, radius)));
        let got = plan.shape_moments(&shape).unwrap();
        assert_close(values(&got), values(&wanted), 1e-14 * 155.0, (x, y, radius));
    }
}

#[track_caller]
fn assert_disk(got: Disk, [x, y, radius]: [f64; 3]) {
    assert_close(&[got.center_x, got.center_y, got.radius], &[x, y, radius], 1e-13, got);
}

#[test]
fn each_rule_gives_its_disk() {
    let image =
        Image::drawn(&["........", ".####...", ".#......", ".#......", "........", "........"]);
    let rules = [
        (DiskRule::Centroid, [2.5, 2.0, 7.25f64.sqrt()], false),
        (DiskRule::CentroidWithRadius(2.0), [2.5, 2.0, 2.0], true),
        (DiskRule::Enclosing, [3.0, 2.5, 2.5], false),
    ];
    let of_image =
        [(DiskRule::Corners, [4.0, 3.0, 5.0], false), (DiskRule::Inscribed, [4.0, 3.0, 3.0], true)];
    let of_box =
        [(DiskRule::Corners, [3.0, 2.5, 2.5], false), (DiskRule::Inscribed, [3.0, 2.5, 1.5], true)];
    for (rule, wanted, clipped) in rules.into_iter().chain(of_image) {
        let moments = image.moments(&plan_with(4, rule, Method::Exact));
        assert_disk(moments.disk(), wanted);
        assert_eq!(moments.clipped(), clipped, "{rule:?}");
    }
    for (rule, wanted, clipped) in rules.into_iter().chain(of_box) {
        let plan = plan_with(4, rule, Method::Exact);
        let object = plan.label_moments(&image.raster(), None).unwrap().moments(0).unwrap();
        let shape = plan.shape_moments(&image.shape()).unwrap();
        assert_close(values(&object), values(&shape), 1e-14, rule);
        for moments in [object, shape] {
            assert_disk(moments.disk(), wanted);
            assert_eq!(moments.clipped(), clipped, "{rule:?}");
        }
    }
}

#[test]
fn the_centroid_weighs_the_pixels() {
    let image = Image { width: 3, height: 1, values: vec![1.0, 0.0, 3.0] };
    assert_disk(
        image.moments(&plan_with(2, DiskRule::Centroid, Method::Exact)).disk(),
        [2.0, 0.5, 4.25f64.sqrt()],
    );
}

#[test]
fn the_enclosing_circle_is_the_smallest_of_all_candidates() {
    let (plan, mut next) = (plan_with(0, DiskRule::Enclosing, Method::Exact), random(5));
    for round in 0..200 {
        // On a coarse lattice in some rounds, for ties and points in line.
        let mut coordinate = || if round % 2 == 0 { next() } else { (5.0 * next()).floor() };
        let points: Vec<[f64; 2]> =
            (0..3 + round % 9).map(|_| [coordinate(), coordinate()]).collect();
        let shape = polygon(&points);
        let points: Vec<Complex64> = shape
            .outline()
            .unwrap()
            .iter()
            .map(|(ends, _)| Complex64::new(ends[0], ends[1]))
            .collect();
        let mut smallest = f64::INFINITY;
        for (a, b, c) in points
            .iter()
            .flat_map(|a| points.iter().map(move |b| (a, b)))
            .flat_map(|(a, b)| points.iter().map(move |c| (a, b, c)))
        {
            let ratio = (c - a) / (b - a);
            let center = if b == c {
                0.5 * (a + b)
            } else {
                a + (b - a) * (ratio - ratio.norm_sqr()) / (2.0 * ratio.im * Complex64::I)
            };
            if center.is_finite() {
                smallest = smallest
                    .min(points.iter().map(|point| (point - center).norm()).fold(0.0, f64::max));
            }
        }
        if !points.is_empty() {
            assert_close(
                &[plan.shape_moments(&shape).unwrap().disk().radius],
                &[smallest],
                1e-13,
                &points,
            );
        }
    }
    let circle: Vec<[f64; 2]> = (0..20_001)
        .map(|i| (TAU * f64::from(i) / 20_001.0).sin_cos())
        .map(|(sin, cos)| [7.0 + 2.0 * cos, 2.0 * sin])
        .collect();
    assert_disk(plan.shape_moments(&polygon(&circle)).unwrap().disk(), [7.0, 0.0, 2.0]);
}

#[test]
fn a_blank_image_gives_no_disk_by_its_content() {
    let blank = Image::from_fn(4, 4, |_, _| 0.0);
    for rule in [DiskRule::Centroid, DiskRule::Enclosing] {
        assert_refused(
            plan_with(3, rule, Method::Exact).raster_moments(&blank.raster()),
            ErrorKind::Degenerate,
            "zero",
        );
    }
    assert_eq!(energy_norm(&blank.moments(&plan(3))), 0.0);
}

#[test]
fn tiles_in_any_order_add_up_to_the_image() {
    let image = Image::noise(100, 70, 6);
    for (rule, method) in [
        (DiskRule::Default, Method::Exact),
        (DiskRule::Inscribed, Method::Exact),
        (DiskRule::Inscribed, Method::PixelCenter),
    ] {
        let plan = plan_with(80, rule, method);
        let tiles = [[37, 30, 63, 40], [0, 0, 37, 70], [99, 0, 1, 30], [37, 0, 62, 30]].map(
            |[left, top, width, height]| {
                let tile = Image::from_fn(width, height, |x, y| image.at(left + x, top + y));
                plan.tile_moments(&tile.raster(), [left, top], [100, 70]).unwrap()
            },
        );
        let (sum, whole) =
            (tiles.into_iter().reduce(|a, b| a.sum(&b).unwrap()).unwrap(), image.moments(&plan));
        assert_close(values(&sum), values(&whole), 1e-13 * image.norm(whole.disk()), rule);
        assert_eq!(
            (sum.disk(), sum.frame(), sum.clipped()),
            (whole.disk(), whole.frame(), whole.clipped())
        );
    }
}

#[test]
fn tiles_that_cannot_be_right_are_refused() {
    let (tile, image) = (Raster::new(&[1u8; 4], 2, 2, 1).unwrap(), Image::noise(4, 4, 7));
    assert_refused(
        plan(3).tile_moments(&tile, [3, 0], [4, 4]),
        ErrorKind::InvalidArgument,
        "leaves the image",
    );
    assert_refused(
        plan_with(3, DiskRule::Centroid, Method::Exact).tile_moments(&tile, [0, 0], [4, 4]),
        ErrorKind::InvalidArgument,
        "whole image",
    );
    let moments = image.moments(&plan(3));
    assert_refused(moments.sum(&image.moments(&plan(4))), ErrorKind::Mismatch, "orders 3 and 4");
    assert_refused(
        moments.sum(&plan(3).raster_moments(&tile).unwrap()),
        ErrorKind::Mismatch,
        "different disks",
    );
}

#[test]
fn a_speck_of_a_disk_on_a_corner_sees_all_four_pixels() {
    let image = Image::from_fn(513, 513, |x, y| (1 + x % 2 + 2 * (y % 2)) as f64);
    for (center, radius) in [(1.0, 1e-16), (1.0, 1e-40), (512.0, 5e-14)] {
        let moments = image.moments(&plan_in(0, disk(center, center, radius)));
        assert_close(
            values(&moments),
            &[(2.5 * std::f64::consts::PI.sqrt()).into()],
            1e-14,
            radius,
        );
    }
}

#[test]
fn a_pixel_that_barely_enters_is_exact_beside_its_own_norm() {
    // Its corner (1, 1) lies 1e-5 within the rim.
    let (image, radius) = (Image::from_fn(3, 3, |x, y| f64::from(x + y == 0)), 5.00001_f64);
    let lack = (radius - 5.0) * (radius + 5.0);
    let [across, down] = [3.0_f64, 4.0].map(|part| lack / ((part * part + lack).sqrt() + part));
    let area =
        (0.5 * across * down + across.hypot(down).powi(3) / (12.0 * radius)) / (radius * radius);
    for order in [0, 20, 150] {
        let found = values(&image.moments(&plan_in(order, disk(4.0, 5.0, radius))))[0];
        assert_close(
            &[found.re],
            &[area / std::f64::consts::PI.sqrt()],
            1e-13 * area.sqrt(),
            order,
        );
    }
}

/// Chords are shortest at the left and right, where a recurrence in x is least stable.
#[test]
fn a_sliver_is_as_exact_at_the_side_of_the_disk_as_at_its_top() {
    let pixel = Image::from_fn(1, 1, |_, _| 1.0);
    for (order, radius, depth) in
        [(499, 4096.0, 0.03), (464, 64.0, 0.001), (200, 512.0, 0.01), (433, 576.0, 0.05)]
    {
        let [side, top] = [[depth - radius, 0.5], [0.5, depth - radius]]
            .map(|[x, y]| pixel.moments(&plan_in(order, disk(x, y, radius))));
        let [found, wanted] =
            [&side, &top].map(|moments| Vec::from_iter(values(moments).iter().map(|z| z.norm())));
        let area = values(&top)[0].re * std::f64::consts::PI.sqrt();
        assert_close(&found, &wanted, 1e-13 * area.sqrt(), order);
    }
}

/// The rounding of mirror images adds up, and a faint background gives little to measure it against.
#[test]
fn many_bright_pixels_that_barely_reach_in_keep_the_bound() {
    let gap = |at: usize| (at as f64 - 33.5).abs() - 0.5;
    let is_bright = |x, y| gap(x).powi(2) + gap(y).powi(2) == 1105.0;
    let bright = Image::from_fn(68, 68, |x, y| f64::from(is_bright(x, y)));
    let plan = plan_in(286, disk(34.0, 34.0, 33.2436));
    let [slivers, faint, both] = [[1.0, 0.0], [0.0, 5e-4], [1.0, 5e-4]]
        .map(|[high, low]| bright.map(|_, _, value| high * value + low).moments(&plan));
    let sum = Vec::from_iter(values(&slivers).iter().zip(values(&faint)).map(|(a, b)| a + b));
    assert_close(values(&both), &sum, 3e-14 * energy_norm(&both), "the sum of its parts");
}
