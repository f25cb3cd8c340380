// A signed 128-bit integer, and the functions that let a kernel treat every width alike.
//
// A number is a run of 64-bit limbs in two's complement: get_limb(x, i) for i from first_limb(x) up
// to end_limb(x), lowest first.
#pragma once
#include <cmath>
#include <cstdint>

// The checked build takes the portable way, which is MSVC's, so that the tests run it.
#if defined(__SIZEOF_INT128__) && !defined(PYFLOW_CHECKED)
#define PYFLOW_NATIVE_128
#endif

namespace pyflow {

struct Int128 {  // Unlike __int128, it needs no padding beside 32-bit fields.
    uint64_t low;
    int64_t high;

    Int128() = default;
    constexpr Int128(int64_t value) : low(static_cast<uint64_t>(value)), high(value < 0 ? -1 : 0) {}
    constexpr Int128(uint64_t low, uint64_t high) : low(low), high(static_cast<int64_t>(high)) {}

#ifdef PYFLOW_NATIVE_128
    using Native = unsigned __int128;
    Native native() const { return static_cast<Native>(high) << 64 | low; }
    static Int128 of(Native x) { return {static_cast<uint64_t>(x), static_cast<uint64_t>(x >> 64)}; }
    friend Int128 operator+(Int128 a, Int128 b) { return of(a.native() + b.native()); }
    friend Int128 operator-(Int128 a, Int128 b) { return of(a.native() - b.native()); }
    friend bool operator<(Int128 a, Int128 b) {
        return static_cast<__int128>(a.native()) < static_cast<__int128>(b.native());
    }
#else
    friend Int128 operator+(Int128 a, Int128 b) {
        const uint64_t low = a.low + b.low;
        return {low, static_cast<uint64_t>(a.high) + static_cast<uint64_t>(b.high) + (low < a.low)};
    }
    friend Int128 operator-(Int128 a, Int128 b) {
        const uint64_t high = static_cast<uint64_t>(a.high) - static_cast<uint64_t>(b.high);
        return {a.low - b.low, high - (a.low < b.low)};
    }
    friend bool operator<(Int128 a, Int128 b) {
        return a.high != b.high ? a.high < b.high : a.low < b.low;
    }
#endif
    friend Int128 operator-(Int128 a) { return Int128(0) - a; }
    Int128& operator+=(Int128 b) { return *this = *this + b; }
    Int128& operator-=(Int128 b) { return *this = *this - b; }
    friend bool operator==(Int128 a, Int128 b) {
        return ((a.low ^ b.low) | static_cast<uint64_t>(a.high ^ b.high)) == 0;
    }
    friend bool operator!=(Int128 a, Int128 b) { return !(a == b); }
    friend bool operator>(Int128 a, Int128 b) { return b < a; }
    friend bool operator<=(Int128 a, Int128 b) { return !(b < a); }
    friend bool operator>=(Int128 a, Int128 b) { return !(a < b); }
};

inline int bit_length(uint64_t bits) {
#if defined(__GNUC__)
    return bits ? 64 - __builtin_clzll(bits) : 0;
#else
    int length = 0;
    for (int step = 32; step; step >>= 1)
        if (bits >> step) bits >>= step, length += step;
    return length + static_cast<int>(bits);
#endif
}

inline int first_limb(int64_t) { return 0; }
inline int end_limb(int64_t) { return 1; }
inline uint64_t get_limb(int64_t value, int i) { return i == 0 ? static_cast<uint64_t>(value) : 0; }

inline int first_limb(Int128) { return 0; }
inline int end_limb(Int128) { return 2; }
inline uint64_t get_limb(Int128 value, int i) {
    return i == 0 ? value.low : i == 1 ? static_cast<uint64_t>(value.high) : 0;
}

// Sets `value` to the `count` limbs times 2^(64 first). It must fit.
inline void set_limbs(int64_t* value, const uint64_t* limbs, int, int) {
    *value = static_cast<int64_t>(limbs[0]);
}
inline void set_limbs(Int128* value, const uint64_t* limbs, int count, int first) {
    if (first == 1)
        *value = Int128(0, limbs[0]);
    else
        *value = count == 1 ? Int128(static_cast<int64_t>(limbs[0])) : Int128(limbs[0], limbs[1]);
}

inline void set_unlimited(int64_t* value) { *value = int64_t{1} << 62; }
inline void set_unlimited(Int128* value) { *value = Int128(0, uint64_t{1} << 62); }

// A number that is not negative, as bits * 2^exponent plus a rest below 2^exponent. Unless the
// number is 0, the top one of the 64 bits is set.
struct Leading {
    uint64_t bits;
    int64_t exponent;
    bool has_rest;
};

template <class Number>
inline Leading leading_bits(const Number& value) {
    int top = end_limb(value) - 1;
    while (top >= first_limb(value) && get_limb(value, top) == 0) --top;
    if (top < first_limb(value)) return {0, 0, false};
    const uint64_t high = get_limb(value, top), next = get_limb(value, top - 1);
    const int spare = 64 - bit_length(high);
    bool has_rest = next << spare != 0;
    for (int i = first_limb(value); i < top - 1 && !has_rest; ++i) has_rest = get_limb(value, i) != 0;
    return {spare ? high << spare | next >> (64 - spare) : high, int64_t{64} * top - spare, has_rest};
}

// The double nearest to value * 2^exponent, which must be a multiple of 2^-1074.
//
// It keeps 63 bits, with the lowest set if any below is, so that one rounding is right. Scaling is
// then exact: a subnormal result has under 53 bits.
template <class Number>
inline double nearest_double(const Number& value, int exponent) {
    if (value == 0) return 0;
    const Leading top = leading_bits(value < 0 ? Number(-value) : value);
    const auto bits = static_cast<int64_t>(top.bits >> 1 | (top.bits & 1) | top.has_rest);
    const int64_t scale = top.exponent + exponent + 1;
    const double size = std::ldexp(static_cast<double>(bits), scale < 2000 ? int(scale) : 2000);
    return value < 0 ? -size : size;
}

}  // namespace pyflow
