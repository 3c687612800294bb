// The generating rules of the superposition calculus. s is the most general unifier of the parts named beside a rule.
//
//     C | A    D | ~B                          C | A | B
//     ---------------  resolution (A, B)       ---------  factoring (A, B)
//        (C | D)s                              (C | A)s
//
//     C | l = r    D[u]                        C | l != r
//     -----------------  superposition (l, u)  ----------  equality resolution (l, r)
//        (C | D[r])s                               Cs
//
//       C | l = r | u = v
//     ----------------------  equality factoring (l, u)
//     (C | r != v | u = v)s
//
// Only eligible literals take part, and only sides of equations that are not the smaller. u is no variable in
// superposition, which replaces every occurrence of it at once.
// Source: Bachmair and Ganzinger, Rewrite-based Equational Theorem Proving with Selection and Simplification (1994).
#pragma once

#include <vector>

#include "options.h"
#include "rewriting.h"
#include "term_index.h"

namespace dbd {

// A term in an eligible literal of an active clause.
struct Place {
    Clause* clause;
    Term* term;
    int literal;
    int side;  // of an equation

    bool operator==(const Place& other) const {
        return clause == other.clause && term == other.term && literal == other.literal && side == other.side;
    }
    const Literal& in() const { return clause->literals[literal]; }
    Term* opposite() const { return in().side(1 - side); }
};

// An inference that the indexes propose; unification or the ordering may still rule it out.
struct Inference {
    Rule rule;
    Place first;
    Place second;
};

class InferenceIndex {
  public:
    InferenceIndex(TermBank& bank, Ordering& ordering, const Options& options)
        : bank_(bank), ordering_(ordering), options_(options) {}

    void update(Clause* clause, bool present) {
        each_place(
            clause, [&](Place atom) { atoms_[atom.in().positive].update(atom.term, atom, present); },
            [&](Place side) { sources_.update(side.term, side, present); },
            [&](Place subterm) { targets_.update(subterm.term, subterm, present); });
    }

    // Append the inferences between `given`, which is in the index, and all that is in the index.
    void propose(Clause* given, std::vector<Inference>& found) {
        auto on_atom = [&](Place atom) {
            atoms_[!atom.in().positive].find<Retrieve::unifiable>(atom.term, [&](const Place& other) {
                if (!options_.matches_triggers || atom.term->is_ground() || other.term->is_ground())
                    found.push_back({Rule::resolution, atom, other});
                return false;
            });
            if (atom.in().positive != options_.swaps_signs && !atom.term->is_equation()) propose_factors(atom, found);
        };
        auto on_source = [&](Place side) {
            targets_.find<Retrieve::unifiable>(side.term, [&](const Place& target) {
                found.push_back({Rule::superposition, side, target});
                return false;
            });
            propose_factors(side, found);
        };
        auto on_target = [&](Place target) {
            sources_.find<Retrieve::unifiable>(target.term, [&](const Place& side) {
                if (side.clause != given) found.push_back({Rule::superposition, side, target});
                return false;
            });
        };
        each_place(given, on_atom, on_source, on_target);
        for (int i = 0; i < static_cast<int>(given->size()); ++i) {
            const Literal& literal = given->literals[i];
            if (literal.eligible && !literal.positive && literal.atom->is_equation())
                found.push_back({Rule::equality_resolution, {given, literal.side(0), i, 0}, {}});
        }
    }

    // About how many inferences the literal would have if it were eligible, counted up to `limit`.
    int partners(const Literal& literal, int limit) {
        int count = 0;
        auto add = [&](const Place&) { return ++count >= limit; };
        if (!literal.atom->is_equation()) atoms_[!literal.positive].find<Retrieve::unifiable>(literal.atom, add);
        uint64_t mark = bank_.fresh_mark();
        for (Term* argument : literal.atom->children()) {
            if (!options_.has_equality) break;
            if (literal.atom->is_equation() && literal.positive) targets_.find<Retrieve::unifiable>(argument, add);
            each_new_subterm(argument, mark, [&](Term* term) { sources_.find<Retrieve::unifiable>(term, add); });
        }
        return count;
    }

  private:
    // The ordering never lets `X = Y | C[X, Y]` prove a goal `s = t`, so these two resolve as if on a predicate.
    // Source: Gupta, Kovacs, Kragl and Voronkov, Extensional Crisis and Proving Identity (2014).
    static bool resolves_as_atom(const Clause* clause, const Literal& literal) {
        if (!literal.atom->is_equation()) return false;
        if (!literal.positive) return literal.eligible && literal.atom->is_ground() && clause->is_goal;
        auto has_just_these_variables = [&](const Literal& other) {
            return other.atom->variable_bits == literal.atom->variable_bits;
        };
        return literal.side(0)->is_variable() && literal.side(1)->is_variable() && clause->size() <= 3 &&
               std::all_of(clause->literals.begin(), clause->literals.end(), has_just_these_variables);
    }

