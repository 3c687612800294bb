// Unit propagation over clauses and groups, for what is done before the solver starts.
#pragma once

#include <utility>

#include "formula.h"

namespace dbd {

class Propagation {
  public:
    std::vector<int> trail;
    int64_t steps = 0;

    explicit Propagation(const Formula& formula)
        : formula_(formula),
          in_clauses_(occurrences(formula.clauses, formula.variable_count)),
          in_groups_(occurrences(formula.groups, formula.variable_count)),
          is_true_(slot(-formula.variable_count) + 1) {
        for (size_t number = 0; number < formula.clauses.size(); ++number)
            left_.push_back(formula.clauses[number].size());
    }

    bool is_true(int literal) const { return is_true_[slot(literal)]; }

    int left(size_t clause) const { return left_[clause]; }

    // Assume the unit clauses. This and `assume` return false on a conflict.
    bool start() {
        for (size_t number = 0; number < left_.size(); ++number) {
            Span clause = formula_.clauses[number];
            if (clause.size() < 2 && !(clause.size() && assume(clause[0]))) return false;
        }
        return true;
    }

    bool assume(int literal) {
        bool is_consistent = assign(literal);
        while (is_consistent && head_ < trail.size()) {
            int next = trail[head_++];
            for (int number : in_clauses_[slot(-next)])
                if (++steps, --left_[number] < 2 && is_consistent) is_consistent = force(formula_.clauses[number]);
            for (int number : in_groups_[slot(next)])
                for (int other : formula_.groups[number]) is_consistent &= (++steps, other == next) || assign(-other);
        }
        return is_consistent;
    }

    void undo(size_t length) {
        for (; head_ > length; --head_)
            for (int number : in_clauses_[slot(-trail[head_ - 1])]) ++left_[number];
        for (; trail.size() > length; trail.pop_back()) is_true_[slot(trail.back())] = false;
    }

  private:
    bool assign(int literal) {
        if (is_true(literal) || is_true(-literal)) return is_true(literal);
        is_true_[slot(literal)] = true;
        trail.push_back(literal);
        return true;
    }

    bool force(Span clause) {
        for (int literal : clause)
            if (++steps, !is_true(-literal)) return assign(literal);
        return false;
    }

    const Formula& formula_;
    Lists in_clauses_, in_groups_;
    std::vector<char> is_true_;
    std::vector<int> left_;  // of each clause, the literals not yet seen to be false
    size_t head_ = 0;
};

// Record in `fixed` what the unit clauses force; false on a conflict.
inline bool fix_units(Formula& formula) {
    bool has_news = false;
    for (size_t number = 0; number < formula.clauses.size() && !has_news; ++number) {
        Span clause = formula.clauses[number];
        has_news = clause.size() < 2 && !formula.is_satisfied(clause);
    }
    if (!has_news) return true;
    Propagation propagation(formula);
    if (!propagation.start()) return false;
    formula.fixed.resize(formula.variable_count + 1);
    for (int literal : propagation.trail) formula.fixed[std::abs(literal)] = literal > 0 ? 1 : -1;
    return true;
}

// Where a clause from number `first` on has two literals left, what follows from each holds (Stalmarck's dilemma).
// Add it as unit clauses; false on a conflict. It stops after `patience` steps in which it has learnt nothing.
inline bool lift(Formula& formula, size_t first, int64_t patience, int64_t& steps) {
    if (first == formula.clauses.size()) return true;
    Propagation propagation(formula);
    if (!propagation.start()) return false;
    std::vector<int> units, sides, common;
    std::vector<char> is_tried(formula.clauses.size());
    int64_t last_step = patience;
    for (size_t before = SIZE_MAX; std::exchange(before, units.size()) != units.size();)
        for (size_t number = first; number < formula.clauses.size() && propagation.steps < last_step; ++number) {
            size_t root = propagation.trail.size();
            if (++propagation.steps, propagation.left(number) != 2 || std::exchange(is_tried[number], true)) continue;
            sides.clear();
            for (int literal : formula.clauses[number])
                if (!propagation.is_true(-literal)) sides.push_back(literal);
            if (propagation.is_true(sides[0]) || propagation.is_true(sides[1])) continue;
            bool is_possible = propagation.assume(sides[0]);
            common.assign(propagation.trail.begin() + root, propagation.trail.end());
            propagation.undo(root);
            if (!is_possible) {
                common.assign(1, -sides[0]);
            } else if (!propagation.assume(sides[1])) {
                common.assign(1, -sides[1]);
            } else {
                auto is_missing = [&](int literal) { return !propagation.is_true(literal); };
                common.erase(std::remove_if(common.begin(), common.end(), is_missing), common.end());
            }
            propagation.undo(root);
            for (int literal : common)
                if (units.push_back(literal), !propagation.assume(literal)) return false;
            if (!common.empty()) last_step = propagation.steps + patience;
        }
    steps = propagation.steps;
    for (int literal : units) formula.clauses.add({literal});
    return true;
}

// Those of the literals from which propagation reaches a conflict, within about `effort` passes over the clauses.
inline std::vector<int> failing(const Formula& formula, const std::vector<int>& literals, int effort, bool until_miss) {
    Propagation propagation(formula);
    if (!propagation.start()) return literals;
    std::vector<int> failed;
    int64_t most = effort * int64_t(formula.clauses.items.size() + formula.groups.items.size());
    for (size_t at = 0; at < literals.size() && propagation.steps <= most; ++at) {
        size_t root = propagation.trail.size();
        bool fails = !propagation.assume(literals[at]);
        propagation.undo(root);
        if (!fails && until_miss) break;
        if (!fails) continue;
        failed.push_back(literals[at]);
        if (!propagation.assume(-literals[at])) return literals;
    }
    return failed;
}

}  // namespace dbd
