// "At least so many of these hold", as clauses. Source: Sinz, Towards an Optimal CNF Encoding (2005).
#pragma once

#include "formula.h"

namespace dbd {

// A new variable says that so many of the first few hold. Only those that can still lead to `least` are made.
// With a `premise`, the claim is made only where that literal holds.
inline void add_at_least(Formula& formula, const std::vector<int>& variables, int least, int premise = 0) {
    if (least == 1) {
        if (premise) formula.clauses.push(-premise);
        return formula.clauses.add(variables);
    }
    int count = variables.size();
    std::vector<int> before(least + 1), now(least + 1);  // by the number that holds; 0 if that cannot be
    for (int seen = 1; seen <= count; ++seen, before.swap(now)) {
        std::fill(now.begin(), now.end(), 0);
        for (int number = std::max(1, least - (count - seen)); number <= std::min(least, seen); ++number) {
            int sum = now[number] = ++formula.variable_count, last = variables[seen - 1];
            before[number] ? formula.clauses.add({-sum, last, before[number]}) : formula.clauses.add({-sum, last});
            if (number > 1) formula.clauses.add({-sum, before[number - 1]});
        }
    }
    if (premise) formula.clauses.push(-premise);
    formula.clauses.add({before[least]});
}

}  // namespace dbd
