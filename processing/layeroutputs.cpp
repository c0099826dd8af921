#include "processing/layeroutputs.h"

namespace patternstats {

void writeRasterOutput(Run &run, const QString &key, const std::vector<OutputBand> &bands, const Plane &plane)
{
    if (!run.outputs().wants(key))
        return;
    writeRasterFile(key, run.outputs().stagedFile(key), bands, plane, run.monitor());
    run.outputs().styleOnLoad(key, styleRaster);
    if (plane.isLocal())
        run.log().note(tr("%1 is resampled, by nearest neighbour, to the input's CRS. Any area in its values is still "
                          "in square metres.")
                           .arg(key));
}

void writePointOutput(Run &run, const QString &key, std::span<const Point> points, const Plane &plane, Schema columns,
                      const std::function<QgsAttributes(std::size_t)> &attributes)
{
    columns.geometry = compat::WkbType::Point;
    columns.crs = plane.inputCrs();
    run.outputs().writeFeatures(key, columns, [&](FeatureWriter &writer) {
        std::vector<Point> places(points.begin(), points.end());
        plane.toInput()(places);
        for (std::size_t k = 0; k < places.size(); ++k)
            writer.add(attributes(k), QgsGeometry(new QgsPoint(places[k].x, places[k].y)));
    });
}

} // namespace patternstats
