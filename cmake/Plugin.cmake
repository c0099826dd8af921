# The QGIS side: layers, report, the Processing provider and the loadable plugin.
