// Resolvents of choices, with which unit propagation draws from the loss of options what all the others agree on.
#pragma once

#include "pigeonholes.h"

namespace dbd {

// If several options imply a literal, then that literal or one of the other options holds.
// Only short resolvents are added: each stands for at least one binary clause for every `ratio` of its literals.
inline void add_common_consequences(Formula& formula, const Lists& choices, size_t ratio) {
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

// If each option asks for one of some members of a group, then a member needs one of the options that allow it.
inline void add_reverse_supports(Formula& formula, const Lists& choices) {
    Lists in_groups = occurrences(formula.groups, formula.variable_count);
    Lists requests = grouped(formula.variable_count + 1, [&](auto put) {
        for (size_t number = 0; number < formula.clauses.size(); ++number) {
            int premise = 0, premises = 0;
            for (int literal : formula.clauses[number])
                if (literal < 0 && formula.known(literal) >= 0) premise = -literal, ++premises;
            if (premises == 1) put(premise, number);
        }
    });
    int64_t room = 2 * (formula.clauses.items.size() + formula.groups.items.size());
    auto request_within = [&](int option, int group) {
        auto is_outside = [&](int literal) {
            if (--room, literal < 0 || formula.known(literal) < 0) return false;
            Span own = in_groups[slot(literal)];
            return !std::binary_search(own.begin(), own.end(), group);
        };
        for (int number : requests[option])
            if (Span clause = formula.clauses[number]; std::none_of(clause.begin(), clause.end(), is_outside))
                return number;
        return -1;
    };
    std::vector<std::vector<int>> allowing(formula.variable_count + 1);
    std::vector<int> found, groups;
    Lists added;
    for (size_t number = 0; number < choices.size() && room > 0; ++number) {
        Span options = choices[number];
        groups.clear();
        for (int request : options.size() ? requests[options[0]] : Span{})
            for (int literal : formula.clauses[request])
                if (literal > 0 && !formula.known(literal)) {
                    groups.insert(groups.end(), in_groups[slot(literal)].begin(), in_groups[slot(literal)].end());
                    break;
                }
        std::sort(groups.begin(), groups.end());
        groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
        for (int group : groups) {
            found.clear();
            while (found.size() < options.size() && (found.empty() || found.back() >= 0) && room > 0)
                found.push_back(request_within(options[found.size()], group));
            if (found.size() < options.size() || found.back() < 0) continue;
            for (size_t i = 0; i < options.size(); ++i)
                for (int member : formula.clauses[found[i]])
                    if (member > 0 && formula.known(member) >= 0) allowing[member].push_back(options[i]);
            for (int member : formula.groups[group]) {
                std::vector<int>& own = allowing[member];
                if (--room, formula.known(member) >= 0 && !std::count(own.begin(), own.end(), member))
                    own.push_back(-member), added.add(own);
                own.clear();
            }
        }
    }
    for (size_t number = 0; number < added.size(); ++number) formula.clauses.add(added[number]);
}

inline void add_supports(Formula& formula, size_t ratio) {
    Lists choices = open_choices(formula);
    add_common_consequences(formula, choices, ratio);
    if (formula.groups.size()) add_reverse_supports(formula, choices);
}

}  // namespace dbd
