#include "core/report/description.h"

#include "core/report/wording.h"

#include <QCryptographicHash>
#include <QJsonArray>

#include <algorithm>
#include <cmath>
#include <span>

namespace patternstats {
namespace {

class Fingerprint
{
public:
    explicit Fingerprint(const Monitor &monitor) : mMonitor(monitor) {}

    template <class Value>
    void add(const std::vector<Value> &values)
    {
        addText(std::to_string(values.size()));
        constexpr std::size_t kChunk = 1 << 20;
        const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
        for (std::size_t at = 0; at < bytes.size(); at += kChunk) {
            mMonitor.throwIfCancelled();
            mHash.addData(QByteArray::fromRawData(reinterpret_cast<const char *>(bytes.data() + at),
                                                  static_cast<int>(std::min(kChunk, bytes.size() - at))));
        }
    }
    void addText(const std::string &text) { mHash.addData(QByteArray::fromStdString(text).append('\0')); }
    QString hex() const { return QString::fromLatin1(mHash.result().toHex()); }

private:
    const Monitor &mMonitor;
    QCryptographicHash mHash{QCryptographicHash::Sha256};
};

QJsonValue member(const QJsonObject &object, const char *name, QJsonValue::Type type)
{
    QJsonValue value = object.value(QLatin1String(name));
    if (value.type() != type)
        throw std::runtime_error(std::string("its description lacks ") + name);
    return value;
}

QString textMember(const QJsonObject &object, const char *name)
{
    return member(object, name, QJsonValue::String).toString();
}

double numberMember(const QJsonObject &object, const char *name, double min, double max)
{
    const double value = member(object, name, QJsonValue::Double).toDouble();
    if (!(value >= min && value <= max))
        throw std::runtime_error(std::string("its description has an unknown ") + name);
    return value;
}

template <class Enum>
Enum enumMember(const QJsonObject &object, const char *name, Enum last)
{
    return static_cast<Enum>(static_cast<int>(numberMember(object, name, 0, static_cast<int>(last))));
}

QStringList textsOf(const QJsonValue &array)
{
    return array.toVariant().toStringList();
}

QJsonObject stepsToJson(const Steps &steps)
{
    return {{"max", steps.max()}, {"count", steps.count()}, {"slack", steps.slack()}};
}

Steps stepsMember(const QJsonObject &object, const char *name)
{
    const QJsonObject steps = member(object, name, QJsonValue::Object).toObject();
    return {numberMember(steps, "max", std::numeric_limits<double>::min(), kInfinity),
            static_cast<int>(numberMember(steps, "count", 1, 1e6)), numberMember(steps, "slack", 0, kInfinity)};
}

QJsonArray curvesToJson(const Result &result)
{
    QJsonArray curves;
    for (const Curve &curve : result.curves)
        curves << QJsonObject{{"statistic", QString::fromStdString(curve.statistic)},
                              {"from", QString::fromStdString(curve.fromType)},
                              {"to", QString::fromStdString(curve.toType)},
                              {"above", static_cast<int>(curve.reading.above)},
                              {"below", static_cast<int>(curve.reading.below)}};
    return curves;
}

QJsonArray tablesToJson(const std::vector<TextTable> &tables)
{
    QJsonArray array;
    for (const TextTable &table : tables) {
        QJsonArray rows;
        for (const QStringList &row : table.rows)
            rows << QJsonArray::fromStringList(row);
        array << QJsonObject{
            {"title", table.title}, {"header", QJsonArray::fromStringList(table.header)}, {"rows", rows}};
    }
    return array;
}

Result resultFrom(const QJsonObject &analysis)
{
    Result result{stepsMember(analysis, "r")};
    if (analysis.contains("t"))
        result.t = stepsMember(analysis, "t");
    if (1.0 * result.r.size() * result.lags() > std::numeric_limits<int>::max())
        throw std::runtime_error("its description has too many rows");
    const QJsonArray curves = analysis["curves"].toArray();
    for (const QJsonValue value : curves) {
        const QJsonObject curve = value.toObject();
        result.curves.push_back(
            {textMember(curve, "statistic").toStdString(),
             textMember(curve, "from").toStdString(),
             textMember(curve, "to").toStdString(),
             {enumMember(curve, "above", Verdict::Mixed), enumMember(curve, "below", Verdict::Mixed)}});
    }
    if (result.curves.empty())
        throw std::runtime_error("its description lacks curves");
    if (analysis.contains("null_model"))
        result.simulations = {enumMember(analysis, "null_model", NullModel::FittedModel),
                              {0, numberMember(analysis, "alpha", 0, 1),
                               enumMember(analysis, "envelope", EnvelopeKind::Pointwise),
                               textMember(analysis, "seed").toLongLong()}};
    return result;
}

QString settingDifference(const QJsonArray &one, const QJsonArray &other)
{
    for (int k = 0; k < std::min(one.size(), other.size()); ++k) {
        const QStringList a = textsOf(one[k]);
        const QStringList b = textsOf(other[k]);
        if (a != b && a.value(0) == b.value(0))
            return tr("the setting %1 (%2 against %3)").arg(inQuotes(a.value(0)), a.value(1), b.value(1));
    }
    return one == other ? QString() : tr("their settings");
}

} // namespace

QString fingerprintOf(const MapData &map, const Monitor &monitor)
{
    Fingerprint fingerprint(monitor);
    if (map.window)
        for (const Ring &ring : map.window->rings())
            fingerprint.add(ring);
    fingerprint.add(map.points);
    fingerprint.add(map.types);
    for (const std::string &name : map.typeNames)
        fingerprint.addText(name);
    fingerprint.add(map.times);
    fingerprint.add(map.lines);
    for (const Ring &ring : map.polygons)
        fingerprint.add(ring);
    for (const MapRaster &raster : map.rasters) {
        if (!raster.isInput)
            continue;
        const Grid &grid = raster.raster->grid;
        fingerprint.add<double>({grid.origin.x, grid.origin.y, grid.cellWidth, grid.cellHeight, 1.0 * grid.columns});
        fingerprint.add(raster.raster->values);
    }
    return fingerprint.hex();
}

QJsonObject describeReport(const Report &report, const QString &fingerprint)
{
    const Result &result = report.result;
    QJsonArray settings;
    for (const Setting &setting : report.settings)
        settings << QJsonArray{setting.label, setting.value};
    QJsonObject analysis = {{"version", PATTERNSTATS_VERSION},
                            {"title", report.title},
                            {"data", fingerprint},
                            {"subject", static_cast<int>(report.subject)},
                            {"trend", static_cast<int>(report.trend)},
                            {"model", report.modelName},
                            {"distance_unit", report.distanceUnit},
                            {"time_unit", report.timeUnit},
                            {"settings", settings},
                            {"r", stepsToJson(result.r)},
                            {"curves", curvesToJson(result)}};
    if (result.t)
        analysis["t"] = stepsToJson(*result.t);
    if (result.simulations) {
        const TestSettings &test = result.simulations->settings;
        analysis["null_model"] = static_cast<int>(result.simulations->nullModel);
        analysis["alpha"] = test.alpha;
        analysis["envelope"] = static_cast<int>(test.envelope);
        analysis["seed"] = QString::number(test.seed);
    }
    const QJsonObject run = {{"data_name", report.dataName},
                             {"layer_names", QJsonArray::fromStringList(report.layerNames)},
                             {"methods", report.methods},
                             {"warnings", QJsonArray::fromStringList(report.warnings)},
                             {"notes", QJsonArray::fromStringList(report.notes)},
                             {"tables", tablesToJson(report.tables)}};
    return {{"analysis", analysis}, {"run", run}};
}

Report reportFrom(const QJsonObject &description)
{
    const QJsonObject analysis = member(description, "analysis", QJsonValue::Object).toObject();
    const QJsonObject run = member(description, "run", QJsonValue::Object).toObject();
    Report report{resultFrom(analysis), textMember(analysis, "title"), textMember(run, "data_name")};
    report.subject = enumMember(analysis, "subject", Subject::Fit);
    report.trend = enumMember(analysis, "trend", Trend::Given);
    report.modelName = textMember(analysis, "model");
    report.layerNames = textsOf(run["layer_names"]);
    report.distanceUnit = textMember(analysis, "distance_unit");
    report.timeUnit = textMember(analysis, "time_unit");
    report.warnings = textsOf(run["warnings"]);
    report.notes = textsOf(run["notes"]);
    report.methods = textMember(run, "methods");
    for (const QVariant &setting : analysis["settings"].toArray().toVariantList())
        report.settings.push_back({setting.toStringList().value(0), setting.toStringList().value(1)});
    for (const QVariant &saved : run["tables"].toArray().toVariantList()) {
        const QVariantMap members = saved.toMap();
        TextTable table{members["title"].toString(), members["header"].toStringList()};
        for (const QVariant &row : members["rows"].toList())
            table.rows.push_back(row.toStringList());
        report.tables.push_back(std::move(table));
    }
    return report;
}

QString firstDifference(const QJsonObject &one, const QJsonObject &other)
{
    const auto withoutSteps = [](const QJsonObject &description) {
        QJsonObject analysis = description["analysis"].toObject();
        analysis.remove("r");
        analysis.remove("t");
        return analysis;
    };
    const QJsonObject a = withoutSteps(one);
    const QJsonObject b = withoutSteps(other);
    const auto differ = [&](const char *name) { return a[QLatin1String(name)] != b[QLatin1String(name)]; };
    const std::initializer_list<std::pair<const char *, QString>> plain = {
        {"title", tr("the statistic")},
        {"version", tr("the version of Pattern Statistics")},
        {"seed", tr("the random seed")},
        {"alpha", tr("the significance level")}};
    for (const auto &[name, words] : plain)
        if (differ(name))
            return tr("%1 (%2 against %3)")
                .arg(words, a[QLatin1String(name)].toVariant().toString(),
                     b[QLatin1String(name)].toVariant().toString());
    if (differ("data"))
        return tr("their data");
    if (differ("null_model"))
        return tr("the null model");
    if (differ("envelope"))
        return tr("the kind of envelope");
    if (differ("settings"))
        return settingDifference(a["settings"].toArray(), b["settings"].toArray());
    return a == b ? QString() : tr("their units, types or model");
}

} // namespace patternstats
