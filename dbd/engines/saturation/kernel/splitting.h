// Splitting: a clause whose parts share no variable is a propositional clause about those components.
//
// A SAT solver keeps a model of these clauses and of the conflicts found so far. The branch assumes, for each split
// clause, one component that is true in the model. When the model turns against an assumption, the clauses that
// rest on it go, and those that were redundant only under it come back.
// Source: Voronkov, AVATAR: The Architecture for First-Order Theorem Provers (2014).
#pragma once

#include <numeric>
#include <set>
#include <unordered_map>
#include <vector>

#include "options.h"
#include "passive.h"
#include "sat.h"

namespace dbd {

class Splitter {
  public:
    size_t splits = 0;
    size_t suspensions = 0;

    Splitter(TermBank& bank, ClauseStore& store, Passive& passive, const Options& options)
        : bank_(bank), store_(store), passive_(passive), options_(options), sat_(store) {}

    Clause* refutation() const { return sat_.refutation; }
    Span<Literal> component(int number) const { return components_.at(number); }
    size_t component_count() const { return components_.size(); }
    bool assumes(Assumption assumption) const { return cases_[assumption].assumed; }

    bool is_in_branch(const Clause* clause) const {
        return std::all_of(clause->assumptions.begin(), clause->assumptions.end(),
                           [&](Assumption assumption) { return assumes(assumption); });
    }

    // Until its state changes, the clause leaves the indexes with any of its assumptions.
    void note_indexed(Clause* clause) {
        for (Assumption assumption : clause->assumptions)
            if (!sat_.is_fixed(assumption)) cases_[assumption].dependents.push_back({clause, clause->ticket});
    }

    // `clause` is redundant as long as the assumptions of `reason` stand.
    void suspend(Clause* clause, const Clause* reason) {
        for (Assumption assumption : reason->assumptions) {
            if (sat_.is_fixed(assumption) || clause->assumes(assumption)) continue;
            cases_[assumption].suspended.push_back({clause, clause->ticket});
            ++suspensions;
        }
    }

    void add_conflict(Clause* empty) {
        sat_.add(empty);
        settled_ = false;
    }

    // Replace the clause by one of its components, if it has several.
    bool split(Clause* clause) {
        std::vector<Literals> parts = components_of(clause);
        if (parts.size() == 1) return false;
        Split split{clause, {}};
        for (Literals& part : parts) split.components.push_back(name(part));
        tell_solver(split);
        open_.push_back(std::move(split));
        settled_ = false;
        ++splits;
        return true;
    }

    // If the whole of a normalised clause is a known component, let the solver know that it holds.
    void report(Clause* clause) {
        Literal atom{clause->literals[0].atom, true};
        bool ground_unit = clause->size() == 1 && atom.atom->is_ground();
        auto known = numbers_.find(ground_unit ? Span<Literal>{&atom, 1} : clause->literals);
        if (known != numbers_.end())
            tell_solver({clause, {2 * known->second + (ground_unit && !clause->literals[0].positive)}});
    }

    // These four serve instantiation, which has ground clauses and no branch.
    Assumption literal(Literal ground) {
        Literals part{ground};
        return name(part);
    }

    bool is_true(Assumption assumption) const { return sat_.is_true(assumption); }

    void constrain(Clause* ground) {
        Split split{ground, {}};
        for (Literal each : ground->literals) split.components.push_back(literal(each));
        tell_solver(split);
    }

    // Report each literal that may have turned false. False if the solver needs another call.
    template <class Fallen>
    bool solve(Fallen&& fallen) {
        if (!sat_.solve(300)) return false;
        for (int variable : std::exchange(sat_.flipped, {})) fallen(2 * variable + sat_.is_true(2 * variable));
        return true;
    }

    // Bring the branch in line with a model. False if the solver needs another call.
    template <class Deactivate>
    bool settle(Deactivate&& deactivate) {
        if (settled_) return true;
        if (!sat_.solve(300)) return false;
        settled_ = true;
        if (refutation()) return true;
        std::vector<Case> dropped;
        for (int variable : sat_.flipped)
            for (Assumption assumption : {2 * variable, 2 * variable + 1})
                if (assumes(assumption) && !sat_.is_true(assumption))
                    dropped.push_back(std::exchange(cases_[assumption], {}));
        sat_.flipped.clear();
        for (Case& each : dropped) {
            for (Ticket entry : each.dependents)
                if (entry.is_valid()) deactivate(entry.clause);
            for (Ticket entry : each.suspended)
                if (entry.is_valid() && is_in_branch(entry.clause)) passive_.push(entry.clause);
            std::move(each.splits.begin(), each.splits.end(), std::back_inserter(open_));
        }
        for (Split& split : open_)
            if (is_in_branch(split.clause)) choose_component(split);
        open_.clear();
        return true;
    }

