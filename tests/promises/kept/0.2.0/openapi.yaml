openapi: 3.0.3
info:
  title: Rimecast
  version: '1'
  description: In-flight aircraft icing from satellite images. It supplements an official
    briefing.
paths:
  /api/v1/advisories/:
    get:
      operationId: advisories_retrieve
      description: The official icing advisories in force, gravest first. With no
        place, freezing levels as well.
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
        description: With no place either, the server's region, if it has one.
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Leave out what became known later.
      - in: query
        name: lat
        schema:
          type: number
          format: double
          maximum: 90
          minimum: -90
        description: Degrees north.
      - in: query
        name: lon
        schema:
          type: number
          format: double
          maximum: 180
          minimum: -180
        description: Degrees east.
      - in: query
        name: time
        schema:
          type: string
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
      tags:
      - advisories
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AdvisoryList'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/areas.geojson:
    get:
      operationId: areas_geojson_retrieve
      description: |-
        The outlook at an altitude, as an area for each severity and for each kind of gap.

        They cover the box. Nothing is said of what lies outside it.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
        required: true
      - in: query
        name: bbox
        schema:
          type: string
          example: -88.5,41.5,-87.5,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
        required: true
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: query
        name: time
        schema:
          type: string
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
      tags:
      - areas
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/areas.kmz:
    get:
      operationId: areas_kmz_retrieve
      description: |-
        The outlook at an altitude, as an area for each severity and for each kind of gap.

        They cover the box. Nothing is said of what lies outside it.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level.
        required: true
      - in: query
        name: bbox
        schema:
          type: string
          example: -88.5,41.5,-87.5,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
        required: true
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: query
        name: time
        schema:
          type: string
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
      tags:
      - areas
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/vnd.google-earth.kmz:
              schema:
                type: string
                format: binary
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/export.nc:
    get:
      operationId: export_netcdf_retrieve
      description: |-
        The outlook, or chosen layers, on a regular grid: what `rimecast export` writes.

        At most 100 times, a million cells over all times, and 100 million values. Zarr comes as a zip.
      parameters:
      - in: query
        name: altitudes_ft
        schema:
          type: string
          minLength: 1
          maxLength: 1000
        description: As 3000,9000 or LOWEST:HIGHEST:STEP. For the outlook, 1000:30000:1000
          by default.
      - in: query
        name: bbox
        schema:
          type: string
          example: -88.5,41.5,-87.5,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
        required: true
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
        required: true
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: query
        name: layers
        schema:
          type: string
          minLength: 1
          maxLength: 4000
        description: Some of the answer's names, or of the images' layers, with commas.
          By default the answer.
        example: icing_threat,top_height
      - in: query
        name: lead_minutes
        schema:
          type: integer
          maximum: 1440
          minimum: 0
        description: For each time, use only what was known so long before it.
      - in: query
        name: resolution_deg
        schema:
          type: number
          format: double
          maximum: 10
          minimum: 0.01
          default: 0.05
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The first time.
        required: true
      - in: query
        name: step_minutes
        schema:
          type: integer
          maximum: 527040
          minimum: 1
          default: 60
      tags:
      - export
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/export.zarr.zip:
    get:
      operationId: export_zarr_retrieve
      description: |-
        The outlook, or chosen layers, on a regular grid: what `rimecast export` writes.

        At most 100 times, a million cells over all times, and 100 million values. Zarr comes as a zip.
      parameters:
      - in: query
        name: altitudes_ft
        schema:
          type: string
          minLength: 1
          maxLength: 1000
        description: As 3000,9000 or LOWEST:HIGHEST:STEP. For the outlook, 1000:30000:1000
          by default.
      - in: query
        name: bbox
        schema:
          type: string
          example: -88.5,41.5,-87.5,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
        required: true
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
        required: true
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: query
        name: layers
        schema:
          type: string
          minLength: 1
          maxLength: 4000
        description: Some of the answer's names, or of the images' layers, with commas.
          By default the answer.
        example: icing_threat,top_height
      - in: query
        name: lead_minutes
        schema:
          type: integer
          maximum: 1440
          minimum: 0
        description: For each time, use only what was known so long before it.
      - in: query
        name: resolution_deg
        schema:
          type: number
          format: double
          maximum: 10
          minimum: 0.01
          default: 0.05
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The first time.
        required: true
      - in: query
        name: step_minutes
        schema:
          type: integer
          maximum: 527040
          minimum: 1
          default: 60
      tags:
      - export.zarr
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flight/:
    get:
      operationId: flight_retrieve
      description: The icing that a flight will meet, at its own times and altitudes,
        and what to do about it.
      parameters:
      - in: query
        name: aircraft
        schema:
          enum:
          - piston_single
          - fast_single
          - piston_twin
          - turboprop
          - light_jet
          - jet
          type: string
          minLength: 1
        description: |-
          By default, the slowest preset that flies so high and fast.

          * `piston_single` - piston_single
          * `fast_single` - fast_single
          * `piston_twin` - piston_twin
          * `turboprop` - turboprop
          * `light_jet` - light_jet
          * `jet` - jet
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
        description: The cruise. Needed unless the path has a speed and level group.
      - in: query
        name: ceiling_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 1000
          nullable: true
        description: No higher altitude is suggested. By default, the aircraft's.
      - in: query
        name: climb_fpm
        schema:
          type: number
          format: double
          maximum: 10000
          minimum: 50
          nullable: true
        description: Feet a minute. By default, the aircraft's.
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
        name: departure
        schema:
          type: string
          nullable: true
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
      - in: query
        name: descent_fpm
        schema:
          type: number
          format: double
          maximum: 10000
          minimum: 50
          nullable: true
        description: Feet a minute. By default, the aircraft's.
      - in: query
        name: inputs
        schema:
          type: string
          minLength: 1
          maxLength: 64
        description: From `pin`, to learn if its inputs are gone.
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
          nullable: true
        description: Use only what was known by then.
      - in: query
        name: path
        schema:
          type: string
          minLength: 1
          maxLength: 3000
        description: 'A route as filed: airports, navaids, fixes, airways, procedures,
          radials and positions.'
        required: true
        example: KDEN KORD
      - in: query
        name: plans
        schema:
          type: boolean
          default: false
        description: Whether to give the grid of other altitudes and departures.
      - in: query
        name: section
        schema:
          type: boolean
          default: true
        description: Whether to give the cross-section and the ways out.
      - in: query
        name: speed_kt
        schema:
          type: number
          format: double
          maximum: 700
          minimum: 30
          nullable: true
        description: True airspeed. By default, the aircraft's.
      tags:
      - flight
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Flight'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flight/options/:
    get:
      operationId: flight_options_retrieve
      description: 'What a form for a flight starts from: aircraft presets, the default
        departure, and an example.'
      tags:
      - flight
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlightOptions'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flight/plan-file/:
    post:
      operationId: flight_plan_file_create
      description: The path of a Garmin .fpl or GPX file, which is sent as the body.
        It needs no token.
      tags:
      - flight
      requestBody:
        content:
          application/xml:
            schema:
              type: string
              format: binary
      security:
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanPath'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/:
    get:
      operationId: flights_list
      description: The flights on your boards, by departure.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From the `next` address of an earlier page.
      - in: query
        name: ended
        schema:
          type: boolean
          default: false
        description: List those that have left the board, the latest first.
      - in: query
        name: format
        schema:
          enum:
          - json
          - csv
          type: string
          default: json
          minLength: 1
        description: |-
          * `json` - json
          * `csv` - csv
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: units
        schema:
          type: boolean
          default: false
        description: Head CSV columns as in `top_height [m]`.
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlightPage'
            text/csv:
              schema:
                type: string
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
    post:
      operationId: flights_create
      description: 'Watch a flight, and brief it now. One with the same name and departure
        is updated: status 200.'
      tags:
      - flights
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WatchPlanRequest'
        required: true
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WatchedFlight'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WatchedFlight'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/{id}/:
    get:
      operationId: flights_retrieve
      description: One flight, with the record of what was known and sent. It stays
        after the flight has ended.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlightRecord'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
    patch:
      operationId: flights_partial_update
      description: Change some of its plan, such as the departure, and brief it now.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWatchPlanRequest'
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WatchedFlight'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
    delete:
      operationId: flights_destroy
      description: Stop watching it. Its record stays.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/{id}/acknowledge/:
    post:
      operationId: flights_acknowledge_create
      description: Acknowledge its changes, for everyone on the board.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AcknowledgementRequest'
        required: true
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WatchedFlight'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/account/:
    get:
      operationId: flights_account_retrieve
      description: Your boards, with the state of their destinations.
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Account'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/alerts/:
    get:
      operationId: flights_alerts_retrieve
      description: The alerts of your boards, the newest first, each with its deliveries.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From the `next` address of an earlier page.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertPage'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/destinations/{id}/test/:
    post:
      operationId: flights_destinations_test_create
      description: Send a test message, by the same path as an alert.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/schedule/:
    post:
      operationId: flights_schedule_create
      description: 'Watch the flights of a CSV file, sent as the body. Read `errors`:
        the other rows are loaded.'
      parameters:
      - in: query
        name: board
        schema:
          type: integer
        description: By default your first group's board, or else your own.
      tags:
      - flights
      requestBody:
        content:
          text/csv:
            schema:
              type: string
              format: binary
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadedSchedule'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/tokens/:
    get:
      operationId: flights_tokens_list
      description: Your tokens. It needs a login.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From the `next` address of an earlier page.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenPage'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
    post:
      operationId: flights_tokens_create
      description: Make a token. It needs a login.
      tags:
      - flights
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BoardTokenRequest'
        required: true
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BoardToken'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/flights/tokens/{id}/:
    delete:
      operationId: flights_tokens_destroy
      description: Revoke a token. It needs a login.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - flights
      security:
      - boardToken: []
      - tokenAuth: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '403':
          description: The login's CSRF token is missing, or a token was used where
            only a login serves.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/icing/:
    get:
      operationId: icing_retrieve
      description: Icing at a place, altitude and time, with the column's profile
        and each source's own word.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
        description: Feet above sea level. Without it, the worst of the column.
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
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
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: query
        name: time
        schema:
          type: string
          nullable: true
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
      tags:
      - outlook
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExplainedAnswer'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
    post:
      operationId: icing_points
      description: The answers for many points, in their order. The body may also
        be just the list of points.
      parameters:
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      tags:
      - outlook
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IcingPointsRequest'
        required: true
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Answers'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
        name: scope
        schema:
          enum:
          - column
          - altitude
          type: string
          default: column
          minLength: 1
        description: |-
          With altitude, only matches that have a verdict there.

          * `column` - column
          * `altitude` - altitude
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
      - in: query
        name: units
        schema:
          type: boolean
          default: false
        description: Head CSV columns as in `top_height [m]`.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/outlook/:
    get:
      operationId: outlook_retrieve
      description: The outlook's present, how far ahead it reaches, the age of each
        source, its tiles and legends.
      parameters:
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: As it stood then.
      tags:
      - outlook
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Overview'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
        name: known_at
        schema:
          type: string
          format: date-time
        description: Leave out what became known later.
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
        description: Of the aircraft, or of its ice.
      - in: query
        name: min_altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Of the aircraft, or of its ice.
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
      - in: query
        name: units
        schema:
          type: boolean
          default: false
        description: Head CSV columns as in `top_height [m]`.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Posted'
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/places/:
    get:
      operationId: places_retrieve
      description: Places by identifier, name, or city and state, the main airport
        first. A `name` is a waypoint.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'A route as filed: airports, navaids, fixes, airways, procedures,
          radials and positions.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/scenes/{scene}/{layer}.tif:
    get:
      operationId: cog_retrieve
      description: One layer as a Cloud Optimized GeoTIFF on the satellite's grid.
        It takes range requests.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level. `blended_threat` is then the threat there,
          and not the column's.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '206':
          content:
            image/tiff; application=geotiff; profile=cloud-optimized:
              schema:
                type: string
                format: binary
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/scenes/{scene}/data.nc:
    get:
      operationId: netcdf_retrieve
      description: One scene as CF netCDF, cut to the rows and columns that hold `bbox`.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level. `blended_threat` is then the threat there,
          and not the column's.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/scenes/{scene}/statistics/:
    get:
      operationId: statistics_retrieve
      description: Counts of classes, and the spread of quantities, over a box or
        the whole image.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level. `blended_threat` is then the threat there,
          and not the column's.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/series.csv:
    get:
      operationId: series_retrieve
      description: |-
        A row for each image that covers the place, oldest first. An empty cell is no value.

        With no such image the status is 404. The `Rimecast-Units` header has the columns' units.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level. `blended_threat` is then the threat there,
          and not the column's.
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
      - in: query
        name: units
        schema:
          type: boolean
          default: false
        description: Head CSV columns as in `top_height [m]`.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
        name: scope
        schema:
          enum:
          - column
          - altitude
          type: string
          default: column
          minLength: 1
        description: |-
          With altitude, only matches that have a verdict there.

          * `column` - column
          * `altitude` - altitude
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
                      threshold_splits:
                        type: boolean
                    required:
                    - bins
                    - best_threshold
                    - threshold_splits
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/verification/outlook/:
    get:
      operationId: scoreboard_retrieve
      description: The outlook beside its sources and the advisories, on the same
        pilot reports.
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: cloud
        schema:
          type: string
        description: Any of clear, warm, supercooled, mixed, ice, multilayer, no_image,
          with commas. What the satellite saw over the report.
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
        name: days
        schema:
          type: integer
          maximum: 3660
          minimum: 1
        description: So many days up to `end`, or the newest report.
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
      - in: query
        name: event
        schema:
          enum:
          - any
          - moderate
          type: string
          default: any
          minLength: 1
        description: |-
          Any ice, or moderate or greater.

          * `any` - any
          * `moderate` - moderate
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
        name: lead_minutes
        schema:
          enum:
          - 0
          - 30
          - 60
          - 120
          - 180
          - 360
          - 720
          - 1080
          type: integer
          default: 0
        description: |-
          * `0` - 0
          * `30` - 30
          * `60` - 60
          * `120` - 120
          * `180` - 180
          * `360` - 360
          * `720` - 720
          * `1080` - 1080
      - in: query
        name: lwp_screening
        schema:
          type: boolean
          default: false
        description: Leave out matches whose water path contradicts the report.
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
        name: report_source
        schema:
          type: string
        description: Any of pirep, airep, with commas.
      - in: query
        name: source
        schema:
          type: string
        description: Any of outlook, satellite, cip, ifi, model, metar, pirep, advisory,
          with commas. Those to set side by side.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      - in: query
        name: threshold
        schema:
          type: number
          format: double
          maximum: 1
          minimum: 0.001
          default: 0.05
        description: The least chance that counts as a warning.
      tags:
      - outlook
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
                  headline:
                    type: string
                  notes:
                    type: array
                    items:
                      type: string
                  start:
                    type: string
                    format: date-time
                    nullable: true
                  end:
                    type: string
                    format: date-time
                    nullable: true
                  event:
                    type: string
                  lead_minutes:
                    type: integer
                  threshold:
                    type: number
                  confidence:
                    type: number
                  reports:
                    type: integer
                  observed:
                    type: integer
                  days:
                    type: integer
                  owed:
                    type: integer
                  rivals:
                    type: array
                    items:
                      type: object
                      properties:
                        reports:
                          type: integer
                        observed:
                          type: integer
                        days:
                          type: integer
                        enough:
                          type: boolean
                        winner:
                          type: string
                          nullable: true
                        rival:
                          type: string
                        auc:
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
                        rival_auc:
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
                        auc_difference:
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
                        brier_difference:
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
                      - reports
                      - observed
                      - days
                      - enough
                      - winner
                      - rival
                      - auc
                      - rival_auc
                      - auc_difference
                      - brier_difference
                  together:
                    type: object
                    properties:
                      reports:
                        type: integer
                      observed:
                        type: integer
                      days:
                        type: integer
                      enough:
                        type: boolean
                      winner:
                        type: string
                        nullable: true
                      scores:
                        type: array
                        items:
                          type: object
                          properties:
                            source:
                              type: string
                            auc:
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
                            brier:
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
                            brier_skill:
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
                            volume:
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
                            curve:
                              type: array
                              items:
                                type: object
                                properties:
                                  threshold:
                                    type: number
                                  pody:
                                    type: number
                                    nullable: true
                                  pofd:
                                    type: number
                                    nullable: true
                                  volume:
                                    type: number
                                    nullable: true
                                required:
                                - threshold
                                - pody
                                - pofd
                                - volume
                            reliability:
                              type: array
                              items:
                                type: object
                                properties:
                                  chance:
                                    type: number
                                  observed:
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
                                - chance
                                - observed
                          required:
                          - source
                          - auc
                          - brier
                          - brier_skill
                          - pody
                          - podn
                          - tss
                          - volume
                          - curve
                          - reliability
                    required:
                    - reports
                    - observed
                    - days
                    - enough
                    - winner
                    - scores
                  no_answer:
                    type: array
                    items:
                      type: object
                      properties:
                        source:
                          type: string
                        lead_minutes:
                          type: integer
                        share:
                          type: number
                          nullable: true
                      required:
                      - source
                      - lead_minutes
                      - share
                  splits:
                    type: object
                    properties:
                      lead:
                        type: array
                        items:
                          type: object
                          properties:
                            group:
                              type: string
                            reports:
                              type: integer
                            observed:
                              type: integer
                            days:
                              type: integer
                            enough:
                              type: boolean
                            winner:
                              type: string
                              nullable: true
                            scores:
                              type: array
                              items:
                                type: object
                                properties:
                                  source:
                                    type: string
                                  auc:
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
                                  brier:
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
                                  brier_skill:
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
                                  volume:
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
                                - source
                                - auc
                                - brier
                                - brier_skill
                                - pody
                                - podn
                                - tss
                                - volume
                          required:
                          - group
                          - reports
                          - observed
                          - days
                          - enough
                          - winner
                          - scores
                      daylight:
                        type: array
                        items:
                          type: object
                          properties:
                            group:
                              type: string
                            reports:
                              type: integer
                            observed:
                              type: integer
                            days:
                              type: integer
                            enough:
                              type: boolean
                            winner:
                              type: string
                              nullable: true
                            scores:
                              type: array
                              items:
                                type: object
                                properties:
                                  source:
                                    type: string
                                  auc:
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
                                  brier:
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
                                  brier_skill:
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
                                  volume:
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
                                - source
                                - auc
                                - brier
                                - brier_skill
                                - pody
                                - podn
                                - tss
                                - volume
                          required:
                          - group
                          - reports
                          - observed
                          - days
                          - enough
                          - winner
                          - scores
                      altitude:
                        type: array
                        items:
                          type: object
                          properties:
                            group:
                              type: string
                            reports:
                              type: integer
                            observed:
                              type: integer
                            days:
                              type: integer
                            enough:
                              type: boolean
                            winner:
                              type: string
                              nullable: true
                            scores:
                              type: array
                              items:
                                type: object
                                properties:
                                  source:
                                    type: string
                                  auc:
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
                                  brier:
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
                                  brier_skill:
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
                                  volume:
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
                                - source
                                - auc
                                - brier
                                - brier_skill
                                - pody
                                - podn
                                - tss
                                - volume
                          required:
                          - group
                          - reports
                          - observed
                          - days
                          - enough
                          - winner
                          - scores
                      region:
                        type: array
                        items:
                          type: object
                          properties:
                            group:
                              type: string
                            reports:
                              type: integer
                            observed:
                              type: integer
                            days:
                              type: integer
                            enough:
                              type: boolean
                            winner:
                              type: string
                              nullable: true
                            scores:
                              type: array
                              items:
                                type: object
                                properties:
                                  source:
                                    type: string
                                  auc:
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
                                  brier:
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
                                  brier_skill:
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
                                  volume:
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
                                - source
                                - auc
                                - brier
                                - brier_skill
                                - pody
                                - podn
                                - tss
                                - volume
                          required:
                          - group
                          - reports
                          - observed
                          - days
                          - enough
                          - winner
                          - scores
                      cloud:
                        type: array
                        items:
                          type: object
                          properties:
                            group:
                              type: string
                            reports:
                              type: integer
                            observed:
                              type: integer
                            days:
                              type: integer
                            enough:
                              type: boolean
                            winner:
                              type: string
                              nullable: true
                            scores:
                              type: array
                              items:
                                type: object
                                properties:
                                  source:
                                    type: string
                                  auc:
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
                                  brier:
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
                                  brier_skill:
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
                                  volume:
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
                                - source
                                - auc
                                - brier
                                - brier_skill
                                - pody
                                - podn
                                - tss
                                - volume
                          required:
                          - group
                          - reports
                          - observed
                          - days
                          - enough
                          - winner
                          - scores
                    required:
                    - lead
                    - daylight
                    - altitude
                    - region
                    - cloud
                  misses:
                    type: array
                    items:
                      type: object
                      properties:
                        report:
                          type: integer
                        raw:
                          type: string
                        time:
                          type: string
                          format: date-time
                        known_at:
                          type: string
                          format: date-time
                        lat:
                          type: number
                        lon:
                          type: number
                        altitude_ft:
                          type: integer
                        intensity:
                          type: string
                          nullable: true
                        cloud:
                          type: string
                        chances:
                          type: object
                          properties:
                            outlook:
                              type: number
                              nullable: true
                            satellite:
                              type: number
                              nullable: true
                            cip:
                              type: number
                              nullable: true
                            ifi:
                              type: number
                              nullable: true
                            model:
                              type: number
                              nullable: true
                            metar:
                              type: number
                              nullable: true
                            pirep:
                              type: number
                              nullable: true
                            advisory:
                              type: number
                              nullable: true
                          required:
                          - outlook
                          - satellite
                          - cip
                          - ifi
                          - model
                          - metar
                          - pirep
                          - advisory
                        pruned:
                          type: array
                          items:
                            type: string
                      required:
                      - report
                      - raw
                      - time
                      - known_at
                      - lat
                      - lon
                      - altitude_ft
                      - intensity
                      - cloud
                      - chances
                      - pruned
                  fit:
                    type: integer
                    nullable: true
                  pinned:
                    type: boolean
                  fits:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: integer
                        adopted:
                          type: boolean
                        made_at:
                          type: string
                          format: date-time
                        train_start:
                          type: string
                          format: date-time
                        train_end:
                          type: string
                          format: date-time
                        test_start:
                          type: string
                          format: date-time
                        test_end:
                          type: string
                          format: date-time
                        version:
                          type: string
                        train_reports:
                          type: integer
                        test_reports:
                          type: integer
                        scores:
                          type: object
                          additionalProperties:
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
                        parameters:
                          type: object
                        reason:
                          type: string
                      required:
                      - id
                      - adopted
                      - made_at
                      - train_start
                      - train_end
                      - test_start
                      - test_end
                      - version
                      - train_reports
                      - test_reports
                      - scores
                      - parameters
                      - reason
                required:
                - headline
                - notes
                - start
                - end
                - event
                - lead_minutes
                - threshold
                - confidence
                - reports
                - observed
                - days
                - owed
                - rivals
                - together
                - no_answer
                - splits
                - misses
                - fit
                - pinned
                - fits
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /api/v1/verification/outlook/pairs/:
    get:
      operationId: pairs_list
      description: 'The scoreboard''s pairs, newest first: one item for each report,
        source and lead.'
      parameters:
      - in: query
        name: bbox
        schema:
          type: string
          example: -125,32,-114,42
        description: West,south,east,north in degrees. West beyond east crosses 180.
      - in: query
        name: cloud
        schema:
          type: string
        description: Any of clear, warm, supercooled, mixed, ice, multilayer, no_image,
          with commas. What the satellite saw over the report.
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
        name: days
        schema:
          type: integer
          maximum: 3660
          minimum: 1
        description: So many days up to `end`, or the newest report.
      - in: query
        name: end
        schema:
          type: string
          format: date-time
        description: 'The latest time, included. A date alone means the midnight,
          UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
        name: lead_minutes
        schema:
          type: string
        description: Any of 0, 30, 60, 120, 180, 360, 720, 1080, with commas.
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
        name: report_source
        schema:
          type: string
        description: Any of pirep, airep, with commas.
      - in: query
        name: source
        schema:
          type: string
        description: Any of outlook, satellite, cip, ifi, model, metar, pirep, advisory,
          with commas.
      - in: query
        name: start
        schema:
          type: string
          format: date-time
        description: The earliest time, included.
      - in: query
        name: units
        schema:
          type: boolean
          default: false
        description: Head CSV columns as in `top_height [m]`.
      tags:
      - outlook
      security:
      - tokenAuth: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PairPage'
            application/geo+json:
              schema:
                type: object
                additionalProperties: {}
            text/csv:
              schema:
                type: string
          description: ''
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'A time, or start/end with .. for an open end. A date alone means
          the midnight, UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
        description: 'A time, or start/end with .. for an open end. A date alone means
          the midnight, UTC, that starts it: add T23:59:59Z to take in the whole day.'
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
        '415':
          description: The body is not of a type that the route takes.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /tiles/{scene}/{layer}/{z}/{x}/{y}.png:
    get:
      operationId: tile_retrieve
      description: |-
        A Web Mercator tile. No icing is transparent, unknown is hatched, and no data is dotted.

        A layer that is not kept is dotted too, and says so in words and in a `Rimecast-Not-Kept` header.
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
        '400':
          description: A parameter is wrong, or beyond its limit.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
        '401':
          description: The token is missing or unknown. Reading what is public needs
            none.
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
  /tiles/outlook/{time}/{layer}/{z}/{x}/{y}.png:
    get:
      operationId: outlook_tile_retrieve
      description: A Web Mercator tile. Only no icing is transparent; /api/v1/outlook/
        has the legends.
      parameters:
      - in: query
        name: altitude_ft
        schema:
          type: number
          format: double
          maximum: 60000
          minimum: 0
        description: Feet above sea level. Without it, the worst of the column.
      - in: query
        name: known_at
        schema:
          type: string
          format: date-time
        description: Use only what was known by then.
      - in: path
        name: layer
        schema:
          type: string
          enum:
          - chance
          - large_drops
          - severity
        required: true
      - in: query
        name: sources
        schema:
          type: string
        description: Any of satellite, cip, ifi, model, metar, pirep, with commas.
          By default, all.
      - in: path
        name: time
        schema:
          type: string
        description: 'A time, `now`, or by default `latest`: now on a live server,
          and in an archive its newest image''s time.'
        required: true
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
      - outlook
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
          headers:
            Rimecast-Ignored-Parameters:
              description: The parameters that had no effect, or were given with several
                values of which the last was used. A JSON object also lists them in
                `ignored_parameters`. Absent if there are none.
              schema:
                type: string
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
          description: The database or the store cannot be reached, or is damaged.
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
            text/plain:
              schema:
                type: string
