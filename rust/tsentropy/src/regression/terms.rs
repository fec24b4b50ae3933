//! The terms of a model: each is a few basis functions of one, two or three inputs.

use super::spline::natural_spline;
use crate::base::isa::Isa;
use crate::settings::REGRESSION;
use crate::simd::elementwise::mapped;

/// An argument of a term.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Input {
    /// A candidate column, by its number, standardised.
    Value(usize),
    /// The same as normal scores.
    Score(usize),
    /// A single index, by its number: the standardised fitted values of earlier terms.
    Index(usize),
}

/// The functions of the inputs a, b and c. They use s(a) = a / √(1 + a²), and a smooth |a|.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Basis {
    Linear,
    Square,
    Absolute,
    /// s(a).
    Sigmoid,
    /// |a| and s(a)², which follow most even functions.
    Even,
    /// The nonlinear functions of a natural cubic spline with these knots.
    Spline(Vec<f64>),
    /// A jump and a change of slope at this value c: sign(a - c) and |a - c|.
    Threshold(f64),
    /// The first of those alone.
    Jump(f64),
    /// The second.
    Kink(f64),
    /// sign(b - c) and a sign(b - c): the intercept and the slope of a switch where b passes this value c.
    Switch(f64),
    /// a b, or a b c.
    Product,
    /// s(a) s(b).
    BoundedProduct,
    /// a s(b), b s(a), a s(b)², b s(a)² and |a| |b|: each slope changes with the other input.
    SmoothTransition,
    /// Each of a, |a|, s(3a)² and s(3a), times each of the same for b.
    TensorProduct,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Term {
    pub(crate) basis: Basis,
    pub(crate) inputs: Vec<Input>,
}

impl Term {
    /// The numbers of the candidate columns among its inputs.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().filter_map(|input| match *input {
            Input::Value(number) | Input::Score(number) => Some(number),
            Input::Index(_) => None,
        })
    }

    /// Its functions, from the `values` of each candidate by its number. It has no index.
    pub(crate) fn evaluate(&self, values: impl Fn(usize) -> Vec<f64>) -> Vec<Vec<f64>> {
        self.basis.evaluate(&Vec::from_iter(self.candidates().map(values)), Isa::Portable)
    }
}

pub(crate) fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}

fn sigmoid(isa: Isa, values: &[f64], slope: f64) -> Vec<f64> {
    mapped(isa, values, |value| slope * value / (1.0 + (slope * value).powi(2)).sqrt())
}

fn absolute(isa: Isa, values: &[f64]) -> Vec<f64> {
    let offset = REGRESSION.absolute_offset;
    mapped(isa, values, |value| (offset + value * value).sqrt())
}

fn threshold(values: &[f64], threshold: f64) -> Vec<Vec<f64>> {
    let jump = values.iter().map(|&value| (value - threshold).signum()).collect();
    vec![jump, values.iter().map(|value| (value - threshold).abs()).collect()]
}

fn smooth_transition(isa: Isa, a: &[f64], b: &[f64]) -> Vec<Vec<f64>> {
    let (sigmoid_a, sigmoid_b) = (sigmoid(isa, a, 1.0), sigmoid(isa, b, 1.0));
    vec![
        product(a, &sigmoid_b),
        product(b, &sigmoid_a),
        product(a, &product(&sigmoid_b, &sigmoid_b)),
        product(b, &product(&sigmoid_a, &sigmoid_a)),
        product(&absolute(isa, a), &absolute(isa, b)),
    ]
}

fn tensor_product(isa: Isa, a: &[f64], b: &[f64]) -> Vec<Vec<f64>> {
    let [of_a, of_b] = [a, b].map(|values| {
        let steep = sigmoid(isa, values, REGRESSION.steep_slope);
        [values.to_vec(), absolute(isa, values), product(&steep, &steep), steep]
    });
    of_a.iter().flat_map(|a| of_b.iter().map(|b| product(a, b))).collect()
}

impl Basis {
    pub(super) fn of(self, inputs: &[Input]) -> Term {
        Term { basis: self, inputs: inputs.to_vec() }
    }

    /// Of the values of the candidates with these `numbers`.
    pub(crate) fn of_values(self, numbers: &[usize]) -> Term {
        Term { basis: self, inputs: numbers.iter().copied().map(Input::Value).collect() }
    }

    /// Whether it bends the effect of one input, with no jump or kink.
    pub(crate) fn is_smooth(&self) -> bool {
        matches!(self, Self::Square | Self::Absolute | Self::Sigmoid | Self::Even | Self::Spline(_))
    }

    /// The values of each function, from those of each input. They are the same on every instruction set.
    pub(super) fn evaluate(&self, inputs: &[impl AsRef<[f64]>], isa: Isa) -> Vec<Vec<f64>> {
        let inputs = Vec::from_iter(inputs.iter().map(AsRef::as_ref));
        let a = inputs[0];
        match self {
            Self::Linear => vec![a.to_vec()],
            Self::Square => vec![product(a, a)],
            Self::Absolute => vec![absolute(isa, a)],
            Self::Sigmoid => vec![sigmoid(isa, a, 1.0)],
            Self::Even => {
                vec![absolute(isa, a), product(&sigmoid(isa, a, 1.0), &sigmoid(isa, a, 1.0))]
            }
            Self::Jump(value) => vec![threshold(a, *value).swap_remove(0)],
            Self::Kink(value) => vec![threshold(a, *value).swap_remove(1)],
            Self::BoundedProduct => {
                vec![product(&sigmoid(isa, a, 1.0), &sigmoid(isa, inputs[1], 1.0))]
            }
            Self::Spline(knots) => natural_spline(a, knots),
            Self::Threshold(value) => threshold(a, *value),
            Self::Switch(value) => {
                let regime = threshold(inputs[1], *value).swap_remove(0);
                vec![regime.clone(), product(a, &regime)]
            }
            Self::Product => {
                vec![inputs[2..].iter().fold(product(a, inputs[1]), |ab, c| product(&ab, c))]
            }
            Self::SmoothTransition => smooth_transition(isa, a, inputs[1]),
            Self::TensorProduct => tensor_product(isa, a, inputs[1]),
        }
    }
}
