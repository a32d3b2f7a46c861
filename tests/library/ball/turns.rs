//! Turning, mirroring and aligning, against points that are moved themselves.

use std::f64::consts::TAU;

use zernex::{ErrorKind, Moments3d};

use super::support::*;

type Matrix = [[f64; 3]; 3];

const IDENTITY: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const MIRROR: Matrix = [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// By Rodrigues's formula.
fn about(axis: Point, angle: f64) -> Matrix {
    let length = axis.iter().map(|part| part * part).sum::<f64>().sqrt();
    let (unit @ [x, y, z], (sin, cos)) = (axis.map(|part| part / length), angle.sin_cos());
    let cross = [[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]];
    [0, 1, 2].map(|i| {
        [0, 1, 2]
            .map(|j| cos * IDENTITY[i][j] + sin * cross[i][j] + (1.0 - cos) * unit[i] * unit[j])
    })
}

fn moved(points: &[Point], matrix: Matrix) -> Vec<Point> {
    points
        .iter()
        .map(|point| matrix.map(|row| (0..3).map(|axis| row[axis] * point[axis]).sum()))
        .collect()
}

fn measured(points: &[Point], order: usize) -> Moments3d {
    plan_at(order, UNIT).point_moments_3d(points, None).unwrap()
}

fn turns() -> Vec<Matrix> {
    let (axes, mut next) = (points_in_ball(4, 2), random(2));
    let special = [
        ([0.0, 0.0, 1.0], 1e-9),
        ([1.0, 0.0, 0.0], 0.5 * TAU),
        ([1.0, 2.0, 0.0], 0.5 * TAU),
        ([0.0, 1.0, 0.0], 1e-7),
    ];
    let any = axes.into_iter().map(|axis| (axis, TAU * next()));
    special
        .into_iter()
        .chain(any)
        .map(|(axis, angle)| about(axis, angle))
        .chain([IDENTITY])
        .collect()
}

fn apart(a: &Moments3d, b: &Moments3d) -> f64 {
    let rest = Vec::from_iter(a.values().iter().zip(b.values()).map(|(a, b)| a - b));
    inner_product(&rest, &rest).sqrt()
}

#[test]
fn turned_moments_are_those_of_turned_points() {
    for order in [0, 1, 6, 45] {
        let (points, moments) = (points_in_ball(9, 1), measured(&points_in_ball(9, 1), order));
        for turn in turns() {
            assert_exact(
                &moments.rotated(turn).unwrap(),
                measured(&moved(&points, turn), order).values(),
                (order, turn),
            );
        }
        assert_exact(
            &moments.mirrored().unwrap(),
            measured(&moved(&points, MIRROR), order).values(),
            order,
        );
    }
}

#[test]
fn a_matrix_that_is_no_rotation_is_refused() {
    let (moments, turn) = (measured(&points_in_ball(5, 1), 3), turns()[5]);
    let changed = |change: fn(f64) -> f64| moments.rotated(turn.map(|row| row.map(change)));
    assert_refused(changed(|entry| 1.001 * entry), ErrorKind::InvalidArgument, "scales or shears");
    assert_refused(changed(|entry| -entry), ErrorKind::InvalidArgument, "mirrors");
    assert_refused(changed(|_| f64::NAN), ErrorKind::NotFinite, "not finite");
    assert!(
        apart(&changed(|entry| f64::from(entry as f32)).unwrap(), &changed(|entry| entry).unwrap())
            < 1e-5
    );
}

#[test]
fn alignment_finds_the_turn_and_the_mirror() {
    for (order, turn) in [3, 4, 7, 12].into_iter().cycle().zip(turns()) {
        let points = points_in_ball(12, order as u64);
        for (is_mirrored, source) in [(false, points.clone()), (true, moved(&points, MIRROR))] {
            let (ours, theirs) = (measured(&points, 12), measured(&moved(&source, turn), 12));
            let found = plan(order).align_3d(&ours, &theirs, true).unwrap();
            assert_eq!(found.mirrored, is_mirrored);
            assert_close(found.rotation.as_flattened(), turn.as_flattened(), 1e-12, order);
            assert!(found.distance < 1e-11);
            assert_eq!(
                plan(order).align_3d(&ours, &theirs, false).unwrap().distance > 0.1,
                is_mirrored
            );
        }
    }
    let low = measured(&points_in_ball(3, 1), 2);
    assert_refused(plan(3).align_3d(&low, &low, false), ErrorKind::Mismatch, "order");
}

/// Rings about z, which no turn about that changes at these orders.
fn rings(radii_and_heights: &[[f64; 2]]) -> Vec<Point> {
    let point = |[radius, z]: [f64; 2], step: u32| {
        moved(&[[radius, 0.0, z]], about([0.0, 0.0, 1.0], TAU * f64::from(step) / 16.0))[0]
    };
    radii_and_heights.iter().flat_map(|&ring| (0..16).map(move |step| point(ring, step))).collect()
}

#[test]
fn a_faint_mark_decides_between_the_turns_of_a_symmetric_shape() {
    let cube = Mesh::block([-0.5; 3], [0.5; 3]).vertices;
    for (shape, turn) in
        [cube, rings(&[[0.3, 0.8], [0.3, -0.8], [0.5, 0.0]])].iter().cycle().zip(turns())
    {
        let (plan, points) = (plan_at(10, UNIT), [&shape[..], &[[0.1, 0.4, 0.6]]].concat());
        for mark in [0.0, 1e-4, 1e-8] {
            let weights = [vec![1.0; shape.len()], vec![mark]].concat();
            let [ours, theirs] = [IDENTITY, turn]
                .map(|turn| plan.point_moments_3d(&moved(&points, turn), Some(&weights)).unwrap());
            let found = plan.align_3d(&ours, &theirs, true).unwrap();
            assert!(found.distance < 1e-11 && !found.mirrored, "{found:?}");
            assert_eq!(plan.align_3d(&ours, &ours, true).unwrap().rotation, IDENTITY);
            if mark > 0.0 {
                assert_close(found.rotation.as_flattened(), turn.as_flattened(), 1e-11 / mark, ());
            }
        }
    }
}

#[test]
fn no_turn_beats_the_alignment_of_unlike_shapes() {
    let mut pairs =
        Vec::from_iter((0..6).map(|seed| [seed, seed + 10].map(|seed| points_in_ball(20, seed))));
    pairs.push([rings(&[[0.2, 0.9], [0.2, -0.7]]), rings(&[[0.9, 0.0]])]);
    for (seed, pair) in (0..).zip(pairs) {
        let (order, mut next) = (3 + seed as usize, random(seed));
        let [ours, theirs] = pair.map(|points| measured(&points, order));
        let found = plan(order).align_3d(&ours, &theirs, false).unwrap();
        let best = ours.rotated(found.rotation).unwrap();
        assert_close(&[apart(&best, &theirs)], &[found.distance], 1e-12, seed);
        for (at, axis) in points_in_ball(2000, seed).into_iter().enumerate() {
            let angle = if at % 10 == 0 { 1e-4 } else { TAU * next() };
            assert!(
                apart(&best.rotated(about(axis, angle)).unwrap(), &theirs)
                    >= found.distance - 1e-12,
                "{seed}"
            );
        }
    }
}

#[test]
fn unlike_symmetric_shapes_fit_as_well_from_any_side() {
    let rod = rings(&[[0.2, 0.9], [0.2, 0.3], [0.2, -0.3], [0.2, -0.9]]);
    let shapes = [rod, rings(&[[0.9, 0.0], [0.5, 0.0]]), Mesh::block([-0.5; 3], [0.5; 3]).vertices];
    let plan = plan_at(14, UNIT);
    for pair in [[0, 1], [1, 2], [2, 0]] {
        // A faint mark flaws the symmetry, and a plain one ends it.
        let distances = [0.0, 1e-10, 1e-6, 1e-4, 0.1].map(|mark| {
            let [ours, theirs] = pair.map(|shape| {
                let weights = [vec![1.0; shapes[shape].len()], vec![mark]].concat();
                let points = [&shapes[shape][..], &[[0.1, 0.4, 0.6]]].concat();
                plan.point_moments_3d(&points, Some(&weights)).unwrap()
            });
            let distance = |turn| {
                plan.align_3d(&ours.rotated(turn).unwrap(), &theirs, false).unwrap().distance
            };
            let all = Vec::from_iter(turns().into_iter().rev().take(3).map(distance));
            assert_close(&all, &[all[0]; 3], 1e-13 * all[0], (pair, mark));
            all[0]
        });
        assert_close(&distances[..1], &distances[1..2], 1e-10 * distances[0], pair);
    }
}

/// Mirror planes give the best fit a twin, which no turn of either shape leads to.
#[test]
fn the_better_of_two_close_twin_peaks_is_found() {
    let (plan, mut next) = (plan_at(16, UNIT), random(5));
    let five = |point: Point| {
        (0..5).map(move |step| {
            moved(&[point], about([0.0, 0.0, 1.0], TAU * f64::from(step) / 5.0))[0]
        })
    };
    let round = |[radius, z]: [f64; 2]| {
        (0..40).map(move |step| {
            moved(&[[radius, 0.0, z]], about([0.0, 0.0, 1.0], TAU * f64::from(step) / 40.0))[0]
        })
    };
    for gap in [0.13, 0.14, 0.15, 0.16, 0.17] {
        let shapes: [Vec<Point>; 2] = [
            [[0.0, 0.9], [0.2, -0.3]].into_iter().flat_map(round).collect(),
            [[0.8, gap, 0.4], [0.8, -gap, 0.4]].into_iter().flat_map(five).collect(),
        ];
        let [ours, theirs] = shapes.map(|points| {
            let weights = Vec::from_iter(points.iter().map(|_| 1.0 + 1e-6 * next()));
            plan.point_moments_3d(&points, Some(&weights)).unwrap()
        });
        let distance =
            |turn| plan.align_3d(&ours, &theirs.rotated(turn).unwrap(), false).unwrap().distance;
        let all = Vec::from_iter(turns().into_iter().rev().take(6).map(distance));
        assert_close(&all, &[all[0]; 6], 1e-13 * all[0], gap);
    }
}
