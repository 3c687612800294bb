// A finite interpretation: a table for each symbol, over elements that are numbered from 0 in each sort.
#pragma once

#include <cmath>
#include <vector>

#include "clause.h"

namespace dbd {

constexpr double MOST_CELLS = 3e7;  // that are written out or tried, for one model

class Interpretation {
  public:
    int size = 0;                          // of every sort; 0 if there is no interpretation
    std::vector<std::vector<int>> tables;  // by symbol; the last argument varies fastest. If empty, all values are 0

    // Whether some instance is false. Only the first `most` are tried.
    bool refutes(const Clause* clause, size_t most) {
        return any_false_instance(clause, most, [] { return true; });
    }

    // Call `found` while the variables have the values of a false instance, until it returns true.
    template <class Found>
    bool any_false_instance(const Clause* clause, size_t most, Found&& found) {
        values_.clear();
        for (const Literal& literal : clause->literals)
            literal.atom->each_variable([&](size_t index) { values_.resize(std::max(values_.size(), index + 1)); });
        auto holds = [&](const Literal& literal) { return value(literal.atom) == literal.positive; };
        do {
            if (std::none_of(clause->literals.begin(), clause->literals.end(), holds) && found()) return true;
        } while (--most && advance());
        return false;
    }

    int value(const Term* term) {
        ++effort.matches;
        if (term->is_variable()) return values_[term->index()];
        if (term->is_equation()) return value(term->arguments[0]) == value(term->arguments[1]);
        if (static_cast<size_t>(term->symbol) >= tables.size() || tables[term->symbol].empty()) return 0;
        return tables[term->symbol][cell(term)];
    }

    size_t cell(const Term* term) {
        size_t place = 0;
        for (const Term* child : term->children()) place = place * size + value(child);
        return place;
    }

  private:
    bool advance() {
        for (int& each : values_)
            if ((each = (each + 1) % size) != 0) return true;
        return false;
    }

    std::vector<int> values_;  // by variable
};

}  // namespace dbd
