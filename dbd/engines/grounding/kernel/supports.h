// If several options of a choice imply a literal, then that literal or one of the other options holds.
//
// With these resolvents, unit propagation draws from the loss of options what all the remaining ones agree on.
#pragma once

#include "pigeonholes.h"

namespace dbd {

// Only short resolvents are added: each stands for at least one binary clause for every `ratio` of its literals.
inline void add_supports(Formula& formula, size_t ratio) {
    Lists choices = open_choices(formula);
    Lists implied = grouped(formula.variable_count + 1, [&](auto put) {
        for (size_t number = 0; number < formula.clauses.size(); ++number) {
            Span clause = formula.clauses[number];
            if (clause.size() != 2 || formula.known(clause[0]) || formula.known(clause[1])) continue;
            for (int side : {0, 1})
                if (clause[side] < 0) put(-clause[side], clause[1 - side]);
        }
    });
    std::vector<std::vector<int>> causes(slot(-formula.variable_count) + 1);  // in the order of the options
    std::vector<int> literals;
    size_t room = ratio * formula.clauses.items.size();  // in steps, since choices may overlap
    for (size_t number = 0; number < choices.size() && room; ++number) {
        Span options = choices[number];
        for (int option : options) {
            room -= std::min(room, implied[option].size());
            for (int literal : implied[option]) {
                std::vector<int>& own = causes[slot(literal)];
                if (own.empty()) literals.push_back(literal);
                if (own.empty() || own.back() != option) own.push_back(option);
            }
        }
        for (int literal : literals) {
            std::vector<int>& own = causes[slot(literal)];
            bool is_short = own.size() > 1 && ratio * own.size() >= options.size() - own.size();
            if (is_short && !std::count(options.begin(), options.end(), std::abs(literal))) {
                auto cause = own.begin();
                for (int option : options)
                    cause != own.end() && *cause == option ? void(++cause) : formula.clauses.push(option);
                formula.clauses.add({literal});
            }
            own.clear();
        }
        literals.clear();
    }
}

}  // namespace dbd
