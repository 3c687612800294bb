// A set of rows of integers, none negative, which keeps the order of arrival.
#pragma once

#include <climits>

#include "buffer.h"

namespace dbd {

class Table {
  public:
    int arity = 0;
    int size = 0;
    int limit = INT_MAX;
    int old_end = 0, new_end = 0;
    int largest = 0;  // no cell is greater
    Buffer<int> cells;

    // A `numbered` table can find a row's position. A `bag` keeps repeats, and cannot be searched.
    Table(int arity, bool numbered, bool bag) : arity(arity), numbered_(numbered), bag_(bag) {
        cells.reserve(8);
        clear();
    }

    const int* row(int number) const { return cells.data() + static_cast<size_t>(number) * arity; }
    bool is_bag() const { return bag_; }

    // Whether a lookup is likely to miss the cache, so that it pays to `prefetch`.
    bool is_large() const { return slots_.size() > 1 << 15; }

    void clear() {
        size = largest = old_end = new_end = 0;
        cells.truncate(0);
        layout_ = hashed_layout();
        slots_.zero(8);
    }

    void keep_numbers() {
        numbered_ = true;
        if (layout_ != Layout::numbers) rebuild(size);
    }

    void prefetch(const int* row) const {
        if (layout_ != Layout::bits)
            __builtin_prefetch(&slots_[code(row) & (slots_.size() - 1)]);
        else if (fits(row))
            __builtin_prefetch(&slots_[bit(row) >> 6]);
        __asm__ volatile("");  // or GCC finds that this function does nothing, and drops the call
    }

    // The position of the row, or -1. The table must be numbered.
    int find(const int* row) const { return static_cast<int>(static_cast<uint32_t>(*locate(row, code(row)))) - 1; }

    bool contains(const int* row) const {
        if (layout_ == Layout::bits) return fits(row) && slots_[bit(row) >> 6] >> (bit(row) & 63) & 1;
        return layout_ == Layout::keys ? *locate_key(row) : *locate(row, code(row));
    }

    // True if the row is new.
    bool add(const int* row) {
        if (bag_) return append(row), true;
        if (layout_ == Layout::numbers) {
            int before = size;
            return number(row) == before;
        }
        if (layout_ == Layout::keys) {
            uint64_t* slot = locate_key(row);
            if (*slot) return false;
            *slot = key(row);
            append(row);
            if (2 * static_cast<size_t>(size) > slots_.size()) rebuild(size);
        } else if (!fits(row)) {
            append(row);
            rebuild(size);
        } else {
            uint64_t &word = slots_[bit(row) >> 6], mask = uint64_t{1} << (bit(row) & 63);
            if (word & mask) return false;
            word |= mask;
            append(row);
        }
        return true;
    }

    // The position of the row, which is added if it is new. The table must be numbered.
    int number(const int* row) {
        uint64_t hash = code(row), *slot = locate(row, hash);
        if (*slot) return static_cast<int>(static_cast<uint32_t>(*slot)) - 1;
        append(row);
        *slot = hash << 32 | static_cast<uint32_t>(size);
        if (2 * static_cast<size_t>(size) > slots_.size()) rebuild(size);
        return size - 1;
    }

    // The position of a row that is there. Unless the table is numbered, this looks at every row.
    int search(const int* cells) const {
        if (layout_ == Layout::numbers) return find(cells);
        int number = 0;
        while (row(number)[0] != cells[0] || !std::equal(cells, cells + arity, row(number))) ++number;
        return number;
    }

    // The last row takes its place.
    void remove(int number) {
        const int *gone = row(number), *last = row(size - 1);
        if (layout_ == Layout::bits) {
            slots_[bit(gone) >> 6] &= ~(uint64_t{1} << (bit(gone) & 63));
        } else {
            vacate(layout_ == Layout::keys ? locate_key(gone) : locate(gone, code(gone)));
            if (layout_ == Layout::numbers && gone != last) *locate(last, code(last)) += number - (size - 1);
        }
        std::copy(last, last + arity, cells.data() + static_cast<size_t>(number) * arity);
        cells.truncate(static_cast<size_t>(--size) * arity);
    }

    // Add rows until there are `most`.
    void add_all(const int* rows, size_t count, int most = INT_MAX) {
        if (!bag_ && count > static_cast<size_t>(size) && count > 8) {
            for (size_t i = 0; i < count * arity; ++i) largest = std::max(largest, rows[i]);
            rebuild(std::min<size_t>(size + count, most));
        }
        for (size_t i = 0; i < count && size < most; ++i) {
            if (i + AHEAD < count && is_large()) prefetch(rows + (i + AHEAD) * arity);
            add(rows + i * arity);
        }
    }

