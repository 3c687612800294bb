// Equations that rewriting cannot make trivial, although it makes each of their ground instances so.
//
// One test knows associative and commutative symbols. The other tries each way to order or identify the variables.
// Neither asks whether the instances that it uses are smaller than the clause, so a run that drops a clause here
// can no longer show satisfiability.
#pragma once

#include <vector>

#include "rewriting.h"

namespace dbd {

class Joinability {
  public:
    Joinability(TermBank& bank, Rewriter& rewriter) : bank_(bank), rewriter_(rewriter) {}

    // Look for a law of associativity or commutativity.
    void learn(const Clause* clause) {
        if (!clause->is_unit_equation() || !clause->assumptions.empty()) return;
        for (int side : {0, 1}) {
            Term *left = clause->literals[0].side(side), *right = clause->literals[0].side(1 - side);
            if (left->arity != 2 || left->symbol != right->symbol) continue;
            laws_.resize(bank_.symbols.size());
            if (is_commutation(left, right)) laws_[left->symbol] |= COMMUTATIVE;
            if (is_association(left, right)) laws_[left->symbol] |= ASSOCIATIVE;
            has_both_laws_ |= laws_[left->symbol] == (COMMUTATIVE | ASSOCIATIVE);
        }
    }

    // Whether an equation of the clause holds by those laws. The three that ordered rewriting needs are spared.
    bool holds_by_laws(const Clause* clause) {
        if (!has_both_laws_) return false;
        return std::any_of(clause->literals.begin(), clause->literals.end(), [&](const Literal& each) {
            if (!each.positive || !each.atom->is_equation() || each.side(0)->size != each.side(1)->size) return false;
            if (clause->size() == 1 && each.side(0)->size == 2 * each.side(0)->variables - 1 && each.atom->size <= 11)
                return false;
            return each.side(0)->symbol == each.side(1)->symbol && sorted(each.side(0)) == sorted(each.side(1));
        });
    }

    // For a clause whose variables are numbered from 0.
    bool is_ground_joinable(const Clause* clause) {
        if (!clause->is_unit_equation() || !rewriter_.has_unoriented_rules()) return false;
        equation_ = clause->literals[0].atom;
        if (equation_->variable_bits < 3 || equation_->variable_bits >= 1u << MOST_VARIABLES) return false;
        int count = 0;
        equation_->each_variable([&](int index) { count = std::max(count, index + 1); });
        if (count > MOST_VARIABLES) return false;
        ranks_.assign(count, 0);
        for (int distinct = count; distinct > 0; --distinct)
            if (!joins_under_all(0, distinct, 0)) return false;
        return true;
    }

  private:
    static constexpr int COMMUTATIVE = 1, ASSOCIATIVE = 2, MOST_VARIABLES = 5;

    static bool is_commutation(const Term* left, const Term* right) {
        return left->size == 3 && left->variables == 2 && left->arguments[0] == right->arguments[1] &&
               left->arguments[1] == right->arguments[0];
    }

    static bool is_association(const Term* left, const Term* right) {
        const Term *inner = left->arguments[0], *other = right->arguments[1];
        if (left->size != 5 || __builtin_popcount(left->variable_bits) != 3) return false;
        return inner->symbol == left->symbol && other->symbol == left->symbol &&
               inner->arguments[0] == right->arguments[0] && inner->arguments[1] == other->arguments[0] &&
               left->arguments[1] == other->arguments[1];
    }

    void collect(Term* term, int symbol, std::vector<Term*>& operands) {
        if (term->symbol != symbol) return operands.push_back(sorted(term));
        for (Term* child : term->children()) collect(child, symbol, operands);
    }

    Term* sorted(Term* term) {
        if (static_cast<size_t>(term->symbol) >= laws_.size() || laws_[term->symbol] != (COMMUTATIVE | ASSOCIATIVE))
            return bank_.map(term, [&](Term* child) { return sorted(child); });
        std::vector<Term*> operands;
        collect(term, term->symbol, operands);
        std::sort(operands.begin(), operands.end(), [](Term* a, Term* b) { return a->hash < b->hash; });
        for (size_t i = operands.size() - 1; i-- > 0;) operands[i] = bank_.make(term->symbol, &operands[i]);
        return operands[0];
    }

    // Give the variables from `next` on their ranks, so that each of the `distinct` ranks is used.
    bool joins_under_all(size_t next, int distinct, uint32_t used) {
        if (static_cast<int>(ranks_.size() - next) < distinct - __builtin_popcount(used)) return true;
        if (next == ranks_.size()) {
            int steps_left = 2000;
            Term* left = rewriter_.normal_form_by_indexes(ranked(equation_->arguments[0]), steps_left);
            return left == rewriter_.normal_form_by_indexes(ranked(equation_->arguments[1]), steps_left);
        }
        for (ranks_[next] = 0; ranks_[next] < distinct; ++ranks_[next])
            if (!joins_under_all(next + 1, distinct, used | 1u << ranks_[next])) return false;
        return true;
    }

    Term* ranked(Term* term) {
        if (term->is_variable()) return bank_.variable(ranks_[term->index()], term->sort);
        return bank_.map(term, [&](Term* child) { return ranked(child); });
    }

    TermBank& bank_;
    Rewriter& rewriter_;
    std::vector<char> laws_;  // by symbol
    bool has_both_laws_ = false;
    Term* equation_ = nullptr;
    std::vector<int> ranks_;  // by variable
};

}  // namespace dbd
