//! The promised error, against the oracle and closed forms.

use zernex::{Complex64, DiskRule, MAX_ORDER, Method, Moments, Shape, moment_indices};

use crate::oracle::{self, normalization, steps};
use crate::support::*;

#[track_caller]
fn assert_matches(results: &[Moments], norm: f64, exact: impl Fn(usize, usize) -> Complex64) {
    for (n, m) in oracle::samples(results[0].order()) {
        let wanted = exact(n, m);
        for moments in results {
            let got = moments.get(0, n, m as isize).unwrap();
            assert_close(&[got], &[wanted], bound(moments.order()) * norm, (moments.order(), n, m));
        }
    }
}

#[test]
fn rasters_match_the_oracle() {
    for (width, height, order) in [
        (1, 1, 0),
        (1, 1, 31),
        (2, 5, 1),
        (7, 4, 9),
        (33, 32, 20),
        (41, 1, 100),
        (9, 12, 101),
        (3, 2, 500),
    ] {
        let image = Image::noise(width, height, 1);
        let results =
            EXACT_METHODS.map(|method| image.moments(&plan_with(order, DiskRule::Default, method)));
        let (edges, squared_radius) = (steps(&image), (width * width + height * height) as i64);
        assert_matches(&results, image.norm(results[0].disk()), |n, m| {
            oracle::triangles(&edges, squared_radius, n, m)
        });
    }
}

/// Enlarged, an image is the same function on the disk, but takes the matrix products.
#[test]
fn large_rasters_match_the_oracle() {
    let image = Image::noise(3, 2, 2);
    for (zoom, order) in [(171, 500), (1500, 60), (60, 700), (135, 101)] {
        let moments = Image::from_fn(3 * zoom, 2 * zoom, |x, y| image.at(x / zoom, y / zoom))
            .moments(&plan(order));
        let norm = image.norm(disk(1.5, 1.0, 13f64.sqrt() / 2.0));
        assert_matches(&[moments], norm, |n, m| oracle::triangles(&steps(&image), 13, n, m));
    }
}

/// A square shares its kernels across the diagonal, and a mask's outline leaves out its level edges.
#[test]
fn a_square_and_its_outline_match_the_oracle() {
    let image = Image::noise(7, 7, 3);
    for (zoom, order) in [(1, 37), (39, 110), (74, 403)] {
        let large = Image::from_fn(7 * zoom, 7 * zoom, |x, y| image.at(x / zoom, y / zoom));
        let own = disk(3.5, 3.5, 98f64.sqrt() / 2.0);
        let results = [
            large.moments(&plan(order)),
            plan_in(order, own).shape_moments(&image.shape()).unwrap(),
        ];
        assert_matches(&results, image.norm(own), |n, m| {
            oracle::triangles(&steps(&image), 98, n, m)
        });
    }
}

/// Green's theorem sums up whatever rounding alternates from one n to the next, as a shared recurrence's would.
#[test]
fn a_thin_band_at_the_rim_keeps_the_bound_at_low_odd_m() {
    let (order, ring) = (500, [[999, 20], [998, 20], [998, -30], [999, -30]]);
    let edges = [0, 1, 2, 3]
        .map(|at| ([ring[at], ring[(at + 1) % 4]].as_flattened().try_into().unwrap(), 1));
    let shape = polygon(&ring.map(|vertex| vertex.map(|value| value as f64)));
    let moments = plan_in(order, disk(0.0, 0.0, 1000.0)).shape_moments(&shape).unwrap();
    for (n, m) in [(499, 1), (469, 1), (401, 3), (499, 5), (499, 57)] {
        let (got, norm) = (moments.get(0, n, m as isize).unwrap(), 50f64.sqrt() / 1000.0);
        assert_close(&[got], &[oracle::triangles(&edges, 1_000_000, n, m)], 2e-14 * norm, (n, m));
    }
}

#[test]
fn a_tiny_outline_at_the_centre_keeps_its_area() {
    let image = Image::noise(9, 9, 5).map(|_, _, value| value + 101.0);
    let moments = plan_in(200, disk(4.5, 4.5, 1e9)).shape_moments(&image.shape()).unwrap();
    let wanted = image.values.iter().sum::<f64>() * 1e-18 * normalization(0);
    assert_close(&[moments.get(0, 0, 0).unwrap()], &[wanted.into()], 1e-14 * wanted, "Z(0, 0)");
}

#[test]
fn polygons_match_the_oracle() {
    // With a vertex on the rim, an edge through the centre, and a hole.
    let rings: [(&[[i64; 2]], i64); 3] = [
        (&[[60, 25], [-20, 50], [-40, -30], [4, 3]], 1),
        (&[[0, 20], [5, 30], [-9, 27]], -1),
        (&[[1, -64], [2, -64], [1, -63]], 7),
    ];
    let sides = |&(ring, weight): &(&'static [[i64; 2]], i64)| {
        (0..ring.len()).map(move |i| {
            ([ring[i], ring[(i + 1) % ring.len()]].as_flattened().try_into().unwrap(), weight)
        })
    };
    let edges: Vec<([i64; 4], i64)> = rings.iter().flat_map(sides).collect();
    let mut shape = Shape::new();
    for (ends, weight) in &edges {
        shape.add_edges(&[ends.map(|value| value as f64)], Some(&[*weight as f64])).unwrap();
    }
    for order in [2, 13, 64, 500] {
        let results = EXACT_METHODS.map(|method| {
            plan_with(order, DiskRule::Fixed(disk(0.0, 0.0, 65.0)), method)
                .shape_moments(&shape)
                .unwrap()
        });
        assert!(!results[0].clipped());
        assert_matches(&results, energy_norm(&results[0]), |n, m| {
            oracle::triangles(&edges, 65 * 65, n, m)
        });
    }
}

