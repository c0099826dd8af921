#pragma once

#include "core/geometry/window.h"

#include <optional>

// What a window shares with a shifted one.

namespace patternstats {

/// The exact area of the part of `window` that is also in `window` moved by `shift`.
double overlapArea(const Window &window, Point shift);

/// The part of `fixed` that is also in `moving` moved by `shift`; nothing if they do not meet.
/// The shift is a random one: no edge of one window may then run along, or end on, an edge of the other.
std::optional<Window> overlap(const Window &fixed, const Window &moving, Point shift);

} // namespace patternstats
