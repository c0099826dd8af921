#include "core/base/random.h"

#include <Random123/philox.h>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <algorithm>

namespace patternstats {

void Random::refill()
{
    const r123::Philox4x64::ctr_type counter = {{mCounter++, 0, 0, 0}};
    const r123::Philox4x64::key_type key = {{mKey[0], mKey[1]}};
    const auto block = r123::Philox4x64()(counter, key);
    std::copy(block.begin(), block.end(), mBlock.begin());
    mUsed = 0;
}

double Random::normal()
{
    return boost::random::normal_distribution<double>()(*this);
}

std::int64_t Random::poisson(double mean)
{
    return mean > 0 ? boost::random::poisson_distribution<std::int64_t, double>(mean)(*this) : 0;
}

std::size_t Random::index(std::size_t count)
{
    return boost::random::uniform_int_distribution<std::uint64_t>(0, count - 1)(*this);
}

std::size_t Random::weightedIndex(std::span<const double> cumulative)
{
    return std::lower_bound(cumulative.begin(), cumulative.end(), (1 - uniform()) * cumulative.back()) -
           cumulative.begin();
}

} // namespace patternstats
