#include "core/base/random.h"
#include "core/layers/timecolumn.h"
#include "tests/support/qgis/study.h"

#include <QTimeZone>

using namespace patternstats;
using namespace patternstats::testing;

namespace {

RawColumn columnOf(const QVariantList &values, bool isNumeric = false)
{
    RawColumn column("FIELD", "field", isNumeric);
    for (const QVariant &value : values)
        column.add(value);
    return column;
}

std::vector<double> numbersIn(const QVariantList &values)
{
    RunLog log;
    return readNumbers(columnOf(values), log);
}

TimeColumn timesIn(const QVariantList &values, TimeUnit unit = TimeUnit::Days, bool isNumeric = false)
{
    RunLog log;
    return readTimes(columnOf(values, isNumeric), unit, log);
}

using Numbers = std::vector<double>;

} // namespace

/// Numbers, dates and types, from text.
class TestColumns : public QObject
{
    Q_OBJECT

private slots:
    void readsBackAnyNumberThatALocaleWrites()
    {
        Random random(1);
        for (const char *name : {"C", "en_US", "de_DE", "fr_FR", "de_CH", "sv_SE", "pt_BR", "ru_RU"}) {
            const QLocale locale(name);
            const DecimalMark mark = locale.decimalPoint() == QChar(',') ? DecimalMark::Comma : DecimalMark::Point;
            for (int trial = 0; trial < 2000; ++trial) {
                const double number = random.normal() * std::pow(10.0, random.uniform(-8, 14));
                const QString text = locale.toString(number, 'f', 30);
                QVERIFY2(parseNumber(text, mark) == number, qPrintable(text));
            }
        }
        for (int trial = 0; trial < 2000; ++trial) {
            const double number = random.normal() * std::pow(10.0, random.uniform(-300, 300));
            QVERIFY(parseNumber(QString::number(number, 'e', 16).replace('.', ','), DecimalMark::Comma) == number);
        }
    }

    void takesNoJumbleForANumberUnlessQtDoes()
    {
        Random random(2);
        const QString letters = "0123456789.+-eEx%";
        int accepted = 0;
        for (int trial = 0; trial < 50000; ++trial) {
            QString text;
            for (std::size_t length = random.index(7); length > 0; --length)
                text += letters[static_cast<int>(random.index(letters.size()))];
            bool isNumber = false;
            const double expected = text.toDouble(&isNumber);
            const std::optional<double> number = parseNumber(text, DecimalMark::Point);
            QVERIFY2(number == (isNumber ? std::optional(expected) : std::nullopt), qPrintable(text));
            accepted += isNumber;
        }
        QVERIFY(accepted > 1000);
        for (const char *text : {"1,23.4", "12,34,567", "1 2", "1,234 567", "0,123.5", "5 km", "1e999", "inf", "--1"})
            QVERIFY2(!parseNumber(text, DecimalMark::Point), text);
    }

    void settlesTheDecimalMarkFromTheWholeColumn()
    {
        COMPARE_NEAR(numbersIn({"1,234", "0,5", " NA ", QVariant(), ""}),
                     (Numbers{1.234, 0.5, kUndefined, kUndefined, kUndefined}), 0, 0);
        COMPARE_NEAR(numbersIn({"1,234", "0.5"}), (Numbers{1234, 0.5}), 0, 0);
        COMPARE_NEAR(numbersIn({"1.234", "2.000,5"}), (Numbers{1234, 2000.5}), 0, 0);
        VERIFY_REFUSED(numbersIn({"1,234", "7"}), "FIELD", "“1,234” in the field “field” is ambiguous");
        VERIFY_REFUSED(numbersIn({"1,5", "2.5"}), "FIELD", "mixes");
        VERIFY_REFUSED(numbersIn({"1,5", "<0,1"}), "FIELD", "“<0,1”");
        RunLog log;
        COMPARE_NEAR(readNumbers(columnOf({"1.234", "7"}), log), (Numbers{1.234, 7}), 0, 0);
        VERIFY_SAYS(log.warnings().join(' '), "1.234");
    }

    void readsBackAnyDateThatQtWrites()
    {
        Random random(3);
        const std::vector<std::pair<QString, DateOrder>> forms = {
            {"yyyy-MM-ddThh:mm:ss.zzz", DateOrder::Unknown},  {"yyyy/M/d h:mm:ss,zzz", DateOrder::Unknown},
            {"dd.MM.yyyy hh:mm:ss.zzz", DateOrder::DayFirst}, {"M/d/yyyy h:mm:ss.zzz AP", DateOrder::MonthFirst},
            {"d-MMM-yyyy hh:mm:ss.zzz", DateOrder::Unknown},  {"MMMM d, yyyy h:mm:ss.zzzap", DateOrder::Unknown}};
        for (int trial = 0; trial < 3000; ++trial) {
            const auto milliseconds = static_cast<qint64>(random.uniform(-1.5e13, 1e13));
            const QDateTime time = QDateTime::fromMSecsSinceEpoch(milliseconds, QTimeZone::utc());
            const auto reads = [&](const QString &text, DateOrder order) {
                const std::optional<Instant> instant = parseDate(text, order);
                return instant && instant->milliseconds == milliseconds;
            };
            for (const auto &[form, order] : forms)
                QVERIFY2(reads(QLocale::c().toString(time, form), order),
                         qPrintable(QLocale::c().toString(time, form)));
            const int offset = 900 * (static_cast<int>(random.index(97)) - 48);
            QVERIFY(reads(time.toOffsetFromUtc(offset).toString(Qt::ISODateWithMs), DateOrder::Unknown));
            QVERIFY(reads(formatDate(milliseconds, false), DateOrder::Unknown));
        }
        for (const char *text : {"2023-02-29", "2024-13-01", "01/02/24", "2024-01-01 25:00", "2024-01-01 13:00 PM",
                                 "2024-01-01 10:61", "2024-01", "12:30", "1 Foo 2024", "2024-01-01 noon"})
            QVERIFY2(!parseDate(text, DateOrder::DayFirst), text);
    }

