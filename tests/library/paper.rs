//! The paper's own demonstrations, and its quadrature.

use qrcode::{Color, QrCode};
use zernex::{DiskRule, ErrorKind, Method};

use crate::support::*;

fn round_trip(image: &Image, method: Method) -> Image {
    let plan = plan_with(500, DiskRule::Default, method);
    Image::reconstructed(&plan, &image.moments(&plan), image.width, image.height)
}

#[test]
fn only_pixel_centre_moments_raise_a_ghost() {
    let table = [
        (16, [258.95, -0.26], [114601.09, 221.54]),
        (64, [243.44, 0.20], [14145.94, 29.49]),
        (256, [253.47, 0.17], [1760.66, 3.49]),
    ];
    for (side, exact, classical) in table {
        let image = Image::from_fn(side, side, |x, y| if x + y == 0 { 255.0 } else { 0.0 });
        for (method, wanted) in [
            (Method::Exact, exact),
            (Method::EdgeQuadrature, exact),
            (Method::PixelCenter, classical),
        ] {
            let back = round_trip(&image, method);
            assert_close(
                &[back.at(0, 0), back.at(side - 1, side - 1)],
                &wanted,
                0.005,
                (side, method),
            );
        }
    }
}

#[test]
fn a_qr_code_survives_only_exact_moments() {
    let code = QrCode::new("Zernike").unwrap();
    let module = |pixel: usize| {
        pixel.checked_sub(3).map(|inside| inside / 2).filter(|&module| module < code.width())
    };
    let image = Image::from_fn(48, 48, |x, y| {
        f64::from(module(x).zip(module(y)).is_none_or(|place| code[place] == Color::Light))
    });
    let wrong = |method| {
        round_trip(&image, method)
            .values
            .iter()
            .zip(&image.values)
            .filter(|(back, pixel)| (**back > 0.5) != (**pixel > 0.5))
            .count()
    };
    assert_eq!(wrong(Method::Exact), 0);
    assert!(wrong(Method::PixelCenter) > 100);
}

#[test]
fn the_tolerance_trades_nodes_for_digits() {
    let image = Image::from_fn(200, 200, |x, y| {
        f64::from((50..53).contains(&x) && (120..122).contains(&y))
    });
    let (exact, mut plan) =
        (image.moments(&plan(100)), plan_with(100, DiskRule::Default, Method::EdgeQuadrature));
    let nodes = [1e-4, zernex::DEFAULT_TOLERANCE, 0.0].map(|tolerance| {
        plan.set_tolerance(tolerance).unwrap();
        let moments = image.moments(&plan);
        assert_close(
            values(&moments),
            values(&exact),
            tolerance.max(1e-13) * image.norm(exact.disk()),
            tolerance,
        );
        moments.mean_nodes()
    });
    assert!(nodes[0] < nodes[1] && nodes[1] <= 33.0 && nodes[2] == 129.0, "{nodes:?}");
    assert_eq!(exact.mean_nodes(), 0.0);
    assert_refused(plan.set_tolerance(-1.0), ErrorKind::InvalidArgument, "negative");
}
