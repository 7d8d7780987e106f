-- Times are microseconds since 1970. BYTEA becomes BLOB on SQLite.

CREATE TABLE schedd_job (
    id               TEXT PRIMARY KEY,
    owner            TEXT NOT NULL,
    problem          TEXT NOT NULL,
    state            TEXT NOT NULL,
    -- run counts the claims on the job. A worker's writes count only while it is its own.
    run              INTEGER NOT NULL DEFAULT 0,
    -- crashes counts the runs whose worker vanished.
    crashes          INTEGER NOT NULL DEFAULT 0,
    lease_until      BIGINT NOT NULL DEFAULT 0,
    cancel_requested BOOLEAN NOT NULL DEFAULT FALSE,
    time_limit       BIGINT NOT NULL,
    objective        DOUBLE PRECISION,
    bound            DOUBLE PRECISION,
    error            TEXT NOT NULL DEFAULT '',
    idempotency_key  TEXT,
    fingerprint      TEXT NOT NULL,
    result_size      BIGINT NOT NULL DEFAULT 0,
    created_at       BIGINT NOT NULL,
    started_at       BIGINT,
    finished_at      BIGINT
);
CREATE UNIQUE INDEX schedd_job_idempotency ON schedd_job (owner, idempotency_key);
CREATE INDEX schedd_job_newest ON schedd_job (owner, created_at, id);
CREATE INDEX schedd_job_state ON schedd_job (state, finished_at);

CREATE TABLE schedd_request (
    job_id   TEXT PRIMARY KEY REFERENCES schedd_job (id) ON DELETE CASCADE,
    -- warnings is a JSON list of what was assumed before the request became JSON.
    warnings TEXT NOT NULL,
    body     BYTEA NOT NULL
);

CREATE TABLE schedd_result (
    job_id TEXT PRIMARY KEY REFERENCES schedd_job (id) ON DELETE CASCADE,
    body   BYTEA NOT NULL
);
