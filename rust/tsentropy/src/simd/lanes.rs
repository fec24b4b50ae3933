//! Vectors of floats with arithmetic operators, over any instruction set of `pulp`.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul, Sub};

use bytemuck::Pod;

/// The most lanes in a vector. Arrays padded by this many entries need no loop for their tail.
pub(crate) const PADDING: usize = 16;

/// exp(-q / 2) is 2 to the power of q times this.
pub(super) const HALF_LOG2_E: f64 = -0.5 / LN_2;

/// An instruction set.
pub(crate) trait Simd: pulp::Simd {
    /// Without the instruction, a fused multiply-add is a slow library call.
    const FUSED: bool = true;

    /// A bit for each byte that is the `wanted` one. All of them are below 128.
    #[inline(always)]
    fn matching(self, bytes: &[u8; 32], wanted: u8) -> u32 {
        const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
        /// A product with this gathers the lowest bit of each byte in the top byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;

        let mut bits = 0;
        for (quarter, &bytes) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let differences = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(wanted));
            // Only a byte of zero stays below 128 when 127 is added.
            let equal = !(differences + 127 * EACH_BYTE) >> 7 & EACH_BYTE;
            bits |= ((equal.wrapping_mul(GATHER) >> 56) as u32) << (8 * quarter);
        }
        bits
    }
}

#[cfg(target_arch = "x86_64")]
impl Simd for pulp::x86::V4 {
    #[inline(always)]
    fn matching(self, bytes: &[u8; 32], wanted: u8) -> u32 {
        pulp::x86::V3::matching(*self, bytes, wanted)
    }
}
#[cfg(target_arch = "x86_64")]
impl Simd for pulp::x86::V3 {
    #[inline(always)]
    fn matching(self, bytes: &[u8; 32], wanted: u8) -> u32 {
        let equal =
            self.avx2._mm256_cmpeq_epi8(bytemuck::cast(*bytes), bytemuck::cast([wanted; 32]));
        self.avx2._mm256_movemask_epi8(equal) as u32
    }
}
#[cfg(target_arch = "aarch64")]
impl Simd for pulp::aarch64::Neon {}
impl Simd for pulp::Scalar128b {
    const FUSED: bool = false;
}

#[cfg(test)]
impl Simd for pulp::Scalar512b {
    const FUSED: bool = false;
}

/// `f32` or `f64`, for loops that serve both.
pub(crate) trait Real:
    Pod
    + Default
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Send
    + Sync
{
    type Vector<S: Simd>: Vector<S, Self>;

    const IS_SINGLE: bool = size_of::<Self>() == size_of::<f32>();
    /// What is added to an exponent to store it.
    const BIAS: f64;
    /// Adding a number this large rounds a fraction away.
    const ROUNDER: f64;

    /// The nearest number of this type.
    fn narrowed(value: f64) -> Self;
}

/// As many numbers of type `T` as a register of `S` holds.
pub(crate) trait Vector<S: Simd, T: Real>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const LANES: usize;

    fn simd(self) -> S;

    fn splat(simd: S, value: T) -> Self;

    #[inline(always)]
    fn constant(simd: S, value: f64) -> Self {
        Self::splat(simd, T::narrowed(value))
    }

    /// `first`, `first + 1`, ...
    #[inline(always)]
    fn counting_from(simd: S, first: f64) -> Self {
        let mut steps = [T::default(); PADDING];
        for (lane, step) in steps.iter_mut().enumerate() {
            *step = T::narrowed(lane as f64);
        }
        Self::load(simd, &steps) + Self::constant(simd, first)
    }

    /// The first `LANES` entries of `from`.
    fn load(simd: S, from: &[T]) -> Self;

    fn store(self, to: &mut [T]);

    /// Adds `self * factor` to the first `LANES` entries of `to`.
    #[inline(always)]
    fn accumulate(self, factor: Self, to: &mut [T]) {
        self.mul_add(factor, Self::load(self.simd(), to)).store(to);
    }

    /// `self * factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    fn max(self, other: Self) -> Self;

    fn abs(self) -> Self;

    fn sqrt(self) -> Self;

    fn sum(self) -> T;

    /// 2^self for whole numbers from `-T::BIAS`, which gives 0.
    fn power_of_two(self) -> Self;

    /// Range reduction: the nearest integer, or else the minimum exponent, and the remainder.
    #[inline(always)]
    fn split_exponent(self) -> (Self, Self) {
        let x = self.max(Self::constant(self.simd(), -T::BIAS));
        let rounder = Self::constant(self.simd(), T::ROUNDER);
        let whole = (x + rounder) - rounder;
        (whole, x - whole)
    }

    /// 2^self for lanes that are at most 0, and exactly 0 on underflow. The relative error is 1.6e-7
    /// at degree 6, 3e-10 at degree 8 and rounding at degree 12.
    #[inline(always)]
    fn exp2<const DEGREE: usize>(self) -> Self {
        const { assert!(DEGREE.is_multiple_of(2)) };
        let simd = self.simd();
        let (whole, fraction) = self.split_exponent();
        // Horner's rule in the square halves the chain of dependent operations.
        let square = fraction * fraction;
        let mut power = Self::constant(simd, EXP2[DEGREE]);
        for k in (0..DEGREE / 2).rev() {
            let even = Self::constant(simd, EXP2[2 * k]);
            let odd = Self::constant(simd, EXP2[2 * k + 1]);
            power = power.mul_add(square, fraction.mul_add(odd, even));
        }
        power * whole.power_of_two()
    }

    /// The same, to about the precision of `T`.
    #[inline(always)]
    fn exp2_in_full(self) -> Self {
        if T::IS_SINGLE { self.exp2::<6>() } else { self.exp2::<12>() }
    }
}

