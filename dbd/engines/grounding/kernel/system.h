// A ground problem with integers: clauses, and linear constraints that hold where their literals do.
//
// A literal that stands for a formula only implies it. Equal gates and equal constraints share one literal.
#pragma once

#include <string>
#include <unordered_map>

#include "sums.h"

namespace dbd {

constexpr int TRUTH = 1;  // the first variable
constexpr int64_t ENDLESS = INT64_MAX;

struct Multiple {
    int64_t coefficient;
    int64_t variable;  // a Boolean one, or minus the number of an integer
};

struct Constraint {
    enum Relation { AT_MOST, BELOW, EQUAL, UNEQUAL };  // the second is turned into the first
    int literal, relation;
    int64_t limit;
    size_t first, last;  // in `multiples`
};

struct System {
    Formula* formula = nullptr;
    std::vector<Constraint> constraints;
    std::vector<Multiple> multiples;
    std::vector<int> domain_of{0};  // of each integer: one more than its place in `domains`, or 0
    std::vector<std::vector<int64_t>> domains;  // the ends of intervals, in order
    std::vector<Multiple> objective;

    void start(Formula* target) { (formula = target)->clauses.add({++target->variable_count}); }

    // For each owner, a literal that implies all its literals, or one of them.
    std::vector<int> gates(const Lists& lists, bool is_and, bool is_asserted) {
        std::vector<int> result, literals;
        for (size_t row = 0; row < lists.size(); ++row) {
            int decisive = is_and ? -TRUTH : TRUTH;
            literals.clear();
            for (int literal : lists[row])
                if (literal != -decisive) literals.push_back(literal);
            std::sort(literals.begin(), literals.end(), [](int a, int b) { return slot(a) < slot(b); });
            literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
            bool is_decided = !literals.empty() && literals[0] == decisive;
            for (size_t i = 1; i < literals.size(); ++i) is_decided |= literals[i] == -literals[i - 1];
            if (is_decided || literals.empty()) literals.assign(1, is_decided ? decisive : -decisive);
            result.push_back(is_asserted ? imply(TRUTH, literals, is_and) : literals.size() == 1 ? literals[0] : gate(literals, is_and));
        }
        return result;
    }

    // For each row, a literal that implies that its sum stands in the relation to 0.
    std::vector<int> compare(const Sums& sums, int relation, bool is_asserted) {
        std::vector<int> result;
        Lists lists = sums.by_row();
        for (size_t row = 0; row < sums.rows; ++row) {
            int64_t limit = -whole(sums, lists[row]) - (relation == Constraint::BELOW);
            int literal = constrain(relation == Constraint::BELOW ? Constraint::AT_MOST : relation, limit, is_asserted);
            if (is_asserted) imply(TRUTH, {literal}, true);
            result.push_back(literal);
        }
        return result;
    }

    void minimise(const Sums& sums) {
        whole(sums, sums.by_row()[0]);
        objective = terms_;
    }

    void limit_objective(int64_t most) {
        terms_ = objective;
        imply(TRUTH, {constrain(Constraint::AT_MOST, most, true)}, true);
    }

    // The unknown and the value, if the literal is one that says just that they are equal.
    const std::pair<int, int64_t>* assignment(int literal) const {
        auto found = assignments_.find(literal);
        return found == assignments_.end() ? nullptr : &found->second;
    }

  private:
    int imply(int premise, const std::vector<int>& literals, bool is_and) {
        for (size_t i = 0; i < literals.size(); ++i) {
            if (literals[i] == TRUTH) continue;
            if (premise != TRUTH && (is_and || !i)) formula->clauses.push(-premise);
            formula->clauses.push(literals[i]);
            if (is_and || i + 1 == literals.size()) formula->clauses.close();
        }
        return premise;
    }

    template <class Item>
    int& known(char kind, const std::vector<Item>& items, int64_t limit = 0) {
        key_.assign(1, kind).append(reinterpret_cast<const char*>(&limit), sizeof limit);
        return known_[key_.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item))];
    }

    int gate(const std::vector<int>& literals, bool is_and) {
        int& literal = known(is_and ? '&' : '|', literals);
        return literal ? literal : literal = imply(++formula->variable_count, literals, is_and);
    }

    // Scale a sum to integers, into `terms_`, and return its constant. A truth is never underrated.
    int64_t whole(const Sums& sums, Span numbers) {
        Wide scale = 1, constant = 0;
        for (int number : numbers)
            if (int64_t bottom = sums.summands[number].coefficient.bottom; bottom != 1)
                scale = narrowed(scale / common_divisor(scale, bottom) * bottom);
        terms_.clear();
        for (int number : numbers) {
            const Summand& each = sums.summands[number];
            int64_t coefficient = narrowed(scale / each.coefficient.bottom * each.coefficient.top);
            int literal = each.integer ? 0 : coefficient > 0 ? each.over : each.under;
            if (literal == TRUTH || literal < -TRUTH) constant += coefficient;
            if (each.integer) terms_.push_back({coefficient, -each.integer});
            if (std::abs(literal) > TRUTH) terms_.push_back({literal > 0 ? coefficient : -coefficient, std::abs(literal)});
        }
        std::sort(terms_.begin(), terms_.end(), [](Multiple a, Multiple b) { return a.variable < b.variable; });
        size_t kept = 0;
        for (Multiple term : terms_) {
            if (kept && terms_[kept - 1].variable == term.variable) term.coefficient = narrowed(Wide{term.coefficient} + terms_[--kept].coefficient);
            if (term.coefficient) terms_[kept++] = term;
        }
        terms_.resize(kept);
        return narrowed(constant);
    }

    int constrain(int relation, int64_t limit, bool is_asserted) {
        bool is_equation = relation != Constraint::AT_MOST;
        int sign = relation == Constraint::UNEQUAL ? -1 : 1;
        Wide common = 0, least = 0, most = 0;
        for (Multiple term : terms_) common = common == 1 ? 1 : common_divisor(common, term.coefficient);
        if (!common || (is_equation && limit % common)) return (is_equation ? !common && !limit : limit >= 0) ? sign : -sign;
        common = is_equation && terms_[0].coefficient < 0 ? -common : common;
        for (Multiple& term : terms_) term.coefficient /= common, (term.coefficient < 0 ? least : most) += term.coefficient;
        limit = floored(limit, common);
        if (!is_equation && terms_[0].variable > 0 && (most <= limit || least > limit)) return most <= limit ? TRUTH : -TRUTH;
        if (is_equation && terms_.size() == 1 && terms_[0].variable < 0) return sign * equals(limit);
        if (is_asserted) return add(TRUTH, relation, limit);
        int& literal = known('0' + relation, terms_, limit);
        return literal ? literal : literal = add(++formula->variable_count, relation, limit);
    }

    // A literal that is equivalent to the equation, so that solvers see an encoding of the unknown.
    int equals(int64_t value) {
        int& literal = known('=', terms_, value);
        if (!literal) {
            literal = add(++formula->variable_count, Constraint::EQUAL, value);
            add(-literal, Constraint::UNEQUAL, value);
            assignments_[literal] = {-terms_[0].variable, value};
        }
        return literal;
    }

    int add(int literal, int relation, int64_t limit) {
        constraints.push_back({literal, relation, limit, multiples.size(), multiples.size() + terms_.size()});
        multiples.insert(multiples.end(), terms_.begin(), terms_.end());
        return literal;
    }

    std::vector<Multiple> terms_;
    std::string key_;
    std::unordered_map<std::string, int> known_;
    std::unordered_map<int, std::pair<int, int64_t>> assignments_;
};

}  // namespace dbd
