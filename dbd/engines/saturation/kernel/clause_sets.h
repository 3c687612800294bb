// The active and passive clauses of one run, and the moves of the given-clause loop.
// No move takes more than a bounded batch of inferences or conflicts.
#pragma once

#include <deque>
#include <vector>

#include "joinability.h"
#include "selection.h"
#include "simplification.h"
#include "unit_resolution.h"

namespace dbd {

class ClauseSets {
  public:
    Options options{};
    TermBank bank;
    ClauseStore store{bank};
    Passive passive{bank, store};
    Splitter splitter{bank, store, passive, options};
    size_t generated = 0;
    std::vector<Clause*> activated;  // ever, with repeats

    Clause* refutation() const { return refutation_ ? refutation_ : splitter.refutation(); }
    bool lost_clauses() const { return lost_clauses_ || passive.is_limited; }

    // Null if it is a tautology. The clause is not yet among the passive ones.
    Clause* make_input(Literals& literals, int64_t tag, int level, bool is_goal, bool uses_conjecture) {
        if (!store.tidy(literals)) return nullptr;
        Clause* clause = store.derive(Rule::input, literals, {});
        clause->tag = tag;
        clause->level = static_cast<uint8_t>(std::min(level, 255));
        clause->is_goal = is_goal;
        clause->uses_conjecture = uses_conjecture;
        return simplifier_.without_solved_variables(clause, options.solves_variables);
    }

    void add_input(Clause* clause) {
        if (options.ages_by_level) clause->age = clause->level;
        enqueue(simplifier_.by_units(clause));
    }

    // Add what the theory concludes from `premise`.
    void add_consequence(Literals& literals, int64_t tag, Clause* premise) {
        if (!is_new_conclusion(literals)) return;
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
        for (uint64_t end = effort.work() + BATCH_WORK; !refutation_;) {
            if (effort.work() > end) return false;
            if (!arrivals_.empty()) {
                Clause* clause = arrivals_.front();
                arrivals_.pop_front();
                admit(clause);
            } else if (!pending_.empty()) {
                infer(pending_.back());
                pending_.pop_back();
            } else {
                return splitter.settle([&](Clause* clause) { withdraw(clause); });
            }
        }
        return true;
    }

    // Take the next passive clause and simplify it. Null if it proved needless, or if `exhausted`.
    Clause* select(bool& exhausted) {
        Clause* clause = passive.pop();
        exhausted = !clause;
        if (clause && clause->simplifies) set_simplifies(clause, false);
        if (!clause || !splitter.is_in_branch(clause)) return nullptr;
        if (is_orphan(clause)) {
            store.set_state(clause, State::orphaned);
            return nullptr;
        }
        ++effort.clauses;
        clause->generated_as = nullptr;
        Clause* simplified = simplifier_.fully(clause);
        if (simplified && options.condenses) simplified = simplifier_.condensed(simplified);
        if (!simplified || note_if_empty(simplified)) return nullptr;
        if (simplified != clause) store.normalise(simplified->literals);
        return is_joinable(simplified, true) ? nullptr : simplified;
    }

    // Replace the selected clause by cases, if the options say so and it has parts that share no variable.
    bool split(Clause* given) { return options.splitting != NEVER && given->size() > 1 && splitter.split(given); }

    // Simplify other clauses with `given`, make it active, and line up its inferences for `catch_up`.
    void activate(Clause* given) {
        activated.push_back(given);
        passive.next_turn();
        splitter.report(given);
        if (options.joins_ground) joinability_.learn(given);
        selector_.mark_eligible(given);
        store.set_state(given, State::active);
        simplify_others(given);
        update_inferences(given, true);
        inference_index_.propose(given, pending_);
        if (!options.resolves_to_units) return;
        for (auto& [literals, premises] : unit_resolution_.conclusions(given))
            conclude(Rule::unit_resolution, literals, premises);
    }

    // Whether the clause has a complete literal, or only equations between variables and names.
    bool concerns_theory(const Clause* clause) const {
        if (!options.has_theory) return false;
        auto is_plain = [&](const Term* term) { return term->is_variable() || bank.has_kind(term, Kind::name); };
        bool plain = true;
        for (const Literal& literal : clause->literals) {
            if (bank.has_kind(literal.atom, Kind::complete_predicate)) return true;
            plain &= literal.atom->is_equation() && is_plain(literal.side(0)) && is_plain(literal.side(1));
        }
        return plain;
    }

    size_t memory() const { return bank.memory() + store.arena.size() + passive.memory() + INDEX_BYTES * indexed_; }

  private:
    static constexpr uint64_t BATCH_WORK = 25000;
    static constexpr size_t INDEX_BYTES = 600;  // for a clause, as a guess
    static constexpr int UNSIMPLIFIED_PERCENT = 70;  // of its price: what a conclusion is hoped to shrink to

    static uint16_t older(uint16_t age) { return age + (age < UINT16_MAX); }

    // An inference is needless once a premise has left the active set.
    static bool is_orphan(const Clause* clause) {
        if (!clause->generated_as) return false;
        Span<Clause*> premises = clause->generated_as->parents;
        return std::any_of(premises.begin(), premises.end(), [](Clause* each) { return each->state != State::active; });
    }