/// The Taylor coefficients of 2^x.
pub(super) const EXP2: [f64; 13] = {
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
        pub(crate) struct $name<S: Simd>(S, S::$register);

        operator!($name, Add, add, $add);
        operator!($name, Sub, sub, $sub);
        operator!($name, Mul, mul, $mul);

        impl Real for $scalar {
            type Vector<S: Simd> = $name<S>;

            const BIAS: f64 = (<$scalar>::MAX_EXP - 1) as f64;
            const ROUNDER: f64 = 1.5 / <$scalar>::EPSILON as f64;

            #[inline(always)]
            fn narrowed(value: f64) -> Self {
                value as $scalar
            }
        }

        impl<S: Simd> Vector<S, $scalar> for $name<S> {
            const LANES: usize = S::$lanes;

            #[inline(always)]
            fn splat(simd: S, value: $scalar) -> Self {
                Self(simd, simd.$splat(value))
            }

            #[inline(always)]
            fn load(simd: S, from: &[$scalar]) -> Self {
                Self(simd, bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::LANES])))
            }

            #[inline(always)]
            fn store(self, to: &mut [$scalar]) {
                to[..Self::LANES].copy_from_slice(bytemuck::cast_slice(&[self.1]));
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                if S::FUSED {
                    Self(self.0, self.0.$mul_add(self.1, factor.1, term.1))
                } else {
                    self * factor + term
                }
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                Self(self.0, self.0.$max(self.1, other.1))
            }

            #[inline(always)]
            fn abs(self) -> Self {
                Self(self.0, self.0.$abs(self.1))
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                Self(self.0, self.0.$sqrt(self.1))
            }

            #[inline(always)]
            fn sum(self) -> $scalar {
                self.0.$sum(self.1)
            }

            #[inline(always)]
            fn power_of_two(self) -> Self {
                // This sum leaves the biased exponent in the low bits of the number's top 32-bit
                // word, from where a 32-bit shift moves it into place.
                let simd = self.0;
                let offset = f64::from(1u32 << $exponent_shift) + <$scalar>::BIAS;
                let biased = self + Self::constant(simd, offset);
                let amount = simd.splat_u32s($exponent_shift);
                let power = simd.wrapping_dyn_shl_u32s(bytemuck::cast(biased.1), amount);
                Self(simd, bytemuck::cast(power))
            }

            #[inline(always)]
            fn simd(self) -> S {
                self.0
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
    /// The bits that both have.
    #[inline(always)]
    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0, self.0.and_f32s(self.1, other.1))
    }

    /// Whether some lane is above `bound`. This is known sooner than the largest is.
    #[inline(always)]
    pub(super) fn exceeds(self, bound: f32) -> bool {
        let simd = self.0;
        simd.first_true_m32s(simd.greater_than_f32s(self.1, simd.splat_f32s(bound))) < S::F32_LANES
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
