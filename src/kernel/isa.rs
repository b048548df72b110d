//! Choosing the instruction set at run time.

use std::sync::LazyLock;

/// The instruction set that the kernels use. One that says AVX2 exists only where AVX2 does,
/// and with it the carry-less product PCLMULQDQ.
#[derive(Clone, Copy, Debug)]
pub struct Isa {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub(super) avx2: bool,
}

impl Isa {
    pub const PORTABLE: Self = Self { avx2: false };

    /// The best that this processor has, unless `BM_PORTABLE` is set.
    pub fn detect() -> Self {
        static BEST: LazyLock<Isa> = LazyLock::new(|| {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("pclmulqdq")
                && !crate::host::system::wants_portable_kernels()
            {
                return Isa { avx2: true };
            }
            Isa::PORTABLE
        });
        *BEST
    }

    /// Runs an `#[inline(always)]` closure compiled for this instruction set.
    #[inline(always)]
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            // SAFETY: `detect` alone sets `avx2`, after it has found both features.
            return unsafe { with_avx2(work) };
        }
        work()
    }
}

/// Stops the compiler from vectorising a loop across iterations that are vectors already.
#[inline(always)]
pub fn keep_lanes() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,pclmulqdq")]
fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}
