# Tests that need QGIS.
file(GLOB qgis_support CONFIGURE_DEPENDS support/qgis/*.cpp)
add_library(qgis_test_support STATIC ${qgis_support})
target_link_libraries(qgis_test_support PUBLIC test_support patternstats_qgis)
get_filename_component(qgis_prefix ${QGIS_INCLUDE_DIR}/../.. ABSOLUTE)
target_compile_definitions(qgis_test_support PUBLIC PATTERNSTATS_QGIS_PREFIX="${qgis_prefix}")
target_precompile_headers(qgis_test_support PRIVATE <QTest> ${qgis_headers})

file(GLOB qgis_tests CONFIGURE_DEPENDS layers/test*.cpp report/test*.cpp processing/test*.cpp)
add_test_programs(qgis_test_support qgis ${qgis_tests})
