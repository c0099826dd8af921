#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

// Large arrays that every simulation makes anew. The first touch of each page of fresh memory can cost more than the
// work that is done in it, so these are not filled with zeros, lie on huge pages where Linux offers them, and are used
// again.

namespace patternstats {

/// Asks for huge pages behind the memory. It is only advice, and does nothing on other systems than Linux.
void preferHugePages(void *start, std::size_t bytes);

/// While any of these exists, some of the large blocks that Buffers give up are kept for the next.
class BufferReuse
{
public:
    BufferReuse();
    ~BufferReuse();
    BufferReuse(const BufferReuse &) = delete;
    BufferReuse &operator=(const BufferReuse &) = delete;
};

void *takeBlock(std::size_t bytes);
void giveUpBlock(void *start, std::size_t bytes) noexcept;

template <class T>
struct BufferAllocator
{
    static_assert(alignof(T) <= alignof(std::max_align_t));
    using value_type = T;

    BufferAllocator() = default;
    template <class Other>
    BufferAllocator(const BufferAllocator<Other> &)
    {
    }

    T *allocate(std::size_t count) { return static_cast<T *>(takeBlock(count * sizeof(T))); }
    void deallocate(T *block, std::size_t count) noexcept { giveUpBlock(block, count * sizeof(T)); }
    template <class Value>
    void construct(Value *place)
    {
        ::new (static_cast<void *>(place)) Value;
    }

    friend bool operator==(BufferAllocator, BufferAllocator) { return true; }
};

/// A vector whose numbers start undefined, unless a value is given.
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

} // namespace patternstats
