openapi: 3.0.3
info:
  title: AI Code Battle
  version: "1"
  description: >-
    The arena's API, for bot owners and for the operator's workers. Bodies are JSON of at most 64 KiB,
    and spaces around every field are trimmed. Wherever a bot's id is asked for, its name works too.
  license: { name: MIT }
servers:
  - url: /
paths:
  /api/register:
    post:
      operationId: register
      summary: Register a bot
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, endpoint_url, owner]
              properties:
                name: { type: string, description: "3 to 32 letters, digits and hyphens, unique in any letter case" }
                endpoint_url: { $ref: "#/components/schemas/EndpointURL" }
                owner: { type: string, description: 1 to 64 characters in any script }
                description: { $ref: "#/components/schemas/Description" }
                secret: { $ref: "#/components/schemas/OwnSecret" }
                game: { type: string, default: grid, description: "grid, cube, life or chase" }
                dialect: { $ref: "#/components/schemas/Dialect" }
      responses:
        "201":
          description: Registered. With a secret of your own the bot was verified at once.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [bot_id, shared_secret, status, problems]
                properties:
                  bot_id: { $ref: "#/components/schemas/BotID" }
                  shared_secret: { $ref: "#/components/schemas/Secret" }
                  ownership_token: { $ref: "#/components/schemas/Token" }
                  status: { $ref: "#/components/schemas/Status" }
                  problems: { $ref: "#/components/schemas/Problems" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/verify:
    post:
      operationId: verify
      summary: Test the bot, and make it active if it answers as it should
      security: [{ secret: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bot_id]
              properties:
                bot_id: { type: string }
      responses:
        "200": { $ref: "#/components/responses/Verdict" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/update:
    post:
      operationId: update
      summary: Change a bot. A new URL or dialect is verified, and leaves the bot pending if it fails.
      security: [{ secret: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bot_id]
              properties:
                bot_id: { type: string }
                endpoint_url: { $ref: "#/components/schemas/EndpointURL" }
                description: { $ref: "#/components/schemas/Description" }
                dialect: { $ref: "#/components/schemas/Dialect" }
                new_version: { type: boolean, description: Raises the rating's deviation to at least 150 }
      responses:
        "200": { $ref: "#/components/responses/Verdict" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/rotate-key:
    post:
      operationId: rotateKey
      summary: Replace the secret at once, and retire the bot if asked
      security: [{ secret: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bot_id]
              properties:
                bot_id: { type: string }
                secret: { $ref: "#/components/schemas/OwnSecret" }
                retire: { type: boolean, description: For good }
      responses:
        "200":
          description: Rotated
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [shared_secret, status]
                properties:
                  shared_secret: { $ref: "#/components/schemas/Secret" }
                  status: { $ref: "#/components/schemas/Status" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/status/{bot_id}:
    get:
      operationId: status
      summary: How a bot is doing, and with its secret why its recent turns failed
      security: [{}, { secret: [] }]
      parameters:
        - { name: bot_id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The bot
          content:
            application/json:
              schema: { $ref: "#/components/schemas/BotStatus" }
        default: { $ref: "#/components/responses/Error" }
  /api/challenge:
    post:
      operationId: challenge
      summary: Ask for an unrated match, 20 a day
      security: [{ secret: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bot_id, opponents]
              properties:
                bot_id: { type: string }
                opponents: { type: array, items: { type: string }, description: "Active bots: 1, 2, 3 or 5 for grid" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/enrich:
    post:
      operationId: enrich
      summary: Ask for commentary on a match of one's own, 5 a day
      security: [{ secret: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bot_id, match_id]
              properties:
                bot_id: { type: string }
                match_id: { type: string }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/feedback:
    post:
      operationId: addNote
      summary: Leave a note on a turn, 30 an hour from one address
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [match_id, turn, type, body]
              properties:
                match_id: { type: string }
                turn: { type: integer, minimum: 0 }
                type: { type: string, description: "insight, mistake, idea or highlight" }
                body: { type: string, description: 1 to 500 characters }
                author: { type: string, default: anonymous, description: Up to 64 characters }
      responses:
        "201":
          description: Stored
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [feedback_id]
                properties:
                  feedback_id: { type: string, pattern: "^f_[0-9a-f]{16}$" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/feedback/{feedback_id}/upvote:
    post:
      operationId: upvote
      summary: Vote for a note. A second vote from one address changes nothing.
      parameters:
        - { name: feedback_id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The note's votes
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [upvotes]
                properties:
                  upvotes: { type: integer }
        "429": { $ref: "#/components/responses/TooMany" }
        default: { $ref: "#/components/responses/Error" }
  /api/jobs/next:
    get:
      operationId: nextJob
      summary: Claim the oldest queued match. Only over HTTPS or loopback.
      security: [{ workerKey: [] }]
      parameters:
        - name: free
          in: query
          description: The matches that the worker could take now. With 0 it takes none, and none is kept for it.
          schema: { type: integer, minimum: 0, maximum: 1000, default: 1 }
      responses:
        "200":
          description: A job
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Position"
                  - type: object
                    required: [job_id, attempt, header, allow_private, heartbeat_ms, heartbeat_turns]
                    properties:
                      job_id: { $ref: "#/components/schemas/MatchID" }
                      attempt: { type: integer }
                      header: { type: object, description: The replay up to its map }
                      allow_private: { type: boolean, description: The arena's outbound policy }
                      heartbeat_ms: { type: integer }
                      heartbeat_turns: { type: integer, description: Unlimited when 0 }
        "204":
          description: Nothing is queued
          headers:
            X-ACB-Poll-Ms: { required: true, description: When to ask again, schema: { type: integer } }
        default: { $ref: "#/components/responses/Error" }
  /api/jobs/{match_id}/heartbeat:
    post:
      operationId: heartbeat
      summary: Store the turns played, which the arena plays again first, and renew the lease or hand it back
      security: [{ lease: [] }]
      parameters: [{ $ref: "#/components/parameters/Job" }]
      requestBody: { $ref: "#/components/requestBodies/Report" }
      responses:
        "200":
          description: Where to go on from
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Position" }
        "204": { description: Handed back }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Error" }
  /api/jobs/{match_id}/result:
    post:
      operationId: result
      summary: Have a match settled, once its last turns are stored by this call or a heartbeat
      security: [{ lease: [] }]
      parameters: [{ $ref: "#/components/parameters/Job" }]
      requestBody: { $ref: "#/components/requestBodies/Report" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        "409": { $ref: "#/components/responses/Conflict" }
        default: { $ref: "#/components/responses/Error" }
components:
  securitySchemes:
    secret: { type: http, scheme: bearer, description: The bot's secret }
    workerKey: { type: http, scheme: bearer, description: From acb admin worker add }
    lease: { type: http, scheme: bearer, bearerFormat: JWT, description: For one job and one attempt }
  parameters:
    Job: { name: match_id, in: path, required: true, schema: { type: string } }
  requestBodies:
    Report:
      description: Up to 4 MiB as sent, and 64 MiB once any gzip is undone
      content:
        application/gzip:
          schema: { type: string, format: binary }
        application/json:
          schema:
            type: object
            properties:
              chunk: { type: integer, description: As in the last Position }
              checkpoint: { type: object, nullable: true, description: The turns played since then }
              release: { type: boolean, description: Hands the match back }
              error: { type: string, description: Hands it back as a failed attempt }
  responses:
    Verdict:
      description: The bot's status afterwards, and what is wrong with it
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [status, problems]
            properties:
              status: { $ref: "#/components/schemas/Status" }
              problems: { $ref: "#/components/schemas/Problems" }
    Accepted:
      description: Accepted
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [match_id]
            properties:
              match_id: { $ref: "#/components/schemas/MatchID" }
    Conflict:
      description: It exists already, the bot's or match's state forbids it, or the lease has passed to another
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    TooMany:
      description: A limit is used up
      headers:
        Retry-After: { required: true, description: In seconds, schema: { type: integer, minimum: 1 } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    Error:
      description: 400, 401, 403, 404, 405, 408, 413, 422 or 500
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
  schemas:
    BotID: { type: string, pattern: "^b_[0-9a-f]{8}$" }
    MatchID: { type: string, pattern: "^m_[0-9a-f]{16}$" }
    Secret: { type: string, pattern: "^[0-9a-fA-F]{64}$", description: Shown once }
    Token: { type: string, pattern: "^[0-9a-f]{64}$", description: "Only for cube, whose bots do not sign. The answer to a test game must carry it once." }
    OwnSecret: { type: string, description: 64 hex digits. Without one the arena makes one. }
    EndpointURL: { type: string, description: "Up to 2,048 characters, with or without /turn on its end. A cube bot's is called as it is." }
    Description: { type: string, description: Up to 500 characters in any script }
    Dialect: { type: string, default: flat, description: "flat, or for grid also nested" }
    Status: { type: string, enum: [pending, active, inactive, retired, suspended] }
    Problems:
      type: array
      items:
        type: object
        additionalProperties: false
        required: [code, message]
        properties:
          code:
            type: string
            enum: [not_verified, token, health, endpoint_full, timeout, unreachable, status, signature, json, schema, too_large]
          message: { type: string }
    BotStatus:
      type: object
      additionalProperties: false
      required: [bot_id, name, owner, description, game, status, house, evolved, rating, mu, phi, games, wins, losses, draws, last_match]
      properties:
        bot_id: { $ref: "#/components/schemas/BotID" }
        name: { type: string }
        owner: { type: string }
        description: { type: string }
        game: { type: string }
        status: { $ref: "#/components/schemas/Status" }
        house: { type: boolean }
        evolved: { type: boolean }
        rating: { type: number, description: mu − 2·phi }
        mu: { type: number }
        phi: { type: number }
        mean_score: { type: number, description: "Only for chase, where rating and mu repeat it and phi is 0" }
        map_scores: { type: object, additionalProperties: { type: number }, description: Only for chase. The mean on each map played. }
        ownership_token: { $ref: "#/components/schemas/Token" }
        games: { type: integer }
        wins: { type: integer }
        losses: { type: integer }
        draws: { type: integer }
        last_match: { type: string, format: date-time, nullable: true }
        paused_until: { type: string, format: date-time, description: After three crashed matches in a row }
        endpoint_url: { type: string, description: With the secret }
        dialect: { type: string, description: With the secret }
        health_failures: { type: integer, description: "With the secret: failed health checks in a row" }
        recent_failures:
          type: array
          description: "With the secret: the last 100 failed turns, the newest first"
          items:
            type: object
            additionalProperties: false
            required: [match_id, turn, at, kind, detail]
            properties:
              match_id: { $ref: "#/components/schemas/MatchID" }
              turn: { type: integer }
              at: { type: string, format: date-time, description: When the match ended }
              kind: { type: string, enum: [timeout, unreachable, status, signature, json, schema, too_large] }
              detail: { type: string }
              status: { type: integer }
              body: { type: string, description: The first 200 bytes }
              cause: { type: string }
    Position:
      type: object
      required: [lease, chunk, checkpoint, seats]
      properties:
        lease: { type: string }
        chunk: { type: integer, description: The number of the chunk to play next }
        checkpoint: { type: object, nullable: true, description: The end of the chunk before }
        seats:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [url, secret, dialect]
            properties:
              url:
                type: string
                description: >-
                  house:NAME for a bot in process, and empty for one that may not be called.
                  http://arena.invalid stands for the arena's own URL, below which acb serve has its evolved bots.
              secret: { type: string }
              dialect: { type: string }
              unsigned: { type: boolean, description: "The URL is called as it is, and secret is empty" }
    Error:
      type: object
      additionalProperties: false
      required: [error]
      properties:
        error:
          type: object
          additionalProperties: false
          required: [code, message]
          properties:
            code:
              type: string
              enum:
                [invalid_json, invalid_field, too_large, too_slow, unauthorized, insecure, foreign_host, foreign_origin, not_found, wrong_method,
                 name_taken, retired, suspended, not_active, rate_limited, lease_lost, not_finished, does_not_verify,
                 not_your_match, no_replay, spam, duplicate, too_many_notes, internal]
            message: { type: string, description: Says how to mend it }
            field: { type: string }
