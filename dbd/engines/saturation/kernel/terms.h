// The term bank. Equal terms are one object, so they compare by address. Atoms are terms too.
#pragma once

#include <cstdint>
#include <vector>

#include "arena.h"
#include "effort.h"

namespace dbd {

struct Clause;

// In the order of `Kind` in symbols.py.
enum class Kind { function, name, predicate, complete_predicate, equality };

struct Symbol {
    int arity;
    Kind kind;
    int weight;      // in the term ordering
    int precedence;  // distinct among symbols
    int level;       // an atom of a higher level is greater, whatever its arguments
    int distance;    // from the goal, for the passive queues
    int sort;        // of its value
};

constexpr int EQUALITY = 0;

inline uint32_t mixed(uint32_t seed, uint32_t value) {
    uint64_t product = (uint64_t{seed} * 0x9E3779B1u + value + 1) * 0xD6E8FEB86659FD93u;
    return static_cast<uint32_t>(product >> 32);
}

struct Term {
    int symbol;  // ~index for a variable
    uint32_t arity : 20;
    uint32_t sort : 12;
    uint32_t hash;
    uint32_t shape;          // a hash that takes all variables for the same
    uint32_t size;           // occurrences of symbols and variables
    uint32_t variables;      // occurrences of variables
    uint32_t variable_bits;  // bit i: some variable's index is i modulo 32
    uint32_t weight;
    uint32_t distance;
    uint32_t normal_at;  // the version of the rewrite rules under which it was last found irreducible
    uint64_t mark;       // see TermBank::fresh_mark
    Term* reduct;        // what `rule` rewrites it to
    Clause* rule;
    Term* parent;  // the first that was made with this one as its largest argument; it is not in the bank's table
    Term* arguments[];

    bool is_variable() const { return symbol < 0; }
    bool is_ground() const { return variables == 0; }
    bool is_equation() const { return symbol == EQUALITY; }
    int index() const { return ~symbol; }
    Span<Term* const> children() const { return {arguments, arity}; }

    bool contains(const Term* other) const {
        if (this == other) return true;
        if (size <= other->size || (other->variable_bits & ~variable_bits)) return false;
        for (const Term* child : children())
            if (child->contains(other)) return true;
        return false;
    }

    bool mentions(int head) const {
        return symbol == head || std::any_of(arguments, arguments + arity, [=](Term* t) { return t->mentions(head); });
    }

    bool has_variables_within(const Term* other) const {
        if (is_variable()) return other->contains(this);
        return std::all_of(arguments, arguments + arity, [=](Term* child) {
            return child->is_ground() || child->has_variables_within(other);
        });
    }

    template <class Visit>
    void each_variable(Visit&& visit) const {
        if (is_variable()) return visit(index());
        for (const Term* child : children())
            if (!child->is_ground()) child->each_variable(visit);
    }
};

class TermBank {
  public:
    std::vector<Symbol> symbols;

    // A variable stands only for terms of its sort. No clause has one index with two sorts.
    Term* variable(size_t index, uint32_t sort) {
        if (variables_.size() <= index) variables_.resize(index + 1);
        if (variables_[index].size() <= sort) variables_[index].resize(sort + 1);
        Term*& term = variables_[index][sort];
        if (!term) {
            term = blank(~static_cast<int>(index), 0, sort, mixed(sort, ~index));
            term->shape = 0;
            term->variables = term->weight = 1;
            term->variable_bits = 1u << index % 32;
        }
        return term;
    }

    // No term has a variable whose index is this or more.
    size_t variable_count() const { return variables_.size(); }

    // An equation gets its sides in a fixed order, so `s = t` and `t = s` are the same atom.
    Term* make(int symbol, Term* const* arguments) {
        if (symbol == EQUALITY && precedes(arguments[1], arguments[0])) {
            Term* swapped[] = {arguments[1], arguments[0]};
            return shared(symbol, swapped);
        }
        return shared(symbol, arguments);
    }

    Term* equation(Term* left, Term* right) {
        Term* sides[] = {left, right};
        return make(EQUALITY, sides);
    }

