// Binary numbers of any size and fineness, at nearly the cost of 128-bit integers.
//
// An integer below 2^125 in size is held in place. Any other number is on the heap, with just the
// limbs between its lowest and its highest bit. So the few capacities that lie outside the common
// range are paid for only where they take part in a sum. Zeroed memory is a valid 0.
#pragma once
#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

#include "base/integers.h"
#include "base/support.h"

#if defined(__GNUC__)
#define PYFLOW_SLOW_PATH __attribute__((noinline))
#define PYFLOW_FAST_PATH inline __attribute__((always_inline))
#define PYFLOW_RARELY(condition) __builtin_expect(condition, 0)
#else
#define PYFLOW_RARELY(condition) (condition)
#define PYFLOW_SLOW_PATH __declspec(noinline)
#define PYFLOW_FAST_PATH __forceinline
#endif

namespace pyflow {
namespace heap {

// Immutable once it is shared. Its limbs follow it, and none at either end is redundant.
struct alignas(8) Long {
    std::atomic<int64_t> n_holders;
    int first, count;
    uint64_t* limbs() { return reinterpret_cast<uint64_t*>(this + 1); }
};

// The high words of a pointer and of infinity. Adding one to any word leaves the range of integers.
constexpr int64_t POINTER = int64_t{3} << 61, UNLIMITED = POINTER + 1;

PYFLOW_FAST_PATH uint64_t biased(Int128 x) { return static_cast<uint64_t>(x.high) + (uint64_t{1} << 61); }
PYFLOW_FAST_PATH bool is_in_place(Int128 x) { return !PYFLOW_RARELY(biased(x) >> 62); }
PYFLOW_FAST_PATH bool are_in_place(Int128 x, Int128 y) {
    return !PYFLOW_RARELY((biased(x) | biased(y)) >> 62);
}
PYFLOW_FAST_PATH bool is_long(Int128 x) { return PYFLOW_RARELY(x.high == POINTER); }
inline Long* pointee(Int128 x) { return reinterpret_cast<Long*>(static_cast<uintptr_t>(x.low)); }
inline uint64_t sign_fill(uint64_t limb) { return static_cast<int64_t>(limb) < 0 ? ~uint64_t{0} : 0; }

class Limbs {
    uint64_t in_place_[2];
    const uint64_t* limbs_;

public:
    int first, end;

    explicit Limbs(Int128 x) : in_place_{x.low, static_cast<uint64_t>(x.high)} {
        Long* held = x.high == POINTER ? pointee(x) : nullptr;
        limbs_ = held ? held->limbs() : in_place_;
        first = held ? held->first : 0;
        end = held ? first + held->count : 2;
    }
    Limbs(const Limbs&) = delete;
    uint64_t operator[](int i) const {
        return i < first ? 0 : i < end ? limbs_[i - first] : sign_fill(limbs_[end - first - 1]);
    }
};

inline Long* make(int first, int count) {
    return new (allocate(sizeof(Long) + sizeof(uint64_t) * count)) Long{{1}, first, count};
}

// Gives each value one form, so that equal words mean equal integers, and 0 is never on the heap.
inline Int128 trimmed(Long* number) {
    uint64_t* limbs = number->limbs();
    int start = 0, end = number->count;
    while (end > 1 && limbs[end - 1] == sign_fill(limbs[end - 2])) --end;
    while (start < end - 1 && limbs[start] == 0) ++start;
    if (start) std::memmove(limbs, limbs + start, sizeof(uint64_t) * (end - start));
    number->first = limbs[0] == 0 ? 0 : number->first + start;
    number->count = end - start;
    const Int128 pointer(static_cast<uint64_t>(reinterpret_cast<uintptr_t>(number)), POINTER);
    if (number->first < 0 || number->first + number->count > 2) return pointer;
    const Limbs value(pointer);
    const Int128 integer(value[0], value[1]);
    if (!is_in_place(integer)) return pointer;
    std::free(number);
    return integer;
}

PYFLOW_SLOW_PATH inline Int128 copy_of(const uint64_t* limbs, int count, int first) noexcept {
    Long* number = make(first, count);
    std::memcpy(number->limbs(), limbs, sizeof(uint64_t) * count);
    return trimmed(number);
}

PYFLOW_SLOW_PATH inline void hold(Int128 x) noexcept {
    pointee(x)->n_holders.fetch_add(1, std::memory_order_relaxed);
}

PYFLOW_SLOW_PATH inline void let_go(Int128 x) noexcept {
    std::atomic<int64_t>& n_holders = pointee(x)->n_holders;
    if (n_holders.load(std::memory_order_acquire) == 1 || n_holders.fetch_sub(1) == 1)
        std::free(pointee(x));
}

PYFLOW_SLOW_PATH inline Int128 sum(Int128 a, Int128 b, bool subtracts) noexcept {
    if (a.high == UNLIMITED || b.high == UNLIMITED) return a.high == UNLIMITED ? a : b;
    if (b == 0 || (a == 0 && !subtracts)) {
        const Int128 other = b == 0 ? a : b;
        if (other.high == POINTER) hold(other);
        return other;
    }
    const Limbs x(a), y(b);
    const int first = std::min(x.first, y.first), end = std::max(x.end, y.end) + 1;
    Long* result = make(first, end - first);
    const uint64_t flip = subtracts ? ~uint64_t{0} : 0;
    uint64_t carry = subtracts;
    for (int i = first; i < end; ++i) {
        const uint64_t partial = x[i] + (y[i] ^ flip), total = partial + carry;
        carry = (partial < x[i]) | (total < partial);
        result->limbs()[i - first] = total;
    }
    return trimmed(result);
}

// Takes over `total`. A long run of terms thus needs no new memory, and touches few limbs each.
PYFLOW_SLOW_PATH inline Int128 added_to(Int128 total, Int128 term) noexcept {
    if (total.high == POINTER && term.high != UNLIMITED && total != term) {
        Long* number = pointee(total);
        const Limbs y(term);
        const int end = number->first + number->count;
        if (number->n_holders.load(std::memory_order_acquire) == 1 && number->first <= y.first &&
            y.end <= end && !sign_fill(y[end]) && (y[end - 1] | number->limbs()[number->count - 1]) >> 62 == 0) {
            uint64_t carry = 0;
            for (int i = y.first; i < y.end || carry; ++i) {
                uint64_t& limb = number->limbs()[i - number->first];
                const uint64_t partial = limb + y[i];
                limb = partial + carry;
                carry = (partial < y[i]) | (limb < partial);
            }
            return trimmed(number);
        }
    }
    const Int128 result = sum(total, term, false);
    if (total.high == POINTER) let_go(total);
    return result;
}

PYFLOW_SLOW_PATH inline int compare(Int128 a, Int128 b) noexcept {
    if (a == b) return 0;
    if (a.high == UNLIMITED || b.high == UNLIMITED) return a.high == UNLIMITED ? 1 : -1;
    const Limbs x(a), y(b);
    int i = std::max(x.end, y.end) - 1;
    if (x[i] != y[i]) return static_cast<int64_t>(x[i]) < static_cast<int64_t>(y[i]) ? -1 : 1;
    while (--i >= std::min(x.first, y.first))
        if (x[i] != y[i]) return x[i] < y[i] ? -1 : 1;
    return 0;
}

}  // namespace heap

// Copies share their limbs, also between threads.
struct Exact {
    Int128 word;

