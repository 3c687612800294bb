// Flat clauses, ground for given sizes of the sorts and handed to CaDiCaL. The caller chooses the sizes.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "dbd/engines/cadical.h"
#include "flattening.h"
#include "interpretation.h"

namespace dbd {

class Finder {
  public:
    Flattening flat;
    std::vector<int> bounds;    // by sort: the number of its constants if it has no other term, and else 0
    std::vector<bool> is_free;  // by sort: it has a bound and no positive equation, so its constants may all differ
    std::vector<int> too_small;  // after a failure: sorts of which one must grow, unless one that is not monotonic does

    Finder(const TermBank& bank, const std::vector<Clause*>& inputs) : flat(bank, inputs), bounds(count_constants()) {
        is_free.assign(bounds.begin(), bounds.end());
        for (const FlatClause& clause : flat.clauses)
            for (const FlatLiteral& literal : clause.literals)
                if (literal.positive && (literal.symbol == EQUALITY || flat.symbols[literal.symbol].is_function))
                    is_free[clause.sorts[literal.variables.back()]] = false;
    }

    // The literals that grounding would make.
    double cost(const std::vector<int>& sizes) const {
        double total = 0;
        effort.nodes += 8 * (flat.clauses.size() + flat.symbols.size());
        std::vector<int> pinned = pins(sizes), lows, counts;
        for (const FlatClause& clause : flat.clauses) {
            ranges(clause, sizes, pinned, lows, counts);
            total +=
                std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<double>()) * clause.literals.size();
        }
        for (const FlatSymbol& symbol : flat.symbols)
            if (symbol.uses)
                total += cells(symbol.sorts, sizes) * (symbol.is_function ? sizes[symbol.sorts.back()] : 1);
        return total;
    }

    void begin(const std::vector<int>& sizes, bool is_steady) {
        sizes_ = sizes;
        pins_ = pins(sizes);
        solver_ = std::make_unique<Cadical>();
        solver_->set("quiet", 1);
        for (const char* option : {"factor", "lucky", "phase", "preprocesslight", "profile"}) solver_->set(option, 0);
        solver_->set("stabilizeonly", is_steady);
        solver_->set("inprocessing", !is_steady);
        int next = 1 + static_cast<int>(sizes.size());  // the first variables say that each sort has all its values
        firsts_.clear();
        for (const FlatSymbol& symbol : flat.symbols) {
            firsts_.push_back(next);
            if (symbol.uses) next += static_cast<int>(cells(symbol.sorts, sizes));
        }
        solver_->resize(next - 1);
        effort.clauses += next + SOLVER_COST;
        clause_ = conflicts_ = propagations_ = 0;
        values_.clear();
        for (size_t symbol = 0; symbol < flat.symbols.size(); ++symbol)
            if (flat.symbols[symbol].uses && flat.symbols[symbol].is_function) make_functional(symbol);
        break_symmetry();
    }

    // Ground or solve for about so much work. CaDiCaL's answer, or 0.
    int advance(uint64_t work) {
        while (clause_ < flat.clauses.size()) {
            if (effort.work() > work) return 0;
            ground_some(flat.clauses[clause_]);
        }
        for (size_t sort = 0; sizes_.size() > 1 && sort < sizes_.size(); ++sort) solver_->assume(selector(sort));
        int answer = solver_->solve(static_cast<int>(std::clamp<int64_t>(conflicts_ / 4, 200, 4000)));
        int64_t conflicts = solver_->count("conflicts"), propagations = solver_->count("propagations");
        effort.clauses += 30 * (conflicts - std::exchange(conflicts_, conflicts));
        effort.watches += 3 * (propagations - std::exchange(propagations_, propagations));
        too_small.clear();
        for (size_t sort = 0; answer == Cadical::UNSATISFIABLE && sort < sizes_.size(); ++sort)
            if (sizes_.size() == 1 || solver_->has_failed(selector(sort))) too_small.push_back(sort);
        return answer;
    }