    static constexpr size_t AHEAD = 16;  // rows between a prefetch and its use

  private:
    // What a slot holds: 64 members of a bitset; a whole row of one or two cells; or a hash and a position.
    enum class Layout { bits, keys, numbers };

    Layout hashed_layout() const { return numbered_ || arity < 1 || arity > 2 ? Layout::numbers : Layout::keys; }
    bool fits(const int* row) const { return !((row[0] | row[arity - 1]) >> shift_); }
    uint64_t bit(const int* row) const { return arity == 1 ? row[0] : uint64_t(row[0]) << shift_ | row[1]; }
    uint64_t key(const int* row) const { return (static_cast<uint64_t>(row[0]) << 32 | row[arity - 1]) + 1; }

    uint32_t code(const int* row) const {
        uint64_t hash = 0;
        for (int i = 0; i < arity; ++i)
            hash = (hash ^ hash >> 29 ^ static_cast<uint32_t>(row[i])) * 0x9E3779B97F4A7C15ULL;
        return hash >> 32;
    }

    // These give the slot that holds the row, or the empty one where it belongs.
    uint64_t* locate_key(const int* row) const {
        size_t mask = slots_.size() - 1, at = code(row) & mask;
        for (uint64_t wanted = key(row); slots_[at] && slots_[at] != wanted;) at = (at + 1) & mask;
        return &slots_[at];
    }

    uint64_t* locate(const int* cells, uint64_t hash) const {
        size_t mask = slots_.size() - 1, at = hash & mask;
        for (; slots_[at]; at = (at + 1) & mask) {
            if (slots_[at] >> 32 != hash) continue;
            const int* other = row(static_cast<uint32_t>(slots_[at]) - 1);
            int same = 0;
            while (same < arity && other[same] == cells[same]) ++same;
            if (same == arity) break;
        }
        return &slots_[at];
    }

    // Move up the slots that could not be found across the gap.
    void vacate(uint64_t* slot) {
        size_t mask = slots_.size() - 1, gap = slot - slots_.data();
        for (size_t at = (gap + 1) & mask; slots_[at]; at = (at + 1) & mask) {
            const int cells[] = {static_cast<int>((slots_[at] - 1) >> 32), static_cast<int>(slots_[at] - 1)};
            size_t home = layout_ == Layout::keys ? code(cells) : slots_[at] >> 32;
            if (((at - home) & mask) >= ((at - gap) & mask)) slots_[gap] = slots_[at], gap = at;
        }
        slots_[gap] = 0;
    }

    void append(const int* row) {
        if (size == INT_MAX - 1) throw std::bad_alloc();
        int* cell = cells.extend(arity);
        for (int i = 0; i < arity; ++i) largest = std::max(largest, cell[i] = row[i]);
        ++size;
    }

    // Make room for so many rows, in a bitset if that is at most four times the hash table.
    void rebuild(size_t rows) {
        size_t capacity = 8;
        while (capacity < 2 * rows + 1) capacity *= 2;
        for (shift_ = 6; shift_ < 31 && largest >> shift_;) ++shift_;
        layout_ = hashed_layout();
        if (layout_ == Layout::keys && size_t{1} << (shift_ * arity - 6) <= 4 * capacity) {
            layout_ = Layout::bits;
            capacity = size_t{1} << (shift_ * arity - 6);
        }
        slots_.zero(capacity);
        for (int i = 0; i < size; ++i) {
            if (i + AHEAD < static_cast<size_t>(size) && is_large()) prefetch(row(i + AHEAD));
            if (layout_ == Layout::bits) {
                slots_[bit(row(i)) >> 6] |= uint64_t{1} << (bit(row(i)) & 63);
                continue;
            }
            uint64_t hash = code(row(i));
            size_t at = hash & (capacity - 1);
            while (slots_[at]) at = (at + 1) & (capacity - 1);
            slots_[at] = layout_ == Layout::keys ? key(row(i)) : hash << 32 | static_cast<uint32_t>(i + 1);
        }
    }

    bool numbered_, bag_;
    Layout layout_;
    int shift_ = 6;  // bits to a column of the bitset
    Buffer<uint64_t> slots_;
};

}  // namespace dbd