    template <class OnAtom, class OnSource, class OnTarget>
    void each_place(Clause* clause, OnAtom&& on_atom, OnSource&& on_source, OnTarget&& on_target) {
        for (int i = 0; i < static_cast<int>(clause->size()); ++i) {
            const Literal& literal = clause->literals[i];
            if (options_.uses_extensionality && resolves_as_atom(clause, literal))
                on_atom({clause, literal.atom, i, 0});
            if (!literal.eligible) continue;
            if (!literal.atom->is_equation()) {
                on_atom({clause, literal.atom, i, 0});
                if (!options_.has_equality) continue;
                uint64_t mark = bank_.fresh_mark();
                for (Term* argument : literal.atom->children())
                    each_new_subterm(argument, mark, [&](Term* term) { on_target({clause, term, i, 0}); });
                continue;
            }
            for (int side : {0, 1}) {
                if (ordering_.greater(literal.side(1 - side), literal.side(side))) continue;
                if (literal.positive) on_source({clause, literal.side(side), i, side});
                each_new_subterm(literal.side(side), bank_.fresh_mark(),
                                 [&](Term* term) { on_target({clause, term, i, side}); });
            }
        }
    }

    static void propose_factors(Place place, std::vector<Inference>& found) {
        for (int i = 0; i < static_cast<int>(place.clause->size()); ++i) {
            const Literal& other = place.clause->literals[i];
            if (i == place.literal || other.positive != place.in().positive) continue;
            if (other.atom->symbol != place.in().atom->symbol) continue;
            if (other.atom->is_equation()) {
                for (int side : {0, 1})
                    found.push_back({Rule::equality_factoring, place, {place.clause, other.side(side), i, side}});
            } else if (!other.eligible || i > place.literal) {
                found.push_back({Rule::factoring, place, {place.clause, other.atom, i, 0}});
            }
        }
    }

    TermBank& bank_;
    Ordering& ordering_;
    const Options& options_;
    TermIndex<Place> atoms_[2];  // by sign
    TermIndex<Place> sources_;   // sides of positive equations
    TermIndex<Place, 16> targets_;  // subterms
};

class Calculus {
  public:
    Calculus(TermBank& bank, Ordering& ordering, Rewriter& rewriter, const Options& options)
        : bank_(bank), ordering_(ordering), rewriter_(rewriter), options_(options), unifier_(bank) {}

    // Put the literals of the conclusion in `result`. False if the rule does not apply. May throw TermTooLarge.
    bool conclude(const Inference& inference, Literals& result) {
        unifier_.reset();
        result.clear();
        switch (inference.rule) {
            case Rule::resolution: return resolve(inference.first, inference.second, result);
            case Rule::superposition: return superpose(inference.first, inference.second, result);
            case Rule::factoring: return factor(inference.first, inference.second, result);
            case Rule::equality_factoring: return factor_equations(inference.first, inference.second, result);
            default: return resolve_equation(inference.first, result);
        }
    }

  private:
    bool resolve(const Place& left, const Place& right, Literals& result) {
        return unifier_.unify(left.term, 0, right.term, 1) && add_others(left, 0, result) &&
               add_others(right, 1, result);
    }

    bool factor(const Place& dropped, const Place& kept, Literals& result) {
        return unifier_.unify(dropped.term, 0, kept.term, 0) && add_others(dropped, 0, result);
    }

    bool resolve_equation(const Place& side, Literals& result) {
        return unifier_.unify(side.term, 0, side.opposite(), 0) && add_others(side, 0, result);
    }

    bool factor_equations(const Place& dropped, const Place& kept, Literals& result) {
        if (!unifier_.unify(dropped.term, 0, kept.term, 0)) return false;
        Term* right = unifier_.apply(dropped.opposite(), 0);
        if (!may_exceed(unifier_.apply(dropped.term, 0), right)) return false;
        result.push_back({bank_.equation(right, unifier_.apply(kept.opposite(), 0)), false});
        return add_others(dropped, 0, result);
    }

    bool superpose(const Place& source, const Place& target, Literals& result) {
        if (!unifier_.unify(source.term, 0, target.term, 1)) return false;
        Term* left = unifier_.apply(target.term, 1);
        if (options_.skips_reducible && rewriter_.has_reducible_argument(left)) return false;
        Term* right = unifier_.apply(source.opposite(), 0);
        if (!may_exceed(left, right)) return false;
        const Literal& into = target.in();
        if (into.atom->is_equation() &&
            ordering_.greater(unifier_.apply(target.opposite(), 1), unifier_.apply(into.side(target.side), 1)))
            return false;
        result.push_back({unifier_.apply(into.atom, 1), into.positive});
        if (!add_others(target, 1, result)) return false;
        for (Literal& literal : result) literal.atom = limited(bank_.replaced(literal.atom, left, right), literal.atom);
        return add_others(source, 0, result);
    }

    bool may_exceed(const Term* left, const Term* right) { return left != right && !ordering_.greater(right, left); }

    // Append the instances of the clause's other literals. False if the one at `place` is no longer maximal.
    bool add_others(const Place& place, int premise, Literals& result) {
        Literal pivot = place.in();
        bool has_rivals = place.clause->has_rival_maxima && pivot.eligible;
        if (has_rivals) pivot.atom = unifier_.apply(pivot.atom, premise);
        for (const Literal& literal : place.clause->literals) {
            if (&literal == &place.in()) continue;
            result.push_back({unifier_.apply(literal.atom, premise), literal.positive});
            if (has_rivals && literal.eligible && ordering_.compare(result.back(), pivot) == Order::greater)
                return false;
        }
        return true;
    }

    TermBank& bank_;
    Ordering& ordering_;
    Rewriter& rewriter_;
    const Options& options_;
    Unifier unifier_;
};

}  // namespace dbd