    PYFLOW_FAST_PATH Exact(int64_t value = 0) : word(value) {}
    PYFLOW_FAST_PATH Exact(const Exact& other) : word(other.word) {
        if (heap::is_long(word)) heap::hold(word);
    }
    PYFLOW_FAST_PATH Exact(Exact&& other) noexcept : word(other.word) { other.word = 0; }
    PYFLOW_FAST_PATH Exact& operator=(Exact other) {
        const Int128 old = word;
        word = other.word;
        other.word = old;
        return *this;
    }
    PYFLOW_FAST_PATH ~Exact() {
        if (heap::is_long(word)) heap::let_go(word);
    }
    static PYFLOW_FAST_PATH Exact owning(Int128 word) {
        Exact number;
        number.word = word;
        return number;
    }

    friend PYFLOW_FAST_PATH Exact operator+(const Exact& a, const Exact& b) {
        const Int128 quick = a.word + b.word;
        return owning(heap::is_in_place(quick) ? quick : heap::sum(a.word, b.word, false));
    }
    friend PYFLOW_FAST_PATH Exact operator-(const Exact& a, const Exact& b) {
        const Int128 quick = a.word - b.word;
        return owning(heap::are_in_place(quick, b.word) ? quick : heap::sum(a.word, b.word, true));
    }
    friend PYFLOW_FAST_PATH Exact operator-(const Exact& a) { return Exact() - a; }
    PYFLOW_FAST_PATH Exact& operator+=(const Exact& b) {
        word = heap::is_in_place(word + b.word) ? word + b.word : heap::added_to(word, b.word);
        return *this;
    }
    PYFLOW_FAST_PATH Exact& operator-=(const Exact& b) {
        if (!heap::are_in_place(word - b.word, b.word))
            return *this = owning(heap::sum(word, b.word, true));
        word -= b.word;
        return *this;
    }

    friend PYFLOW_FAST_PATH bool operator==(const Exact& a, const Exact& b) {
        const bool are_long = heap::is_long(b.word) && heap::is_long(a.word);
        return are_long ? heap::compare(a.word, b.word) == 0 : a.word == b.word;
    }
    friend PYFLOW_FAST_PATH bool operator<(const Exact& a, const Exact& b) {
        return heap::are_in_place(a.word, b.word) ? a.word < b.word
                                                  : heap::compare(a.word, b.word) < 0;
    }
    friend PYFLOW_FAST_PATH bool operator!=(const Exact& a, const Exact& b) { return !(a == b); }
    friend PYFLOW_FAST_PATH bool operator>(const Exact& a, const Exact& b) { return b < a; }
    friend PYFLOW_FAST_PATH bool operator<=(const Exact& a, const Exact& b) { return !(b < a); }
    friend PYFLOW_FAST_PATH bool operator>=(const Exact& a, const Exact& b) { return !(a < b); }
};

inline int first_limb(const Exact& value) { return heap::Limbs(value.word).first; }
inline int end_limb(const Exact& value) { return heap::Limbs(value.word).end; }
inline uint64_t get_limb(const Exact& value, int i) { return heap::Limbs(value.word)[i]; }

PYFLOW_FAST_PATH void set_limbs(Exact* value, const uint64_t* limbs, int count, int first) {
    if (first >= 0 && (first + count <= 2 || (first == 1 && count == 2 && limbs[1] == 0))) {
        Int128 integer;
        set_limbs(&integer, limbs, count, first);
        const bool keeps_sign = (integer.high < 0) == (static_cast<int64_t>(limbs[count - 1]) < 0);
        if (heap::is_in_place(integer) && keeps_sign) {
            *value = Exact::owning(integer);
            return;
        }
    }
    *value = Exact::owning(heap::copy_of(limbs, count, first));
}

// More than any number, whatever is added to it or taken from it.
inline void set_unlimited(Exact* value) { *value = Exact::owning(Int128(0, heap::UNLIMITED)); }

}  // namespace pyflow
