//! Pictures that the benchmarks draw for themselves.

use std::f64::consts::TAU;

/// A number in [0, 1) that depends on nothing but its arguments.
pub fn noise(a: usize, b: usize) -> f64 {
    let mixed = ((a as u64) << 32 | b as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 31)).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 11) as f64 / (1u64 << 53) as f64
}

fn draw<T>(side: usize, pixel: impl Fn(usize, usize) -> T) -> Vec<T> {
    (0..side * side).map(|at| pixel(at % side, at / side)).collect()
}

/// Shading and grain. As in a photograph, nearly every pixel differs from its neighbours.
pub fn picture(side: usize) -> Vec<u8> {
    let wave = |at: usize| (9.0 * at as f64 / side as f64).sin();
    draw(side, |x, y| (100.0 + 80.0 * wave(x) * wave(y) + 60.0 * noise(x, y)) as u8)
}

/// The paper's wheel: 64 teeth out to 0.95, solid to 0.45, and a hole of 0.15.
pub fn gear(side: usize) -> Vec<u8> {
    draw(side, |x, y| {
        let [x, y] = [x, y].map(|at| (2 * at + 1) as f64 / side as f64 - 1.0);
        let is_tooth = (64.0 * y.atan2(x) / TAU).rem_euclid(1.0) < 0.5;
        u8::from((0.15..if is_tooth { 0.95 } else { 0.45 }).contains(&x.hypot(y)))
    })
}

/// A tilted ellipse, 20 to 56 pixels across, in each 64 × 64 square.
pub fn cells(side: usize) -> Vec<i32> {
    draw(side, |x, y| {
        let cell = y / 64 * (side / 64) + x / 64;
        let ([dx, dy], (sin, cos)) =
            ([x, y].map(|at| (at % 64) as f64 - 32.0), (TAU * noise(cell, 0)).sin_cos());
        let [long, short] = [1, 2].map(|axis| 10.0 + 18.0 * noise(cell, axis));
        if ((dx * cos + dy * sin) / long).hypot((dy * cos - dx * sin) / short) < 1.0 {
            cell as i32 + 1
        } else {
            0
        }
    })
}
