// Clauses in the form that a search for finite models grounds: no term inside another, few variables, inferred sorts.
//
// The places of symbols fall into one sort if a variable links them. A sort is monotonic if no variable of it stands
// bare in a positive equation. An element of such a sort can be copied, so it may be smaller than the domain.
#pragma once

#include <numeric>
#include <set>
#include <unordered_map>
#include <vector>

#include "clause.h"

namespace dbd {

// Of a function, the last variable is the value. Equality is between two variables, and always positive.
struct FlatLiteral {
    int symbol;
    bool positive;
    std::vector<int> variables;
};

struct FlatClause {
    std::vector<FlatLiteral> literals;
    std::vector<int> sorts;  // by variable
};

struct FlatSymbol {
    bool is_function = false;
    size_t uses = 0;
    std::vector<int> sorts;  // of its arguments, then of its value
};

class Flattening {
  public:
    std::vector<FlatSymbol> symbols;  // the bank's, then names for ground terms and for parts of clauses
    std::vector<FlatClause> clauses;
    std::vector<bool> is_monotonic;  // by sort

    Flattening(const TermBank& bank, const std::vector<Clause*>& inputs) {
        for (const Symbol& symbol : bank.symbols)
            add_symbol(symbol.kind == Kind::function || symbol.kind == Kind::name, symbol.arity);
        for (const Clause* clause : inputs) flatten(clause);
        while (!undefined_.empty()) {
            const Term* term = undefined_.back();
            undefined_.pop_back();
            define(term);
        }
        number_sorts();
    }

  private:
    int add_node() {
        leaders_.push_back(static_cast<int>(leaders_.size()));
        return leaders_.back();
    }

    static int root(std::vector<int>& leaders, int node) {
        while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
        return node;
    }

    static void unite(std::vector<int>& leaders, int one, int other) {
        int leader = root(leaders, other);
        leaders[root(leaders, one)] = leader;
    }

    int add_symbol(bool is_function, size_t arity) {
        FlatSymbol& symbol = symbols.emplace_back();
        symbol.is_function = is_function;
        while (symbol.sorts.size() < arity + is_function) symbol.sorts.push_back(add_node());
        return static_cast<int>(symbols.size()) - 1;
    }

    // A compound ground term is a new constant.
    FlatLiteral applied(const Term* term, bool positive, bool opens) {
        if (opens || term->arity == 0 || !term->is_ground()) {
            FlatLiteral literal{term->symbol, positive, {}};
            for (const Term* child : term->children()) literal.variables.push_back(variable_for(child));
            return literal;
        }
        auto [known, is_new] = names_.try_emplace(term, symbols.size());
        if (is_new) add_symbol(true, 0), undefined_.push_back(term);
        return {known->second, positive, {}};
    }

    int add_variable() {
        same_.push_back(static_cast<int>(same_.size()));
        return same_.back();
    }

    void add_value(FlatLiteral literal, int value) {
        literal.variables.push_back(value);
        literals_.push_back(std::move(literal));
    }

    int variable_for(const Term* term) {
        ++effort.terms;
        if (auto known = variables_.find(term); known != variables_.end()) return known->second;
        int variable = variables_[term] = add_variable();
        if (!term->is_variable()) add_value(applied(term, false, false), variable);
        return variable;
    }

    void define(const Term* term) {
        int value = add_variable();
        add_value(applied(term, false, true), value);
        add_value({names_[term], true, {}}, value);
        finish();
    }

    void flatten(const Clause* clause) {
        for (const Literal& literal : clause->literals) {
            if (!literal.atom->is_equation()) {
                FlatLiteral flat = applied(literal.atom, literal.positive, true);
                literals_.push_back(std::move(flat));
            } else if (!literal.positive) {
                int left = variable_for(literal.side(0)), right = variable_for(literal.side(1));
                unite(same_, left, right);
            }
        }
        for (const Literal& literal : clause->literals) {
            if (!literal.positive || !literal.atom->is_equation()) continue;
            auto has_variable = [&](const Term* term) { return term->is_variable() || variables_.count(term); };
            bool swaps = has_variable(literal.side(0));
            const Term* side = literal.side(swaps);
            int value = variable_for(literal.side(!swaps));
            add_value(
                has_variable(side) ? FlatLiteral{EQUALITY, true, {variable_for(side)}} : applied(side, true, false),
                value);
        }
        finish();
    }

