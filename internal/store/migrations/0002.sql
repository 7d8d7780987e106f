-- Live schedules. Times are microseconds since 1970. A body is the JSON of a record of package
-- live, and the columns beside it only serve to find it. Names that a user chose freely are
-- BYTEA, as PostgreSQL's TEXT cannot hold every character.
--
-- There are no foreign keys: a long history is erased in batches, and the schedule's row last.

CREATE TABLE schedd_schedule (
    -- id is random, so that a schedule made anew under an old name shares nothing with the old one.
    id            BIGINT PRIMARY KEY,
    owner         TEXT NOT NULL,
    -- name is the id in the API. It is NULL while a deleted schedule is being erased.
    name          TEXT,
    test_clock    BOOLEAN NOT NULL,
    created_at    BIGINT NOT NULL,
    -- revision counts the writes of the settings, of which timezone and unit are copied here.
    revision      BIGINT NOT NULL,
    timezone      TEXT NOT NULL,
    unit          TEXT NOT NULL,
    header        TEXT NOT NULL,
    -- stamp is when the last change was stored. With the header's version, it identifies a state.
    stamp         BIGINT NOT NULL,
    -- When a stream is next to be fixed, and a plan to be made. NULL is never, as on a test clock.
    fix_at        BIGINT,
    plan_at       BIGINT,
    -- The leases of the job that is to make that plan, and of the worker that is making it.
    queued_until  BIGINT NOT NULL DEFAULT 0,
    claimed_until BIGINT NOT NULL DEFAULT 0,
    -- sweep_at is when to look for expired records.
    sweep_at      BIGINT NOT NULL,
    feed_token    TEXT NOT NULL
);
CREATE UNIQUE INDEX schedd_schedule_name ON schedd_schedule (owner, name);
CREATE UNIQUE INDEX schedd_schedule_feed ON schedd_schedule (feed_token);
CREATE INDEX schedd_schedule_fix ON schedd_schedule (fix_at) WHERE fix_at IS NOT NULL;
CREATE INDEX schedd_schedule_plan ON schedd_schedule (plan_at) WHERE plan_at IS NOT NULL;
CREATE INDEX schedd_schedule_sweep ON schedd_schedule (sweep_at);

CREATE TABLE schedd_settings (
    schedule BIGINT PRIMARY KEY,
    body     TEXT NOT NULL
);

-- A booking, stream or outage is open while closes_at is after the schedule's time.
CREATE TABLE schedd_booking (
    schedule  BIGINT NOT NULL,
    number    BIGINT NOT NULL,
    id        BYTEA NOT NULL,
    -- state and stream are NULL while the booking is planned.
    state     TEXT,
    stream    BIGINT,
    closes_at BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, number)
);
-- PostgreSQL takes a schedule that is newer than its statistics to have one row, and may then read
-- all its rows by any index that starts with schedule. A search by id and the sum can use only this.
CREATE UNIQUE INDEX schedd_booking_id ON schedd_booking (id, (schedule + 0));
CREATE INDEX schedd_booking_open ON schedd_booking (schedule, closes_at);
CREATE INDEX schedd_booking_state ON schedd_booking (schedule, state, number) WHERE state IS NOT NULL;
CREATE INDEX schedd_booking_stream ON schedd_booking (schedule, stream, number) WHERE stream IS NOT NULL;

CREATE TABLE schedd_stream (
    schedule  BIGINT NOT NULL,
    number    BIGINT NOT NULL,
    -- starts_at is NULL until the stream is fixed.
    starts_at BIGINT,
    closes_at BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, number)
);
CREATE INDEX schedd_stream_open ON schedd_stream (schedule, closes_at);
CREATE INDEX schedd_stream_start ON schedd_stream (schedule, starts_at) WHERE starts_at IS NOT NULL;

CREATE TABLE schedd_outage (
    schedule  BIGINT NOT NULL,
    number    BIGINT NOT NULL,
    closes_at BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, number)
);

CREATE TABLE schedd_demand (
    schedule BIGINT NOT NULL,
    title    BYTEA NOT NULL,
    body     TEXT NOT NULL,
    PRIMARY KEY (schedule, title)
);

-- The body of an event is its JSON in the API.
CREATE TABLE schedd_event (
    schedule  BIGINT NOT NULL,
    seq       BIGINT NOT NULL,
    type      TEXT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, seq)
);

-- A ring of each schedule's latest changes, by which a replica brings its copy up to date.
CREATE TABLE schedd_journal (
    schedule  BIGINT NOT NULL,
    slot      BIGINT NOT NULL,
    -- follows is the stamp of the state that the change applies to, and stored_at that of the result.
    follows   BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, slot)
);

CREATE TABLE schedd_webhook (
    id              TEXT PRIMARY KEY,
    -- subscriber is what the other tables call owner. Their queries can then name both.
    subscriber      TEXT NOT NULL,
    url             TEXT NOT NULL,
    -- types has spaces between its entries, and is empty for all.
    types           TEXT NOT NULL,
    secret          TEXT NOT NULL,
    idempotency_key TEXT NOT NULL,
    created_at      BIGINT NOT NULL,
    -- disabled says that the receiver answered 410.
    disabled        BOOLEAN NOT NULL DEFAULT FALSE,
    -- failures is a JSON list of the latest, and dropped counts the deliveries that were given up.
    failures        TEXT NOT NULL DEFAULT '[]',
    dropped         BIGINT NOT NULL DEFAULT 0,
    -- turn counts the claims on the webhook. A worker's writes count only while it is its own.
    turn            BIGINT NOT NULL DEFAULT 0,
    -- The leases of the job that is to send, and of the worker that is sending.
    queued_until    BIGINT NOT NULL DEFAULT 0,
    claimed_until   BIGINT NOT NULL DEFAULT 0,
    paused_until    BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX schedd_webhook_subscriber ON schedd_webhook (subscriber);

-- A delivery is an event that a webhook has yet to receive. Its ids sort by stored_at.
CREATE TABLE schedd_delivery (
    webhook   TEXT NOT NULL,
    id        TEXT NOT NULL,
    type      TEXT NOT NULL,
    stored_at BIGINT NOT NULL,
    due_at    BIGINT NOT NULL,
    attempts  INTEGER NOT NULL DEFAULT 0,
    data      TEXT NOT NULL,
    PRIMARY KEY (webhook, id)
);
CREATE INDEX schedd_delivery_due ON schedd_delivery (webhook, due_at);