    // The model, for the first `count` symbols. An element beyond a sort acts as its first. False if it is too large.
    bool read(Interpretation& model, size_t count) {
        int size = std::accumulate(sizes_.begin(), sizes_.end(), 1, [](int a, int b) { return std::max(a, b); });
        std::vector<std::vector<int>> tables(count);
        double total = 0;
        for (size_t number = 0; number < count; ++number) {
            const FlatSymbol& symbol = flat.symbols[number];
            if (!symbol.uses) continue;
            std::vector<int> arguments(symbol.sorts.size() - symbol.is_function), limits(arguments.size(), size);
            if ((total += std::pow(size, arguments.size())) > MOST_CELLS) return false;
            do {
                int place = 0, value = 0;
                for (size_t i = 0; i < arguments.size(); ++i)
                    place =
                        place * sizes_[symbol.sorts[i]] + (arguments[i] < sizes_[symbol.sorts[i]] ? arguments[i] : 0);
                if (symbol.is_function)
                    while (!solver_->is_true(firsts_[number] + place * sizes_[symbol.sorts.back()] + value)) ++value;
                tables[number].push_back(symbol.is_function ? value : solver_->is_true(firsts_[number] + place));
            } while (next(arguments, [&](size_t) { return size; }));
        }
        model.size = size;
        model.tables = std::move(tables);
        return true;
    }

  private:
    static constexpr int SOLVER_COST = 300, INSTANCES_A_CALL = 2000;

    std::vector<int> count_constants() const {
        std::vector<int> counts(flat.is_monotonic.size());
        for (const FlatSymbol& symbol : flat.symbols)
            if (symbol.uses && symbol.is_function) ++counts[symbol.sorts.back()];
        for (int& count : counts) count = std::max(count, 1);
        for (const FlatSymbol& symbol : flat.symbols)
            if (symbol.uses && symbol.is_function && symbol.sorts.size() > 1) counts[symbol.sorts.back()] = 0;
        return counts;
    }

    // By symbol: the element of a constant whose sort is free and has its full size, and else -1.
    std::vector<int> pins(const std::vector<int>& sizes) const {
        std::vector<int> elements(flat.symbols.size(), -1), taken(sizes.size());
        for (size_t number = 0; number < elements.size(); ++number) {
            const FlatSymbol& symbol = flat.symbols[number];
            if (!symbol.uses || !symbol.is_function) continue;
            int sort = symbol.sorts.back();
            if (is_free[sort] && sizes[sort] == bounds[sort]) elements[number] = taken[sort]++;
        }
        return elements;
    }

    // The values of each variable for which the clause is not true anyway: `counts` of them, from `lows` on.
    static void ranges(const FlatClause& clause, const std::vector<int>& sizes, const std::vector<int>& pins,
                       std::vector<int>& lows, std::vector<int>& counts) {
        lows.assign(clause.sorts.size(), 0);
        counts.clear();
        for (int sort : clause.sorts) counts.push_back(sizes[sort]);
        for (const FlatLiteral& literal : clause.literals)
            if (int pin = pins[literal.symbol]; pin >= 0)
                lows[literal.variables[0]] = pin, counts[literal.variables[0]] = 1;
    }

    static int selector(size_t sort) { return 1 + static_cast<int>(sort); }

    static double cells(const std::vector<int>& sorts, const std::vector<int>& sizes) {
        double product = 1;
        for (int sort : sorts) product *= sizes[sort];
        return product;
    }

    // The last varies fastest. False once all are 0 again.
    template <class Limit>
    static bool next(std::vector<int>& values, Limit&& limit) {
        for (size_t i = values.size(); i-- > 0;)
            if (++values[i] < limit(i)) return true;
            else values[i] = 0;
        return false;
    }

    void add(const std::vector<int>& literals) {
        for (int literal : literals) solver_->add(literal);
        solver_->add(0);
        effort.terms += 2 + literals.size();
    }

    void make_functional(size_t symbol) {
        int sort = flat.symbols[symbol].sorts.back(), size = sizes_[sort];
        int end = firsts_[symbol] + static_cast<int>(cells(flat.symbols[symbol].sorts, sizes_));
        for (int first = firsts_[symbol]; first < end; first += size) {
            literals_.assign(sizes_.size() > 1, -selector(sort));
            for (int value = first; value < first + size; ++value) {
                literals_.push_back(value);
                for (int other = first; other < value; ++other) add({-value, -other});
            }
            add(literals_);
        }
    }

