// A system for a solver: as clauses if it only counts or is small, and otherwise in CP-SAT's text format.
#pragma once

#include "counters.h"
#include "ladders.h"
#include "ranges.h"

namespace dbd {

// False if the constraint does more than count. `room` falls by the variables that its counter needs.
inline bool add_count(const System& system, const Constraint& constraint, Formula& target, int64_t& room) {
    int64_t most = constraint.limit;
    bool are_plain = true;
    std::vector<int> literals;
    for (size_t i = constraint.first; i < constraint.last; ++i) {
        Multiple term = system.multiples[i];
        if (term.variable < 0 || std::abs(term.coefficient) != 1 || constraint.relation != Constraint::AT_MOST) return false;
        literals.push_back(term.coefficient * term.variable);
        most += term.coefficient < 0, are_plain &= term.coefficient > 0;
    }
    int64_t least = literals.size() - most;  // of the negations
    if (most == 1 && are_plain && constraint.literal == TRUTH) {
        for (int literal : literals) target.groups.push(literal);
        target.close_group(0);
    } else if ((room -= least * (most + 1)) >= 0) {
        for (int& literal : literals) literal = -literal;
        add_at_least(target, literals, least, constraint.literal == TRUTH ? 0 : constraint.literal);
    }
    return true;
}

// False if the counters would need over `counter_room` variables, or the other constraints over `ladder_room` clauses.
inline bool as_clauses(const System& system, const std::vector<int64_t>& lows, const std::vector<int64_t>& highs, Formula& target,
                       int64_t counter_room, int64_t ladder_room) try {
    target = *system.formula;
    Ladders ladders(system, lows, highs, target, ladder_room);
    for (const Constraint& constraint : system.constraints) {
        if (!add_count(system, constraint, target, counter_room)) ladders.encode(constraint);
        if (counter_room < 0) return false;
    }
    return true;
} catch (Ladders::TooLarge) {
    return false;
}

// Its variables are the Boolean ones, from 1, and then the integers.
class CpText {
  public:
    std::string text;

    CpText(const System& system, const std::vector<int64_t>& lows, const std::vector<int64_t>& highs) : system_(system) {
        const Formula& formula = *system.formula;
        for (int variable = 0; variable <= formula.variable_count; ++variable)
            text += variable ? "variables{domain:[0,1]}" : "variables{domain:[0,0]}";
        for (size_t integer = 1; integer < lows.size(); ++integer) {
            int domain = system.domain_of[integer];
            text += "variables{";
            list("domain", domain ? system.domains[domain - 1] : std::vector<int64_t>{lows[integer], highs[integer]}, [](int64_t end) { return end; });
            text += "}";
        }
        for (size_t number = 0; number < formula.clauses.size(); ++number) {
            text += "constraints{bool_or{";
            list("literals", formula.clauses[number], reference);
            text += "}}";
        }
        for (const Constraint& constraint : system.constraints) write(constraint);
        if (!system.objective.empty()) text += "objective{", write(system.objective), text += "}";
    }

  private:
    static int64_t reference(int literal) { return literal > 0 ? literal : literal - 1; }

    template <class Items, class Number>
    void list(const char* name, const Items& items, Number number) {
        text.append(name).append(":[");
        for (const auto& item : items) text.append(std::to_string(number(item))).append(",");
        text.back() == ',' ? text.back() = ']' : (text += ']', ']');
    }

    void write(const std::vector<Multiple>& terms) {
        int64_t booleans = system_.formula->variable_count;
        list("vars", terms, [&](Multiple term) { return term.variable > 0 ? term.variable : booleans - term.variable; });
        list("coeffs", terms, [](Multiple term) { return term.coefficient; });
    }

    void write(const Constraint& constraint) {
        int64_t limit = constraint.limit;
        std::vector<int64_t> ends{constraint.relation == Constraint::EQUAL ? limit : INT64_MIN, limit};
        if (constraint.relation == Constraint::UNEQUAL) ends = {INT64_MIN, limit - 1, limit + 1, INT64_MAX};
        text += "constraints{";
        if (constraint.literal != TRUTH) list("enforcement_literal", std::vector<int>{constraint.literal}, reference);
        text += "linear{";
        write({system_.multiples.begin() + constraint.first, system_.multiples.begin() + constraint.last});
        list("domain", ends, [](int64_t end) { return end; });
        text += "}}";
    }

    const System& system_;
};

}  // namespace dbd
