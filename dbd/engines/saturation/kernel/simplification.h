// Simplifying a clause with those of the indexes. Each step makes a new clause and suspends the old.
#pragma once

#include <vector>

#include "rewriting.h"
#include "splitting.h"
#include "subsumption.h"

namespace dbd {

// Every method returns the clause if it has nothing to do, and null if the clause is redundant.
class Simplifier {
  public:
    Simplifier(TermBank& bank, ClauseStore& store, Rewriter& rewriter, SubsumptionIndex& index, Splitter& splitter)
        : bank_(bank), store_(store), rewriter_(rewriter), index_(index), splitter_(splitter), unifier_(bank),
          test_(bank) {}

    // All that takes only unit clauses, and so is cheap enough for each new clause.
    Clause* by_units(Clause* clause) {
        if (clause) clause = without_solved_variables(clause, false);
        if (clause) clause = rewritten(clause);
        if (clause) clause = without_equated_names(clause);
        return clause ? without_refuted_literals(clause) : nullptr;
    }

    Clause* fully(Clause* clause) {
        for (int round = 0; clause && round < MOST_ROUNDS; ++round) {
            Clause* before = clause;
            clause = by_units(clause);
            if (clause && clause->size() > 0) {
                Reduction reduction = index_.forward(clause);
                if (reduction.clause) clause = reduced(clause, reduction.clause, reduction.literal);
            }
            if (clause == before) break;
        }
        return clause;
    }

    Clause* rewritten(Clause* clause) {
        if (!rewriter_.rewrite(clause, literals_)) return clause;
        Clause* result = replace(Rule::rewriting, rewriter_.premises);
        if (result) result->rewrites = store_.arena.copy(rewriter_.steps);
        return result;
    }

    // Apply what the subsumption index found.
    Clause* reduced(Clause* clause, Clause* by, int literal) {
        if (literal == Reduction::SUBSUMED) {
            splitter_.suspend(clause, by);
            return nullptr;
        }
        literals_.assign(clause->literals.begin(), clause->literals.end());
        literals_.erase(literals_.begin() + literal);
        return replace(Rule::subsumption_resolution, {clause, by});
    }

    // From `X != t | C` to C with t for X. During saturation that keeps completeness only if t is a variable or a
    // name, since C may grow otherwise.
    Clause* without_solved_variables(Clause* clause, bool any_term) {
        for (const Literal& literal : clause->literals) {
            if (literal.positive || !literal.atom->is_equation()) continue;
            for (int side : {0, 1}) {
                Term *variable = literal.side(side), *value = literal.side(1 - side);
                if (!variable->is_variable()) continue;
                if (!any_term && !value->is_variable() && !bank_.has_kind(value, Kind::name)) continue;
                if (!instantiate(clause, variable, value)) continue;
                Clause* result = replace(Rule::equality_resolution, {clause});
                return result ? without_solved_variables(result, any_term) : nullptr;
            }
        }
        return clause;
    }

    // A factor that subsumes the clause takes its place.
    Clause* condensed(Clause* clause) {
        for (size_t i = 0; clause->size() <= LONGEST_CONDENSED && i < clause->size(); ++i)
            for (size_t j = 0; j < i; ++j) {
                const Literal &one = clause->literals[i], &other = clause->literals[j];
                if (one.positive != other.positive || !instantiate(clause, one.atom, other.atom)) continue;
                if (!store_.tidy(literals_) || literals_.empty()) continue;
                Clause factor{};
                factor.literals = {literals_.data(), literals_.size()};
                if (test_.run(&factor, clause) == Reduction::SUBSUMED)
                    return condensed(replace(Rule::factoring, {clause}));
            }
        return clause;
    }

  private:
    static constexpr int MOST_ROUNDS = 100;
    static constexpr size_t LONGEST_CONDENSED = 20;

    bool instantiate(const Clause* clause, Term* variable, Term* value) {
        unifier_.reset();
        if (!unifier_.unify(variable, 0, value, 0)) return false;
        literals_.clear();
        try {
            for (const Literal& each : clause->literals)
                literals_.push_back({unifier_.apply(each.atom, 0), each.positive});
        } catch (const TermTooLarge&) {
            return false;
        }
        return true;
    }

    Clause* without_equated_names(Clause* clause) {
        auto is_false = [&](const Literal& literal) { return store_.equates_names(literal); };
        if (std::none_of(clause->literals.begin(), clause->literals.end(), is_false)) return clause;
        literals_.clear();
        std::remove_copy_if(clause->literals.begin(), clause->literals.end(), std::back_inserter(literals_), is_false);
        return replace(Rule::unique_names, {clause});
    }

    Clause* without_refuted_literals(Clause* clause) {
        for (const Literal& literal : clause->literals)
            if (Clause* unit = index_.unit_implying(literal.atom, literal.positive))
                return reduced(clause, unit, Reduction::SUBSUMED);
        literals_.clear();
        premises_.assign(1, clause);
        for (const Literal& literal : clause->literals) {
            if (Clause* unit = index_.unit_implying(literal.atom, !literal.positive))
                premises_.push_back(unit);
            else
                literals_.push_back(literal);
        }
        return premises_.size() == 1 ? clause : replace(Rule::subsumption_resolution, premises_);
    }

    // Let `literals_` take the place of the first premise.
    Clause* replace(Rule rule, const std::vector<Clause*>& premises) {
        bool is_needed = store_.tidy(literals_);
        Clause* result = store_.derive(rule, literals_, premises);
        splitter_.suspend(premises[0], result);
        return is_needed ? result : nullptr;
    }

    TermBank& bank_;
    ClauseStore& store_;
    Rewriter& rewriter_;
    SubsumptionIndex& index_;
    Splitter& splitter_;
    Unifier unifier_;
    SubsumptionTest test_;
    Literals literals_;
    std::vector<Clause*> premises_;
};

}  // namespace dbd
