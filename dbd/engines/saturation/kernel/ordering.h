// The Knuth-Bendix ordering (KBO), and its extension to literals.
//
// Every weight is positive. The caller makes names the least terms, and puts equations below complete predicates
// and those below all other predicates; the completeness of theory resolution rests on both.
#pragma once

#include <vector>

#include "clause.h"

namespace dbd {

enum class Order { less, equal, greater, incomparable };

class Ordering {
  public:
    explicit Ordering(TermBank& bank) : bank_(bank) {}

    Order compare(const Term* left, const Term* right) {
        if (left == right) return Order::equal;
        if (left->is_variable()) return right->contains(left) ? Order::less : Order::incomparable;
        if (right->is_variable()) return left->contains(right) ? Order::greater : Order::incomparable;
        Order order = compare_ignoring_variables(left, right);
        if (order == Order::greater && has_variables_of(left, right)) return order;
        if (order == Order::less && has_variables_of(right, left)) return order;
        return Order::incomparable;
    }

    bool greater(const Term* left, const Term* right) {
        return left->weight >= right->weight && compare(left, right) == Order::greater;
    }

    Order compare(Literal left, Literal right) {
        if (left == right) return Order::equal;
        Order order = by_value(bank_.symbols[left.atom->symbol].level, bank_.symbols[right.atom->symbol].level);
        if (order != Order::equal) return order;
        if (!left.atom->is_equation()) return compare(left.atom, right.atom);
        if (dominates(left, right)) return Order::greater;
        return dominates(right, left) ? Order::less : Order::incomparable;
    }

    // Whether each variable occurs in `large` at least as often as in `small`.
    bool has_variables_of(const Term* large, const Term* small) {
        if (small->is_ground()) return true;
        if (small->variables > large->variables || (small->variable_bits & ~large->variable_bits)) return false;
        if (balance_.size() < bank_.variable_count()) balance_.resize(bank_.variable_count());
        bool enough = true;
        small->each_variable([&](int index) { balance_[index] = 0; });
        large->each_variable([&](int index) { ++balance_[index]; });
        small->each_variable([&](int index) { enough &= balance_[index]-- > 0; });
        return enough;
    }

  private:
    static Order by_value(int64_t left, int64_t right) {
        return left == right ? Order::equal : left < right ? Order::less : Order::greater;
    }

    Order compare_ignoring_variables(const Term* left, const Term* right) {
        if (left->weight != right->weight) return by_value(left->weight, right->weight);
        if (left->symbol != right->symbol)
            return by_value(bank_.symbols[left->symbol].precedence, bank_.symbols[right->symbol].precedence);
        uint32_t i = 0;
        while (left->arguments[i] == right->arguments[i]) ++i;
        return compare(left->arguments[i], right->arguments[i]);
    }

    // The multiset ordering on two different equations: `s = t` is {s, t} and `s != t` is {s, s, t, t}.
    bool dominates(Literal left, Literal right) {
        int surplus[] = {2 - left.positive, 2 - left.positive};
        int deficit[] = {2 - right.positive, 2 - right.positive};
        for (int i : {0, 1})
            for (int j : {0, 1})
                if (left.side(i) == right.side(j)) {
                    int common = std::min(surplus[i], deficit[j]);
                    surplus[i] -= common;
                    deficit[j] -= common;
                }
        for (int j : {0, 1}) {
            auto covers = [&](int i) { return surplus[i] && greater(left.side(i), right.side(j)); };
            if (deficit[j] && !covers(0) && !covers(1)) return false;
        }
        return true;
    }

    TermBank& bank_;
    std::vector<uint32_t> balance_;
};

}  // namespace dbd
