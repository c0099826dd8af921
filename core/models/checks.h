#pragma once

#include <string>

// Checks of model parameters. Each throws InputError for the Processing key `parameter`.
// `what` begins the message, as in "The variance".

namespace patternstats {

/// The most points that a simulation may be expected to make, counting those that it then discards.
inline constexpr double kMaxSimulatedPoints = 2e7;

/// Finite, and above zero.
void requirePositive(const char *parameter, const std::string &what, double value);

/// From `lowest` to `highest`, both allowed.
void requireWithin(const char *parameter, const std::string &what, double value, double lowest, double highest);

/// At most kMaxSimulatedPoints. `remedy` is a sentence.
void requireFewEnoughPoints(const char *parameter, double count, const std::string &remedy = "Ask for fewer points.");

} // namespace patternstats
