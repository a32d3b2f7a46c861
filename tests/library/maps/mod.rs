//! Maps, on each of their paths.

mod extremes;

use std::ops::ControlFlow;

use zernex::{
    Border, Complex64, DiskRule, ErrorKind, Layout, MapValues, MapsMut, Method, Plan, Raster,
    SampleType, moment_count, moment_index,
};

use crate::oracle::{self, Patch};
use crate::support::*;

/// By moment, channel, row and column.
#[derive(Debug, PartialEq)]
struct Maps {
    size: [usize; 3],
    channels: usize,
    parts: Vec<f64>,
}

impl Maps {
    fn of(plan: &Plan, image: &Raster, window: usize) -> zernex::Result<Self> {
        let Layout { width, height, channels, .. } = image.layout();
        let size = plan.map_size([width, height], window)?;
        let mut parts = vec![7.0; 2 * channels * size.iter().product::<usize>()];
        let result = plan.moment_maps(
            image,
            window,
            &mut MapsMut::new(&mut parts, size, channels, MapValues::Complex)?,
        );
        assert!(result.is_ok() || parts.iter().all(|&part| part == 7.0), "a refusal wrote");
        result.map(|()| Self { size, channels, parts })
    }

    fn at(&self, channel: usize, x: usize, y: usize) -> Vec<Complex64> {
        let place = |map: usize| {
            2 * (((map * self.channels + channel) * self.size[1] + y) * self.size[0] + x)
        };
        (0..self.size[2])
            .map(|map| Complex64::new(self.parts[place(map)], self.parts[place(map) + 1]))
            .collect()
    }

    /// The corners, and a scatter of the rest.
    fn places(&self) -> impl Iterator<Item = [usize; 2]> {
        let ([width, height, _], last) = (self.size, self.size[0] * self.size[1] - 1);
        (0..last)
            .step_by(last / 23 + 1)
            .chain([width - 1, (height - 1) * width, last])
            .map(move |at| [at % width, at / width])
    }
}

fn for_each_path(mut plan: Plan, mut check: impl FnMut(&mut Plan)) {
    check(&mut plan);
    #[cfg(feature = "internals")]
    for path in {
        use zernex::internals::MapPath::*;
        [Sliding, Fourier, Singly]
    } {
        plan.force_maps(path);
        check(&mut plan);
    }
}

#[test]
fn every_path_matches_the_oracle_under_every_instruction_set() {
    for (side, order) in [(1, 2), (2, 3), (5, 2), (8, 7), (17, 14), (40, 6)] {
        let patch = Patch::new(side, 1);
        let image = Image::from_fn(side + 19, side + 2, |x, y| {
            patch.image.at((x + 18 * side - 18) % side, (y + side - 1) % side)
        });
        let wanted: Vec<_> =
            oracle::samples(order).into_iter().map(|(n, m)| (n, m, patch.moment(n, m))).collect();
        for set in 0..5 {
            for_each_path(plan(order), |plan| {
                #[cfg(feature = "internals")]
                if let Some(&(_, set)) = zernex::internals::InstructionSet::available().get(set) {
                    plan.force(set, zernex::internals::TransformPath::Cheapest);
                }
                let got = Maps::of(plan, &image.raster(), side).unwrap().at(0, 18, 1);
                for &(n, m, wanted) in &wanted {
                    assert_close(
                        &[got[moment_index(n, m).unwrap()]],
                        &[wanted],
                        patch.tolerance(),
                        (side, set, n, m),
                    );
                }
            });
        }
    }
}

#[test]
fn any_step_border_and_method_gives_each_windows_own_moments() {
    let channels = [1, 2].map(|seed| Image::noise(290, 75, seed));
    let pixels = interleave(&channels);
    let image = Raster::new(&pixels, 290, 75, 2).unwrap();
    for (side, step, border, method) in [
        (6, 1, Border::Reflect, Method::Exact),
        (7, 2, Border::Zero, Method::PixelCenter),
        (4, 9, Border::None, Method::Exact),
        (33, 5, Border::Reflect, Method::Exact),
        (75, 3, Border::Reflect, Method::Exact),
        (20, 1000, Border::Zero, Method::Exact),
    ] {
        let (alone, mut plan) =
            (plan_with(4, DiskRule::Inscribed, method), plan_with(4, DiskRule::Enclosing, method));
        plan.set_map_step(step).unwrap();
        plan.set_map_border(border);
        let (margin, lost) =
            if border == Border::None { (0, side - 1) } else { (side as isize / 2, 0) };
        let source = |at: usize, length: isize| match at as isize - margin {
            at if (0..length).contains(&at) => Some(at as usize),
            at => (border == Border::Reflect).then(|| (-1 - at).rem_euclid(length) as usize),
        };
        for_each_path(plan, |plan| {
            let maps = Maps::of(plan, &image, side).unwrap();
            assert_eq!(maps.size, [(290 - lost).div_ceil(step), (75 - lost).div_ceil(step), 9]);
            for [i, j] in maps.places() {
                let window = Image::from_fn(side, side, |x, y| {
                    source(i * step + x, 290)
                        .zip(source(j * step + y, 75))
                        .map_or(0.0, |(x, y)| channels[1].at(x, y))
                });
                assert_close(
                    &maps.at(1, i, j),
                    values(&window.moments(&alone)),
                    1e-11,
                    (side, step, i, j),
                );
            }
        });
    }
}

