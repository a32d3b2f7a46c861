//! Label images and stacks.

use zernex::{Batch, DiskRule, ErrorKind, Feature, Method, Plan, Raster, moment_count};

use crate::support::*;

/// Touching blobs, a ring, a label in opposite corners, a diagonal and a lone pixel.
fn scene() -> Image {
    Image::from_fn(130, 110, |x, y| {
        let from = |cx: f64, cy: f64| (x as f64 - cx).hypot(y as f64 - cy);
        match (x, y) {
            (0, 0) | (127.., 108..) => 2.0,
            (90, 5) => -4.0,
            _ if x == y + 15 => 5.0,
            _ if from(20.0, 60.0) < 14.0 => 1.0,
            _ if from(36.0, 70.0) < 11.0 => 900.0,
            _ if (52.0..53.0).contains(&from(64.0, 55.0)) => 3.0,
            _ => 0.0,
        }
    })
}

#[track_caller]
fn assert_each_equals_its_own_call(
    batch: &Batch,
    labels: &Image,
    values_of: &Image,
    method: Method,
) {
    for (at, object) in batch.objects().iter().enumerate() {
        let alone = values_of
            .map(|x, y, value| if labels.at(x, y) == object.label as f64 { value } else { 0.0 });
        let wanted = alone.moments(&plan_with(batch.order(), DiskRule::Fixed(object.disk), method));
        // The reported centre is rounded in the image's coordinates, which shows at the tenth of this.
        let tolerance = 1e-12 * alone.norm(object.disk).max(energy_norm(&wanted));
        assert_close(
            batch.channel(at, 0).unwrap(),
            values(&wanted),
            tolerance,
            (object, method, batch.order()),
        );
    }
}

#[test]
fn a_cross_with_bright_tips_keeps_its_digits() {
    // Its box has the largest empty corners, where the basis grows, and its weight is at the rim.
    for side in [12, 20, 40] {
        let from_middle = |at: usize| at as f64 + 0.5 - 0.5 * side as f64;
        let cross = Image::from_fn(side, side, |x, y| {
            f64::from(from_middle(x).abs().min(from_middle(y).abs()) < 1.0)
        });
        let tips = cross.map(|x, y, inside| {
            let reach = from_middle(x).hypot(from_middle(y)) / from_middle(0).hypot(0.5);
            inside * (13.0 * reach.powi(8)).round()
        });
        for order in 7..=12 {
            let batch = plan(order).label_moments(&cross.raster(), Some(&tips.raster())).unwrap();
            let disk = batch.objects()[0].disk;
            let (got, wanted) = (batch.channel(0, 0).unwrap(), tips.moments(&plan_in(order, disk)));
            assert_close(got, values(&wanted), 5e-14 * tips.norm(disk), (side, order));
        }
    }
}

#[test]
fn each_object_equals_its_own_call() {
    let (labels, noise) = (scene(), Image::noise(130, 110, 1));
    let rules = [
        DiskRule::Default,
        DiskRule::Centroid,
        DiskRule::CentroidWithRadius(9.3),
        DiskRule::Fixed(disk(40.0, 60.0, 30.0)),
    ];
    for (order, method) in [
        (9, Method::Exact),
        (26, Method::Exact),
        (7, Method::EdgeQuadrature),
        (9, Method::PixelCenter),
        (21, Method::PixelCenter),
    ] {
        for rule in rules {
            let plan = plan_with(order, rule, method);
            let shapes = plan.label_moments(&labels.raster(), None).unwrap();
            assert_eq!(
                shapes.objects().iter().map(|object| object.label).collect::<Vec<_>>(),
                [-4, 1, 2, 3, 5, 900]
            );
            assert_each_equals_its_own_call(&shapes, &labels, &noise.map(|_, _, _| 1.0), method);
            assert_each_equals_its_own_call(
                &plan.label_moments(&labels.raster(), Some(&noise.raster())).unwrap(),
                &labels,
                &noise,
                method,
            );
        }
    }
}

/// At low order an object's whole box is one tile, whose corners lie outside the disk.
#[test]
fn round_objects_keep_the_bound_at_every_low_order() {
    for radius in [3.0, 11.0, 40.0] {
        let side = 2 * radius as usize;
        let mask = Image::from_fn(side, side, |x, y| {
            f64::from((x as f64 + 0.5 - radius).hypot(y as f64 + 0.5 - radius) < radius)
        });
        let noise = Image::noise(side, side, 2);
        let rim_pixel = mask.map(|x, y, inside| {
            inside * f64::from(x == y && mask.at(x.max(1) - 1, y.max(1) - 1) == 0.0)
        });
        for order in 0..20 {
            for image in
                [mask.clone(), noise.map(|x, y, value| value * mask.at(x, y)), rim_pixel.clone()]
            {
                let got = plan(order)
                    .label_moments(&mask.raster(), Some(&image.raster()))
                    .unwrap()
                    .moments(0)
                    .unwrap();
                let wanted = plan_in(order, got.disk()).shape_moments(&image.shape()).unwrap();
                assert_close(
                    values(&got),
                    values(&wanted),
                    0.5 * bound(order) * image.norm(got.disk()),
                    (radius, order),
                );
            }
        }
    }
}