    // The term with `change` applied to each of its arguments.
    template <class Change>
    Term* map(Term* term, Change&& change) {
        Term* few[8];
        std::vector<Term*> many;
        Term** arguments = few;
        if (term->arity > 8) {
            many.resize(term->arity);
            arguments = many.data();
        }
        bool changed = false;
        for (uint32_t i = 0; i < term->arity; ++i) {
            arguments[i] = change(term->arguments[i]);
            changed |= arguments[i] != term->arguments[i];
        }
        return changed ? make(term->symbol, arguments) : term;
    }

    Term* replaced(Term* term, Term* from, Term* to) {
        if (term == from) return to;
        if (term->size <= from->size) return term;
        return map(term, [&](Term* child) { return replaced(child, from, to); });
    }

    bool has_kind(const Term* term, Kind kind) const {
        return !term->is_variable() && symbols[term->symbol].kind == kind;
    }

    // An even number that is no term's `mark`; nor is the next.
    uint64_t fresh_mark() { return mark_ += 2; }

    size_t memory() const { return arena_.size() + table_.size() * sizeof(Slot); }

  private:
    struct Slot {
        Term* term;
        uint32_t hash;
    };

    static bool precedes(const Term* left, const Term* right) {
        if (left->shape != right->shape) return left->shape > right->shape;
        return left->is_variable() ? left->symbol > right->symbol : left->hash < right->hash;
    }

    Term* blank(int symbol, uint32_t arity, uint32_t sort, uint32_t hash) {
        Term* term = arena_.allocate<Term>(arity * sizeof(Term*));
        *term = Term{symbol, arity, sort, hash, mixed(1, symbol), 1, 0, 0, 0, 0, 0, 0, nullptr, nullptr, nullptr};
        return term;
    }

    // Most large terms get one parent at most. Finding it through them spares a look into the table, far off in memory.
    Term* shared(int symbol, Term* const* arguments) {
        ++effort.terms;
        uint32_t arity = symbols[symbol].arity, hash = mixed(0, symbol);
        Term* largest = arity ? arguments[0] : nullptr;
        for (uint32_t i = 0; i < arity; ++i) {
            hash = mixed(hash, arguments[i]->hash);
            if (arguments[i]->size > largest->size) largest = arguments[i];
        }
        auto is_it = [&](const Term* term) {
            if (term->symbol != symbol) return false;
            uint32_t same = 0;
            while (same < arity && arguments[same] == term->arguments[same]) ++same;
            return same == arity;
        };
        if (largest && !largest->parent) return largest->parent = built(symbol, arguments, hash);
        if (largest && is_it(largest->parent)) return largest->parent;
        size_t mask = table_.size() - 1, slot = hash & mask;
        for (; table_[slot].term; slot = (slot + 1) & mask)
            if (table_[slot].hash == hash && is_it(table_[slot].term)) return table_[slot].term;
        Term* term = built(symbol, arguments, hash);
        table_[slot] = {term, hash};
        if (++count_ * 3 > table_.size() * 2) grow();
        return term;
    }

    Term* built(int symbol, Term* const* arguments, uint32_t hash) {
        Term* term = blank(symbol, symbols[symbol].arity, symbols[symbol].sort, hash);
        term->weight = symbols[symbol].weight;
        term->distance = symbols[symbol].distance;
        for (uint32_t i = 0; i < term->arity; ++i) {
            const Term* child = term->arguments[i] = arguments[i];
            term->shape = mixed(term->shape, child->shape);
            term->size += child->size;
            term->variables += child->variables;
            term->variable_bits |= child->variable_bits;
            term->weight += child->weight;
            term->distance += child->distance;
        }
        return term;
    }

    void grow() {
        std::vector<Slot> larger(table_.size() * 2);
        size_t mask = larger.size() - 1;
        for (Slot entry : table_) {
            if (!entry.term) continue;
            size_t slot = entry.hash & mask;
            while (larger[slot].term) slot = (slot + 1) & mask;
            larger[slot] = entry;
        }
        table_.swap(larger);
    }

    Arena arena_;
    std::vector<std::vector<Term*>> variables_;  // by index and sort
    std::vector<Slot> table_ = std::vector<Slot>(1024);
    size_t count_ = 0;
    uint64_t mark_ = 0;
};

}  // namespace dbd
