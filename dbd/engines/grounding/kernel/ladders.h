// Linear constraints over integers with few values, as clauses. An integer is a ladder of literals "at most v", and a
// sum is a decision diagram over the ladders of its terms.
#pragma once

#include <map>

#include "system.h"

namespace dbd {

// The rungs are the first new variables of `target`: for each integer in turn, one for each value but its highest.
class Ladders {
  public:
    struct TooLarge {};  // is thrown when the clauses would number more than `room`

    Ladders(const System& system, const std::vector<int64_t>& lows, const std::vector<int64_t>& highs, Formula& target, int64_t room)
        : system_(system), lows_(lows), highs_(highs), target_(target), room_(room), firsts_(lows.size()) {
        for (size_t integer = 1; integer < lows.size(); ++integer) {
            Wide rungs = Wide{highs[integer]} - lows[integer];
            if (rungs < 0 || (room -= std::min<Wide>(rungs, room + 1)) < 0) throw TooLarge();
            firsts_[integer] = target.variable_count + 1;
            target.variable_count += rungs;
        }
        for (int64_t integer = 1; integer < int64_t(lows.size()); ++integer) {
            for (Wide value = lows[integer]; value + 1 < highs[integer]; ++value) add({-at_most(-integer, value), at_most(-integer, value + 1)});
            if (!system.domain_of[integer]) continue;
            const std::vector<int64_t>& ends = system.domains[system.domain_of[integer] - 1];
            for (size_t i = 1; i + 1 < ends.size(); i += 2) add({-at_most(-integer, Wide{ends[i + 1]} - 1), at_most(-integer, ends[i])});
        }
    }

    void encode(const Constraint& constraint) {
        if (constraint.last - constraint.first > MOST_TERMS) throw TooLarge();
        terms_.assign(system_.multiples.begin() + constraint.first, system_.multiples.begin() + constraint.last);
        std::stable_sort(terms_.begin(), terms_.end(), [&](Multiple a, Multiple b) { return width(a.variable) < width(b.variable); });
        for (Multiple term : terms_)
            if (!is_narrow(Wide{term.coefficient} * low(term.variable) >> 32) || !is_narrow(Wide{term.coefficient} * high(term.variable) >> 32)) throw TooLarge();
        int premise = constraint.literal;
        if (constraint.relation != Constraint::UNEQUAL) {
            bound(premise, 1, constraint.limit);
            if (constraint.relation == Constraint::EQUAL) bound(premise, -1, -Wide{constraint.limit});
        } else if (terms_.size() == 1) {
            add({-premise, -equals(terms_[0], constraint.limit)});
        } else if (terms_.size() == 2) {
            for (Wide value = low(terms_[0].variable); value <= high(terms_[0].variable); ++value) {
                Wide part = value * terms_[0].coefficient;
                if (int other = equals(terms_[1], constraint.limit - part); other != -TRUTH) add({-premise, -equals(terms_[0], part), -other});
                spend();
            }
        } else {
            int below = ++target_.variable_count, above = ++target_.variable_count;
            add({-premise, below, above});
            bound(below, 1, Wide{constraint.limit} - 1);
            bound(above, -1, -Wide{constraint.limit} - 1);
        }
    }

  private:
    static constexpr size_t MOST_TERMS = 200;  // a diagram is made by recursion

    int64_t low(int64_t variable) const { return variable > 0 ? 0 : lows_[-variable]; }
    int64_t high(int64_t variable) const { return variable > 0 ? 1 : highs_[-variable]; }
    int64_t width(int64_t variable) const { return high(variable) - low(variable); }

    int at_most(int64_t variable, Wide value) const {
        if (value < low(variable) || value >= high(variable)) return value < low(variable) ? -TRUTH : TRUTH;
        return variable > 0 ? -variable : firsts_[-variable] + int(value - low(variable));
    }

    // Literals that are equivalent to the claim about a multiple.
    int at_most(Wide coefficient, int64_t variable, Wide limit) const {
        return coefficient > 0 ? at_most(variable, floored(limit, coefficient)) : -at_most(variable, -floored(limit, -coefficient) - 1);
    }

    int equals(Multiple term, Wide total) {
        if (total % term.coefficient) return -TRUTH;
        int upper = at_most(term.variable, total / term.coefficient), lower = -at_most(term.variable, total / term.coefficient - 1);
        if (upper == -TRUTH || lower == -TRUTH) return -TRUTH;
        if (upper == TRUTH || lower == TRUTH) return upper == TRUTH ? lower : upper;
        int& literal = equations_[upper];
        if (!literal) {
            literal = ++target_.variable_count;
            add({-literal, upper}), add({-literal, lower}), add({literal, -upper, -lower});
        }
        return literal;
    }

    // Where the premise holds, `sign` times the sum of `terms_` is at most the limit.
    void bound(int premise, int sign, Wide limit) {
        size_t count = terms_.size();
        sign_ = sign;
        nodes_.clear(), least_.assign(count + 1, 0), most_.assign(count + 1, 0);
        for (size_t i = count; i--;) {
            Wide coefficient = Wide{sign} * terms_[i].coefficient;
            Wide one = coefficient * low(terms_[i].variable), other = coefficient * high(terms_[i].variable);
            least_[i] = least_[i + 1] + std::min(one, other), most_[i] = most_[i + 1] + std::max(one, other);
        }
        count > 1 ? branch(premise, 0, limit) : add({-premise, node(0, limit)});
    }

    // A literal that implies that the terms from `first` on come to at most the limit.
    int node(size_t first, Wide limit) {
        if (limit >= most_[first] || limit < least_[first]) return limit < least_[first] ? -TRUTH : TRUTH;
        if (first + 1 == terms_.size()) return at_most(Wide{sign_} * terms_[first].coefficient, terms_[first].variable, limit);
        int& literal = nodes_[{first, limit}];
        if (!literal) branch(literal = ++target_.variable_count, first, limit);
        return literal;
    }

    void branch(int premise, size_t first, Wide limit) {
        Wide coefficient = Wide{sign_} * terms_[first].coefficient, step = coefficient < 0 ? -coefficient : coefficient;
        for (Wide part = least_[first] - least_[first + 1]; part <= most_[first] - most_[first + 1]; part += step) {
            int rest = node(first + 1, limit - part);
            add({-premise, at_most(coefficient, terms_[first].variable, part - 1), rest});
            if (rest == -TRUTH) break;
        }
    }

    void spend() {
        if (--room_ < 0) throw TooLarge();
    }

    void add(std::initializer_list<int> literals) {
        Lists& clauses = target_.clauses;
        spend();
        for (int literal : literals) {
            Span kept = clauses.open();
            if (literal == TRUTH || std::count(kept.begin(), kept.end(), -literal)) return clauses.drop();
            if (literal != -TRUTH && !std::count(kept.begin(), kept.end(), literal)) clauses.push(literal);
        }
        if (!clauses.open().size()) clauses.push(-TRUTH);
        clauses.close();
    }

    const System& system_;
    const std::vector<int64_t>&lows_, &highs_;
    Formula& target_;
    int64_t room_;
    std::vector<int> firsts_;
    std::unordered_map<int, int> equations_;  // by the rung of the value
    int sign_ = 1;
    std::vector<Multiple> terms_;
    std::vector<Wide> least_, most_;  // of the terms from each on
    std::map<std::pair<size_t, Wide>, int> nodes_;
};

}  // namespace dbd
