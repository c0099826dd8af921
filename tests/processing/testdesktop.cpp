#include "tests/support/qgis/harness.h"
#include "tests/support/qgis/terminal.h"

#include <QDir>

using namespace patternstats::testing;

class TestDesktop : public QObject
{
    Q_OBJECT

private slots:
    /// The steps are in tests/desktop/usedesktop.py. Set PATTERNSTATS_SCREENSHOTS to a folder to keep their pictures.
    void everyStepWorksAndQgisQuitsCleanly()
    {
        Terminal terminal("desktop");
        const bool quitCleanly = terminal.run(
            QStringLiteral("PATTERNSTATS_DESKTOP=$PWD QT_QPA_PLATFORM=xcb xvfb-run -a -s '-screen 0 1500x1100x24' "
                           "timeout 1200 qgis --nologo --noversioncheck --profiles-path \"$PWD\" --code '%1'\n"
                           "[ -z \"$PATTERNSTATS_SCREENSHOTS\" ] || cp ./*.png \"$PATTERNSTATS_SCREENSHOTS\"")
                .arg(QDir("tests/desktop").absoluteFilePath("usedesktop.py")));
        const QString outcome = terminal.read("outcome.txt");
        QVERIFY2(outcome.endsWith("finished\n") && !outcome.contains("FAILED"),
                 qPrintable(outcome + terminal.output()));
        QVERIFY2(quitCleanly, qPrintable(terminal.output()));
    }
};

QGIS_TEST_MAIN(TestDesktop)
#include "testdesktop.moc"
