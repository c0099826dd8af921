#pragma once

#include <QString>

#include <optional>

namespace patternstats {

/// Of a date such as 01/02/2024.
enum class DateOrder { Unknown, DayFirst, MonthFirst };

inline constexpr qint64 kMillisecondsPerDay = 86'400'000;

struct Instant
{
    qint64 milliseconds = 0; ///< From the start of 1970: in UTC if it has a zone, and otherwise on its own clock.
    bool hasZone = false;
    bool needsOrder = false; ///< Day and month were both numbers, before the year.
};

/// A date of the Gregorian calendar with a year of four digits, or nothing. The forms are 2024-02-01 and 20240201;
/// 01/02/2024, which needs an `order`; and 1 Feb 2024 or February 1, 2024, in English. Any of "-/." separates.
/// A time may follow: 14:30, 14:30:05.25 or 2:30 PM, and then Z, UTC or an offset such as +01:00.
std::optional<Instant> parseDate(const QString &text, DateOrder order);

/// ISO 8601, as short as is exact: the date alone at midnight, unless `withClock`.
QString formatDate(qint64 milliseconds, bool withClock);

} // namespace patternstats
