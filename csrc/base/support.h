// The few things that kernels need and Cython cannot say.
#pragma once
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <type_traits>

namespace pyflow {

struct Storage {
    char* data;
    std::ptrdiff_t count;
    std::ptrdiff_t item_size;
};

struct Layout {
    std::ptrdiff_t item_size;
    void (*destroy)(char* data, std::ptrdiff_t count);  // Null if the items own nothing.
};

template <class Item>
inline Layout layout_of() {
    if constexpr (std::is_trivially_destructible_v<Item>)
        return {sizeof(Item), nullptr};
    else
        return {sizeof(Item), [](char* data, std::ptrdiff_t count) {
                    while (count--) reinterpret_cast<Item*>(data)[count].~Item();
                }};
}

template <class View>
inline char* data_of(const View& view) { return view.data; }

// Arithmetic on the heap has no way to fail. So when memory runs out it lives on this reserve, until the next
// poll sees that the reserve is gone and raises MemoryError.
inline std::atomic<void*> reserve{nullptr};
inline std::atomic<bool> is_reserve_spent{false};

// Returns false if memory has run out since the last call, or does now.
inline bool keep_reserve() {
    if (reserve.load(std::memory_order_relaxed)) return true;
    if (is_reserve_spent.exchange(false)) return false;
    void* fresh = std::malloc(std::size_t{64} << 20);
    std::free(fresh ? reserve.exchange(fresh) : nullptr);
    return fresh != nullptr;
}

inline void* allocate(std::size_t size) {
    void* memory = std::malloc(size);
    if (!memory) {
        is_reserve_spent = true;
        std::free(reserve.exchange(nullptr));
        memory = std::malloc(size);
    }
    if (!memory) {
        std::fputs("pyflow: out of memory\n", stderr);
        std::abort();
    }
    return memory;
}

// Points a one-dimensional typed memoryview at storage that something else keeps alive. The buffer
// protocol has no format for integers above 64 bits, so such views cannot be acquired from arrays.
template <class View>
inline void bind_view(View& view, Storage storage) {
    // Cython counts references to a view through `memview`, and leaves one alone whose is null.
    static_assert(CYTHON_HEX_VERSION >> 16 == 0x0303, "check bind_view against this Cython");
    static_assert(std::is_pointer_v<decltype(view.memview)> && std::is_trivially_copyable_v<View>);
    static_assert(std::is_same_v<decltype(view.data), char*>);
    static_assert(sizeof(View) == 2 * sizeof(char*) + 3 * sizeof(view.shape), "an unknown field");
    view.data = storage.data;
    view.shape[0] = storage.count;
    view.strides[0] = storage.item_size;
    view.suboffsets[0] = -1;
}

inline double seconds_now() {
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
}

#ifdef PYFLOW_CHECKED
constexpr bool IS_CHECKED = true;
#else
constexpr bool IS_CHECKED = false;
#endif

// A precondition. Only the checked build tests it.
inline void expect(bool holds, const char* claim) {
    if (IS_CHECKED && !holds) {
        std::fprintf(stderr, "pyflow: a precondition failed: %s\n", claim);
        std::abort();
    }
}

inline void prefetch(const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
    asm volatile("" : :);  // Or GCC drops the calls of a function that only prefetches.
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

}  // namespace pyflow
