#include "core/report/wording.h"

namespace patternstats {
namespace {

/// The unit in which to give distances up to `largest`, and its size.
std::pair<QString, double> distanceScale(const Report &report, double largest)
{
    if (report.distanceUnit == QLatin1String("m") && largest >= 1000)
        return {QStringLiteral("km"), 1000};
    return {report.distanceUnit, 1};
}

QString spanText(const QString &from, const QString &to, const QString &toWithUnit)
{
    return from == to ? tr("at %1").arg(toWithUnit) : tr("from %1 to %2").arg(from, toWithUnit);
}

QString jMeaning(const Report &report)
{
    switch (report.subject) {
    case Subject::Rasters:
        return tr("J compares how little of the second raster lies around the first with how little lies "
                  "around any place. Below 1 means attraction; above 1, repulsion.");
    case Subject::Features:
        return tr("J compares the distances to the nearest feature from the points and from any place. Below 1 "
                  "means that the points lie near the features; above 1, that they avoid them.");
    case Subject::Types:
        if (report.result.curves.front().statistic == "I")
            return tr("J of all types pooled. Below 1 means that the points cluster, whatever their type.");
        return tr("J compares the room around points of the first type with the room around any place, "
                  "counting neighbours of the second type. Below 1 means attraction; above 1, repulsion.");
    default:
        return tr("J = (1 − G) / (1 − F) compares the room around a point with the room around any place. "
                  "Below 1 means clustering; above 1, regular spacing.");
    }
}

} // namespace

QString pValueText(double p, double alpha)
{
    int digits = 3;
    while (digits < 17 && (toQText(p, digits).toDouble() <= alpha) != (p <= alpha))
        ++digits;
    return toQText(p, digits);
}

QString percentText(double share)
{
    return QStringLiteral("%1 %").arg(toQText(100 * share, 6));
}

QString listText(const QStringList &items)
{
    if (items.size() < 2)
        return items.value(0);
    return tr("%1 and %2").arg(items.mid(0, items.size() - 1).join(QLatin1String(", ")), items.last());
}

QString inQuotes(const QString &name)
{
    return QStringLiteral("“%1”").arg(name);
}

QString headingOf(const Report &report)
{
    return report.dataName.isEmpty() ? report.title : tr("%1: %2").arg(report.title, report.dataName);
}

QString distanceText(const Report &report, double distance)
{
    const auto [unit, size] = distanceScale(report, distance);
    return QStringLiteral("%1 %2").arg(toQText(distance / size, 3), unit);
}

QString lagText(const Report &report, double lag)
{
    const QString value = toQText(lag, 3);
    const bool singular = value == QLatin1String("1") && report.timeUnit.endsWith(QLatin1Char('s'));
    return QStringLiteral("%1 %2").arg(value, singular ? report.timeUnit.chopped(1) : report.timeUnit);
}

QString distanceSpanText(const Report &report, Interval span)
{
    const double size = distanceScale(report, span.to).second;
    if (span.from > 0 && distanceScale(report, span.from).second != size)
        return tr("from %1 to %2").arg(distanceText(report, span.from), distanceText(report, span.to));
    return spanText(toQText(span.from / size, 3), toQText(span.to / size, 3), distanceText(report, span.to));
}

QString lagSpanText(const Report &report, Interval span)
{
    return spanText(toQText(span.from, 3), toQText(span.to, 3), lagText(report, span.to));
}

QString typeText(const Report &report, const std::string &type)
{
    if (type == "*")
        return tr("any type");
    const QStringList &layers = report.layerNames;
    if (layers.size() != 2 || (type != "1" && type != "2"))
        return QString::fromStdString(type);
    const QString &name = layers[type == "1" ? 0 : 1];
    return layers[0] == layers[1] ? QStringLiteral("%1 (%2)").arg(name, QString::fromStdString(type)) : name;
}

QString pairText(const Report &report, const Curve &curve)
{
    if (curve.fromType.empty() || curve.toType.empty())
        return typeText(report, curve.fromType + curve.toType);
    return QStringLiteral("%1 → %2").arg(typeText(report, curve.fromType), typeText(report, curve.toType));
}

QString statisticMeaning(const Report &report, const std::string &statistic)
{
    if (statistic == "J")
        return jMeaning(report);
    const bool rasters = report.subject == Subject::Rasters;
    const QString reweighted = report.trend == Trend::Constant
                                   ? QString()
                                   : tr(" Neighbours in dense areas count for less, which takes out the trend.");
    if (statistic == "F")
        return tr("F is the chance that an arbitrary place has a neighbour within distance r.") + reweighted;
    if (statistic == "G")
        return tr("G is the chance that a point has a neighbour within distance r.") + reweighted;
    if (statistic == "K" && rasters)
        return tr("K is the amount of the second raster within distance r of the first, relative to their "
                  "coverage. Above the area of the disc means attraction.");
    if (statistic == "K")
        return tr("K is the mean number of neighbours within distance r of a point, divided by their density.");
    if (statistic == "L")
        return tr("L = √(K / π) puts K on the scale of distance. L − r is zero without interaction.");
    if (statistic == "pcf")
        return tr("The pair correlation counts neighbours at distance r rather than within it, so it shows "
                  "best how far an interaction reaches. It is 1 without interaction.");
    if (statistic == "I")
        return tr("I = Jc − J is zero when the types are independent. Above zero means that different types "
                  "attract each other; below zero, that they keep apart.");
    if (statistic == "Jc")
        return tr("Jc is the mean of each type's own J, weighted by the type's share of the points.");
    if (statistic == "Laplace")
        return tr("The Laplace functional falls as more of the second raster lies within distance r of an "
                  "arbitrary cell. It is the denominator of J.");
    if (statistic == "PalmLaplace")
        return tr("The Palm–Laplace functional is the same, seen from where the first raster has its mass. It "
                  "is the numerator of J.");
    if (statistic == "H")
        return tr("H is the chance that a cell of the first set has the second set within distance r.");
    if (statistic == "T")
        return tr("T is the share of the window that is in the first set and within distance r of the second.");
    return {};
}

QString verdictText(Verdict verdict)
{
    switch (verdict) {
    case Verdict::Clustered:
        return tr("clustered");
    case Verdict::Regular:
        return tr("regular");
    case Verdict::Attraction:
        return tr("attraction");
    case Verdict::Repulsion:
        return tr("repulsion");
    case Verdict::Mixed:
        return tr("mixed");
    case Verdict::None:
        break;
    }
    return {};
}

QString nullModelText(const Report &report)
{
    if (!report.result.simulations)
        return {};
    switch (report.result.simulations->nullModel) {
    case NullModel::Poisson:
        if (report.trend != Trend::Constant)
            return tr("an inhomogeneous Poisson process");
        return report.result.t ? tr("complete randomness in space and time") : tr("complete spatial randomness");
    case NullModel::RandomLabelling:
        return tr("random labelling");
    case NullModel::TorusShift:
        return tr("independence, by random shifts on a torus");
    case NullModel::VarianceCorrectedShift:
        return tr("independence, by variance-corrected random shifts");
    case NullModel::FittedModel:
        return tr("the fitted %1").arg(report.modelName);
    }
    return {};
}

} // namespace patternstats
