#include "core/report/page/page.h"

#include "core/base/enumnames.h"
#include "core/report/charts/charts.h"
#include "core/report/charts/placemap.h"
#include "core/report/effect.h"
#include "core/report/outcomes.h"
#include "core/report/words/bandtable.h"
#include "core/report/words/finding.h"
#include "core/report/words/headline.h"
#include "core/report/words/methods.h"
#include "core/report/words/wording.h"

#include <algorithm>
#include <cmath>

namespace patternstats {
namespace {

constexpr std::size_t kMostPairsCharted = 60;
constexpr std::size_t kMostPairsListed = 200;
/// Beyond this many columns the matrix shows symbols, and gives the numbers on hovering and in the list of pairs.
constexpr std::size_t kMostColumnsWithNumbers = 14;

constexpr const char *kStyle = R"(
body { font: 16px/1.5 system-ui, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 800px;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.5em; line-height: 1.25 }
h2 { font-size: 1.15em; margin: 1.8em 0 .5em; border-bottom: 1px solid #d9d9d9; break-after: avoid }
img { display: block; width: 100%; margin: 1em 0 }
.finding, .warnings { padding: .1em 1em; border-left: 4px solid #1a1a1a; background: #f4f4f4; margin: 1em 0 }
.finding p:first-child { font-size: 1.1em; font-weight: 600 }
.warnings { border-color: #e69f00; background: #fdf5e3 }
.warnings h2 { margin: .7em 0 0; border: 0; font-size: 1em }
ul { padding-left: 1.3em; margin: .6em 0 }
.note, .references { color: #595959; font-size: .9em }
table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; overflow-wrap: break-word }
th, td { text-align: left; vertical-align: top; padding: .25em 1.2em .25em 0; border-bottom: 1px solid #e8e8e8 }
summary { cursor: pointer; margin: .8em 0 }
.matrix { overflow: auto; max-height: 90vh }
.matrix table { border-collapse: separate; border-spacing: 1px }
.matrix th, .matrix td { padding: .3em .4em; border: 0; white-space: nowrap }
.matrix td, .matrix thead th { text-align: center }
.matrix th { position: sticky; left: 0; background: #fff; font-weight: 400 }
.matrix thead th { top: 0; vertical-align: bottom }
.matrix thead th:first-child { z-index: 1; color: #595959 }
.matrix th div { max-inline-size: 12em; overflow: hidden; text-overflow: ellipsis }
.tall thead th + th div { writing-mode: vertical-rl; transform: rotate(180deg); margin: auto }
.dense { font-size: 12px; line-height: 1.1 }
.dense td, .dense thead th { padding: 0; min-width: 13px }
.dense tbody th { padding: 0 .4em 0 0 }
%1@media print { .matrix { max-height: none } * { print-color-adjust: exact } }
)";

/// `html` is markup already.
QString element(const char *tag, const QString &html, const QString &attributes = {})
{
    return QStringLiteral("<%1%2>%3</%1>")
        .arg(QLatin1String(tag), attributes.isEmpty() ? attributes : QLatin1Char(' ') + attributes, html);
}

QString block(const char *tag, const QString &html, const char *style = nullptr)
{
    return element(tag, html, style ? QStringLiteral("class=\"%1\"").arg(QLatin1String(style)) : QString()) +
           QLatin1Char('\n');
}

QString text(const char *tag, const QString &plain, const char *style = nullptr)
{
    return block(tag, plain.toHtmlEscaped(), style);
}

QString list(const QStringList &items, const char *style = nullptr)
{
    QString html;
    for (const QString &item : items)
        html += text("li", item);
    return items.isEmpty() ? html : block("ul", html, style);
}

QString table(const QStringList &header, const std::vector<QStringList> &rows)
{
    const auto row = [](const char *tag, const QStringList &cells) {
        QString html;
        for (const QString &cell : cells)
            html += element(tag, cell.toHtmlEscaped());
        return block("tr", html);
    };
    QString html = header.isEmpty() ? QString() : row("th", header);
    for (const QStringList &cells : rows)
        html += row("td", cells);
    return block("table", html);
}

QString image(const char *type, const QByteArray &data, const QString &description)
{
    return QStringLiteral("<img alt=\"%1\" src=\"data:image/%2;base64,%3\">\n")
        .arg(description.toHtmlEscaped(), QLatin1String(type), QString::fromLatin1(data.toBase64()));
}

QString chart(const Figure &figure, const QString &description)
{
    return image("svg+xml", figure.toSvg(), description);
}

QString folded(const QString &summary, const QString &html)
{
    return block("details", text("summary", summary) + html);
}

QString findingSection(const Report &report, const Finding &finding)
{
    QString paragraphs = text("p", finding.headline);
    for (const QString &paragraph : finding.paragraphs())
        paragraphs += text("p", paragraph);
    QString html = block("div", paragraphs + list(finding.details) + text("p", finding.caveat, "note"), "finding");
    if (!report.warnings.isEmpty())
        html += block("div", text("h2", tr("Warnings")) + list(report.warnings), "warnings");
    return html;
}

QString howToRead(const Report &report)
{
    const Result &result = report.result;
    const Statistic &main = result.mainStatistic();
    QStringList sentences(toQText(main.meaning));
    for (const Statistic *other : statisticsOf(result))
        if (main.companion && main.companion->id == other->id)
            sentences << toQText(other->meaning);
    if (result.test && testSettingsOf(result).envelope == EnvelopeKind::Pointwise)
        sentences << tr("The grey band is pointwise and is not a test: by chance alone, a curve will often "
                        "leave it somewhere. Go by the p-value.");
    else if (result.test)
        sentences << tr("Judge the curve against the grey envelope rather than the dashed line: if it leaves "
                        "the envelope anywhere, the test rejects the null model.");
    return text("p", sentences.join(QLatin1Char(' ')), "note");
}

/// How a cell of the matrix shows a verdict.
struct CellLook
{
    QString symbol;
    QString background;
};

CellLook lookOf(Verdict verdict)
{
    switch (leaningOf(verdict)) {
    case Leaning::Neither:
        return {{}, "#f0f0f0"};
    case Leaning::Together:
        return {"▲", "#e8a673"};
    case Leaning::Apart:
        return {"▼", "#73b1d5"};
    case Leaning::Both:
        return {"◆", "#e3b5cf"};
    }
    return {};
}

QString styleSheet()
{
    QString verdicts;
    for (const Verdict verdict : valuesOf<Verdict>())
        verdicts +=
            QStringLiteral(".%1 { background: %2 }\n").arg(toQText(nameOf(verdict)), lookOf(verdict).background);
    return QString::fromUtf8(kStyle).arg(verdicts);
}

QString matrixCell(const Report &report, const Curve *curve, bool withNumber)
{
    if (!curve || std::isnan(judgedPValue(*curve)))
        return element("td", curve ? QStringLiteral("?") : QString());
    const Verdict verdict = standingVerdict(report.result, *curve);
    const QString p = pValueText(judgedPValue(*curve), testSettingsOf(report.result).alpha);
    const QString tip = tr("%1: adjusted p = %2").arg(pairText(report, *curve), p);
    return element(
        "td", (lookOf(verdict).symbol + (withNumber ? QLatin1Char(' ') + p : QString())).trimmed(),
        QStringLiteral("class=\"%1\" title=\"%2\"").arg(QString::fromStdString(nameOf(verdict)), tip.toHtmlEscaped()));
}

QString matrixTable(const Report &report, const PairMatrix &matrix)
{
    const bool withNumbers = matrix.toTypes.size() <= kMostColumnsWithNumbers;
    const auto heading = [&](const std::string &type) { return element("th", text("div", typeText(report, type))); };
    QString head = text("th", tr("from ↓ to →"));
    for (const std::string &type : matrix.toTypes)
        head += heading(type);
    QString body;
    for (std::size_t from = 0; from < matrix.fromTypes.size(); ++from) {
        QString row = heading(matrix.fromTypes[from]);
        for (std::size_t to = 0; to < matrix.toTypes.size(); ++to)
            row += matrixCell(report, matrix.at(from, to), withNumbers);
        body += block("tr", row);
    }
    const char *style = !withNumbers ? "tall dense" : matrix.toTypes.size() > 6 ? "tall" : nullptr;
    return block("div", block("table", block("thead", block("tr", head)) + block("tbody", body), style), "matrix");
}

QString pairTable(const Report &report, Curves curves)
{
    curves.resize(std::min(curves.size(), kMostPairsListed));
    const double alpha = testSettingsOf(report.result).alpha;
    std::vector<QStringList> rows;
    for (const Curve *curve : curves) {
        if (!curve->test || std::isnan(curve->test->pValue))
            continue;
        const Verdict verdict = standingVerdict(report.result, *curve);
        const bool found = verdict != Verdict::None;
        rows.push_back({pairText(report, *curve), pValueText(curve->test->pValue, alpha),
                        pValueText(judgedPValue(*curve), alpha), found ? verdictText(verdict) : tr("not significant"),
                        found ? distanceSpanText(report, curve->test->outsideR) : QString()});
    }
    return table({tr("Pair"), tr("p"), tr("Adjusted p"), tr("After adjustment"), tr("Outside the envelope")}, rows);
}

QString pairsSection(const Report &report)
{
    const Curves curves = mainCurves(report.result);
    const auto summary = [&](std::size_t limit, const QString &all, const QString &some) {
        return curves.size() <= limit ? all : some.arg(limit).arg(curves.size());
    };
    QString html;
    if (curves.size() > 2 && report.result.test && !isDoubted(report)) {
        html += matrixTable(report, PairMatrix(curves));
        html += text("p",
                     tr("P-values are adjusted for the number of pairs; hover over a cell to see its own. "
                        "▲ closer together than by chance, ▼ further apart, ◆ both; grey: not significant; "
                        "?: could not be tested."),
                     "note");
        html += folded(summary(kMostPairsListed, tr("Tests of all pairs"),
                               tr("Tests of the %1 of %2 pairs with the smallest p-values")),
                       pairTable(report, byEvidence(curves)));
    }
    QString charts;
    for (const Figure &figure : pairCharts(report, kMostPairsCharted))
        charts += chart(figure, tr("Curves of pairs of types"));
    if (!charts.isEmpty())
        html += folded(summary(kMostPairsCharted, tr("Curves of all pairs"),
                               tr("Curves of %1 of the %2 pairs; the result table holds them all")),
                       charts);
    return html.isEmpty() ? html : text("h2", tr("Pairs of types")) + html;
}

QString supportingSection(const Report &report)
{
    QStringList meanings;
    for (const Statistic *statistic : statisticsOf(report.result))
        meanings << toQText(statistic->meaning);
    meanings.removeFirst();
    if (meanings.isEmpty())
        return {};
    if (report.result.test)
        meanings << tr("The finding rests on the main statistic alone. These curves show how it comes about, and give "
                       "no verdict of their own: their p-values are not adjusted for looking at several statistics.");
    QString html;
    for (const Figure &figure : supportingCharts(report))
        html += chart(figure, tr("The other statistics"));
    return (html.isEmpty() ? html : text("h2", tr("Other statistics")) + html) + list(meanings, "note");
}

QString methodsSection(const Report &report, const std::vector<Setting> &used)
{
    std::vector<QStringList> settings;
    settings.reserve(used.size());
    for (const Setting &setting : used)
        settings.push_back({setting.label, setting.value});
    const QString methods = methodsParagraph(report);
    return text("h2", tr("Settings")) + table({}, settings) + list(report.notes, "note") + text("h2", tr("Methods")) +
           text("p", methods) + list(referencesIn(methods), "references");
}

QString tablesSection(const Report &report)
{
    std::vector<TextTable> tables = report.tables;
    for (const Curve &curve : report.result.curves)
        if (!curve.statistic->tableTitle.empty())
            tables.push_back(bandTable(report, curve));
    QString html;
    for (const TextTable &extra : tables)
        html += text("h2", extra.title) + table(extra.header, extra.rows) +
                (extra.note.isEmpty() ? QString() : text("p", extra.note, "note"));
    return html;
}

QString wholePage(const QString &title, const QString &body)
{
    const QString head = QStringLiteral("<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
                                        "content=\"width=device-width, initial-scale=1\">\n") +
                         text("title", title) + block("style", styleSheet());
    return QStringLiteral("<!DOCTYPE html>\n") +
           element("html", block("head", head) + block("body", body), QStringLiteral("lang=\"en\""));
}

} // namespace

QString htmlPage(const Report &report)
{
    const Figure main = mainChart(report, false);
    QString body = text("h1", main.title) + findingSection(report, findingOf(report));
    if (const QString pairs = pairsSection(report); !pairs.isEmpty())
        body += pairs + text("h2", tr("Curves"));
    body += chart(main, main.title) + howToRead(report);
    if (const TextTable checks = checksTable(report); !checks.rows.empty() && !isDoubted(report))
        body += text("h2", checks.title) + table(checks.header, checks.rows);
    body += tablesSection(report);

    if (const std::optional<Figure> trend = trendChart(report))
        body += text("h2", tr("Trend over time")) + chart(*trend, tr("Events and fitted trend over time"));
    if (const std::optional<Figure> map = mapFigure(report))
        body += text("h2", tr("Map")) + image("png", map->toPng(2), tr("Map of the data and the window"));
    body += supportingSection(report) + methodsSection(report, settingsUsed(report));
    return wholePage(main.title, body);
}

QString htmlPage(const PlaceReport &report)
{
    const Figure map = placeFigure(report);
    return wholePage(map.title, text("h1", map.title) + findingSection(report.about, report.finding) +
                                    image("png", map.toPng(2), map.title) + text("p", report.howToRead, "note") +
                                    tablesSection(report.about) + methodsSection(report.about, report.about.settings));
}

} // namespace patternstats
