// The rows of a finished table by their numbers: a k-d tree for each key, built when the key is first asked for.
//
// With one dimension it is a sorted index. With the two ends of an interval it finds the intervals that hold a point,
// or overlap another. Coordinates are rounded, so it may give rows that an exact test then drops.
#pragma once

#include <numeric>

#include "arithmetic.h"
#include "index.h"

namespace dbd {

class Boxes {
  public:
    static constexpr size_t MOST_DIMENSIONS = 8;

    Boxes(const Table& table, std::vector<int> key, std::vector<int> columns, Numbers* numbers)
        : table_(table), index_(table, std::move(key)), columns_(std::move(columns)), numbers_(numbers) {}

    // Call `visit` with the position of each row of the key that may be in the box, until it returns false.
    template <class Visit>
    void each(const int* key, const double* lows, const double* highs, Visit&& visit) {
        index_.update();
        Index::Group group = index_.group(key);
        if (!group.count) return;
        roots_.pad(group.start + size_t{1});
        if (!roots_[group.start]) plant(group);
        search(roots_[group.start] - 1, lows, highs, visit);
    }

  private:
    static constexpr size_t LEAF = 8;

    struct Node {
        size_t first, last;  // in `rows_`
        size_t right;        // the left child is the next node; 0 for a leaf
    };

    void plant(Index::Group group) {
        size_t width = columns_.size(), root = nodes_.size();
        std::vector<double> points;
        for (size_t i = 0; i < group.count; ++i)
            for (int column : columns_) points.push_back(numbers_->of(table_.row(*index_.entry(group.start + i))[column]).near);
        std::vector<uint32_t> order(group.count);
        std::iota(order.begin(), order.end(), 0);
        grow(points, order, 0, group.count, 0);
        for (uint32_t i : order) {
            rows_.push_back(*index_.entry(group.start + i));
            points_.insert(points_.end(), &points[i * width], &points[i * width] + width);
        }
        roots_[group.start] = root + 1;
    }

    void grow(const std::vector<double>& points, std::vector<uint32_t>& order, size_t first, size_t last, size_t axis) {
        size_t width = columns_.size(), node = nodes_.size();
        nodes_.push_back({rows_.size() + first, rows_.size() + last, 0});
        for (size_t d = 0; d < width; ++d) {
            double low = INFINITY, high = -INFINITY;
            for (size_t i = first; i < last; ++i)
                low = std::min(low, points[order[i] * width + d]), high = std::max(high, points[order[i] * width + d]);
            extents_.push_back(low), extents_.push_back(high);
        }
        if (last - first <= LEAF) return;
        const double* extent = &extents_[2 * width * node];
        for (size_t tried = 0; tried < width && extent[2 * axis] == extent[2 * axis + 1]; ++tried) axis = (axis + 1) % width;
        size_t middle = (first + last) / 2;
        std::nth_element(order.begin() + first, order.begin() + middle, order.begin() + last,
                         [&](size_t a, size_t b) { return points[a * width + axis] < points[b * width + axis]; });
        grow(points, order, first, middle, (axis + 1) % width);
        nodes_[node].right = nodes_.size();
        grow(points, order, middle, last, (axis + 1) % width);
    }

    // A visit may plant another tree, so nothing here keeps a pointer into the vectors.
    template <class Visit>
    bool search(size_t number, const double* lows, const double* highs, Visit& visit) {
        size_t width = columns_.size();
        for (size_t d = 0, at = 2 * width * number; d < width; ++d, at += 2)
            if (extents_[at] > highs[d] || extents_[at + 1] < lows[d]) return true;
        Node node = nodes_[number];
        if (node.right) return search(number + 1, lows, highs, visit) && search(node.right, lows, highs, visit);
        for (size_t i = node.first; i < node.last; ++i) {
            size_t d = 0;
            while (d < width && lows[d] <= points_[i * width + d] && points_[i * width + d] <= highs[d]) ++d;
            if (d == width && !visit(rows_[i])) return false;
        }
        return true;
    }

    const Table& table_;
    Index index_;
    std::vector<int> columns_;
    Numbers* numbers_;
    Buffer<size_t> roots_;  // by the start of a group: one more than its first node
    std::vector<Node> nodes_;
    std::vector<double> extents_, points_;
    std::vector<int> rows_;
};

}  // namespace dbd
