//! The memory limit, against what a call really allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use zernex::{DiskRule, ErrorKind, MapValues, MapsMut, OnError, Plan, Polygons, Raster};

use crate::support::*;

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<[isize; 2]> = const { Cell::new([0; 2]) };
}

struct Counting;

#[inline(always)]
fn count(change: isize) {
    HELD.with(|held| held.update(|[now, most]| [now + change, most.max(now + change)]));
}

// SAFETY: it only counts, and leaves the rest to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Runs a job under limits that refuse it and limits that do not. A list may have room for twice
/// what it holds, which takes no memory until it is used. Nor does the probe for headroom.
#[track_caller]
fn assert_keeps_to_limits<T>(mut plan: Plan, job: impl Fn(&Plan) -> zernex::Result<T>) {
    const PROBE: usize = 4 << 20;
    plan.set_threads(1).unwrap();
    plan.set_on_error(OnError::Nan);
    for limit in (20..30).map(|power| 1 << power) {
        plan.set_memory_limit(Some(limit));
        HELD.set([0; 2]);
        let (result, most) = (job(&plan), HELD.get()[1] as usize);
        assert!(most <= 2 * limit + PROBE + (1 << 20), "{most} bytes under a limit of {limit}");
        match result {
            Ok(_) => return,
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}"),
        }
    }
    panic!("no limit was enough");
}

#[test]
fn a_limit_that_serves_one_thread_serves_many() {
    let image = Image::noise(600, 500, 1);
    let mut maps = vec![0.0; 2 * 4 * image.values.len()];
    let mut job = |plan: &Plan| {
        let size = plan.map_size([600, 500], 81)?;
        let mut output = MapsMut::new(&mut maps, size, 1, MapValues::Complex)?;
        plan.moment_maps(&image.raster(), 81, &mut output).map(|()| maps.clone())
    };
    let (mut plan, mut limit) = (plan(2), 1 << 18);
    plan.set_threads(1).unwrap();
    let wanted = loop {
        plan.set_memory_limit(Some(limit));
        match job(&plan) {
            Ok(wanted) => break wanted,
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}"),
        }
        limit += limit / 4;
    };
    plan.set_threads(4).unwrap();
    (0..5).for_each(|_| assert!(job(&plan).unwrap() == wanted));
}

#[test]
fn scattered_labels_keep_to_the_limit() {
    const SIDE: usize = 4000;
    for (share, labels) in [(3e-4, 1.0), (4e-3, 1.0), (4e-3, 6e4)] {
        let (mut pixels, mut next) = (vec![0_u16; SIDE * SIDE], random(1));
        for _ in 0..(share * pixels.len() as f64) as usize {
            pixels[(next() * (SIDE * SIDE) as f64) as usize] = 1 + (next() * labels) as u16;
        }
        let image = Raster::new(&pixels, SIDE, SIDE, 1).unwrap();
        for intensities in [None, Some(&image)] {
            let mut plan = plan(2);
            plan.set_disk(if labels > 1.0 { DiskRule::Corners } else { DiskRule::Inscribed })
                .unwrap();
            assert_keeps_to_limits(plan, |plan| plan.label_moments(&image, intensities));
        }
    }
}

#[test]
fn the_messages_of_lost_objects_count() {
    let (image, points) = (Image::from_fn(16, 16, |_, _| f64::NAN), vec![[8.0; 2]; 30_000]);
    assert_keeps_to_limits(plan(0), |plan| plan.local_moments(&image.raster(), &points, 2.0));
}

#[test]
fn a_long_outline_with_a_stray_hole_keeps_to_the_limit() {
    let ring = |x: f64| {
        (0..40_000)
            .map(move |at| (f64::from(at) * 1.57e-4).sin_cos())
            .map(move |(y, cos)| [x + cos, y])
    };
    let vertices: Vec<_> = ring(0.0).chain(ring(0.5)).collect();
    let polygons = Polygons {
        vertices: &vertices,
        ring_offsets: &[0, 40_000, 80_000],
        rings: None,
        object_offsets: Some(&[0, 2]),
    };
    assert_keeps_to_limits(plan(4), |plan| plan.polygons_moments(&polygons));
}

#[test]
fn every_job_on_the_ball_keeps_to_the_limit() {
    for (rule, job) in crate::ball::running::jobs() {
        assert_keeps_to_limits(crate::ball::support::plan_by(24, rule), job);
    }
}
