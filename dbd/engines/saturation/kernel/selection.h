// Literal selection. Either one negative literal is eligible or all maximal ones are, which is complete; the options
// `selects_any_sign`, `set_of_support` and `matches_triggers` give that up.
// A complete literal is never selected: it is left to the theory.
#pragma once

#include <tuple>
#include <vector>

#include "inferences.h"

namespace dbd {

// In the order of `Selection` in options.py, which describes them.
enum class Selection {
    if_maximal,
    unless_one_maximum,
    ground_or_largest,
    largest,
    avoiding_heads,
    fewest_partners,
    none,
    most_specific,
    fewest_variables,
};

class Selector {
  public:
    Selector(TermBank& bank, Ordering& ordering, InferenceIndex& index, const Options& options)
        : bank_(bank), ordering_(ordering), index_(index), options_(options) {}

    void mark_eligible(Clause* clause) {
        if (options_.set_of_support && !clause->is_goal && clause->size() > 1) return open_to_goal(clause);
        if (options_.matches_triggers && clause->size() > 1 && open_triggers(clause)) return;
        find_maxima(clause);
        Literal* selected = clause->size() > 1 ? select(clause) : nullptr;
        if (selected) {
            for (Literal& literal : clause->literals) literal.eligible = &literal == selected;
        }
        clause->has_rival_maxima = !selected && maxima_.size() > 1;
    }

  private:
    // The goal may use an axiom in any direction, except to superpose from a variable into everything.
    void open_to_goal(Clause* clause) {
        for (Literal& literal : clause->literals) {
            bool from_variable = literal.positive && literal.atom->is_equation() &&
                                 (literal.side(0)->is_variable() || literal.side(1)->is_variable());
            literal.eligible = !from_variable && !bank_.has_kind(literal.atom, Kind::complete_predicate);
        }
        clause->has_rival_maxima = false;
    }

    // A trigger is a literal, of either sign, that a ground partner can match to bind every variable of the clause.
    // False if there is none. Source: Detlefs, Nelson and Saxe, Simplify (2005).
    bool open_triggers(Clause* clause) {
        uint32_t variables = 0;
        for (const Literal& literal : clause->literals) variables |= literal.atom->variable_bits;
        bool found = false;
        for (Literal& literal : clause->literals) {
            literal.eligible = literal.atom->variable_bits == variables && !literal.atom->is_equation() &&
                               !bank_.has_kind(literal.atom, Kind::complete_predicate);
            found |= literal.eligible;
        }
        clause->has_rival_maxima = false;
        return found;
    }

    void find_maxima(Clause* clause) {
        maxima_.clear();
        for (Literal& literal : clause->literals) {
            literal.eligible = true;
            for (Literal* rival : maxima_) {
                Order order = ordering_.compare(literal, *rival);
                if (order == Order::greater) rival->eligible = false;
                if (order == Order::less) literal.eligible = false;
            }
            maxima_.push_back(&literal);
            maxima_.erase(std::remove_if(maxima_.begin(), maxima_.end(), [](Literal* l) { return !l->eligible; }),
                          maxima_.end());
        }
    }

    // The selectable literal with the highest score, or null.
    template <class Score>
    Literal* best(Clause* clause, Score&& score) {
        Literal* winner = nullptr;
        decltype(score(*winner)) highest{};
        for (Literal& literal : clause->literals) {
            if (!is_selectable(literal)) continue;
            auto value = score(literal);
            if (!winner || value > highest) winner = &literal, highest = value;
        }
        return winner;
    }

    bool is_selectable(const Literal& literal) const {
        if (bank_.has_kind(literal.atom, Kind::complete_predicate)) return false;
        return options_.selects_any_sign || literal.positive == (options_.swaps_signs && !literal.atom->is_equation());
    }

    static int symbols(const Literal& literal) { return literal.atom->size - literal.atom->variables; }

    // How much larger one side is than the other; an atom counts as equated with a constant.
    static int imbalance(const Literal& literal) {
        auto weight = [](const Term* term) { return static_cast<int>(2 * term->size - term->variables); };
        if (!literal.atom->is_equation()) return weight(literal.atom) - 2;
        return std::abs(weight(literal.side(0)) - weight(literal.side(1)));
    }

    static bool is_head(const Clause* clause, const Literal& literal) {
        return std::any_of(clause->literals.begin(), clause->literals.end(), [&](const Literal& other) {
            return other.positive != literal.positive && other.atom->symbol == literal.atom->symbol;
        });
    }

    Literal* select(Clause* clause) {
        auto maximal_first = [](const Literal& l) { return std::tuple(l.eligible, symbols(l), -int(l.atom->size)); };
        switch (static_cast<Selection>(options_.selection)) {
            case Selection::if_maximal: {
                Literal* literal = best(clause, maximal_first);
                return literal && literal->eligible ? literal : nullptr;
            }
            case Selection::unless_one_maximum: return maxima_.size() == 1 ? nullptr : best(clause, maximal_first);
            case Selection::ground_or_largest:
                return best(clause, [](const Literal& l) {
                    return std::pair(l.atom->is_ground(), l.atom->is_ground() ? -symbols(l) : imbalance(l));
                });
            case Selection::largest:
                return best(clause, [](const Literal& l) { return std::pair(imbalance(l), l.eligible); });
            case Selection::avoiding_heads:
                return best(clause, [&](const Literal& l) {
                    return std::tuple(l.eligible, l.atom->is_ground(), imbalance(l), !is_head(clause, l));
                });
            case Selection::none: return nullptr;
            case Selection::most_specific:
                return unless_maximum_is_better(clause, [](const Literal& l) {
                    return std::tuple(!is_positive_equation(l), symbols(l), -int(l.atom->variables), !l.positive);
                });
            case Selection::fewest_variables:
                return unless_maximum_is_better(clause, [](const Literal& l) {
                    int variables = __builtin_popcount(l.atom->variable_bits);
                    return std::tuple(!is_positive_equation(l), -bare_arguments(l), -variables, symbols(l));
                });
            default: return with_fewest_partners(clause);
        }
    }

    static bool is_positive_equation(const Literal& literal) { return literal.positive && literal.atom->is_equation(); }

    static int bare_arguments(const Literal& literal) {
        Span<Term* const> arguments = literal.atom->children();
        return std::count_if(arguments.begin(), arguments.end(), [](const Term* each) { return each->is_variable(); });
    }

    template <class Score>
    Literal* unless_maximum_is_better(Clause* clause, Score&& score) {
        Literal* literal = best(clause, score);
        return literal && maxima_.size() == 1 && score(*maxima_[0]) > score(*literal) ? nullptr : literal;
    }

    Literal* with_fewest_partners(Clause* clause) {
        int fewest = 200;
        Literal* literal = best(clause, [&](const Literal& l) {
            int count = index_.partners(l, fewest + 1);
            fewest = std::min(fewest, count);
            return std::pair(-count, imbalance(l));
        });
        if (!literal || maxima_.size() > 1) return literal;
        return index_.partners(*maxima_[0], fewest + 1) < fewest ? nullptr : literal;
    }

    TermBank& bank_;
    Ordering& ordering_;
    InferenceIndex& index_;
    const Options& options_;
    std::vector<Literal*> maxima_;
};

}  // namespace dbd
