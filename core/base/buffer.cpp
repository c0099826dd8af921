#include "core/base/buffer.h"

#include <array>
#include <memory>
#include <mutex>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace patternstats {

namespace {

constexpr std::size_t kHugePage = std::size_t{1} << 21;
constexpr std::size_t kSmallestKept = kHugePage / 8;
constexpr std::size_t kLargestKept = 4 * kHugePage;

std::size_t inHugePages(std::size_t bytes)
{
    return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

struct SpareBlocks
{
    struct Block
    {
        void *start = nullptr;
        std::size_t bytes = 0;
    };

    std::mutex mutex;
    int users = 0;
    std::array<Block, 32> blocks;
};

SpareBlocks &spareBlocks()
{
    static SpareBlocks spare;
    return spare;
}

} // namespace

void preferHugePages([[maybe_unused]] void *start, [[maybe_unused]] std::size_t bytes)
{
#ifdef __linux__
    if (std::align(kHugePage, kHugePage, start, bytes))
        madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

BufferReuse::BufferReuse()
{
    const std::lock_guard lock(spareBlocks().mutex);
    ++spareBlocks().users;
}

BufferReuse::~BufferReuse()
{
    const std::lock_guard lock(spareBlocks().mutex);
    if (--spareBlocks().users == 0)
        for (SpareBlocks::Block &block : spareBlocks().blocks)
            ::operator delete(std::exchange(block, {}).start, std::align_val_t(kHugePage));
}

void *takeBlock(std::size_t bytes)
{
    if (bytes < kSmallestKept)
        return ::operator new(bytes);
    bytes = inHugePages(bytes);
    {
        const std::lock_guard lock(spareBlocks().mutex);
        for (SpareBlocks::Block &block : spareBlocks().blocks)
            if (block.bytes == bytes)
                return std::exchange(block, {}).start;
    }
    void *const start = ::operator new(bytes, std::align_val_t(kHugePage));
    preferHugePages(start, bytes);
    return start;
}

void giveUpBlock(void *start, std::size_t bytes) noexcept
{
    if (bytes < kSmallestKept) {
        ::operator delete(start);
        return;
    }
    if (bytes <= kLargestKept) {
        const std::lock_guard lock(spareBlocks().mutex);
        for (SpareBlocks::Block &block : spareBlocks().blocks)
            if (spareBlocks().users > 0 && block.start == nullptr) {
                block = {start, inHugePages(bytes)};
                return;
            }
    }
    ::operator delete(start, std::align_val_t(kHugePage));
}

} // namespace patternstats