    bool is_joinable(const Clause* clause, bool tries_orders) {
        if (!options.joins_ground) return false;
        bool joins = joinability_.holds_by_laws(clause) || (tries_orders && joinability_.is_ground_joinable(clause));
        lost_clauses_ |= joins;
        return joins;
    }

    void set_simplifies(Clause* clause, bool present) {
        clause->simplifies = present;
        indexed_ += present ? 1 : -1;
        subsumption_index_.update(clause, present);
        if (options.has_equality) rewriter_.update(clause, present);
    }

    void update_inferences(Clause* clause, bool present) {
        inference_index_.update(clause, present);
        if (options.resolves_to_units) unit_resolution_.update(clause, present);
    }

    // Take an active or passive clause out of all indexes and queues.
    void withdraw(Clause* clause) {
        if (clause->state == State::active) update_inferences(clause, false);
        store.set_state(clause, State::idle);
        set_simplifies(clause, false);
    }

    void simplify_others(Clause* clause) {
        for (Reduction found : subsumption_index_.backward(clause)) {
            withdraw(found.clause);
            enqueue(simplifier_.by_units(simplifier_.reduced(found.clause, clause, found.literal)));
        }
        splitter.note_indexed(clause);
        set_simplifies(clause, true);
        for (Clause* other : rewriter_.rewritable_by(clause)) {
            if (!other->simplifies || !rewriter_.rewrite(other, literals_)) continue;
            withdraw(other);
            enqueue(simplifier_.by_units(simplifier_.rewritten(other)));
        }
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

    bool splits_at_once(Clause* clause) {
        return options.splitting == AT_ONCE && !concerns_theory(clause) && split(clause);
    }

    void wait_or_split(Clause* clause) {
        if (options.simplifiers == ALL_CLAUSES || (options.simplifiers == PASSIVE_UNITS && clause->size() == 1))
            arrivals_.push_back(clause);
        else if (!splits_at_once(clause))
            passive.push(clause);
    }

    // Make a clause passive that simplifies others from now on. So it can never be dropped as an orphan.
    void admit(Clause* arrival) {
        arrival->generated_as = nullptr;
        Clause* clause = simplifier_.fully(arrival);
        if (!clause || note_if_empty(clause)) return;
        if (clause != arrival) store.normalise(clause->literals);
        if (splits_at_once(clause) || !passive.admits(clause, 100)) return;
        passive.push(clause);
        simplify_others(clause);
    }

    bool is_new_conclusion(Literals& literals) {
        ++generated;
        ++effort.clauses;
        return store.tidy(literals);
    }

    static bool involves_goal(const Inference& inference) {
        return inference.first.clause->is_goal || (inference.second.clause && inference.second.clause->is_goal);
    }

    // A premise that has been simplified away meanwhile makes the inference needless.
    void infer(const Inference& inference) {
        if (options.set_of_support && !involves_goal(inference)) return;
        premises_.assign(1, inference.first.clause);
        if (inference.second.clause && inference.second.clause != premises_[0])
            premises_.push_back(inference.second.clause);
        if (premises_[0]->state != State::active || premises_.back()->state != State::active) return;
        try {
            if (!calculus_.conclude(inference, conclusion_)) return;
        } catch (const TermTooLarge&) {
            lost_clauses_ = true;
            return;
        }
        conclude(inference.rule, conclusion_, premises_);
    }

    void conclude(Rule rule, Literals& literals, const std::vector<Clause*>& premises) {
        if (!is_new_conclusion(literals)) return;
        Arena::Mark mark = store.arena.mark();
        size_t suspensions = splitter.suspensions;
        Clause* conclusion = store.derive(rule, literals, premises);
        for (const Clause* premise : premises) conclusion->age = std::max(conclusion->age, older(premise->age));
        if (!keep(conclusion) && suspensions == splitter.suspensions) store.arena.release(mark);
    }

    // False if the conclusion is redundant, or out of reach.
    bool keep(Clause* conclusion) {
        if (conclusion->size() > 1 && !passive.admits(conclusion, UNSIMPLIFIED_PERCENT)) return false;
        Clause* clause = simplifier_.by_units(conclusion);
        if (!clause) return false;
        if (note_if_empty(clause)) return true;
        if (!passive.admits(clause, 100) || is_joinable(clause, false)) return false;
        store.normalise(clause->literals);
        if (known_.repeats(clause)) return false;
        clause->generated_as = conclusion;
        wait_or_split(clause);
        return true;
    }

    Ordering ordering_{bank, options};
    InferenceIndex inference_index_{bank, ordering_, options};
    UnitResolution unit_resolution_{bank};
    Selector selector_{bank, ordering_, inference_index_, options};
    Rewriter rewriter_{bank, ordering_};
    Calculus calculus_{bank, ordering_, rewriter_, options};
    Joinability joinability_{bank, rewriter_};
    SubsumptionIndex subsumption_index_{bank};
    Simplifier simplifier_{bank, store, rewriter_, subsumption_index_, splitter};
    KnownClauses known_;
    std::vector<Inference> pending_;
    std::deque<Clause*> arrivals_;  // for `admit`
    Literals conclusion_, literals_;
    std::vector<Clause*> premises_;
    Clause* refutation_ = nullptr;
    size_t indexed_ = 0;
    bool lost_clauses_ = false;
};

}  // namespace dbd
