// The scan of a dense matrix, in vector instructions where the target has them.
#pragma once
#include <cstddef>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
#endif

namespace pyflow {

// The first place from `at` where row - prices < bound, or else `end`.
inline std::ptrdiff_t next_below(const double* row, const double* prices, double bound,
                                 std::ptrdiff_t at, std::ptrdiff_t end) {
    for (; at + 8 <= end; at += 8) {
#if defined(__SSE2__) || defined(_M_X64)
        const auto lanes = [&](int k) {
            return _mm_sub_pd(_mm_loadu_pd(row + at + k), _mm_loadu_pd(prices + at + k));
        };
        const auto below = [&](int k) { return _mm_cmplt_pd(lanes(k), _mm_set1_pd(bound)); };
        if (_mm_movemask_pd(_mm_or_pd(_mm_or_pd(below(0), below(2)), _mm_or_pd(below(4), below(6)))))
            break;
#elif defined(__aarch64__) || defined(_M_ARM64)
        const auto lanes = [&](int k) {
            return vsubq_f64(vld1q_f64(row + at + k), vld1q_f64(prices + at + k));
        };
        const auto least = vminnmq_f64(vminnmq_f64(lanes(0), lanes(2)), vminnmq_f64(lanes(4), lanes(6)));
        if (vminnmvq_f64(least) < bound) break;
#else
        break;
#endif
    }
    while (at < end && !(row[at] - prices[at] < bound)) ++at;
    return at;
}

}  // namespace pyflow
