// The active and passive clauses of one run, and the moves of the given-clause loop, which run.py drives.
// No move takes more than a bounded batch of inferences or conflicts.
#pragma once

#include <vector>

#include "selection.h"
#include "simplification.h"

namespace dbd {

class ClauseSets {
  public:
    Options options{};
    TermBank bank;
    ClauseStore store{bank};
    Passive passive{store};
    Splitter splitter{bank, store, passive};
    size_t generated = 0;
    size_t activated = 0;
    bool lost_clauses = false;

    Clause* refutation() const { return refutation_ ? refutation_ : splitter.refutation(); }

    void add_input(Literals& literals, int64_t tag, bool is_goal, bool uses_conjecture) {
        if (!store.tidy(literals)) return;
        Clause* clause = store.derive(Rule::input, literals, {});
        clause->tag = tag;
        clause->is_goal = is_goal;
        clause->uses_conjecture = uses_conjecture;
        enqueue(simplifier_.by_units(simplifier_.without_solved_variables(clause, true)));
    }

    // Add what the theory concludes from `premise`.
    void add_consequence(Literals& literals, int64_t tag, Clause* premise) {
        ++generated;
        if (!store.tidy(literals)) return;
        Clause* clause = store.derive(Rule::theory, literals, {premise});
        clause->tag = tag;
        enqueue(simplifier_.by_units(clause));
    }

    // Put a selected clause back, further down every queue.
    void postpone(Clause* clause) {
        clause->penalty += 2;
        clause->age = older(clause->age);
        passive.push(clause);
    }

    // Work on what the last given clause left to do. True when nothing is left.
    bool catch_up() {
        for (size_t guessed = 0; !pending_.empty() && !refutation_; pending_.pop_back()) {
            if (guessed > BATCH_EFFORT) return false;
            guessed += effort_of(pending_.back().first) + effort_of(pending_.back().second);
            infer(pending_.back());
        }
        return refutation_ || splitter.settle([&](Clause* clause) { deactivate(clause); });
    }

    // Take the next passive clause and simplify it. Null if it proved needless, or if `exhausted`.
    Clause* select(bool& exhausted) {
        Clause* clause = passive.pop();
        exhausted = !clause;
        if (!clause || !splitter.is_in_branch(clause)) return nullptr;
        if (is_orphan(clause)) {
            store.set_state(clause, State::orphaned);
            return nullptr;
        }
        clause->generated_as = nullptr;
        Clause* simplified = simplifier_.fully(clause);
        if (!simplified || note_if_empty(simplified)) return nullptr;
        if (simplified != clause) store.normalise(simplified->literals);
        return simplified;
    }

    // Simplify the active clauses with `given`, add it to them, and line up its inferences for `catch_up`.
    void activate(Clause* given) {
        ++activated;
        passive.next_turn();
        splitter.report(given);
        for (Reduction found : subsumption_index_.backward(given)) {
            deactivate(found.clause);
            enqueue(simplifier_.by_units(simplifier_.reduced(found.clause, given, found.literal)));
        }
        selector_.mark_eligible(given);
        store.set_state(given, State::active);
        splitter.note_active(given);
        update_indexes(given, true);
        for (Clause* clause : rewriter_.rewritable_by(given)) rewrite_active(clause);
        inference_index_.propose(given, pending_);
    }

    // Whether the clause has a complete literal, or only equations between variables and names.
    bool concerns_theory(const Clause* clause) const {
        auto is_plain = [&](const Term* term) { return term->is_variable() || bank.has_kind(term, Kind::name); };
        bool plain = true;
        for (const Literal& literal : clause->literals) {
            if (bank.has_kind(literal.atom, Kind::complete_predicate)) return true;
            plain &= literal.atom->is_equation() && is_plain(literal.side(0)) && is_plain(literal.side(1));
        }
        return plain;
    }

    size_t memory() const { return bank.memory() + store.arena.size() + passive.memory(); }