    void finish() {
        std::vector<int> nodes(same_.size());
        std::vector<bool> is_value(same_.size());
        for (int& node : nodes) node = add_node();
        for (FlatLiteral& literal : literals_) {
            FlatSymbol& symbol = symbols[literal.symbol];
            ++symbol.uses;
            for (size_t i = 0; i < literal.variables.size(); ++i) {
                int variable = literal.variables[i] = root(same_, literal.variables[i]);
                unite(leaders_, nodes[variable],
                      literal.symbol == EQUALITY ? nodes[literal.variables[0]] : symbol.sorts[i]);
            }
            if (symbol.is_function && !literal.positive) is_value[literal.variables.back()] = true;
        }
        for (const FlatLiteral& literal : literals_) {
            bool is_equality = literal.symbol == EQUALITY;
            if (!literal.positive || !(is_equality || symbols[literal.symbol].is_function)) continue;
            int last = literal.variables.back();
            if (!is_value[last] || (is_equality && !is_value[literal.variables[0]])) bare_.push_back(nodes[last]);
        }
        while (split_off(nodes)) continue;
        add_clause(std::exchange(literals_, {}), nodes);
        variables_.clear();
        same_.clear();
    }

    // Name the literals of the variable with the fewest neighbours, if those are not all the variables.
    bool split_off(const std::vector<int>& nodes) {
        std::vector<std::set<int>> neighbours(nodes.size());
        for (const FlatLiteral& literal : literals_)
            for (int variable : literal.variables) {
                effort.terms += literal.variables.size();
                neighbours[variable].insert(literal.variables.begin(), literal.variables.end());
            }
        size_t count = 0;
        int best = -1;
        for (int variable = 0; variable < static_cast<int>(nodes.size()); ++variable) {
            if (neighbours[variable].empty()) continue;
            ++count;
            if (best < 0 || neighbours[variable].size() < neighbours[best].size()) best = variable;
        }
        if (count <= 2 || neighbours[best].size() == count) return false;
        const std::set<int>& near = neighbours[best];
        std::vector<FlatLiteral> part, rest;
        std::set<int> shared;
        for (FlatLiteral& literal : literals_) {
            auto is_near = [&](int variable) { return near.count(variable) > 0; };
            bool is_inside = std::all_of(literal.variables.begin(), literal.variables.end(), is_near);
            if (!is_inside)
                std::copy_if(literal.variables.begin(), literal.variables.end(), std::inserter(shared, shared.end()),
                             is_near);
            (is_inside ? part : rest).push_back(std::move(literal));
        }
        FlatLiteral name{add_symbol(false, shared.size()), false, {shared.begin(), shared.end()}};
        symbols.back().uses = 2;
        for (size_t i = 0; i < shared.size(); ++i) unite(leaders_, symbols.back().sorts[i], nodes[name.variables[i]]);
        part.push_back(name);
        add_clause(std::move(part), nodes);
        name.positive = true;
        rest.push_back(name);
        literals_ = std::move(rest);
        return true;
    }

    void add_clause(std::vector<FlatLiteral> literals, const std::vector<int>& nodes) {
        FlatClause& clause = clauses.emplace_back();
        std::unordered_map<int, int> numbers;
        for (FlatLiteral& literal : literals)
            for (int& variable : literal.variables) {
                auto [known, is_new] = numbers.try_emplace(variable, numbers.size());
                if (is_new) clause.sorts.push_back(nodes[variable]);
                variable = known->second;
            }
        clause.literals = std::move(literals);
    }

    void number_sorts() {
        std::unordered_map<int, int> numbers;
        auto number = [&](int& node) {
            node = numbers.try_emplace(root(leaders_, node), numbers.size()).first->second;
        };
        symbols[EQUALITY].uses = 0;
        for (FlatClause& clause : clauses) std::for_each(clause.sorts.begin(), clause.sorts.end(), number);
        for (FlatSymbol& symbol : symbols)
            if (symbol.uses) std::for_each(symbol.sorts.begin(), symbol.sorts.end(), number);
        std::for_each(bare_.begin(), bare_.end(), number);
        is_monotonic.assign(numbers.size(), true);
        for (int sort : bare_) is_monotonic[sort] = false;
    }

    std::vector<int> leaders_;  // of the nodes, which are places and variables; until the end, they stand for sorts
    std::vector<int> bare_;
    std::unordered_map<const Term*, int> names_;
    std::vector<const Term*> undefined_;
    // Of the clause in hand:
    std::vector<FlatLiteral> literals_;
    std::unordered_map<const Term*, int> variables_;
    std::vector<int> same_;  // the leaders of variables that a disequation joins
};

}  // namespace dbd
