//! A near-neighbour check for lack of fit: do rows with similar z have correlated residuals?
//!
//! A true link correlates the x and the y of one row. A function of z that the fit has missed also
//! correlates the x of one row with the y of its neighbours in z.

use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::pairing::gather;
use crate::numeric::moments::dot;
use crate::settings::CONDITIONAL;

/// Normal scores often have the same range, but for rounding error. The first column then counts.
const TIED_RANGE: f64 = 1e-9;

/// An integer that sorts by the `value`, and then by the `row`, which is left in its low bits.
fn sort_key(value: f64, row: u32) -> u128 {
    let bits = (value + 0.0).to_bits();
    let ordered = if value < 0.0 { !bits } else { bits | 1 << 63 };
    u128::from(ordered) << 64 | u128::from(row)
}

/// The rows in each leaf of a k-d tree.
pub(super) struct Cells(Vec<Vec<u32>>);

impl Cells {
    /// Splits the rows at the median of the column with the widest range, until every cell is small.
    pub(super) fn new(columns: &[Vec<f64>], ctx: Context<'_>) -> Result<Self> {
        let mut cells = Vec::new();
        let mut waiting: Vec<Vec<u32>> = Vec::new();
        waiting.extend(columns.first().map(|column| (0..column.len() as u32).collect()));
        let (mut values, mut keyed) = (Vec::new(), Vec::new());
        while let Some(mut rows) = waiting.pop() {
            ctx.check()?;
            if rows.len() <= CONDITIONAL.max_cell_rows {
                cells.push(rows);
                continue;
            }
            let (mut widest, mut largest) = (&columns[0], 0.0);
            for column in columns {
                gather(column, &rows, &mut values);
                let (low, high) = extremes(&values);
                if high - low > largest + TIED_RANGE {
                    (widest, largest) = (column, high - low);
                }
            }
            // The cells must not depend on a column's sign, so its first value that is not zero sets one.
            let sign = widest.iter().find(|&&value| value != 0.0).map_or(1.0, |v| v.signum());
            keyed.clear();
            keyed.extend(rows.iter().map(|&row| sort_key(sign * widest[row as usize], row)));
            let middle = rows.len() / 2;
            keyed.select_nth_unstable(middle);
            rows.iter_mut().zip(&keyed).for_each(|(row, &key)| *row = key as u32);
            waiting.push(rows.split_off(middle));
            waiting.push(rows);
        }
        Ok(Self(cells))
    }

    /// Whether the covariance of the residuals `x` and `y` between neighbours is significant, and large
    /// enough to account for that within rows.
    pub(super) fn account_for_covariance(&self, x: &[f64], y: &[f64]) -> bool {
        let (mut sum, mut squares, mut count) = (0.0, 0.0, 0.0);
        for rows in &self.0 {
            for (place, &s) in rows.iter().enumerate() {
                let is_apart = |&&t: &&u32| t.abs_diff(s) > CONDITIONAL.neighbour_exclusion;
                for &t in rows[..place].iter().filter(is_apart) {
                    let (s, t) = (s as usize, t as usize);
                    let cross_product = 0.5 * (x[s] * y[t] + x[t] * y[s]);
                    sum += cross_product;
                    squares += cross_product * cross_product;
                    count += 1.0;
                }
            }
        }
        let within_rows = dot(x, y);
        let between_rows = sum * within_rows.signum();
        let bias = CONDITIONAL.attenuation * x.len() as f64 * between_rows / count;
        let standard_error = (dot(x, x) * dot(y, y) / x.len() as f64).sqrt();
        between_rows > CONDITIONAL.lack_of_fit_z * squares.sqrt()
            && within_rows.abs() - bias < CONDITIONAL.corrected_z * standard_error
    }
}
