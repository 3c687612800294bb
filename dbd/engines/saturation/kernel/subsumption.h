// Subsumption and subsumption resolution against the active clauses.
//
//     C    Cs | D                C | L    Cs | ~Ls | D
//     -----------                ---------------------
//     C                          C | L    Cs | D
//
// Literals are mapped one to one. A term index proposes clauses by one literal, and a feature vector rejects most
// of them before any matching.
#pragma once

#include <vector>

#include "clause.h"
#include "term_index.h"

namespace dbd {

// Features that no substitution takes away, and that no added literal does.
struct FeatureVector {
    uint64_t signed_predicates = 0;  // each pair of bits: a negative and a positive literal
    uint64_t symbols = 0;            // hashes of function symbols with their places
    uint32_t literals = 0;
    uint32_t size = 0;

    explicit FeatureVector(const Clause* clause) : literals(clause->size()) {
        for (const Literal& literal : clause->literals) {
            signed_predicates |= uint64_t{1} << (2 * (literal.atom->symbol % 32) + literal.positive);
            size += literal.atom->size;
            symbols |= uint64_t{1} << mixed(0, literal.atom->symbol) % 64;
            add_arguments(literal.atom, 0, 3);
        }
    }

    // False only if this clause neither subsumes the other nor resolves a literal away from it.
    bool may_simplify(const FeatureVector& other) const {
        uint64_t missing = signed_predicates & ~other.signed_predicates;
        return !(symbols & ~other.symbols) && !(missing & (missing - 1)) && literals <= other.literals &&
               size <= other.size;
    }

  private:
    void add_arguments(const Term* term, uint32_t place, int depth) {
        for (uint32_t i = 0; i < term->arity; ++i) {
            const Term* child = term->arguments[i];
            if (child->is_variable()) continue;
            uint32_t below = mixed(mixed(place, term->symbol), term->is_equation() ? 0 : i);
            symbols |= uint64_t{1} << mixed(below, child->symbol) % 64;
            if (depth > 1) add_arguments(child, below, depth - 1);
        }
    }
};

// What one clause does to another.
struct Reduction {
    static constexpr int NONE = -2, SUBSUMED = -1;
    Clause* clause = nullptr;  // the one that was found
    int literal = NONE;        // or the position of the literal that is resolved away
};

// Decides one pair of clauses by backtracking. It gives up on the rare pair that takes long.
class SubsumptionTest {
  public:
    size_t matches = 0;  // of literals, tried since the caller last reset it

    explicit SubsumptionTest(TermBank& bank) : matcher_(bank) {}

    int run(const Clause* general, const Clause* specific) {
        general_ = general;
        specific_ = specific;
        matcher_.reset();
        if (!list_options()) return Reduction::NONE;
        used_.assign(specific->size(), false);
        steps_ = 2000;
        resolved_ = Reduction::SUBSUMED;
        if (must_resolve_ == 0 && extend(0, false)) return Reduction::SUBSUMED;
        return can_resolve_ && extend(0, true) ? resolved_ : Reduction::NONE;
    }

  private:
    struct Option {
        int target;
        bool swapped;
        bool opposite;
    };

    bool match(const Literal& pattern, const Literal& target, bool swapped) {
        ++matches;
        if (!pattern.atom->is_equation()) return matcher_.match(pattern.atom, target.atom);
        return matcher_.match_sides(pattern.atom, target.side(swapped), target.side(!swapped));
    }

    bool list_options() {
        options_.clear();
        starts_.assign(1, 0);
        must_resolve_ = 0;
        can_resolve_ = false;
        for (const Literal& pattern : general_->literals) {
            bool fits = false;
            for (int i = 0; i < static_cast<int>(specific_->size()); ++i) {
                const Literal& target = specific_->literals[i];
                if (pattern.atom->symbol != target.atom->symbol) continue;
                for (int swapped = 0; swapped <= pattern.atom->is_equation(); ++swapped) {
                    if (match(pattern, target, swapped)) {
                        options_.push_back({i, swapped == 1, pattern.positive != target.positive});
                        (options_.back().opposite ? can_resolve_ : fits) = true;
                    }
                    matcher_.undo(0);
                }
            }
            if (options_.size() == starts_.back() || (!fits && ++must_resolve_ > 1)) return false;
            starts_.push_back(options_.size());
        }
        return true;
    }

    bool extend(size_t position, bool may_resolve) {
        if (position == general_->size()) return true;
        size_t mark = matcher_.mark();
        for (size_t i = starts_[position]; i < starts_[position + 1]; ++i) {
            Option option = options_[i];
            if (used_[option.target] || (option.opposite && !may_resolve)) continue;
            if (--steps_ < 0) return false;
            used_[option.target] = true;
            if (match(general_->literals[position], specific_->literals[option.target], option.swapped) &&
                extend(position + 1, may_resolve && !option.opposite)) {
                if (option.opposite) resolved_ = option.target;
                return true;
            }
            used_[option.target] = false;
            matcher_.undo(mark);
        }
        return false;
    }