components:
  schemas:
    Account:
      type: object
      properties:
        account:
          type: string
        time:
          type: string
          format: date-time
          description: The server's.
        max_flights:
          type: integer
          description: On each board at a time.
        boards:
          type: array
          items:
            $ref: '#/components/schemas/Board'
          description: The first takes new flights by default.
      required:
      - account
      - boards
      - max_flights
      - time
    AcknowledgementRequest:
      type: object
      properties:
        through:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          description: The id of the newest change seen.
      required:
      - through
    Advisory:
      type: object
      properties:
        kind:
          type: string
          description: One of gairmet_ice, gairmet_freezing_level, gairmet_multiple_freezing_levels,
            airmet_ice, sigmet_ice, sigmet_convective.
        name:
          type: string
          description: A G-AIRMET's tag, or a SIGMET's series and number. Not unique.
        status:
          type: string
          description: One of unstated, routine, new, amended, corrected.
        severity:
          type: string
          nullable: true
          description: Of the icing. Null for freezing levels.
        base_ft:
          type: integer
          nullable: true
          description: 0 is the surface. Null is not stated.
        top_ft:
          type: integer
          nullable: true
        base_is_freezing_level:
          type: boolean
          description: '`base_ft` is then the lowest that it lies.'
        issued:
          type: string
          format: date-time
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
          description: Excluded. If it was replaced or cancelled, the time of that.
        snapshot:
          type: string
          format: date-time
          nullable: true
          description: The time that a G-AIRMET depicts.
        text:
          type: string
          description: In plain words.
        raw:
          type: string
          description: A SIGMET as it was issued.
        geometry:
          type: object
          additionalProperties: {}
          readOnly: true
          description: A GeoJSON polygon, or a freezing level's line.
      required:
      - base_ft
      - base_is_freezing_level
      - end
      - geometry
      - issued
      - kind
      - name
      - raw
      - severity
      - snapshot
      - start
      - status
      - text
      - top_ft
    AdvisoryCoverage:
      type: object
      properties:
        status:
          type: string
          description: One of current, not_issued, stale, missing.
        received:
          type: string
          format: date-time
          nullable: true
        notice:
          type: string
          nullable: true
      required:
      - notice
      - received
      - status
    AdvisoryList:
      type: object
      properties:
        time:
          type: string
          format: date-time
        complete:
          type: boolean
          description: Only if true does an empty list mean that none is in force.
        notice:
          type: string
          nullable: true
          description: Why it is not complete, in plain words.
        feeds:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/AdvisoryCoverage'
          description: For `gairmet` and `sigmet`.
        next:
          type: string
          format: uri
          nullable: true
          description: 'Null: one page holds them all.'
        previous:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Advisory'
      required:
      - complete
      - feeds
      - next
      - notice
      - previous
      - results
      - time
    Aircraft:
      type: object
      properties:
        name:
          type: string
          description: The value for `aircraft`.
        label:
          type: string
        speed_kt:
          type: number
          format: double
        climb_fpm:
          type: number
          format: double
        descent_fpm:
          type: number
          format: double
        ceiling_ft:
          type: number
          format: double
      required:
      - ceiling_ft
      - climb_fpm
      - descent_fpm
      - label
      - name
      - speed_kt
    AircraftEnum:
      enum:
      - piston_single
      - fast_single
      - piston_twin
      - turboprop
      - light_jet
      - jet
      type: string
      description: |-
        * `piston_single` - piston_single
        * `fast_single` - fast_single
        * `piston_twin` - piston_twin
        * `turboprop` - turboprop
        * `light_jet` - light_jet
        * `jet` - jet
    Alert:
      type: object
      properties:
        id:
          type: string
          format: uuid
          description: A message that is repeated carries the same one.
        board:
          type: integer
        flight:
          type: integer
          nullable: true
        time:
          type: string
          format: date-time
        kind:
          type: string
          description: One of warning, data, clear, status, test.
        title:
          type: string
        body:
          type: string
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
      required:
      - board
      - body
      - deliveries
      - flight
      - id
      - kind
      - time
      - title
    AlertPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Alert'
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
    Answer:
      type: object
      properties:
        status:
          type: string
          description: ok, unknown, no_data or below_ground. Only ok has a chance.
        chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: any icing. Null where it is not known.'
        moderate_chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: moderate or greater. Null where it is not known.'
        large_drops:
          type: number
          format: double
          nullable: true
          description: '0 to 1: supercooled large drops. Null where it is not known.'
        severity:
          type: string
          nullable: true
          description: none, trace, light, moderate or severe. With status ok, null
            is ungraded ice.
        temperature_c:
          type: number
          format: double
          nullable: true
          description: For a column, at its worst ice.
        base_ft:
          type: integer
          nullable: true
          description: Of the likely layer, with no margin.
        top_ft:
          type: integer
          nullable: true
        basis:
          type: string
          nullable: true
          description: observed, nowcast or forecast.
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        time:
          type: string
          format: date-time
        altitude_ft:
          type: number
          format: double
          nullable: true
        sources:
          type: array
          items:
            type: string
          description: Those that spoke.
      required:
      - altitude_ft
      - base_ft
      - basis
      - chance
      - large_drops
      - lat
      - lon
      - moderate_chance
      - severity
      - sources
      - status
      - temperature_c
      - time
      - top_ft
    Answers:
      type: object
      properties:
        fit:
          type: integer
          nullable: true
          description: The number of the fit in use, if any.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Answer'
      required:
      - fit
      - results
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
    Board:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        is_shared:
          type: boolean
        late_feeds:
          type: array
          items:
            type: string
        destinations:
          type: array
          items:
            $ref: '#/components/schemas/Destination'
      required:
      - destinations
      - id
      - is_shared
      - late_feeds
      - name
    BoardToken:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 80
        created_at:
          type: string
          format: date-time
          readOnly: true
        key:
          type: string
          readOnly: true
          nullable: true
          description: Given only when it is made.
      required:
      - created_at
      - id
      - key
      - name
    BoardTokenRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 80
      required:
      - name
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
    Delivery:
      type: object
      properties:
        destination:
          type: string
        state:
          type: string
          description: One of waiting, sent, failed.
        attempts:
          type: integer
        error:
          type: string
        sent_at:
          type: string
          format: date-time
          nullable: true
      required:
      - attempts
      - destination
      - error
      - sent_at
      - state
    Destination:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        last_sent_at:
          type: string
          format: date-time
          nullable: true
        undelivered:
          type: integer
          description: Alerts of the last two days that have failed so far, or are
            overdue.
      required:
      - id
      - last_sent_at
      - name
      - undelivered
    EndMetar:
      type: object
      properties:
        station:
          type: string
        time:
          type: string
          format: date-time
        raw:
          type: string
      required:
      - raw
      - station
      - time
    Error:
      type: object
      properties:
        detail:
          type: string
      required:
      - detail
    Escape:
      type: object
      properties:
        air:
          type: string
          description: One of warm, clear, unknown, none. Warm and clear are free
            of ice along the whole stretch, and warm is above 0 C too.
        altitude_ft:
          type: integer
          nullable: true
          description: Null unless the air is warm or clear.
        through_unknown:
          type: boolean
          description: Whether the way there leads through unknown air.
      required:
      - air
      - altitude_ft
      - through_unknown
    ExampleFlight:
      type: object
      properties:
        path:
          type: string
        altitude_ft:
          type: integer
        departure:
          type: string
          format: date-time
        aircraft:
          type: string
      required:
      - aircraft
      - altitude_ft
      - departure
      - path
    ExplainedAnswer:
      type: object
      properties:
        status:
          type: string
          description: ok, unknown, no_data or below_ground. Only ok has a chance.
        chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: any icing. Null where it is not known.'
        moderate_chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: moderate or greater. Null where it is not known.'
        large_drops:
          type: number
          format: double
          nullable: true
          description: '0 to 1: supercooled large drops. Null where it is not known.'
        severity:
          type: string
          nullable: true
          description: none, trace, light, moderate or severe. With status ok, null
            is ungraded ice.
        temperature_c:
          type: number
          format: double
          nullable: true
          description: For a column, at its worst ice.
        base_ft:
          type: integer
          nullable: true
          description: Of the likely layer, with no margin.
        top_ft:
          type: integer
          nullable: true
        basis:
          type: string
          nullable: true
          description: observed, nowcast or forecast.
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        time:
          type: string
          format: date-time
        altitude_ft:
          type: number
          format: double
          nullable: true
        sources:
          type: array
          items:
            type: string
          description: Those that spoke.
        known_at:
          type: string
          format: date-time
          nullable: true
        stale:
          type: boolean
          description: The time answered for is past, by the server's clock.
        calibrated:
          type: boolean
          description: Until pilot reports have calibrated it, a chance is an estimate.
        fit:
          type: integer
          nullable: true
          description: The number of the fit in use, if any.
        ground_ft:
          type: integer
          description: 'Smoothed over about 10 km: not for clearance.'
        freezing_levels_ft:
          type: array
          items:
            type: integer
          nullable: true
          description: Each crossing of 0 C, upwards, after the ground if it is freezing.
            Null with no model.
        profile:
          type: array
          items:
            $ref: '#/components/schemas/ProfileLevel'
        by_source:
          type: array
          items:
            $ref: '#/components/schemas/SourceWord'
        notes:
          type: array
          items:
            type: string
      required:
      - altitude_ft
      - base_ft
      - basis
      - by_source
      - calibrated
      - chance
      - fit
      - freezing_levels_ft
      - ground_ft
      - known_at
      - large_drops
      - lat
      - lon
      - moderate_chance
      - notes
      - profile
      - severity
      - sources
      - stale
      - status
      - temperature_c
      - time
      - top_ft
    Flight:
      type: object
      properties:
        verdict:
          type: string
          description: One of icing, no_icing_expected, incomplete. Icing includes
            a report of ice or advisory on the path, or freezing precipitation at
            an end.
        summary:
          type: string
          description: The verdict in one sentence.
        warnings:
          type: array
          items:
            type: string
        understood:
          type: string
          description: The route as it was read.
        tables:
          $ref: '#/components/schemas/TableAge'
        aircraft:
          allOf:
          - $ref: '#/components/schemas/Aircraft'
          description: The preset, with whatever was given in place of its figures.
        altitude_ft:
          type: number
          format: double
        speed_kt:
          type: number
          format: double
        corridor_nm:
          type: number
          format: double
        departure:
          type: string
          format: date-time
        arrival:
          type: string
          format: date-time
        distance_nm:
          type: number
          format: double
        minutes:
          type: number
          format: double
        tailwind_kt:
          type: integer
          nullable: true
          description: Mean ground speed less airspeed; null with no model.
        lowest_clear_ft:
          type: integer
          description: The highest ground of the corridor, with a margin.
        terrain_note:
          type: string
          description: To be shown with any terrain.
        waypoints:
          type: array
          items:
            $ref: '#/components/schemas/FlightWaypoint'
        minutes_in_ice:
          type: number
          format: double
        minutes_in_ice_by_phase:
          $ref: '#/components/schemas/PhaseMinutes'
        minutes_unknown:
          type: number
          format: double
          description: With no ice, and some of the corridor unknown.
        minutes_unknown_beside_ice:
          type: number
          format: double
          description: Of those in ice, with some of the corridor unknown.
        minutes_ungraded:
          type: number
          format: double
          description: With ice of unknown severity anywhere across the corridor.
        minutes_in_large_drops:
          type: number
          format: double
        large_drops:
          type: number
          format: double
          nullable: true
          description: Their highest chance in the ice; null if not known.
        worst:
          allOf:
          - $ref: '#/components/schemas/WorstIce'
          nullable: true
          description: Of the outlook's ice.
        sources:
          type: array
          items:
            type: string
            description: One of satellite, cip, ifi, model, metar, pirep.
        stretches:
          type: array
          items:
            $ref: '#/components/schemas/IceStretch'
        profile:
          type: array
          items:
            $ref: '#/components/schemas/ProfileLeg'
          description: The whole flight, in legs of one phase and condition.
        ends:
          type: array
          items:
            $ref: '#/components/schemas/FlightEnd'
          description: The departure, then the arrival.
        reports:
          type: array
          items:
            $ref: '#/components/schemas/FlightReport'
          description: Of ice or of none, within 25 NM or the corridor.
        advisories:
          type: array
          items:
            $ref: '#/components/schemas/FlightAdvisory'
        section:
          allOf:
          - $ref: '#/components/schemas/FlightSection'
          nullable: true
        plans:
          allOf:
          - $ref: '#/components/schemas/PlanGrid'
          nullable: true
        known_at:
          type: string
          format: date-time
          nullable: true
          description: Null unless it was asked for.
        inputs:
          type: string
          description: A digest of all that this briefing rests on.
        inputs_are_gone:
          type: boolean
          description: Whether the digest that was sent differs from it.
        pin:
          type: object
          additionalProperties: {}
          description: The parameters that give this same briefing later.
      required:
      - advisories
      - aircraft
      - altitude_ft
      - arrival
      - corridor_nm
      - departure
      - distance_nm
      - ends
      - inputs
      - inputs_are_gone
      - known_at
      - large_drops
      - lowest_clear_ft
      - minutes
      - minutes_in_ice
      - minutes_in_ice_by_phase
      - minutes_in_large_drops
      - minutes_ungraded
      - minutes_unknown
      - minutes_unknown_beside_ice
      - pin
      - plans
      - profile
      - reports
      - section
      - sources
      - speed_kt
      - stretches
      - summary
      - tables
      - tailwind_kt
      - terrain_note
      - understood
      - verdict
      - warnings
      - waypoints
      - worst
    FlightAdvisory:
      type: object
      properties:
        kind:
          type: string
          description: One of gairmet_ice, gairmet_freezing_level, gairmet_multiple_freezing_levels,
            airmet_ice, sigmet_ice, sigmet_convective.
        name:
          type: string
          description: A G-AIRMET's tag, or a SIGMET's series and number. Not unique.
        status:
          type: string
          description: One of unstated, routine, new, amended, corrected.
        severity:
          type: string
          nullable: true
          description: Of the icing. Null for freezing levels.
        base_ft:
          type: integer
          nullable: true
          description: 0 is the surface. Null is not stated.
        top_ft:
          type: integer
          nullable: true
        base_is_freezing_level:
          type: boolean
          description: '`base_ft` is then the lowest that it lies.'
        issued:
          type: string
          format: date-time
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
          description: Excluded. If it was replaced or cancelled, the time of that.
        snapshot:
          type: string
          format: date-time
          nullable: true
          description: The time that a G-AIRMET depicts.
        text:
          type: string
          description: In plain words.
        raw:
          type: string
          description: A SIGMET as it was issued.
        geometry:
          type: object
          additionalProperties: {}
          readOnly: true
          description: A GeoJSON polygon, or a freezing level's line.
        spans:
          type: array
          items:
            $ref: '#/components/schemas/RouteSpan'
          description: Where the flight is over, under or in it while it is in force.
        minutes_inside:
          type: number
          format: double
      required:
      - base_ft
      - base_is_freezing_level
      - end
      - geometry
      - issued
      - kind
      - minutes_inside
      - name
      - raw
      - severity
      - snapshot
      - spans
      - start
      - status
      - text
      - top_ft
    FlightChange:
      type: object
      properties:
        id:
          type: integer
        time:
          type: string
          format: date-time
        status:
          type: string
        words:
          type: string
      required:
      - id
      - status
      - time
      - words
    FlightEnd:
      type: object
      properties:
        name:
          type: string
        time:
          type: string
          format: date-time
        freezing_precipitation:
          type: string
          description: One of reported, possible, not_reported, unknown. Reported
            by a station within 25 NM, or possible by the outlook's large drops near
            the ground.
        metar:
          allOf:
          - $ref: '#/components/schemas/EndMetar'
          nullable: true
          description: The one that reports it, else the airport's own.
      required:
      - freezing_precipitation
      - metar
      - name
      - time
    FlightOptions:
      type: object
      properties:
        aircraft:
          type: array
          items:
            $ref: '#/components/schemas/Aircraft'
        departure:
          type: string
          format: date-time
          description: The default.
        tables:
          $ref: '#/components/schemas/TableAge'
        example:
          allOf:
          - $ref: '#/components/schemas/ExampleFlight'
          nullable: true
          description: Through the sample's ice; null with no sample.
      required:
      - aircraft
      - departure
      - example
      - tables
    FlightPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/WatchedFlight'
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
    FlightRecord:
      type: object
      description: The columns of the CSV file too.
      properties:
        id:
          type: integer
        board:
          type: integer
        name:
          type: string
        path:
          type: string
        aircraft:
          type: string
        altitude_ft:
          type: number
          format: double
        speed_kt:
          type: number
          format: double
          nullable: true
        departure:
          type: string
          format: date-time
        arrival:
          type: string
          format: date-time
        limit:
          type: string
        status:
          type: string
          readOnly: true
          description: '`over`, `within`, or `unknown` if any of it is unknown, stale
            or not yet briefed.'
        summary:
          type: string
          readOnly: true
        briefed_at:
          type: string
          format: date-time
          nullable: true
        is_stale:
          type: boolean
          readOnly: true
          description: It is overdue for a briefing.
        is_replay:
          type: boolean
          description: It lies in the past, and flies on the archive's clock.
        ended_at:
          type: string
          format: date-time
          nullable: true
        removed_by:
          type: string
          description: Empty unless it was taken off the board.
        briefing:
          allOf:
          - $ref: '#/components/schemas/WatchBriefing'
          nullable: true
        briefing_url:
          type: string
          readOnly: true
          description: On the map, with its better plan.
        is_clearing:
          type: boolean
          readOnly: true
          description: Its ice has gone, but not yet for long enough.
        changes:
          type: array
          items:
            $ref: '#/components/schemas/FlightChange'
          readOnly: true
          description: 'Not yet acknowledged: the newest three.'
        change_count:
          type: integer
          readOnly: true
          description: Of all that are not yet acknowledged.
        undelivered:
          type: integer
          description: Deliveries of its alerts that have failed so far, or are overdue.
        record:
          type: array
          items:
            $ref: '#/components/schemas/RecordedChange'
          description: What was known, the newest first.
        alerts:
          type: array
          items:
            $ref: '#/components/schemas/Alert'
          description: What was sent, the newest first.
      required:
      - aircraft
      - alerts
      - altitude_ft
      - arrival
      - board
      - briefed_at
      - briefing
      - briefing_url
      - change_count
      - changes
      - departure
      - ended_at
      - id
      - is_clearing
      - is_replay
      - is_stale
      - limit
      - name
      - path
      - record
      - removed_by
      - speed_kt
      - status
      - summary
      - undelivered
    FlightReport:
      type: object
      properties:
        id:
          type: integer
        raw:
          type: string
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
        urgent:
          type: boolean
        aircraft:
          type: string
          nullable: true
        intensity:
          type: string
          nullable: true
        found_ice:
          type: boolean
        icing:
          type: array
          items:
            $ref: '#/components/schemas/IcingLayer'
          description: As reported.
        layers:
          type: array
          items:
            $ref: '#/components/schemas/ReportedLayer'
          description: The same, with the heights to draw. They are null if the report
            has no altitude.
        distance_nm:
          type: number
          format: double
          description: Along the route.
        offset_nm:
          type: number
          format: double
          description: From the route.
        age_minutes:
          type: integer
          description: Now, or at a past departure; negative if it was made after
            that.
        age_when_passed_minutes:
          type: integer
        severity_on_path:
          type: string
          nullable: true
          description: One of trace, light, ungraded, moderate, severe. Null unless
            it has ice near the flight's own altitude and time.
      required:
      - age_minutes
      - age_when_passed_minutes
      - aircraft
      - altitude_ft
      - distance_nm
      - found_ice
      - icing
      - id
      - intensity
      - lat
      - layers
      - lon
      - offset_nm
      - raw
      - severity_on_path
      - time
      - urgent
    FlightSection:
      type: object
      properties:
        top_ft:
          type: integer
        temperature_altitudes_ft:
          type: array
          items:
            type: integer
        image_time:
          type: string
          format: date-time
          nullable: true
        columns:
          type: array
          items:
            $ref: '#/components/schemas/SectionColumn'
      required:
      - columns
      - image_time
      - temperature_altitudes_ft
      - top_ft
    FlightWaypoint:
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
        city:
          type: string
        state:
          type: string
          description: A US state or Canadian province, such as NV.
        country:
          type: string
          description: Its two-letter ISO code.
        elevation_ft:
          type: number
          format: double
          nullable: true
        distance_nm:
          type: number
          format: double
        via:
          type: string
          description: The airway or procedure that leads here.
        time:
          type: string
          format: date-time
        altitude_ft:
          type: integer
          description: The aircraft's, there.
      required:
      - altitude_ft
      - city
      - country
      - distance_nm
      - elevation_ft
      - kind
      - label
      - lat
      - lon
      - name
      - state
      - time
      - via
    IceStretch:
      type: object
      properties:
        start_nm:
          type: number
          format: double
        end_nm:
          type: number
          format: double
        start_ft:
          type: integer
        end_ft:
          type: integer
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
        where:
          type: string
          description: Where it begins.
        minutes_in_ice:
          type: number
          format: double
          description: Gaps of up to 3 minutes lie within a stretch, and are not counted.
        severity:
          type: string
          description: One of trace, light, ungraded, moderate, severe. From least
            to most; ungraded is ice of unknown severity.
        has_ungraded:
          type: boolean
          description: Whether any of its ice is of unknown severity.
        has_large_drops:
          type: boolean
          description: False does not rule them out.
        way_out:
          allOf:
          - $ref: '#/components/schemas/WayOut'
          nullable: true
          description: Null without `section`.
      required:
      - end
      - end_ft
      - end_nm
      - has_large_drops
      - has_ungraded
      - minutes_in_ice
      - severity
      - start
      - start_ft
      - start_nm
      - way_out
      - where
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
    IcingPointRequest:
      type: object
      properties:
        lat:
          type: number
          format: double
          maximum: 90
          minimum: -90
          description: Degrees north.
        lon:
          type: number
          format: double
          maximum: 180
          minimum: -180
          description: Degrees east.
        time:
          type: string
          nullable: true
          description: 'A time, `now`, or by default `latest`: now on a live server,
            and in an archive its newest image''s time.'
        altitude_ft:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
          description: Feet above sea level. Without it, the worst of the column.
      required:
      - lat
      - lon
    IcingPointsRequest:
      type: object
      properties:
        points:
          type: array
          items:
            $ref: '#/components/schemas/IcingPointRequest'
          maxItems: 10000
        time:
          type: string
          nullable: true
          description: For points that have none.
        known_at:
          type: string
          format: date-time
          nullable: true
        sources:
          type: array
          items:
            $ref: '#/components/schemas/SourcesEnum'
      required:
      - points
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
    LegendEntry:
      type: object
      properties:
        name:
          type: string
        label:
          type: string
        colour:
          type: string
          description: Of the pattern's marks, or of the whole if it is solid.
        pattern:
          type: string
          description: solid, hatch, dots, grid or speckle.
        ground:
          type: string
          nullable: true
          description: The colour between the marks.
      required:
      - colour
      - ground
      - label
      - name
      - pattern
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
    LimitEnum:
      enum:
      - none
      - light
      - moderate
      type: string
      description: |-
        * `none` - none
        * `light` - light
        * `moderate` - moderate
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
    LoadedSchedule:
      type: object
      properties:
        added:
          type: integer
        updated:
          type: integer
        unchanged:
          type: integer
        landed:
          type: integer
          description: Left out, as they are over.
        errors:
          type: array
          items:
            type: string
          description: By line. These flights are not watched.
        ignored_columns:
          type: array
          items:
            type: string
      required:
      - added
      - errors
      - ignored_columns
      - landed
      - unchanged
      - updated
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
          description: 'In the scope asked for: one of hit, false_alarm, miss, correct_negative,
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
        scene_pruned:
          type: boolean
          description: The scene is no longer kept.
        scored_altitude_ft:
          type: integer
          nullable: true
          readOnly: true
          description: The middle of the report's worst layer, else the aircraft's
            altitude.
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
      - scene_pruned
      - scene_revision
      - scored_altitude_ft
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
    OutlookLayer:
      type: object
      properties:
        name:
          type: string
        title:
          type: string
        meaning:
          type: string
        entries:
          type: array
          items:
            $ref: '#/components/schemas/LegendEntry'
      required:
      - entries
      - meaning
      - name
      - title
    Overview:
      type: object
      properties:
        present:
          type: string
          format: date-time
          description: What `latest` means.
        stale:
          type: boolean
          description: 'The present is past: this is an archive.'
        sample:
          type: boolean
        preparing:
          type: boolean
          description: An image is being processed, or waits for its turn.
        region:
          type: array
          items:
            type: number
            format: double
          nullable: true
          description: West, south, east and north of all that the server covers.
            Outside it there is no data.
        calibrated:
          type: boolean
        fit:
          type: integer
          nullable: true
          description: The number of the fit in use, if any.
        observed_until:
          type: string
          format: date-time
          nullable: true
        nowcast_until:
          type: string
          format: date-time
          nullable: true
          description: When the newest image has faded to nothing.
        forecast_until:
          type: string
          format: date-time
          nullable: true
        sources:
          type: array
          items:
            $ref: '#/components/schemas/SourceAge'
        notes:
          type: array
          items:
            type: string
          description: What is missing or late.
        version:
          type: string
          description: Changes with any input from the present on.
        tiles:
          type: string
          description: Add altitude_ft, known_at or sources as a query.
        layers:
          type: array
          items:
            $ref: '#/components/schemas/OutlookLayer'
      required:
      - calibrated
      - fit
      - forecast_until
      - layers
      - notes
      - nowcast_until
      - observed_until
      - preparing
      - present
      - region
      - sample
      - sources
      - stale
      - tiles
      - version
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
    Pair:
      type: object
      description: What one source said of one report, at one lead.
      properties:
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
          description: The middle of the report's worst layer.
        observed:
          type: integer
          description: 1 for ice, 0 for none.
        source:
          type: string
        lead_minutes:
          type: integer
        chance:
          type: number
          format: double
          nullable: true
          description: Null where the source gave no answer.
        status:
          type: string
        observed_moderate:
          type: integer
          nullable: true
        moderate_chance:
          type: number
          format: double
          nullable: true
        intensity:
          type: string
          nullable: true
        is_day:
          type: boolean
        region:
          type: string
        cloud:
          type: string
        report:
          type: integer
        version:
          type: string
          description: Of the code that made the pair.
        fit:
          type: integer
          nullable: true
          description: The fit that the outlook used.
        id:
          type: string
      required:
      - altitude_ft
      - chance
      - cloud
      - fit
      - id
      - intensity
      - is_day
      - lat
      - lead_minutes
      - lon
      - moderate_chance
      - observed
      - observed_moderate
      - region
      - report
      - source
      - status
      - time
      - version
    PairPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Pair'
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
    PatchedWatchPlanRequest:
      type: object
      properties:
        board:
          type: integer
          description: By default your first group's board, or else your own.
        path:
          type: string
          minLength: 1
          description: 'A route as filed: airports, navaids, fixes, airways, procedures,
            radials and positions.'
          maxLength: 3000
        altitude_ft:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
          description: The cruise. Needed unless the path has a speed and level group.
        departure:
          type: string
          nullable: true
          description: 'A time, `now`, or by default `latest`: now on a live server,
            and in an archive its newest image''s time.'
        aircraft:
          allOf:
          - $ref: '#/components/schemas/AircraftEnum'
          description: |-
            By default, the slowest preset that flies so high and fast.

            * `piston_single` - piston_single
            * `fast_single` - fast_single
            * `piston_twin` - piston_twin
            * `turboprop` - turboprop
            * `light_jet` - light_jet
            * `jet` - jet
        speed_kt:
          type: number
          format: double
          maximum: 700
          minimum: 30
          nullable: true
          description: True airspeed. By default, the aircraft's.
        name:
          type: string
          minLength: 1
          maxLength: 80
        limit:
          allOf:
          - $ref: '#/components/schemas/LimitEnum'
          default: none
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
    PhaseMinutes:
      type: object
      properties:
        climb:
          type: number
          format: double
        cruise:
          type: number
          format: double
        descent:
          type: number
          format: double
      required:
      - climb
      - cruise
      - descent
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
        city:
          type: string
        state:
          type: string
          description: A US state or Canadian province, such as NV.
        country:
          type: string
          description: Its two-letter ISO code.
        elevation_ft:
          type: number
          format: double
          nullable: true
      required:
      - city
      - country
      - elevation_ft
      - kind
      - label
      - lat
      - lon
      - name
      - state
    Places:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Place'
      required:
      - results
    PlanCell:
      type: object
      properties:
        altitude_ft:
          type: integer
        departure:
          type: string
          format: date-time
        minutes:
          type: number
          format: double
        minutes_in_ice:
          type: number
          format: double
          description: With those of the climb and descent.
        minutes_unknown:
          type: number
          format: double
          description: With some of the corridor unknown, also beside ice.
        condition:
          type: string
          description: One of none, unknown, trace, light, ungraded, moderate, severe.
            The worst that it meets.
        has_large_drops:
          type: boolean
        in_advisory:
          type: boolean
        is_filed:
          type: boolean
          description: Whether this is the flight that was asked for.
      required:
      - altitude_ft
      - condition
      - departure
      - has_large_drops
      - in_advisory
      - is_filed
      - minutes
      - minutes_in_ice
      - minutes_unknown
    PlanGrid:
      type: object
      properties:
        altitudes_ft:
          type: array
          items:
            type: integer
          description: Rising. Only those that clear the terrain, within the ceiling.
        departures:
          type: array
          items:
            type: string
            format: date-time
        cells:
          type: array
          items:
            type: array
            items:
              $ref: '#/components/schemas/PlanCell'
          description: A row for each altitude, a cell for each departure.
        best:
          allOf:
          - $ref: '#/components/schemas/PlanCell'
          nullable: true
          description: Null if no plan is known all the way.
        words:
          type: string
      required:
      - altitudes_ft
      - best
      - cells
      - departures
      - words
    PlanPath:
      type: object
      properties:
        path:
          type: string
          description: For `path`. A point that the tables lack is written NAME@lat,lon.
      required:
      - path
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
          description: Each layer in its own unit; null where it has no value, or
            is in `layers_not_kept`.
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
    ProfileLeg:
      type: object
      properties:
        start_nm:
          type: number
          format: double
        end_nm:
          type: number
          format: double
        start_ft:
          type: integer
        end_ft:
          type: integer
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
        phase:
          type: string
          description: One of climb, cruise, descent.
        condition:
          type: string
          description: One of none, unknown, trace, light, ungraded, moderate, severe.
            From least to most; ungraded is ice of unknown severity.
      required:
      - condition
      - end
      - end_ft
      - end_nm
      - phase
      - start
      - start_ft
      - start_nm
    ProfileLevel:
      type: object
      properties:
        status:
          type: string
          description: ok, unknown, no_data or below_ground. Only ok has a chance.
        chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: any icing. Null where it is not known.'
        moderate_chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: moderate or greater. Null where it is not known.'
        large_drops:
          type: number
          format: double
          nullable: true
          description: '0 to 1: supercooled large drops. Null where it is not known.'
        severity:
          type: string
          nullable: true
          description: none, trace, light, moderate or severe. With status ok, null
            is ungraded ice.
        temperature_c:
          type: number
          format: double
          nullable: true
          description: For a column, at its worst ice.
        altitude_ft:
          type: integer
      required:
      - altitude_ft
      - chance
      - large_drops
      - moderate_chance
      - severity
      - status
      - temperature_c
    RecordedBriefing:
      type: object
      description: Of what was left of the flight. The figures are null if it could
        not be briefed.
      properties:
        verdict:
          type: string
          description: As in `/api/v1/flight/`.
        summary:
          type: string
        worst:
          type: string
          description: With reports and advisories. One of none, unknown, trace, light,
            ungraded, moderate, severe.
        concerns:
          type: array
          items:
            type: string
          description: Each reason for an alert that holds now.
        warnings:
          type: array
          items:
            type: string
        distance_nm:
          type: number
          format: double
          nullable: true
          description: Of the whole flight.
        minutes_in_ice:
          type: number
          format: double
          nullable: true
        minutes_unknown:
          type: number
          format: double
          nullable: true
        sources:
          type: array
          items:
            type: string
        strip:
          type: array
          items:
            $ref: '#/components/schemas/StripPiece'
        reports:
          type: array
          items:
            $ref: '#/components/schemas/StripReport'
          description: Of ice on the path.
        inputs:
          type: string
          nullable: true
          description: A digest of all that it rested on.
        plan:
          type: string
          description: The flight as it then was, as the address of its briefing.
        limit:
          type: string
      required:
      - concerns
      - distance_nm
      - inputs
      - limit
      - minutes_in_ice
      - minutes_unknown
      - plan
      - reports
      - sources
      - strip
      - summary
      - verdict
      - warnings
      - worst
    RecordedChange:
      type: object
      properties:
        id:
          type: integer
        time:
          type: string
          format: date-time
        status:
          type: string
        words:
          type: string
        briefing:
          allOf:
          - $ref: '#/components/schemas/RecordedBriefing'
          nullable: true
          description: Null where the plan was edited.
        acknowledged_at:
          type: string
          format: date-time
          nullable: true
        acknowledged_by:
          type: string
      required:
      - acknowledged_at
      - acknowledged_by
      - briefing
      - id
      - status
      - time
      - words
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
        ice_base_ft:
          type: integer
          nullable: true
          description: The lowest base of the layers of ice. Null beside a top means
            open below.
        ice_top_ft:
          type: integer
          nullable: true
          description: Their highest top. Null beside a base means open above.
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
      - ice_base_ft
      - ice_top_ft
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
    ReportedLayer:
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
        severity:
          type: string
          description: One of none, trace, light, ungraded, moderate, severe. From
            least to most; ungraded is ice of unknown severity.
      required:
      - base_ft
      - intensity
      - severity
      - top_ft
      - type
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
        understood:
          type: string
          description: The route as it was read.
        tables:
          $ref: '#/components/schemas/TableAge'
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
      - tables
      - understood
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
        ice_base_ft:
          type: integer
          nullable: true
          description: The lowest base of the layers of ice. Null beside a top means
            open below.
        ice_top_ft:
          type: integer
          nullable: true
          description: Their highest top. Null beside a base means open above.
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
      - ice_base_ft
      - ice_top_ft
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
    RouteSpan:
      type: object
      properties:
        start_nm:
          type: number
          format: double
        end_nm:
          type: number
          format: double
      required:
      - end_nm
      - start_nm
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
        thinned:
          type: boolean
        layers_not_kept:
          type: array
          items:
            type: string
          description: Thinned away, or never stored.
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
      - layers_not_kept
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
      - thinned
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
        thinned:
          type: boolean
        layers_not_kept:
          type: array
          items:
            type: string
          description: Thinned away, or never stored.
      required:
      - age_seconds
      - bounds
      - id
      - instrument
      - layers_not_kept
      - model_data
      - notes
      - platform
      - revision
      - sample
      - sector
      - stale
      - thinned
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
          description: 'A time, or start/end with .. for an open end. A date alone
            means the midnight, UTC, that starts it: add T23:59:59Z to take in the
            whole day.'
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
    SectionBand:
      type: object
      properties:
        base_ft:
          type: integer
        top_ft:
          type: integer
        condition:
          type: string
          description: One of unknown, trace, light, ungraded, moderate, severe. From
            least to most; ungraded is ice of unknown severity.
        large_drops:
          type: boolean
      required:
      - base_ft
      - condition
      - large_drops
      - top_ft
    SectionCloud:
      type: object
      properties:
        base_ft:
          type: integer
        top_ft:
          type: integer
        source:
          type: string
          description: One of satellite, model. The satellite's is as it was at `image_time`.
      required:
      - base_ft
      - source
      - top_ft
    SectionColumn:
      type: object
      properties:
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
        time:
          type: string
          format: date-time
          description: When the aircraft passes.
        terrain_ft:
          type: integer
          description: 'The highest of the corridor, smoothed: not for terrain clearance.'
        lowest_clear_ft:
          type: integer
        temperature_c:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: At `temperature_altitudes_ft`.
        freezing_levels_ft:
          type: array
          items:
            type: integer
          description: Every crossing of 0 C, from the lowest.
        clouds:
          type: array
          items:
            $ref: '#/components/schemas/SectionCloud'
        bands:
          type: array
          items:
            $ref: '#/components/schemas/SectionBand'
          description: The worst across the corridor. Air in none has no icing.
      required:
      - bands
      - clouds
      - end_nm
      - freezing_levels_ft
      - lat
      - lon
      - lowest_clear_ft
      - start_nm
      - temperature_c
      - terrain_ft
      - time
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
    SourceAge:
      type: object
      properties:
        source:
          type: string
        time:
          type: string
          format: date-time
          nullable: true
          description: Of its newest image, analysis, report or model cycle.
        age_minutes:
          type: integer
          nullable: true
      required:
      - age_minutes
      - source
      - time
    SourceWord:
      type: object
      description: What one source says by itself.
      properties:
        source:
          type: string
        time:
          type: string
          format: date-time
          nullable: true
          description: Of its newest image, analysis, report or model cycle.
        age_minutes:
          type: integer
          nullable: true
        status:
          type: string
          description: ok, unknown, no_data or below_ground. Only ok has a chance.
        chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: any icing. Null where it is not known.'
        moderate_chance:
          type: number
          format: double
          nullable: true
          description: '0 to 1: moderate or greater. Null where it is not known.'
        large_drops:
          type: number
          format: double
          nullable: true
          description: '0 to 1: supercooled large drops. Null where it is not known.'
        severity:
          type: string
          nullable: true
          description: none, trace, light, moderate or severe. With status ok, null
            is ungraded ice.
        temperature_c:
          type: number
          format: double
          nullable: true
          description: For a column, at its worst ice.
        base_ft:
          type: integer
          nullable: true
          description: Of the likely layer, with no margin.
        top_ft:
          type: integer
          nullable: true
        basis:
          type: string
          nullable: true
          description: observed, nowcast or forecast.
      required:
      - age_minutes
      - base_ft
      - basis
      - chance
      - large_drops
      - moderate_chance
      - severity
      - source
      - status
      - temperature_c
      - time
      - top_ft
    SourcesEnum:
      enum:
      - satellite
      - cip
      - ifi
      - model
      - metar
      - pirep
      type: string
      description: |-
        * `satellite` - satellite
        * `cip` - cip
        * `ifi` - ifi
        * `model` - model
        * `metar` - metar
        * `pirep` - pirep
    Statistics:
      type: object
      properties:
        mosaic:
          $ref: '#/components/schemas/Mosaic'
        altitude_ft:
          type: number
          format: double
          nullable: true
          description: Of `blended_threat`; null for the column.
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
      - altitude_ft
      - covered_share
      - layers
      - mosaic
      - pixels
    StripPiece:
      type: object
      properties:
        start_nm:
          type: number
          format: double
        end_nm:
          type: number
          format: double
        condition:
          type: string
          description: One of none, unknown, trace, light, ungraded, moderate, severe.
      required:
      - condition
      - end_nm
      - start_nm
    StripReport:
      type: object
      properties:
        distance_nm:
          type: number
          format: double
        condition:
          type: string
          description: One of none, unknown, trace, light, ungraded, moderate, severe.
        raw:
          type: string
      required:
      - condition
      - distance_nm
      - raw
    TableAge:
      type: object
      properties:
        effective:
          type: string
          format: date
          nullable: true
          description: Of the oldest FAA table; null with none.
        age_days:
          type: integer
          nullable: true
        is_current:
          type: boolean
          description: Whether they are of the 28-day cycle in force.
        has_airways:
          type: boolean
        words:
          type: string
          description: The same, as a sentence.
      required:
      - age_days
      - effective
      - has_airways
      - is_current
      - words
    TokenPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/BoardToken'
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
    WatchBriefing:
      type: object
      description: Of what was left of the flight. The figures are null if it could
        not be briefed.
      properties:
        verdict:
          type: string
          description: As in `/api/v1/flight/`.
        summary:
          type: string
        worst:
          type: string
          description: With reports and advisories. One of none, unknown, trace, light,
            ungraded, moderate, severe.
        concerns:
          type: array
          items:
            type: string
          description: Each reason for an alert that holds now.
        warnings:
          type: array
          items:
            type: string
        distance_nm:
          type: number
          format: double
          nullable: true
          description: Of the whole flight.
        minutes_in_ice:
          type: number
          format: double
          nullable: true
        minutes_unknown:
          type: number
          format: double
          nullable: true
        sources:
          type: array
          items:
            type: string
        strip:
          type: array
          items:
            $ref: '#/components/schemas/StripPiece'
        reports:
          type: array
          items:
            $ref: '#/components/schemas/StripReport'
          description: Of ice on the path.
        inputs:
          type: string
          nullable: true
          description: A digest of all that it rested on.
      required:
      - concerns
      - distance_nm
      - inputs
      - minutes_in_ice
      - minutes_unknown
      - reports
      - sources
      - strip
      - summary
      - verdict
      - warnings
      - worst
    WatchPlanRequest:
      type: object
      properties:
        board:
          type: integer
          description: By default your first group's board, or else your own.
        path:
          type: string
          minLength: 1
          description: 'A route as filed: airports, navaids, fixes, airways, procedures,
            radials and positions.'
          maxLength: 3000
        altitude_ft:
          type: number
          format: double
          maximum: 60000
          minimum: 0
          nullable: true
          description: The cruise. Needed unless the path has a speed and level group.
        departure:
          type: string
          nullable: true
          description: 'A time, `now`, or by default `latest`: now on a live server,
            and in an archive its newest image''s time.'
        aircraft:
          allOf:
          - $ref: '#/components/schemas/AircraftEnum'
          description: |-
            By default, the slowest preset that flies so high and fast.

            * `piston_single` - piston_single
            * `fast_single` - fast_single
            * `piston_twin` - piston_twin
            * `turboprop` - turboprop
            * `light_jet` - light_jet
            * `jet` - jet
        speed_kt:
          type: number
          format: double
          maximum: 700
          minimum: 30
          nullable: true
          description: True airspeed. By default, the aircraft's.
        name:
          type: string
          minLength: 1
          maxLength: 80
        limit:
          allOf:
          - $ref: '#/components/schemas/LimitEnum'
          default: none
      required:
      - name
      - path
    WatchedFlight:
      type: object
      description: The columns of the CSV file too.
      properties:
        id:
          type: integer
        board:
          type: integer
        name:
          type: string
        path:
          type: string
        aircraft:
          type: string
        altitude_ft:
          type: number
          format: double
        speed_kt:
          type: number
          format: double
          nullable: true
        departure:
          type: string
          format: date-time
        arrival:
          type: string
          format: date-time
        limit:
          type: string
        status:
          type: string
          readOnly: true
          description: '`over`, `within`, or `unknown` if any of it is unknown, stale
            or not yet briefed.'
        summary:
          type: string
          readOnly: true
        briefed_at:
          type: string
          format: date-time
          nullable: true
        is_stale:
          type: boolean
          readOnly: true
          description: It is overdue for a briefing.
        is_replay:
          type: boolean
          description: It lies in the past, and flies on the archive's clock.
        ended_at:
          type: string
          format: date-time
          nullable: true
        removed_by:
          type: string
          description: Empty unless it was taken off the board.
        briefing:
          allOf:
          - $ref: '#/components/schemas/WatchBriefing'
          nullable: true
        briefing_url:
          type: string
          readOnly: true
          description: On the map, with its better plan.
        is_clearing:
          type: boolean
          readOnly: true
          description: Its ice has gone, but not yet for long enough.
        changes:
          type: array
          items:
            $ref: '#/components/schemas/FlightChange'
          readOnly: true
          description: 'Not yet acknowledged: the newest three.'
        change_count:
          type: integer
          readOnly: true
          description: Of all that are not yet acknowledged.
        undelivered:
          type: integer
          description: Deliveries of its alerts that have failed so far, or are overdue.
      required:
      - aircraft
      - altitude_ft
      - arrival
      - board
      - briefed_at
      - briefing
      - briefing_url
      - change_count
      - changes
      - departure
      - ended_at
      - id
      - is_clearing
      - is_replay
      - is_stale
      - limit
      - name
      - path
      - removed_by
      - speed_kt
      - status
      - summary
      - undelivered
    WayOut:
      type: object
      properties:
        above:
          allOf:
          - $ref: '#/components/schemas/Escape'
          description: The nearest, within the ceiling.
        below:
          allOf:
          - $ref: '#/components/schemas/Escape'
          description: The nearest that clears the terrain.
        warm_below_ft:
          type: integer
          nullable: true
          description: The highest warm air below that clears the terrain.
        lowest_clear_ft:
          type: integer
        words:
          type: string
      required:
      - above
      - below
      - lowest_clear_ft
      - warm_below_ft
      - words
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
        city:
          type: string
        state:
          type: string
          description: A US state or Canadian province, such as NV.
        country:
          type: string
          description: Its two-letter ISO code.
        elevation_ft:
          type: number
          format: double
          nullable: true
        distance_nm:
          type: number
          format: double
        via:
          type: string
          description: The airway or procedure that leads here.
      required:
      - city
      - country
      - distance_nm
      - elevation_ft
      - kind
      - label
      - lat
      - lon
      - name
      - state
      - via
    WorstIce:
      type: object
      properties:
        severity:
          type: string
          description: One of trace, light, ungraded, moderate, severe. From least
            to most; ungraded is ice of unknown severity.
        chance:
          type: number
          format: double
        where:
          type: string
          description: 'Such as: 12 NM past SAC.'
        distance_nm:
          type: number
          format: double
        lat:
          type: number
          format: double
        lon:
          type: number
          format: double
        altitude_ft:
          type: integer
        time:
          type: string
          format: date-time
      required:
      - altitude_ft
      - chance
      - distance_nm
      - lat
      - lon
      - severity
      - time
      - where
  securitySchemes:
    boardToken:
      type: http
      scheme: bearer
      description: Made on the page /dispatch/.
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    tokenAuth:
      type: apiKey
      in: header
      name: Authorization
      description: Token-based authentication with required prefix "Token"
