PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE river_job (
    id integer PRIMARY KEY AUTOINCREMENT,
    args blob NOT NULL DEFAULT (jsonb('{}')),
    attempt integer NOT NULL DEFAULT 0,
    attempted_at timestamp,
    attempted_by blob, -- json
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    errors blob, -- json
    finalized_at timestamp,
    kind text NOT NULL,
    max_attempts integer NOT NULL DEFAULT 25,
    metadata blob NOT NULL DEFAULT (jsonb('{}')),
    priority integer NOT NULL DEFAULT 1,
    queue text NOT NULL DEFAULT 'default',
    state text NOT NULL DEFAULT 'available',
    scheduled_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    tags blob NOT NULL DEFAULT (jsonb('[]')),
    unique_key blob,
    unique_states integer,
    CONSTRAINT finalized_or_finalized_at_null CHECK (
        (finalized_at IS NULL AND state NOT IN ('cancelled', 'completed', 'discarded')) OR
        (finalized_at IS NOT NULL AND state IN ('cancelled', 'completed', 'discarded'))
    ),
    CONSTRAINT priority_in_range CHECK (priority >= 1 AND priority <= 4),
    CONSTRAINT queue_length CHECK (length(queue) > 0 AND length(queue) < 128),
    CONSTRAINT kind_length CHECK (length(kind) > 0 AND length(kind) < 128),
    CONSTRAINT state_valid CHECK (state IN ('available', 'cancelled', 'completed', 'discarded', 'pending', 'retryable', 'running', 'scheduled'))
);
INSERT INTO "river_job" VALUES(1,X'CC36376A6F62C71A7168683377796A37326333636B7A79356D367263686534683433A774696D655F6C696D6974A331303030303030303030',1,'2026-12-21 16:16:55.522',X'CB1FC71D766D5F323032365F31325F32315431365F31365F35355F343330353631','2026-12-21 16:16:55.519',NULL,'2026-12-21 16:16:55.533','solve',10000,X'CC26C71272697665723A756E697175655F6E6F6E6365C71064363839323131333938333833393835',2,'default','completed','2026-12-21 16:16:55.519',X'0B',NULL,NULL);
INSERT INTO "river_job" VALUES(2,X'CC36376A6F62C71A727466757776627064736F686735366971646467747474653578A774696D655F6C696D6974A331303030303030303030',1,'2026-12-21 16:16:55.548',X'CB1FC71D766D5F323032365F31325F32315431365F31365F35355F343330353631','2026-12-21 16:16:55.533',NULL,'2026-12-21 16:16:55.556','solve',10000,X'CC26C71272697665723A756E697175655F6E6F6E6365C71063343131303238313639613530333138',2,'default','completed','2026-12-21 16:16:55.533',X'0B',NULL,NULL);
INSERT INTO "river_job" VALUES(3,X'CC36376A6F62C71A66323567757A6A6965666B7A74326D6F636A66796F6635757435A774696D655F6C696D6974A331303030303030303030',1,'2026-12-21 16:16:55.570',X'CB1FC71D766D5F323032365F31325F32315431365F31365F35355F343330353631','2026-12-21 16:16:55.560',NULL,'2026-12-21 16:16:55.628','solve',10000,X'CC26C71272697665723A756E697175655F6E6F6E6365C71039616466323132346563363734633134',2,'default','completed','2026-12-21 16:16:55.560',X'0B',NULL,NULL);
INSERT INTO "river_job" VALUES(4,X'CC36376A6F62C71A68687A6A736B7676676B7033787A656E72657234697675726D6DA774696D655F6C696D6974A331303030303030303030',0,NULL,NULL,'2026-12-21 16:16:55.632',NULL,NULL,'solve',10000,X'CC26C71272697665723A756E697175655F6E6F6E6365C71062356430326530386562326338356265',2,'default','available','2026-12-21 16:16:55.632',X'0B',NULL,NULL);
INSERT INTO "river_job" VALUES(5,X'CC36376A6F62C71A676F34796769656E7833656C6B7969727361616A66366B366866A774696D655F6C696D6974A331303030303030303030',0,NULL,NULL,'2026-12-21 16:16:55.634',NULL,NULL,'solve',10000,X'CC26C71272697665723A756E697175655F6E6F6E6365C71031613935316163333564373738613238',2,'default','available','2026-12-21 16:16:55.634',X'0B',NULL,NULL);
CREATE TABLE river_leader (
    elected_at timestamp NOT NULL,
    expires_at timestamp NOT NULL,
    leader_id text NOT NULL,
    name text PRIMARY KEY NOT NULL DEFAULT 'default' CHECK (name = 'default'),
    CONSTRAINT name_length CHECK (length(name) > 0 AND length(name) < 128),
    CONSTRAINT leader_id_length CHECK (length(leader_id) > 0 AND length(leader_id) < 128)
);
CREATE TABLE river_migration (
    line text NOT NULL,
    version integer NOT NULL,
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT line_length CHECK (length(line) > 0 AND length(line) < 128),
    CONSTRAINT version_gte_1 CHECK (version >= 1),
    PRIMARY KEY (line, version)
);
INSERT INTO "river_migration" VALUES('main',1,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',2,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',3,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',4,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',5,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',6,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',7,'2026-12-21 16:16:55');
INSERT INTO "river_migration" VALUES('main',8,'2026-12-21 16:16:55');
CREATE TABLE river_notification (
    id integer PRIMARY KEY AUTOINCREMENT,
    created_at timestamp NOT NULL DEFAULT (datetime('now', 'subsec')),
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (length(topic) > 0 AND length(topic) < 128)
);
INSERT INTO "river_notification" VALUES(1,'2026-12-21 16:16:55.520','{"queue": "default"}','river_insert');
INSERT INTO "river_notification" VALUES(2,'2026-12-21 16:16:55.534','{"queue": "default"}','river_insert');
INSERT INTO "river_notification" VALUES(3,'2026-12-21 16:16:55.560','{"queue": "default"}','river_insert');
INSERT INTO "river_notification" VALUES(4,'2026-12-21 16:16:55.632','{"queue": "default"}','river_insert');
INSERT INTO "river_notification" VALUES(5,'2026-12-21 16:16:55.634','{"queue": "default"}','river_insert');
CREATE TABLE river_queue (
    name text PRIMARY KEY NOT NULL,
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    metadata blob NOT NULL DEFAULT (jsonb('{}')),
    paused_at timestamp,
    updated_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP
);
INSERT INTO "river_queue" VALUES('default','2026-12-21 16:16:55.504',X'0C',NULL,'2026-12-21 16:16:55.504');
CREATE TABLE schedd_format (version INTEGER PRIMARY KEY);
INSERT INTO "schedd_format" VALUES(1);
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
INSERT INTO "schedd_job" VALUES('qhh3wyj72c3ckzy5m6rche4h43','ann','test','succeeded',1,0,1797869830529624,0,1000000,NULL,NULL,'',NULL,'',6,1797869815518294,1797869815529624,1797869815531840);
INSERT INTO "schedd_job" VALUES('rtfuwvbpdsohg56iqddgttte5x','ann','test','failed',1,0,1797869830550083,0,1000000,NULL,NULL,'too large for echo_dp',NULL,'',0,1797869815533416,1797869815550083,1797869815551264);
INSERT INTO "schedd_job" VALUES('f25guzjiefkzt2mocjfyof5ut5','ann','test','cancelled',1,0,1797869830625725,1,1000000,9.0,5.0,'',NULL,'',13,1797869815555886,1797869815571980,1797869815627928);
INSERT INTO "schedd_job" VALUES('hhzjskvvgkp3xzenrer4ivurmm','ann','test','running',1,0,1797869815633657,0,1000000,NULL,NULL,'',NULL,'',0,1797869815632092,1797869815633657,NULL);
INSERT INTO "schedd_job" VALUES('go4ygienx3elkyirsaajf6k6hf','ann','test','queued',0,0,0,0,1000000,NULL,NULL,'','k','test:6ec098bd9df2d8c8c86f5f75e839cf99ca5407e93210dab917a151e8cfecc76a',0,1797869815634223,NULL,NULL);
CREATE TABLE schedd_request (
    job_id   TEXT PRIMARY KEY REFERENCES schedd_job (id) ON DELETE CASCADE,
    -- warnings is a JSON list of what was assumed before the request became JSON.
    warnings TEXT NOT NULL,
    body     BLOB NOT NULL
);
INSERT INTO "schedd_request" VALUES('qhh3wyj72c3ckzy5m6rche4h43','[]',X'22646F6E6522');
INSERT INTO "schedd_request" VALUES('rtfuwvbpdsohg56iqddgttte5x','[]',X'2272656A65637422');
INSERT INTO "schedd_request" VALUES('f25guzjiefkzt2mocjfyof5ut5','[]',X'22656E646C65737322');
INSERT INTO "schedd_request" VALUES('hhzjskvvgkp3xzenrer4ivurmm','[]',X'227761732072756E6E696E6722');
INSERT INTO "schedd_request" VALUES('go4ygienx3elkyirsaajf6k6hf','["assumed"]',X'7B22776173223A22717565756564227D');
CREATE TABLE schedd_result (
    job_id TEXT PRIMARY KEY REFERENCES schedd_job (id) ON DELETE CASCADE,
    body   BLOB NOT NULL
);
INSERT INTO "schedd_result" VALUES('qhh3wyj72c3ckzy5m6rche4h43',X'22646F6E6522');
INSERT INTO "schedd_result" VALUES('f25guzjiefkzt2mocjfyof5ut5',X'226265737420736F2066617222');
CREATE UNIQUE INDEX schedd_job_idempotency ON schedd_job (owner, idempotency_key);
CREATE INDEX schedd_job_newest ON schedd_job (owner, created_at, id);
CREATE INDEX schedd_job_state ON schedd_job (state, finished_at);
CREATE INDEX river_notification_created_at_idx ON river_notification (created_at);
CREATE INDEX river_notification_topic_id_idx ON river_notification (topic, id);
CREATE INDEX river_job_kind ON river_job (kind);
CREATE INDEX river_job_state_and_finalized_at_index ON river_job (state, finalized_at) WHERE finalized_at IS NOT NULL;
CREATE INDEX river_job_prioritized_fetching_index ON river_job (state, queue, priority, scheduled_at, id);
CREATE UNIQUE INDEX river_job_unique_idx ON river_job (unique_key)
    WHERE unique_key IS NOT NULL
        AND unique_states IS NOT NULL
        AND CASE state
            WHEN 'available' THEN unique_states & (1 << 0)
            WHEN 'cancelled' THEN unique_states & (1 << 1)
            WHEN 'completed' THEN unique_states & (1 << 2)
            WHEN 'discarded' THEN unique_states & (1 << 3)
            WHEN 'pending'   THEN unique_states & (1 << 4)
            WHEN 'retryable' THEN unique_states & (1 << 5)
            WHEN 'running'   THEN unique_states & (1 << 6)
            WHEN 'scheduled' THEN unique_states & (1 << 7)
            ELSE 0
        END >= 1;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('river_job',5);
INSERT INTO "sqlite_sequence" VALUES('river_notification',5);
COMMIT;
PRAGMA foreign_keys=ON;