    void ground_some(const FlatClause& clause) {
        ranges(clause, sizes_, pins_, lows_, counts_);
        values_.resize(clause.sorts.size());
        for (int count = 0; count < INSTANCES_A_CALL; ++count) {
            if (instantiate(clause)) add(literals_);
            if (next(values_, [&](size_t i) { return counts_[i]; })) continue;
            ++clause_;
            return;
        }
    }

    // False if the instance is true anyway.
    bool instantiate(const FlatClause& clause) {
        literals_.clear();
        ++effort.matches;
        for (const FlatLiteral& literal : clause.literals) {
            if (literal.symbol == EQUALITY) {
                if (values_[literal.variables[0]] == values_[literal.variables[1]]) return false;
                continue;
            }
            int place = 0;
            for (int variable : literal.variables)
                place = place * sizes_[clause.sorts[variable]] + lows_[variable] + values_[variable];
            literals_.push_back((firsts_[literal.symbol] + place) * (literal.positive ? 1 : -1));
        }
        return true;
    }

    // Elements that nothing has mentioned are alike. So each next term of a sort takes at most the least of them.
    void break_symmetry() {
        std::vector<std::vector<int>> constants(sizes_.size()), functions(sizes_.size());
        for (int number = 0; number < static_cast<int>(flat.symbols.size()); ++number)
            if (pins_[number] >= 0)
                add({firsts_[number] + pins_[number]});
            else if (const FlatSymbol& symbol = flat.symbols[number]; symbol.uses && symbol.is_function)
                (symbol.sorts.size() == 1 ? constants : functions)[symbol.sorts.back()].push_back(number);
        std::vector<bool> has_constant(sizes_.size());
        for (const FlatSymbol& symbol : flat.symbols)
            if (symbol.uses && symbol.is_function && symbol.sorts.size() == 1) has_constant[symbol.sorts[0]] = true;
        for (int sort = 0; sort < static_cast<int>(sizes_.size()); ++sort) {
            std::stable_sort(constants[sort].begin(), constants[sort].end(),
                             [&](int a, int b) { return flat.symbols[a].uses > flat.symbols[b].uses; });
            int mentioned = order_constants(constants[sort], sizes_[sort]);
            auto is_fixed = [&](int other) { return other == sort || sizes_[other] == 1 || has_constant[other]; };
            for (int element = 0; element < sizes_[sort]; ++element)
                for (int function : functions[sort]) {
                    const std::vector<int>& sorts = flat.symbols[function].sorts;
                    bool has_own = std::count(sorts.begin(), sorts.end(), sort) > 1;
                    if (!std::all_of(sorts.begin(), sorts.end(), is_fixed) || (element && !has_own)) continue;
                    int place = 0;
                    for (size_t i = 0; i + 1 < sorts.size(); ++i)
                        place = place * sizes_[sorts[i]] + element * (sorts[i] == sort);
                    mentioned = std::max(mentioned, element + 1) + 1;
                    for (int value = mentioned; value < sizes_[sort]; ++value)
                        add({-(firsts_[function] + place * sizes_[sort] + value)});
                }
        }
    }

    // A constant has an element only if an earlier one has the element before. Returns how many they may mention.
    int order_constants(const std::vector<int>& constants, int size) {
        size_t count = std::min<size_t>(constants.size(), 4 * size + 20);
        for (size_t i = 0; i < count; ++i)
            for (int value = 1; value < size; ++value) {
                literals_.assign(1, -(firsts_[constants[i]] + value));
                for (size_t earlier = 0; earlier < i; ++earlier)
                    literals_.push_back(firsts_[constants[earlier]] + value - 1);
                add(literals_);
            }
        return static_cast<int>(count);
    }

    std::unique_ptr<Cadical> solver_;
    std::vector<int> sizes_, firsts_, pins_, lows_, counts_, values_, literals_;
    size_t clause_ = 0;
    int64_t conflicts_ = 0, propagations_ = 0;
};

}  // namespace dbd
