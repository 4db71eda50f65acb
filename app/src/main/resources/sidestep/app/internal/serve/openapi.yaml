# Served as /api/openapi.json. OpenApiTest holds it against the server.
openapi: 3.1.0
info:
  title: Sidestep
  version: "1"
  description: >-
    Watches and steers one running robot. A body is a JSON object of up to 4,096 bytes, or 256 KB for a route or a polygon.
    Values are SI,
    or strings with units, such as "90 deg". x-per-second is how often a route may be asked.
security: [{}, {token: []}]
paths:
  /:
    get:
      operationId: getPage
      summary: The page
      security: []
      x-per-second: 1000
      responses:
        "200": {description: The page, content: {text/html: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /{file}:
    get:
      operationId: getPageFile
      summary: A script or style sheet of the page
      security: []
      x-per-second: 1000
      parameters: [{name: file, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: The file, content: {text/*: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/openapi.json:
    get:
      operationId: getDescription
      summary: This description
      x-per-second: 100
      responses:
        "200":
          description: OpenAPI 3.1
          content: {application/json: {schema: {type: object, required: [openapi, paths]}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/world:
    get:
      operationId: getWorld
      summary: What does not change during the run
      x-per-second: 100
      responses:
        "200":
          description: Names, limits, the body, the fence and the map
          content: {application/json: {schema: {$ref: "#/components/schemas/World"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/state:
    get:
      operationId: getState
      summary: The latest state
      x-per-second: 1000
      responses:
        "200":
          description: The state
          content: {application/json: {schema: {$ref: "#/components/schemas/State"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/stream:
    get:
      operationId: streamStates
      summary: The state as server-sent events, about 20 a second, to up to 32 clients
      x-per-second: 100
      responses:
        "200":
          description: The data of each event is a State
          content: {text/event-stream: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/layers/path:
    get:
      operationId: getPath
      summary: The whole way that the robot means to go. Its version is in the state's `layers`
      x-per-second: 100
      responses:
        "200":
          description: Both lists are empty when there is no goal
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version, points, waypoints]
                properties:
                  version: {type: integer}
                  points: {type: array, items: {$ref: "#/components/schemas/Numbers"}, description: "x, y and z"}
                  waypoints: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/layers/scan:
    get:
      operationId: getScan
      summary: Where the beams of the lidar's latest scan ended, in the world
      x-per-second: 100
      responses:
        "200":
          description: While its version is 0 it may hold nothing else
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version]
                properties:
                  version: {type: integer}
                  points: {$ref: "#/components/schemas/Numbers", description: x and y in turn}
        default: {$ref: "#/components/responses/Refusal"}
  /api/layers/obstacles:
    get:
      operationId: getObstacles
      summary: The middles of the square cells in which the lidar has seen what is not on the map
      x-per-second: 100
      responses:
        "200":
          description: While its version is 0 it may hold nothing else
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version]
                properties:
                  version: {type: integer}
                  cell: {type: number}
                  points: {$ref: "#/components/schemas/Numbers", description: x and y in turn}
        default: {$ref: "#/components/responses/Refusal"}
  /api/layers/map:
    get:
      operationId: getBuiltMap
      summary: The map being built, for a robot that has a lidar and no map
      x-per-second: 100
      responses:
        "200":
          description: While its version is 0 it may hold nothing else
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version]
                properties:
                  version: {type: integer}
                  columns: {type: integer}
                  rows: {type: integer}
                  placement: {$ref: "#/components/schemas/Placement"}
                  bounds: {$ref: "#/components/schemas/Bounds"}
                  occupied: {$ref: "#/components/schemas/Runs"}
                  unknown: {$ref: "#/components/schemas/Runs"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/layers/covered:
    get:
      operationId: getCovered
      summary: Where the tool has passed in the last job of covering
      x-per-second: 100
      responses:
        "200":
          description: The lines that the robot has driven, and the tool's width
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version, width, lines]
                properties:
                  version: {type: integer}
                  width: {type: number}
                  lines: {type: array, items: {$ref: "#/components/schemas/Numbers"}, description: x and y in turn}
        default: {$ref: "#/components/responses/Refusal"}
  /api/goal:
    post:
      operationId: sendGoal
      summary: Goes to a point or a named place, in place of the goal or route
      x-per-second: 20
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Waypoint"}
            example: {x: 0.5, y: 0, heading: 90 deg}
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/route:
    post:
      operationId: sendRoute
      summary: Follows waypoints, a recorded path or a saved round, in place of the goal or route
      description: With a wait or a repeat it is a round, which passes over a place that is blocked.
      x-per-second: 20
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              oneOf: [{required: [waypoints]}, {required: [path]}, {required: [round]}]
              properties:
                waypoints:
                  description: The last is the goal
                  type: array
                  minItems: 1
                  items: {$ref: "#/components/schemas/Waypoint"}
                path: {$ref: "#/components/schemas/FileName"}
                round: {$ref: "#/components/schemas/FileName"}
                repeat: {$ref: "#/components/schemas/Repeat"}
            example: {waypoints: [{x: 0.5, y: 0}, {x: 0.5, y: 0.5, heading: 90 deg}]}
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/drive:
    post:
      operationId: drive
      summary: Drives by hand for 0.15 s, and pauses the goal or route. Send it every 50 ms
      description: >-
        What is left out is 0. A command beyond the ranges in the world's `drive` is scaled down. One
        that is all 0 ends hand driving, and leaves a goal or route alone.
      x-per-second: 100
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                forward: {$ref: "#/components/schemas/Quantity", description: m/s}
                sideways: {$ref: "#/components/schemas/Quantity", description: m/s to the left}
                vertical: {$ref: "#/components/schemas/Quantity", description: m/s upward}
                turn: {$ref: "#/components/schemas/Quantity", description: rad/s anticlockwise}
                ticket:
                  description: >-
                    The highest that an answer has given, or 0 at first. With it, a command that was
                    held up or overtaken on the way is not accepted.
                  type: integer
                  minimum: 0
            example: {forward: 0.1, turn: 20 deg/s}
      responses:
        "200":
          description: Whether it was accepted, and the ticket for the next
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [accepted, ticket]
                properties: {accepted: {type: boolean}, ticket: {type: integer}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/cancel:
    post:
      operationId: cancel
      summary: Drops the goal or route, and brings the robot to rest
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/pause:
    post:
      operationId: pause
      summary: Brings the robot to rest, and keeps its goal or route. The timeout does not run
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/resume:
    post:
      operationId: resume
      summary: Goes on with the goal or route that was paused
      x-per-second: 20
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/explore:
    post:
      operationId: explore
      summary: Maps all the floor that the robot can reach, and brings it back
      description: Any goal, route or cancel ends it, and a pause holds it. It needs a lidar.
      x-per-second: 20
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/cover:
    post:
      operationId: cover
      summary: Passes a tool over a polygon, or over all the floor that it can reach
      x-per-second: 20
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                width: {$ref: "#/components/schemas/Quantity", description: "The tool's, or else the robot's"}
                polygon: {$ref: "#/components/schemas/Polygon"}
                heading: {$ref: "#/components/schemas/Quantity", description: Of the stripes}
            example: {width: 30 cm, polygon: [[0, 0], [2, 0], [2, 1], [0, 1]]}
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/charge:
    post:
      operationId: charge
      summary: Docks at the charger
      x-per-second: 20
      responses:
        "200": {$ref: "#/components/responses/Order"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/zones:
    get:
      operationId: listZones
      summary: The zones that are saved with the map
      x-per-second: 20
      responses:
        "200":
          description: In alphabetical order
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [zones]
                properties: {zones: {type: array, items: {$ref: "#/components/schemas/Zone"}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: saveZone
      summary: Saves a zone, which holds at once
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [kind, polygon]
              properties:
                name: {$ref: "#/components/schemas/FileName", description: The date and time if left out}
                kind: {$ref: "#/components/schemas/ZoneKind"}
                polygon: {$ref: "#/components/schemas/Polygon"}
                speed: {$ref: "#/components/schemas/Quantity", description: For a slow zone}
                enabled: {type: boolean}
                replace: {$ref: "#/components/schemas/Replace"}
            example: {name: stairs, kind: keep-out, polygon: [[3, 0], [4, 0], [4, 1], [3, 1]]}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/zones/switch:
    post:
      operationId: switchZone
      summary: Switches a saved zone on or off
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name, enabled]
              properties:
                name: {$ref: "#/components/schemas/FileName"}
                enabled: {type: boolean}
            example: {name: stairs, enabled: false}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/zones/delete:
    post:
      operationId: deleteZone
      summary: Puts a zone in the trash
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Delete"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/rounds:
    get:
      operationId: listRounds
      summary: The names of the rounds that are saved with the map
      x-per-second: 20
      responses:
        "200":
          description: In alphabetical order
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [rounds]
                properties: {rounds: {type: array, items: {$ref: "#/components/schemas/FileName"}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: saveRound
      summary: Saves a round, and does not start it
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [waypoints]
              properties:
                name: {$ref: "#/components/schemas/FileName", description: The date and time if left out}
                waypoints: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Waypoint"}}
                repeat: {$ref: "#/components/schemas/Repeat"}
                replace: {$ref: "#/components/schemas/Replace"}
            example: {name: night, waypoints: [{place: hall, wait: 10}, {place: kitchen}], repeat: 3}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/rounds/delete:
    post:
      operationId: deleteRound
      summary: Puts a round in the trash
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Delete"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/clear-bumps:
    post:
      operationId: clearBumps
      summary: Forgets what the robot has bumped into or been stuck on. Cliffs stay
      x-per-second: 20
      responses:
        "200":
          description: How many were forgotten
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                properties: {cleared: {type: integer}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/stop:
    post:
      operationId: stop
      summary: Stops the motors at once
      description: If the world's `rearms` is true the robot waits, `disarmed`. Otherwise the run ends.
      responses:
        "200": {$ref: "#/components/responses/Stopped"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/rearm:
    post:
      operationId: rearm
      summary: Lets a disarmed robot be driven again. It is then `paused` or `idle`
      description: >-
        It is refused with 409 while the cause remains, as a pressed stop button does, and with the new reason if the
        robot is stopped again while its ESCs are arming.
      x-per-second: 20
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/shutdown:
    post:
      operationId: shutDown
      summary: Stops the motors at once, and ends the run
      responses:
        "200": {$ref: "#/components/responses/Stopped"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/pose:
    post:
      operationId: sendPose
      summary: Takes a measured pose, as from a camera. It may be judged an outlier
      x-per-second: 100
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              anyOf: [{required: [x, y]}, {required: [latitude, longitude]}]
              oneOf: [{required: [age]}, {required: [unix_time]}]
              properties:
                latitude: {type: number}
                longitude: {type: number}
                x: {$ref: "#/components/schemas/Quantity"}
                y: {$ref: "#/components/schemas/Quantity"}
                heading: {$ref: "#/components/schemas/Quantity"}
                age: {$ref: "#/components/schemas/Quantity"}
                unix_time: {$ref: "#/components/schemas/Quantity"}
                position_error: {$ref: "#/components/schemas/Quantity"}
                heading_error: {$ref: "#/components/schemas/Quantity"}
            example: {x: 0, y: 0, heading: 0, age: 0.1}
      responses:
        "200": {$ref: "#/components/responses/Verdict"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/set-pose:
    post:
      operationId: setPose
      summary: Says where the robot is on the map. It overrules earlier poses, and pauses a goal
      x-per-second: 20
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              oneOf: [{required: [x, y]}, {required: [latitude, longitude]}, {required: [place]}]
              properties:
                latitude: {type: number}
                longitude: {type: number}
                x: {$ref: "#/components/schemas/Quantity"}
                y: {$ref: "#/components/schemas/Quantity"}
                heading: {$ref: "#/components/schemas/Quantity", description: Kept if left out}
                place: {$ref: "#/components/schemas/PlaceName"}
            example: {x: 0, y: 0, heading: 90 deg}
      responses:
        "200": {$ref: "#/components/responses/Verdict"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/places:
    get:
      operationId: listPlaces
      summary: The named places
      x-per-second: 20
      responses:
        "200": {$ref: "#/components/responses/Places"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: savePlace
      summary: Saves where the robot stands, or the given point
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name]
              properties:
                name: {$ref: "#/components/schemas/PlaceName"}
                latitude: {type: number}
                longitude: {type: number}
                x: {$ref: "#/components/schemas/Quantity"}
                y: {$ref: "#/components/schemas/Quantity"}
                z: {$ref: "#/components/schemas/Quantity"}
                heading: {$ref: "#/components/schemas/Quantity"}
                replace: {$ref: "#/components/schemas/Replace"}
            example: {name: dock}
      responses:
        "200": {$ref: "#/components/responses/Places"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/places/rename:
    post:
      operationId: renamePlace
      summary: Renames a place
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name, to]
              properties:
                name: {$ref: "#/components/schemas/PlaceName"}
                to: {$ref: "#/components/schemas/PlaceName"}
                replace: {$ref: "#/components/schemas/Replace"}
            example: {name: dock, to: charger}
      responses:
        "200": {$ref: "#/components/responses/Places"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/places/delete:
    post:
      operationId: deletePlace
      summary: Puts a place in the trash
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [name]
              properties: {name: {$ref: "#/components/schemas/PlaceName"}}
            example: {name: dock}
      responses:
        "200": {$ref: "#/components/responses/Places"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/recording/start:
    post:
      operationId: startRecording
      summary: Begins to record where the robot goes, and puts any recording that was under way in the trash
      x-per-second: 5
      responses:
        "200": {$ref: "#/components/responses/Recording"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/recording/save:
    post:
      operationId: saveRecording
      summary: Ends the recording, and writes it as a file for `[path] file`
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Save"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/recording/discard:
    post:
      operationId: discardRecording
      summary: Ends the recording, and puts it in the trash
      x-per-second: 5
      responses:
        "200": {$ref: "#/components/responses/Recording"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/paths:
    get:
      operationId: listPaths
      summary: The names of the recorded paths
      x-per-second: 20
      responses:
        "200":
          description: In alphabetical order
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [paths]
                properties: {paths: {type: array, items: {$ref: "#/components/schemas/FileName"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/paths/rename:
    post:
      operationId: renamePath
      summary: Renames a recorded path
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Rename"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/paths/delete:
    post:
      operationId: deletePath
      summary: Puts a recorded path in the trash
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Delete"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/maps:
    get:
      operationId: listMaps
      summary: The names of the saved maps
      x-per-second: 20
      responses:
        "200":
          description: In alphabetical order
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [maps]
                properties: {maps: {type: array, items: {$ref: "#/components/schemas/FileName"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/maps/rename:
    post:
      operationId: renameMap
      summary: Renames a saved map, which keeps its places
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Rename"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/maps/delete:
    post:
      operationId: deleteMap
      summary: Puts a saved map in the trash
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Delete"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/trash:
    get:
      operationId: listTrash
      summary: The paths, the maps and this map's places, zones and rounds that were replaced or deleted
      x-per-second: 20
      responses:
        "200":
          description: The newest comes first
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [trash]
                properties:
                  trash:
                    type: array
                    items:
                      type: object
                      additionalProperties: false
                      required: [id, kind, name, time, file]
                      properties:
                        id: {type: integer}
                        kind: {enum: [place, path, map, zone, round]}
                        name: {type: string}
                        time: {type: string, format: date-time}
                        file: {type: string, description: Where it was}
        default: {$ref: "#/components/responses/Refusal"}
  /api/trash/restore:
    post:
      operationId: restore
      summary: Takes something out of the trash
      x-per-second: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [id]
              properties:
                id: {type: integer}
                name: {type: string, description: Its old one if left out}
                replace: {$ref: "#/components/schemas/Replace"}
            example: {id: 1767225600000, replace: true}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/map/save:
    post:
      operationId: saveMap
      summary: Writes the map and all that the lidar has seen as a ROS map, to which the places then belong too
      x-per-second: 5
      requestBody: {$ref: "#/components/requestBodies/Save"}
      responses:
        "200": {$ref: "#/components/responses/Saved"}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "SIDESTEP_TOKEN, if the server was given one"}
  requestBodies:
    Save:
      required: true
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            properties:
              name: {$ref: "#/components/schemas/FileName", description: The date and time if left out}
              replace: {$ref: "#/components/schemas/Replace"}
          example: {name: ground-floor}
    Rename:
      required: true
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [name, to]
            properties:
              name: {$ref: "#/components/schemas/FileName"}
              to: {$ref: "#/components/schemas/FileName"}
              replace: {$ref: "#/components/schemas/Replace"}
          example: {name: hall, to: upstairs}
    Delete:
      required: true
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [name]
            properties:
              name: {$ref: "#/components/schemas/FileName"}
          example: {name: hall}
  responses:
    Refusal:
      description: >-
        It closes the connection, and leaves the robot doing what it was. 400 is a bad or unreachable
        value, 401 and 403 are for access, 404 is an unknown route or name, 405 a wrong method, 409 a
        robot or file that is in no state for it, 413 a long body, 429 too many requests, 431 long
        headers, 503 a busy server, and 507 a file that cannot be written.
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [error]
            properties:
              error: {type: string}
              taken: {type: string, description: "The stored name that is in the way, if one is"}
    Order:
      description: It is done when the state's goal.id has reached this id, and it is not moving or paused
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [id]
            properties: {id: {type: integer}, job: {$ref: "#/components/schemas/Job"}}
    Status:
      description: The status once the loop has acted
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [status]
            properties: {status: {$ref: "#/components/schemas/Status"}}
    Stopped:
      description: The stop is on its way to the motors
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [stopped]
            properties: {stopped: {const: true}}
    Verdict:
      description: What the loop made of the pose
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [used, verdict, reason]
            properties:
              used: {type: boolean}
              verdict:
                enum: [fused, set_frame, moved_frame, placed, outlier, contradicted, dropped, out_of_time, invalid, simulated]
              reason: {type: string}
              shift: {type: number, description: How far the estimate moved}
              turn: {type: number}
    Places:
      description: All the places, as their file now holds them
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [places, file]
            properties:
              file: {type: string, description: On the robot}
              name: {$ref: "#/components/schemas/PlaceName", description: Of the place that was changed}
              trash: {$ref: "#/components/schemas/Trashed"}
              places:
                type: array
                items:
                  type: object
                  required: [name]
                  properties: {name: {$ref: "#/components/schemas/PlaceName"}}
                  additionalProperties: {type: number, description: "x, y, and perhaps z, heading, latitude and longitude"}
    Recording:
      description: Whether one is under way
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [recording]
            properties: {recording: {type: boolean}, trash: {$ref: "#/components/schemas/Trashed"}}
    Saved:
      description: It is on the disk
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [name, file]
            properties:
              name: {type: string, description: As it is stored}
              file: {type: string, description: On the robot}
              trash: {$ref: "#/components/schemas/Trashed"}
  schemas:
    Quantity: {type: [number, string]}
    Measured: {type: [number, "null"], description: Null if it is unknown or not finite}
    Numbers: {type: array, items: {$ref: "#/components/schemas/Measured"}}
    Named: {type: object, additionalProperties: {$ref: "#/components/schemas/Measured"}}
    Range: {$ref: "#/components/schemas/Numbers", minItems: 2, maxItems: 2}
    PlaceName: {type: string, minLength: 1, maxLength: 40, description: Any printable text}
    FileName: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_-]{0,39}$"}
    Replace: {type: boolean, description: "Without it, a name that is in use in any case gets 409"}
    Trashed: {type: integer, description: "The id in the trash of what this replaced or deleted, if anything"}
    Waypoint:
      description: As a [[waypoint]] in a file. Your own equations use the names of their position
      type: object
      properties:
        place: {$ref: "#/components/schemas/PlaceName", description: "In place of x, y, z and heading"}
        latitude: {type: number, description: "In degrees. With longitude, in place of x and y for a robot with GNSS"}
        longitude: {type: number}
        x: {$ref: "#/components/schemas/Quantity"}
        y: {$ref: "#/components/schemas/Quantity"}
        z: {$ref: "#/components/schemas/Quantity"}
        heading: {$ref: "#/components/schemas/Quantity"}
        speed: {$ref: "#/components/schemas/Quantity"}
        radius: {$ref: "#/components/schemas/Quantity"}
        reverse: {type: boolean}
        stop: {type: boolean}
        wait: {$ref: "#/components/schemas/Quantity", description: How long a route stays there}
    Repeat: {oneOf: [{type: integer, minimum: 1}, {const: forever}], description: The number of laps}
    Geodetic:
      type: object
      required: [latitude, longitude]
      properties: {latitude: {type: number}, longitude: {type: number}}
    Polygon:
      type: array
      minItems: 3
      items: {oneOf: [{type: array, items: {$ref: "#/components/schemas/Quantity"}}, {$ref: "#/components/schemas/Geodetic"}]}
    ZoneKind: {enum: [keep-out, keep-in, slow]}
    Zone:
      type: object
      additionalProperties: false
      required: [name, kind, polygon, enabled]
      properties:
        name: {$ref: "#/components/schemas/FileName"}
        kind: {$ref: "#/components/schemas/ZoneKind"}
        polygon: {$ref: "#/components/schemas/Polygon"}
        speed: {type: number}
        enabled: {type: boolean}
    Job:
      description: The job that is under way, or the last if no other order has come since
      type: object
      additionalProperties: false
      required: [kind]
      properties:
        kind: {enum: [explore, round, cover, charge]}
        doing: {type: string, description: "For people, while it is under way"}
        outcome: {type: string, description: Once it has ended}
        reason: {type: string}
        charges: {type: integer, description: How often it has broken off to charge}
        tries: {type: integer, description: At docking}
        area: {type: number, description: The floor that the tool can reach}
        covered: {type: number, description: The part of that which it has passed over}
        driven: {type: number}
        lap: {type: integer}
        visits: {type: integer}
        misses: {type: integer}
        passed_over:
          description: The last 20
          type: array
          items:
            type: object
            additionalProperties: false
            properties: {place: {type: string}, lap: {type: integer}, reason: {type: string}}
    Status:
      description: The last three say how the last goal ended
      enum: [starting, idle, moving, manual, paused, disarmed, stopped, arrived, stalled, timeout]
    State:
      type: object
      additionalProperties: false
      required: [status, time, state, heading, command, goal, plan, obstacles, health]
      properties:
        status: {$ref: "#/components/schemas/Status"}
        reason: {type: string, description: "Why it is disarmed, or why the run has ended"}
        outcome: {enum: [arrived, timeout, stalled, collided, interrupted, fault, violated]}
        notice: {type: string, description: "What limits an armed robot, such as a pressed bumper or a covered goal"}
        recording:
          description: Present while a drive is being recorded
          type: object
          additionalProperties: false
          properties: {points: {type: integer}, length: {type: number}}
        started: {type: string, format: date-time, description: As in the world}
        saves: {type: integer, description: "It rises when a client changes anything that is saved"}
        time: {$ref: "#/components/schemas/Measured"}
        state: {$ref: "#/components/schemas/Named"}
        true_state: {$ref: "#/components/schemas/Named", description: The emulator's own pose}
        heading: {$ref: "#/components/schemas/Measured"}
        command: {$ref: "#/components/schemas/Named"}
        goal: {$ref: "#/components/schemas/Named", description: "id, the target, distance and angle"}
        doubt: {$ref: "#/components/schemas/Measured", description: How far the position may be out; null while it is unknown}
        gnss:
          $ref: "#/components/schemas/Geodetic"
          description: Where the robot takes itself to be, and how good its receiver's newest fix is
          properties: {quality: {enum: [none, plain, dgps, float, rtk]}, error: {type: number}}
        job: {$ref: "#/components/schemas/Job"}
        charging: {type: boolean, description: Whether it has contact with its charger}
        has_goal: {type: boolean, description: "False before the first goal, and after a cancel"}
        layers: {$ref: "#/components/schemas/Named", description: "Each layer's version; 0 while it is empty"}
        plan: {$ref: "#/components/schemas/Numbers", description: x and y in turn}
        obstacles: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
        tracks:
          description: What the lidar sees move, each as x, y, radius, and the x and y of its velocity
          type: array
          items: {$ref: "#/components/schemas/Numbers"}
        bumps: {type: array, items: {$ref: "#/components/schemas/Numbers"}, description: "x, y and radius"}
        cliffs: {type: array, items: {$ref: "#/components/schemas/Numbers"}, description: "x, y and radius"}
        health: {$ref: "#/components/schemas/Named"}
    World:
      type: object
      additionalProperties: false
      required: [title, states, position, inputs, radius]
      properties:
        rearms: {type: boolean, description: Whether it waits after a stop}
        explores: {type: boolean, description: Whether it can explore}
        works: {type: boolean, description: Whether it can cover a floor and dock}
        takes_zones: {type: boolean, description: Whether zones can be saved while it runs}
        charger: {type: string, description: The name of the place at which it charges}
        origin: {$ref: "#/components/schemas/Geodetic", description: "Of x = y = 0, for a robot with GNSS"}
        tool_width: {type: number, description: If the files give one}
        zones:
          description: Those of the files. The saved ones are at /api/zones
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              kind: {$ref: "#/components/schemas/ZoneKind"}
              rings: {type: array, items: {$ref: "#/components/schemas/Polygon"}, description: Outlines and holes}
        saves_map: {type: boolean, description: Whether it has a lidar's map to save}
        drive:
          description: The range of each way in which it can be driven by hand; absent if there is none
          type: object
          additionalProperties: false
          properties:
            forward: {$ref: "#/components/schemas/Range"}
            sideways: {$ref: "#/components/schemas/Range"}
            vertical: {$ref: "#/components/schemas/Range"}
            turn: {$ref: "#/components/schemas/Range"}
            turn_radius: {type: number, description: A car turns no faster than forward over this}
        title: {type: string}
        states: {type: array, items: {type: string}}
        position: {type: array, items: {type: string}}
        attitude: {type: array, items: {type: string}, description: "A heading, or a quaternion's four parts"}
        goal_keys: {type: array, items: {type: string}, description: Empty if it takes no goals}
        sets_pose: {type: boolean, description: Whether it can be told where it is}
        started: {type: string, format: date-time, description: It tells one run from the next}
        units: {type: object, additionalProperties: {type: string}, description: Of the states and inputs}
        has_heading: {type: boolean}
        length_unit: {type: string}
        period: {type: number}
        inputs: {type: object, additionalProperties: {$ref: "#/components/schemas/Range"}}
        radius: {type: number}
        footprint: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
        outline: {$ref: "#/components/schemas/Numbers"}
        waypoints: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
        path: {type: array, items: {$ref: "#/components/schemas/Numbers"}}
        max_depth: {$ref: "#/components/schemas/Measured"}
        fence: {type: object, additionalProperties: {$ref: "#/components/schemas/Range"}}
        map:
          type: object
          additionalProperties: false
          properties:
            url: {type: string, description: "A PNG, as a data URL"}
            placement: {$ref: "#/components/schemas/Placement"}
            bounds: {$ref: "#/components/schemas/Bounds"}
    Placement:
      $ref: "#/components/schemas/Numbers"
      description: SVG's matrix from the unit square that a picture fills to the world
    Runs:
      description: The lengths of the runs of cells, row after row, that are in turn outside and in a set
      type: array
      items: {type: integer}
    Bounds:
      description: The lowest and the highest corner of the part that is worth showing, if there is one
      type: array
      items: {$ref: "#/components/schemas/Numbers"}
