//! Vectors of floats with arithmetic operators, over any instruction set of `pulp`.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul, Sub};

use bytemuck::Pod;

/// The most lanes in a vector. Arrays padded by this many entries need no loop for their tail.
pub(crate) const PADDING: usize = 16;

/// exp(-q / 2) is 2 to the power of q times this.
pub(super) const HALF_LOG2_E: f64 = -0.5 / LN_2;

/// An instruction set.
pub(super) trait Simd: pulp::Simd {
    /// Without the instruction, a fused multiply-add is a slow library call.
    const FUSED: bool = true;
}

#[cfg(target_arch = "x86_64")]
impl Simd for pulp::x86::V4 {}
#[cfg(target_arch = "x86_64")]
impl Simd for pulp::x86::V3 {}
#[cfg(target_arch = "aarch64")]
impl Simd for pulp::aarch64::Neon {}
impl Simd for pulp::Scalar128b {
    const FUSED: bool = false;
}

/// The Taylor coefficients of 2^x.
const EXP2: [f64; 13] = {
    let mut terms = [1.0; 13];
    let mut k = 1;
    while k < terms.len() {
        terms[k] = terms[k - 1] * LN_2 / k as f64;
        k += 1;
    }
    terms
};

macro_rules! operator {
    ($name:ident, $trait:ident, $method:ident, $call:ident) => {
        impl<S: Simd> $trait for $name<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$call(self.1, other.1))
            }
        }
    };
}

macro_rules! vector {
    (
        $name:ident($scalar:ty, $register:ident, $lanes:ident),
        exponent_shift: $exponent_shift:literal,
        $splat:ident, $add:ident, $sub:ident, $mul:ident, $mul_add:ident, $max:ident, $abs:ident,
        $sqrt:ident, $sum:ident
    ) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name<S: Simd>(S, S::$register);

        operator!($name, Add, add, $add);
        operator!($name, Sub, sub, $sub);
        operator!($name, Mul, mul, $mul);

        impl<S: Simd> $name<S> {
            pub(super) const LANES: usize = S::$lanes;

            #[inline(always)]
            pub(super) fn splat(simd: S, value: $scalar) -> Self {
                Self(simd, simd.$splat(value))
            }

            /// The first `LANES` entries of `from`.
            #[inline(always)]
            pub(super) fn load(simd: S, from: &[$scalar]) -> Self {
                Self(simd, bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::LANES])))
            }

            #[inline(always)]
            pub(super) fn store(self, to: &mut [$scalar]) {
                to[..Self::LANES].copy_from_slice(bytemuck::cast_slice(&[self.1]));
            }

            /// Adds `self * factor` to the first `LANES` entries of `to`.
            #[inline(always)]
            pub(super) fn accumulate(self, factor: Self, to: &mut [$scalar]) {
                self.mul_add(factor, Self::load(self.0, to)).store(to);
            }

            /// `self * factor + term`.
            #[inline(always)]
            pub(super) fn mul_add(self, factor: Self, term: Self) -> Self {
                if S::FUSED {
                    Self(self.0, self.0.$mul_add(self.1, factor.1, term.1))
                } else {
                    self * factor + term
                }
            }

            #[inline(always)]
            pub(super) fn max(self, other: Self) -> Self {
                Self(self.0, self.0.$max(self.1, other.1))
            }

            #[inline(always)]
            pub(super) fn abs(self) -> Self {
                Self(self.0, self.0.$abs(self.1))
            }

            #[inline(always)]
            pub(super) fn sqrt(self) -> Self {
                Self(self.0, self.0.$sqrt(self.1))
            }

            #[inline(always)]
            pub(super) fn sum(self) -> $scalar {
                self.0.$sum(self.1)
            }

            /// 2^self for lanes that are at most 0, and exactly 0 on underflow. The relative error
            /// is 1.6e-7 at degree 6, 3e-10 at degree 8 and rounding at degree 12.
            #[inline(always)]
            pub(super) fn exp2<const DEGREE: usize>(self) -> Self {
                const { assert!(DEGREE.is_multiple_of(2)) };
                let simd = self.0;
                let bias = (<$scalar>::MAX_EXP - 1) as $scalar;
                let x = self.max(Self::splat(simd, -bias));
                // Adding a number this large rounds the fraction away.
                let rounder = Self::splat(simd, 1.5 / <$scalar>::EPSILON);
                let whole = (x + rounder) - rounder;
                let fraction = x - whole;
                // Horner's rule in the square halves the chain of dependent operations.
                let square = fraction * fraction;
                let mut power = Self::splat(simd, EXP2[DEGREE] as $scalar);
                for k in (0..DEGREE / 2).rev() {
                    let even = EXP2[2 * k] as $scalar;
                    let odd = EXP2[2 * k + 1] as $scalar;
                    let pair = fraction.mul_add(Self::splat(simd, odd), Self::splat(simd, even));
                    power = power.mul_add(square, pair);
                }
                // This sum leaves the biased exponent in the low bits of the number's top 32-bit
                // word, from where a 32-bit shift moves it into place.
                let biased = whole + Self::splat(simd, (1u32 << $exponent_shift) as $scalar + bias);
                let amount = simd.splat_u32s($exponent_shift);
                let scale = simd.wrapping_dyn_shl_u32s(bytemuck::cast(biased.1), amount);
                power * Self(simd, bytemuck::cast(scale))
            }
        }
    };
}

