# The peer of a release: native GDAL writes the same three GIS formats, and reads nothing back.
set -e
rm -rf "$2"
mkdir -p "$2/shapefiles"
cd "$2"
for file in "$1"/VA_PROVISIONING_*.geojson "$1"/VA_PSAPS_*.geojson "$1"/VA_RESPONSE_*.geojson; do
  ogr2ogr -f OpenFileGDB $update -t_srs EPSG:3968 state.gdb "$file"
  ogr2ogr -f GPKG $update state.gpkg "$file"
  ogr2ogr -f "ESRI Shapefile" shapefiles "$file"
  update=-update
done
zip -qr state.gdb.zip state.gdb
zip -qr shapefiles.zip shapefiles
