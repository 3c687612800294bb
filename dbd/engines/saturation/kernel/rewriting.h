// Demodulation: rewriting with unit equations.
//
//     l = r    C[ls]
//     --------------   if ls > rs
//     l = r    C[rs]
//
// A whole side of a unit equation `ls = t` is rewritten only if s is no renaming or t > rs; otherwise the premise
// would not be redundant. Source: Duarte and Korovin, Ground Joinability and Connectedness (2022).
#pragma once

#include <vector>

#include "ordering.h"
#include "term_index.h"

namespace dbd {

class Rewriter {
  public:
    // Filled by `rewrite`: the clause and then the equation of each step, and the steps.
    std::vector<Clause*> premises;
    std::vector<Rewrite> steps;

    Rewriter(TermBank& bank, Ordering& ordering) : bank_(bank), ordering_(ordering), matcher_(bank) {}

    void update(Clause* clause, bool present) {
        uint64_t mark = bank_.fresh_mark();
        for (const Literal& literal : clause->literals)
            for (Term* argument : literal.atom->children())
                each_new_subterm(argument, mark, [&](Term* term) { subterms_.update(term, {clause, term}, present); });
        for (const Direction& direction : directions(clause)) {
            rules_.update(direction.left, direction, present, version_ += present);
            if (!direction.always_decreases) unoriented_ += present ? 1 : -1;
        }
    }

    bool has_unoriented_rules() const { return unoriented_ > 0; }

    bool has_reducible_argument(const Term* term) {
        return std::any_of(term->arguments, term->arguments + term->arity, [&](Term* child) {
            if (child->is_variable() || child->normal_at == version_) return false;
            auto applies = [&](const Direction& direction) { return reduct_by(direction, child) != nullptr; };
            if ((child->rule && child->rule->simplifies) || has_reducible_argument(child) ||
                rules_.find<Retrieve::generalisations>(child, applies, child->normal_at))
                return true;
            child->normal_at = version_;
            return false;
        });
    }

    // A normal form for the instances in which a variable with a higher index has the greater value.
    Term* normal_form_by_indexes(Term* term, int& steps_left) {
        while (!term->is_variable() && --steps_left > 0) {
            term = bank_.map(term, [&](Term* child) { return normal_form_by_indexes(child, steps_left); });
            Term* reduct = nullptr;
            auto applies = [&](const Direction& direction) {
                matcher_.reset();
                if (!matcher_.match(direction.left, term)) return false;
                reduct = matcher_.apply(direction.right);
                return is_bearable(reduct, term) &&
                       (direction.always_decreases || ordering_.greater_by_indexes(term, reduct));
            };
            if (!rules_.find<Retrieve::generalisations>(term, applies)) break;
            term = reduct;
        }
        return term;
    }

    // Put the literals of the clause's normal form in `result`. False if it is in normal form already.
    bool rewrite(Clause* clause, Literals& result) {
        if (rules_.empty()) return false;
        premises.assign(1, clause);
        steps.clear();
        result.clear();
        if (clause->is_unit_equation()) {
            Term* sides[2];
            for (int i : {0, 1}) sides[i] = with_normal_arguments(clause->literals[0].side(i));
            for (int i : {0, 1})
                if (Term* reduct = step(sides[i], sides[1 - i])) sides[i] = normal_form(reduct);
            result.push_back({bank_.equation(sides[0], sides[1]), true});
        } else {
            for (const Literal& literal : clause->literals)
                result.push_back({with_normal_arguments(literal.atom), literal.positive});
        }
        return !steps.empty();
    }

    // The other clauses of the index with a subterm that `equation` rewrites. Some may come twice.
    std::vector<Clause*> rewritable_by(Clause* equation) {
        std::vector<Clause*> found;
        for (const Direction& direction : directions(equation))
            subterms_.find<Retrieve::instances>(direction.left, [&](const Occurrence& occurrence) {
                if (occurrence.clause != equation && reduct_by(direction, occurrence.term))
                    found.push_back(occurrence.clause);
                return false;
            });
        return found;
    }

  private:
    struct Direction {
        Clause* equation;
        Term* left;
        Term* right;
        bool always_decreases;
        bool operator==(const Direction& other) const { return equation == other.equation && left == other.left; }
    };

    struct Occurrence {
        Clause* clause;
        Term* term;
        bool operator==(const Occurrence& other) const { return clause == other.clause && term == other.term; }
    };

    std::vector<Direction> directions(Clause* clause) {
        std::vector<Direction> result;
        for (int i = 0; i < 2 && clause->is_unit_equation(); ++i) {
            Term *left = clause->literals[0].side(i), *right = clause->literals[0].side(1 - i);
            Order order = ordering_.compare(left, right);
            bool binds_all = !left->is_variable() && right->has_variables_within(left);
            if (binds_all && order != Order::less) result.push_back({clause, left, right, order == Order::greater});
        }
        return result;
    }

    // A path ordering lets terms grow as they are rewritten, and lets that take very long.
    static constexpr size_t MOST_STEPS = 5000;
    static bool is_bearable(const Term* reduct, const Term* term) { return reduct->size <= std::max(term->size, 500u); }

    Term* reduct_by(const Direction& direction, Term* term) {
        matcher_.reset();
        if (!matcher_.match(direction.left, term)) return nullptr;
        if (!direction.always_decreases && !ordering_.may_exceed(term, direction.right, matcher_)) return nullptr;
        Term* reduct = matcher_.apply(direction.right);
        if (!is_bearable(reduct, term)) return nullptr;
        return direction.always_decreases || ordering_.greater(term, reduct) ? reduct : nullptr;
    }

    // Rewrite once at the top, or return null. `opposite` is the other side if `term` is a side of a unit equation.
    Term* step(Term* term, Term* opposite = nullptr) {
        if (term->is_variable() || term->normal_at == version_ || steps.size() > MOST_STEPS) return nullptr;
        auto is_usable = [&](const Clause* rule) { return rule->simplifies && rule != premises[0]; };
        auto applies = [&](const Direction& direction) {
            Term* reduct = is_usable(direction.equation) ? reduct_by(direction, term) : nullptr;
            if (!reduct || (opposite && matcher_.is_renaming() && !ordering_.greater(opposite, reduct))) return false;
            term->rule = direction.equation;
            term->reduct = reduct;
            return true;
        };
        bool is_known = !opposite && term->rule && is_usable(term->rule);
        if (!is_known && !rules_.find<Retrieve::generalisations>(term, applies, term->normal_at)) return nullptr;
        premises.push_back(term->rule);
        steps.push_back({term, term->reduct});
        return term->reduct;
    }

    Term* with_normal_arguments(Term* term) {
        return bank_.map(term, [&](Term* child) { return normal_form(child); });
    }

    Term* normal_form(Term* term) {
        while (!term->is_variable() && term->normal_at != version_) {
            term = with_normal_arguments(term);
            if (Term* reduct = step(term))
                term = reduct;
            else if (steps.size() > MOST_STEPS)
                break;
            else
                term->normal_at = version_;
        }
        return term;
    }

    TermBank& bank_;
    Ordering& ordering_;
    Matcher matcher_;
    TermIndex<Direction> rules_;
    TermIndex<Occurrence, 10> subterms_;
    int unoriented_ = 0;
    uint32_t version_ = 1;
};

}  // namespace dbd
