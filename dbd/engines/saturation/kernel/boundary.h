// What Python sees of the kernel: clauses by handle, and literals as integers.
//
// A literal is its sign (1 if positive) and then its atom in prefix order. A symbol is its number, and the variable
// with index i and sort s is ~(i * sorts + s).
#pragma once

#include <stdexcept>
#include <vector>

#include "finder.h"
#include "loop.h"

namespace dbd {

constexpr int PAUSED = -1, EXHAUSTED = -2, REFUTED = -3;

class Boundary : public Loop {
  public:
    using Code = std::vector<int>;

    int sorts = 1;
    std::unique_ptr<Finder> finder;

    void add_symbol(int arity, int kind, int weight, int precedence, int level, int distance, int sort) {
        bank.symbols.push_back({arity, static_cast<Kind>(kind), weight, precedence, level, distance, sort});
    }

    void add_queue(const std::vector<int>& t) {
        passive.add_queue({t.at(0), t.at(1), t.at(2), t.at(3), t.at(4), t.at(5), t.at(6), t.at(7), t.at(8), t.at(9),
                           t.at(10), t.at(11), t.at(12), t.at(13), t.at(14)});
    }

    void add_coded_input(const Code& code, int64_t tag, int level, bool is_goal, bool uses_conjecture) {
        Literals literals = decoded(code);
        Clause* clause = make_input(literals, tag, level, is_goal, uses_conjecture);
        if (!clause) return;
        store.normalise(clause->literals);
        inputs.push_back(clause);
    }

    void add_coded_consequence(const Code& code, int64_t tag, int premise) {
        Literals literals = decoded(code);
        add_consequence(literals, tag, at(premise));
    }

    int run_for(uint64_t done, uint64_t work) {
        bool exhausted = false;
        Clause* given = run(done, work, exhausted);
        return given ? handle(given) : refutation() ? REFUTED : exhausted ? EXHAUSTED : PAUSED;
    }

    // For each clause that preprocessing removed, its handle and then the code of its head.
    std::vector<Code> removed() {
        std::vector<Code> rows;
        for (Removal each : eliminator.removed) encode(each.head, rows.emplace_back(1, handle(each.clause)));
        return rows;
    }

    void start_finder(bool with_goals) {
        std::vector<Clause*> clauses;
        for (Clause* clause : inputs)
            if (with_goals || !clause->is_goal) clauses.push_back(clause);
        finder = std::make_unique<Finder>(bank, clauses);
    }

    // The queues go by the finder's model from now on, if it is small enough.
    void follow_model() { finder->read(passive.pricing.model, bank.symbols.size()); }

    // The finder's model with the removed clauses restored: a row with its size, then the tables. Or nothing.
    std::vector<Code> model() {
        Interpretation found;
        if (!finder->read(found, bank.symbols.size()) || !eliminator.restore(found)) return {};
        found.tables.insert(found.tables.begin(), Code{found.size});
        return found.tables;
    }

    Clause* at(int handle) const { return clauses_.at(handle); }

    int handle(Clause* clause) {
        if (clause->handle < 0) {
            clause->handle = static_cast<int>(clauses_.size());
            clauses_.push_back(clause);
        }
        return clause->handle;
    }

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

    std::vector<int> active() {
        std::vector<int> handles;
        for (Clause* clause : activated)
            if (clause->state == State::active) handles.push_back(handle(clause));
        std::sort(handles.begin(), handles.end());
        handles.erase(std::unique(handles.begin(), handles.end()), handles.end());
        return handles;
    }

  private:
    void encode(const Term* term, Code& code) const {
        code.push_back(term->is_variable() ? ~(term->index() * sorts + static_cast<int>(term->sort)) : term->symbol);
        for (const Term* child : term->children()) encode(child, code);
    }

    Code encoded(Span<Literal> literals) const {
        Code code;
        for (const Literal& literal : literals) {
            code.push_back(literal.positive);
            encode(literal.atom, code);
        }
        return code;
    }

    Term* decode(const Code& code, size_t& position) {
        int symbol = code.at(position++);
        if (symbol < 0) return bank.variable(~symbol / sorts, ~symbol % sorts);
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
