# Installing puts the folder patternstats under the prefix, which should be one of QGIS's folders of plugins.
install(TARGETS patternstats LIBRARY DESTINATION patternstats)
install(DIRECTORY ${plugin_dir} DESTINATION . PATTERN "libpatternstats.*" EXCLUDE PATTERN "__pycache__" EXCLUDE)
install(DIRECTORY examples DESTINATION patternstats PATTERN "*.aux.xml" EXCLUDE)

# The packages are named for the one release of QGIS that they fit.
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
set(CPACK_PACKAGE_FILE_NAME patternstats-${PROJECT_VERSION}-qgis${QGIS_VERSION}-${platform})
set(CPACK_PACKAGE_CONTACT "The Pattern Statistics developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Point-pattern and raster statistics for QGIS Processing")
set(CPACK_GENERATOR ZIP)
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

find_program(DPKG dpkg)
if(DPKG)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_DEBIAN_PACKAGE_NAME qgis-plugin-patternstats)
set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+qgis${QGIS_VERSION})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Inhomogeneous F, G, J, I and K functions, with global envelope tests.")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, python3-qgis")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/PackagePrefix.cmake)
file(WRITE ${CPACK_PROJECT_CONFIG_FILE} [[
if(CPACK_GENERATOR STREQUAL "DEB")
  set(CPACK_PACKAGING_INSTALL_PREFIX /usr/share/qgis/python/plugins)
endif()
]])
include(CPack)