vector!(
    F32(f32, f32s, F32_LANES),
    exponent_shift: 23,
    splat_f32s, add_f32s, sub_f32s, mul_f32s, mul_add_f32s, max_f32s, abs_f32s, sqrt_f32s,
    reduce_sum_f32s
);
vector!(
    F64(f64, f64s, F64_LANES),
    exponent_shift: 20,
    splat_f64s, add_f64s, sub_f64s, mul_f64s, mul_add_f64s, max_f64s, abs_f64s, sqrt_f64s,
    reduce_sum_f64s
);

impl<S: Simd> F32<S> {
    /// `pair[0]` in the even lanes and `pair[1]` in the odd ones.
    #[inline(always)]
    pub(super) fn alternating(simd: S, pair: [f32; 2]) -> Self {
        Self(simd, bytemuck::cast(simd.splat_f64s(bytemuck::cast(pair))))
    }

    #[inline(always)]
    pub(super) fn largest(self) -> f32 {
        self.0.reduce_max_f32s(self.1)
    }
}

impl<S: Simd> F64<S> {
    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self(self.0, self.0.min_f64s(self.1, other.1))
    }
}

/// Memory that starts on a cache line, so that no whole-vector access straddles two.
#[derive(Default)]
pub(super) struct Aligned<T>(Vec<T>);

impl<T: Pod> Aligned<T> {
    /// `len` entries. They keep their values between calls, unless the buffer grows and is zeroed.
    pub(super) fn get(&mut self, len: usize) -> &mut [T] {
        let slack = 64 / size_of::<T>();
        if self.0.len() < len + slack {
            self.0 = vec![T::zeroed(); len + slack];
        }
        let start = self.0.as_ptr().align_offset(64).min(slack);
        &mut self.0[start..start + len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::execution::Context;

    #[test]
    fn powers_of_two_match_the_library() {
        for ctx in Context::each_kernel() {
            for x in (0..3000).map(|i| -f64::from(i) * 0.0391) {
                let (mut double, mut single) = ([0.0; PADDING], [0.0; PADDING]);
                dispatch!(ctx.isa, |simd| {
                    F64::splat(simd, 8.0 * x).exp2::<12>().store(&mut double);
                    F32::splat(simd, x as f32).exp2::<6>().store(&mut single);
                });
                assert!((double[1] / (8.0 * x).exp2() - 1.0).abs() < 1e-15);
                assert!((single[1] / (x as f32).exp2() - 1.0).abs() < 5e-7);
            }
            let vanished =
                dispatch!(ctx.isa, |simd| F64::splat(simd, f64::NEG_INFINITY).exp2::<8>().sum());
            assert_eq!(vanished, 0.0);
        }
    }
}
