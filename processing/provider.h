#pragma once

#include <qgsprocessingprovider.h>

namespace patternstats {

inline constexpr const char *kProviderId = "patternstats";

/// The list of algorithms.
class Provider : public QgsProcessingProvider
{
public:
    Provider();

    QString id() const override;
    QString name() const override;
    QString versionInfo() const override;
    QIcon icon() const override;
    QString svgIconPath() const override;

protected:
    void loadAlgorithms() override;
};

} // namespace patternstats
