// A conflict-driven SAT solver over the components of split clauses.
//
// Splitting needs what library solvers do not offer: a model that is repaired in place after each new clause, the
// list of variables that changed, and the parents of every learned clause.
#pragma once

#include <deque>
#include <queue>
#include <vector>

#include "clause.h"

namespace dbd {

class Sat {
  public:
    Clause* refutation = nullptr;
    std::vector<int> flipped;  // variables whose value may differ from the last model; the caller clears it

    explicit Sat(ClauseStore& store) : store_(store) {}

    int add_variable(bool phase) {
        int variable = static_cast<int>(variables_.size());
        variables_.emplace_back().phase = phase;
        values_.resize(values_.size() + 2);
        watches_.resize(watches_.size() + 2);
        offer(variable);
        return variable;
    }

    bool is_true(Assumption literal) const { return values_[literal] > 0; }
    bool is_fixed(Assumption literal) const { return is_true(literal) && variables_[literal / 2].level == 0; }

    // `conflict` has no literals, so its assumptions cannot all hold. It takes effect in `solve`.
    void add(Clause* conflict) { arrivals_.push_back(conflict); }

    // True once there is a model or a refutation; false if `conflicts` did not suffice.
    bool solve(int conflicts) {
        while (!refutation) {
            if (Constraint* conflict = propagate()) {
                learn(conflict);
                if (--conflicts == 0) return refutation != nullptr;
            } else if (!arrivals_.empty()) {
                attach(arrivals_.front());
                arrivals_.pop_front();
            } else if (since_restart_ > restart_after_) {
                restart();
            } else if (!decide()) {
                since_restart_ = 0;
                break;
            }
        }
        return true;
    }

  private:
    struct Constraint {
        std::vector<int> literals;  // the first two are watched
        Clause* proof;
        bool forgotten = false;
    };
    struct Watch {
        Constraint* constraint;
        int blocker;
    };
    struct Variable {
        Constraint* reason = nullptr;
        Clause* unit = nullptr;  // proves its value, at level 0
        double activity = 0;
        double offered = -1;  // its activity in `candidates_`, if it is there
        int level = 0;
        bool phase = false;
        bool seen = false;
    };

    Variable& of(int literal) { return variables_[literal / 2]; }
    int level() const { return static_cast<int>(decisions_.size()); }

    void offer(int index) {
        Variable& variable = variables_[index];
        if (variable.offered != variable.activity) candidates_.push({variable.offered = variable.activity, index});
    }

    void assign(int literal, Constraint* reason) {
        Variable& variable = of(literal);
        values_[literal] = 1;
        values_[literal ^ 1] = -1;
        if (variable.phase != (literal % 2 == 0)) flipped.push_back(literal / 2);
        variable.phase = literal % 2 == 0;
        variable.level = level();
        variable.reason = reason;
        if (level() == 0) variable.unit = without_fixed(reason, {literal ^ 1});
        trail_.push_back(literal);
    }

    // The constraint's proof, resolved with the units that make its literals false.
    Clause* without_fixed(Constraint* constraint, const std::vector<Assumption>& remaining) {
        std::vector<Clause*> parents{constraint->proof};
        for (int literal : constraint->literals)
            if (values_[literal] < 0) parents.push_back(of(literal).unit);
        return parents.size() == 1 ? parents[0] : store_.assuming(remaining, Rule::propagation, {}, parents);
    }

    void backtrack(int target) {
        if (level() <= target) return;
        for (; trail_.size() > decisions_[target]; trail_.pop_back()) {
            values_[trail_.back()] = values_[trail_.back() ^ 1] = 0;
            offer(trail_.back() / 2);
        }
        decisions_.resize(target);
        propagated_ = trail_.size();
    }

    // Undo no more of the model than it takes for the new constraint not to be false.
    void attach(Clause* proof) {
        Constraint* constraint = &constraints_.emplace_back(Constraint{{}, proof});
        std::vector<int>& literals = constraint->literals;
        for (Assumption assumption : proof->assumptions) literals.push_back(assumption ^ 1);
        if (literals.size() == 1 && !is_fixed(literals[0])) backtrack(0);
        auto rank = [&](int literal) {
            return std::pair(values_[literal], values_[literal] < 0 ? of(literal).level : 0);
        };
        std::stable_sort(literals.begin(), literals.end(), [&](int a, int b) { return rank(a) > rank(b); });
        if (values_[literals[0]] < 0) {
            if (of(literals[0]).level == 0) {
                refutation = without_fixed(constraint, {});
                return;
            }
            backtrack(std::min(of(literals[0]).level - 1, of(literals[1]).level));
        }
        if (literals.size() > 1) {
            watches_[literals[0]].push_back({constraint, literals[1]});
            watches_[literals[1]].push_back({constraint, literals[0]});
        }
        if (values_[literals[0]] == 0 && (literals.size() == 1 || values_[literals[1]] < 0))
            assign(literals[0], constraint);
    }

