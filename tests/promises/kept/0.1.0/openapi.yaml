openapi: 3.0.3
info:
  title: Rimecast
  version: '1'
  description: In-flight aircraft icing from satellite images. It supplements an official
    briefing.
paths:
  /api/v1/area/:
    get:
      operationId: area_retrieve
      description: How much of a box has icing at each altitude, and the heights of
        its largest areas of icing.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
        required: true
      - in: query
        name: scene
        schema:
          type: string
          minLength: 1
          default: latest
        description: A scene's id, a time, or latest.
      tags:
      - area
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Area'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/layers/:
    get:
      operationId: layers_list
      description: Every layer with its legend, in the order of the map's menu.
      tags:
      - layers
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LayerPage'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/loop/{layer}.gif:
    get:
      operationId: loop_retrieve
      description: The last `frames` five-minute frames of a period, as an animated
        product image.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: frames
        schema:
          type: integer
          maximum: 48
          minimum: 1
          default: 12
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - blended_threat
          - blended_top
          - blended_base
          - freezing_level
          - rgb
          - blended_source
          - icing_threat
          - icing_mask
          - icing_probability
          - icing_probability_index
          - icing_intensity
          - icing_top
          - icing_base
          - supercooled_water_path
          - blended_water_path
          - large_drops
          - cloud_mask
          - cloud_phase
          - optical_depth
          - effective_radius
          - ice_diameter
          - liquid_water_path
          - ice_water_path
          - cloud_temperature
          - cloud_emissivity
          - top_height
          - base_height
          - liquid_top
          - liquid_base
          - unseen_top
          - terrain_height
          - top_pressure
          - parallax_north
          - parallax_east
          - multilayer
          - upper_height
          - upper_temperature
          - upper_optical_depth
          - lower_height
          - lower_temperature
          - lower_optical_depth
          - skin_temperature
          - outgoing_longwave
          - visible_albedo
          - shortwave_albedo
          - optical_depth_uncertainty
          - effective_radius_uncertainty
          - height_uncertainty
          - quality
        required: true
        example: blended_threat
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      - in: query
        name: width
        schema:
          type: integer
          maximum: 1200
          minimum: 128
          default: 900
        description: The map's longer side, in pixels.
      tags:
      - loop
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            image/gif:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/matches/:
    get:
      operationId: matches_list
      description: 'The pairs that are scored, newest first: one item for each observation
        and layer.'
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: cursor
        schema:
          type: string
        description: From the `next` address of an earlier page.
      - in: query
        name: daylight
        schema:
          enum:
          - day
          - night
          type: string
          minLength: 1
        description: |-
          * `day` - day
          * `night` - night
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: format
        schema:
          enum:
          - json
          - geojson
          - csv
          type: string
          default: json
          minLength: 1
        description: |-
          * `json` - json
          * `geojson` - geojson
          * `csv` - csv
      - in: query
        name: layer
        schema:
          enum:
          - icing_threat
          - blended_threat
          type: string
          minLength: 1
        description: |-
          By default, both.

          * `icing_threat` - icing_threat
          * `blended_threat` - blended_threat
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: lwp_screening
        schema:
          type: boolean
          default: false
        description: Leave out matches whose water path contradicts the report.
      - in: query
        name: overcast_supercooled
        schema:
          type: boolean
          default: false
        description: Only where every pixel is supercooled liquid cloud.
      - in: query
        name: region
        schema:
          type: string
        description: Any of alaska, hawaii, northwest, southwest, north_central, south_central,
          northeast, southeast, canada, europe, other, with commas.
      - in: query
        name: source
        schema:
          type: string
        description: Any of pirep, airep, tamdar, nirss, track, with commas.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - reports
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatchPage'
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/mosaics/:
    get:
      operationId: mosaics_list
      description: 'Frames for a time slider, newest first: one for every five minutes
        that hold an image.'
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 288
          minimum: 1
          default: 24
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - mosaics
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MosaicPage'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/mosaics/{scene}/:
    get:
      operationId: mosaics_retrieve
      description: The scenes that an address means, how old they are, and the address
        of their tiles.
      parameters:
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - mosaics
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Mosaic'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/pireps/:
    get:
      operationId: pireps_list
      description: Pilot reports, newest first, each with what the satellite said
        there. Undated ones come last.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: cursor
        schema:
          type: string
        description: From the `next` address of an earlier page.
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: format
        schema:
          enum:
          - json
          - geojson
          - csv
          type: string
          default: json
          minLength: 1
        description: |-
          * `json` - json
          * `geojson` - geojson
          * `csv` - csv
      - in: query
        name: has_icing
        schema:
          type: boolean
          nullable: true
        description: Whether the report speaks of icing, NEG included.
      - in: query
        name: icing_class
        schema:
          type: string
        description: Any of none, light, moderate_or_greater, with commas.
      - in: query
        name: intensity
        schema:
          type: string
        description: Any of NEG, TRC, TRC-LGT, LGT, LGT-MOD, MOD, MOD-SEV, SEV, with
          commas. A report's worst layer counts.
      - in: query
        name: lat
        schema:
          type: number
          format: double
          maximum: 90
          minimum: -90
        description: Degrees north.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: lon
        schema:
          type: number
          format: double
          maximum: 180
          minimum: -180
        description: Degrees east.
      - in: query
        name: max_altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: query
        name: min_altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: query
        name: radius_km
        schema:
          type: number
          format: double
          maximum: 20000
          minimum: 0
        description: Around lat and lon.
      - in: query
        name: source
        schema:
          type: string
        description: Any of pirep, airep, tamdar, nirss, track, with commas. By default,
          pirep and airep.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - reports
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportPage'
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
    post:
      operationId: pireps_create
      description: Add one report or many. The status is 201 if any was new, and 200
        if all were known.
      parameters:
      - in: query
        name: date
        schema:
          type: string
          minLength: 1
        description: The UTC date of reports that carry none.
      tags:
      - reports
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - type: object
                properties:
                  raw:
                    type: string
                  date:
                    type: string
                    format: date
                required:
                - raw
              - type: array
                items:
                  type: object
                  properties:
                    raw:
                      type: string
                    date:
                      type: string
                      format: date
                  required:
                  - raw
          text/plain:
            schema:
              type: string
          text/csv:
            schema:
              type: string
      security:
      - tokenAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Posted'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Posted'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '413':
          description: The body is beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/pireps/{id}/:
    get:
      operationId: pireps_retrieve
      description: One report or measurement.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - reports
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Report'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/places/:
    get:
      operationId: places_retrieve
      description: Airports and navaids by identifier, name or city, best first. Any
        `name` can be a waypoint.
      parameters:
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 50
          minimum: 1
          default: 10
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: An identifier, a name or a city.
        required: true
      tags:
      - places
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Places'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/point/:
    get:
      operationId: point_retrieve
      description: Every layer's value at a place on the map, and the column there
        in pilots' words.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
        description: Feet above sea level.
      - in: query
        name: lat
        schema:
          type: number
          format: double
          maximum: 90
          minimum: -90
        description: Degrees north.
        required: true
      - in: query
        name: lon
        schema:
          type: number
          format: double
          maximum: 180
          minimum: -180
        description: Degrees east.
        required: true
      - in: query
        name: scene
        schema:
          type: string
          minLength: 1
          default: latest
        description: A scene's id, a time, or latest.
      tags:
      - point
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Point'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/route/:
    get:
      operationId: route_retrieve
      description: The cross-section along a route, its miles of icing by altitude,
        and the pilot reports near it.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
        description: Feet above sea level.
      - in: query
        name: corridor_nm
        schema:
          type: number
          format: double
          maximum: 50
          minimum: 0
          default: 5.0
        description: How far to look on each side of the route.
      - in: query
        name: path
        schema:
          type: string
          minLength: 1
          maxLength: 3000
        description: Airports, navaids or lat,lon pairs, separated by spaces.
        required: true
        example: KDEN KORD
      - in: query
        name: scene
        schema:
          type: string
          minLength: 1
          default: latest
        description: A scene's id, a time, or latest.
      tags:
      - route
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Route'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/:
    get:
      operationId: scenes_list
      description: The published scenes, newest first.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - name: limit
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: platform
        schema:
          type: string
          minLength: 1
          maxLength: 60
        description: For example GOES-16.
      - in: query
        name: sector
        schema:
          type: string
          minLength: 1
          maxLength: 60
        description: For example conus.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSceneList'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/{scene}/:
    get:
      operationId: scenes_retrieve
      description: One scene. `latest` or a time gives the newest scene of that mosaic.
      parameters:
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scene'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/{scene}/{layer}.png:
    get:
      operationId: image_retrieve
      description: A scene or a mosaic with title, time, legend and outlines.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - blended_threat
          - blended_top
          - blended_base
          - freezing_level
          - rgb
          - blended_source
          - icing_threat
          - icing_mask
          - icing_probability
          - icing_probability_index
          - icing_intensity
          - icing_top
          - icing_base
          - supercooled_water_path
          - blended_water_path
          - large_drops
          - cloud_mask
          - cloud_phase
          - optical_depth
          - effective_radius
          - ice_diameter
          - liquid_water_path
          - ice_water_path
          - cloud_temperature
          - cloud_emissivity
          - top_height
          - base_height
          - liquid_top
          - liquid_base
          - unseen_top
          - terrain_height
          - top_pressure
          - parallax_north
          - parallax_east
          - multilayer
          - upper_height
          - upper_temperature
          - upper_optical_depth
          - lower_height
          - lower_temperature
          - lower_optical_depth
          - skin_temperature
          - outgoing_longwave
          - visible_albedo
          - shortwave_albedo
          - optical_depth_uncertainty
          - effective_radius_uncertainty
          - height_uncertainty
          - quality
        required: true
        example: blended_threat
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      - in: query
        name: width
        schema:
          type: integer
          maximum: 3000
          minimum: 128
          default: 1200
        description: The map's longer side, in pixels.
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            image/png:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/{scene}/{layer}.tif:
    get:
      operationId: cog_retrieve
      description: One layer as a Cloud Optimized GeoTIFF on the satellite's grid.
        It takes range requests.
      parameters:
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - blended_threat
          - blended_top
          - blended_base
          - freezing_level
          - rgb
          - blended_source
          - icing_threat
          - icing_mask
          - icing_probability
          - icing_probability_index
          - icing_intensity
          - icing_top
          - icing_base
          - supercooled_water_path
          - blended_water_path
          - large_drops
          - cloud_mask
          - cloud_phase
          - optical_depth
          - effective_radius
          - ice_diameter
          - liquid_water_path
          - ice_water_path
          - cloud_temperature
          - cloud_emissivity
          - top_height
          - base_height
          - liquid_top
          - liquid_base
          - unseen_top
          - terrain_height
          - top_pressure
          - parallax_north
          - parallax_east
          - multilayer
          - upper_height
          - upper_temperature
          - upper_optical_depth
          - lower_height
          - lower_temperature
          - lower_optical_depth
          - skin_temperature
          - outgoing_longwave
          - visible_albedo
          - shortwave_albedo
          - optical_depth_uncertainty
          - effective_radius_uncertainty
          - height_uncertainty
          - quality
        required: true
        example: blended_threat
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            image/tiff; application=geotiff; profile=cloud-optimized:
              schema:
                type: string
                format: binary
          description: ''
        '206':
          content:
            image/tiff; application=geotiff; profile=cloud-optimized:
              schema:
                type: string
                format: binary
          description: ''
        '416':
          description: The range lies beyond the file.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/{scene}/data.nc:
    get:
      operationId: netcdf_retrieve
      description: One scene as CF netCDF, cut to the rows and columns that hold `bbox`.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: layers
        schema:
          type: string
          minLength: 1
          maxLength: 4000
        description: Names of layers, separated by commas.
        example: icing_threat,top_height
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/x-netcdf:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/scenes/{scene}/statistics/:
    get:
      operationId: statistics_retrieve
      description: Counts of classes, and the spread of quantities, over a box or
        the whole image.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: layers
        schema:
          type: string
          minLength: 1
          default: blended_threat,blended_top,blended_base,freezing_level,icing_threat,quality
          maxLength: 4000
        description: Names of layers, separated by commas.
        example: icing_threat,top_height
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - scenes
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Statistics'
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/series.csv:
    get:
      operationId: series_retrieve
      description: A row for each image that covers the place, oldest first. An empty
        cell is no value.
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: lat
        schema:
          type: number
          format: double
          maximum: 90
          minimum: -90
        description: Degrees north.
        required: true
      - in: query
        name: layers
        schema:
          type: string
          minLength: 1
          default: blended_threat,blended_top,blended_base,freezing_level,icing_threat,quality
          maxLength: 4000
        description: Names of layers, separated by commas.
        example: icing_threat,top_height
      - in: query
        name: lon
        schema:
          type: number
          format: double
          maximum: 180
          minimum: -180
        description: Degrees east.
        required: true
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - series
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /api/v1/verification/:
    get:
      operationId: verification_retrieve
      description: Contingency tables and scores. Only pilots count, unless `source`
        is given or grouped by.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: daylight
        schema:
          enum:
          - day
          - night
          type: string
          minLength: 1
        description: |-
          * `day` - day
          * `night` - night
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: The latest time, included.
      - in: query
        name: group_by
        schema:
          type: string
        description: Any of week, month, daylight, region, source, layer, with commas.
          Results are always apart by layer.
      - in: query
        name: layer
        schema:
          enum:
          - icing_threat
          - blended_threat
          type: string
          minLength: 1
        description: |-
          By default, both.

          * `icing_threat` - icing_threat
          * `blended_threat` - blended_threat
      - in: query
        name: lwp_screening
        schema:
          type: boolean
          default: false
        description: Leave out matches whose water path contradicts the report.
      - in: query
        name: overcast_supercooled
        schema:
          type: boolean
          default: false
        description: Only where every pixel is supercooled liquid cloud.
      - in: query
        name: region
        schema:
          type: string
        description: Any of alaska, hawaii, northwest, southwest, north_central, south_central,
          northeast, southeast, canada, europe, other, with commas.
      - in: query
        name: source
        schema:
          type: string
        description: Any of pirep, airep, tamdar, nirss, track, with commas.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      tags:
      - reports
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  matches:
                    type: integer
                  confidence:
                    type: number
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        layer:
                          type: string
                        group:
                          type: object
                          additionalProperties:
                            type: string
                        matches:
                          type: integer
                        column:
                          type: object
                          properties:
                            table:
                              type: object
                              properties:
                                yy:
                                  type: integer
                                yn:
                                  type: integer
                                ny:
                                  type: integer
                                nn:
                                  type: integer
                                unknown_yes:
                                  type: integer
                                unknown_no:
                                  type: integer
                              required:
                              - yy
                              - yn
                              - ny
                              - nn
                              - unknown_yes
                              - unknown_no
                            intensity_table:
                              type: object
                              properties:
                                light_as_light:
                                  type: integer
                                light_as_moderate:
                                  type: integer
                                moderate_as_light:
                                  type: integer
                                moderate_as_moderate:
                                  type: integer
                              required:
                              - light_as_light
                              - light_as_moderate
                              - moderate_as_light
                              - moderate_as_moderate
                            unknown_share:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            podl:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            podm:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            without_unknown:
                              type: object
                              properties:
                                pody:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                podn:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                pofa:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                ss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                tss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                              required:
                              - pody
                              - podn
                              - pofa
                              - ss
                              - tss
                            unknown_as_miss:
                              type: object
                              properties:
                                pody:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                podn:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                pofa:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                ss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                tss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                              required:
                              - pody
                              - podn
                              - pofa
                              - ss
                              - tss
                          required:
                          - table
                          - intensity_table
                          - unknown_share
                          - podl
                          - podm
                          - without_unknown
                          - unknown_as_miss
                        altitude:
                          type: object
                          properties:
                            table:
                              type: object
                              properties:
                                yy:
                                  type: integer
                                yn:
                                  type: integer
                                ny:
                                  type: integer
                                nn:
                                  type: integer
                                unknown_yes:
                                  type: integer
                                unknown_no:
                                  type: integer
                              required:
                              - yy
                              - yn
                              - ny
                              - nn
                              - unknown_yes
                              - unknown_no
                            intensity_table:
                              type: object
                              properties:
                                light_as_light:
                                  type: integer
                                light_as_moderate:
                                  type: integer
                                moderate_as_light:
                                  type: integer
                                moderate_as_moderate:
                                  type: integer
                              required:
                              - light_as_light
                              - light_as_moderate
                              - moderate_as_light
                              - moderate_as_moderate
                            unknown_share:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            podl:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            podm:
                              type: object
                              properties:
                                value:
                                  type: number
                                  nullable: true
                                low:
                                  type: number
                                  nullable: true
                                high:
                                  type: number
                                  nullable: true
                                count:
                                  type: integer
                              required:
                              - value
                              - low
                              - high
                              - count
                            without_unknown:
                              type: object
                              properties:
                                pody:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                podn:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                pofa:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                ss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                tss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                              required:
                              - pody
                              - podn
                              - pofa
                              - ss
                              - tss
                            unknown_as_miss:
                              type: object
                              properties:
                                pody:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                podn:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                pofa:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                ss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                                tss:
                                  type: object
                                  properties:
                                    value:
                                      type: number
                                      nullable: true
                                    low:
                                      type: number
                                      nullable: true
                                    high:
                                      type: number
                                      nullable: true
                                    count:
                                      type: integer
                                  required:
                                  - value
                                  - low
                                  - high
                                  - count
                              required:
                              - pody
                              - podn
                              - pofa
                              - ss
                              - tss
                          required:
                          - table
                          - intensity_table
                          - unknown_share
                          - podl
                          - podm
                          - without_unknown
                          - unknown_as_miss
                      required:
                      - layer
                      - group
                      - matches
                      - column
                      - altitude
                  water_path:
                    type: object
                    properties:
                      bins:
                        type: array
                        items:
                          type: object
                          properties:
                            min_g_m2:
                              type: integer
                            max_g_m2:
                              type: integer
                              nullable: true
                            none:
                              type: integer
                            light:
                              type: integer
                            moderate_or_greater:
                              type: integer
                          required:
                          - min_g_m2
                          - max_g_m2
                          - none
                          - light
                          - moderate_or_greater
                      best_threshold:
                        type: object
                        properties:
                          threshold_g_m2:
                            type: integer
                          podl:
                            type: number
                          podm:
                            type: number
                          count:
                            type: integer
                        required:
                        - threshold_g_m2
                        - podl
                        - podm
                        - count
                        nullable: true
                    required:
                    - bins
                    - best_threshold
                  particle_size:
                    type: array
                    items:
                      type: object
                      properties:
                        instrument:
                          type: string
                          nullable: true
                        count:
                          type: integer
                        in_situ_um:
                          type: object
                          properties:
                            mean:
                              type: number
                            sd:
                              type: number
                          required:
                          - mean
                          - sd
                        satellite_um:
                          type: object
                          properties:
                            mean:
                              type: number
                            sd:
                              type: number
                          required:
                          - mean
                          - sd
                        bias_um:
                          type: number
                      required:
                      - instrument
                      - count
                      - in_situ_um
                      - satellite_um
                      - bias_um
                required:
                - matches
                - confidence
                - results
                - water_path
                - particle_size
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/:
    get:
      operationId: stac_landing
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/collections:
    get:
      operationId: stac_collections
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/collections/{collection}:
    get:
      operationId: stac_collection
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      parameters:
      - in: path
        name: collection
        schema:
          type: string
        required: true
        example: rimecast
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/collections/{collection}/items:
    get:
      operationId: stac_items
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
        description: West,south,east,north.
      - in: path
        name: collection
        schema:
          type: string
        required: true
        example: rimecast
      - in: query
        name: collections
        schema:
          type: string
        description: Separated by commas.
      - in: query
        name: datetime
        schema:
          type: string
        description: A time, or start/end with .. for an open end.
      - in: query
        name: ids
        schema:
          type: string
        description: Separated by commas.
      - in: query
        name: intersects
        schema:
          type: string
        description: A GeoJSON geometry.
      - in: query
        name: limit
        schema:
          type: integer
      - in: query
        name: token
        schema:
          type: string
        description: From a `next` link.
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/collections/{collection}/items/{item}:
    get:
      operationId: stac_item
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      parameters:
      - in: path
        name: collection
        schema:
          type: string
        required: true
        example: rimecast
      - in: path
        name: item
        schema:
          type: string
        required: true
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/conformance:
    get:
      operationId: stac_conformance
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /stac/search:
    get:
      operationId: stac_search_get
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
        description: West,south,east,north.
      - in: query
        name: collections
        schema:
          type: string
        description: Separated by commas.
      - in: query
        name: datetime
        schema:
          type: string
        description: A time, or start/end with .. for an open end.
      - in: query
        name: ids
        schema:
          type: string
        description: Separated by commas.
      - in: query
        name: intersects
        schema:
          type: string
        description: A GeoJSON geometry.
      - in: query
        name: limit
        schema:
          type: integer
      - in: query
        name: token
        schema:
          type: string
        description: From a `next` link.
      tags:
      - stac
      security:
      - {}
      responses:
        '200':
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
    post:
      operationId: stac_search_post
      description: The address fixes the format, so `Accept` is ignored. Errors are
        still JSON.
      tags:
      - stac
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SearchRequest'
      security:
      - {}
      responses:
        '200':
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '413':
          description: The body is beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /tiles/{scene}/{layer}/{z}/{x}/{y}.png:
    get:
      operationId: tile_retrieve
      description: A Web Mercator tile. No icing is transparent, unknown is hatched,
        and no data is dotted.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - blended_threat
          - blended_top
          - blended_base
          - freezing_level
          - rgb
          - blended_source
          - icing_threat
          - icing_mask
          - icing_probability
          - icing_probability_index
          - icing_intensity
          - icing_top
          - icing_base
          - supercooled_water_path
          - blended_water_path
          - large_drops
          - cloud_mask
          - cloud_phase
          - optical_depth
          - effective_radius
          - ice_diameter
          - liquid_water_path
          - ice_water_path
          - cloud_temperature
          - cloud_emissivity
          - top_height
          - base_height
          - liquid_top
          - liquid_base
          - unseen_top
          - terrain_height
          - top_pressure
          - parallax_north
          - parallax_east
          - multilayer
          - upper_height
          - upper_temperature
          - upper_optical_depth
          - lower_height
          - lower_temperature
          - lower_optical_depth
          - skin_temperature
          - outgoing_longwave
          - visible_albedo
          - shortwave_albedo
          - optical_depth_uncertainty
          - effective_radius_uncertainty
          - height_uncertainty
          - quality
        required: true
        example: blended_threat
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      - in: path
        name: x
        schema:
          type: integer
          minimum: 0
        required: true
      - in: path
        name: y
        schema:
          type: integer
          minimum: 0
        required: true
      - in: path
        name: z
        schema:
          type: integer
          minimum: 0
          maximum: 14
        required: true
      tags:
      - tiles
      security:
      - {}
      responses:
        '200':
          content:
            image/png:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
  /tiles/{scene}/{layer}/tilejson.json:
    get:
      operationId: tilejson_retrieve
      description: TileJSON 3.0 for the XYZ tiles at `/tiles/{scene}/{layer}/{z}/{x}/{y}.png`.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - blended_threat
          - blended_top
          - blended_base
          - freezing_level
          - rgb
          - blended_source
          - icing_threat
          - icing_mask
          - icing_probability
          - icing_probability_index
          - icing_intensity
          - icing_top
          - icing_base
          - supercooled_water_path
          - blended_water_path
          - large_drops
          - cloud_mask
          - cloud_phase
          - optical_depth
          - effective_radius
          - ice_diameter
          - liquid_water_path
          - ice_water_path
          - cloud_temperature
          - cloud_emissivity
          - top_height
          - base_height
          - liquid_top
          - liquid_base
          - unseen_top
          - terrain_height
          - top_pressure
          - parallax_north
          - parallax_east
          - multilayer
          - upper_height
          - upper_temperature
          - upper_optical_depth
          - lower_height
          - lower_temperature
          - lower_optical_depth
          - skin_temperature
          - outgoing_longwave
          - visible_albedo
          - shortwave_albedo
          - optical_depth_uncertainty
          - effective_radius_uncertainty
          - height_uncertainty
          - quality
        required: true
        example: blended_threat
      - in: path
        name: scene
        schema:
          type: string
        required: true
        description: A scene's id, a time, `latest`, or a mosaic's address.
        example: latest
      tags:
      - tiles
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading needs none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '404':
          description: There is no such thing.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '429':
          description: Too many requests. Wait as `Retry-After` says.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '503':
          description: The database or the store cannot be reached.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '414':
          description: The address is too long.
          content:
            text/html:
              schema:
                type: string