  private:
    static constexpr size_t BATCH_EFFORT = 10000;

    // A guess at a premise's share in the work of an inference. Rewriting takes more than linear time in its size.
    static size_t effort_of(const Place& place) {
        size_t size = place.clause ? place.clause->size() + place.clause->literals[0].atom->size : 0;
        return size + size * size / 64;
    }

    static uint16_t older(uint16_t age) { return age + (age < UINT16_MAX); }

    // An inference is needless once a premise has left the active set.
    static bool is_orphan(const Clause* clause) {
        if (!clause->generated_as) return false;
        Span<Clause*> premises = clause->generated_as->parents;
        return std::any_of(premises.begin(), premises.end(), [](Clause* each) { return each->state != State::active; });
    }

    void update_indexes(Clause* clause, bool present) {
        subsumption_index_.update(clause, present);
        inference_index_.update(clause, present);
        if (options.has_equality) rewriter_.update(clause, present);
    }

    void deactivate(Clause* clause) {
        store.set_state(clause, State::idle);
        update_indexes(clause, false);
    }

    void rewrite_active(Clause* clause) {
        if (clause->state != State::active || !rewriter_.rewrite(clause, conclusion_)) return;
        deactivate(clause);
        enqueue(simplifier_.by_units(simplifier_.rewritten(clause)));
    }

    bool note_if_empty(Clause* clause) {
        if (clause->size() > 0) return false;
        if (!clause->assumptions.empty())
            splitter.add_conflict(clause);
        else if (!refutation_)
            refutation_ = clause;
        return true;
    }

    void enqueue(Clause* clause) {
        if (!clause || note_if_empty(clause)) return;
        store.normalise(clause->literals);
        wait_or_split(clause);
    }

    void wait_or_split(Clause* clause) {
        if (!options.splits_early || clause->size() == 1 || concerns_theory(clause) || !splitter.split(clause))
            passive.push(clause);
    }

    static bool involves_goal(const Inference& inference) {
        return inference.first.clause->is_goal || (inference.second.clause && inference.second.clause->is_goal);
    }

    void infer(const Inference& inference) {
        if (options.set_of_support && !involves_goal(inference)) return;
        try {
            if (!calculus_.conclude(inference, conclusion_)) return;
        } catch (const TermTooLarge&) {
            lost_clauses = true;
            return;
        }
        ++generated;
        if (!store.tidy(conclusion_)) return;
        premises_.assign(1, inference.first.clause);
        if (inference.second.clause && inference.second.clause != premises_[0])
            premises_.push_back(inference.second.clause);
        Arena::Mark mark = store.arena.mark();
        size_t suspensions = splitter.suspensions;
        Clause* conclusion = store.derive(inference.rule, conclusion_, premises_);
        conclusion->age = older(std::max(premises_[0]->age, premises_.back()->age));
        if (!keep(conclusion) && suspensions == splitter.suspensions) store.arena.release(mark);
    }

    // False if the conclusion is redundant.
    bool keep(Clause* conclusion) {
        Clause* clause = simplifier_.by_units(conclusion);
        if (!clause) return false;
        if (note_if_empty(clause)) return true;
        store.normalise(clause->literals);
        if (known_.repeats(clause)) return false;
        clause->generated_as = conclusion;
        wait_or_split(clause);
        return true;
    }

    Ordering ordering_{bank};
    Calculus calculus_{bank, ordering_};
    InferenceIndex inference_index_{bank, ordering_, options};
    Selector selector_{bank, ordering_, inference_index_, options};
    Rewriter rewriter_{bank, ordering_};
    SubsumptionIndex subsumption_index_{bank};
    Simplifier simplifier_{bank, store, rewriter_, subsumption_index_, splitter};
    KnownClauses known_;
    std::vector<Inference> pending_;
    Literals conclusion_;
    std::vector<Clause*> premises_;
    Clause* refutation_ = nullptr;
};

}  // namespace dbd
