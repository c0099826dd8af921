#include "core/layers/timecolumn.h"

#include "core/layers/messages.h"

#include <array>
#include <cmath>
#include <numeric>

namespace patternstats {

namespace {

double millisecondsIn(TimeUnit unit)
{
    constexpr double kDay = kMillisecondsPerDay;
    constexpr std::array kLengths = {kDay, 3.6e6, 6e4, 1e3, 7 * kDay, 365.25 * kDay};
    return kLengths.at(static_cast<std::size_t>(unit));
}

/// The largest whole number that divides the differences between all the values, which are whole or undefined.
qint64 commonStep(const std::vector<double> &values, double factor)
{
    qint64 step = 0;
    std::optional<qint64> first;
    for (const double value : values) {
        if (std::isnan(value))
            continue;
        const qint64 whole = std::llround(value * factor);
        if (!first)
            first = whole;
        if (step == 0 || (whole - *first) % step != 0)
            step = std::gcd(step, whole - *first);
    }
    return step;
}

double resolutionOfNumbers(const std::vector<double> &times)
{
    double factor = 1;
    for (int decimals = 0; decimals <= 6; ++decimals, factor *= 10) {
        const auto isWhole = [factor](double time) {
            const double scaled = time * factor;
            return std::isnan(time) || (std::abs(scaled) < 1e14 &&
                                        std::abs(scaled - std::round(scaled)) <= 1e-9 + 1e-15 * std::abs(scaled));
        };
        if (std::all_of(times.begin(), times.end(), isWhole))
            return static_cast<double>(commonStep(times, factor)) / factor;
    }
    return 0;
}

/// Such as 20240201, from 1800 to 2199.
bool isCompactDate(double number)
{
    return number >= 18e6 && number < 22e6 && number == std::floor(number) &&
           parseDate(QString::number(std::llround(number)), DateOrder::Unknown);
}

TimeColumn timesFromNumbers(const RawColumn &column, std::vector<double> numbers, TimeScale scale, RunLog &log)
{
    for (double &number : numbers)
        if (std::isinf(number))
            number = kUndefined;
    const auto dateOrNothing = [](double number) { return std::isnan(number) || isCompactDate(number); };
    if (const auto first = std::find_if(numbers.begin(), numbers.end(), isCompactDate);
        first != numbers.end() && std::all_of(numbers.begin(), numbers.end(), dateOrNothing))
        log.warn(tr("The numbers in “%1”, such as %2, look like dates, but a number field is read as %3. If they are "
                    "dates, convert the field to text or to dates.")
                     .arg(column.field(), toQText(*first), scale.unitName()));
    scale.resolution = resolutionOfNumbers(numbers);
    return {std::move(numbers), scale};
}

using Instants = std::vector<std::optional<Instant>>;

/// The first text that is neither missing nor read.
std::optional<QString> firstUnread(const QStringList &texts, const Instants &instants)
{
    for (int k = 0; k < texts.size(); ++k)
        if (!instants[k] && !isMissingText(texts[k]))
            return texts[k];
    return std::nullopt;
}

/// Settles whether day or month comes first, and returns each text's instant.
Instants readInstants(const RawColumn &column, TimeScale &scale, RunLog &log)
{
    const QStringList &texts = column.texts();
    Instants dayFirst;
    Instants monthFirst;
    std::optional<QString> ambiguous;
    for (const QString &text : texts) {
        log.monitor().throwIfCancelled();
        const auto day = parseDate(text, DateOrder::DayFirst);
        const auto month = day && !day->needsOrder ? day : parseDate(text, DateOrder::MonthFirst);
        if (!day && !month && !isMissingText(text))
            refuse(column.key(), tr("The field “%1” holds “%2”, which cannot be read as a date. Write dates as "
                                    "2024-02-01 or 2024-02-01 14:30, with a year of four digits, or use numbers.")
                                     .arg(column.field(), text));
        if (day && month && day->milliseconds != month->milliseconds && !ambiguous)
            ambiguous = text;
        dayFirst.push_back(day);
        monthFirst.push_back(month);
    }
    const std::optional<QString> notDayFirst = firstUnread(texts, dayFirst);
    const std::optional<QString> notMonthFirst = firstUnread(texts, monthFirst);
    if (notDayFirst && notMonthFirst)
        refuse(column.key(), tr("The field “%1” mixes dates with the day first, as in “%2”, and with the month first, "
                                "as in “%3”. Write them all as 2024-02-01.")
                                 .arg(column.field(), *notMonthFirst, *notDayFirst));
    if (!notDayFirst && !notMonthFirst) {
        if (ambiguous)
            refuse(column.key(), tr("“%2” in the field “%1” is ambiguous: day or month may come first, and no other "
                                    "value tells which. Write the dates as 2024-02-01, or convert the field to dates.")
                                     .arg(column.field(), *ambiguous));
        return dayFirst;
    }
    scale.order = notDayFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
    log.note((notDayFirst ? tr("The dates in “%1” are read with the month first.")
                          : tr("The dates in “%1” are read with the day first."))
                 .arg(column.field()));
    return notDayFirst ? monthFirst : dayFirst;
}

TimeColumn timesFromDates(const RawColumn &column, TimeScale scale, RunLog &log)
{
    const Instants instants = readInstants(column, scale, log);
    std::array<std::optional<QString>, 2> exampleByZone;
    std::vector<double> values;
    double earliest = kInfinity;
    for (std::size_t k = 0; k < instants.size(); ++k) {
        const std::optional<Instant> &instant = instants[k];
        values.push_back(instant ? static_cast<double>(instant->milliseconds) : kUndefined);
        if (!instant)
            continue;
        earliest = std::min(earliest, values.back());
        scale.hasClock = scale.hasClock || instant->milliseconds % kMillisecondsPerDay != 0;
        if (auto &example = exampleByZone.at(instant->hasZone); !example)
            example = column.texts()[static_cast<int>(k)];
    }
    if (const auto &[without, with] = exampleByZone; without && with)
        refuse(column.key(), tr("The field “%1” mixes times with a zone, as in “%2”, and without, as in “%3”. Give all "
                                "of them a zone, or none.")
                                 .arg(column.field(), *with, *without));

    const double unit = millisecondsIn(scale.unit);
    scale.isCalendar = true;
    scale.hasZone = exampleByZone[1].has_value();
    scale.origin = std::llround(std::floor(earliest / kMillisecondsPerDay)) * kMillisecondsPerDay;
    scale.resolution = static_cast<double>(commonStep(values, 1)) / unit;
    for (double &value : values)
        value = (value - static_cast<double>(scale.origin)) / unit;
    return {column.spread(values), scale};
}

} // namespace

QStringList timeUnitNames()
{
    return {tr("days"), tr("hours"), tr("minutes"), tr("seconds"), tr("weeks"), tr("years")};
}

double TimeScale::parse(const QString &key, const QString &text) const
{
    if (!isCalendar) {
        for (const DecimalMark candidate : {mark, DecimalMark::Point})
            if (const auto number = parseNumber(text, candidate);
                number && (mark == DecimalMark::Comma || !text.contains(',')))
                return *number;
        refuse(key, tr("“%1” is not a number, and the time field holds numbers. Give one, in %2, with a point before "
                       "any decimals.")
                        .arg(text, unitName()));
    }
    std::optional<Instant> instant = parseDate(text, order);
    if (order == DateOrder::Unknown && !instant) {
        const auto day = parseDate(text, DateOrder::DayFirst);
        const auto month = parseDate(text, DateOrder::MonthFirst);
        if (day && month && day->milliseconds != month->milliseconds)
            refuse(key, tr("“%1” is ambiguous: day or month may come first. Write it as 2024-02-01.").arg(text));
        instant = day ? day : month;
    }
    if (!instant)
        refuse(key, tr("“%1” cannot be read as a date, and the time field holds dates. Write it as 2024-02-01 or "
                       "2024-02-01 14:30.")
                        .arg(text));
    return static_cast<double>(instant->milliseconds - origin) / millisecondsIn(unit);
}

QString TimeScale::format(double time) const
{
    if (!isCalendar)
        return toQText(time, 10);
    const QString date = formatDate(origin + std::llround(time * millisecondsIn(unit)), hasClock);
    return hasZone && date.contains(':') ? date + " UTC" : date;
}

QString TimeScale::axisLabel() const
{
    if (!isCalendar)
        return tr("Time (%1)").arg(unitName());
    return tr("%1 since %2").arg(unitName().left(1).toUpper() + unitName().mid(1), formatDate(origin, false));
}

TimeColumn readTimes(const RawColumn &column, TimeUnit unit, RunLog &log)
{
    TimeScale scale{unit};
    if (column.isNumeric())
        return timesFromNumbers(column, column.numbers(), scale, log);

    // Text is numbers if its first value is one, unless all are dates such as 20240201.
    const QStringList &texts = column.texts();
    const auto first = std::find_if_not(texts.begin(), texts.end(), isMissingText);
    const auto compactOrMissing = [](const QString &text) {
        return isMissingText(text) || isCompactDate(text.toDouble());
    };
    if (first != texts.end()) {
        const bool isNumber = parseNumber(*first, DecimalMark::Point) || parseNumber(*first, DecimalMark::Comma);
        if (!isNumber)
            return timesFromDates(column, scale, log);
        if (std::all_of(texts.begin(), texts.end(), compactOrMissing)) {
            log.note(
                tr("Text such as “%2” in the field “%1” is read as year, month and day.").arg(column.field(), *first));
            return timesFromDates(column, scale, log);
        }
    }
    scale.mark = decimalMarkOf(column, log);
    return timesFromNumbers(column, readNumbers(column, log), scale, log);
}

} // namespace patternstats
