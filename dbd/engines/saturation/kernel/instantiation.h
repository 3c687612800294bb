// Search by instances, for problems with too many constants to ground. It only refutes, and knows no equality.
//
// The SAT solver gets each clause with one constant for all its variables. An active clause selects a literal that is
// true in the solver's model. Where two selected literals clash under a unifier, both clauses are instantiated by it.
#pragma once

#include <vector>

#include "splitting.h"

namespace dbd {

class Instantiation {
  public:
    Instantiation(TermBank& bank, ClauseStore& store, Passive& passive, Splitter& splitter, const Options& options)
        : bank_(bank), store_(store), passive_(passive), splitter_(splitter), options_(options), unifier_(bank) {}

    // The clause is normalised, and not empty.
    void add(Clause* clause) {
        ++effort.clauses;
        if (known_.repeats(clause)) return;
        Literals ground;
        for (const Literal& each : clause->literals) ground.push_back(grounded(each));
        if (store_.tidy(ground) && !ground.empty())
            splitter_.constrain(clause->is_ground() ? clause : store_.derive(Rule::instantiation, ground, {clause}));
        passive_.push(clause);
    }

    // Activate one clause, or let the solver work. False if nothing is left to do.
    bool move() {
        if (!splitter_.solve([&](Assumption fallen) { release(fallen); }) || splitter_.refutation()) return true;
        Clause* given = passive_.pop();
        if (!given) return false;
        passive_.next_turn();
        Place place = selected(given);
        std::vector<Place> partners;
        active_[!place.literal->positive].find<Retrieve::unifiable>(place.literal->atom, [&](Place other) {
            if (!given->is_ground() || !other.clause->is_ground()) partners.push_back(other);
            return false;
        });
        active_[place.literal->positive].update(place.literal->atom, place, true);
        for (Place other : partners) {
            instantiate(place, other);
            instantiate(other, place);
        }
        return true;
    }

  private:
    struct Place {
        Clause* clause;
        const Literal* literal;
        bool operator==(const Place& other) const { return clause == other.clause; }
    };

    Term* grounded(Term* term) {
        if (term->is_variable()) return bank_.make(options_.filler, nullptr);
        return term->is_ground() ? term : bank_.map(term, [&](Term* child) { return grounded(child); });
    }

    Literal grounded(Literal literal) { return {grounded(literal.atom), literal.positive}; }

    // Of the true literals, one with few variables, since that clashes with few.
    Place selected(Clause* clause) {
        auto rank = [&](const Literal& each) {
            bool is_true = splitter_.is_true(splitter_.literal(grounded(each)));
            return std::tuple(is_true, each.atom->is_ground(), each.positive == options_.swaps_signs,
                              -int64_t{each.atom->variables});
        };
        const Literal* best = std::max_element(clause->literals.begin(), clause->literals.end(),
                                               [&](const Literal& a, const Literal& b) { return rank(a) < rank(b); });
        size_t assumption = splitter_.literal(grounded(*best));
        if (selecting_.size() <= assumption) selecting_.resize(assumption + 1);
        return selecting_[assumption].emplace_back(Place{clause, best});
    }

    void release(size_t fallen) {
        if (fallen >= selecting_.size()) return;
        for (Place place : std::exchange(selecting_[fallen], {})) {
            active_[place.literal->positive].update(place.literal->atom, place, false);
            passive_.push(place.clause);
        }
    }

    void instantiate(Place own, Place other) {
        unifier_.reset();
        if (own.literal->atom->is_ground() || !unifier_.unify(own.literal->atom, 0, other.literal->atom, 1)) return;
        Literals literals;
        try {
            for (const Literal& each : own.clause->literals)
                literals.push_back({unifier_.apply(each.atom, 0), each.positive});
        } catch (const TermTooLarge&) {
            return;
        }
        if (!store_.tidy(literals) || literals.empty()) return;
        Clause* instance = store_.derive(Rule::instantiation, literals, {own.clause});
        instance->age = 1 + std::min<int>(std::max(own.clause->age, other.clause->age), UINT16_MAX - 1);
        instance->is_goal |= other.clause->is_goal;
        store_.normalise(instance->literals);
        add(instance);
    }

    TermBank& bank_;
    ClauseStore& store_;
    Passive& passive_;
    Splitter& splitter_;
    const Options& options_;
    Unifier unifier_;
    KnownClauses known_;
    TermIndex<Place> active_[2];                 // by sign
    std::vector<std::vector<Place>> selecting_;  // by the ground form of the literal
};

}  // namespace dbd
