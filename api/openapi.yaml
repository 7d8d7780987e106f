openapi: 3.0.3
info:
  title: schedd
  version: "1"
  description: |
    Computes broadcast schedules. Every answer is a checked plan with a proven bound.

    A body may hold 128 MiB (`--max-body`) and a list 2,000,000 rows. Unknown fields, duplicate keys
    and `null` are errors. Results may gain fields in later releases.

    A solve also takes its main list as CSV or a workbook, with the other fields in the query. A field
    in the query overrides one in a JSON body.
  license:
    name: MIT
servers:
  - url: /
security:
  - {}
  - bearer: []
  - apiKey: []
tags:
  - name: multicast
    description: Batch bookings into streams on a few channels.
  - name: allocation
    description: Assign items to channels that each repeat their items in turn.
  - name: pull
    description: Answer requests for pages, one page per slot and channel.
  - name: carousel
    description: Build a repeating packet schedule for listeners who send no requests.
  - name: schedules
    description: Live schedules, which take bookings one at a time and keep every promise. Any replica can answer for any schedule.
  - name: jobs
    description: Requests that are stored and answered later. Any replica can answer for any job.
  - name: webhooks
    description: Receivers to which a key's events are sent.
  - name: service
    description: Probes, metrics and this contract.

paths:
  /v1/multicast:
    post:
      tags: [multicast]
      operationId: solveMulticast
      summary: Schedule streams for bookings
      description: |
        A booking is served by the first stream of its title that starts at or after `at`. A stream
        holds one channel over `[start, start + duration)`. Minimises
        Σ weight × wait + `stream_cost` × streams, where a declined booking waits for its `decline_cost`.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/duration"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/grid"
        - $ref: "#/components/parameters/max_wait"
        - $ref: "#/components/parameters/max_streams"
        - $ref: "#/components/parameters/stream_cost"
        - $ref: "#/components/parameters/not_before"
        - $ref: "#/components/parameters/titles"
        - $ref: "#/components/parameters/pinned"
        - $ref: "#/components/parameters/outages"
        - $ref: "#/components/parameters/lineup"
        - $ref: "#/components/parameters/turnaround"
        - $ref: "#/components/parameters/decline_cost"
        - $ref: "#/components/parameters/hint"
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/timezone"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/date_order"
        - $ref: "#/components/parameters/date"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MulticastRequest"}
            examples:
              numbers:
                summary: Four bookings on two channels
                value: {duration: 4, channels: 2, bookings: [{at: 0}, {at: 1}, {at: 3}, {at: 6}]}
              instants:
                summary: An evening in Rome, with an announced stream
                value:
                  duration: 1h57m
                  channels: 2
                  timezone: Europe/Rome
                  unit: minutes
                  pinned: [{start: "2027-03-05T20:00:00"}]
                  bookings:
                    - {id: b1, at: "2027-03-05T19:50:00"}
                    - {id: b2, at: "2027-03-05T20:20:00", weight: 3}
                    - {id: b3, at: "2027-03-05T20:35:00", max_wait: 30m}
          text/csv: &table
            schema:
              description: The main list, one row each, under a header that names its fields.
              type: string
              format: binary
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: &multicastUpload
            schema:
              description: The bookings, and other lists as tables or JSON files of their own. Parts that are not files count as query parameters.
              type: object
              properties:
                file: &uploadedFile {type: string, format: binary, description: "A table, a workbook or a JSON request."}
                titles: {type: string, format: binary, description: "Columns `id`, `duration`, `name`, `channels`, `from` and `to`, with a row for each window."}
                lineup: {type: string, format: binary, description: "Columns `id`, `name` and `url`."}
                pinned: {type: string, format: binary, description: "Columns `start`, `title` and `channel`."}
                outages: {type: string, format: binary, description: "Columns `from`, `to`, and `channel` or `channels`."}
                hint: {type: string, format: binary, description: "An earlier result, as JSON or CSV."}
      responses:
        "200":
          description: The result, whatever its status.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MulticastResult"}
            text/csv: &file
              schema: {type: string, format: binary}
            image/svg+xml: *file
            text/calendar: *file
            application/xml: *file
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}

  /v1/multicast/evaluate:
    post:
      tags: [multicast]
      operationId: evaluateMulticast
      summary: Check and score a timetable
      description: Takes a request with a `plan`, such as one from a result, and checks every rule.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MulticastEvaluateRequest"}
            example:
              duration: 4
              bookings: [{at: 0}, {at: 1}, {at: 3}, {at: 6}]
              plan: {streams: [{start: 1, channel: 1}, {start: 6, channel: 1}]}
      responses:
        "200":
          description: The verdict, also for a plan that breaks rules.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MulticastEvaluation"}
        default: {$ref: "#/components/responses/Error"}

  /v1/multicast/capacity:
    post:
      tags: [multicast]
      operationId: multicastCapacity
      summary: Find how many channels are needed
      description: |
        Solves the request for each of a range of channel counts, and finds the fewest channels that
        meet a mean or a longest wait. `time_limit` covers all of it.

        A count keeps the channels up to that number, so one that lacks a channel which a title, a pin or
        an outage names is infeasible. Channels beyond the line-up carry only titles that have no `channels`.
        No booking is declined to meet a target.

        As a job, its `problem` is `capacity` and its result is JSON. With a target, the job's `progress`
        has a count that works as `objective`, and one that is proved to be needed as `bound`. With no
        target, `progress` stays null.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/min_channels"
        - $ref: "#/components/parameters/max_channels"
        - $ref: "#/components/parameters/target_mean_wait"
        - $ref: "#/components/parameters/target_max_wait"
        - $ref: "#/components/parameters/duration"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/grid"
        - $ref: "#/components/parameters/max_wait"
        - $ref: "#/components/parameters/max_streams"
        - $ref: "#/components/parameters/stream_cost"
        - $ref: "#/components/parameters/not_before"
        - $ref: "#/components/parameters/titles"
        - $ref: "#/components/parameters/pinned"
        - $ref: "#/components/parameters/outages"
        - $ref: "#/components/parameters/lineup"
        - $ref: "#/components/parameters/turnaround"
        - $ref: "#/components/parameters/decline_cost"
        - $ref: "#/components/parameters/hint"
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/timezone"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/date_order"
        - $ref: "#/components/parameters/date"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MulticastCapacityRequest"}
            example: {duration: 4, max_channels: 4, target_mean_wait: 0.5, bookings: [{at: 0}, {at: 1}, {at: 3}, {at: 6}]}
          text/csv: *table
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: *multicastUpload
      responses:
        "200":
          description: The curve, and the fewest channels if a target was given.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Capacity"}
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}

  /v1/multicast/preview:
    post:
      tags: [multicast]
      operationId: previewMulticast
      summary: See how a request is read
      description: Reads a request or a table as a solve would, sums it up, and suggests a number of channels. It does not solve.
      parameters:
        - $ref: "#/components/parameters/duration"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/grid"
        - $ref: "#/components/parameters/max_wait"
        - $ref: "#/components/parameters/max_streams"
        - $ref: "#/components/parameters/stream_cost"
        - $ref: "#/components/parameters/not_before"
        - $ref: "#/components/parameters/titles"
        - $ref: "#/components/parameters/pinned"
        - $ref: "#/components/parameters/outages"
        - $ref: "#/components/parameters/lineup"
        - $ref: "#/components/parameters/turnaround"
        - $ref: "#/components/parameters/decline_cost"
        - $ref: "#/components/parameters/hint"
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/timezone"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/date_order"
        - $ref: "#/components/parameters/date"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/MulticastRequest"}
            example: {duration: 4, bookings: [{at: 0}, {at: 1}, {at: 3}, {at: 6}]}
          text/csv: *table
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: *multicastUpload
      responses:
        "200":
          description: What was read.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MulticastPreview"}
        default: {$ref: "#/components/responses/Error"}

  /v1/allocation:
    post:
      tags: [allocation]
      operationId: solveAllocation
      summary: Assign items to channels
      description: |
        Each channel repeats its items in turn. Minimises the average expected delay: ½ Σ over
        channels of (sum of lengths × sum of probabilities).
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/epsilon"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AllocationRequest"}
            example:
              channels: 2
              items: [{id: news, popularity: 6}, {id: sport, popularity: 3, length: 2}, {id: maps, popularity: 1, length: 5}]
          text/csv: *table
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: &upload
            schema:
              description: One file. Other parts count as query parameters.
              type: object
              properties:
                file: *uploadedFile
      responses:
        "200":
          description: The result, whatever its status.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AllocationResult"}
            text/csv: *file
            image/svg+xml: *file
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}

  /v1/allocation/evaluate:
    post:
      tags: [allocation]
      operationId: evaluateAllocation
      summary: Check and score an allocation
      description: Takes a request with a `plan`, such as one from a result, and checks every rule.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AllocationEvaluateRequest"}
            example:
              channels: 2
              items: [{id: news, popularity: 6}, {id: sport, popularity: 3, length: 2}, {id: maps, popularity: 1, length: 5}]
              plan: {channels: [{items: [news]}, {items: [sport, maps]}]}
      responses:
        "200":
          description: The verdict, also for a plan that breaks rules.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AllocationEvaluation"}
        default: {$ref: "#/components/responses/Error"}

  /v1/pull:
    post:
      tags: [pull]
      operationId: solvePull
      summary: Schedule broadcasts for page requests
      description: |
        A request is served by the first broadcast of its page in a slot after `at`. Its response is
        that slot − `at`.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/goal"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PullRequest"}
            example:
              goal: max_response
              requests: [{page: a, at: 0}, {page: b, at: 0}, {page: a, at: 1}]
          text/csv: *table
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: *upload
      responses:
        "200":
          description: The result, whatever its status.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PullResult"}
            text/csv: *file
            image/svg+xml: *file
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}

  /v1/pull/evaluate:
    post:
      tags: [pull]
      operationId: evaluatePull
      summary: Check and score a broadcast schedule
      description: Takes a request with a `plan`, such as one from a result, and checks every rule.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PullEvaluateRequest"}
            example:
              goal: max_response
              requests: [{page: a, at: 0}, {page: b, at: 0}, {page: a, at: 1}]
              plan: {broadcasts: [{at: 1, channel: 1, page: b}, {at: 2, channel: 1, page: a}]}
      responses:
        "200":
          description: The verdict, also for a plan that breaks rules.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PullEvaluation"}
        default: {$ref: "#/components/responses/Error"}

  /v1/carousel:
    post:
      tags: [carousel]
      operationId: solveCarousel
      summary: Build a data carousel
      description: |
        A listener tunes in at a random instant, hears all channels, and is served when it has every
        packet of its item. Minimises expected service time plus cost per slot.
      parameters:
        - $ref: "#/components/parameters/Prefer"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/channels"
        - $ref: "#/components/parameters/max_period"
        - $ref: "#/components/parameters/algorithm"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/gap_limit"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/sheet"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CarouselRequest"}
            example:
              max_period: 12
              items: [{id: news, popularity: 5, length: 3}, {id: clock, popularity: 9, max_service: 6}]
          text/csv: *table
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *table
          multipart/form-data: *upload
      responses:
        "200":
          description: The result, whatever its status.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CarouselResult"}
            text/csv: *file
            image/svg+xml: *file
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}

  /v1/carousel/evaluate:
    post:
      tags: [carousel]
      operationId: evaluateCarousel
      summary: Check and score a carousel
      description: Takes a request with a `plan`, such as one from a result, and checks every rule.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CarouselEvaluateRequest"}
            example:
              max_period: 12
              items: [{id: news, popularity: 5, length: 3}, {id: clock, popularity: 9, max_service: 6}]
              plan: {period: 4, channels: [{runs: [{item: news, slots: 3}, {item: clock, slots: 1}]}]}
      responses:
        "200":
          description: The verdict, also for a plan that breaks rules.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/CarouselEvaluation"}
        default: {$ref: "#/components/responses/Error"}

  /v1/jobs:
    get:
      tags: [jobs]
      operationId: listJobs
      summary: List jobs
      description: The caller's jobs, newest first.
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/JobState"}}
        - {name: limit, in: query, description: The most jobs on a page., schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
        - {name: cursor, in: query, description: The `next_cursor` of the page before., schema: {type: string, maxLength: 128}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobList"}
        default: {$ref: "#/components/responses/Error"}

  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      tags: [jobs]
      operationId: getJob
      summary: Get a job
      description: Its state and progress.
      parameters:
        - name: wait
          in: query
          description: Holds the reply until the job ends, for at most this long, such as `20s`. Capped at 55 s.
          schema: {type: string, maxLength: 64}
      responses:
        "200": &job
          description: The job.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      tags: [jobs]
      operationId: deleteJob
      summary: Delete a job
      description: Stops the job and erases it with its request and result.
      responses:
        "204": {description: It is gone.}
        default: {$ref: "#/components/responses/Error"}

  /v1/jobs/{id}/result:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      tags: [jobs]
      operationId: getJobResult
      summary: Get a job's result
      description: What the synchronous route would have answered; 409 while there is none.
      parameters:
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The result of the job's problem.
          content:
            application/json:
              schema:
                anyOf:
                  - $ref: "#/components/schemas/MulticastResult"
                  - $ref: "#/components/schemas/AllocationResult"
                  - $ref: "#/components/schemas/PullResult"
                  - $ref: "#/components/schemas/CarouselResult"
                  - $ref: "#/components/schemas/Capacity"
            text/csv: *file
            image/svg+xml: *file
            text/calendar: *file
            application/xml: *file
        default: {$ref: "#/components/responses/Error"}

  /v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      tags: [jobs]
      operationId: followJob
      summary: Follow a job
      description: |
        Server-sent events named `state` and `progress`, each with the whole job as its data. The stream
        starts with the job as it is, and ends after a final state. If it ends earlier, connect again.
        The event with a final state has the id `end`.
      parameters:
        - name: Last-Event-ID
          in: header
          description: The id of the last event received, as `EventSource` sends it when it reconnects.
          schema: {type: string}
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: {type: string}
        "204":
          description: The job has ended, and `Last-Event-ID` says that the client has its last event.
        default: {$ref: "#/components/responses/Error"}

  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      tags: [jobs]
      operationId: cancelJob
      summary: Cancel a job
      description: |
        Stops the search; the best plan so far becomes the result. The reply waits up to 5 s for that.
        A job that had not started has no result, and one that has ended stays as it is.
      responses:
        "200": *job
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules:
    get:
      tags: [schedules]
      operationId: listSchedules
      summary: List schedules
      description: The caller's schedules by id, without their settings.
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleList"}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    put:
      tags: [schedules]
      operationId: putSchedule
      summary: Create or change a schedule
      description: |
        Replaces all the settings. A change that would break a promise is a 409 that names the
        bookings in `bookings`, and changes nothing.
      parameters:
        - $ref: "#/components/parameters/IfMatch"
        - name: If-None-Match
          in: header
          description: With `*`, the schedule is only created; 412 if it exists.
          schema: {type: string, maxLength: 1024}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScheduleSettings"}
            example:
              titles: [{id: metropolis, duration: 2h33m}, {id: nosferatu, duration: 94m}]
              channels: 4
              grid: 5m
              max_wait: 30m
              timezone: Europe/Rome
      responses:
        "200": &schedule
          description: The schedule.
          headers:
            ETag:
              description: Names this version of the settings, for `If-Match`. Bookings do not change it.
              required: true
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Schedule"}
        "201": *schedule
        default: {$ref: "#/components/responses/Error"}
    get:
      tags: [schedules]
      operationId: getSchedule
      summary: Get a schedule
      description: Its settings, its time, its outages and its statistics.
      responses:
        "200": *schedule
        default: {$ref: "#/components/responses/Error"}
    delete:
      tags: [schedules]
      operationId: deleteSchedule
      summary: Delete a schedule
      description: Erases it with its bookings, streams and events. Open promises end with it.
      parameters:
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/bookings:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    post:
      tags: [schedules]
      operationId: book
      summary: Take a booking
      description: |
        Promises a start by `latest`, and stores the booking with a plan that has room for it. With no
        room the answer is 409, whose `offer.start` is the earliest that could be promised.

        A booking whose answer was lost can be sent again with the same `id` or `Idempotency-Key`. The
        answer is then 200 and the booking as it stands, or 422 if the request differs. A refusal is
        not stored, so its repeat is decided anew.
      parameters:
        - name: Idempotency-Key
          in: header
          description: Makes a repeat safe for a booking that has no `id`. Bare or a quoted string.
          schema: {type: string, maxLength: 255}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScheduleBookingRequest"}
            example: {id: order-1041, title: nosferatu}
      responses:
        "201": &scheduleBooking
          description: The booking.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleBooking"}
        "200": *scheduleBooking
        default: {$ref: "#/components/responses/Error"}
    get:
      tags: [schedules]
      operationId: listBookings
      summary: List bookings
      description: In the order in which they were accepted.
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/ScheduleBookingState"}}
        - {name: stream, in: query, description: Only the bookings of the stream with this id., schema: {type: string, maxLength: 64}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleBookingList"}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/bookings/{booking}:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
      - {name: booking, in: path, required: true, description: "The booking's id, percent-encoded.", schema: {type: string}}
    get:
      tags: [schedules]
      operationId: getBooking
      summary: Get a booking
      description: The booking as it stands.
      responses:
        "200": *scheduleBooking
        default: {$ref: "#/components/responses/Error"}
    delete:
      tags: [schedules]
      operationId: cancelBooking
      summary: Cancel a booking
      description: Its stream goes too, unless it is fixed, pinned or still wanted. Cancelling twice does no harm.
      responses:
        "200": *scheduleBooking
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/offers:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    get:
      tags: [schedules]
      operationId: getOffers
      summary: Ask when a booking would start
      description: The start that a booking would get now. Nothing is held.
      parameters:
        - {name: title, in: query, description: "The title's id. Default: one offer for each title.", schema: {type: string, maxLength: 256}}
        - {name: at, in: query, description: "When the viewer is ready. Default now.", schema: {$ref: "#/components/schemas/Instant"}}
      responses:
        "200":
          description: The offers.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleOffers"}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/streams:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    get:
      tags: [schedules]
      operationId: listStreams
      summary: Get the timetable
      description: |
        The streams that start in `[from, to)`, by start; at most 100,000. `ics`, `xmltv` and `m3u` are
        the feeds: they have an `ETag`, and `token` opens them in place of a key.
      parameters:
        - {name: from, in: query, description: "Default: far enough back to include the streams that are running.", schema: {$ref: "#/components/schemas/Instant"}}
        - {name: to, in: query, description: "Default: no end.", schema: {$ref: "#/components/schemas/Instant"}}
        - name: format
          in: query
          description: |
            The form of the timetable, if `Accept` does not say. `csv-bookings` has a row for each
            booking of these streams. `xmltv` holds only streams that can no longer move in time, and
            `ics` also the others, as `TENTATIVE`. `m3u` lists the channels that have a `url`.
          schema: {type: string, enum: [json, csv, csv-excel, csv-bookings, csv-bookings-excel, svg, ics, xmltv, m3u]}
        - {name: token, in: query, description: "The schedule's `feed_token`. A wrong one, or a format that is no feed, is a 401.", schema: {type: string}}
        - {name: If-None-Match, in: header, description: The `ETag` of a feed that you have., schema: {type: string}}
      responses:
        "304": {description: The feed has not changed.}
        "200":
          description: The streams.
          headers:
            ETag: {description: Names what a feed shows. Other formats have none., schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleStreamList"}
            text/csv: *file
            image/svg+xml: *file
            text/calendar: *file
            application/xml: *file
            audio/x-mpegurl: *file
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/feed-token:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    post:
      tags: [schedules]
      operationId: replaceFeedToken
      summary: Replace the feed token
      description: The old one stops working at once, on every replica.
      responses:
        "200":
          description: The new token.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleFeedToken"}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/outages:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    post:
      tags: [schedules]
      operationId: addOutage
      summary: Take a channel down
      description: |
        A stream that the outage hits before it starts moves to another channel if it can. Otherwise
        its bookings are planned again, and each broken promise is marked `late`. A stream that is
        running when the outage begins is interrupted. An outage is never refused for what it breaks.
        One that the schedule has already is answered with its `id` and empty lists, and does nothing more.
      parameters:
        - {name: dry_run, in: query, description: "Answer 200 with what would happen now, and change nothing.", schema: {type: boolean}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScheduleOutageRequest"}
            example: {channel: 2, to: "2027-03-05T23:00:00+01:00"}
      responses:
        "201": &outageEffect
          description: The outage, and what it does.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleOutageEffect"}
        "200": *outageEffect
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/outages/{outage}:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
      - {name: outage, in: path, required: true, description: The outage's id., schema: {type: string}}
    delete:
      tags: [schedules]
      operationId: endOutage
      summary: End an outage
      description: The channel works again from now. What the outage has moved or interrupted stays so.
      responses:
        "204": {description: It is over.}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/events:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    get:
      tags: [schedules]
      operationId: listScheduleEvents
      summary: Read or follow the events
      description: |
        The events after `after`, in order. With `Accept: text/event-stream` they are server-sent
        events, which go on as new ones are stored: each has its `seq` as id, its `type` as name and the
        whole event as data. If the stream ends, connect again, to any replica.

        If events after the given one have expired, the answer is 410. If there has been no such
        event, as when the schedule was made anew, it is 422.
      parameters:
        - name: after
          in: query
          description: "The last `seq` that the caller has. Default: from the oldest event that is kept."
          schema: {type: integer, minimum: 0, maximum: 9007199254740991}
        - $ref: "#/components/parameters/limit"
        - name: Last-Event-ID
          in: header
          description: As `after`, which it overrides. `EventSource` sends it when it reconnects.
          schema: {type: integer, minimum: 0, maximum: 9007199254740991}
      responses:
        "200":
          description: The events.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleEventList"}
            text/event-stream:
              schema: {type: string}
        default: {$ref: "#/components/responses/Error"}

  /v1/schedules/{id}/clock:
    parameters:
      - $ref: "#/components/parameters/ScheduleId"
    post:
      tags: [schedules]
      operationId: moveClock
      summary: Move a test clock
      description: |
        Moves the time of a schedule that has a `test_clock` forward, and answers when all the
        planning due in that time is done. A schedule on the real clock answers 409.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScheduleClock"}
            example: {now: "2027-03-05T20:05:00+01:00"}
      responses:
        "200":
          description: The schedule's time.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScheduleClock"}
        default: {$ref: "#/components/responses/Error"}

  /v1/webhooks:
    post:
      tags: [webhooks]
      operationId: createWebhook
      summary: Make a webhook
      description: |
        From now on, the events of this key's schedules and the ends of its jobs are sent to `url`, at
        least once and in any order. A key that has its limit of webhooks gets 409.
      parameters:
        - name: Idempotency-Key
          in: header
          description: Makes a repeated request return the first webhook with its secret, or 422 if the request differs.
          schema: {type: string, maxLength: 255}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/WebhookRequest"}
            example: {url: "https://playout.example.com/schedd", types: ["stream.*"]}
      responses:
        "201":
          description: The webhook. No other answer has its `secret`.
          headers:
            Location: {description: The webhook's route., required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Webhook"}
        default: {$ref: "#/components/responses/Error"}
      callbacks:
        delivery:
          "{$request.body#/url}":
            post:
              summary: Receive a delivery
              description: It is signed by the Standard Webhooks scheme. Answer within 15 s.
              parameters:
                - {name: webhook-id, in: header, required: true, description: The same in every attempt of a delivery., schema: {type: string}}
                - {name: webhook-timestamp, in: header, required: true, description: "When this attempt was made, in seconds since 1970.", schema: {type: integer}}
                - {name: webhook-signature, in: header, required: true, description: "`v1,` and an HMAC-SHA256.", schema: {type: string}}
              requestBody:
                required: true
                content:
                  application/json:
                    schema: {$ref: "#/components/schemas/WebhookDelivery"}
              responses:
                2XX: {description: It has arrived.}
                "410": {description: Disables the webhook.}
                default: {description: "It is sent again, for a day, and not before `Retry-After`. A redirect is not followed."}
    get:
      tags: [webhooks]
      operationId: listWebhooks
      summary: List webhooks
      description: All of this key's, without their secrets.
      responses:
        "200":
          description: The webhooks.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/WebhookList"}
        default: {$ref: "#/components/responses/Error"}

  /v1/webhooks/{id}:
    parameters:
      - {name: id, in: path, required: true, description: The webhook's id., schema: {type: string}}
    get:
      tags: [webhooks]
      operationId: getWebhook
      summary: Get a webhook
      description: With its backlog and its recent failures, and without its secret.
      responses:
        "200":
          description: The webhook.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Webhook"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      tags: [webhooks]
      operationId: deleteWebhook
      summary: Delete a webhook
      description: Its backlog is dropped. Deliveries that are on their way may still arrive.
      responses:
        "204": {description: It is gone.}
        default: {$ref: "#/components/responses/Error"}

  /healthz:
    get:
      tags: [service]
      security: []
      operationId: health
      summary: Liveness
      description: Answers as long as the process serves HTTP.
      responses:
        "200": &probe
          description: All is well.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Probe"}

  /readyz:
    get:
      tags: [service]
      security: []
      operationId: ready
      summary: Readiness
      description: Answers 503 until the migrations have run, and from the start of a shutdown.
      responses:
        "200": *probe
        default: {$ref: "#/components/responses/Error"}

  /metrics:
    get:
      tags: [service]
      security: []
      operationId: metrics
      summary: Prometheus metrics
      description: Solves, the worker pool, jobs and HTTP traffic.
      responses:
        "200":
          description: The Prometheus text format.
          content:
            text/plain:
              schema: {type: string}

  /openapi.yaml:
    get:
      tags: [service]
      security: []
      operationId: spec
      summary: This contract
      description: The file that requests are validated against.
      responses:
        "200":
          description: OpenAPI 3.0.
          content:
            application/yaml:
              schema: {type: object}

  /docs:
    get:
      tags: [service]
      security: []
      operationId: docs
      summary: The reference page
      description: This contract as a page, which works offline.
      responses:
        "200": &page
          description: HTML.
          content:
            text/html:
              schema: {type: string}

  /:
    get:
      tags: [service]
      security: []
      operationId: planningPage
      summary: The planning page
      description: Solves an example or a dropped file, and draws the plan.
      responses:
        "200": *page

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: Needed if the service runs with `--api-keys`. A key sees only its own jobs and schedules.}
    apiKey: {type: apiKey, in: header, name: X-API-Key, description: The same key in another header.}

  parameters:
    JobId: {name: id, in: path, required: true, description: The job's id., schema: {type: string}}
    ScheduleId:
      name: id
      in: path
      required: true
      description: The schedule's id, of your choice. Up to 64 letters, digits, `.`, `_` and `-`, starting with a letter or a digit.
      schema: {type: string}
    IfMatch:
      name: If-Match
      in: header
      description: The `ETag` that the settings must still have; otherwise 412.
      schema: {type: string, maxLength: 1024}
    limit: {name: limit, in: query, description: The most rows on a page., schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    cursor: {name: cursor, in: query, description: The `next_cursor` of the page before., schema: {type: string, maxLength: 128}}
    Prefer:
      name: Prefer
      in: header
      description: With `respond-async` (RFC 7240), the request is stored as a job and answered with 202. Other preferences are ignored.
      schema: {type: string}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        With a job, makes a repeated submission return the first job, or 422 if the request differs.
        The key may be bare or a quoted string: `abc` and `"abc"` are one key.
      schema: {type: string, maxLength: 255}
    format:
      name: format
      in: query
      description: |
        The form of the result, if `Accept` does not say; `ics` and `xmltv` are for multicast with
        instants. `csv-bookings` has a row for each booking of multicast, or request of pull.
        `csv-excel` and `csv-bookings-excel` begin with the byte order mark by which Excel knows
        UTF-8. Forms other than JSON carry the outcome in the headers `Schedd-Status`,
        `Schedd-Objective`, `Schedd-Bound` and `Schedd-Warning`, and answer 422 if there is no plan.
      schema: {type: string, enum: [json, csv, csv-excel, csv-bookings, csv-bookings-excel, svg, ics, xmltv]}
    duration: {name: duration, in: query, schema: {type: string}, description: "The length of every title that has none of its own."}
    channels: {name: channels, in: query, schema: {type: integer}, description: "How many channels there are."}
    grid: {name: grid, in: query, schema: {type: string}, description: "Streams start on multiples of this."}
    max_wait: {name: max_wait, in: query, schema: {type: string}, description: "The longest that a booking may wait."}
    max_streams: {name: max_streams, in: query, schema: {type: integer}, description: "A cap on the number of streams."}
    stream_cost: {name: stream_cost, in: query, schema: {type: number}, description: "The price of each stream."}
    not_before: {name: not_before, in: query, schema: {type: string}, description: "No new stream starts earlier."}
    titles: {name: titles, in: query, schema: {type: string}, description: "The titles, as a JSON list."}
    pinned: {name: pinned, in: query, schema: {type: string}, description: "Announced streams, as a JSON list."}
    outages: {name: outages, in: query, schema: {type: string}, description: "Outages, as a JSON list."}
    lineup: {name: lineup, in: query, schema: {type: string}, description: "Named channels, as ids with commas between them, or as a JSON list."}
    turnaround: {name: turnaround, in: query, schema: {type: string}, description: "How long a channel stays idle between two streams."}
    decline_cost: {name: decline_cost, in: query, schema: {type: string}, description: "A booking may go unserved, and then counts as waiting this long."}
    hint: {name: hint, in: query, schema: {type: string}, description: "A plan to start from, as JSON."}
    unit: {name: unit, in: query, schema: {type: string}, description: "The unit of waits and of bare durations, which is seconds, minutes or hours."}
    timezone: {name: timezone, in: query, schema: {type: string}, description: "The IANA zone of times that have no offset."}
    epsilon: {name: epsilon, in: query, schema: {type: number}, description: "How far above the optimum fptas may be."}
    goal: {name: goal, in: query, schema: {type: string}, description: "What to aim for, which is total_response, max_response, throughput or delay_factor."}
    max_period: {name: max_period, in: query, schema: {type: integer}, description: "The longest period, in slots."}
    algorithm: {name: algorithm, in: query, schema: {type: string}, description: "The method to run. Default auto."}
    time_limit: {name: time_limit, in: query, schema: {type: string}, description: "Seconds or a duration. Default 10."}
    gap_limit: {name: gap_limit, in: query, schema: {type: number}, description: "Stop once the gap is no larger."}
    seed: {name: seed, in: query, schema: {type: integer}, description: "Starts every random choice."}
    min_channels: {name: min_channels, in: query, schema: {type: integer}, description: "The first channel count of the curve."}
    max_channels: {name: max_channels, in: query, schema: {type: integer}, description: "The last channel count of the curve."}
    target_mean_wait: {name: target_mean_wait, in: query, schema: {type: string}, description: "The mean wait to meet."}
    target_max_wait: {name: target_max_wait, in: query, schema: {type: string}, description: "The longest wait to meet."}
    columns: {name: columns, in: query, schema: {type: string, maxLength: 1024}, description: "For a table, which column is which field, by header or number, such as at:Start time,title:3. The names date and timezone pick the columns that give the day of bare times and the zone of local ones. A field with no column is left out. A table with no header needs numbers. The fields of a second table follow its name, such as titles.id:Film."}
    date_order: {name: date_order, in: query, schema: {type: string, enum: [dmy, mdy, ymd]}, description: "For a table, the order of day, month and year in dates such as 03/04/2027."}
    date: {name: date, in: query, schema: {type: string, maxLength: 10}, description: "For a table, the day of times that have none, such as 2027-03-05."}
    decimal: {name: decimal, in: query, schema: {type: string, enum: [point, comma]}, description: "For a table, the decimal mark in numbers such as 1,234."}
    delimiter: {name: delimiter, in: query, schema: {type: string, enum: [comma, semicolon, tab, pipe]}, description: "For a table, what separates its cells."}
    encoding: {name: encoding, in: query, schema: {type: string, maxLength: 64}, description: "For a table, its character encoding, such as windows-1250."}
    sheet: {name: sheet, in: query, schema: {type: string, maxLength: 64}, description: "For a workbook, the name of the only sheet to read."}

  responses:
    Accepted:
      description: The job is stored, and will be run.
      headers:
        Location:
          description: The job's route.
          required: true
          schema: {type: string}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Error:
      description: |
        400 malformed, 401 no valid key, 404, 406 no such form, 408 body too slow, 409 no result, no room or
        another conflict, 410 events expired, 412 settings changed meanwhile, 413 too large, 415 unknown
        content type, 422 invalid, 429 queue full or rate limit, and 503 not ready or database down. The
        last two carry `Retry-After`.
      headers:
        Retry-After:
          description: Seconds to wait before trying again.
          schema: {type: integer}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}

  schemas:
    Problem:
      description: An error, after RFC 9457.
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string, description: "Always `about:blank`: the status tells the kind."}
        title: {type: string, description: The name of the HTTP status.}
        status: {type: integer, description: The HTTP status.}
        detail: {type: string, description: What went wrong.}
        request_id: {type: string, description: Finds the request in the service's log.}
        errors:
          description: Up to 20 places at fault.
          type: array
          maxItems: 20
          items:
            type: object
            required: [detail]
            properties:
              pointer: {type: string, description: A JSON pointer into the request. Empty means the whole body.}
              line: {type: integer, description: "A line of the body, from 1."}
              parameter: {type: string, description: A query parameter or header.}
              detail: {type: string, description: The value and the fix.}
        offer:
          description: With a booking that is refused, the earliest start that could be promised, if there is one.
          type: object
          required: [start]
          properties:
            start: {type: string, format: date-time, description: Book with this as `at` to take it.}
        bookings:
          description: With a change of settings that is refused, the ids of up to 100 bookings whose promises it would break.
          type: array
          items: {type: string}

    Probe:
      description: The answer of a probe that passes.
      type: object
      required: [status]
      properties:
        status: {type: string, enum: [ok], description: Always `ok`.}

    JobState:
      description: Where a job is in its life. The last three are final.
      type: string
      enum: [queued, running, succeeded, failed, cancelled]

    Job:
      description: A stored request.
      type: object
      required: [id, problem, state, progress, error, created_at, started_at, finished_at]
      properties:
        id: {type: string, description: "Random, with 128 bits."}
        problem: {type: string, description: The last part of the route that it was sent to.}
        state: {$ref: "#/components/schemas/JobState"}
        progress:
          description: The best that the search has found; null until it has a plan.
          type: object
          nullable: true
          required: [objective, bound, gap]
          properties:
            objective: {type: number, description: The value of the best plan.}
            bound: {type: number, description: No plan is better than this.}
            gap: {type: number, description: As in a result.}
        error: {type: string, nullable: true, description: Why it failed.}
        created_at: {type: string, format: date-time, description: When it was stored.}
        started_at: {type: string, format: date-time, nullable: true, description: When a worker last began it.}
        finished_at: {type: string, format: date-time, nullable: true, description: When it ended.}

    JobList:
      description: A page of jobs.
      type: object
      required: [jobs]
      properties:
        jobs:
          description: Newest first.
          type: array
          items: {$ref: "#/components/schemas/Job"}
        next_cursor: {type: string, description: Present if there are more.}

    Instant:
      description: An RFC 3339 instant. One with no offset is placed by the schedule's `timezone`, in which answers are written.
      type: string
      maxLength: 64

    ScheduleChannelRef:
      description: A channel, by its id in `lineup` or by its number, counted from 1.
      oneOf:
        - {type: integer, minimum: 1, maximum: 10000}
        - {type: string, minLength: 1, maxLength: 256}

    ScheduleSettings:
      description: The titles, channels and rules of a schedule.
      type: object
      additionalProperties: false
      required: [titles, max_wait]
      properties:
        titles:
          description: What can be booked.
          type: array
          minItems: 1
          maxItems: 10000
          items:
            type: object
            additionalProperties: false
            required: [id, duration]
            properties:
              id:
                description: Unique among the titles.
                allOf: [{$ref: "#/components/schemas/Name"}]
              duration:
                description: Its length.
                allOf: [{$ref: "#/components/schemas/Duration"}]
              name: {type: string, maxLength: 1024, description: What to call it in pictures and guides. Default its id.}
              channels:
                description: The only channels that may carry it. Default all.
                type: array
                minItems: 1
                maxItems: 10000
                items: {$ref: "#/components/schemas/ScheduleChannelRef"}
              windows:
                description: A stream of it lies wholly inside one of these. Default at any time.
                type: array
                minItems: 1
                maxItems: 1000
                items:
                  type: object
                  additionalProperties: false
                  properties:
                    from:
                      description: When the window opens. Default always.
                      allOf: [{$ref: "#/components/schemas/Instant"}]
                    to:
                      description: When it closes. Default never.
                      allOf: [{$ref: "#/components/schemas/Instant"}]
        channels: {type: integer, minimum: 1, maximum: 10000, description: "How many channels there are, if there is no `lineup`. Default 1."}
        lineup:
          description: The channels by name, in place of `channels`.
          type: array
          minItems: 1
          maxItems: 10000
          items:
            type: object
            additionalProperties: false
            required: [id]
            properties:
              id:
                description: Unique among the channels.
                allOf: [{$ref: "#/components/schemas/Name"}]
              name: {type: string, maxLength: 1024, description: What to call it in pictures and guides. Default its id.}
              url: {type: string, maxLength: 2048, description: Where a player receives the channel.}
        max_wait:
          description: The promise. A booking starts by `at` + `max_wait`, or it is refused.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        notice:
          description: A stream is fixed once it starts within this time, and no new one starts that early. Default one minute; may be 0.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        grid:
          description: Streams start on multiples of this, counted from local midnight. Default one minute.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        turnaround:
          description: A channel stays idle this long between two streams.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        decline_cost:
          description: |
            What a refusal costs, as a wait. With it, a booking may be refused to keep room for expected
            demand. Without it, only when no plan was found that has room.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        stream_cost: {type: number, minimum: 0, maximum: 1000000000000, default: 0, description: "The price of each stream, in weight × wait."}
        pinned:
          description: Announced streams. They are kept, even off the grid.
          type: array
          maxItems: 10000
          items:
            type: object
            additionalProperties: false
            required: [title, start]
            properties:
              title:
                description: The title's id.
                allOf: [{$ref: "#/components/schemas/Name"}]
              start:
                description: When the stream starts.
                allOf: [{$ref: "#/components/schemas/Instant"}]
              channel: {$ref: "#/components/schemas/ScheduleChannelRef"}
        unit:
          description: The unit of waits, of `stream_cost` and of durations that are bare numbers. Without it, waits are in seconds and a bare duration is an error.
          type: string
          enum: [seconds, minutes, hours]
        timezone: {type: string, minLength: 1, maxLength: 64, description: "An IANA zone such as `Europe/Rome`. Default UTC."}
        test_clock:
          description: |
            The schedule's time starts here, and moves only by `POST …/clock`. It is set when the
            schedule is made; a change of settings repeats it or leaves it out.
          allOf: [{$ref: "#/components/schemas/Instant"}]

    ScheduleSummary:
      description: A schedule without its settings.
      type: object
      required: [id, now, test_clock, created_at, statistics]
      properties:
        id: {type: string, description: The id that it was made with.}
        now: {type: string, format: date-time, description: The schedule's time.}
        test_clock: {type: boolean, description: Whether that time moves only by `POST …/clock`.}
        created_at: {type: string, format: date-time, description: "When it was made, by the real clock."}
        statistics:
          description: Counts since it was made. Expiry does not lower them.
          type: object
          required: [accepted, refused, cancelled, late, interrupted, fixed, streams, mean_wait, max_wait, unit, last_seq]
          properties:
            accepted: {type: integer, description: Bookings that were accepted.}
            refused: {type: integer, description: Bookings that were refused for want of room.}
            cancelled: {type: integer, description: Bookings that were cancelled.}
            late: {type: integer, description: Promises that outages broke.}
            interrupted: {type: integer, description: Bookings whose streams outages cut.}
            fixed: {type: integer, description: Bookings that got their final start.}
            planned: {type: integer, description: Bookings that are waiting for it.}
            streams: {type: integer, description: Streams that were fixed.}
            mean_wait: {type: number, description: The weighted mean wait of the bookings that got their final start.}
            max_wait: {type: number, description: Their longest wait.}
            unit: {type: string, enum: [seconds, minutes, hours], description: The unit of these waits.}
            last_seq: {type: integer, description: "The `seq` of the newest event, or 0."}

    Schedule:
      description: A stored multicast problem that moves with the clock.
      allOf:
        - $ref: "#/components/schemas/ScheduleSummary"
        - $ref: "#/components/schemas/ScheduleFeedToken"
        - type: object
          required: [settings, outages]
          properties:
            settings: {$ref: "#/components/schemas/ScheduleSettings"}
            outages:
              description: The outages that have not ended.
              type: array
              items: {$ref: "#/components/schemas/ScheduleOutage"}
            warnings: {type: array, items: {type: string}, description: What was assumed about the settings. Only in the answer to `PUT`.}

    ScheduleFeedToken:
      description: What calendars and players, which send no headers, have in place of a key.
      type: object
      required: [feed_token]
      properties:
        feed_token: {type: string, description: "As `?token=`, it opens the streams as `ics`, `xmltv` or `m3u`, and nothing else."}

    ScheduleList:
      description: A page of schedules.
      type: object
      required: [schedules]
      properties:
        schedules:
          description: By id.
          type: array
          items: {$ref: "#/components/schemas/ScheduleSummary"}
        next_cursor: {type: string, description: Present if there are more.}

    ScheduleBookingRequest:
      description: A viewer who wants to watch.
      type: object
      additionalProperties: false
      required: [title]
      properties:
        id:
          description: Unique in the schedule. Default a new one.
          allOf: [{$ref: "#/components/schemas/Name"}]
        title:
          description: The title's id.
          allOf: [{$ref: "#/components/schemas/Name"}]
        at:
          description: When the viewer is ready. Default now, which a time in the past also means.
          allOf: [{$ref: "#/components/schemas/Instant"}]
        weight: {type: number, minimum: 0, maximum: 1000000, default: 1, description: "How much its wait counts, such as a number of viewers."}
        max_wait:
          description: The longest that this booking may wait. Default the schedule's.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        firm: {type: boolean, default: false, description: Makes the `start` of the answer a promise.}

    ScheduleBookingState:
      description: |
        While a booking is `planned`, its `start` is an estimate in `[at, latest]`. Once it is `fixed`,
        `start` and `channel` are final. An outage cut the stream of one that is `interrupted`.
      type: string
      enum: [planned, fixed, cancelled, interrupted]

    ScheduleBooking:
      description: An accepted booking.
      type: object
      required: [id, title, at, weight, firm, state, start, latest]
      properties:
        id: {type: string, description: Unique in the schedule.}
        title: {type: string, description: The title's id.}
        at: {type: string, format: date-time, description: When the viewer is ready.}
        weight: {type: number, description: How much its wait counts.}
        firm: {type: boolean, description: Whether `start` is a promise. Then `latest` equals it.}
        state: {$ref: "#/components/schemas/ScheduleBookingState"}
        start: {type: string, format: date-time, description: When its stream starts.}
        latest: {type: string, format: date-time, description: The promise. It starts by then.}
        channel: {type: integer, description: "Its channel, counted from 1. Present once it is fixed."}
        channel_id: {type: string, description: That channel's id in `lineup`.}
        stream: {type: string, description: The id of its stream. It can change while the booking is planned.}
        late: {type: boolean, description: "Present, and true, if an outage broke the promise."}

    ScheduleBookingList:
      description: A page of bookings.
      type: object
      required: [bookings]
      properties:
        bookings:
          description: Oldest first.
          type: array
          items: {$ref: "#/components/schemas/ScheduleBooking"}
        next_cursor: {type: string, description: Present if there are more.}

    ScheduleOffer:
      description: What a booking would get.
      type: object
      required: [title, available]
      properties:
        title: {type: string, description: The title's id.}
        start: {type: string, format: date-time, description: "The start that it would get or, if it would be refused, the earliest that could be promised. Absent if there is none."}
        available: {type: boolean, description: Whether it would be accepted.}

    ScheduleOffers:
      description: What bookings would get.
      type: object
      required: [at, offers]
      properties:
        at: {type: string, format: date-time, description: When the viewer is ready.}
        start: {type: string, format: date-time, description: "With a `title`, the `start` of its offer."}
        offers:
          description: One for each title that was asked for, in the order of `titles`.
          type: array
          items: {$ref: "#/components/schemas/ScheduleOffer"}

    ScheduleStream:
      description: One showing of a title.
      type: object
      required: [id, title, start, end, channel, state, bookings]
      properties:
        id: {type: string, description: Unique in the schedule. It stays the same when the stream moves.}
        title: {type: string, description: The title's id.}
        start: {type: string, format: date-time, description: When it starts.}
        end: {type: string, format: date-time, description: "When it ends, or was cut."}
        channel: {type: integer, description: "Its channel, counted from 1. It can change while the stream is planned."}
        channel_id: {type: string, description: That channel's id in `lineup`.}
        state:
          description: Only an outage can change a stream that is `fixed`. An outage cut one that is `interrupted`.
          type: string
          enum: [planned, fixed, interrupted]
        bookings: {type: integer, description: How many bookings it serves.}
        pinned: {type: boolean, description: "Present, and true, if it is one of `pinned`."}

    ScheduleStreamList:
      description: A part of the timetable.
      type: object
      required: [now, streams]
      properties:
        now: {type: string, format: date-time, description: The schedule's time.}
        streams:
          description: By start, then channel.
          type: array
          items: {$ref: "#/components/schemas/ScheduleStream"}

    ScheduleOutageRequest:
      description: A channel that is down over `[from, to)`.
      type: object
      additionalProperties: false
      required: [channel, to]
      properties:
        channel: {$ref: "#/components/schemas/ScheduleChannelRef"}
        from:
          description: When it goes down. Default now, which a time in the past also means.
          allOf: [{$ref: "#/components/schemas/Instant"}]
        to:
          description: When it works again.
          allOf: [{$ref: "#/components/schemas/Instant"}]

    ScheduleOutage:
      description: A channel that is down over `[from, to)`.
      type: object
      required: [channel, from, to]
      properties:
        id: {type: string, description: Unique in the schedule. A dry run has none.}
        channel: {type: integer, description: "The channel, counted from 1."}
        channel_id: {type: string, description: Its id in `lineup`.}
        from: {type: string, format: date-time, description: When it goes down.}
        to: {type: string, format: date-time, description: When it works again.}

    ScheduleOutageEffect:
      description: An outage, and what it does.
      allOf:
        - $ref: "#/components/schemas/ScheduleOutage"
        - type: object
          required: [late, interrupted, moved, cut]
          properties:
            late:
              description: The bookings whose promises it breaks, with their new starts.
              type: array
              items: {$ref: "#/components/schemas/ScheduleBooking"}
            interrupted:
              description: The bookings whose streams it cuts.
              type: array
              items: {$ref: "#/components/schemas/ScheduleBooking"}
            moved:
              description: The streams that it sends to other channels, in their new places.
              type: array
              items: {$ref: "#/components/schemas/ScheduleStream"}
            cut:
              description: The fixed or pinned streams that it interrupts. One that never began ends at its start.
              type: array
              items: {$ref: "#/components/schemas/ScheduleStream"}

    ScheduleEvent:
      description: A change to a schedule, stored in the transaction that made it.
      type: object
      required: [seq, type, time]
      properties:
        seq: {type: integer, description: Counts from 1 without gaps.}
        type:
          description: An estimate that moves is only a `plan.changed`. A playout system needs nothing but `stream.*`.
          type: string
          enum: [booking.accepted, booking.fixed, booking.cancelled, booking.late, booking.interrupted, booking.moved, stream.fixed, stream.moved, stream.interrupted, plan.changed]
        time: {type: string, format: date-time, description: "When it happened, by the schedule's clock."}
        booking: {$ref: "#/components/schemas/ScheduleBooking"}
        stream: {$ref: "#/components/schemas/ScheduleStream"}

    ScheduleEventList:
      description: A page of events. An empty one means that there are no more yet.
      type: object
      required: [events]
      properties:
        events:
          description: By `seq`.
          type: array
          items: {$ref: "#/components/schemas/ScheduleEvent"}

    WebhookRequest:
      description: A receiver of events.
      type: object
      additionalProperties: false
      required: [url]
      properties:
        url: {type: string, maxLength: 2048, description: "Its scheme, host and port must be those of one of `--webhook-origins`."}
        types:
          description: The events to send. Default all, those of later releases included.
          type: array
          minItems: 1
          maxItems: 100
          items:
            type: string
            enum: [booking.*, booking.accepted, booking.fixed, booking.cancelled, booking.late, booking.interrupted, booking.moved,
              stream.*, stream.fixed, stream.moved, stream.interrupted, plan.*, plan.changed, job.*, job.finished]

    Webhook:
      description: A receiver of events, and how it is doing.
      type: object
      required: [id, url, disabled, created_at, backlog, dropped, failures]
      properties:
        id: {type: string, description: Random.}
        url: {type: string, description: Where deliveries go.}
        types: {type: array, items: {type: string}, description: The events that it receives. Absent for all.}
        secret: {type: string, description: Verifies its deliveries. Only in the answer to `POST`.}
        disabled: {type: boolean, description: "The receiver answered 410, so nothing more is sent."}
        created_at: {type: string, format: date-time, description: When it was made.}
        backlog: {type: integer, description: Deliveries that have not arrived yet.}
        dropped: {type: integer, description: "Deliveries that were given up: after a day, beyond `--webhook-backlog`, or at a 410."}
        failures:
          description: The last 20 attempts that failed, newest first.
          type: array
          items: {$ref: "#/components/schemas/WebhookFailure"}

    WebhookFailure:
      description: An attempt that failed.
      type: object
      required: [time, delivery, type, attempt, detail]
      properties:
        time: {type: string, format: date-time, description: When it ended.}
        delivery: {type: string, description: Its `webhook-id`.}
        type: {type: string, description: The type of its event.}
        attempt: {type: integer, description: Counts from 1.}
        status: {type: integer, description: "The receiver's HTTP status, if it answered."}
        detail: {type: string, description: What went wrong.}

    WebhookList:
      description: A key's webhooks.
      type: object
      required: [webhooks]
      properties:
        webhooks:
          description: Oldest first.
          type: array
          items: {$ref: "#/components/schemas/Webhook"}

    WebhookDelivery:
      description: What a receiver is sent.
      type: object
      required: [type, timestamp, data]
      properties:
        type: {type: string, description: "That of a schedule's event, or `job.finished` for a job that succeeded, failed or was cancelled."}
        timestamp: {type: string, format: date-time, description: "When the event was stored, by the real clock."}
        data:
          description: The event with its `schedule`, or the job.
          oneOf:
            - allOf:
                - $ref: "#/components/schemas/ScheduleEvent"
                - type: object
                  required: [schedule]
                  properties:
                    schedule: {type: string, description: The schedule's id.}
            - $ref: "#/components/schemas/Job"

    ScheduleClock:
      description: The time of a test clock.
      type: object
      additionalProperties: false
      required: [now]
      properties:
        now:
          description: The time, which is never earlier than before.
          allOf: [{$ref: "#/components/schemas/Instant"}]

    Name:
      description: An identifier of your choice.
      type: string
      minLength: 1
      maxLength: 256

    Time:
      description: |
        A number in any one unit, exact to six decimals, or an RFC 3339 instant. One request's times
        are all numbers or all instants. An instant with no offset is placed by `timezone`.
      oneOf:
        - {type: number}
        - {type: string, maxLength: 64}

    Duration:
      description: |
        A number where times are numbers. With instants: `117m`, `1h57m`, `1h57`, `117 min`, `PT1H57M`,
        `1:57:00`, or a number of `unit`.
      oneOf:
        - {type: number, minimum: 0}
        - {type: string, maxLength: 64}

    TimeLimit:
      description: |
        Seconds, or a duration such as `500ms`; at most an hour. A ceiling, counted from when a worker
        starts.
      default: 10
      oneOf:
        - {type: number, minimum: 0, maximum: 3600}
        - {type: string, maxLength: 64}

    GapLimit:
      description: The search stops once `gap` is no larger.
      type: number
      minimum: 0
      maximum: 1
      default: 0

    Seed:
      description: Starts every random choice.
      type: integer
      minimum: -9007199254740991
      maximum: 9007199254740991
      default: 0

    Channels:
      description: How many channels there are.
      type: integer
      minimum: 1
      maximum: 1000000
      default: 1

    Channel:
      description: A channel, counted from 1.
      type: integer
      minimum: -1000000000
      maximum: 1000000000

    ChannelRef:
      description: A channel, by its id in `lineup` or by its number, counted from 1.
      oneOf:
        - {type: integer, minimum: -1000000000, maximum: 1000000000}
        - {type: string, minLength: 1, maxLength: 256}

    Weight:
      description: How much this row counts, such as a number of viewers.
      type: number
      minimum: 0
      maximum: 1000000000000
      default: 1

    Outcome:
      description: What every result has.
      type: object
      required: [status, stopped_by, algorithm, solve_seconds, warnings]
      properties:
        status:
          description: |
            `optimal` and `infeasible` are proved. `feasible` has a plan and a bound. `unknown` has
            no plan and no proof; see `detail`.
          type: string
          enum: [optimal, feasible, infeasible, unknown]
        objective: {type: number, description: "The value of `plan`, from the evaluator. Present with a plan."}
        bound: {type: number, description: No plan is better than this. Present with a plan.}
        gap: {type: number, description: "|objective − bound| / max(|objective|, |bound|); 0 when both are 0."}
        stopped_by:
          description: Why the solve ended. `completion` means that a fixed rule ran to its end.
          type: string
          enum: [proof, completion, gap_limit, stall, time_limit, cancel]
        algorithm: {type: string, description: "The method that ran; `auto` reports the one it chose."}
        solve_seconds: {type: number, description: How long the method ran.}
        unit: &resultUnit
          description: For multicast with instants, the unit of waits and of the objective.
          type: string
          enum: [seconds, minutes, hours]
        warnings: &warnings
          description: What was assumed about the input.
          type: array
          items: {type: string}
        detail: {type: string, description: "What to change if the status is `unknown`, or what a bound refers to."}
        baseline:
          description: What people do without a solver, where that rule is feasible.
          type: object
          required: [algorithm, objective]
          properties:
            algorithm: {type: string, description: The rule.}
            objective: {type: number, description: The value of its plan.}
        conflict:
          description: Present if the status is `infeasible`. The few parts of the request that cannot all hold.
          type: object
          required: [detail, causes]
          properties:
            detail: {type: string, description: The conflict in words that can be shown to a user.}
            shortage:
              description: For multicast, if the conflict is for want of channels. A stretch of time that needs more than it has.
              type: object
              required: [from, to, needs, has, enough]
              properties:
                from: {$ref: "#/components/schemas/Time"}
                to: {$ref: "#/components/schemas/Time"}
                needs: {type: integer, description: "It is proved that fewer cannot serve the stretch, even if each added channel may carry every title."}
                has: {type: integer, description: "The channels that may carry the conflict's titles, with any that are down."}
                enough: {type: boolean, description: Whether `needs` channels are proved to do for this stretch. Another may need more.}
            causes:
              description: The parts, limits first; at most 100.
              type: array
              items:
                type: object
                required: [pointer, detail]
                properties:
                  pointer: {type: string, description: A JSON pointer into the request.}
                  id: {type: string, description: "The row's id, if it has one."}
                  detail: {type: string, description: The part in words.}

    Verdict:
      description: What every evaluation has.
      type: object
      required: [valid, objective, violations, warnings]
      properties:
        valid: {type: boolean, description: Whether the plan keeps every rule.}
        objective: {type: number, description: "The value of the plan, leaving out whoever it never serves."}
        unit: *resultUnit
        violations:
          description: The broken rules; at most 100.
          type: array
          items:
            type: object
            required: [rule, pointer, detail]
            properties:
              rule: {type: string, description: The kind of rule.}
              pointer: {type: string, description: A JSON pointer into the request.}
              detail: {type: string, description: What is wrong.}
        warnings: *warnings

    Waits:
      description: A summary of waits, by weight.
      type: object
      required: [mean, p50, p95, max]
      properties:
        mean: {type: number, description: The weighted mean.}
        p50: {type: number, description: Half of the weight waits no longer.}
        p95: {type: number, description: 95% of the weight waits no longer.}
        max: {type: number, description: The longest.}

    MulticastRequest:
      description: Bookings, channels and rules.
      type: object
      additionalProperties: false
      required: [bookings]
      properties:
        bookings: &bookings
          description: Who wants to watch from when. In any order; equal times are normal.
          type: array
          maxItems: 2000000
          items: {$ref: "#/components/schemas/Booking"}
        duration: &duration
          description: The length of every title that `titles` does not list.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        titles: &titles
          description: Titles with lengths of their own. All titles share the channels.
          type: array
          maxItems: 100000
          items: {$ref: "#/components/schemas/Title"}
        channels: &channels {$ref: "#/components/schemas/Channels"}
        grid: &grid
          description: |
            Streams start on multiples of this. Default: none for numbers, one minute for instants,
            counted from the local midnight before the first booking.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        max_wait: &maxWait
          description: The longest wait of bookings that have no limit of their own. Hard.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        max_streams: &maxStreams
          description: A cap on the streams of all titles, pinned ones too.
          type: integer
          minimum: 0
          maximum: 1000000000
        stream_cost: &streamCost
          description: The price of each stream, pinned ones too, in weight × wait.
          type: number
          minimum: 0
          maximum: 1000000000000000
          default: 0
        not_before: &notBefore
          description: No new stream starts earlier.
          allOf: [{$ref: "#/components/schemas/Time"}]
        pinned: &pinned
          description: Announced streams. They are kept, even off the grid, before `not_before`, or outside their titles' channels and windows.
          type: array
          maxItems: 2000000
          items: {$ref: "#/components/schemas/Pin"}
        outages: &outages
          description: Times when some channels are unusable.
          type: array
          maxItems: 100000
          items: {$ref: "#/components/schemas/Outage"}
        lineup: &lineup
          description: Named channels, numbered from 1 in this order. It takes the place of `channels`, which may only repeat its length.
          type: array
          minItems: 1
          maxItems: 100000
          items: {$ref: "#/components/schemas/LineupChannel"}
        turnaround: &turnaround
          description: A channel stays idle this long between two streams. A stream's `end` does not include it, and an outage may fall in it.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        decline_cost: &declineCost
          description: |
            For bookings that have none of their own. A booking is declined exactly when no stream of its
            title starts within both its `max_wait` and this, and then counts as waiting this long.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        hint: &hint
          description: |
            A plan to start from, such as an earlier result's `plan`. If it is valid, the answer is no worse,
            and a stream keeps its time and channel unless moving it gains something. If not, even by an unknown
            title or channel, it is repaired, with a warning. Evaluation and capacity ignore it.
          allOf: [{$ref: "#/components/schemas/MulticastGivenPlan"}]
        unit: &unit
          description: |
            With instants, the unit of waits, of the objective and of durations that are bare numbers.
            Without it, waits are in seconds and a bare duration is an error.
          type: string
          enum: [seconds, minutes, hours]
        timezone: &timezone
          description: An IANA zone such as `Europe/Rome`. Places instants that have no offset, and formats results. Default UTC.
          type: string
          minLength: 1
          maxLength: 64
        algorithm: &multicastAlgorithm
          description: |
            `auto` is exact for one title, and searches with a bound for several. `echo_dp` (one channel)
            and `state_dp` (short durations) are the paper's exact methods for one title. `first_come`
            and `periodic` are what people do without a solver.
          type: string
          enum: [auto, echo_dp, state_dp, first_come, periodic]
          default: auto
        time_limit: &timeLimit {$ref: "#/components/schemas/TimeLimit"}
        gap_limit: &gapLimit {$ref: "#/components/schemas/GapLimit"}
        seed: &seed {$ref: "#/components/schemas/Seed"}

    MulticastEvaluateRequest:
      description: A multicast request with a plan to check.
      type: object
      additionalProperties: false
      required: [bookings, plan]
      properties:
        plan: {$ref: "#/components/schemas/MulticastGivenPlan"}
        bookings: *bookings
        duration: *duration
        titles: *titles
        channels: *channels
        grid: *grid
        max_wait: *maxWait
        max_streams: *maxStreams
        stream_cost: *streamCost
        not_before: *notBefore
        pinned: *pinned
        outages: *outages
        lineup: *lineup
        turnaround: *turnaround
        decline_cost: *declineCost
        hint: *hint
        unit: *unit
        timezone: *timezone
        algorithm: *multicastAlgorithm
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    MulticastCapacityRequest:
      description: A multicast request with a range of channel counts, and targets.
      type: object
      additionalProperties: false
      required: [bookings]
      properties:
        min_channels: {type: integer, minimum: 1, maximum: 1000000, default: 1, description: The first count of the curve.}
        max_channels:
          description: The last count of the curve, which has at most 500. Default `min_channels` + 7, or `channels` if that is more.
          type: integer
          minimum: 1
          maximum: 1000000
        target_mean_wait:
          description: The weighted mean wait to meet.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        target_max_wait:
          description: The longest wait to meet.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        bookings: *bookings
        duration: *duration
        titles: *titles
        channels: *channels
        grid: *grid
        max_wait: *maxWait
        max_streams: *maxStreams
        stream_cost: *streamCost
        not_before: *notBefore
        pinned: *pinned
        outages: *outages
        lineup: *lineup
        turnaround: *turnaround
        decline_cost: *declineCost
        hint: *hint
        unit: *unit
        timezone: *timezone
        algorithm: *multicastAlgorithm
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    MulticastPreview:
      description: How a request was read.
      type: object
      required: [columns, bookings, titles, lineup, pinned, estimates, warnings]
      properties:
        columns:
          description: The columns of a table that were used. Empty for JSON.
          type: array
          items:
            type: object
            required: [field, header]
            properties:
              field: {type: string, description: What it was read as.}
              header: {type: string, description: Its header in the table.}
        bookings: {type: integer, description: How many bookings there are.}
        first:
          description: The earliest `at`. Absent with no bookings.
          allOf: [{$ref: "#/components/schemas/Time"}]
        last:
          description: The latest `at`.
          allOf: [{$ref: "#/components/schemas/Time"}]
        titles:
          description: Those of `titles`, then those that are only named.
          type: array
          items:
            type: object
            required: [duration, bookings]
            properties:
              id: {type: string, description: Absent for the unnamed title.}
              name: {type: string, description: "Its name, if it has one."}
              duration: {type: number, description: "Its length, in `unit`."}
              bookings: {type: integer, description: How many bookings it has.}
              channels: {type: array, items: {type: integer}, description: "The only channels that may carry it, by number."}
              windows: {type: array, items: {$ref: "#/components/schemas/Window"}, description: "Its windows, if it has any."}
        lineup: {type: array, items: {$ref: "#/components/schemas/LineupChannel"}, description: Empty if there is none.}
        pinned: {type: array, items: {$ref: "#/components/schemas/Pin"}, description: "The pins, with their channels by number."}
        estimates:
          description: |
            Channel counts to begin with, ascending: one for `max_wait`, or else up to three for round waits.
            They come from simple batching, and leave out pins, outages, `not_before`, `max_streams` and the
            channels and windows of titles. `/v1/multicast/capacity` finds the fewest under every rule.
          type: array
          items:
            type: object
            required: [channels, wait, suggested]
            properties:
              channels: {type: integer, description: The count.}
              wait: {type: number, description: "On that many, nobody need wait longer than this, in `unit`."}
              suggested: {type: boolean, description: True for one of them.}
        unit: *resultUnit
        timezone: {type: string, description: "With instants, the zone in which results are written."}
        warnings: *warnings

    Capacity:
      description: What each number of channels achieves.
      type: object
      required: [curve, solve_seconds, warnings]
      properties:
        curve:
          description: One point for each count of the range, ascending.
          type: array
          items:
            type: object
            required: [channels, status]
            properties:
              channels: {type: integer, description: The count.}
              status: {type: string, enum: [optimal, feasible, infeasible, unknown], description: As in a result.}
              objective: {type: number, description: The value of the best plan found. Present with a plan.}
              bound: {type: number, description: No plan on this many channels is better.}
              gap: {type: number, description: As in a result.}
              waits: {$ref: "#/components/schemas/Waits"}
        fewest:
          description: Present if a target was given. The search is not held to the range, and ignores `stream_cost` and `gap_limit`.
          type: object
          required: [channels, proved, detail]
          properties:
            channels: {type: integer, nullable: true, description: The fewest channels that were found to meet the targets; null if none.}
            at_least: {type: integer, description: It is proved that fewer than these cannot. Absent if it is proved that no number can.}
            proved: {type: boolean, description: "Whether it is proved that fewer cannot, or with null that no number can."}
            detail: {type: string, description: The finding in words.}
            waits: {$ref: "#/components/schemas/Waits"}
        solve_seconds: {type: number, description: How long all the solves ran.}
        unit: *resultUnit
        warnings: *warnings

    Booking:
      description: A viewer who is ready to watch.
      type: object
      additionalProperties: false
      required: [at]
      properties:
        id:
          description: Unique among the bookings. Comes back in `assignments`.
          allOf: [{$ref: "#/components/schemas/Name"}]
        title: &title
          description: The title's id. Rows with none share one unnamed title.
          allOf: [{$ref: "#/components/schemas/Name"}]
        at:
          description: When the viewer is ready.
          allOf: [{$ref: "#/components/schemas/Time"}]
        weight: {$ref: "#/components/schemas/Weight"}
        max_wait:
          description: The longest that this booking may wait. Hard.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        decline_cost:
          description: This booking may go unserved, and then counts as waiting this long.
          allOf: [{$ref: "#/components/schemas/Duration"}]

    Title:
      description: A film or programme.
      type: object
      additionalProperties: false
      required: [id, duration]
      properties:
        id:
          description: Unique among the titles.
          allOf: [{$ref: "#/components/schemas/Name"}]
        duration:
          description: Its length.
          allOf: [{$ref: "#/components/schemas/Duration"}]
        name: {type: string, maxLength: 1024, description: What to call it in pictures and guides. Default its id.}
        channels:
          description: The only channels that may carry it. Default all.
          type: array
          minItems: 1
          maxItems: 100000
          items: {$ref: "#/components/schemas/ChannelRef"}
        windows:
          description: Each stream of it lies wholly inside one of these, such as licence periods or a watershed. Default any time.
          type: array
          minItems: 1
          maxItems: 100000
          items: {$ref: "#/components/schemas/Window"}

    Window:
      description: A period. An end that is left out is open.
      type: object
      additionalProperties: false
      properties:
        from:
          description: The earliest that a stream may start.
          allOf: [{$ref: "#/components/schemas/Time"}]
        to:
          description: The latest that a stream may end.
          allOf: [{$ref: "#/components/schemas/Time"}]

    LineupChannel:
      description: A named channel.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id:
          description: Unique among the channels. Comes back as `channel_id`, and is the channel's id in XMLTV.
          allOf: [{$ref: "#/components/schemas/Name"}]
        name: {type: string, maxLength: 1024, description: What to call it in pictures and guides. Default its id.}
        url: {type: string, maxLength: 2048, description: Where a player receives the channel. A live schedule's `m3u` lists it.}

    Pin:
      description: A stream that has been announced.
      type: object
      additionalProperties: false
      required: [start]
      properties:
        title: *title
        start: &start
          description: When the stream starts.
          allOf: [{$ref: "#/components/schemas/Time"}]
        channel:
          description: The channel that it stays on. Default any.
          allOf: [{$ref: "#/components/schemas/ChannelRef"}]

    Outage:
      description: Some channels are unusable over `[from, to)`, the same ones throughout. Give either `channel` or `channels`.
      type: object
      additionalProperties: false
      required: [from, to]
      properties:
        from:
          description: When it begins.
          allOf: [{$ref: "#/components/schemas/Time"}]
        to:
          description: When the channels work again.
          allOf: [{$ref: "#/components/schemas/Time"}]
        channels: {type: integer, minimum: 1, maximum: 1000000, description: How many channels are out. A result's `outages` says which.}
        channel:
          description: The very channel that is down.
          allOf: [{$ref: "#/components/schemas/ChannelRef"}]

    MulticastPlan:
      description: A timetable.
      type: object
      additionalProperties: false
      required: [streams]
      properties:
        streams:
          description: By start. Apart from pinned ones, each stream of a result serves somebody.
          type: array
          maxItems: 4000000
          items: {$ref: "#/components/schemas/Stream"}

    Stream:
      description: One showing of a title.
      type: object
      additionalProperties: false
      required: [start, end, channel, bookings]
      properties:
        title: *title
        start: *start
        end:
          description: Start plus duration.
          allOf: [{$ref: "#/components/schemas/Time"}]
        channel: {$ref: "#/components/schemas/Channel"}
        channel_id: &channelId {type: string, description: "The channel's id, if there is a `lineup`."}
        bookings: {type: integer, minimum: 0, description: How many bookings it serves.}

    MulticastGivenPlan:
      description: A timetable to evaluate, or to start from. A result's `plan` is one.
      type: object
      additionalProperties: false
      required: [streams]
      properties:
        streams:
          description: In any order.
          type: array
          maxItems: 4000000
          items:
            type: object
            additionalProperties: false
            required: [start]
            properties:
              title: *title
              start: *start
              end:
                description: Evaluation checks that it is start plus duration. A hint's is ignored.
                allOf: [{$ref: "#/components/schemas/Time"}]
              channel:
                description: Evaluation needs this or `channel_id`. In a hint, a stream with neither may have any channel.
                allOf: [{$ref: "#/components/schemas/ChannelRef"}]
              channel_id:
                description: The channel's id in `lineup`. In a hint it overrides `channel`, so the line-up may have changed its order.
                allOf: [{$ref: "#/components/schemas/Name"}]
              bookings: {type: integer, minimum: 0, description: Ignored.}

    MulticastStatistics:
      description: What a timetable means for viewers and channels. Present with a plan.
      type: object
      properties:
        waits: {$ref: "#/components/schemas/Waits"}
        titles:
          description: Each title that has bookings or streams.
          type: array
          items:
            type: object
            required: [bookings, streams, waits]
            properties:
              title: *title
              bookings: {type: integer, description: How many bookings it has.}
              streams: {type: integer, description: How often it is shown.}
              waits: {$ref: "#/components/schemas/Waits"}
        channel_use:
          description: Each channel that carries a stream.
          type: array
          items:
            type: object
            required: [channel, streams, busy]
            properties:
              channel: {$ref: "#/components/schemas/Channel"}
              channel_id: *channelId
              streams: {type: integer, description: How many streams it carries.}
              busy: {type: number, description: Its busy share of the time from the plan's first start to its last end.}
        outages:
          description: One for each outage, in request order. Present if the request has any.
          type: array
          items:
            type: object
            required: [from, to]
            properties:
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
              channels:
                description: |
                  The channels to take down, ascending. They carry no stream during the outage. Absent
                  if none could be named; a violation or a warning then says why.
                type: array
                items: {$ref: "#/components/schemas/Channel"}
              channel_ids: {type: array, items: {type: string}, description: "Their ids, if there is a `lineup`."}
        declined:
          description: The bookings that go unserved, in request order. Present if the request has a `decline_cost`. `waits` leaves them out.
          type: array
          items:
            type: object
            required: [index, reason]
            properties:
              booking: {type: string, description: "The booking's id, if it has one."}
              index: {type: integer, description: "Its place in `bookings`, from 0."}
              reason:
                description: |
                  `no_window`: its title's windows, the grid and `not_before` allow no start in time. `no_channel`: at
                  each such start, the plan leaves no channel for its title. `not_worth_a_stream`: a stream would
                  fit, but for `stream_cost` or `max_streams`.
                type: string
                enum: [no_window, no_channel, not_worth_a_stream]
        assignments:
          description: One for each booking, in request order. It has no stream if the booking is declined, or if an evaluated plan never serves it.
          type: array
          items:
            type: object
            properties:
              booking: {type: string, description: "The booking's id, if it has one."}
              stream: {type: integer, description: "An index into `plan.streams`, from 0."}
              start: *start
              wait: {type: number, description: How long the booking waits.}
              declined: {type: boolean, description: "Present, and true, if the booking is declined."}

    MulticastResult:
      description: A timetable with its bound.
      allOf:
        - $ref: "#/components/schemas/Outcome"
        - type: object
          properties:
            plan: {$ref: "#/components/schemas/MulticastPlan"}
            hint:
              description: What became of the request's hint. Present with a hint and a plan.
              type: object
              required: [valid, streams, kept]
              properties:
                valid: {type: boolean, description: "Whether it kept every rule. If not, a warning names one that it broke."}
                streams: {type: integer, description: How many streams it had.}
                kept: {type: integer, description: "How many of them the plan has at the same time and, if the hint gave one, on the same channel."}
        - $ref: "#/components/schemas/MulticastStatistics"

    MulticastEvaluation:
      description: The verdict on a timetable.
      allOf:
        - $ref: "#/components/schemas/Verdict"
        - $ref: "#/components/schemas/MulticastStatistics"

    AllocationRequest:
      description: Items and channels.
      type: object
      additionalProperties: false
      required: [items]
      properties:
        items: &allocationItems
          description: What to broadcast. At least one must have some popularity.
          type: array
          minItems: 1
          maxItems: 2000000
          items: {$ref: "#/components/schemas/AllocationItem"}
        channels: *channels
        epsilon: &epsilon
          description: For `fptas`, how far above the optimum the plan may be, as a share of it. Default 0.01.
          type: number
          minimum: 0.000001
          maximum: 1
        algorithm: &allocationAlgorithm
          description: |
            `auto` is exact where that is affordable. The paper's exact methods are `dichotomic` (equal
            lengths), `four_channels` (equal lengths, up to four channels), `knapsack` (two channels)
            and `length_classes` (few distinct lengths). `fptas`, or `knapsack` with an `epsilon`, is
            its approximation scheme for two channels. `flat` is the baseline.
          type: string
          enum: [auto, dichotomic, four_channels, knapsack, fptas, length_classes, flat]
          default: auto
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    AllocationItem:
      description: An item to place on one channel.
      type: object
      additionalProperties: false
      required: [id, popularity]
      properties:
        id: &itemId
          description: Unique among the items.
          allOf: [{$ref: "#/components/schemas/Name"}]
        popularity: &popularity
          description: How often it is wanted, on any scale. The service normalises it.
          type: number
          minimum: 0
          maximum: 1000000000000000
        length: {type: integer, minimum: 1, maximum: 1000000000000, default: 1, description: How long it takes to send.}

    AllocationPlan:
      description: The items of each channel.
      type: object
      additionalProperties: false
      required: [channels]
      properties:
        channels:
          description: In a result, the channels that carry something, shortest period first.
          type: array
          maxItems: 1000000
          items:
            type: object
            additionalProperties: false
            required: [items]
            properties:
              items:
                description: The ids of its items.
                type: array
                maxItems: 2000000
                items: {$ref: "#/components/schemas/Name"}
              period: {type: integer, minimum: 0, description: The sum of their lengths. Always in a result.}
              popularity: {type: number, minimum: 0, description: "Their share of all popularity, from 0 to 1. Always in a result."}

    AllocationStatistics:
      description: What an allocation means for each item. Present with a plan.
      type: object
      properties:
        items:
          description: One for each item, in request order. It has only an id if an evaluated plan lacks the item.
          type: array
          items:
            type: object
            required: [id]
            properties:
              id: *itemId
              channel: {$ref: "#/components/schemas/Channel"}
              expected_delay: {type: number, description: Half of its channel's period.}

    AllocationEvaluateRequest:
      description: An allocation request with a plan to check.
      type: object
      additionalProperties: false
      required: [items, plan]
      properties:
        plan: {$ref: "#/components/schemas/AllocationPlan"}
        items: *allocationItems
        channels: *channels
        epsilon: *epsilon
        algorithm: *allocationAlgorithm
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    AllocationResult:
      description: An allocation with its bound.
      allOf:
        - $ref: "#/components/schemas/Outcome"
        - type: object
          properties:
            plan: {$ref: "#/components/schemas/AllocationPlan"}
        - $ref: "#/components/schemas/AllocationStatistics"

    AllocationEvaluation:
      description: The verdict on an allocation.
      allOf:
        - $ref: "#/components/schemas/Verdict"
        - $ref: "#/components/schemas/AllocationStatistics"

    Slot:
      description: A slot of time, in which a channel sends one page.
      type: integer
      minimum: -2000000000000000
      maximum: 2000000000000000

    PullRequest:
      description: Requests for pages, and what to aim for.
      type: object
      additionalProperties: false
      required: [requests]
      properties:
        requests: &requests
          description: Who wants which page from when, in any order.
          type: array
          maxItems: 2000000
          items: {$ref: "#/components/schemas/PageRequest"}
        goal: &goal
          description: |
            `total_response`: least Σ weight × response. `max_response`: least largest response.
            `throughput`: most weight served by its deadline. `delay_factor`: least largest
            response / (deadline − at). The first two ignore deadlines; the last two need them.
          type: string
          enum: [total_response, max_response, throughput, delay_factor]
          default: total_response
        channels: *channels
        algorithm: &pullAlgorithm
          description: |
            `auto` is exact when small, and otherwise searches with a bound. The rules send the page
            with the oldest request (`fifo`), the longest total wait (`lwf`), the most requests (`mrf`),
            the most requests × oldest wait (`rxw`) or the earliest deadline (`edf`). `lp_rounding` is
            the ¾ rounding for throughput. `two_speed` uses twice the channels; see `detail`.
          type: string
          enum: [auto, fifo, lwf, mrf, rxw, edf, lp_rounding, two_speed]
          default: auto
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    PageRequest:
      description: A request for one page.
      type: object
      additionalProperties: false
      required: [page, at]
      properties:
        id:
          description: Unique among the requests. Comes back in `assignments`.
          allOf: [{$ref: "#/components/schemas/Name"}]
        page: &pageName
          description: The page's name.
          allOf: [{$ref: "#/components/schemas/Name"}]
        at:
          description: The slot in which it arrives. It can be served from the next one.
          type: integer
          minimum: -1000000000000000
          maximum: 1000000000000000
        weight: {$ref: "#/components/schemas/Weight"}
        deadline:
          description: The last slot that is on time; after `at`.
          allOf: [{$ref: "#/components/schemas/Slot"}]

    PullPlan:
      description: What is sent when.
      type: object
      additionalProperties: false
      required: [broadcasts]
      properties:
        broadcasts:
          description: In a result, by slot and then channel.
          type: array
          maxItems: 4000000
          items:
            type: object
            additionalProperties: false
            required: [at, channel, page]
            properties:
              at: {$ref: "#/components/schemas/Slot"}
              channel: {$ref: "#/components/schemas/Channel"}
              page: *pageName

    PullStatistics:
      description: What a schedule means for the requests. Present with a plan.
      type: object
      properties:
        channels: {type: integer, description: "How many channels the plan may use: twice the request's for `two_speed`."}
        responses:
          description: A summary of the responses of the requests that are served.
          allOf: [{$ref: "#/components/schemas/Waits"}]
        missed:
          description: For `throughput`, the requests that are not served by their deadlines, as indices from 0.
          type: array
          items: {type: integer}
        assignments:
          description: One for each request, in request order. It has no broadcast if the request is never served.
          type: array
          items:
            type: object
            properties:
              request: {type: string, description: "The request's id, if it has one."}
              broadcast: {type: integer, description: "An index into `plan.broadcasts`, from 0."}
              at: {$ref: "#/components/schemas/Slot"}
              response: {type: integer, description: How many slots the request waits.}

    PullEvaluateRequest:
      description: A pull request with a plan to check.
      type: object
      additionalProperties: false
      required: [requests, plan]
      properties:
        plan: {$ref: "#/components/schemas/PullPlan"}
        requests: *requests
        goal: *goal
        channels: *channels
        algorithm: *pullAlgorithm
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    PullResult:
      description: A broadcast schedule with its bound.
      allOf:
        - $ref: "#/components/schemas/Outcome"
        - type: object
          properties:
            plan: {$ref: "#/components/schemas/PullPlan"}
        - $ref: "#/components/schemas/PullStatistics"

    PullEvaluation:
      description: The verdict on a broadcast schedule.
      allOf:
        - $ref: "#/components/schemas/Verdict"
        - $ref: "#/components/schemas/PullStatistics"

    Slots:
      description: A number of slots.
      type: integer
      minimum: 1
      maximum: 1000000000000000

    CarouselRequest:
      description: Items, channels and hard limits.
      type: object
      additionalProperties: false
      required: [items]
      properties:
        items: &carouselItems
          description: What to broadcast. At least one must have some popularity.
          type: array
          minItems: 1
          maxItems: 2000000
          items: {$ref: "#/components/schemas/CarouselItem"}
        channels: *channels
        max_period: &maxPeriod
          description: The longest period, in slots. Hard.
          allOf: [{$ref: "#/components/schemas/Slots"}]
        algorithm: &carouselAlgorithm
          description: |
            `auto` keeps an item's packets together unless interrupting pays. `randomized`, `greedy`
            and `periodic` are the paper's, each within twice the bound. `exact` tries every plan of a
            tiny instance, over the periods that `detail` names. `flat` sends each item once in turn.
          type: string
          enum: [auto, randomized, greedy, periodic, exact, flat]
          default: auto
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    CarouselItem:
      description: An item to repeat.
      type: object
      additionalProperties: false
      required: [id, popularity]
      properties:
        id: *itemId
        popularity: *popularity
        length: {type: integer, minimum: 1, maximum: 1000000000, default: 1, description: How many packets it has.}
        cost: {type: number, minimum: 0, maximum: 1000000000000, default: 0, description: The price of each packet sent.}
        max_service:
          description: The longest that any listener may need, in slots. Hard.
          allOf: [{$ref: "#/components/schemas/Slots"}]

    CarouselPlan:
      description: |
        One period, which repeats. Each item is sent a whole number of times, its packets in cyclic
        order, never two in one slot.
      type: object
      additionalProperties: false
      required: [period, channels]
      properties:
        period: {$ref: "#/components/schemas/Slots"}
        channels:
          description: The channels that are used.
          type: array
          maxItems: 1000000
          items:
            type: object
            additionalProperties: false
            required: [runs]
            properties:
              runs:
                description: In order. They fill the period.
                type: array
                maxItems: 4000000
                items:
                  type: object
                  additionalProperties: false
                  required: [slots]
                  properties:
                    item:
                      description: The item's id. A run with none is idle.
                      allOf: [{$ref: "#/components/schemas/Name"}]
                    slots: {$ref: "#/components/schemas/Slots"}
                    first_packet:
                      description: The packet in the run's first slot, from 0. Always in a result, unless the run is idle.
                      type: integer
                      minimum: 0
                      maximum: 1000000000

    CarouselStatistics:
      description: What a carousel means for listeners. Present with a plan.
      type: object
      properties:
        mean_service: {type: number, description: The expected service time; with `cost` it makes the objective.}
        cost: {type: number, description: The cost per slot.}
        items:
          description: One for each item, in request order. Its figures are 0 if an evaluated plan does not send it properly.
          type: array
          items:
            type: object
            required: [id, repetitions, mean_interval, mean_service, worst_service]
            properties:
              id: *itemId
              repetitions: {type: integer, description: How often it is sent in a period.}
              mean_interval: {type: number, description: The period over its repetitions.}
              mean_service: {type: number, description: How long its listeners need on average.}
              worst_service: {type: integer, description: The longest that one of them can need.}

    CarouselEvaluateRequest:
      description: A carousel request with a plan to check.
      type: object
      additionalProperties: false
      required: [items, plan]
      properties:
        plan: {$ref: "#/components/schemas/CarouselPlan"}
        items: *carouselItems
        channels: *channels
        max_period: *maxPeriod
        algorithm: *carouselAlgorithm
        time_limit: *timeLimit
        gap_limit: *gapLimit
        seed: *seed

    CarouselResult:
      description: A carousel with its bound.
      allOf:
        - $ref: "#/components/schemas/Outcome"
        - type: object
          properties:
            plan: {$ref: "#/components/schemas/CarouselPlan"}
        - $ref: "#/components/schemas/CarouselStatistics"

    CarouselEvaluation:
      description: The verdict on a carousel.
      allOf:
        - $ref: "#/components/schemas/Verdict"
        - $ref: "#/components/schemas/CarouselStatistics"
