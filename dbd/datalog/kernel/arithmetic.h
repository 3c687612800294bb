// Arithmetic on constants, as far as machine words hold it. What would overflow is handed to exact code in Python.
#pragma once

#include <cmath>
#include <vector>

#include "buffer.h"

namespace dbd {

// Thrown when a callback has set a Python exception, or a helper is told to stop.
struct Interrupted : std::exception {};

inline int checked(int result) { return result < 0 ? throw Interrupted() : result; }

using Wide = __int128;

inline bool is_narrow(Wide value) { return value == static_cast<int64_t>(value); }
inline Wide floored(Wide top, Wide bottom) { return top / bottom - (top % bottom && (top < 0) != (bottom < 0)); }

struct Value {
    int64_t top, bottom;  // the bottom is 0 until the value is looked up, and -1 if it does not fit
    double near;
};

struct Numbers {
    Buffer<Value> values;  // by constant
    void* owner = nullptr;
    int (*look_up)(void* owner, int constant, Value* value) = nullptr;
    int (*intern)(void* owner, int64_t integer) = nullptr;

    Value of(int constant) {
        values.pad(constant + size_t{1});
        if (!values[constant].bottom) checked(look_up(owner, constant, &values[constant]));
        return values[constant];
    }

    int constant(Wide integer) { return checked(intern(owner, static_cast<int64_t>(integer))); }
};

// `lead` times the variable in question, plus multiples of some cells of a row, plus a constant.
struct Sum {
    std::vector<int> places;
    std::vector<int64_t> coefficients;
    int64_t lead, constant;
    int dimension;  // of a box: which variable is in question
};

// Keep these equal to the names in numbers/builtins.py. A relation holds between a sum and 0.
enum Kind { AT_MOST, BELOW, EQUAL, UNEQUAL, SOLUTION, PRODUCT, QUOTIENT_E, QUOTIENT_T, QUOTIENT_F,
            REMAINDER_E, REMAINDER_T, REMAINDER_F, LIMITS, EXACT };

struct Calculation {
    static constexpr int NOTHING = -1;

    Numbers* numbers = nullptr;
    int kind = EXACT;
    std::vector<Sum> sums;
    void* owner = nullptr;
    int (*exact)(void* owner, const int* row, int64_t position) = nullptr;  // one more than the result

    int exactly(const int* row, int64_t position = 0) const { return checked(exact(owner, row, position)) - 1; }

    // False if it does not fit. The bottom is positive.
    bool total(const Sum& sum, const int* row, Wide& top, Wide& bottom) const {
        top = sum.constant, bottom = 1;
        for (size_t i = 0; i < sum.places.size(); ++i) {
            Value value = numbers->of(row[sum.places[i]]);
            Wide part = Wide{sum.coefficients[i]} * value.top;
            if (value.bottom != 1 || bottom != 1) {
                if (value.bottom < 0 || !is_narrow(top) || !is_narrow(part) || !is_narrow(bottom)) return false;
                top *= value.bottom, part *= bottom, bottom *= value.bottom;
            }
            if (__builtin_add_overflow(top, part, &top)) return false;
        }
        return is_narrow(top >> 32);
    }

    bool holds(const int* row) const {
        Wide top, bottom;
        if (kind == EXACT || !total(sums[0], row, top, bottom)) return exactly(row) != NOTHING;
        return kind == AT_MOST ? top <= 0 : kind == BELOW ? top < 0 : (top == 0) == (kind == EQUAL);
    }

    // The value of the row's first cell, given the others; or NOTHING.
    int result(const int* row) const {
        if (kind == SOLUTION) {
            Wide top, bottom, lead = sums[0].lead;
            if (!total(sums[0], row, top, bottom) || bottom != 1 || !is_narrow(-top / lead)) return exactly(row);
            return top % lead ? NOTHING : numbers->constant(-top / lead);
        }
        if (kind == EXACT) return exactly(row);
        Value left = numbers->of(row[1]), right = numbers->of(row[2]);
        if (left.bottom != 1 || right.bottom != 1 || !right.top) return exactly(row);
        Wide value = kind == PRODUCT ? Wide{left.top} * right.top : divided(left.top, right.top);
        return is_narrow(value) ? numbers->constant(value) : exactly(row);
    }

    // The least and the greatest integer that keep every sum at most 0; false if they do not fit.
    bool interval(const int* row, Wide& least, Wide& greatest) const {
        least = -(Wide{1} << 100), greatest = Wide{1} << 100;
        for (const Sum& sum : sums) {
            Wide top, bottom, lead = sum.lead;
            if (!total(sum, row, top, bottom) || bottom != 1) return false;
            if (lead > 0) greatest = std::min(greatest, floored(-top, lead));
            if (lead < 0) least = std::max(least, -floored(-top, -lead));
        }
        return kind == LIMITS && is_narrow(least) && is_narrow(greatest);
    }

    // Narrow a box, but no further than the sums allow: rounding errors only widen it.
    void confine(const int* row, double* lows, double* highs) const {
        for (const Sum& sum : sums) {
            double rest = sum.constant, size = std::fabs(rest);
            for (size_t i = 0; i < sum.places.size(); ++i) {
                double part = sum.coefficients[i] * numbers->of(row[sum.places[i]]).near;
                rest += part, size += std::fabs(part);
            }
            double limit = (1e-12 * size + 1e-280 - rest) / sum.lead;
            if (!std::isfinite(limit)) continue;
            if (sum.lead > 0) highs[sum.dimension] = std::min(highs[sum.dimension], limit);
            if (sum.lead < 0) lows[sum.dimension] = std::max(lows[sum.dimension], limit);
        }
    }

  private:
    Wide divided(Wide top, Wide bottom) const {
        int way = QUOTIENT_E + (kind - QUOTIENT_E) % 3;
        bool is_upwards = way == QUOTIENT_E && bottom < 0;
        Wide quotient = way == QUOTIENT_T ? top / bottom : is_upwards ? -floored(top, -bottom) : floored(top, bottom);
        return kind < REMAINDER_E ? quotient : top - bottom * quotient;
    }
};

}  // namespace dbd
