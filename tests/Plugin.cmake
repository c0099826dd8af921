# Tests that need QGIS.