#[test]
fn a_subset_of_magnitudes_goes_into_any_layout_in_single_precision() {
    let (image, chosen) = (Image::noise(30, 21, 3), [(4, -2), (0, 0), (3, 1), (4, 2), (3, 1)]);
    let all = Maps::of(&plan(4), &image.raster(), 6).unwrap();
    for_each_path(plan(4), |plan| {
        plan.set_map_moments(&chosen).unwrap();
        plan.set_map_values(MapValues::Complex);
        let subset = Maps::of(plan, &image.raster(), 6).unwrap();
        // Column-major and upside down, with each pixel's moments together, and not aligned.
        let layout = Layout {
            offset: 1 + 15 * 20,
            x_stride: 16 * 20,
            y_stride: -20,
            ..Layout::interleaved(SampleType::F32, 25, 16, 1)
        };
        let mut bytes = vec![0; 1 + 25 * 16 * 20];
        plan.set_map_values(MapValues::Magnitude);
        plan.moment_maps(
            &image.raster(),
            6,
            &mut MapsMut::from_bytes(&mut bytes, layout, 4, 0).unwrap(),
        )
        .unwrap();
        for [x, y] in all.places() {
            let wanted = chosen.map(|(n, m)| {
                let value = all.at(0, x, y)[moment_index(n, m.unsigned_abs()).unwrap()];
                if m < 0 { value.conj() } else { value }
            });
            assert_close(&subset.at(0, x, y), &wanted, 1e-11, (x, y));
            assert_eq!(subset.at(0, x, y)[1].im, 0.0);
            let stored = bytes[1 + 20 * (16 * x + 15 - y)..][..20]
                .as_chunks()
                .0
                .iter()
                .map(|&bytes| f64::from(f32::from_ne_bytes(bytes)));
            assert_close(
                &stored.collect::<Vec<_>>(),
                &wanted.map(|value| value.norm()),
                2e-5,
                (x, y),
            );
        }
    });
}

#[test]
fn many_maps_on_any_threads_have_the_same_bits() {
    let image = Image::noise(300, 90, 4);
    for_each_path(plan(13), |plan| {
        plan.set_map_step(2).unwrap();
        let results = [1, 3].map(|threads| {
            plan.set_threads(threads).unwrap();
            Maps::of(plan, &image.raster(), 11).unwrap()
        });
        assert!(results[0] == results[1] && results[0].size[2] == moment_count(13));
        let wanted =
            image.crop([280, 70], 11, 11).moments(&reference_plan(13, DiskRule::Inscribed));
        assert_close(&results[0].at(0, 140, 35), values(&wanted), 1e-11, "the last pass");
    });
}

#[test]
fn bad_requests_are_refused() {
    let (image, mut plan) = (Image::noise(9, 7, 7), plan(2));
    assert_refused(
        plan.map_size([9, 7], 8),
        ErrorKind::InvalidArgument,
        "larger than the image of 9 x 7",
    );
    assert_refused(plan.map_size([9, 7], 0), ErrorKind::InvalidArgument, "at least 1");
    assert_refused(plan.set_map_step(0), ErrorKind::InvalidArgument, "at least 1");
    assert_refused(plan.set_map_moments(&[(3, 1)]), ErrorKind::InvalidArgument, "order is 2");
    assert_refused(plan.set_map_moments(&[(2, 1)]), ErrorKind::InvalidArgument, "(2, 1)");
    let into = |plan: &Plan, length: usize, size: [usize; 3], values: MapValues| {
        plan.moment_maps(
            &image.raster(),
            5,
            &mut MapsMut::new(&mut vec![0.0; length], size, 1, values)?,
        )
    };
    assert_refused(
        into(&plan, 119, [5, 3, 4], MapValues::Complex),
        ErrorKind::InvalidLayout,
        "960 bytes",
    );
    assert_refused(into(&plan, 120, [3, 5, 4], MapValues::Complex), ErrorKind::Mismatch, "5 x 3");
    assert_refused(
        into(&plan, 120, [5, 3, 4], MapValues::Magnitude),
        ErrorKind::InvalidLayout,
        "overlap",
    );
    assert_refused(
        MapsMut::new(&mut [0u8; 120], [5, 3, 4], 1, MapValues::Complex),
        ErrorKind::InvalidLayout,
        "F32",
    );
    plan.set_progress(Some(Box::new(|_| ControlFlow::Break(()))));
    assert_refused(
        into(&plan, 120, [5, 3, 4], MapValues::Complex),
        ErrorKind::Cancelled,
        "cancelled",
    );
    plan.set_method(Method::EdgeQuadrature);
    assert_refused(
        into(&plan, 120, [5, 3, 4], MapValues::Complex),
        ErrorKind::InvalidArgument,
        "edge quadrature",
    );
}

#[test]
fn a_window_nearly_as_large_as_the_image_works_within_a_memory_limit() {
    let (image, mut plan) = (Image::noise(1040, 1030, 9), plan(2));
    let wanted =
        image.crop([3, 5], 1024, 1024).moments(&plan_with(2, DiskRule::Inscribed, Method::Exact));
    assert_close(
        &Maps::of(&plan, &image.raster(), 1024).unwrap().at(0, 3, 5),
        values(&wanted),
        1e-11,
        "the window",
    );

    plan = crate::support::plan(10);
    plan.set_threads(1).unwrap();
    let image = image.crop([0, 0], 200, 200);
    let wanted = Maps::of(&plan, &image.raster(), 72).unwrap();
    plan.set_memory_limit(Some(8 << 20));
    assert_close(
        &Maps::of(&plan, &image.raster(), 72).unwrap().parts,
        &wanted.parts,
        1e-11,
        "under the limit",
    );
}
