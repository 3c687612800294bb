// Preprocessing of the input clauses. What is left has a model just if they have, and `restore` makes one of the other.
//
// A clause is blocked on a literal if all its resolvents there are valid or among the other clauses: a model of those
// stays one when that literal is made true wherever the clause fails. Eliminating a predicate adds the resolvents
// first, and so blocks all its clauses. A resolvent unifies only variables, and keeps the other pairs of arguments as
// disequations, unless models may be taken to be Herbrand's.
#pragma once

#include <vector>

#include "interpretation.h"
#include "term_index.h"

namespace dbd {

struct Removal {
    Clause* clause;
    Term* head;  // the atom that the clause is blocked on, or the side that its equation defines
};

class Eliminator {
  public:
    std::vector<Removal> removed;  // in order

    Eliminator(TermBank& bank, ClauseStore& store) : bank_(bank), store_(store), unifier_(bank), matcher_(bank) {}

    // Predicates of one sign always go. A definition that is not used goes if `unfolding` is 1, and any if it is 2.
    void run(std::vector<Clause*>& clauses, int unfolding, bool blocked, bool predicates, bool is_herbrand) {
        is_herbrand_ = is_herbrand;
        clauses_ = &clauses;
        users_.assign(2 * bank_.symbols.size(), {});
        for (Clause* clause : clauses) note(clause);
        tries_ = MOST_TRIES + 20 * clauses.size();
        for (size_t before = SIZE_MAX, round = 0; before != removed.size() && round < MOST_ROUNDS; ++round) {
            before = removed.size();
            for (size_t i = 0; unfolding && i < clauses.size(); ++i) unfold(clauses[i], unfolding > 1);
            for (size_t i = 0; i < clauses.size(); ++i) remove_if_blocked(clauses[i], blocked);
            for (size_t symbol = 0; predicates && symbol < bank_.symbols.size(); ++symbol) eliminate(symbol);
        }
        drop_gone(clauses);
        users_ = {};
    }

    // Change a model of what is left so that it satisfies the removed clauses too. False if that is too much work.
    bool restore(Interpretation& model) const {
        double instances = 0;
        for (Removal each : removed) {
            int variables = each.head->arity;
            for (const Literal& literal : each.clause->literals)
                literal.atom->each_variable([&](int index) { variables = std::max(variables, index + 1); });
            if ((instances += std::pow(model.size, variables)) > MOST_CELLS) return false;
        }
        model.tables.resize(bank_.symbols.size());
        for (auto each = removed.rbegin(); each != removed.rend(); ++each) {
            Term* head = each->head;
            size_t cells = 1;
            for (uint32_t i = 0; i < head->arity; ++i) cells *= model.size;
            std::vector<int>& table = model.tables[head->symbol];
            table.resize(cells);
            const Literal& own = *std::find_if(each->clause->literals.begin(), each->clause->literals.end(),
                                               [&](Literal l) { return l.atom == head || each->clause->size() == 1; });
            for (bool is_changing = true; std::exchange(is_changing, false);)  // the clause may deny its head too
                model.any_false_instance(each->clause, SIZE_MAX, [&] {
                    int value = own.atom == head ? own.positive : model.value(own.side(own.side(0) == head));
                    table[model.cell(head)] = value;
                    is_changing = true;
                    return false;
                });
        }
        return true;
    }

  private:
    static constexpr size_t MOST_ROUNDS = 12, MOST_PAIRS = 400, LARGEST_UNFOLDED = 200;
    static constexpr int64_t MOST_TRIES = 100000;
    enum class Resolvent { valid, plain, constrained };

    static bool is_gone(const Clause* clause) { return clause->state == State::orphaned; }
    static void drop_gone(std::vector<Clause*>& list) {
        list.erase(std::remove_if(list.begin(), list.end(), is_gone), list.end());
    }

    // The clauses with a function, or with a predicate of this sign. Some may be gone.
    std::vector<Clause*>& users(int symbol, bool positive = false) { return users_[2 * symbol + positive]; }

