// The bounds that a system itself gives its integers. A solver for bounded integers refutes only within them.
#pragma once

#include "system.h"

namespace dbd {

// Integers from `first` on that the constraints from `from` on define, as a choice among sums or a quotient of one.
struct Defined {
    int first, count;
    size_t from, to;
};

class Ranges {
  public:
    std::vector<int64_t> lows, highs;

    Ranges(const System& system, const std::vector<Defined>& definitions)
        : lows(system.domain_of.size(), -ENDLESS), highs(lows.size(), ENDLESS), system_(system) {
        for (size_t integer = 1; integer < lows.size(); ++integer)
            if (int domain = system.domain_of[integer]) narrow(integer, system.domains[domain - 1][0], system.domains[domain - 1].back());
        for (size_t number = 0; number < system.formula->clauses.size(); ++number) choose(system.formula->clauses[number]);
        for (bool is_backwards = false; has_news_ || !is_backwards; is_backwards = !is_backwards) {
            has_news_ = false;
            for (size_t i = 0, count = system.constraints.size(); i < count; ++i) {
                const Constraint& constraint = system.constraints[is_backwards ? count - 1 - i : i];
                if (constraint.literal != TRUTH || constraint.relation == Constraint::UNEQUAL) continue;
                propagate(constraint, 1);
                if (constraint.relation == Constraint::EQUAL) propagate(constraint, -1);
            }
            for (const Defined& each : definitions) define(each);
            if (is_backwards && !has_news_) break;
        }
    }

    bool is_finite(size_t integer) const { return lows[integer] != -ENDLESS && highs[integer] != ENDLESS; }

  private:
    static constexpr int64_t LARGEST = int64_t{1} << 60;

    // Only a first bound is news: tightening could go on for ever.
    void narrow(size_t integer, Wide low, Wide high) {
        low = std::min<Wide>(low, LARGEST), high = std::max<Wide>(high, -LARGEST);
        if (low >= -LARGEST && low > lows[integer]) has_news_ |= lows[integer] == -ENDLESS, lows[integer] = low;
        if (high <= LARGEST && high < highs[integer]) has_news_ |= highs[integer] == ENDLESS, highs[integer] = high;
    }

    // A clause that lists values of one unknown.
    void choose(Span clause) {
        int integer = 0;
        int64_t low = ENDLESS, high = -ENDLESS;
        for (int literal : clause) {
            const auto* found = system_.assignment(literal);
            if (!found || (integer && integer != found->first)) return;
            integer = found->first, low = std::min(low, found->second), high = std::max(high, found->second);
        }
        if (integer) narrow(integer, low, high);
    }

    // The least value of a multiple; false if it has none, or none that sums of such can hold.
    bool least(Multiple term, int sign, Wide& value) const {
        Wide coefficient = Wide{sign} * term.coefficient;
        int64_t end = term.variable > 0 ? coefficient < 0 : (coefficient > 0 ? lows : highs)[-term.variable];
        return std::abs(end) != ENDLESS && is_narrow((value = coefficient * end) >> 24);
    }

    void propagate(const Constraint& constraint, int sign) {
        Wide slack = Wide{sign} * constraint.limit, value;
        size_t open = 0;
        for (size_t i = constraint.first; i < constraint.last; ++i)
            least(system_.multiples[i], sign, value) ? slack -= value : ++open;
        for (size_t i = constraint.first; i < constraint.last && open < 2; ++i) {
            Multiple term = system_.multiples[i];
            bool is_counted = least(term, sign, value);
            if (term.variable > 0 || (open && is_counted)) continue;
            Wide coefficient = Wide{sign} * term.coefficient, room = slack + (is_counted ? value : 0);
            if (coefficient > 0) narrow(-term.variable, -ENDLESS, floored(room, coefficient));
            if (coefficient < 0) narrow(-term.variable, -floored(room, -coefficient), ENDLESS);
        }
    }

    // No such integer is larger than the rest of some constraint that defines it.
    void define(const Defined& defined) {
        Wide largest = 0, low, high;
        for (size_t number = defined.from; number < defined.to; ++number) {
            const Constraint& constraint = system_.constraints[number];
            Wide size = std::abs(constraint.limit) + 1;
            for (size_t i = constraint.first; i < constraint.last; ++i) {
                Multiple term = system_.multiples[i];
                if (defined.first <= -term.variable && -term.variable < defined.first + defined.count) continue;
                if (!least(term, 1, low) || !least(term, -1, high)) return;
                size += std::max(low < 0 ? -low : low, high < 0 ? -high : high);
            }
            largest = std::max(largest, size);
        }
        for (int i = 0; i < defined.count; ++i) narrow(defined.first + i, -largest, largest);
    }

    const System& system_;
    bool has_news_ = false;
};

}  // namespace dbd
