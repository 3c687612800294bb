// Large cliques of a graph, by branch and bound on bitsets, within a limit on the work.
//
// Sources: Tomita and Seki (2003) for the bound by colouring; Eppstein, Loeffler and Strash (2010) for the order.
#pragma once

#include "formula.h"

namespace dbd {

// Each vertex has the fewest neighbours among those from it on.
inline std::vector<int> degeneracy_order(const Lists& neighbours) {
    std::vector<int> order, degree;
    std::vector<std::vector<int>> waiting(neighbours.size());
    for (size_t vertex = 0; vertex < neighbours.size(); ++vertex)
        waiting[degree.emplace_back(neighbours[vertex].size())].push_back(vertex);
    for (int least = 0; order.size() < neighbours.size();) {
        if (waiting[least].empty()) {
            ++least;
            continue;
        }
        int vertex = waiting[least].back();
        waiting[least].pop_back();
        if (degree[vertex] != least) continue;
        degree[vertex] = -1;
        order.push_back(vertex);
        for (int other : neighbours[vertex])
            if (degree[other] > 0) waiting[--degree[other]].push_back(other);
        least = std::max(0, least - 1);
    }
    return order;
}

class Cliques {
  public:
    int64_t steps = 0;

    explicit Cliques(const Lists& neighbours) : neighbours_(neighbours), local_(neighbours.size(), -1) {}

    // A clique among the candidates with more than `floor` vertices, the largest found in `effort` steps; or none.
    std::vector<int> largest(const std::vector<int>& candidates, size_t floor, int64_t effort) {
        size_t count = candidates.size();
        words_ = (count + 63) / 64;
        rows_.assign(count * words_, 0);
        Bits all(words_);
        for (size_t i = 0; i < count; ++i) local_[candidates[i]] = i, all[i / 64] |= bit(i);
        for (size_t i = 0; i < count; ++i)
            for (int other : neighbours_[candidates[i]])
                if (++steps, local_[other] >= 0) rows_[i * words_ + local_[other] / 64] |= bit(local_[other]);
        for (int vertex : candidates) local_[vertex] = -1;
        best_.clear();
        floor_ = floor, last_step_ = steps + effort;
        extend(all);
        for (int& vertex : best_) vertex = candidates[vertex];
        return best_;
    }

  private:
    using Bits = std::vector<uint64_t>;
    static uint64_t bit(size_t vertex) { return uint64_t{1} << vertex % 64; }

    void extend(Bits candidates) {
        std::vector<std::pair<int, size_t>> coloured;  // a clique has at most one vertex of each colour
        Bits left = candidates, free;
        for (size_t colour = 1, before = 1; before != coloured.size(); ++colour) {
            before = coloured.size();
            free = left;
            for (size_t word = 0; word < words_; ++word)
                while (free[word]) {
                    int vertex = 64 * word + __builtin_ctzll(free[word]);
                    free[word] ^= bit(vertex), left[word] ^= bit(vertex);
                    for (size_t w = word; w < words_; ++w) free[w] &= ~rows_[vertex * words_ + w];
                    coloured.push_back({vertex, colour});
                }
        }
        steps += 8 + coloured.size() * words_;
        if (coloured.empty() && current_.size() > floor_) best_ = current_, floor_ = current_.size();
        for (; !coloured.empty() && current_.size() + coloured.back().second > floor_; coloured.pop_back()) {
            int vertex = coloured.back().first;
            free = candidates;
            for (size_t w = 0; w < words_; ++w) free[w] &= rows_[vertex * words_ + w];
            current_.push_back(vertex);
            extend(free);
            current_.pop_back();
            candidates[vertex / 64] ^= bit(vertex);
            if (steps > last_step_) break;
        }
    }

    const Lists& neighbours_;
    std::vector<int> local_, current_, best_;
    Bits rows_;
    size_t words_ = 0, floor_ = 0;
    int64_t last_step_ = 0;
};

}  // namespace dbd