components:
  schemas:
    AltitudeMiles:
      type: object
      properties:
        altitude_ft:
          type: integer
        worst:
          type: integer
          description: A code of the layer blended_threat.
        icing_nm:
          type: number
          format: double
          description: The sum of the five classes of icing.
        light_low_nm:
          type: number
          format: double
        light_medium_nm:
          type: number
          format: double
        light_high_nm:
          type: number
          format: double
        moderate_or_greater_nm:
          type: number
          format: double
        possible_nm:
          type: number
          format: double
        unknown_nm:
          type: number
          format: double
        no_data_nm:
          type: number
          format: double
        no_icing_nm:
          type: number
          format: double
        terrain_nm:
          type: number
          format: double
      required:
      - altitude_ft
      - icing_nm
      - light_high_nm
      - light_low_nm
      - light_medium_nm
      - moderate_or_greater_nm
      - no_data_nm
      - no_icing_nm
      - possible_nm
      - terrain_nm
      - unknown_nm
      - worst
    Area:
      type: object
      properties:
        scene:
          $ref: '#/components/schemas/Mosaic'
        coverage:
          type: number
          format: double
          description: The share of the box that has data.
        levels:
          type: array
          items:
            $ref: '#/components/schemas/AreaLevel'
          description: Shares of the part with data; empty if there is none.
        patches:
          type: array
          items:
            $ref: '#/components/schemas/IcingPatch'
          description: Places in the largest areas of icing, for labels.
      required:
      - coverage
      - levels
      - patches
      - scene
    AreaLevel:
      type: object
      properties:
        altitude_ft:
          type: integer
        icing:
          type: number
          format: double
        moderate_or_greater:
          type: number
          format: double
        unknown:
          type: number
          format: double
      required:
      - altitude_ft
      - icing
      - moderate_or_greater
      - unknown
    Band:
      type: object
      properties:
        base_ft:
          type: integer
        top_ft:
          type: integer
        threat:
          type: integer
          description: A code of the layer blended_threat.
      required:
      - base_ft
      - threat
      - top_ft
    ClassCount:
      type: object
      properties:
        value:
          type: integer
        label:
          type: string
        pixels:
          type: integer
        share:
          type: number
          format: double
          nullable: true
          description: Of all pixels, those with no value included.
      required:
      - label
      - pixels
      - share
      - value
    CloudLayer:
      type: object
      properties:
        base_ft:
          type: integer
        top_ft:
          type: integer
        phase:
          $ref: '#/components/schemas/PhaseEnum'
      required:
      - base_ft
      - phase
      - top_ft
    Column:
      type: object
      properties:
        threat:
          type: integer
          description: A code of the layer blended_threat.
        headline:
          type: string
        base_ft:
          type: integer
          nullable: true
        top_ft:
          type: integer
          nullable: true
        freezing_level_ft:
          type: integer
          nullable: true
        terrain_ft:
          type: integer
          nullable: true
        source:
          type: string
          nullable: true
        large_drops:
          type: boolean
          description: A hint. False does not rule them out.
        confidence:
          nullable: true
          oneOf:
          - $ref: '#/components/schemas/ConfidenceEnum'
          - $ref: '#/components/schemas/NullEnum'
        confidence_reasons:
          type: array
          items:
            type: string
        why_unknown:
          type: string
          nullable: true
        at_altitude:
          type: string
          nullable: true
        clouds:
          type: array
          items:
            $ref: '#/components/schemas/CloudLayer'
        bands:
          type: array
          items:
            $ref: '#/components/schemas/Band'
          description: Every stretch of the column that is not free of icing.
        liquid_profile:
          type: array
          items:
            $ref: '#/components/schemas/LiquidContent'
      required:
      - at_altitude
      - bands
      - base_ft
      - clouds
      - confidence
      - confidence_reasons
      - freezing_level_ft
      - headline
      - large_drops
      - liquid_profile
      - source
      - terrain_ft
      - threat
      - top_ft
      - why_unknown
    ConfidenceEnum:
      enum:
      - low
      - medium
      - high
      type: string
      description: |-
        * `low` - low
        * `medium` - medium
        * `high` - high
    Error:
      type: object
      properties:
        detail:
          type: string
      required:
      - detail
    IcingLayer:
      type: object
      properties:
        base_ft:
          type: integer
          nullable: true
        top_ft:
          type: integer
          nullable: true
        intensity:
          type: string
          nullable: true
          description: One of NEG, TRC, TRC-LGT, LGT, LGT-MOD, MOD, MOD-SEV, SEV.
        type:
          type: string
          nullable: true
          description: One of RIME, CLEAR, MIXED.
      required:
      - base_ft
      - intensity
      - top_ft
      - type
    IcingPatch:
      type: object
      properties:
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        base_ft:
          type: integer
        top_ft:
          type: integer
        share:
          type: number
          format: double
          description: Of the part of the box around it that has icing.
      required:
      - base_ft
      - lat
      - lon
      - share
      - top_ft
    KindEnum:
      enum:
      - classes
      - continuous
      - flags
      - image
      type: string
      description: |-
        * `classes` - classes
        * `continuous` - continuous
        * `flags` - flags
        * `image` - image
    Layer:
      type: object
      properties:
        name:
          type: string
        title:
          type: string
        description:
          type: string
        group:
          type: string
        unit:
          type: string
        kind:
          $ref: '#/components/schemas/KindEnum'
        for_pilots:
          type: boolean
        takes_altitude:
          type: boolean
          readOnly: true
        legend:
          allOf:
          - $ref: '#/components/schemas/Legend'
          readOnly: true
      required:
      - description
      - for_pilots
      - group
      - kind
      - legend
      - name
      - takes_altitude
      - title
      - unit
    LayerPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Layer'
        next:
          type: string
          nullable: true
      required:
      - next
      - results
    LayerStatistics:
      type: object
      properties:
        unit:
          type: string
        missing:
          type: integer
          description: Pixels with no value.
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassCount'
        minimum:
          type: number
          format: double
          nullable: true
        percentile_10:
          type: number
          format: double
          nullable: true
        median:
          type: number
          format: double
          nullable: true
        percentile_90:
          type: number
          format: double
          nullable: true
        maximum:
          type: number
          format: double
          nullable: true
        mean:
          type: number
          format: double
          nullable: true
        standard_deviation:
          type: number
          format: double
          nullable: true
      required:
      - classes
      - maximum
      - mean
      - median
      - minimum
      - missing
      - percentile_10
      - percentile_90
      - standard_deviation
      - unit
    Legend:
      type: object
      properties:
        classes:
          type: array
          items:
            $ref: '#/components/schemas/LegendClass'
        stops:
          type: array
          items:
            $ref: '#/components/schemas/LegendStop'
          description: Colour is linear in the value between stops.
      required:
      - classes
      - stops
    LegendClass:
      type: object
      properties:
        value:
          type: integer
          nullable: true
          description: Null stands for pixels with no value.
        label:
          type: string
        colour:
          type: string
          description: '#rrggbb or #rrggbbaa.'
        pattern:
          $ref: '#/components/schemas/PatternEnum'
      required:
      - colour
      - label
      - pattern
      - value
    LegendStop:
      type: object
      properties:
        value:
          type: number
          format: double
        colour:
          type: string
      required:
      - colour
      - value
    LiquidContent:
      type: object
      properties:
        altitude_ft:
          type: integer
        liquid_g_m3:
          type: number
          format: double
      required:
      - altitude_ft
      - liquid_g_m3
    Match:
      type: object
      description: An observation, then what the satellite said of it.
      properties:
        id:
          type: integer
        report:
          type: integer
        raw:
          type: string
        source:
          type: string
          description: One of pirep, airep, tamdar, nirss, track.
        time:
          type: string
          format: date-time
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        altitude_ft:
          type: integer
          nullable: true
        found_ice:
          type: boolean
          nullable: true
        observed:
          type: string
          nullable: true
          readOnly: true
          description: The report's icing class.
        base_ft:
          type: integer
          nullable: true
        top_ft:
          type: integer
          nullable: true
        verdict:
          type: string
          description: One of icing, no_icing, unknown.
        intensity:
          type: string
          nullable: true
          description: One of light, moderate_or_greater.
        verdict_at_altitude:
          type: string
          nullable: true
          description: One of icing, no_icing, unknown.
        in_layer:
          type: boolean
          nullable: true
          description: Within 1,000 ft of the icing layer.
        outcome:
          type: string
          nullable: true
          readOnly: true
          description: 'For the column: one of hit, false_alarm, miss, correct_negative,
            unknown.'
        scene:
          type: string
        scene_revision:
          type: integer
        layer:
          type: string
          description: One of icing_threat, blended_threat.
        minutes_apart:
          type: number
          format: double
          description: The scan's start less the report's time.
        is_day:
          type: boolean
        region:
          type: string
        overcast_supercooled:
          type: boolean
        pixels:
          type: integer
          description: Valid pixels.
        icing_pixels:
          type: integer
        moderate_pixels:
          type: integer
        unknown_pixels:
          type: integer
        liquid_water_path:
          type: number
          format: double
          nullable: true
          description: Mean, g m-2.
        optical_depth:
          type: number
          format: double
          nullable: true
          description: Mean.
        effective_radius:
          type: number
          format: double
          nullable: true
          description: Mean, um.
        cloud_temperature:
          type: number
          format: double
          nullable: true
          description: Mean, K.
        diameter_um:
          type: number
          format: double
          nullable: true
          description: The satellite's, on research flights.
        in_situ_diameter_um:
          type: number
          format: double
          nullable: true
      required:
      - altitude_ft
      - base_ft
      - cloud_temperature
      - diameter_um
      - effective_radius
      - found_ice
      - icing_pixels
      - id
      - in_layer
      - in_situ_diameter_um
      - intensity
      - is_day
      - lat
      - layer
      - liquid_water_path
      - lon
      - minutes_apart
      - moderate_pixels
      - observed
      - optical_depth
      - outcome
      - overcast_supercooled
      - pixels
      - raw
      - region
      - report
      - scene
      - scene_revision
      - source
      - time
      - top_ft
      - unknown_pixels
      - verdict
      - verdict_at_altitude
    MatchPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Match'
        next:
          type: string
          format: uri
          nullable: true
        previous:
          type: string
          format: uri
          nullable: true
      required:
      - next
      - previous
      - results
    Mosaic:
      type: object
      properties:
        address:
          type: string
          description: Names these very revisions wherever a scene is asked for.
        at:
          type: string
          nullable: true
          readOnly: true
          description: A time address that outlasts reprocessing.
        time:
          type: string
          format: date-time
          nullable: true
          description: Of the newest image. Null if there is none.
        oldest_time:
          type: string
          format: date-time
          nullable: true
        age_seconds:
          type: integer
          nullable: true
        stale:
          type: boolean
          description: Some image is old, or there is none.
        sample:
          type: boolean
        last_image_time:
          type: string
          format: date-time
          nullable: true
          readOnly: true
          description: 'With no image: when there last was one.'
        bounds:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: West, south, east, north. West is greater than east across
            180 degrees.
        layers:
          type: array
          items:
            type: string
        tiles:
          type: string
          readOnly: true
          description: XYZ template, which may be cached for good.
        scenes:
          type: array
          items:
            $ref: '#/components/schemas/SceneSummary'
      required:
      - address
      - age_seconds
      - at
      - bounds
      - last_image_time
      - layers
      - oldest_time
      - sample
      - scenes
      - stale
      - tiles
      - time
    MosaicPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Mosaic'
        next:
          type: string
          nullable: true
      required:
      - next
      - results
    NullEnum:
      enum:
      - null
    PaginatedSceneList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Scene'
    PatternEnum:
      enum:
      - solid
      - hatch
      - dots
      type: string
      description: |-
        * `solid` - solid
        * `hatch` - hatch
        * `dots` - dots
    PhaseEnum:
      enum:
      - warm liquid
      - supercooled liquid
      - mixed
      - ice
      type: string
      description: |-
        * `warm liquid` - warm liquid
        * `supercooled liquid` - supercooled liquid
        * `mixed` - mixed
        * `ice` - ice
    Place:
      type: object
      properties:
        name:
          type: string
        label:
          type: string
        kind:
          type: string
          description: airport, navaid, fix or position.
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
      required:
      - kind
      - label
      - lat
      - lon
      - name
    Places:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Place'
      required:
      - results
    Point:
      type: object
      properties:
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        altitude_ft:
          type: number
          format: double
          nullable: true
        threat_at_altitude:
          type: integer
          nullable: true
          description: A code of the layer blended_threat.
        scene:
          $ref: '#/components/schemas/Mosaic'
        image:
          allOf:
          - $ref: '#/components/schemas/SceneSummary'
          nullable: true
          description: The scene that gave the values.
        values:
          type: object
          additionalProperties: {}
          description: Each layer in its own unit; null where it has no value.
        column:
          $ref: '#/components/schemas/Column'
      required:
      - altitude_ft
      - column
      - image
      - lat
      - lon
      - scene
      - threat_at_altitude
      - values
    Posted:
      type: object
      properties:
        read:
          type: integer
        created:
          type: integer
        updated:
          type: integer
          description: Known reports that gained a date or a better position.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Report'
      required:
      - created
      - read
      - results
      - updated
    Report:
      type: object
      description: A pilot report or a measurement.
      properties:
        id:
          type: integer
        source:
          type: string
          description: One of pirep, airep, tamdar, nirss, track.
        raw:
          type: string
        time:
          type: string
          format: date-time
          nullable: true
        lat:
          type: number
          format: double
          nullable: true
        lon:
          type: number
          format: double
          nullable: true
        altitude_ft:
          type: integer
          nullable: true
        urgent:
          type: boolean
        aircraft:
          type: string
          nullable: true
        temperature_c:
          type: number
          format: double
          nullable: true
        sky:
          type: array
          items:
            $ref: '#/components/schemas/SkyLayer'
        icing:
          type: array
          items:
            $ref: '#/components/schemas/IcingLayer'
        intensity:
          type: string
          nullable: true
          description: One of NEG, TRC, TRC-LGT, LGT, LGT-MOD, MOD, MOD-SEV, SEV.
        icing_class:
          type: string
          nullable: true
          description: One of none, light, moderate_or_greater.
        effective_diameter_um:
          type: number
          format: double
          nullable: true
        warnings:
          type: array
          items:
            type: string
        satellite:
          allOf:
          - $ref: '#/components/schemas/Satellite'
          nullable: true
      required:
      - aircraft
      - altitude_ft
      - effective_diameter_um
      - icing
      - icing_class
      - id
      - intensity
      - lat
      - lon
      - raw
      - satellite
      - sky
      - source
      - temperature_c
      - time
      - urgent
      - warnings
    ReportPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Report'
        next:
          type: string
          format: uri
          nullable: true
        previous:
          type: string
          format: uri
          nullable: true
      required:
      - next
      - previous
      - results
    Route:
      type: object
      properties:
        scene:
          $ref: '#/components/schemas/Mosaic'
        distance_nm:
          type: number
          format: double
        corridor_nm:
          type: number
          format: double
        step_nm:
          type: number
          format: double
          description: The spacing at which the corridor was sampled.
        altitude_ft:
          type: number
          format: double
          nullable: true
        warnings:
          type: array
          items:
            type: string
        waypoints:
          type: array
          items:
            $ref: '#/components/schemas/Waypoint'
        samples:
          type: array
          items:
            $ref: '#/components/schemas/RouteSample'
        summary:
          type: array
          items:
            $ref: '#/components/schemas/AltitudeMiles'
        selected:
          allOf:
          - $ref: '#/components/schemas/AltitudeMiles'
          nullable: true
          description: The summary at altitude_ft.
        reports:
          type: array
          items:
            $ref: '#/components/schemas/RouteReport'
      required:
      - altitude_ft
      - corridor_nm
      - distance_nm
      - reports
      - samples
      - scene
      - selected
      - step_nm
      - summary
      - warnings
      - waypoints
    RouteReport:
      type: object
      description: A pilot report or a measurement.
      properties:
        id:
          type: integer
        source:
          type: string
          description: One of pirep, airep, tamdar, nirss, track.
        raw:
          type: string
        time:
          type: string
          format: date-time
          nullable: true
        lat:
          type: number
          format: double
          nullable: true
        lon:
          type: number
          format: double
          nullable: true
        altitude_ft:
          type: integer
          nullable: true
        urgent:
          type: boolean
        aircraft:
          type: string
          nullable: true
        temperature_c:
          type: number
          format: double
          nullable: true
        sky:
          type: array
          items:
            $ref: '#/components/schemas/SkyLayer'
        icing:
          type: array
          items:
            $ref: '#/components/schemas/IcingLayer'
        intensity:
          type: string
          nullable: true
          description: One of NEG, TRC, TRC-LGT, LGT, LGT-MOD, MOD, MOD-SEV, SEV.
        icing_class:
          type: string
          nullable: true
          description: One of none, light, moderate_or_greater.
        effective_diameter_um:
          type: number
          format: double
          nullable: true
        warnings:
          type: array
          items:
            type: string
        satellite:
          allOf:
          - $ref: '#/components/schemas/Satellite'
          nullable: true
        distance_nm:
          type: number
          format: double
          description: Along the route.
        offset_nm:
          type: number
          format: double
          description: From the route.
      required:
      - aircraft
      - altitude_ft
      - distance_nm
      - effective_diameter_um
      - icing
      - icing_class
      - id
      - intensity
      - lat
      - lon
      - offset_nm
      - raw
      - satellite
      - sky
      - source
      - temperature_c
      - time
      - urgent
      - warnings
    RouteSample:
      type: object
      properties:
        distance_nm:
          type: number
          format: double
        start_nm:
          type: number
          format: double
        end_nm:
          type: number
          format: double
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        terrain_ft:
          type: integer
          description: 'Smoothed: not for terrain clearance.'
        freezing_level_ft:
          type: integer
          nullable: true
        threat:
          type: integer
          description: A code of the layer blended_threat.
        threat_at_altitude:
          type: integer
          nullable: true
          description: A code of the layer blended_threat.
        clouds:
          type: array
          items:
            $ref: '#/components/schemas/CloudLayer'
        bands:
          type: array
          items:
            $ref: '#/components/schemas/Band'
      required:
      - bands
      - clouds
      - distance_nm
      - end_nm
      - freezing_level_ft
      - lat
      - lon
      - start_nm
      - terrain_ft
      - threat
      - threat_at_altitude
    Satellite:
      type: object
      properties:
        scene:
          type: string
        minutes_apart:
          type: number
          format: double
        icing_threat:
          allOf:
          - $ref: '#/components/schemas/Verdict'
          nullable: true
        blended_threat:
          allOf:
          - $ref: '#/components/schemas/Verdict'
          nullable: true
      required:
      - blended_threat
      - icing_threat
      - minutes_apart
      - scene
    Scene:
      type: object
      properties:
        id:
          type: string
        platform:
          type: string
        instrument:
          type: string
        sector:
          type: string
        time:
          type: string
          format: date-time
          description: The start of the scan.
        revision:
          type: integer
        bounds:
          type: array
          items:
            type: number
            format: double
          description: West, south, east, north. West is greater than east across
            180 degrees.
        sample:
          type: boolean
        stale:
          type: boolean
          readOnly: true
        age_seconds:
          type: integer
          readOnly: true
        model_data:
          type: boolean
        notes:
          type: array
          items:
            type: string
        layers:
          type: array
          items:
            type: string
        tiles:
          type: string
          description: XYZ template of this revision, which may be cached for good.
        links:
          $ref: '#/components/schemas/SceneLinks'
        published_at:
          type: string
          format: date-time
        size_bytes:
          type: integer
        provenance:
          type: object
          additionalProperties: {}
          description: Format and code versions, options, inputs and models.
      required:
      - age_seconds
      - bounds
      - id
      - instrument
      - layers
      - links
      - model_data
      - notes
      - platform
      - provenance
      - published_at
      - revision
      - sample
      - sector
      - size_bytes
      - stale
      - tiles
      - time
    SceneLinks:
      type: object
      properties:
        cog:
          type: string
          description: Put a layer's name for {layer}.
        image:
          type: string
          description: Put a layer's name for {layer}.
        netcdf:
          type: string
        stac:
          type: string
      required:
      - cog
      - image
      - netcdf
      - stac
    SceneSummary:
      type: object
      properties:
        id:
          type: string
        platform:
          type: string
        instrument:
          type: string
        sector:
          type: string
        time:
          type: string
          format: date-time
          description: The start of the scan.
        revision:
          type: integer
        bounds:
          type: array
          items:
            type: number
            format: double
          description: West, south, east, north. West is greater than east across
            180 degrees.
        sample:
          type: boolean
        stale:
          type: boolean
          readOnly: true
        age_seconds:
          type: integer
          readOnly: true
        model_data:
          type: boolean
        notes:
          type: array
          items:
            type: string
      required:
      - age_seconds
      - bounds
      - id
      - instrument
      - model_data
      - notes
      - platform
      - revision
      - sample
      - sector
      - stale
      - time
    SearchRequest:
      type: object
      properties:
        bbox:
          type: array
          items:
            type: number
            format: double
          maxItems: 6
          minItems: 4
        intersects:
          type: object
        datetime:
          type: string
          minLength: 1
          description: A time, or start/end with .. for an open end.
        ids:
          type: array
          items:
            type: string
            minLength: 1
          maxItems: 500
        collections:
          type: array
          items:
            type: string
            minLength: 1
          maxItems: 500
        limit:
          type: integer
          minimum: 1
          default: 10
        token:
          type: string
          minLength: 1
          description: From a `next` link.
          pattern: ^[a-z0-9-]+-\d{8}T\d{6}Z$
    SkyLayer:
      type: object
      properties:
        base_ft:
          type: integer
          nullable: true
        top_ft:
          type: integer
          nullable: true
        cover:
          type: string
          nullable: true
      required:
      - base_ft
      - cover
      - top_ft
    Statistics:
      type: object
      properties:
        mosaic:
          $ref: '#/components/schemas/Mosaic'
        pixels:
          type: integer
        covered_share:
          type: number
          format: double
          description: Of the box's area, what any image covers.
        layers:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/LayerStatistics'
      required:
      - covered_share
      - layers
      - mosaic
      - pixels
    Verdict:
      type: object
      properties:
        base_ft:
          type: integer
          nullable: true
        top_ft:
          type: integer
          nullable: true
        verdict:
          type: string
          description: One of icing, no_icing, unknown.
        intensity:
          type: string
          nullable: true
          description: One of light, moderate_or_greater.
        verdict_at_altitude:
          type: string
          nullable: true
          description: One of icing, no_icing, unknown.
        in_layer:
          type: boolean
          nullable: true
          description: Within 1,000 ft of the icing layer.
      required:
      - base_ft
      - in_layer
      - intensity
      - top_ft
      - verdict
      - verdict_at_altitude
    Waypoint:
      type: object
      properties:
        name:
          type: string
        label:
          type: string
        kind:
          type: string
          description: airport, navaid, fix or position.
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        distance_nm:
          type: number
          format: double
      required:
      - distance_nm
      - kind
      - label
      - lat
      - lon
      - name
  securitySchemes:
    tokenAuth:
      type: apiKey
      in: header
      name: Authorization
      description: Token-based authentication with required prefix "Token"
