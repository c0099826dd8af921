#include "core/report/words/bandtable.h"

#include "core/report/effect.h"
#include "core/report/outcomes.h"
#include "core/report/words/wording.h"

namespace patternstats {

TextTable bandTable(const Report &report, const Curve &band)
{
    constexpr int kMostBandsTabled = 11;
    const Result &result = report.result;
    const Steps lags = result.t.value_or(Steps());
    // Bands are marked only if the main test rejects too, so the page as a whole keeps its level.
    const bool isMarked =
        hasMarkedDepartures(result, band) && !isDoubted(report) && result.test && result.test->verdict != Verdict::None;
    TextTable table = {toQText(band.statistic->tableTitle), {tr("Up to"), tr("Same time")}};
    for (int lag = 1; lag < std::min(lags.size(), kMostBandsTabled); ++lag)
        table.header << lagText(report, lags.at(lag));
    for (int step = 0; step < std::min(result.r.size(), kMostBandsTabled); ++step) {
        QStringList row(step == 0 ? tr("Same place") : distanceText(report, result.r.at(step)));
        for (int lag = 0; lag + 1 < table.header.size(); ++lag) {
            const int cell = result.row(step, lag);
            const int side = isMarked ? sideOfBand(band, cell) : 0;
            row << (std::isnan(band.observed[cell]) ? QStringLiteral("–")
                                                    : QString::number(band.observed[cell], 'f', 2)) +
                       (side > 0   ? "▲"
                        : side < 0 ? "▼"
                                   : "");
        }
        table.rows.push_back(row);
    }
    table.note = tr("Pairs over expected pairs in each band, which starts where the one before it ends. A dash: no "
                    "pair is expected.");
    if (isMarked)
        table.note += ' ' + tr("▲ and ▼ lie outside one global envelope of the whole table (p = %1). The other ratios, "
                               "however large, could be chance.")
                                .arg(pValueText(judgedPValue(band), testSettingsOf(result).alpha));
    else
        table.note +=
            ' ' + tr("No band is marked as more than chance. Bands with few pairs give large ratios by chance.");
    if (std::max(result.r.size(), lags.size()) > kMostBandsTabled)
        table.note += ' ' + tr("The result table has the further bands.");
    return table;
}

} // namespace patternstats