    void settlesTheOrderFromTheWholeColumn()
    {
        COMPARE_NEAR(timesIn({"01/02/2024", "13/02/2024", "NA"}).times, (Numbers{0, 12, kUndefined}), 0, 0);
        COMPARE_NEAR(timesIn({"01/02/2024", "02/13/2024"}).times, (Numbers{0, 42}), 0, 0);
        COMPARE_NEAR(timesIn({"20240228", "20240301"}).times, (Numbers{0, 2}), 0, 0);
        VERIFY_REFUSED(timesIn({"03/03/2024", "01/02/2024"}), "FIELD",
                       "“01/02/2024” in the field “field” is ambiguous");
        VERIFY_REFUSED(timesIn({"13/02/2024", "02/13/2024"}), "FIELD", "mixes dates");
        VERIFY_REFUSED(timesIn({"2024-02-01", "spring"}), "FIELD", "“spring”");
        VERIFY_REFUSED(timesIn({"2024-02-01 10:00Z", "2024-02-01 11:00"}), "FIELD", "mixes times");
        RunLog log;
        readTimes(columnOf({20240228, 20240301}, true), TimeUnit::Days, log);
        VERIFY_SAYS(log.warnings().join(' '), "look like dates");
    }

    void givesTimesAndTheirResolutionInTheUnit()
    {
        const QVariantList weekly = {QDate(2024, 1, 15), QDate(2024, 1, 1), QDate(2024, 1, 22)};
        const Numbers daysPerUnit = {1, 1.0 / 24, 1.0 / 1440, 1.0 / 86400, 7, 365.25};
        for (int unit = 0; unit < 6; ++unit) {
            const TimeColumn column = timesIn(weekly, static_cast<TimeUnit>(unit));
            COMPARE_NEAR(column.times, (Numbers{14 / daysPerUnit[unit], 0, 21 / daysPerUnit[unit]}), 0, 1e-15);
            COMPARE_NEAR(column.scale.resolution, 7 / daysPerUnit[unit], 0, 1e-15);
            QCOMPARE(column.scale.format(column.times[0]), QString("2024-01-15"));
            QCOMPARE(column.scale.parse("TIME_END", "22 Jan 2024"), column.times[2]);
        }
        QCOMPARE(timesIn({0.3, 1.0, 2001.1}, TimeUnit::Years, true).scale.resolution, 0.1);
        QCOMPARE(timesIn({0.3, kPi}, TimeUnit::Years, true).scale.resolution, 0.0);
        QCOMPARE(timesIn({"0,5", "2"}).scale.parse("TIME_END", "1,5"), 1.5);
        QCOMPARE(timesIn({"13/02/2024", "14/02/2024"}).scale.parse("TIME_END", "01/03/2024"), 17.0);
        VERIFY_REFUSED(timesIn(weekly).scale.parse("TIME_END", "01/03/2024"), "TIME_END", "ambiguous");
        VERIFY_REFUSED(timesIn(weekly).scale.parse("TIME_END", "200"), "TIME_END", "holds dates");
        VERIFY_REFUSED(timesIn({1, 2}, TimeUnit::Days, true).scale.parse("TIME_END", "2024-01-01"), "TIME_END",
                       "holds numbers");
    }

    void ignoresTheMachinesTimeZone()
    {
        // In the second zone, clocks went forward that night and 02:30 never came.
        for (const char *zone : {"UTC0", "CET-1CEST,M3.5.0,M10.5.0/3", "NZST-12NZDT,M9.5.0,M4.1.0/3"}) {
            qputenv("TZ", zone);
            const QDate night(2021, 3, 28);
            const TimeColumn column = timesIn(
                {QDateTime(night, {1, 30}), QDateTime(night, {2, 30}), QDateTime(night, {4, 0})}, TimeUnit::Hours);
            COMPARE_NEAR(column.times, (Numbers{1.5, 2.5, 4}), 0, 0);
            QCOMPARE(column.scale.format(2.5), QString("2021-03-28 02:30:00"));
            COMPARE_NEAR(timesIn({"2021-03-28T01:30+01:00", "2021-03-28T03:30+02:00"}, TimeUnit::Hours).times,
                         (Numbers{0.5, 1.5}), 0, 0);
        }
        qunsetenv("TZ");
    }

    void namesTypesHeldAsNumbers()
    {
        RunLog log;
        const TypeColumn column = readTypes(columnOf({10, 2.5, QVariant(), 2, 10.0, 1e6}, true), log);
        QCOMPARE(column.names, (std::vector<std::string>{"2", "2.5", "10", "1000000"}));
        QCOMPARE(column.types, (std::vector{2, 1, -1, 0, 2, 3}));
    }
};

QTEST_GUILESS_MAIN(TestColumns)
#include "testcolumns.moc"
