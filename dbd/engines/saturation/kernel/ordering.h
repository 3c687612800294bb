// The Knuth-Bendix ordering (KBO), the lexicographic path ordering (LPO), and their extension to literals.
//
// Every weight is positive. The caller makes names the least terms, and puts equations below complete predicates
// and those below all other predicates; the completeness of theory resolution rests on both.
#pragma once

#include <vector>

#include "clause.h"
#include "options.h"

namespace dbd {

enum class Order { less, equal, greater, incomparable };

class Ordering {
  public:
    Ordering(TermBank& bank, const Options& options) : bank_(bank), options_(options) {}

    Order compare(const Term* left, const Term* right) {
        if (left == right) return Order::equal;
        if (left->is_variable()) return right->contains(left) ? Order::less : Order::incomparable;
        if (right->is_variable()) return left->contains(right) ? Order::greater : Order::incomparable;
        if (options_.orders_by_paths)
            return greater(left, right) ? Order::greater : greater(right, left) ? Order::less : Order::incomparable;
        Order order = compare_ignoring_variables(left, right);
        if (order == Order::greater && has_variables_of(left, right)) return order;
        if (order == Order::less && has_variables_of(right, left)) return order;
        return Order::incomparable;
    }

    bool greater(const Term* left, const Term* right) {
        if (options_.orders_by_paths) return by_paths<false>(left, right);
        return left->weight >= right->weight && compare(left, right) == Order::greater;
    }

    // For the instances in which a variable with a higher index has the greater value.
    bool greater_by_indexes(const Term* left, const Term* right) {
        return options_.orders_by_paths ? by_paths<true>(left, right) : by_weights_and_indexes(left, right);
    }

    // A quick test that builds nothing. False only if `term` is not greater than the matcher's instance of `pattern`.
    bool may_exceed(const Term* term, const Term* pattern, const Matcher& matcher) {
        if (options_.orders_by_paths) return true;
        if (pattern->is_variable()) return greater(term, matcher.value(pattern));
        uint64_t weight = matcher.weight(pattern);
        if (weight != term->weight) return weight < term->weight;
        if (term->symbol != pattern->symbol) return !term->is_variable() && precedence(term) > precedence(pattern);
        for (uint32_t i = 0; i < term->arity; ++i) {
            const Term* child = pattern->arguments[i];
            if (!child->is_variable()) return true;
            if (matcher.value(child) != term->arguments[i]) return greater(term->arguments[i], matcher.value(child));
        }
        return false;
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

    int precedence(const Term* term) const { return bank_.symbols[term->symbol].precedence; }

    static bool reaches(const Term* term, const Term* variable) {
        bool found = false;
        term->each_variable([&](int index) { found |= index >= variable->index(); });
        return found;
    }

    // Once the first differing arguments are compared, those before them need no second look.
    template <bool by_indexes>
    bool by_paths(const Term* left, const Term* right) {
        ++effort.matches;
        if (left == right) return false;
        if (right->is_variable()) return by_indexes ? reaches(left, right) : left->contains(right);
        if (left->is_variable() || (!by_indexes && (right->variable_bits & ~left->variable_bits))) return false;
        uint32_t next = 0;
        bool leads = precedence(left) > precedence(right);
        if (left->symbol == right->symbol) {
            while (left->arguments[next] == right->arguments[next]) ++next;
            leads = by_paths<by_indexes>(left->arguments[next], right->arguments[next]);
            ++next;
        }
        if (leads)
            return std::all_of(right->arguments + next, right->arguments + right->arity,
                               [&](const Term* child) { return by_paths<by_indexes>(left, child); });
        return std::any_of(left->arguments + next, left->arguments + left->arity,
                           [&](const Term* child) { return child == right || by_paths<by_indexes>(child, right); });
    }

    bool by_weights_and_indexes(const Term* left, const Term* right) {
        if (left == right || left->weight < right->weight) return false;
        balance_.assign(bank_.variable_count(), 0);
        left->each_variable([&](int index) { ++balance_[index]; });
        right->each_variable([&](int index) { --balance_[index]; });
        int32_t surplus = 0;
        for (size_t index = balance_.size(); index-- > 0;)
            if ((surplus += static_cast<int32_t>(balance_[index])) < 0) return false;
        if (left->weight > right->weight || right->is_variable()) return true;
        if (left->is_variable()) return false;
        if (left->symbol != right->symbol) return precedence(left) > precedence(right);
        uint32_t i = 0;
        while (left->arguments[i] == right->arguments[i]) ++i;
        return by_weights_and_indexes(left->arguments[i], right->arguments[i]);
    }

    Order compare_ignoring_variables(const Term* left, const Term* right) {
        if (left->weight != right->weight) return by_value(left->weight, right->weight);
        if (left->symbol != right->symbol) return by_value(precedence(left), precedence(right));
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
    const Options& options_;
    std::vector<uint32_t> balance_;
};

}  // namespace dbd
