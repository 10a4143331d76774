//! Small problems of weighted least squares. The libraries' kernels fuse multiplications where the
//! processor can, so their last digits, and then a calibration, would differ between machines.

/// The normal equations in `N` unknowns.
#[derive(Debug, Clone)]
pub struct LeastSquares<const N: usize> {
    squares: [[f64; N]; N],
    products: [f64; N],
}

impl<const N: usize> LeastSquares<N> {
    /// Each unknown is drawn towards a value of `prior` with a weight, which must be positive.
    pub fn near(prior: [f64; N], weight: f64) -> Self {
        let row =
            |row: usize| std::array::from_fn(|column| if row == column { weight } else { 0.0 });
        Self { squares: std::array::from_fn(row), products: prior.map(|value| weight * value) }
    }

    /// Asks that the unknowns, each times its term, add up to `sum`.
    pub fn add(&mut self, terms: &[f64; N], sum: f64, weight: f64) {
        for ((row, product), term) in self.squares.iter_mut().zip(&mut self.products).zip(terms) {
            row.iter_mut().zip(terms).for_each(|(square, other)| *square += weight * term * other);
            *product += weight * term * sum;
        }
    }

    /// Gauss and Jordan's elimination, which needs no pivoting where the matrix is definite.
    pub fn solve(mut self) -> [f64; N] {
        for pivot in 0..N {
            let (pivot_row, pivot_product) = (self.squares[pivot], self.products[pivot]);
            for row in (0..N).filter(|&row| row != pivot) {
                let factor = self.squares[row][pivot] / pivot_row[pivot];
                self.squares[row]
                    .iter_mut()
                    .zip(pivot_row)
                    .for_each(|(own, other)| *own -= factor * other);
                self.products[row] -= factor * pivot_product;
            }
        }
        std::array::from_fn(|at| self.products[at] / self.squares[at][at])
    }
}
