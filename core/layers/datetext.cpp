#include "core/layers/datetext.h"

#include <QDate>
#include <QRegularExpression>
#include <QStringList>

#include <cmath>

namespace patternstats {

namespace {

const QDate kEpoch(1970, 1, 1);

/// 1 to 12 for an English month, or its first three or more letters; otherwise 0.
int monthNamed(const QString &word)
{
    static const QStringList months = {"january", "february", "march",     "april",   "may",      "june",
                                       "july",    "august",   "september", "october", "november", "december"};
    for (int k = 0; k < months.size(); ++k)
        if (months[k].startsWith(word, Qt::CaseInsensitive))
            return k + 1;
    return 0;
}

QRegularExpression datePattern(const QString &start)
{
    return QRegularExpression('^' + start + "(?:(?:T|,? +)(.+))?$", QRegularExpression::CaseInsensitiveOption);
}

struct DatePart
{
    QDate date;
    QString rest;
    bool needsOrder = false;
};

DatePart splitDate(const QString &text, DateOrder order)
{
    static const auto yearFirst = datePattern("([0-9]{4})([-/.])([0-9]{1,2})\\2([0-9]{1,2})");
    static const auto compact = datePattern("([0-9]{4})([0-9]{2})([0-9]{2})");
    static const auto yearLast = datePattern("([0-9]{1,2})([-/.]) ?([0-9]{1,2})\\2 ?([0-9]{4})");
    static const auto dayThenName = datePattern("([0-9]{1,2})[-/. ]+([a-z]{3,9})[-/., ]+([0-9]{4})");
    static const auto nameThenDay = datePattern("([a-z]{3,9})[-/. ]+([0-9]{1,2})[-/., ]+([0-9]{4})");

    QRegularExpressionMatch match;
    const auto fits = [&](const QRegularExpression &pattern) { return (match = pattern.match(text)).hasMatch(); };
    const auto number = [&](int group) { return match.captured(group).toInt(); };
    if (fits(yearFirst))
        return {QDate(number(1), number(3), number(4)), match.captured(5)};
    if (fits(compact))
        return {QDate(number(1), number(2), number(3)), match.captured(4)};
    if (fits(dayThenName))
        return {QDate(number(3), monthNamed(match.captured(2)), number(1)), match.captured(4)};
    if (fits(nameThenDay))
        return {QDate(number(3), monthNamed(match.captured(1)), number(2)), match.captured(4)};
    if (order != DateOrder::Unknown && fits(yearLast)) {
        const bool dayFirst = order == DateOrder::DayFirst;
        return {QDate(number(4), number(dayFirst ? 3 : 1), number(dayFirst ? 1 : 3)), match.captured(5), true};
    }
    return {};
}

/// Adds a time of day, and takes off its zone's offset. Returns false if the text is not one.
bool addClock(const QString &text, Instant &instant)
{
    static const QRegularExpression clock("^([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]+))?)? ?([ap]m)? ?"
                                          "(z|utc|gmt|([-+])([0-9]{2})(?::?([0-9]{2}))?)?$",
                                          QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch match = clock.match(text);
    if (!match.hasMatch())
        return false;
    const auto number = [&](int group) { return match.captured(group).toLongLong(); };
    qint64 hour = number(1);
    if (match.capturedLength(5) > 0) {
        if (hour < 1 || hour > 12)
            return false;
        hour = hour % 12 + (match.captured(5).toLower() == "pm" ? 12 : 0);
    }
    const qint64 sinceMidnight = ((hour * 60 + number(2)) * 60 + number(3)) * 1000 +
                                 std::llround(QString("0." + match.captured(4) + '0').toDouble() * 1000);
    // 24:00 ends a day, and second 60 is a leap second.
    if (sinceMidnight > kMillisecondsPerDay || number(2) > 59 || number(3) > 60 || number(8) > 14 || number(9) > 59)
        return false;
    const qint64 offset = (number(8) * 60 + number(9)) * 60'000;
    instant.milliseconds += sinceMidnight + (match.captured(7) == "-" ? offset : -offset);
    instant.hasZone = match.capturedLength(6) > 0;
    return true;
}

} // namespace

std::optional<Instant> parseDate(const QString &text, DateOrder order)
{
    const DatePart part = splitDate(text.simplified(), order);
    if (!part.date.isValid())
        return std::nullopt;
    Instant instant{kEpoch.daysTo(part.date) * kMillisecondsPerDay, false, part.needsOrder};
    if (!part.rest.isEmpty() && !addClock(part.rest, instant))
        return std::nullopt;
    return instant;
}

QString formatDate(qint64 milliseconds, bool withClock)
{
    const qint64 clock = (milliseconds % kMillisecondsPerDay + kMillisecondsPerDay) % kMillisecondsPerDay;
    QString date = kEpoch.addDays((milliseconds - clock) / kMillisecondsPerDay).toString(Qt::ISODate);
    if (clock == 0 && !withClock)
        return date;
    const QTime time = QTime::fromMSecsSinceStartOfDay(static_cast<int>(clock));
    return date + ' ' + time.toString(clock % 1000 == 0 ? Qt::ISODate : Qt::ISODateWithMs);
}

} // namespace patternstats
