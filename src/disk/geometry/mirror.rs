//! The disk's symmetry in its two axes.

/// Whether each point also stands for its three mirror images in the axes.
///
/// Mirrored points lie in the first quadrant and carry four planes of numbers: the parts that are
/// even in x and y, odd in x, odd in y, and odd in both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symmetry {
    None,
    Mirrored,
    /// Mirrored points in the first octant. Four more planes are those of the point with x and y swapped.
    Square,
}

impl Symmetry {
    pub const fn planes(self) -> usize {
        match self {
            Self::None => 1,
            Self::Mirrored => 4,
            Self::Square => 8,
        }
    }
}

/// The signs of x and y in each mirror image.
pub(crate) const MIRRORS: [[f64; 2]; 4] = [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]];

/// From the four parity planes to the four [`MIRRORS`]. Applied twice, it multiplies by four.
#[inline(always)]
pub(crate) fn mix_mirrors<T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T>>(
    [a, b, c, d]: [T; 4],
) -> [T; 4] {
    let (ab_sum, ab_difference, cd_sum, cd_difference) = (a + b, a - b, c + d, c - d);
    [ab_sum + cd_sum, ab_difference + cd_difference, ab_sum - cd_sum, ab_difference - cd_difference]
}

/// The planes whose parity matches the real and the imaginary part of U(n, m).
#[inline(always)]
pub(crate) fn planes_of(is_mirrored: bool, m: usize) -> [usize; 2] {
    if is_mirrored { [m % 2, 3 - m % 2] } else { [0, 0] }
}
