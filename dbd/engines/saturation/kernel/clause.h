// Clauses with their derivations, and the store that makes them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

#include "substitution.h"

namespace dbd {

struct Literal {
    Term* atom;
    bool positive;
    bool eligible = false;  // for inferences, while the clause is active

    bool operator==(const Literal& other) const { return atom == other.atom && positive == other.positive; }
    Term* side(int which) const { return atom->arguments[which]; }
};

using Literals = std::vector<Literal>;

// A truth value for a component of a split clause: 2 * component, plus 1 if it is false.
using Assumption = int;

// In the order of `Rule` in proofs.py.
enum class Rule : uint8_t {
    input,
    theory,
    resolution,
    factoring,
    superposition,
    equality_resolution,
    equality_factoring,
    rewriting,
    subsumption_resolution,
    unique_names,
    component,
    splitting,
    propagation,
    unit_resolution,
    instantiation,
};

enum class State : uint8_t { idle, passive, active, orphaned };

struct Rewrite {
    Term* from;
    Term* to;
};

// Says that one of the literals is true if all the assumptions are.
struct Clause {
    Span<Literal> literals;
    Span<Assumption> assumptions;  // sorted
    Span<Clause*> parents;
    union {
        Rewrite* rewrites;  // Rule::rewriting: one for each parent but the first
        int64_t tag;        // Rule::input and Rule::theory: the caller's number for its justification
    };
    Clause* generated_as;  // until it is first selected: the conclusion that was simplified to it
    uint32_t ticket;       // changes with `state`, which cancels its entries in queues and lists
    uint32_t visited;      // by this subsumption query
    int handle;            // its number outside the kernel, or -1
    uint16_t age;
    uint16_t penalty;
    uint8_t level;  // the least of its inputs': how many steps of relevance lie between them and the goal
    Rule rule;
    State state;
    bool simplifies;        // it is in the indexes of rewriting and subsumption
    bool is_goal;           // descends from the goal, as far as the heuristics care
    bool uses_conjecture;   // its derivation does
    bool has_rival_maxima;  // no literal is selected and several are maximal

    size_t size() const { return literals.size(); }
    bool is_ground() const {
        return std::all_of(literals.begin(), literals.end(), [](Literal each) { return each.atom->is_ground(); });
    }
    size_t positives() const {
        return std::count_if(literals.begin(), literals.end(), [](Literal each) { return each.positive; });
    }
    bool is_unit_equation() const { return size() == 1 && literals[0].positive && literals[0].atom->is_equation(); }
    bool assumes(Assumption assumption) const {
        return std::binary_search(assumptions.begin(), assumptions.end(), assumption);
    }
};

class ClauseStore {
  public:
    Arena arena;

    explicit ClauseStore(TermBank& bank) : bank_(bank), renamer_(bank) {}

    // Drop repeated literals and `t != t`. False if the literals make a tautology.
    bool tidy(Literals& literals) {
        uint64_t seen = bank_.fresh_mark();
        size_t kept = 0;
        for (Literal literal : literals) {
            if (literal.atom->is_equation()) {
                if (literal.side(0) == literal.side(1)) {
                    if (literal.positive) return false;
                    continue;
                }
                if (!literal.positive && equates_names(literal)) return false;
            }
            if (literal.atom->mark == seen + !literal.positive) return false;
            if (literal.atom->mark == seen + literal.positive) continue;
            literal.atom->mark = seen + literal.positive;
            literals[kept++] = {literal.atom, literal.positive};
        }
        literals.resize(kept);
        return true;
    }

    bool equates_names(Literal literal) const {
        return literal.atom->is_equation() && bank_.has_kind(literal.side(0), Kind::name) &&
               bank_.has_kind(literal.side(1), Kind::name);
    }

    // A conclusion that rests on the assumptions of all its parents, and is as old as the first.
    Clause* derive(Rule rule, const Literals& literals, const std::vector<Clause*>& parents) {
        Clause* clause = make(rule, literals, parents);
        for (const Clause* parent : parents) clause->assumptions = united(clause->assumptions, parent->assumptions);
        return clause;
    }

    // A conclusion under just these assumptions.
    Clause* assuming(std::vector<Assumption> assumptions, Rule rule, const Literals& literals,
                     const std::vector<Clause*>& parents) {
        std::sort(assumptions.begin(), assumptions.end());
        Clause* clause = make(rule, literals, parents);
        clause->assumptions = {arena.copy(assumptions), assumptions.size()};
        return clause;
    }

    // Put the large literals first and number the variables in order, which makes most variants equal.
    void normalise(Span<Literal> literals) {
        std::sort(literals.begin(), literals.end(), [](const Literal& left, const Literal& right) {
            if (left.atom->size != right.atom->size) return left.atom->size > right.atom->size;
            if (left.atom->shape != right.atom->shape) return left.atom->shape < right.atom->shape;
            if (left.positive != right.positive) return right.positive;
            return left.atom->variable_bits < right.atom->variable_bits;
        });
        int next = 0;
        bool in_order = true;
        for (const Literal& literal : literals)
            literal.atom->each_variable([&](int index) {
                in_order &= index <= next;
                next += index == next;
            });
        if (in_order) return;
        renamer_.reset();
        for (Literal& literal : literals) literal.atom = renamer_.apply(literal.atom, 0);
    }

    void set_state(Clause* clause, State state) {
        clause->state = state;
        clause->ticket = ++tickets_;
    }

  private:
    Clause* make(Rule rule, const Literals& literals, const std::vector<Clause*>& parents) {
        Clause* clause = arena.allocate<Clause>();
        *clause = Clause{};
        clause->literals = {arena.copy(literals), literals.size()};
        clause->parents = {arena.copy(parents), parents.size()};
        clause->rule = rule;
        clause->handle = -1;
        if (!parents.empty()) clause->age = parents[0]->age, clause->level = parents[0]->level;
        for (const Clause* parent : parents) {
            clause->level = std::min(clause->level, parent->level);
            clause->is_goal |= parent->is_goal;
            clause->uses_conjecture |= parent->uses_conjecture;
        }
        return clause;
    }

    Span<Assumption> united(Span<Assumption> left, Span<Assumption> right) {
        if (left.empty()) return right;
        if (right.empty() || left.first == right.first) return left;
        merged_.clear();
        std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(merged_));
        if (merged_.size() == left.size()) return left;
        return merged_.size() == right.size() ? right : Span<Assumption>{arena.copy(merged_), merged_.size()};
    }

    TermBank& bank_;
    Unifier renamer_;
    std::vector<Assumption> merged_;
    uint32_t tickets_ = 0;
};

// Hashing and equality of normalised literals.
struct SameLiterals {
    size_t operator()(Span<Literal> literals) const {
        uint32_t hash = 0;
        for (const Literal& literal : literals) hash = mixed(hash, literal.atom->hash + literal.positive);
        return hash;
    }

    bool operator()(Span<Literal> left, Span<Literal> right) const {
        return std::equal(left.begin(), left.end(), right.begin(), right.end());
    }
};

}  // namespace dbd
