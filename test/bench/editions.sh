# The peer of a release: native GDAL writes the same three GIS formats, and reads nothing back.
# It starts from a GeoPackage, because parsing GeoJSON would take it longer than the writing.
set -e
rm -rf "$2"
mkdir -p "$2"
cd "$2"
ogr2ogr -f OpenFileGDB -t_srs EPSG:3968 state.gdb "$1"/*.gpkg
ogr2ogr -f GPKG state.gpkg "$1"/*.gpkg
ogr2ogr -f "ESRI Shapefile" shapefiles "$1"/*.gpkg
zip -qr state.gdb.zip state.gdb
zip -qr shapefiles.zip shapefiles
