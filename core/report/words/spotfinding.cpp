#include "core/report/words/spotfinding.h"

#include "core/report/words/wording.h"

namespace patternstats {
namespace {

constexpr std::size_t kMostSpotsListed = 30;

/// "2 hot spots and 1 cold spot"
QString spotsText(std::span<const Spot> spots)
{
    QStringList parts;
    const auto hot = std::ranges::count(spots, true, &Spot::isHot);
    const auto cold = std::ssize(spots) - hot;
    if (hot > 0)
        parts << (hot == 1 ? tr("1 hot spot") : tr("%1 hot spots").arg(hot));
    if (cold > 0)
        parts << (cold == 1 ? tr("1 cold spot") : tr("%1 cold spots").arg(cold));
    return listText(parts);
}

std::vector<Spot> spotsWith(std::span<const Spot> spots, Doubt doubt)
{
    std::vector<Spot> chosen;
    std::ranges::copy_if(spots, std::back_inserter(chosen), [doubt](const Spot &spot) { return spot.doubt == doubt; });
    return chosen;
}

QString spotHeadline(const SpotStory &story)
{
    if (story.spots.empty())
        return tr("No hot or cold spot of %1 was found against %2.").arg(story.cases, story.baseline);
    const std::vector<Spot> sound = spotsWith(story.spots, Doubt::None);
    if (sound.empty())
        return tr("No spot of %1 against %2 is beyond doubt: the test finds %3, which may mean less than it seems.")
            .arg(story.cases, story.baseline, spotsText(story.spots));
    const auto hot = std::ranges::find(sound, true, &Spot::isHot);
    const Spot &first = hot == sound.end() ? sound.front() : *hot;
    const QString which = sound.size() == 1 ? tr("it") : first.isHot ? tr("the clearest hot spot") : tr("the clearest");
    return tr("Against %1, %2 has %3: %4 holds %5 points where %6 are expected.")
        .arg(story.baseline, story.cases, spotsText(sound), which, toQText(first.observed), toQText(first.expected, 2));
}

QString spotCaveat(const SpotStory &story, const ExtremesTest &test)
{
    if (story.spots.empty())
        return tr("That does not show that the risk is even. A test of the whole map misses a small or weak spot, and "
                  "one much narrower or wider than the bandwidths.");
    QStringList sentences(story.caveat.isEmpty() ? toQText(test.nullModel().departureCaveat) : story.caveat);
    sentences << tr("Outlines are approximate, and since each is drawn round what stands out, the ratio within it "
                    "overstates the true one.");
    if (verdictOn(story.spots) == "mixed")
        sentences << tr("Expected numbers follow the total, so a large spot of one kind makes the rest of the map lean "
                        "the other way.");
    return sentences.join(' ');
}

TextTable spotTable(const SpotStory &story, double alpha)
{
    TextTable table = {story.spots.size() > kMostSpotsListed
                           ? tr("The %1 clearest of the %2 spots").arg(kMostSpotsListed).arg(story.spots.size())
                           : tr("Spots"),
                       {tr("Kind"), tr("Peak"), tr("Observed"), tr("Expected"), tr("Relative risk"), tr("p")}};
    for (const Spot &spot : story.spots.first(std::min(story.spots.size(), kMostSpotsListed))) {
        const QString kind = spot.isHot ? tr("hot") : tr("cold");
        table.rows.push_back({spot.doubt == Doubt::None ? kind : tr("%1, in doubt").arg(kind),
                              story.placeText(spot.peak), toQText(spot.observed), toQText(spot.expected, 3),
                              spot.expected > 0 ? toQText(spot.observed / spot.expected, 3) : tr("no baseline there"),
                              pValueText(spot.pValue, alpha)});
    }
    return table;
}

} // namespace

QStringList doubtsOf(std::span<const Spot> spots)
{
    QStringList doubts;
    if (const std::vector<Spot> some = spotsWith(spots, Doubt::Repeats); !some.empty())
        doubts
            << tr("In doubt: %1 that would not stand out if each location counted once. The test takes points at one "
                  "address to be independent. Check for repeated records, and for a default place that unknown "
                  "addresses were given.")
                   .arg(spotsText(some));
    if (const std::vector<Spot> some = spotsWith(spots, Doubt::WithinUnits); !some.empty())
        doubts << tr("In doubt: %1 that may only show where people live within the baseline's polygons or cells, whose "
                     "totals stand out far less. Use a finer baseline, controls, or a wider bandwidth.")
                      .arg(spotsText(some));
    if (const std::vector<Spot> some = spotsWith(spots, Doubt::Unrecorded); !some.empty()) {
        double missing = 0;
        for (const Spot &spot : some)
            missing += spot.isNearlyEmpty() ? spot.expected : 0;
        doubts << tr("In doubt: %1, since ground on which %2 points are expected has next to none. If none were "
                     "recorded there, that alone makes all the rest hot. Give the study area (WINDOW).")
                      .arg(spotsText(some), toQText(std::round(missing)));
    }
    return doubts;
}

void tellOfSpots(PlaceReport &report, const SpotStory &story)
{
    Finding &finding = report.finding;
    if (!story.test) {
        report.subtitle = tr("Against %1. Not tested").arg(story.baseline);
        finding.headline = tr("No test of %1 was run, so there are no spots.").arg(story.cases);
        finding.statement = tr("The map gives the relative risk against %1.").arg(story.baseline);
        finding.caveat = tr("Chance alone gives such a map peaks and troughs.");
        return;
    }
    const TestSettings &settings = story.test->settings();
    const QString p = pValueText(story.pValue, settings.alpha);
    const QString simulations = QString::number(settings.simulations);
    report.subtitle =
        tr("Against %1. Test of the whole map: p = %2, %3 simulations").arg(story.baseline, p, simulations);
    finding.headline = spotHeadline(story);
    finding.qualifiers = doubtsOf(story.spots);
    finding.statement =
        (story.spots.empty()
             ? tr("Nowhere are there more or fewer points than there could well be %1: p = %2 in a test "
                  "of the whole map with %3 simulations.")
             : tr("Some places have more or fewer points than they would %1: p = %2 in a test of the "
                  "whole map with %3 simulations."))
            .arg(toQText(story.test->nullModel().supposition), p, simulations);
    if (!story.spots.empty()) {
        finding.statement +=
            ' ' + tr("A map with no real spot would show any at most %1 of the time.").arg(percentText(settings.alpha));
        report.about.tables.push_back(spotTable(story, settings.alpha));
    }
    finding.caveat = spotCaveat(story, *story.test);
}

void describeExtremesTest(Report &report, const ExtremesTest &test, const QString &statistic)
{
    const TestSettings &settings = test.settings();
    report.settings.push_back({tr("Null model"), toQText(test.nullModel().name)});
    report.settings.push_back({tr("Simulations"), QString::number(settings.simulations)});
    report.settings.push_back({tr("Significance level"), toQText(settings.alpha, 6)});
    report.settings.push_back({tr("Random seed"), QString::number(settings.seed)});
    addMethods(report, statistic);
    addMethods(report, toQText(test.nullModel().methods).replace("%1", QString::number(settings.simulations)));
    addMethods(report,
               tr("Each peak was ranked against the simulations' most extreme values, high or low, over the whole "
                  "map and all bandwidths, which holds the chance of any false spot to %1 (%2).")
                   .arg(percentText(settings.alpha), cite(Paper::NicholsHolmes2002)));
}

} // namespace patternstats
