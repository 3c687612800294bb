// The obligations that are open: clauses with several conclusions that making all else false would violate.
//
// The most urgent has the fewest options left for its weight, which may grow with each conflict that it is in.
// Source: Boussemart, Hemery, Lecoutre and Sais, Boosting Systematic Search by Weighting Constraints (2004).
#pragma once

#include <utility>

#include "formula.h"

namespace dbd {

class Agenda {
  public:
    Lists clauses;
    int64_t steps = 0;

    // Take in the clauses added since the last call. Nothing may be assigned. `ties` weighs each variable a little.
    void update(int variable_count, const std::vector<int>& ties) {
        in_clauses_ = occurrences(clauses, variable_count);
        for (int number = states_.size(); number < int(clauses.size()); ++number) {
            State state;
            float weight = 0;
            for (int literal : clauses[number]) {
                ++(literal > 0 ? state.options : state.blockers);
                weight += literal > 0 ? ties[literal] : 0;
            }
            state.weight = 1 - 0.5f / (1 + weight / state.options);
            states_.push_back(state);
            touch(number);
        }
    }

    // `change` is 1 when the literal is assigned, and -1 when that is undone.
    void count(int literal, int change) {
        Span concluding = in_clauses_[slot(std::abs(literal))], assuming = in_clauses_[slot(-std::abs(literal))];
        steps += concluding.size();
        for (int number : concluding) {
            (literal > 0 ? states_[number].blockers += change : states_[number].options -= change);
            touch(number);
        }
        if (literal > 0)
            for (int number : assuming) states_[number].blockers -= change, touch(number);
    }

    void blame(int variable) {
        if (slot(variable) >= in_clauses_.size()) return;
        for (int number : in_clauses_[slot(variable)]) {
            if (++steps, states_[number].blamed == conflicts_) continue;
            states_[number].blamed = conflicts_;
            ++states_[number].blames;
            touch(number);
        }
    }

    void count_conflict() { ++conflicts_; }
    bool is_weighing() const { return is_weighing_; }

    void weigh(bool is_weighing) {
        if (std::exchange(is_weighing_, is_weighing) == is_weighing) return;
        for (size_t number = 0; number < states_.size(); ++number) touch(number);
    }

    // The number of a clause, or -1.
    int most_urgent() {
        for (int number : touched_) {
            State& state = states_[number];
            state.is_touched = false;
            if (state.blockers) continue;
            steps += 4;
            state.urgency = (state.weight + is_weighing_ * state.blames) / std::max(1, state.options);
            if (state.place < 0) state.place = heap_.size(), heap_.push_back(number);
            settle(number);
        }
        touched_.clear();
        while (!heap_.empty() && states_[heap_[0]].blockers) {
            int last = heap_.back();
            states_[heap_[0]].place = -1;
            heap_.pop_back();
            if (!heap_.empty()) states_[last].place = 0, settle(last);
        }
        return heap_.empty() ? -1 : heap_[0];
    }

  private:
    struct State {
        int blockers = 0;  // true conclusions, and premises that are not true
        int options = 0;   // conclusions that are not false
        int place = -1;
        int64_t blamed = -1;
        float weight = 1, blames = 0, urgency = 0;
        bool is_touched = false;
    };

    void touch(int number) {
        State& state = states_[number];
        if (!state.is_touched && !state.blockers) state.is_touched = true, touched_.push_back(number);
    }

    bool precedes(int one, int other) const {
        float first = states_[one].urgency, second = states_[other].urgency;
        return first > second || (first == second && one < other);
    }

    void settle(int number) {
        size_t place = states_[number].place;
        auto move_from = [&](size_t other) { states_[heap_[place] = heap_[other]].place = place, place = other; };
        while (place && precedes(number, heap_[(place - 1) / 2])) move_from((place - 1) / 2);
        for (size_t child; (child = 2 * place + 1) < heap_.size(); move_from(child)) {
            child += child + 1 < heap_.size() && precedes(heap_[child + 1], heap_[child]);
            if (!precedes(heap_[child], number)) break;
        }
        states_[heap_[place] = number].place = place;
    }

    Lists in_clauses_;
    std::vector<State> states_;
    std::vector<int> heap_, touched_;
    int64_t conflicts_ = 0;
    bool is_weighing_ = false;
};

}  // namespace dbd