    void note(Clause* clause) {
        auto add = [&](std::vector<Clause*>& list) {
            if (list.empty() || list.back() != clause) list.push_back(clause);
        };
        uint64_t mark = bank_.fresh_mark();
        for (const Literal& literal : clause->literals) {
            add(users(literal.atom->symbol, literal.positive));
            for (Term* argument : literal.atom->children())
                each_new_subterm(argument, mark, [&](Term* term) { add(users(term->symbol)); });
        }
    }

    void add(Clause* clause) {
        store_.normalise(clause->literals);
        clauses_->push_back(clause);
        note(clause);
    }

    void remove(Clause* clause, Term* head) {
        clause->state = State::orphaned;
        removed.push_back({clause, head});
    }

    // `hidden` leaves out all of the partner's literals that are like the one resolved on.
    Resolvent resolve(Clause* clause, const Literal& own, Clause* partner, const Literal& other, bool hidden) {
        --tries_;
        unifier_.reset();
        literals_.clear();
        std::vector<uint32_t> unsolved;
        if (is_herbrand_ && !unifier_.unify(own.atom, 0, other.atom, 1)) return Resolvent::valid;
        for (uint32_t i = 0; !is_herbrand_ && i < own.atom->arity; ++i)
            if (!unifier_.solve(own.atom->arguments[i], 0, other.atom->arguments[i], 1)) unsolved.push_back(i);
        try {
            for (uint32_t i : unsolved) {
                Term* left = unifier_.apply(own.atom->arguments[i], 0);
                Term* right = unifier_.apply(other.atom->arguments[i], 1);
                if (left != right) literals_.push_back({bank_.equation(left, right), false});
            }
            bool is_plain = literals_.empty();
            for (const Literal& each : clause->literals)
                if (&each != &own) literals_.push_back({unifier_.apply(each.atom, 0), each.positive});
            for (const Literal& each : partner->literals)
                if (hidden ? each.atom->symbol != other.atom->symbol || each.positive != other.positive
                           : &each != &other)
                    literals_.push_back({unifier_.apply(each.atom, 1), each.positive});
            return !store_.tidy(literals_) ? Resolvent::valid : is_plain ? Resolvent::plain : Resolvent::constrained;
        } catch (const TermTooLarge&) {
            return Resolvent::constrained;
        }
    }

    bool is_blocked(Clause* clause, const Literal& own, bool resolves) {
        std::vector<Clause*>& partners = users(own.atom->symbol, !own.positive);
        while (!partners.empty() && is_gone(partners.back())) partners.pop_back();
        if (!partners.empty() && (!resolves || tries_ < 0)) return false;
        for (Clause* partner : partners)
            for (const Literal& other : partner->literals)
                if (!is_gone(partner) && other.atom->symbol == own.atom->symbol && other.positive != own.positive &&
                    resolve(clause, own, partner, other, true) != Resolvent::valid)
                    return false;
        return true;
    }

    void remove_if_blocked(Clause* clause, bool resolves) {
        ++effort.nodes;
        for (const Literal& own : clause->literals)
            if (!is_gone(clause) && bank_.has_kind(own.atom, Kind::predicate) && is_blocked(clause, own, resolves))
                remove(clause, own.atom);
    }

    // The clause's only literal with this predicate, or null if it has several.
    static const Literal* only_literal(const Clause* clause, int symbol) {
        const Literal* found = nullptr;
        for (const Literal& literal : clause->literals)
            if (literal.atom->symbol == symbol && std::exchange(found, &literal)) return nullptr;
        return found;
    }

    static int64_t size_of(Span<Literal> literals) {
        int64_t size = 0;
        for (const Literal& literal : literals) size += literal.atom->size;
        return size;
    }

