//! The results that are not tests.

use std::fmt;

use super::table::{Table, number};
use crate::{ArFit, Bandwidth, JointBandwidth, Srho};

impl fmt::Display for Srho {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::default();
        table.add("lag", &self.lags);
        table.add_numbers("S_rho", &self.statistic);
        write!(f, "Entropy metric\n{table}")
    }
}

impl fmt::Display for ArFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::default();
        table.add("lag", 1..=self.order());
        table.add_numbers("coefficient", &self.coefficients);
        writeln!(f, "AR({}), order by AIC", self.order())?;
        writeln!(f, "mean {}, innovation variance {}", number(self.mean), number(self.variance))?;
        write!(f, "{table}")
    }
}

impl fmt::Display for JointBandwidth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [sd_x, sd_y] = [self.sd_x, self.sd_y].map(number);
        write!(f, "sds {sd_x} and {sd_y}, correlation {:.3}", self.correlation)
    }
}

impl fmt::Display for Bandwidth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "h_x = {}", number(self.h_x))?;
        if let Some(h_y) = self.h_y {
            write!(f, ", h_y = {}", number(h_y))?;
        }
        if let Some(joint) = self.joint {
            write!(f, "; joint kernel with {joint}")?;
        }
        Ok(())
    }
}
