//! Threads, progress, cancellation and the memory limit.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread;

use zernex::{DiskRule, ErrorKind, Method, Plan, Raster, Sampling};

use crate::support::*;

#[test]
fn any_thread_count_gives_the_same_bits() {
    let (image, small) = (Image::noise(420, 330, 1), Image::noise(40, 30, 2));
    let (labels, shape) = (
        image.map(|x, y, _| (x / 30 + 20 * (y / 25)) as f64),
        Image::noise(120, 90, 3).map(|_, _, value| value + 101.0).shape(),
    );
    for (order, rule) in
        [(14, DiskRule::Inscribed), (160, DiskRule::Default), (160, DiskRule::Inscribed)]
    {
        let results = [1, 2, 5].map(|threads| {
            let mut plan = plan_with(order, rule, Method::Exact);
            plan.set_threads(threads).unwrap();
            plan.set_sampling(Sampling::Average);
            let moments = image.moments(&plan);
            let back = Image::reconstructed(&plan, &moments, 300, 250).values;
            let others = (
                plan.shape_moments(&shape).unwrap(),
                plan.label_moments(&labels.raster(), Some(&image.raster())).unwrap(),
            );
            plan.set_method(if order < 20 { Method::EdgeQuadrature } else { Method::PixelCenter });
            (moments, back, others, small.moments(&plan))
        });
        assert!(results[1] == results[0] && results[2] == results[0], "{order}, {rule:?}");
    }
}

#[test]
fn a_plan_can_be_shared() {
    let (plan, images) = (plan(120), [100, 130, 160, 190].map(|width| Image::noise(width, 150, 4)));
    let wanted = images.each_ref().map(|image| image.moments(&crate::support::plan(120)));
    thread::scope(|scope| {
        for (image, wanted) in images.iter().zip(&wanted) {
            scope.spawn(|| (0..5).for_each(|_| assert_eq!(image.moments(&plan), *wanted)));
        }
    });
}

/// Records each fraction, and cancels at the call numbered `last_call`.
fn watch(plan: &mut Plan, last_call: usize) -> Arc<Mutex<Vec<f64>>> {
    let (heard, caller) = (Arc::new(Mutex::new(Vec::new())), thread::current().id());
    let record = heard.clone();
    plan.set_progress(Some(Box::new(move |fraction| {
        assert_eq!(thread::current().id(), caller);
        let mut record = record.lock().unwrap();
        record.push(fraction);
        if record.len() == last_call { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })));
    heard
}

#[test]
fn progress_rises_from_zero_to_one() {
    let mut plan = plan(900);
    let heard = watch(&mut plan, usize::MAX);
    Image::noise(600, 600, 5).moments(&plan);
    let heard = heard.lock().unwrap();
    assert!(heard.is_sorted() && heard[0] == 0.0 && heard[heard.len() - 1] == 1.0, "{heard:?}");
}

#[test]
fn a_job_of_hours_is_cancelled_and_the_plan_still_works() {
    let (mut plan, image) =
        (plan_with(1000, DiskRule::Default, Method::EdgeQuadrature), Image::noise(1000, 1000, 6));
    let heard = watch(&mut plan, 3);
    assert_refused(plan.raster_moments(&image.raster()), ErrorKind::Cancelled, "cancelled");
    assert_eq!(heard.lock().unwrap().len(), 3);
    plan.set_method(Method::Exact);
    assert_eq!(image.moments(&plan), image.moments(&crate::support::plan(1000)));
}

#[test]
fn the_memory_limit_refuses_only_what_passes_it() {
    let (mut plan, image) = (plan(500), Image::noise(512, 512, 7));
    plan.set_memory_limit(Some(2 << 20));
    assert_refused(
        plan.raster_moments(&image.raster()),
        ErrorKind::OutOfMemory,
        "limit of 2097152",
    );
    plan.set_memory_limit(Some(20 << 20));
    assert_eq!(image.moments(&plan), image.moments(&crate::support::plan(500)));
}

#[test]
fn limits_are_named() {
    assert_refused(Plan::new(4001), ErrorKind::LimitExceeded, "4000");
    assert_refused(plan(1).set_threads(1025), ErrorKind::LimitExceeded, "1024");
    assert_refused(Raster::new(&[0u8], 1 << 31, 1, 1), ErrorKind::LimitExceeded, "2147483647");
    assert_refused(Raster::new(&[0u8; 5], 3, 2, 1), ErrorKind::InvalidLayout, "6 bytes");
}
