//! Reconstructions hold the library's values, in a type that fits them.

use zernex::{Plan, RasterMut, Sampling};

use crate::support::*;

const ORDER: usize = 20;

fn reconstruction(samples: &[f64], plan: &Plan) -> Vec<f64> {
    let mut values = vec![0.0; samples.len()];
    let mut out =
        RasterMut::new(&mut values, WIDTH, HEIGHT, samples.len() / (WIDTH * HEIGHT)).unwrap();
    plan.reconstruct(&raster_moments(samples, ORDER), &mut out).unwrap();
    values
}

/// Reads the image back through its moments, since the readers are tested against other encoders.
#[track_caller]
fn check(folder: &Folder, image: &str, expected: &[f64], sample_max: &str) {
    let printed = folder.run(&format!("moments {image} -n {ORDER}"));
    assert_close(&printed.parts(), &parts(&raster_moments(expected, ORDER)), image);
    assert_eq!(printed.column("sample_max")[0], sample_max, "{image}");
}

#[test]
fn each_format_keeps_the_sources_scale() {
    let (folder, plan) = (Folder::new(), Plan::new(ORDER).unwrap());
    for (source, levels, channels, white, extensions) in [
        ("grey8.png", 256, 1, 255.0, &["png", "tif", "pgm", "BMP"][..]),
        ("rgb8.png", 256, 3, 255.0, &["png", "tiff", "ppm", "bmp"]),
        ("rgb8.png --quaternions", 256, 3, 255.0, &["png"]),
        ("grey16.png", 4001, 1, 65535.0, &["png", "tif", "pnm"]),
        ("rgb16-tiled.tif", 4001, 3, 65535.0, &["png", "tif", "ppm"]),
    ] {
        folder.run(&format!("moments {source} -n {ORDER} -o m.csv"));
        let values = reconstruction(&pattern(levels, channels), &plan);
        let rounded: Vec<f64> =
            values.iter().map(|value| value.round().clamp(0.0, white)).collect();
        for extension in extensions {
            folder.run(&format!("reconstruct m.csv -o out.{extension}")).quietly();
            check(&folder, &format!("out.{extension}"), &rounded, &white.to_string());
        }
    }
}

#[test]
fn order_sampling_and_floats() {
    let (folder, samples) = (Folder::new(), pattern(4001, 1));
    folder.run(&format!("moments grey-f4.tif -n {ORDER} -o m.csv"));
    let mut plan = Plan::new(9).unwrap();
    plan.set_sampling(Sampling::Average);
    folder.run("reconstruct m.csv -o out.tif --order 9 --average --depth f64");
    check(&folder, "out.tif", &reconstruction(&samples, &plan), "0");

    let values = reconstruction(&samples, &Plan::new(ORDER).unwrap());
    let printed = folder.run("reconstruct m.csv -o out.tif --against grey-f4.tif");
    check(
        &folder,
        "out.tif",
        &values.iter().map(|&value| f64::from(value as f32)).collect::<Vec<_>>(),
        "0",
    );
    let error = zernex::reconstruction_error(&raster(&samples), &raster(&values)).unwrap();
    assert_close(&[printed.text.trim().parse().unwrap()], &[error], "--against");
}

#[test]
fn rescaling_is_asked_for_or_announced() {
    let (folder, plan) = (Folder::new(), Plan::new(ORDER).unwrap());
    let stretched = |levels, low: f64, high: f64| -> Vec<f64> {
        let values = reconstruction(&pattern(levels, 1), &plan).into_iter();
        values
            .map(|value| ((value - low) / (high - low) * 255.0).round().clamp(0.0, 255.0))
            .collect()
    };
    for (source, image) in [("grey16.png", "out.bmp"), ("grey-f4.tif", "out.png")] {
        folder.run(&format!("moments {source} -n {ORDER} -o m.csv"));
        folder.refuses(&format!("reconstruct m.csv -o {image}"), "--range");
        folder.run(&format!("reconstruct m.csv -o {image} --range -100,4000")).quietly();
        check(&folder, image, &stretched(4001, -100.0, 4000.0), "255");
    }
    folder.run(&format!("moments grey4.tif -n {ORDER} -o m.csv"));
    folder.run("reconstruct m.csv -o out.png").saying("0 to 15 as 0 to 255");
    check(&folder, "out.png", &stretched(16, 0.0, 15.0), "255");
    folder.run("reconstruct m.csv -o out.png --depth u8").quietly();
    check(&folder, "out.png", &stretched(16, 0.0, 255.0), "255");
}

#[test]
fn size_disk_and_channels() {
    let folder = Folder::new();
    let size_of = |image: &str| {
        folder.run(&format!("moments {image} -n 0")).numbers(&["frame_width", "frame_height"])
    };
    folder.write("triangle.csv", "0,0\n1,0\n0,1\n");
    folder.run("moments triangle.csv -n 4 -o m.csv");
    folder.run("reconstruct m.csv -o out.jpg");
    assert_eq!(size_of("out.jpg"), [512.0, 512.0]);
    folder.run("reconstruct m.csv -o out.pgm --size 40x10 --disk 5,5,5");
    assert_eq!(size_of("out.pgm"), [40.0, 10.0]);
    folder.run("moments out.pgm -n 0 --disk 5,5,6").quietly();

    folder.run("moments five-channels.tif -n 4 -o m.csv");
    folder.run("reconstruct m.csv -o out.tif");
    assert_eq!(folder.run("moments out.tif -n 0").column("page").len(), 5);
    for (options, cause) in [
        ("-o out.png", "5-channel"),
        ("-o out.gif", "must end in"),
        ("-o out.tif -n 5", "stop at order 4"),
        ("-o out.tif --size 0x4", "cannot be 0"),
        ("-o out.tif --size 2000000000", "limit"),
        ("-o out.tif --range 1,1", "differ"),
    ] {
        folder.refuses(&format!("reconstruct m.csv {options}"), cause);
    }
}
