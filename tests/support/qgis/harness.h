#pragma once

#include "tests/support/compare.h"

#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>

#include <functional>
#include <memory>
#include <vector>

// Starts QGIS, runs algorithms as Processing does, and reads what they wrote.

namespace patternstats::testing {

/// Starts QGIS with an empty profile and the provider, and runs the tests of the object that `make` returns.
int runWithQgis(int argc, char **argv, const std::function<std::unique_ptr<QObject>()> &make);

/// A path in a folder that is removed when the test program ends.
QString scratchPath(const QString &name);

/// Both throw std::runtime_error on failure.
QByteArray readFile(const QString &path);
QString writeFile(const QString &path, const QByteArray &bytes);

/// The rows of a table or layer.
struct Table
{
    QStringList columns;
    QgsFeatureList rows;

    /// NULL, and the empty text of a CSV file, are kUndefined.
    std::vector<double> numbers(const QString &column) const;
    QStringList texts(const QString &column) const;
    Table where(const QString &column, const QString &text) const;
    /// One column of one statistic in a result table.
    std::vector<double> curve(const QString &statistic, const QString &column = "observed") const;
};

/// Reads a file, or a layer that `context` knows. Throws std::runtime_error if it does not open.
Table readTable(const QString &source, QgsProcessingContext *context = nullptr);

/// How a run ended.
struct Outcome
{
    bool ok = false;
    QString error;
    QVariantMap results;
    QString warnings; ///< One a line.
    QString notes;
    std::shared_ptr<QgsProcessingContext> context; ///< Owns the temporary layers.

    Table table(const QString &key = "OUTPUT") const { return readTable(results.value(key).toString(), context.get()); }
    double number(const QString &key) const;
};

/// Runs "jfunction", say, in the current project. A required output that is not given is temporary.
/// `watch` may connect to the feedback first: to cancel on progress, for instance.
Outcome run(const QString &id, const QVariantMap &parameters,
            const std::function<void(QgsProcessingFeedback &)> &watch = {});
Outcome run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters,
            const std::function<void(QgsProcessingFeedback &)> &watch = {});

/// `parameters` with `changes` put in.
QVariantMap with(QVariantMap parameters, const QVariantMap &changes);

} // namespace patternstats::testing

/// In place of QTEST_MAIN.
#define QGIS_TEST_MAIN(Tests)                                                                                          \
    int main(int argc, char **argv)                                                                                    \
    {                                                                                                                  \
        return patternstats::testing::runWithQgis(argc, argv, [] { return std::make_unique<Tests>(); });               \
    }

#define VERIFY_RAN(outcome)                                                                                            \
    do {                                                                                                               \
        const patternstats::testing::Outcome &ended = outcome;                                                         \
        QVERIFY2(ended.ok, qPrintable(ended.error));                                                                   \
    } while (false)

/// Checks that a run failed with a message that names the parameter `key` and holds `words`.
#define VERIFY_RUN_REFUSED(outcome, key, words)                                                                        \
    do {                                                                                                               \
        const patternstats::testing::Outcome &ended = outcome;                                                         \
        QVERIFY2(!ended.ok, "not refused: " #outcome);                                                                 \
        QVERIFY2(ended.error.contains('(' + QString(key) + "): ") && ended.error.contains(words),                      \
                 qPrintable(ended.error));                                                                             \
    } while (false)
