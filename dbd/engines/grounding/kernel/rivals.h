// Choices are rivals if binary clauses forbid them every value that they share. In a clique of rivals each value is
// a hole, so the clique can be counted.
#pragma once

#include "cliques.h"
#include "pigeonholes.h"

namespace dbd {

class Rivals {
  public:
    std::vector<int> order;  // of the options: first those of the largest clique, then of the most contested choices
    int64_t steps = 0;

    explicit Rivals(Formula& formula) : formula_(formula), owner_(formula.variable_count + 1, -1) {
        std::vector<int> origins;
        Lists all = open_choices(formula, &origins);
        marks_.resize(formula.labels.empty() ? 1 : 1 + *std::max_element(formula.labels.begin(), formula.labels.end()));
        for (size_t number = 0; number < all.size(); ++number) take(all[number], origins[number]);
        link();
    }

    // Add what the cliques show; false if there is no model.
    bool count(int64_t effort) {
        std::vector<int> ranking = degeneracy_order(rivals_), rank(ranking.size(), -1), best, candidates;
        std::reverse(ranking.begin(), ranking.end());
        Cliques cliques(rivals_);
        for (size_t at = 0; at < ranking.size() && cliques.steps < effort; ++at) {
            int choice = ranking[at];
            size_t fewest = choices_[choice].size();
            rank[choice] = at;
            candidates.clear();
            for (int other : rivals_[choice])
                if (rank[other] >= 0) candidates.push_back(other), fewest = std::min(fewest, choices_[other].size());
            size_t wanted = std::max<size_t>(2, std::min(fewest, best.size() + 1));
            if (candidates.size() + 1 < wanted) continue;
            std::sort(candidates.begin(), candidates.end(), [&](int a, int b) { return rank[a] < rank[b]; });
            std::vector<int> clique = cliques.largest(candidates, wanted - 2, effort / 64);
            if (clique.empty()) continue;
            clique.push_back(choice);
            if (clique.size() >= std::max<size_t>(3, fewest) && !count_clique(clique)) return false;
            if (clique.size() > best.size()) best = clique;
        }
        steps += cliques.steps;
        for (const std::vector<int>* choices : {&best, &ranking})
            for (int choice : *choices)
                for (int option : choices_[choice])
                    if (std::exchange(owner_[option], -1) >= 0) order.push_back(option);
        adopt(formula_, implied_);
        return true;
    }

  private:
    // A choice counts if its options are its own, and stand for different values.
    void take(Span options, int origin) {
        ++stamp_;
        for (int option : options)
            if (int label = formula_.label(option);
                !label || owner_[option] >= 0 || std::exchange(marks_[label], stamp_) == stamp_)
                return;
        for (int option : options) owner_[option] = choices_.size();
        choices_.add(options);
        origins_.push_back(origin);
    }

    void link() {
        Lists excluded = grouped(formula_.variable_count + 1, [&](auto put) {
            for (size_t number = 0; number < formula_.clauses.size(); ++number) {
                Span clause = formula_.clauses[number];
                if (clause.size() != 2 || clause[0] > 0 || clause[1] > 0) continue;
                int one = -clause[0], other = -clause[1];
                if (one == other || owner_[one] < 0 || owner_[other] < 0) continue;
                if (formula_.label(one) == formula_.label(other)) put(one, other), put(other, one);
            }
        });
        std::vector<int> clashes(choices_.size()), seen_from(formula_.variable_count + 1), touched;
        for (size_t choice = 0; choice < choices_.size(); ++choice) {
            ++stamp_;
            for (int option : choices_[choice]) {
                marks_[formula_.label(option)] = stamp_;
                for (int other : excluded[option])
                    if (std::exchange(seen_from[other], option) != option && !clashes[owner_[other]]++)
                        touched.push_back(owner_[other]);
            }
            for (int other : touched) {
                int shared = 0;
                for (int option : choices_[other]) shared += marks_[formula_.label(option)] == stamp_;
                if (std::exchange(clashes[other], 0) == shared) rivals_.push(other);
                steps += choices_[other].size();
            }
            touched.clear();
            rivals_.close();
        }
    }

    bool count_clique(const std::vector<int>& clique) {
        Matching matching;
        int64_t first = stamp_ + 1;
        for (int choice : clique) {
            for (int option : choices_[choice]) {
                int64_t& mark = marks_[formula_.label(option)];
                if (mark < first) mark = ++stamp_;
                matching.holes.push(mark - first);
            }
            matching.holes.close();
            matching.options.add(choices_[choice]);
            matching.clauses.push_back(origins_[choice]);
        }
        matching.hole_count = stamp_ + 1 - first;
        if (matching.conclude(implied_, [](int, Span) { return true; })) return true;
        formula_.hall_set = matching.hall_set();
        return false;
    }

    Formula &formula_, implied_;
    Lists choices_, rivals_;
    std::vector<int> owner_, origins_;
    std::vector<int64_t> marks_;  // by label
    int64_t stamp_ = 0;
};

}  // namespace dbd
