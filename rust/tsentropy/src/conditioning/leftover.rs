//! A check of a fit that assumes no shape: do rows with like z have like residuals?
//!
//! A true link ties the x and the y of one row. What a fit has missed of z also ties the x of one row
//! to the y of its neighbours in z.

use crate::Result;
use crate::base::execution::Context;
use crate::base::extremes::extremes;
use crate::base::pairing::gather;
use crate::numeric::moments::dot;

/// A cell is halved while it has more rows than this.
const LARGEST_CELL: usize = 12;
/// Rows this close in time can be tied by other lags, and are not compared.
const NEAR_IN_TIME: u32 = 15;
/// The tie between neighbours is plain from this many standard errors on.
const PLAIN: f64 = 3.2;
/// Neighbours are not at one point, so they show only about one part in this of what was missed.
const UNDERSTATEMENT: f64 = 3.0;
/// A correlation of this many standard errors is evidence by itself.
const EVIDENCE: f64 = 2.5;

/// Groups of rows that are neighbours in a few columns.
pub(super) struct Cells(Vec<Vec<u32>>);

impl Cells {
    /// Halves the rows at the median of their widest column, again and again.
    pub(super) fn new(columns: &[Vec<f64>], ctx: Context<'_>) -> Result<Self> {
        let mut cells = Vec::new();
        let mut waiting: Vec<Vec<u32>> = Vec::new();
        waiting.extend(columns.first().map(|column| (0..column.len() as u32).collect()));
        let mut values = Vec::new();
        while let Some(mut rows) = waiting.pop() {
            ctx.check()?;
            if rows.len() <= LARGEST_CELL {
                cells.push(rows);
                continue;
            }
            let (mut widest, mut largest) = (&columns[0], 0.0);
            for column in columns {
                gather(column, &rows, &mut values);
                let (low, high) = extremes(&values);
                if high - low > largest {
                    (widest, largest) = (column, high - low);
                }
            }
            let middle = rows.len() / 2;
            rows.select_nth_unstable_by(middle, |&a, &b| {
                widest[a as usize].total_cmp(&widest[b as usize])
            });
            waiting.push(rows.split_off(middle));
            waiting.push(rows);
        }
        Ok(Self(cells))
    }

    /// Whether what the fit has missed is plain, and could account for the correlation of `x` and `y`.
    pub(super) fn explain(&self, x: &[f64], y: &[f64]) -> bool {
        let (mut sum, mut squares, mut count) = (0.0, 0.0, 0.0);
        for rows in &self.0 {
            for (place, &s) in rows.iter().enumerate() {
                for &t in rows[..place].iter().filter(|&&t| t.abs_diff(s) > NEAR_IN_TIME) {
                    let (s, t) = (s as usize, t as usize);
                    let crossed = 0.5 * (x[s] * y[t] + x[t] * y[s]);
                    sum += crossed;
                    squares += crossed * crossed;
                    count += 1.0;
                }
            }
        }
        let within_rows = dot(x, y);
        let between_rows = sum * within_rows.signum();
        let missed = UNDERSTATEMENT * x.len() as f64 * between_rows / count;
        let standard_error = (dot(x, x) * dot(y, y) / x.len() as f64).sqrt();
        between_rows > PLAIN * squares.sqrt()
            && within_rows.abs() - missed < EVIDENCE * standard_error
    }
}
