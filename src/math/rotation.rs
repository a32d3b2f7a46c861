//! Rotations of space, as unit quaternions.

use num_complex::Complex64;

use crate::infra::error::{Result, ensure};

/// By rows.
pub(crate) type Matrix = [[f64; 3]; 3];

/// How far from orthonormal a matrix may be. Single precision and six decimals stay within it.
const SKEW: f64 = 1e-5;

/// w, x, y and z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rotation([f64; 4]);

impl Rotation {
    pub const IDENTITY: Self = Self([1.0, 0.0, 0.0, 0.0]);

    fn normalized(parts: [f64; 4]) -> Self {
        let length = parts.iter().map(|part| part * part).sum::<f64>().sqrt();
        Self(parts.map(|part| part / length))
    }

    pub fn from_matrix(matrix: Matrix) -> Result<Self> {
        ensure!(
            matrix.as_flattened().iter().all(|entry| entry.is_finite()),
            NotFinite,
            "the matrix {matrix:?} is not finite"
        );
        for (i, j) in (0..3).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let product: f64 = (0..3).map(|k| matrix[i][k] * matrix[j][k]).sum();
            ensure!(
                (product - f64::from(i == j)).abs() <= SKEW,
                InvalidArgument,
                "the matrix is no rotation: it scales or shears, or has fewer than six right digits. Its rows must be orthonormal to within {SKEW:e}"
            );
        }
        let [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = matrix;
        ensure!(
            xx * (yy * zz - yz * zy) + xy * (yz * zx - yx * zz) + xz * (yx * zy - yy * zx) > 0.0,
            InvalidArgument,
            "the matrix is no rotation: it mirrors, since its determinant is -1. Mirror the moments first, and negate its first column"
        );
        // Four times the quaternion's product with itself. Its largest row loses no digits.
        let products = [
            [1.0 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
            [zy - yz, 1.0 + xx - yy - zz, xy + yx, xz + zx],
            [xz - zx, xy + yx, 1.0 - xx + yy - zz, yz + zy],
            [yx - xy, xz + zx, yz + zy, 1.0 - xx - yy + zz],
        ];
        let largest =
            (1..4).fold(
                0,
                |best, row| if products[row][row] > products[best][best] { row } else { best },
            );
        Ok(Self::normalized(products[largest]))
    }

    pub fn parts(self) -> [f64; 4] {
        self.0
    }

    pub fn matrix(self) -> Matrix {
        let [w, x, y, z] = self.0;
        [
            [1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y - w * z), 2.0 * (x * z + w * y)],
            [2.0 * (x * y + w * z), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z - w * x)],
            [2.0 * (x * z - w * y), 2.0 * (y * z + w * x), 1.0 - 2.0 * (x * x + y * y)],
        ]
    }

    /// By γ about z, then by β about y, then by α about z, from
    /// cos(β/2)·exp(i(α + γ)/2) and sin(β/2)·exp(i(α − γ)/2).
    pub fn from_half_euler(sum: Complex64, difference: Complex64) -> Self {
        Self([sum.re, -difference.im, difference.re, sum.im])
    }

    /// About a unit vector.
    pub fn about([x, y, z]: [f64; 3], angle: f64) -> Self {
        let (sin, cos) = (0.5 * angle).sin_cos();
        Self([cos, sin * x, sin * y, sin * z])
    }

    /// exp(iα), exp(iβ) and exp(iγ).
    pub fn euler_phases(self) -> [Complex64; 3] {
        let [w, x, y, z] = self.0;
        // Where a half angle's part is this small, its phase no longer matters.
        let unit = |part: Complex64| {
            if part.norm_sqr() > 1e-200 { part / part.norm_sqr().sqrt() } else { Complex64::ONE }
        };
        let parts = [Complex64::new(w, z), Complex64::new(y, -x)];
        let ([sum, difference], [cos, sin]) =
            (parts.map(unit), parts.map(|part| part.norm_sqr().sqrt()));
        [sum * difference, Complex64::new(cos, sin).powu(2), sum * difference.conj()].map(unit)
    }

    /// This one, and then another.
    pub fn then(self, other: Self) -> Self {
        let ([w, x, y, z], [s, a, b, c]) = (self.0, other.0);
        Self::normalized([
            s * w - a * x - b * y - c * z,
            s * x + a * w + b * z - c * y,
            s * y + b * w + c * x - a * z,
            s * z + c * w + a * y - b * x,
        ])
    }

    /// This one, and then about as many radians around a vector as that is long.
    pub fn nudged(self, [x, y, z]: [f64; 3]) -> Self {
        self.then(Self([2.0, x, y, z]))
    }

    /// The cosine of half the angle between two rotations.
    #[inline]
    pub fn likeness(self, other: Self) -> f64 {
        let ([w, x, y, z], [s, a, b, c]) = (self.0, other.0);
        (w * s + x * a + (y * b + z * c)).abs()
    }
}

/// The eigenvalues of a symmetric matrix, each with its unit vector, by Jacobi's method.
pub(crate) fn eigenpairs(mut matrix: Matrix) -> [(f64, [f64; 3]); 3] {
    let mut vectors = Rotation::IDENTITY.matrix();
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(15) {
        if matrix[p][q].powi(2) <= 1e-32 * (matrix[p][p] * matrix[q][q]).abs() {
            continue;
        }
        let cotangent = (matrix[q][q] - matrix[p][p]) / (2.0 * matrix[p][q]);
        let tangent = cotangent.signum() / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
        let cos = 1.0 / (tangent * tangent + 1.0).sqrt();
        let turn = |a: f64, b: f64| (cos * (a - tangent * b), cos * (b + tangent * a));
        for k in 0..3 {
            (matrix[p][k], matrix[q][k]) = turn(matrix[p][k], matrix[q][k]);
            (vectors[p][k], vectors[q][k]) = turn(vectors[p][k], vectors[q][k]);
        }
        for row in &mut matrix {
            (row[p], row[q]) = turn(row[p], row[q]);
        }
    }
    [0, 1, 2].map(|at| (matrix[at][at], vectors[at]))
}
