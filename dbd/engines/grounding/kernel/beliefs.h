// How likely each variable is to be true in a model, by loopy belief propagation. It only ever orders decisions.
//
// Source: Pesant, From Support Propagation to Belief Propagation in Constraint Programming (2019).
#pragma once

#include <cmath>

#include "formula.h"

namespace dbd {

class Beliefs {
  public:
    explicit Beliefs(Formula& formula)
        : formula_(formula), from_clauses_(formula.clauses.items.size()), from_groups_(formula.groups.items.size()) {
        formula.beliefs.assign(formula.variable_count + 1, 0);
    }

    // Update every message once.
    void pass() {
        for (size_t number = 0; number < formula_.clauses.size(); ++number)
            if (!formula_.is_satisfied(formula_.clauses[number]))
                from_clause(formula_.clauses[number], &from_clauses_[formula_.clauses.starts[number]]);
        for (size_t number = 0; number < formula_.groups.size(); ++number)
            from_group(formula_.groups[number], &from_groups_[formula_.groups.starts[number]]);
    }

  private:
    static constexpr float SURE = 20, DOUBT = 1e-4f, STEP = 0.5f;

    // The odds of the literal, without what one constraint has said in its favour.
    double odds(int literal, float message) const {
        float belief = formula_.beliefs[std::abs(literal)];
        int known = formula_.known(literal);
        return std::exp(known ? known * SURE : std::clamp((literal > 0 ? belief : -belief) - message, -SURE, SURE));
    }

    void send(int literal, float& message, float wanted) {
        float step = STEP * (wanted - message);
        message += step;
        formula_.beliefs[std::abs(literal)] += literal > 0 ? step : -step;
    }

    void from_clause(Span clause, float* messages) {
        double all_false = 1;
        own_.clear();
        for (size_t i = 0; i < clause.size(); ++i) all_false /= own_.emplace_back(1 + odds(clause[i], messages[i]));
        for (size_t i = 0; i < clause.size(); ++i)
            send(clause[i], messages[i], -std::log(float(1 - (1 - DOUBT) * all_false * own_[i])));
    }

    void from_group(Span group, float* messages) {
        double total = 1;
        own_.clear();
        for (size_t i = 0; i < group.size(); ++i) total += own_.emplace_back(odds(group[i], messages[i]));
        for (size_t i = 0; i < group.size(); ++i) send(group[i], messages[i], -std::log(float(total - own_[i])));
    }

    Formula& formula_;
    std::vector<float> from_clauses_, from_groups_;  // in step with the literals: log odds in their favour
    std::vector<double> own_;
};

}  // namespace dbd
