#pragma once

#include "core/base/monitor.h"
#include "core/report/report.h"

#include <QJsonObject>

// A report as JSON: all of it but the curves' values, the simulations and the map.

namespace patternstats {

/// A SHA-256, in hexadecimal, of the window, points, types, times, features and input rasters.
QString fingerprintOf(const MapData &map, const Monitor &monitor);

/// Its member "analysis" is what all shards of one analysis share, and "run" what they need not.
QJsonObject describeReport(const Report &report, const QString &fingerprint);

/// The inverse, with curves that hold no values yet. Throws std::runtime_error if a member is missing or out of range.
Report reportFrom(const QJsonObject &description);

/// What two descriptions of analyses differ in, in words: "the random seed (1 against 2)". Empty if they agree.
/// It leaves the distances and time lags, which may differ by rounding, to the caller.
QString firstDifference(const QJsonObject &one, const QJsonObject &other);

} // namespace patternstats
