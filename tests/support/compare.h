#pragma once

#include "core/base/error.h"

#include <QString>
#include <QTest>

#include <span>

namespace patternstats::testing {

/// Empty if each actual value is within `absolute + relative * |expected|` of the expected one, or both are
/// undefined. Otherwise it describes the first difference.
QString difference(std::span<const double> actual, std::span<const double> expected, double absolute, double relative);
QString difference(double actual, double expected, double absolute, double relative);

} // namespace patternstats::testing

/// Compares two numbers, or two sequences of them.
#define COMPARE_NEAR(actual, expected, absolute, relative)                                                             \
    do {                                                                                                               \
        const QString found = patternstats::testing::difference(actual, expected, absolute, relative);                 \
        QVERIFY2(found.isEmpty(), qPrintable(QStringLiteral(#actual ": ") + found));                                   \
    } while (false)

/// Checks that `statement` throws an InputError for the parameter `key` whose message holds `words`.
#define VERIFY_REFUSED(statement, key, words)                                                                          \
    do {                                                                                                               \
        try {                                                                                                          \
            statement;                                                                                                 \
            QFAIL("not refused: " #statement);                                                                         \
        } catch (const patternstats::InputError &error) {                                                              \
            QCOMPARE(QString::fromStdString(error.parameter()), QString(key));                                         \
            QVERIFY2(QString(error.what()).contains(words), error.what());                                             \
        }                                                                                                              \
    } while (false)
