// Memory that is handed out in order and given back all at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace dbd {

class Arena {
  public:
    struct Mark {
        size_t blocks;
        char* next;
    };

    // Uninitialised room for a T that ends in `extra` more bytes.
    template <class T>
    T* allocate(size_t extra = 0) {
        return static_cast<T*>(bytes(sizeof(T) + extra));
    }

    template <class T>
    T* copy(const std::vector<T>& values) {
        T* result = static_cast<T*>(bytes(values.size() * sizeof(T)));
        std::copy(values.begin(), values.end(), result);
        return result;
    }

    Mark mark() const { return {blocks_.size(), next_}; }

    // Take back what was allocated since `mark`, unless that began a new block.
    void release(Mark mark) {
        if (mark.blocks == blocks_.size()) next_ = mark.next;
    }

    size_t size() const { return size_; }

  private:
    void* bytes(size_t count) {
        count = (count + 7) & ~size_t{7};
        if (count > static_cast<size_t>(end_ - next_)) {
            size_t block = std::max(count, std::clamp<size_t>(size_, 1 << 16, 1 << 22));
            blocks_.emplace_back(new char[block]);
            next_ = blocks_.back().get();
            end_ = next_ + block;
            size_ += block;
        }
        next_ += count;
        return next_ - count;
    }

    std::vector<std::unique_ptr<char[]>> blocks_;
    char* next_ = nullptr;
    char* end_ = nullptr;
    size_t size_ = 0;
};

// A view of values that an arena or a vector owns.
template <class T>
struct Span {
    T* first = nullptr;
    size_t count = 0;

    T* begin() const { return first; }
    T* end() const { return first + count; }
    size_t size() const { return count; }
    bool empty() const { return count == 0; }
    T& operator[](size_t position) const { return first[position]; }
};

}  // namespace dbd
