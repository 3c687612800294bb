// Linear expressions, one for each row of a relation, with exact rational coefficients.
#pragma once

#include <stdexcept>

#include "dbd/datalog/kernel/arithmetic.h"
#include "formula.h"

namespace dbd {

inline int64_t narrowed(Wide value) {
    if (!is_narrow(value * 4)) throw std::overflow_error("a coefficient needs more than 61 bits");
    return static_cast<int64_t>(value);
}

inline Wide common_divisor(Wide a, Wide b) {
    for (a = a < 0 ? -a : a, b = b < 0 ? -b : b; b; std::swap(a, b)) a %= b;
    return a;
}

struct Ratio {
    int64_t top = 1, bottom = 1;

    Ratio times(Ratio other) const {
        Wide above = Wide{top} * other.top, below = Wide{bottom} * other.bottom;
        Wide common = below == 1 ? 1 : common_divisor(above, below);
        return {narrowed(above / common), narrowed(below / common)};
    }
};

// A multiple of 1, of an integer unknown, or of a formula's truth. `under` implies the formula, which implies `over`.
struct Summand {
    int row, integer, under, over;  // `integer` counts from 1
    Ratio coefficient;
};

struct Sums {
    size_t rows = 0;
    std::vector<Summand> summands;

    Lists by_row() const {
        return grouped(rows, [&](auto put) {
            for (size_t i = 0; i < summands.size(); ++i) put(summands[i].row, i);
        });
    }

    // For each i below `count`, add row `from[i]` of the other, times `factors[i]`, to row `to[i]`.
    void add(const Sums& other, size_t count, const int* from, const int* to, const std::vector<Ratio>& factors) {
        Lists lists = other.by_row();
        for (size_t i = 0; i < count; ++i)
            for (int number : lists[from ? from[i] : i]) {
                Summand summand = other.summands[number];
                summand.row = to ? to[i] : i;
                summand.coefficient = summand.coefficient.times(factors[factors.size() > 1 ? i : 0]);
                if (summand.coefficient.top) summands.push_back(summand);
            }
    }
};

}  // namespace dbd
