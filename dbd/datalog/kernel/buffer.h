// A growing array of plain values. Large ones are remapped, not copied, and lie in huge pages if there are any.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

namespace dbd {

template <class T>
class Buffer {
  public:
    Buffer() = default;
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    Buffer(Buffer&& other) noexcept { swap(other); }
    ~Buffer() { release(); }

    T* data() const { return data_; }
    size_t size() const { return size_; }
    T& operator[](size_t at) const { return data_[at]; }
    T* begin() const { return data_; }
    T* end() const { return data_ + size_; }

    // Room for `count` more values, which are not set.
    T* extend(size_t count) {
        if (size_ + count > capacity_) reserve(std::max(size_ + count, 2 * capacity_));
        size_ += count;
        return data_ + size_ - count;
    }

    void push(T value) { *extend(1) = value; }
    void truncate(size_t size) { size_ = size; }

    // Grow to at least this size, with zeros.
    void pad(size_t size) {
        if (size <= size_) return;
        size_t added = size - size_;
        std::memset(static_cast<void*>(extend(added)), 0, added * sizeof(T));
    }

    // Become `size` zeros.
    void zero(size_t size) {
        if (is_mapped(size) || is_mapped(capacity_)) {
            release();
            reserve(size);
        }
        size_ = 0;
        if (is_mapped(size))
            size_ = size;  // fresh pages are zero
        else
            pad(size);
    }

    void swap(Buffer& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

    void release() {
        if (is_mapped(capacity_))
            munmap(data_, bytes(capacity_));
        else
            std::free(data_);
        data_ = nullptr;
        size_ = capacity_ = 0;
    }

    void reserve(size_t capacity) {
        if (capacity <= capacity_) return;
        void* memory = is_mapped(capacity) ? remapped(capacity) : std::realloc(data_, capacity * sizeof(T));
        if (!memory || memory == MAP_FAILED) throw std::bad_alloc();
        data_ = static_cast<T*>(memory);
        capacity_ = is_mapped(capacity) ? bytes(capacity) / sizeof(T) : capacity;
    }

  private:
    static constexpr size_t HUGE_PAGE = 1 << 21;

    static bool is_mapped(size_t capacity) { return capacity * sizeof(T) >= HUGE_PAGE / 2; }
    static size_t bytes(size_t capacity) { return (capacity * sizeof(T) + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1); }

    void* remapped(size_t capacity) {
#ifdef MREMAP_MAYMOVE
        if (is_mapped(capacity_)) return mremap(data_, bytes(capacity_), bytes(capacity), MREMAP_MAYMOVE);
#endif
        void* memory = mmap(nullptr, bytes(capacity), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (memory == MAP_FAILED) return memory;
#ifdef MADV_HUGEPAGE
        madvise(memory, bytes(capacity), MADV_HUGEPAGE);
#endif
        size_t size = size_;
        if (size) std::memcpy(memory, data_, size * sizeof(T));
        release();
        size_ = size;
        return memory;
    }

    T* data_ = nullptr;
    size_t size_ = 0, capacity_ = 0;
};

}  // namespace dbd
