<?xml version="1.0" encoding="UTF-8"?>
<Capabilities xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1"
              xmlns:xlink="http://www.w3.org/1999/xlink" version="1.0.0">
  <ows:ServiceIdentification>
    <ows:Title>Rimecast</ows:Title>
    <ows:Abstract>{{ abstract }}</ows:Abstract>
    <ows:ServiceType>OGC WMTS</ows:ServiceType>
    <ows:ServiceTypeVersion>1.0.0</ows:ServiceTypeVersion>
  </ows:ServiceIdentification>
  <ows:OperationsMetadata>{% for operation in operations %}
    <ows:Operation name="{{ operation }}">
      <ows:DCP>
        <ows:HTTP>
          <ows:Get xlink:href="{{ service_url }}?">
            <ows:Constraint name="GetEncoding">
              <ows:AllowedValues><ows:Value>KVP</ows:Value></ows:AllowedValues>
            </ows:Constraint>
          </ows:Get>
        </ows:HTTP>
      </ows:DCP>
    </ows:Operation>{% endfor %}
  </ows:OperationsMetadata>
  <Contents>{% for layer in layers %}
    <Layer>
      <ows:Title>{{ layer.title }}</ows:Title>
      <ows:Abstract>{{ layer.meaning }}</ows:Abstract>
      <ows:WGS84BoundingBox>
        <ows:LowerCorner>{{ bounds.west }} {{ bounds.south }}</ows:LowerCorner>
        <ows:UpperCorner>{{ bounds.east }} {{ bounds.north }}</ows:UpperCorner>
      </ows:WGS84BoundingBox>
      <ows:Identifier>{{ layer.name }}</ows:Identifier>
      <Style isDefault="true"><ows:Identifier>default</ows:Identifier></Style>
      <Format>image/png</Format>
      <Dimension>
        <ows:Identifier>Time</ows:Identifier>
        <Default>latest</Default>
        <Value>latest</Value>{% for time in times %}<Value>{{ time }}</Value>{% endfor %}
      </Dimension>
      <TileMatrixSetLink><TileMatrixSet>{{ matrix_set }}</TileMatrixSet></TileMatrixSetLink>
      <ResourceURL format="image/png" resourceType="tile"
                   template="{{ tiles_url }}/{Time}/{{ layer.name }}/{TileMatrix}/{TileCol}/{TileRow}.png"/>
    </Layer>{% endfor %}
    <TileMatrixSet>
      <ows:Identifier>{{ matrix_set }}</ows:Identifier>
      <ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>
      <WellKnownScaleSet>urn:ogc:def:wkss:OGC:1.0:GoogleMapsCompatible</WellKnownScaleSet>{% for matrix in matrices %}
      <TileMatrix>
        <ows:Identifier>{{ matrix.zoom }}</ows:Identifier>
        <ScaleDenominator>{{ matrix.scale }}</ScaleDenominator>
        <TopLeftCorner>{{ corner }}</TopLeftCorner>
        <TileWidth>{{ tile_size }}</TileWidth>
        <TileHeight>{{ tile_size }}</TileHeight>
        <MatrixWidth>{{ matrix.count }}</MatrixWidth>
        <MatrixHeight>{{ matrix.count }}</MatrixHeight>
      </TileMatrix>{% endfor %}
    </TileMatrixSet>
  </Contents>
  <ServiceMetadataURL xlink:href="{{ service_url }}1.0.0/WMTSCapabilities.xml"/>
</Capabilities>