#[test]
fn a_point_mass_gives_the_basis_at_the_highest_order() {
    // Centres at r = 5/13, where r^m underflows long before R matters, and at r = 5/(5 + 1/64).
    for (radius, ratio) in [(13.0, [5, 13]), (5.015625, [320, 321])] {
        let plan =
            plan_with(MAX_ORDER, DiskRule::Fixed(disk(-2.5, -3.5, radius)), Method::PixelCenter);
        let moments = Image::from_fn(1, 1, |_, _| radius * radius).moments(&plan);
        for (n, m) in [(4000, 0), (4000, 1470), (3999, 1501), (4000, 3000)] {
            let wanted = Complex64::new(0.6, -0.8).powu(m as u32)
                * normalization(n)
                * oracle::radial(n, m, ratio, None);
            // The norm is that of the pixel.
            assert_close(
                &[moments.get(0, n, m as isize).unwrap()],
                &[wanted],
                bound(MAX_ORDER) * radius,
                (radius, n, m),
            );
        }
    }
}

#[test]
fn tiles_edges_and_a_closed_form_agree_at_the_highest_order() {
    let image = Image::from_fn(1600, 1200, |x, y| f64::from(x >= 400 && y < 1000));
    let by_tiles = image.moments(&plan(MAX_ORDER));
    let corners = rectangle(400.0, 0.0, 1600.0, 1000.0);
    let by_edges = plan_in(MAX_ORDER, by_tiles.disk()).shape_moments(&polygon(&corners)).unwrap();
    let tolerance = bound(MAX_ORDER) * image.norm(by_tiles.disk());
    assert_close(values(&by_tiles), values(&by_edges), tolerance, "tiles against edges");

    // The integral of conj(z)^n over a rectangle is a sum over its corners.
    let corners = corners.map(|[x, y]| unit(by_tiles.disk(), x, y).conj());
    for (at, (n, _)) in moment_indices(MAX_ORDER).enumerate().filter(|(_, (n, m))| n == m) {
        let powers = corners.map(|corner| corner.powu(n as u32 + 2));
        let wanted =
            (powers[0] - powers[1] + powers[2] - powers[3]) * Complex64::I * normalization(n)
                / ((n + 1) * (n + 2)) as f64;
        assert_close(&[values(&by_tiles)[at]], &[wanted], tolerance, n);
    }
}

/// Rounding errors add up most where neighbouring pixels are unrelated.
#[test]
fn noise_keeps_the_bound() {
    let (noise, board) = (
        Image::noise(150, 140, 3),
        Image::from_fn(150, 140, |x, y| if (x + y) % 2 == 0 { 1.0 } else { -1.0 }),
    );
    for (image, order) in [(&noise, 500), (&board, 500), (&noise, 8), (&board, 30)] {
        for rule in [DiskRule::Corners, DiskRule::Inscribed] {
            let by_pixels = image.moments(&plan_with(order, rule, Method::Exact));
            let by_edges = plan_in(order, by_pixels.disk()).shape_moments(&image.shape()).unwrap();
            assert_close(
                values(&by_pixels),
                values(&by_edges),
                bound(order) * image.norm(by_pixels.disk()),
                (order, rule),
            );
        }
    }
}

#[test]
fn a_lone_pixel_of_a_large_image_keeps_the_bound() {
    for (x, y) in [(0, 0), (1000, 1000), (1999, 700)] {
        let moments =
            Image::from_fn(2000, 2000, |i, j| f64::from((i, j) == (x, y))).moments(&plan(500));
        let (u, v) = (x as i64 - 1000, y as i64 - 1000);
        let edges = [
            [u, v, u + 1, v],
            [u + 1, v, u + 1, v + 1],
            [u + 1, v + 1, u, v + 1],
            [u, v + 1, u, v],
        ]
        .map(|ends| (ends, 1));
        let norm = 1.0 / moments.disk().radius;
        assert_matches(&[moments], norm, |n, m| oracle::triangles(&edges, 2_000_000, n, m));
    }
}

#[test]
fn pixel_centre_moments_are_the_plain_sum() {
    let image = Image::noise(90, 70, 4);
    for (order, rule) in [
        (6, DiskRule::Corners),
        (25, DiskRule::Inscribed),
        (140, DiskRule::Fixed(disk(30.2, 41.7, 48.1))),
    ] {
        let moments = image.moments(&plan_with(order, rule, Method::PixelCenter));
        let centers = (0..image.values.len())
            .map(|at| unit(moments.disk(), (at % 90) as f64 + 0.5, (at / 90) as f64 + 0.5));
        let (points, radius): (Vec<_>, f64) =
            (centers.map(|z| [z.re, z.im]).collect(), moments.disk().radius);
        assert_matches(std::slice::from_ref(&moments), image.norm(moments.disk()), |n, m| {
            let mut basis = vec![Complex64::ZERO; points.len()];
            zernex::basis(n, m as isize, &points, &mut basis).unwrap();
            basis
                .iter()
                .zip(&image.values)
                .map(|(basis, value)| basis.conj() * value)
                .sum::<Complex64>()
                / radius.powi(2)
        });
    }
}