  private:
    struct Ticket {
        Clause* clause;
        uint32_t number;
        bool is_valid() const { return clause->ticket == number; }
    };

    struct Split {
        Clause* clause;
        std::vector<Assumption> components;
    };

    // What hangs on one assumption.
    struct Case {
        bool assumed = false;
        std::vector<Ticket> dependents;  // in the indexes
        std::vector<Ticket> suspended;
        std::vector<Split> splits;  // that it satisfies
    };

    std::vector<Literals> components_of(const Clause* clause) {
        std::vector<int> leader(clause->size()), first_use(bank_.variable_count(), -1);
        std::iota(leader.begin(), leader.end(), 0);
        auto root = [&](int literal) {
            while (leader[literal] != literal) literal = leader[literal] = leader[leader[literal]];
            return literal;
        };
        for (int i = 0; i < static_cast<int>(clause->size()); ++i)
            clause->literals[i].atom->each_variable([&](int index) {
                if (first_use[index] < 0) first_use[index] = i;
                int earlier = root(first_use[index]);
                leader[root(i)] = earlier;
            });
        std::vector<Literals> parts(clause->size());
        for (int i = 0; i < static_cast<int>(clause->size()); ++i)
            parts[root(i)].push_back({clause->literals[i].atom, clause->literals[i].positive});
        parts.erase(std::remove(parts.begin(), parts.end(), Literals{}), parts.end());
        return parts;
    }

    // A ground literal and its complement share a variable.
    Assumption name(Literals& part) {
        bool negated = part[0].atom->is_ground() && !std::exchange(part[0].positive, true);
        Span<Literal> literals{part.data(), part.size()};
        store_.normalise(literals);
        auto known = numbers_.find(literals);
        if (known == numbers_.end()) {
            components_.push_back({store_.arena.copy(part), part.size()});
            cases_.resize(cases_.size() + 2);
            known = numbers_.emplace(components_.back(), sat_.add_variable(options_.assumes_true)).first;
        }
        return 2 * known->second + negated;
    }

    void tell_solver(const Split& split) {
        std::vector<Assumption> conflict(split.clause->assumptions.begin(), split.clause->assumptions.end());
        for (Assumption component : split.components) {
            if (split.clause->assumes(component)) return;
            conflict.push_back(component ^ 1);
        }
        std::sort(conflict.begin(), conflict.end());
        conflict.erase(std::unique(conflict.begin(), conflict.end()), conflict.end());
        if (told_.insert(conflict).second) add_conflict(store_.assuming(conflict, Rule::splitting, {}, {split.clause}));
    }

    void choose_component(Split& split) {
        auto rank = [&](Assumption a) { return std::tuple(sat_.is_true(a), assumes(a), sat_.is_fixed(a)); };
        Assumption choice = *std::max_element(split.components.begin(), split.components.end(),
                                              [&](Assumption a, Assumption b) { return rank(a) < rank(b); });
        if (!std::exchange(cases_[choice].assumed, true)) {
            Literals literals(components_[choice / 2].begin(), components_[choice / 2].end());
            if (choice % 2) literals[0].positive = false;
            Clause* clause = store_.assuming({choice}, Rule::component, literals, {});
            clause->age = split.clause->age;
            clause->level = split.clause->level;
            clause->is_goal = split.clause->is_goal;
            passive_.push(clause);
        }
        if (!sat_.is_fixed(choice)) cases_[choice].splits.push_back(std::move(split));
    }

    TermBank& bank_;
    ClauseStore& store_;
    Passive& passive_;
    const Options& options_;
    Sat sat_;
    std::vector<Span<Literal>> components_;
    std::unordered_map<Span<Literal>, int, SameLiterals, SameLiterals> numbers_;
    std::set<std::vector<Assumption>> told_;
    std::vector<Case> cases_;  // by assumption
    std::vector<Split> open_;  // with no component assumed
    bool settled_ = true;
};

}  // namespace dbd
