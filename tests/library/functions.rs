//! R, S, Q, V and the indices.

use zernex::{
    Complex64, ErrorKind, Radial, basis, moment_count, moment_index, moment_indices, radial,
};

use crate::oracle;
use crate::support::*;

#[test]
fn radial_functions_match_the_oracle() {
    let tops = [0, 1, 300, 380, 724, 1000, 1023, 1024];
    let radii = tops.map(|top| top as f64 / 1024.0);
    for (n, m) in [(0, 0), (1, 1), (2, 0), (7, 3), (46, 0), (301, 1), (500, 180), (2400, 880)] {
        for (function, power) in [(Radial::R, None), (Radial::S, Some(0)), (Radial::Q, Some(1))] {
            let mut got = radii;
            radial(function, n, -(m as isize), &radii, &mut got).unwrap();
            assert_close(
                &got,
                &tops.map(|top| oracle::radial(n, m, [top, 1024], power)),
                bound(n),
                (function, n, m),
            );
        }
    }
}

#[test]
fn the_basis_has_its_closed_form_and_vanishes_outside() {
    let mut got = [Complex64::ZERO; 3];
    basis(3, -1, &[[0.3, 0.4], [0.0, 0.0], [0.8, 0.7]], &mut got).unwrap();
    let wanted = Complex64::new(0.3, -0.4) * (3.0 * 0.25 - 2.0) * oracle::normalization(3);
    assert_close(&got, &[wanted, Complex64::ZERO, Complex64::ZERO], 1e-15, "V(3, -1)");
}

#[test]
fn indices_count_up_in_storage_order() {
    for order in 0..12 {
        let places: Vec<usize> =
            moment_indices(order).map(|(n, m)| moment_index(n, m).unwrap()).collect();
        assert_eq!(places, (0..moment_count(order)).collect::<Vec<_>>());
    }
    assert_eq!(
        moment_indices(3).collect::<Vec<_>>(),
        [(0, 0), (1, 1), (2, 0), (2, 2), (3, 1), (3, 3)]
    );
}

#[test]
fn arguments_out_of_range_are_refused() {
    assert_refused(moment_index(3, 2), ErrorKind::InvalidArgument, "(3, 2)");
    assert_refused(radial(Radial::R, 4001, 1, &[], &mut []), ErrorKind::LimitExceeded, "4000");
    assert_refused(
        radial(Radial::Q, 2, 0, &[1.5], &mut [0.0]),
        ErrorKind::InvalidArgument,
        "outside [0, 1]",
    );
    assert_refused(
        basis(2, 0, &[[f64::NAN, 0.0]], &mut [Complex64::ZERO]),
        ErrorKind::NotFinite,
        "point 0",
    );
}