    // Only if that adds no clause, and few symbols.
    void eliminate(int symbol) {
        if (bank_.symbols[symbol].kind != Kind::predicate || tries_ < 0) return;
        for (bool positive : {false, true}) drop_gone(users(symbol, positive));
        std::vector<Clause*> sides[] = {users(symbol, true), users(symbol, false)};
        if (sides[0].size() * sides[1].size() > MOST_PAIRS) return;
        int64_t room = 0;
        for (auto& side : sides)
            for (Clause* clause : side) {
                if (!only_literal(clause, symbol)) return;
                room += size_of(clause->literals) * 5 / 4;
            }
        std::vector<std::pair<Literals, std::vector<Clause*>>> resolvents;
        for (Clause* left : sides[0])
            for (Clause* right : sides[1]) {
                Resolvent kind = resolve(left, *only_literal(left, symbol), right, *only_literal(right, symbol), false);
                if (kind == Resolvent::valid) continue;
                resolvents.push_back({literals_, {left, right}});
                room -= size_of({literals_.data(), literals_.size()});
                if (kind == Resolvent::constrained || room < 0 || resolvents.size() > sides[0].size() + sides[1].size())
                    return;
            }
        for (auto& side : sides)
            for (Clause* clause : side) remove(clause, only_literal(clause, symbol)->atom);
        for (auto& [literals, parents] : resolvents) add(store_.derive(Rule::resolution, literals, parents));
    }

    bool defines(Term* head, const Term* body) {
        if (!bank_.has_kind(head, Kind::function) || head->variables != head->arity) return false;
        uint64_t seen = bank_.fresh_mark();
        for (Term* argument : head->children())
            if (!argument->is_variable() || std::exchange(argument->mark, seen) == seen) return false;
        return !body->mentions(head->symbol) && body->has_variables_within(head);
    }

    void unfold(Clause* clause, bool if_used) {
        for (int side = 0; side < 2 && !is_gone(clause) && clause->is_unit_equation(); ++side) {
            Term *head = clause->literals[0].side(side), *body = clause->literals[0].side(1 - side);
            if (!defines(head, body) || tries_ < 0) continue;
            drop_gone(users(head->symbol));
            std::vector<Clause*> others = users(head->symbol);
            others.erase(std::find(others.begin(), others.end(), clause));
            if ((if_used || others.empty()) && unfold_in(others, clause, head, body)) remove(clause, head);
        }
    }

    // In all the clauses, or in none if one would grow too much.
    bool unfold_in(const std::vector<Clause*>& others, Clause* definition, Term* head, Term* body) {
        std::vector<Clause*> results;
        try {
            for (Clause* other : others) {
                --tries_;
                literals_.clear();
                steps_.clear();
                for (const Literal& each : other->literals)
                    literals_.push_back({unfolded(each.atom, head, body), each.positive});
                if (!store_.tidy(literals_)) continue;
                std::vector<Clause*> parents(1 + steps_.size(), definition);
                parents[0] = other;
                results.push_back(store_.derive(Rule::rewriting, literals_, parents));
                results.back()->rewrites = store_.arena.copy(steps_);
            }
        } catch (const TermTooLarge&) {
            return false;
        }
        for (Clause* other : others) other->state = State::orphaned;
        for (Clause* result : results) add(result);
        return true;
    }

    Term* unfolded(Term* term, Term* head, Term* body) {
        Term* result = bank_.map(term, [&](Term* child) { return unfolded(child, head, body); });
        if (result->symbol == head->symbol) {
            matcher_.reset();
            matcher_.match(head, result);
            steps_.push_back({result, matcher_.apply(body)});
            result = steps_.back().to;
        }
        if (result->size > LARGEST_UNFOLDED && result->size > term->size) throw TermTooLarge{};
        return result;
    }

    TermBank& bank_;
    ClauseStore& store_;
    Unifier unifier_;
    Matcher matcher_;
    std::vector<Clause*>* clauses_ = nullptr;
    std::vector<std::vector<Clause*>> users_;
    Literals literals_;
    std::vector<Rewrite> steps_;
    int64_t tries_ = 0;
    bool is_herbrand_ = false;
};

}  // namespace dbd