    // Returns a false constraint, or null.
    Constraint* propagate() {
        while (propagated_ < trail_.size()) {
            int falsified = trail_[propagated_++] ^ 1;
            std::vector<Watch>& watches = watches_[falsified];
            effort.watches += 1 + watches.size();
            Constraint* conflict = nullptr;
            size_t kept = 0;
            for (Watch watch : watches) {
                if (!conflict && !is_true(watch.blocker)) {
                    if (watch.constraint->forgotten || moves(watch, falsified)) continue;
                    if (values_[watch.blocker] < 0) conflict = watch.constraint;
                    if (values_[watch.blocker] == 0) assign(watch.blocker, watch.constraint);
                }
                watches[kept++] = watch;
            }
            watches.resize(kept);
            if (conflict) return conflict;
        }
        return nullptr;
    }

    // Make the other watched literal the blocker and, unless that is true, watch another literal if possible.
    bool moves(Watch& watch, int falsified) {
        std::vector<int>& literals = watch.constraint->literals;
        if (literals[0] == falsified) std::swap(literals[0], literals[1]);
        watch.blocker = literals[0];
        for (size_t i = 2; i < literals.size() && !is_true(watch.blocker); ++i)
            if (values_[literals[i]] >= 0) {
                std::swap(literals[1], literals[i]);
                watches_[literals[1]].push_back(watch);
                return true;
            }
        return false;
    }

    // Resolve back to the first unique implication point.
    void learn(Constraint* conflict) {
        if (level() == 0) {
            refutation = without_fixed(conflict, {});
            return;
        }
        std::vector<Assumption> causes;
        std::vector<Clause*> parents;
        std::vector<int> seen;
        size_t position = trail_.size();
        for (int open = 0;; conflict = of(trail_[position]).reason) {
            parents.push_back(conflict->proof);
            for (int literal : conflict->literals) {
                if (std::exchange(of(literal).seen, true)) continue;
                seen.push_back(literal);
                of(literal).activity += bump_;
                if (of(literal).level == level()) ++open;
                else if (of(literal).level == 0) parents.push_back(of(literal).unit);
                else causes.push_back(literal ^ 1);
            }
            while (!of(trail_[--position]).seen) {}
            if (--open == 0) break;
        }
        drop_implied(causes, parents);
        for (int literal : seen) of(literal).seen = false;
        causes.push_back(trail_[position]);
        attach(store_.assuming(causes, Rule::propagation, {}, parents));
        learned_.push_back(&constraints_.back());
        ++since_restart_;
        if ((bump_ *= 1.05) > 1e100) rescale();
    }

    void drop_implied(std::vector<Assumption>& causes, std::vector<Clause*>& parents) {
        auto is_implied = [&](Assumption cause) {
            Constraint* reason = of(cause).reason;
            auto is_seen = [&](int literal) { return of(literal).seen; };
            if (!reason || !std::all_of(reason->literals.begin(), reason->literals.end(), is_seen)) return false;
            parents.push_back(reason->proof);
            return true;
        };
        causes.erase(std::remove_if(causes.begin(), causes.end(), is_implied), causes.end());
    }

    void rescale() {
        bump_ *= 1e-100;
        candidates_ = {};
        for (size_t index = 0; index < variables_.size(); ++index) {
            variables_[index].activity *= 1e-100;
            variables_[index].offered = -1;
            offer(static_cast<int>(index));
        }
    }

    void restart() {
        backtrack(0);
        since_restart_ = 0;
        restart_after_ += 10;
        if (learned_.size() < 20 * restart_after_) return;
        std::stable_sort(learned_.begin(), learned_.end(),
                         [](Constraint* a, Constraint* b) { return a->literals.size() < b->literals.size(); });
        for (size_t keep = learned_.size() / 2; learned_.size() > keep; learned_.pop_back())
            learned_.back()->forgotten = true;
    }

    bool decide() {
        while (trail_.size() < variables_.size()) {
            auto [activity, index] = candidates_.top();
            candidates_.pop();
            if (activity != variables_[index].offered) continue;
            variables_[index].offered = -1;
            if (values_[2 * index] != 0) continue;
            decisions_.push_back(trail_.size());
            assign(2 * index + !variables_[index].phase, nullptr);
            return true;
        }
        return false;
    }

    ClauseStore& store_;
    std::deque<Clause*> arrivals_;
    std::deque<Constraint> constraints_;
    std::vector<Constraint*> learned_;
    std::vector<Variable> variables_;
    std::vector<int8_t> values_;  // by literal: 1, -1, or 0 if unassigned
    std::vector<std::vector<Watch>> watches_;
    std::vector<int> trail_;
    std::vector<size_t> decisions_;  // where each level starts in the trail
    std::priority_queue<std::pair<double, int>> candidates_;
    size_t propagated_ = 0;
    size_t since_restart_ = 0;
    size_t restart_after_ = 100;
    double bump_ = 1;
};

}  // namespace dbd
