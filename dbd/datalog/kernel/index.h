// The rows of a table, grouped by some columns. A group's entries lie side by side, oldest first.
//
// An entry is the row's position and, if they are few, its other cells, so that a join need not visit the table.
// A group that grows moves, but its old place stays as it was: a loop over it may go on while the table grows.
#pragma once

#include <memory>
#include <vector>

#include "table.h"

namespace dbd {

class Index {
  public:
    struct Group {
        uint32_t start, count, capacity;  // in entries
    };

    const std::vector<int> columns;
    std::vector<int> copied;  // the columns that an entry holds after the position
    size_t stride = 1;

    Index(const Table& table, std::vector<int> key) : columns(std::move(key)), table_(table), key_(columns.size()) {
        for (int column = 0; column < table.arity; ++column)
            if (std::find(columns.begin(), columns.end(), column) == columns.end()) copied.push_back(column);
        if (copied.size() > MOST_COPIED) copied.clear();
        stride += copied.size();
        reset();
    }

    void reset() {
        indexed_ = 0;
        pool_.truncate(0);
        groups_.truncate(0);
        keys_ = std::make_unique<Table>(columns.size(), true, false);
    }

    // Take in the rows that the table has gained.
    void update() {
        if (indexed_ < table_.size) extend();
    }

    // Call it just before the table removes that row. The group's entries are then no longer oldest first.
    void remove(int position) {
        update();
        Group& group = groups_[number_of(position)];
        std::copy_n(entry(group.start + group.count - 1), stride, entry_of(group, position));
        --group.count, --indexed_;
        if (position != indexed_) *entry_of(groups_[number_of(indexed_)], indexed_) = position;
    }

    // Of a row that the table has, if few rows share its key; otherwise -1.
    int position_of(const int* row, size_t most) {
        update();
        for (size_t i = 0; i < columns.size(); ++i) key_[i] = row[columns[i]];
        Group found = group(key_.data());
        for (size_t at = found.start; found.count <= most && at < found.start + found.count; ++at)
            if (std::equal(row, row + table_.arity, table_.row(*entry(at)))) return *entry(at);
        return -1;
    }

    Group group(const int* key) const {
        size_t number = keys_ ? keys_->find(key) : key[0];
        return number < groups_.size() ? groups_[number] : Group{};
    }

    const int* entry(size_t at) const { return pool_.data() + at * stride; }
    size_t group_count() const { return groups_.size(); }
    Group group_at(size_t number) const { return groups_[number]; }

  private:
    static constexpr size_t MOST_COPIED = 3;

    void extend() {
        if (keys_ && columns.size() == 1 && static_cast<size_t>(table_.largest) <= 4096 + 8 * size_t(table_.size))
            number_by_value();
        if (indexed_ == 0 && !pool_.size()) return build();
        for (; indexed_ < table_.size; ++indexed_) {
            size_t number = number_of(indexed_);
            if (groups_[number].count == groups_[number].capacity) move(groups_[number]);
            put(groups_[number], indexed_);
        }
    }

    // From now on a key is its own group's number.
    void number_by_value() {
        Buffer<Group> direct;
        direct.zero(table_.largest + size_t{1});
        for (size_t i = 0; i < groups_.size(); ++i) direct[*keys_->row(i)] = groups_[i];
        groups_.swap(direct);
        keys_.reset();
    }

    int* entry_of(const Group& group, int position) {
        int* entry = pool_.data() + (size_t{group.start} + group.count - 1) * stride;
        while (*entry != position) entry -= stride;
        return entry;
    }

    void gather(int position) {
        for (size_t i = 0; i < columns.size(); ++i) key_[i] = table_.row(position)[columns[i]];
    }

    size_t number_of(int position) {
        if (keys_ && keys_->is_large() && position + Table::AHEAD < static_cast<size_t>(table_.size)) {
            gather(position + Table::AHEAD);
            keys_->prefetch(key_.data());
        }
        gather(position);
        size_t number = keys_ ? keys_->number(key_.data()) : key_[0];
        groups_.pad(number + 1);
        return number;
    }

    // A counting sort, which leaves no gaps.
    void build() {
        Buffer<uint32_t> numbers;
        for (int position = 0; position < table_.size; ++position) {
            size_t number = number_of(position);
            ++groups_[number].capacity;
            if (keys_) numbers.push(number);
        }
        uint32_t start = 0;
        for (Group& group : groups_) {
            group.start = start;
            start += group.capacity;
        }
        pool_.extend(start * stride);
        for (; indexed_ < table_.size; ++indexed_)
            put(groups_[keys_ ? numbers[indexed_] : table_.row(indexed_)[columns[0]]], indexed_);
    }

    void move(Group& group) {
        size_t start = pool_.size() / stride, capacity = std::max<size_t>(2, 2 * size_t{group.count});
        if (start + capacity > UINT32_MAX) throw std::bad_alloc();
        int* place = pool_.extend(capacity * stride);
        if (group.count) std::memcpy(place, entry(group.start), group.count * stride * sizeof(int));
        group.start = start;
        group.capacity = capacity;
    }

    void put(Group& group, int position) {
        int* entry = pool_.data() + (size_t{group.start} + group.count++) * stride;
        *entry = position;
        for (int column : copied) *++entry = table_.row(position)[column];
    }

    const Table& table_;
    int indexed_ = 0;
    std::vector<int> key_;
    Buffer<int> pool_;
    Buffer<Group> groups_;
    std::unique_ptr<Table> keys_;  // numbers the groups, unless a key is its own number
};

}  // namespace dbd
