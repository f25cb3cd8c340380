// Residual capacities that a flow reads as machine integers, whatever the width.
//
// In the narrow widths a room is the number itself. In the wide ones it is a short binary float,
// which a flow reads rounded down to its own unit, a power of two. See tree/refinement.pxi.
#pragma once
#include <algorithm>
#include <utility>

#include "base/width.h"

namespace pyflow {

struct ShortFloat {  // digits * 2^exponent
    uint32_t digits;
    int32_t exponent : 31;
    uint32_t is_changed : 1;  // By the flow in hand, whose log has it.
};

constexpr bool IS_ROUNDED = sizeof(Sum) > sizeof(int64_t);
using Room = std::conditional_t<IS_ROUNDED, ShortFloat, Capacity>;

// A room whose exponent is above the unit's has more than any flow can use, and never changes.
constexpr int64_t AMPLE = int64_t{1} << 61;
constexpr int32_t HIGHEST_EXPONENT = (1 << 30) - 1;

inline int64_t whole_units(int64_t room, int) { return room; }
inline int64_t whole_units(ShortFloat room, int unit) {
    const int64_t shift = std::min<int64_t>(int64_t{unit} - room.exponent, 32);
    return shift < 0 ? AMPLE : int64_t{room.digits} >> shift;
}

inline ShortFloat from_units(int64_t count, int unit) {
    if (count >> 32) return {1, HIGHEST_EXPONENT, true};
    return {static_cast<uint32_t>(count), unit, true};
}

// count * 2^times, or 2^32 if that is less.
inline int64_t doubled(int64_t count, int times) {
    return count == 0 ? 0 : bit_length(count) + times <= 32 ? count << times : int64_t{1} << 32;
}

template <class Integer>
inline void add_units(Integer* room, int64_t change, int) { *room += static_cast<Integer>(change); }
inline void add_units(ShortFloat* room, int64_t change, int unit) {
    *room = from_units(whole_units(*room, unit) + change, unit);
}

#ifdef PYFLOW_WIDTH_exact  // Finds the limbs once.
struct Limbs : heap::Limbs {
    explicit Limbs(const Exact& number) : heap::Limbs(number.word) {}
};
#else
struct Limbs {
    const Sum& number;
    int first = 0, end = end_limb(number);
    explicit Limbs(const Sum& number) : number(number) {}
    uint64_t operator[](int at) const { return get_limb(number, at); }
};
#endif

// The leading 31 bits of the number modulo 2^unit.
inline ShortFloat bits_below(const Sum& number, int unit) {
    const Limbs limbs(number);
    const int limb = unit >> 6;
    for (int at = std::min(limb, limbs.end - 1); at >= limbs.first; --at) {
        uint64_t high = limbs[at];
        if (at == limb) high &= (uint64_t{1} << (unit & 63)) - 1;
        if (high == 0) continue;
        const int spare = 64 - bit_length(high);
        const uint64_t top = high << spare | limbs[at - 1] >> 1 >> (63 - spare);
        return {static_cast<uint32_t>(top >> 33), 64 * at - spare + 33, false};
    }
    return {0, -HIGHEST_EXPONENT, false};
}

inline void set_room(ShortFloat* room, const Sum& capacity) { *room = bits_below(capacity, INT32_MAX); }
template <class Integer>
inline void set_room(Integer* room, Integer capacity) { *room = capacity; }

// Whether an undo log must take the room before it changes.
inline bool needs_log(int64_t) { return true; }
inline bool needs_log(ShortFloat room) { return !room.is_changed; }

// Orders capacities. In the wide widths, equal keys leave it open.
inline int64_t size_key(int64_t room) { return room; }
inline int64_t size_key(ShortFloat room) { return room.exponent * (int64_t{1} << 31) + room.digits; }

// These let code that only the wide widths run compile in all, and the other way round.
inline ShortFloat* as_float(Room* room) { return reinterpret_cast<ShortFloat*>(room); }
inline int64_t as_integer(const Sum& number) { return static_cast<int64_t>(get_limb(number, 0)); }

// The least k with number < 2^k.
inline int magnitude(ShortFloat number) { return number.exponent + bit_length(number.digits); }

// An integer that never falls as the number rises, and is 0 for 0. It is of number * 2^unit.
inline int64_t order_key(const Sum& number, int unit) {
    if (!IS_ROUNDED) return as_integer(number);
    const ShortFloat top = bits_below(number, INT32_MAX);
    return top.digits ? (int64_t{top.exponent} + unit - INT32_MIN) << 30 | (top.digits - (1 << 30)) : 0;
}

}  // namespace pyflow
