// The few things that kernels need and Cython cannot say.
#pragma once
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <thread>

namespace pyflow {

struct Storage {
    char* data;
    std::ptrdiff_t count;
    std::ptrdiff_t item_size;
};

// Points a one-dimensional typed memoryview at storage that something else keeps alive. The buffer
// protocol has no format for integers above 64 bits, so such views cannot be acquired from arrays.
template <class View>
inline void bind_view(View& view, Storage storage) {
    view.data = storage.data;
    view.shape[0] = storage.count;
    view.strides[0] = storage.item_size;
    view.suboffsets[0] = -1;
}

inline double seconds_now() {
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
}

inline void nap() { std::this_thread::sleep_for(std::chrono::microseconds(50)); }

inline void prefetch(const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
#else
    (void)address;
#endif
}

inline int count_trailing_zeros(uint64_t nonzero_bits) {
#if defined(__GNUC__)
    return __builtin_ctzll(nonzero_bits);
#else
    int count = 0;
    for (; !(nonzero_bits & 1); nonzero_bits >>= 1) ++count;
    return count;
#endif
}

// For sections of a few microseconds, where sleeping on a mutex would cost more than the wait.
class SpinLock {
    std::atomic<bool> held_{false};

public:
    void acquire() {
        while (held_.exchange(true, std::memory_order_acquire))
            for (int spins = 0; held_.load(std::memory_order_relaxed); ++spins)
                if (spins > 4096) std::this_thread::yield();
    }
    void release() { held_.store(false, std::memory_order_release); }
};

}  // namespace pyflow
