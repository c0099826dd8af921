#include "tests/support/qgis/harness.h"
#include "tests/support/qgis/reference.h"
#include "tests/support/qgis/terminal.h"

#include <QDir>
#include <QRegularExpression>

using namespace patternstats::testing;

namespace {

QStringList pages()
{
    QStringList paths("README.md");
    for (const QString &name : QDir("docs").entryList({"*.md"}))
        paths << "docs/" + name;
    return paths;
}

/// The first group of each match.
QStringList found(const QString &text, const QString &pattern)
{
    QStringList groups;
    const QRegularExpression expression(pattern, QRegularExpression::DotMatchesEverythingOption);
    for (auto matches = expression.globalMatch(text); matches.hasNext();)
        groups << matches.next().captured(1);
    return groups;
}

} // namespace

class TestManual : public QObject
{
    Q_OBJECT

private slots:
    void referenceIsCurrent()
    {
        if (QFile page("docs/algorithms.md"); qEnvironmentVariableIsSet("PATTERNSTATS_WRITE_REFERENCE")) {
            QVERIFY(page.open(QIODevice::WriteOnly));
            page.write(algorithmReference().toUtf8());
        }
        QVERIFY2(fileText("docs/algorithms.md") == algorithmReference(), "It is out of date: run tools/reference.");
    }

    void linksAndScriptsExist()
    {
        for (const QString &page : pages()) {
            const QString text = fileText(page);
            for (const QString &link : found(text, R"(\]\((?!https?:)([^)#\s]+)[)#])"))
                QVERIFY2(QFileInfo(page).dir().exists(link), qPrintable(page + ": " + link));
            for (const QString &script : found(text, R"(\b(tools/[\w-]+)(?![\w.]))"))
                QVERIFY2(QFileInfo(script).isExecutable(), qPrintable(page + ": " + script));
        }
    }

    void commandsRunAndPrintWhatIsShown_data()
    {
        QTest::addColumn<QString>("text");
        for (const QString &page : pages())
            QTest::newRow(qPrintable(page)) << fileText(page);
    }

    /// Runs a page's `sh` blocks that use the plugin, in one shell. Each paragraph of its `output` blocks must be
    /// printed.
    void commandsRunAndPrintWhatIsShown()
    {
        QFETCH(QString, text);
        const QStringList commands =
            found(text, "```sh\n(.*?)```").filter(QRegularExpression("qgis_process (run|help|list)|examples/"));
        Terminal terminal(QTest::currentDataTag());
        QVERIFY2(terminal.run(commands.join('\n')), qPrintable(terminal.output().right(900)));
        const QString printed = terminal.output().simplified();
        for (const QString &block : found(text, "```output\n(.*?)```"))
            for (const QString &paragraph : block.split("\n\n"))
                QVERIFY2(printed.contains(paragraph.simplified()), qPrintable("Not printed: " + paragraph));
    }
};

QGIS_TEST_MAIN(TestManual)
#include "testmanual.moc"
