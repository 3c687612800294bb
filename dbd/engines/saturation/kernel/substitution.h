// Matching and unification.
#pragma once

#include <utility>
#include <vector>

#include "terms.h"

namespace dbd {

// Binds the variables of patterns to terms, whose own variables count as constants.
class Matcher {
  public:
    explicit Matcher(TermBank& bank) : bank_(bank) {}

    void reset() {
        undo(0);
        if (values_.size() < bank_.variable_count()) values_.resize(bank_.variable_count());
    }

    size_t mark() const { return trail_.size(); }

    void undo(size_t mark) {
        for (; trail_.size() > mark; trail_.pop_back()) values_[trail_.back()] = nullptr;
    }

    // Extend the bindings. A failure may leave some behind.
    bool match(const Term* pattern, Term* term) {
        ++effort.matches;
        if (pattern->is_variable()) {
            Term*& value = values_[pattern->index()];
            if (value) return value == term;
            if (pattern->sort != term->sort) return false;
            value = term;
            trail_.push_back(pattern->index());
            return true;
        }
        if (pattern->is_ground()) return pattern == term;
        if (pattern->symbol != term->symbol || pattern->size > term->size) return false;
        for (uint32_t i = 0; i < pattern->arity; ++i)
            if (!match(pattern->arguments[i], term->arguments[i])) return false;
        return true;
    }

    bool match_sides(const Term* equation, Term* left, Term* right) {
        return match(equation->arguments[0], left) && match(equation->arguments[1], right);
    }

    // Every variable of `pattern` must be bound.
    Term* apply(Term* pattern) {
        if (pattern->is_variable()) return values_[pattern->index()];
        return pattern->is_ground() ? pattern : bank_.map(pattern, [&](Term* child) { return apply(child); });
    }

    Term* value(const Term* variable) const { return values_[variable->index()]; }

    // The weight of the instance, which is not built.
    uint64_t weight(const Term* pattern) const {
        if (pattern->is_variable()) return value(pattern)->weight;
        uint64_t total = pattern->weight;
        for (const Term* child : pattern->children())
            if (!child->is_ground()) total += weight(child) - child->weight;
        return total;
    }

    bool is_renaming() {
        uint64_t seen = bank_.fresh_mark();
        for (int variable : trail_) {
            Term* value = values_[variable];
            if (!value->is_variable() || std::exchange(value->mark, seen) == seen) return false;
        }
        return true;
    }

  private:
    TermBank& bank_;
    std::vector<Term*> values_;
    std::vector<int> trail_;
};

// Thrown instead of building a term that could exhaust the stack or take exponential time to walk.
struct TermTooLarge {};

inline Term* limited(Term* result, const Term* original) {
    if (result->size > 5000 && result->size > original->size) throw TermTooLarge{};
    return result;
}

// Unifies the terms of two premises. Each term comes with its premise, 0 or 1, which keeps their variables apart.
class Unifier {
  public:
    explicit Unifier(TermBank& bank) : bank_(bank) {}

    void reset() {
        for (int slot : trail_) bindings_[slot] = {};
        trail_.clear();
        next_variable_ = 0;
        if (bindings_.size() < 2 * bank_.variable_count()) bindings_.resize(2 * bank_.variable_count());
    }

    bool unify(Term* left, int left_premise, Term* right, int right_premise) {
        ++effort.matches;
        follow(left, left_premise);
        follow(right, right_premise);
        if (left == right && (left_premise == right_premise || left->is_ground())) return true;
        if (left->sort != right->sort) return false;
        if (left->is_variable()) return bind(slot(left, left_premise), right, right_premise);
        if (right->is_variable()) return bind(slot(right, right_premise), left, left_premise);
        if (left->symbol != right->symbol || (left->is_ground() && right->is_ground())) return false;
        for (uint32_t i = 0; i < left->arity; ++i)
            if (!unify(left->arguments[i], left_premise, right->arguments[i], right_premise)) return false;
        return true;
    }

    // Unify only if one side is a variable. That is sound whatever equations hold, and a failure binds nothing.
    bool solve(Term* left, int left_premise, Term* right, int right_premise) {
        follow(left, left_premise);
        follow(right, right_premise);
        return (left->is_variable() || right->is_variable()) && unify(left, left_premise, right, right_premise);
    }

    // The instance, with unbound variables numbered as they are met. Nothing may be unified afterwards.
    Term* apply(Term* term, int premise) {
        if (term->is_ground()) return term;
        if (!term->is_variable())
            return limited(bank_.map(term, [&](Term* child) { return apply(child, premise); }), term);
        Binding& binding = bindings_[slot(term, premise)];
        if (binding.instance) return binding.instance;
        if (binding.term) return binding.instance = apply(binding.term, binding.premise);
        trail_.push_back(slot(term, premise));
        return binding.instance = bank_.variable(next_variable_++, term->sort);
    }

  private:
    struct Binding {
        Term* term = nullptr;
        Term* instance = nullptr;
        int premise = 0;
        uint64_t searched = 0;  // by this occurs check
    };

    static int slot(const Term* variable, int premise) { return 2 * variable->index() + premise; }

    void follow(Term*& term, int& premise) const {
        while (term->is_variable()) {
            const Binding& binding = bindings_[slot(term, premise)];
            if (!binding.term) return;
            term = binding.term;
            premise = binding.premise;
        }
    }

    bool occurs(int variable, const Term* term, int premise) {
        if (term->is_variable()) {
            Binding& binding = bindings_[slot(term, premise)];
            if (!binding.term) return slot(term, premise) == variable;
            return std::exchange(binding.searched, searches_) != searches_ &&
                   occurs(variable, binding.term, binding.premise);
        }
        for (const Term* child : term->children())
            if (!child->is_ground() && occurs(variable, child, premise)) return true;
        return false;
    }

    bool bind(int variable, Term* term, int premise) {
        ++searches_;
        if (!term->is_variable() && occurs(variable, term, premise)) return false;
        bindings_[variable].term = term;
        bindings_[variable].premise = premise;
        trail_.push_back(variable);
        return true;
    }

    TermBank& bank_;
    std::vector<Binding> bindings_;
    std::vector<int> trail_;
    size_t next_variable_ = 0;
    uint64_t searches_ = 0;
};

}  // namespace dbd