/// A mask with so many runs goes by its pixels instead of its outline.
#[test]
fn speckled_masks_equal_their_outlines() {
    for (width, height) in [(150, 130), (5000, 60)] {
        let mask = Image::from_fn(width, height, |x, y| f64::from((x + y + x * y / 97) % 2 == 0));
        for rule in [DiskRule::Enclosing, DiskRule::Inscribed] {
            let order = 45;
            let batch =
                plan_with(order, rule, Method::Exact).label_moments(&mask.raster(), None).unwrap();
            let got = batch.moments(0).unwrap();
            let wanted = plan_in(order, got.disk()).shape_moments(&mask.shape()).unwrap();
            let tolerance = bound(order) * mask.norm(got.disk());
            assert_close(values(&got), values(&wanted), tolerance, (width, rule));
            assert_eq!(batch.objects()[0].clipped, rule == DiskRule::Inscribed);
        }
    }
}

#[test]
fn channels_are_measured_apart_and_tabled_together() {
    let (labels, plan) = (scene(), plan(6));
    let channels = [1, 2, 3, 4].map(|seed| Image::noise(130, 110, seed));
    let pixels = interleave(&channels);
    let batch = plan
        .label_moments(&labels.raster(), Some(&Raster::new(&pixels, 130, 110, 4).unwrap()))
        .unwrap();
    let table = batch.features(Feature::Magnitude).unwrap();
    assert_eq!(table.len(), 6 * 4 * moment_count(6));
    for (channel, image) in channels.iter().enumerate() {
        let alone = plan.label_moments(&labels.raster(), Some(&image.raster())).unwrap();
        for object in 0..6 {
            let row = &table[(4 * object + channel) * moment_count(6)..][..moment_count(6)];
            assert_eq!(row, alone.moments(object).unwrap().features(Feature::Magnitude).unwrap());
        }
    }
}

#[test]
fn densely_numbered_labels_are_whole_at_any_image_width() {
    for width in [60, 16_400] {
        let labels = Image::from_fn(width, 3, |x, y| ((x / 5 + y) % 4) as f64);
        let batch = plan(6).label_moments(&labels.raster(), None).unwrap();
        assert_eq!(batch.objects().len(), 3);
        assert_each_equals_its_own_call(&batch, &labels, &labels.map(|_, _, _| 1.0), Method::Exact);
    }
}

#[test]
fn labels_of_every_width_keep_their_values() {
    fn labels_of<T: zernex::Sample>(samples: &[T]) -> Vec<i128> {
        let batch = plan(1)
            .label_moments(&Raster::new(samples, samples.len(), 1, 1).unwrap(), None)
            .unwrap();
        batch.objects().iter().map(|object| object.label).collect()
    }
    assert_eq!(
        labels_of(&[u64::MAX, 0, 1, u64::MAX - 1]),
        [1, i128::from(u64::MAX - 1), i128::from(u64::MAX)]
    );
    assert_eq!(labels_of(&[i64::MAX, i64::MIN, 0]), [i128::from(i64::MIN), i128::from(i64::MAX)]);
    assert_eq!(labels_of(&[-0.0f32, 0.0, 16777216.0, -3.0]), [-3, 16777216]);
    assert_eq!(labels_of(&[256u16, 1, 257, 0]), [1, 256, 257]);
    assert_eq!(labels_of(&[0u8; 70]), []);
}

#[test]
fn bad_labels_and_pixels_are_named() {
    let row = |values: &[f64]| Image { width: values.len(), height: 1, values: values.to_vec() };
    let measure = |labels: &[f64], pixels: &[f64]| {
        plan(3).label_moments(&row(labels).raster(), Some(&row(pixels).raster()))
    };
    assert_refused(
        measure(&[1.0, 2.5], &[1.0; 2]),
        ErrorKind::InvalidArgument,
        "column 1, row 0 (from 0) is 2.5",
    );
    assert_refused(measure(&[f64::NAN], &[1.0]), ErrorKind::NotFinite, "column 0");
    assert_refused(measure(&[1.0], &[1.0; 2]), ErrorKind::Mismatch, "2 x 1");
    assert_refused(
        measure(&[1.0, 0.0, 7.0], &[1.0, 1.0, f64::NAN]),
        ErrorKind::NotFinite,
        "label 7: the pixel at column 2",
    );
    assert_eq!(
        measure(&[1.0, 0.0, 1.0], &[1.0, f64::NAN, 2.0]),
        measure(&[1.0, 0.0, 1.0], &[1.0, 0.0, 2.0])
    );
}

#[test]
fn stacks_equal_single_calls() {
    let plan: Plan = plan(15);
    let images: Vec<Image> =
        (0..40).map(|seed| Image::noise(12, 9, seed).map(|_, _, value| value + 101.0)).collect();
    let shapes: Vec<_> = images.iter().map(Image::shape).collect();
    let stack = plan.stack_moments(&images.iter().map(Image::raster).collect::<Vec<_>>()).unwrap();
    let polygons = plan.shapes_moments(&shapes.iter().collect::<Vec<_>>()).unwrap();
    for at in 0..images.len() {
        assert_eq!(stack.moments(at).unwrap(), images[at].moments(&plan));
        assert_eq!(polygons.moments(at).unwrap(), plan.shape_moments(&shapes[at]).unwrap());
    }
    assert_refused(
        plan.shapes_moments(&[&shapes[0], &zernex::Shape::new()]),
        ErrorKind::Degenerate,
        "shape 1",
    );
    assert!(plan.stack_moments(&[]).unwrap().is_empty());
}
