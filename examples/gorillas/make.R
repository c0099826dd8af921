# Writes this folder's GeoPackage and GeoTIFFs from the R package spatstat.data. It needs GDAL's command-line tools.
#
#     Rscript examples/gorillas/make.R examples/gorillas

library(spatstat.data)

folder <- commandArgs(trailingOnly = TRUE)[1]
crs <- "EPSG:32632"
credit <- "Wildlife Conservation Society Takamanda-Mone Landscape Project (WCS-TMLP); Funwi-Gabga and Mateu (2012)"

gdal <- function(program, ...) stopifnot(system2(program, shQuote(c(...))) == 0)
digits <- function(x) sprintf("%.17g", x)

package <- file.path(folder, "gorillas.gpkg")
unlink(package)
add_layer <- function(name, rows, types, geometry) {
  table <- tempfile(fileext = ".csv")
  write.csv(rows, table, row.names = FALSE)
  writeLines(paste(types, collapse = ","), sub("csv$", "csvt", table))
  gdal("ogr2ogr", if (file.exists(package)) "-update", package, table, "-nln", name, "-nlt", geometry, "-a_srs", crs,
       "-oo", "KEEP_GEOM_COLUMNS=NO", "-lco", "GEOMETRY_NAME=geom", "-lco", paste0("DESCRIPTION=", credit))
}

add_layer("nests", data.frame(WKT = sprintf("POINT (%s %s)", digits(gorillas$x), digits(gorillas$y)), gorillas$marks),
          c("WKT", "String", "String", "Date"), "POINT")

ring <- gorillas$window$bdry[[1]]
vertices <- paste(digits(ring$x), digits(ring$y))
outline <- sprintf("POLYGON ((%s))", paste(c(vertices, vertices[1]), collapse = ", "))
add_layer("sanctuary", data.frame(WKT = outline, name = "Kagwene Gorilla Sanctuary"), c("WKT", "String"), "POLYGON")

# The images have one grid, which some of them record with fewer digits.
frame <- gorillas.extra$elevation
for (name in c("elevation", "slopeangle", "vegetation", "waterdist")) {
  image <- gorillas.extra[[name]]
  is_real <- image$type == "real"
  values <- matrix(as.numeric(image$v), image$dim[1])
  values[is.na(values)] <- -9999
  grid <- tempfile(fileext = ".asc")
  writeLines(c(paste("ncols", ncol(values)), paste("nrows", nrow(values)),
               paste("xllcorner", digits(frame$xrange[1])), paste("yllcorner", digits(frame$yrange[1])),
               paste("cellsize", digits(frame$xstep)), "NODATA_value -9999",
               apply(values[nrow(values):1, ], 1, paste, collapse = " ")), grid)
  gdal("gdal_translate", "-q", "-a_srs", crs, "-ot", if (is_real) "Float32" else "Int16", "-co", "COMPRESS=DEFLATE",
       "-mo", paste0("TIFFTAG_COPYRIGHT=", credit), grid, file.path(folder, paste0(name, ".tif")))
}
