// What Python sees of the kernel: clauses by handle, and literals as integers.
//
// A literal is its sign (1 if positive) and then its atom in prefix order. A symbol is its number, and the variable
// with index i is ~i.
#pragma once

#include <stdexcept>
#include <vector>

#include "clause_sets.h"

namespace dbd {

constexpr int NEEDLESS = -1, EXHAUSTED = -2;

class Boundary : public ClauseSets {
  public:
    using Code = std::vector<int>;

    void add_symbol(int arity, int kind, int weight, int precedence, int level, int distance) {
        bank.symbols.push_back({arity, static_cast<Kind>(kind), weight, precedence, level, distance});
    }

    void add_queue(const std::vector<int>& t) {
        passive.add_queue({t.at(0), t.at(1), t.at(2), t.at(3), t.at(4), t.at(5), t.at(6), t.at(7), t.at(8)});
    }

    void add_coded_input(const Code& code, int64_t tag, bool is_goal, bool uses_conjecture) {
        Literals literals = decoded(code);
        add_input(literals, tag, is_goal, uses_conjecture);
    }

    void add_coded_consequence(const Code& code, int64_t tag, int premise) {
        Literals literals = decoded(code);
        add_consequence(literals, tag, at(premise));
    }

    int select_handle() {
        bool exhausted = false;
        Clause* given = select(exhausted);
        return given ? handle(given) : exhausted ? EXHAUSTED : NEEDLESS;
    }

    Clause* at(int handle) const { return clauses_.at(handle); }

    int handle(Clause* clause) {
        if (clause->handle < 0) {
            clause->handle = static_cast<int>(clauses_.size());
            clauses_.push_back(clause);
        }
        return clause->handle;
    }

    bool split(int clause) { return at(clause)->size() > 1 && splitter.split(at(clause)); }
    int rule(int clause) const { return static_cast<int>(at(clause)->rule); }
    Code literals(int clause) const { return encoded(at(clause)->literals); }
    Code component(int number) const { return encoded(splitter.component(number)); }
    Code assumptions(int clause) const { return {at(clause)->assumptions.begin(), at(clause)->assumptions.end()}; }

    Code eligible(int clause) const {
        Code flags;
        for (const Literal& literal : at(clause)->literals) flags.push_back(literal.eligible);
        return flags;
    }

    std::vector<int> parents(int clause) {
        std::vector<int> handles;
        for (Clause* parent : at(clause)->parents) handles.push_back(handle(parent));
        return handles;
    }

    // For each step of a rewriting, the term and then its reduct.
    Code rewrites(int handle) const {
        Code code;
        const Clause* clause = at(handle);
        for (size_t i = 0; clause->rule == Rule::rewriting && i + 1 < clause->parents.size(); ++i) {
            encode(clause->rewrites[i].from, code);
            encode(clause->rewrites[i].to, code);
        }
        return code;
    }

    std::vector<int> active() const {
        std::vector<int> handles;
        for (const Clause* clause : clauses_)
            if (clause->state == State::active) handles.push_back(clause->handle);
        return handles;
    }

  private:
    static void encode(const Term* term, Code& code) {
        code.push_back(term->symbol);
        for (const Term* child : term->children()) encode(child, code);
    }

    static Code encoded(Span<Literal> literals) {
        Code code;
        for (const Literal& literal : literals) {
            code.push_back(literal.positive);
            encode(literal.atom, code);
        }
        return code;
    }

    Term* decode(const Code& code, size_t& position) {
        int symbol = code.at(position++);
        if (symbol < 0) return bank.variable(~symbol);
        std::vector<Term*> arguments(bank.symbols.at(symbol).arity);
        for (Term*& argument : arguments) argument = decode(code, position);
        return bank.make(symbol, arguments.data());
    }

    Literals decoded(const Code& code) {
        Literals literals;
        for (size_t position = 0; position < code.size();) {
            bool positive = code[position++];
            literals.push_back({decode(code, position), positive});
        }
        return literals;
    }

    std::vector<Clause*> clauses_;
};

}  // namespace dbd
