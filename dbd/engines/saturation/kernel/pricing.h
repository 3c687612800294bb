// What a passive queue charges a clause, and whether it takes it at all. `Queue` in options.py describes the fields.
#pragma once

#include <unordered_set>

#include "interpretation.h"
#include "term_index.h"

namespace dbd {

// In the order of `Layer` in options.py.
enum class Layer { all, goal, near_goal, few_cases, horn, ground, unit, false_in_model, input };

struct Tariff {
    int turns;
    int symbol;
    int variable;
    int distance;
    int literal;
    int positive_percent;
    int age;
    int not_goal;
    int not_ground;
    int novel;
    int distinct;
    int larger_side;
    int level;
    int assumption;
    int layer;
};

// Measures one clause for all queues. The dearer measures are taken when a queue first asks.
class Pricing {
  public:
    Interpretation model;

    explicit Pricing(TermBank& bank) : bank_(bank) {}

    void add_goal(const Clause* clause) {
        uint64_t mark = bank_.fresh_mark();
        for (const Literal& literal : clause->literals)
            each_new_subterm(literal.atom, mark, [&](Term* term) { goal_shapes_.insert(term->shape); });
    }

    void look_at(const Clause* clause) {
        clause_ = clause;
        novel_ = distinct_ = is_false_ = UNKNOWN;
    }

    bool is_in(Layer layer) {
        switch (layer) {
            case Layer::goal: return clause_->is_goal;
            case Layer::near_goal: return clause_->level <= 1;
            case Layer::few_cases: return clause_->assumptions.size() <= 1;
            case Layer::input: return clause_->age == 0;
            case Layer::horn: return clause_->positives() <= 1;
            case Layer::ground: return clause_->is_ground();
            case Layer::unit: return clause_->size() == 1;
            case Layer::false_in_model:
                if (is_false_ == UNKNOWN) is_false_ = model.size > 0 && model.refutes(clause_, MOST_INSTANCES);
                return is_false_;
            default: return true;
        }
    }

    uint64_t price(const Tariff& tariff) {
        uint64_t total = 0;
        bool ground = true;
        for (const Literal& each : clause_->literals) {
            const Term* atom = each.atom;
            uint64_t cost = uint64_t{atom->size - atom->variables} * tariff.symbol +
                            uint64_t{atom->variables} * tariff.variable + uint64_t{atom->distance} * tariff.distance +
                            uint64_t{larger_side(each)} * tariff.larger_side + tariff.literal;
            total += each.positive ? cost * tariff.positive_percent / 100 : cost;
            ground &= atom->is_ground();
        }
        if (tariff.novel) total += novel() * tariff.novel;
        if (tariff.distinct) total += distinct() * tariff.distinct;
        total += uint64_t{clause_->penalty} * tariff.symbol + uint64_t{clause_->age} * tariff.age;
        total += clause_->level * tariff.level + clause_->assumptions.size() * tariff.assumption;
        total += !clause_->is_goal * tariff.not_goal + !ground * tariff.not_ground;
        return std::min<uint64_t>(total, UINT32_MAX);
    }

  private:
    static constexpr int64_t UNKNOWN = -1;
    static constexpr size_t MOST_INSTANCES = 32;

    static uint32_t larger_side(const Literal& literal) {
        if (!literal.atom->is_equation()) return literal.atom->size;
        return std::max(literal.side(0)->size, literal.side(1)->size);
    }

    int64_t outside_goal(const Term* term) const {
        ++effort.nodes;
        if (term->is_variable() || goal_shapes_.count(term->shape)) return term->is_variable();
        int64_t count = 1;
        for (const Term* child : term->children()) count += outside_goal(child);
        return count;
    }

    int64_t novel() {
        if (novel_ != UNKNOWN) return novel_;
        novel_ = 0;
        for (const Literal& literal : clause_->literals) novel_ += outside_goal(literal.atom);
        return novel_;
    }

    int64_t distinct() {
        if (distinct_ != UNKNOWN) return distinct_;
        distinct_ = 0;
        uint64_t mark = bank_.fresh_mark();
        for (const Literal& literal : clause_->literals)
            each_new_subterm(literal.atom, mark, [&](Term*) { ++distinct_; });
        return distinct_;
    }

    TermBank& bank_;
    std::unordered_set<uint32_t> goal_shapes_;
    const Clause* clause_ = nullptr;
    int64_t novel_ = UNKNOWN, distinct_ = UNKNOWN, is_false_ = UNKNOWN;
};

}  // namespace dbd
