// Unit-resulting resolution: all literals of a clause, or all but one, are resolved with unit clauses at once.
// It ignores the ordering, so it only adds to the calculus.
#pragma once

#include <vector>

#include "clause.h"
#include "term_index.h"

namespace dbd {

class UnitResolution {
  public:
    struct Result {
        Literals literals;
        std::vector<Clause*> premises;
    };

    explicit UnitResolution(TermBank& bank) : unifier_(bank) {}

    void update(Clause* clause, bool present) {
        if (clause->size() == 1) return units_[clause->literals[0].positive].update(atom(clause), clause, present);
        for (uint32_t i = 0; clause->size() <= LONGEST && i < clause->size(); ++i)
            if (!is_too_general(clause->literals[i]))
                nuclei_[clause->literals[i].positive].update(clause->literals[i].atom, {clause, i}, present);
    }

    // The conclusions that need `given`, which is in the index.
    std::vector<Result> conclusions(Clause* given) {
        results_.clear();
        steps_ = MOST_STEPS;
        if (given->size() > 1 && given->size() <= LONGEST) {
            premises_.assign(1, given);
            extend({given->literals.begin(), given->literals.end()}, 0);
        } else if (given->size() == 1) {
            std::vector<Place> places;
            nuclei_[!given->literals[0].positive].find_atom<Retrieve::unifiable>(atom(given), [&](const Place& place) {
                places.push_back(place);
                return false;
            });
            for (Place place : places) {
                steps_ = std::max(steps_, MOST_STEPS / 50);
                premises_.assign(1, place.clause);
                resolve({place.clause->literals.begin(), place.clause->literals.end()}, place.literal, given, 0);
            }
        }
        return std::move(results_);
    }

  private:
    static constexpr size_t LONGEST = 8;
    static constexpr int MOST_STEPS = 2000;  // for one given clause

    struct Place {
        Clause* clause;
        uint32_t literal;
        bool operator==(const Place& other) const { return clause == other.clause && literal == other.literal; }
    };

    static Term* atom(const Clause* unit) { return unit->literals[0].atom; }
    static bool is_too_general(Literal literal) {
        return literal.atom->is_equation() && literal.atom->variables == literal.atom->size - 1;
    }

    // The first `kept` literals, at most one, are to stay. Of the others, the one with the fewest variables is next.
    void extend(Literals literals, size_t kept) {
        if (literals.size() <= 1) return results_.push_back({literals, premises_});
        auto next = std::min_element(literals.begin() + kept, literals.end(), [](Literal a, Literal b) {
            return std::pair(a.atom->variables, b.atom->size) < std::pair(b.atom->variables, a.atom->size);
        });
        std::vector<Clause*> units;
        if (!is_too_general(*next))
            units_[!next->positive].find_atom<Retrieve::unifiable>(next->atom, [&](Clause* unit) {
                units.push_back(unit);
                return static_cast<int>(units.size()) > steps_;
            });
        for (Clause* unit : units) resolve(literals, next - literals.begin(), unit, kept);
        if (kept) return;
        std::iter_swap(literals.begin(), next);
        extend(literals, 1);
    }

    void resolve(const Literals& literals, size_t position, Clause* unit, size_t kept) {
        Term *own = literals[position].atom, *other = atom(unit);
        for (int swapped = 0; swapped <= own->is_equation() && --steps_ > 0; ++swapped) {
            unifier_.reset();
            if (swapped ? !unifier_.unify(own->arguments[0], 0, other->arguments[1], 1) ||
                              !unifier_.unify(own->arguments[1], 0, other->arguments[0], 1)
                        : !unifier_.unify(own, 0, other, 1))
                continue;
            Literals rest;
            try {
                for (size_t i = 0; i < literals.size(); ++i)
                    if (i != position) rest.push_back({unifier_.apply(literals[i].atom, 0), literals[i].positive});
            } catch (const TermTooLarge&) {
                continue;
            }
            premises_.push_back(unit);
            extend(std::move(rest), kept);
            premises_.pop_back();
        }
    }

    Unifier unifier_;
    TermIndex<Clause*> units_[2];  // each by sign
    TermIndex<Place> nuclei_[2];
    std::vector<Result> results_;
    std::vector<Clause*> premises_;
    int steps_ = 0;
};

}  // namespace dbd