    Matcher matcher_;
    const Clause* general_ = nullptr;
    const Clause* specific_ = nullptr;
    std::vector<Option> options_;
    std::vector<size_t> starts_;  // of each literal's options
    std::vector<char> used_;
    int must_resolve_ = 0;
    bool can_resolve_ = false;
    int resolved_ = 0;
    int steps_ = 0;
};

class SubsumptionIndex {
  public:
    explicit SubsumptionIndex(TermBank& bank) : matcher_(bank), test_(bank) {}

    void update(Clause* clause, bool present) {
        Entry entry{FeatureVector(clause), clause};
        for (const Literal& literal : clause->literals)
            by_literal_[literal.positive].update(literal.atom, entry, present);
        const Literal& key = key_literal(clause);
        if (clause->size() == 1)
            units_[key.positive].update(key.atom, clause, present);
        else if (clause->size() <= LONGEST)
            by_key_[key.positive].update(key.atom, entry, present);
    }

    // A unit clause that has `atom`, with this sign, as an instance; or that equates its sides by congruence.
    Clause* unit_implying(Term* atom, bool positive) {
        if (units_[positive].empty()) return nullptr;
        Clause* found = nullptr;
        if (!atom->is_equation()) {
            units_[positive].find<Retrieve::generalisations>(atom, [&](Clause* unit) {
                matcher_.reset();
                return matcher_.match(unit->literals[0].atom, atom) && (found = unit);
            });
            return found;
        }
        Term *left = atom->arguments[0], *right = atom->arguments[1];
        do {
            units_[positive].find_equation<Retrieve::generalisations>(left, right, [&](Clause* unit) {
                return (has_sides(unit, left, right) || has_sides(unit, right, left)) && (found = unit);
            });
        } while (!found && positive && narrow_to_difference(left, right));
        return found;
    }

    // An active clause of several literals that subsumes `clause`, or else one that shortens it.
    Reduction forward(Clause* clause) {
        Reduction best;
        if (clause->size() == 1) return best;
        FeatureVector features(clause);
        begin_query();
        auto consider = [&](const Entry& entry) {
            if (!entry.features.may_simplify(features) || !is_new(entry.clause)) return false;
            int literal = test_.run(entry.clause, clause);
            if (literal == Reduction::SUBSUMED || (literal != Reduction::NONE && !best.clause))
                best = {entry.clause, literal};
            return literal == Reduction::SUBSUMED || test_.matches > MOST_MATCHES;
        };
        for (bool opposite : {false, true})
            for (const Literal& literal : clause->literals) {
                if (opposite && best.clause) return best;
                auto& index = by_key_[literal.positive != opposite];
                if (index.find_atom<Retrieve::generalisations>(literal.atom, consider)) return best;
            }
        return best;
    }

    // The active clauses that `clause` subsumes or shortens.
    std::vector<Reduction> backward(Clause* clause) {
        std::vector<Reduction> found;
        if (clause->size() > LONGEST) return found;
        FeatureVector features(clause);
        begin_query();
        for (auto& index : by_literal_)
            index.find_atom<Retrieve::instances>(key_literal(clause).atom, [&](const Entry& entry) {
                if (!features.may_simplify(entry.features) || !is_new(entry.clause)) return false;
                int literal = test_.run(clause, entry.clause);
                if (literal != Reduction::NONE) found.push_back({entry.clause, literal});
                return test_.matches > MOST_MATCHES;
            });
        return found;
    }

  private:
    static constexpr size_t LONGEST = 200;  // a test takes time quadratic in the length
    static constexpr size_t MOST_MATCHES = 100000;  // in one query, so that long clauses do not stall the loop

    struct Entry {
        FeatureVector features;
        Clause* clause;
        bool operator==(const Entry& other) const { return clause == other.clause; }
    };

    // The literal that is likely to match least often: most symbols, then the predicate that came last.
    static const Literal& key_literal(const Clause* clause) {
        auto rank = [](const Term* atom) { return std::pair(atom->size - atom->variables, atom->symbol); };
        return *std::max_element(clause->literals.begin(), clause->literals.end(),
                                 [&](const Literal& a, const Literal& b) { return rank(a.atom) < rank(b.atom); });
    }

    // If the terms differ in just one argument, move to that argument.
    static bool narrow_to_difference(Term*& left, Term*& right) {
        if (left->symbol != right->symbol) return false;
        int differences = 0, position = 0;
        for (uint32_t i = 0; i < left->arity; ++i)
            if (left->arguments[i] != right->arguments[i]) ++differences, position = i;
        if (differences != 1) return false;
        left = left->arguments[position];
        right = right->arguments[position];
        return true;
    }

    bool has_sides(const Clause* unit, Term* left, Term* right) {
        matcher_.reset();
        return matcher_.match_sides(unit->literals[0].atom, left, right);
    }

    void begin_query() {
        ++queries_;
        test_.matches = 0;
    }

    bool is_new(Clause* clause) { return std::exchange(clause->visited, queries_) != queries_; }

    Matcher matcher_;
    SubsumptionTest test_;
    TermIndex<Clause*> units_[2];  // each by sign
    TermIndex<Entry> by_key_[2];
    TermIndex<Entry> by_literal_[2];
    uint32_t queries_ = 0;
};

}  // namespace dbd
