// A ground problem: clauses, groups of which at most one member holds, and edges that must not close a cycle.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

namespace dbd {

struct Span {
    const int *first, *last;
    const int* begin() const { return first; }
    const int* end() const { return last; }
    size_t size() const { return last - first; }
    int operator[](size_t at) const { return first[at]; }
};

// Lists of integers, end to end. Push a list's items, then `close` or `drop` it.
struct Lists {
    std::vector<int> items;
    std::vector<size_t> starts{0};

    size_t size() const { return starts.size() - 1; }
    Span operator[](size_t number) const { return {items.data() + starts[number], items.data() + starts[number + 1]}; }
    Span open() const { return {items.data() + starts.back(), items.data() + items.size()}; }
    void push(int item) { items.push_back(item); }
    void close() { starts.push_back(items.size()); }
    void drop() { items.resize(starts.back()); }

    template <class Items>
    void add(const Items& list) {
        for (int item : list) push(item);
        close();
    }
    void add(std::initializer_list<int> list) { add<std::initializer_list<int>>(list); }
};

inline size_t slot(int literal) { return literal > 0 ? 2 * size_t(literal) : 1 + 2 * size_t(-literal); }

// For each key, the values that `each(put)` puts under it, in order. `each` is called twice.
template <class Each>
Lists grouped(size_t keys, Each&& each) {
    Lists lists;
    lists.starts.assign(keys + 2, 0);
    each([&](size_t key, int) { ++lists.starts[key + 2]; });
    for (size_t key = 2; key < keys + 2; ++key) lists.starts[key] += lists.starts[key - 1];
    lists.items.resize(lists.starts.back());
    each([&](size_t key, int value) { lists.items[lists.starts[key + 1]++] = value; });
    lists.starts.pop_back();
    return lists;
}

// For the slot of each literal, the numbers of the lists that hold it.
inline Lists occurrences(const Lists& lists, int variable_count) {
    return grouped(slot(-variable_count) + 1, [&](auto put) {
        for (size_t number = 0; number < lists.size(); ++number)
            for (int literal : lists[number]) put(slot(literal), number);
    });
}

struct Edge {
    int variable, from, to;  // without a variable it is always there
};

// Choices that have too few holes between them: the clause and the options of each, and the options in each hole.
struct HallSet {
    std::vector<int> clauses;
    Lists options, holes;
};

struct Formula {
    int variable_count = 0, node_count = 0;
    Lists clauses;
    Lists groups;                // of different variables
    std::vector<int> families;   // of each group; those of one family seldom overlap
    std::vector<Edge> edges;
    std::vector<int> labels;     // of a variable that is an option: which value it stands for, from 1
    std::vector<int8_t> fixed;   // of a variable whose value is known: 1 or -1
    std::vector<float> beliefs;  // of each variable, if they have been worked out: the log odds that it is true
    HallSet hall_set;            // once counting has failed

    int label(int variable) const { return size_t(variable) < labels.size() ? labels[variable] : 0; }

    int known(int literal) const {
        size_t variable = std::abs(literal);
        return variable < fixed.size() ? (literal > 0 ? fixed[variable] : -fixed[variable]) : 0;
    }

    bool is_satisfied(Span clause) const {
        return std::any_of(clause.begin(), clause.end(), [&](int literal) { return known(literal) > 0; });
    }

    void truncate(size_t count) {
        clauses.starts.resize(count + 1);
        clauses.drop();
    }

    void forget() { fixed.clear(), families.clear(), groups = {}; }

    void set_label(int variable, int label) {
        if (size_t(variable) >= labels.size()) labels.resize(variable + 1);
        if (!labels[variable]) labels[variable] = label;
    }

    void close_group(int family) {
        if (groups.open().size() < 2) return groups.drop();
        groups.close();
        families.push_back(family);
    }
};

}  // namespace dbd
