// What dbd tells the solver while it searches: the consequences of groups and of edges, and what to decide.
//
// Decisions meet the open obligations and make all else false, so a search starts from the least model and touches
// only what the obligations reach.
#pragma once

#include "acyclicity.h"
#include "agenda.h"
#include "dbd/engines/cadical.h"

namespace dbd {

class Guide : public UserPropagator, public Listener, public Terminator {
  public:
    Lists groups;
    std::vector<Edge> edges;
    Agenda agenda;
    std::vector<int> burdens;  // of each variable: in how many clauses it is a premise
    std::vector<float> beliefs;  // if there are any, they choose among options
    bool decides = false;
    int64_t last_step = 0;  // of a call; conflicts are no measure where consequences keep undoing decisions

    int64_t steps() const { return steps_ + agenda.steps + graph_.steps; }
    bool start(int node_count) { return graph_.start(node_count, edges); }

    // Take in new variables, groups and obligations.
    void update(int variable_count) {
        for (int literal : trail_) count(literal, -1);
        variables_.resize(variable_count + 1);
        burdens.resize(variable_count + 1);
        in_groups_ = occurrences(groups, variable_count);
        for (size_t number = room_.size(); number < groups.size(); ++number) room_.push_back(groups[number].size());
        edges_of_ = grouped(variable_count + 1, [&](auto put) {
            for (size_t number = 0; number < edges.size(); ++number) put(edges[number].variable, number);
        });
        agenda.update(variable_count, burdens);
        for (int literal : trail_) count(literal, 1);
    }

    void forget_options() {
        for (Variable& variable : variables_) variable.was_true = false;
        is_forgetting_ = true;
    }

    void assigned(const std::vector<int>& literals) override {
        steps_ += literals.size();
        for (int literal : literals) {
            Variable& variable = variables_[std::abs(literal)];
            if (variable.value) continue;
            variable.value = literal > 0 ? 1 : -1;
            trail_.push_back(literal);
            count(literal, 1);
        }
    }

    void level_opened() override { levels_.push_back({trail_.size(), head_, added_.size(), unassigned_}); }

    void backtracked(size_t level) override {
        if (level >= levels_.size()) return;
        Level start = levels_[level];
        levels_.resize(level);
        for (; trail_.size() > start.trail; trail_.pop_back()) {
            Variable& variable = variables_[std::abs(trail_.back())];
            variable.was_true = variable.value > 0 && !is_forgetting_;
            variable.value = 0;
            count(trail_.back(), -1);
        }
        for (; added_.size() > start.added; added_.pop_back()) graph_.remove(edges[added_.back()]);
        head_ = start.head, unassigned_ = start.unassigned;
        group_ = member_ = edge_ = 0;
    }

    int next_consequence() override {
        for (; head_ < trail_.size(); ++head_, group_ = edge_ = 0) {
            int cause = trail_[head_];
            if (cause < 0) continue;
            for (Span own = edges_of_[cause]; edge_ < own.size(); ++edge_) {
                if (!graph_.add(edges[own[edge_]], cycle_)) return variables_[cause].cause = 0, -cause;
                added_.push_back(own[edge_]);
            }
            for (Span own = in_groups_[slot(cause)]; group_ < own.size(); ++group_, member_ = 0)
                for (Span members = groups[own[group_]]; member_ < members.size();) {
                    int other = members[member_++];
                    if (++steps_, other != cause && variables_[other].value >= 0)
                        return variables_[other].cause = cause, -other;
                }
        }
        return 0;
    }

    int next_reason_literal(int consequence) override {
        int cause = variables_[-consequence].cause, pair[] = {-consequence, cause};
        if (given_ < (cause ? 2 : cycle_.size())) return -(cause ? pair : cycle_.data())[given_++];
        return given_ = 0;
    }

    int next_decision() override {
        if (!decides) return 0;
        is_forgetting_ = false;
        if (int number = agenda.most_urgent(); number >= 0) return best_option(agenda.clauses[number]);
        while (unassigned_ < variables_.size() && variables_[unassigned_].value) ++unassigned_;
        return unassigned_ < variables_.size() ? -int(unassigned_) : 0;
    }

    // Every consequence has been given by now, and the caller checks the model all the same.
    bool accepts(const std::vector<int>&) override { return true; }
    bool has_clause(bool&) override { return false; }
    int next_clause_literal() override { return 0; }

    bool is_due() override { return steps() > last_step; }

    bool wants_clause(int) override { return agenda.count_conflict(), agenda.is_weighing(); }
    void learnt(int literal) override {
        if (literal) agenda.blame(std::abs(literal));
    }

  private:
    struct Variable {
        int8_t value = 0;
        bool was_true = false;
        int cause = 0;  // the member of a group that made it false; 0 for a cycle
    };
    struct Level {
        size_t trail, head, added, unassigned;
    };

    void count(int literal, int change) {
        if (!decides) return;
        agenda.count(literal, change);
        for (int group : in_groups_[slot(std::abs(literal))]) room_[group] -= change;
    }

    // The one that was taken before; or else, of those that keep the order, the likeliest or the least in the way.
    int best_option(Span clause) {
        int best = 0;
        int64_t least = INT64_MAX;
        for (int option : clause) {
            if (++steps_, option < 0 || variables_[option].value) continue;
            int64_t cost = burdens[option];
            for (int group : in_groups_[slot(option)]) cost += room_[group];
            if (size_t(option) < beliefs.size()) cost = -1000 * beliefs[option];
            for (int edge : edges_of_[option]) cost += graph_.runs_forward(edges[edge]) ? 0 : 1 << 20;
            if (variables_[option].was_true) cost -= 1 << 30;
            if (cost < least) least = cost, best = option;
        }
        return best;
    }

    Acyclicity graph_;
    Lists in_groups_, edges_of_;
    std::vector<Variable> variables_;
    std::vector<int> room_;  // of each group: its unassigned members
    std::vector<int> trail_, added_, cycle_;
    std::vector<Level> levels_;
    size_t head_ = 0, group_ = 0, member_ = 0, edge_ = 0;  // how far consequences have been given
    size_t unassigned_ = 1, given_ = 0;
    int64_t steps_ = 0;
    bool is_forgetting_ = false;  // until the next decision
};

}  // namespace dbd
