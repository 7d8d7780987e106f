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
INSERT INTO "schedd_format" VALUES(2);
CREATE TABLE schedd_schedule (
    id            BIGINT PRIMARY KEY,
    owner         TEXT NOT NULL,
    name          TEXT,
    test_clock    BOOLEAN NOT NULL,
    created_at    BIGINT NOT NULL,
    revision      BIGINT NOT NULL,
    timezone      TEXT NOT NULL,
    unit          TEXT NOT NULL,
    header        TEXT NOT NULL,
    stamp         BIGINT NOT NULL,
    fix_at        BIGINT,
    plan_at       BIGINT,
    queued_until  BIGINT NOT NULL DEFAULT 0,
    claimed_until BIGINT NOT NULL DEFAULT 0,
    sweep_at      BIGINT NOT NULL,
    feed_token    TEXT NOT NULL
);
INSERT INTO schedd_schedule VALUES(4136263109127893101,'','cinema',1,1798106143731072,1,'Europe/Rome','minutes','{"Version":12,"Now":1804281000000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804309140000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":4}}',1798106144104408,NULL,NULL,0,0,1798109743731072,'feed_fixturefixturefixturefixtu');
CREATE UNIQUE INDEX schedd_schedule_name ON schedd_schedule (owner, name);
CREATE UNIQUE INDEX schedd_schedule_feed ON schedd_schedule (feed_token);
CREATE INDEX schedd_schedule_fix ON schedd_schedule (fix_at) WHERE fix_at IS NOT NULL;
CREATE INDEX schedd_schedule_plan ON schedd_schedule (plan_at) WHERE plan_at IS NOT NULL;
CREATE INDEX schedd_schedule_sweep ON schedd_schedule (sweep_at);
CREATE TABLE schedd_settings (
    schedule BIGINT PRIMARY KEY,
    body     TEXT NOT NULL
);
INSERT INTO schedd_settings VALUES(4136263109127893101,'{"Titles":[{"ID":"a","Name":"Alpha","Duration":1800000000000},{"ID":"b","Duration":3600000000000,"Channels":[2],"Windows":[{"From":1803855600000000,"To":4611686018427387903}]}],"Channels":2,"Lineup":[{"ID":"one","Name":"One","URL":"udp://239.0.0.1:1234"},{"ID":"two"}],"Grid":300000000000,"Timezone":"Europe/Rome","Turnaround":300000000000,"StreamCost":120000000000,"Pinned":[{"Title":"a","Start":1804320000000000,"Channel":1}],"MaxWait":7200000000000,"Notice":60000000000,"DeclineCost":36000000000000,"TestClock":1804273200000000}');
CREATE TABLE schedd_booking (
    schedule  BIGINT NOT NULL,
    number    BIGINT NOT NULL,
    id        BLOB NOT NULL,
    state     TEXT,
    stream    BIGINT,
    closes_at BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, number)
);
INSERT INTO schedd_booking VALUES(4136263109127893101,1,X'656e646564','fixed',2,1804275300000000,1798106144048414,'{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"fixed","Earliest":1804273500000000,"Latest":1804273500000000,"Start":1804273500000000,"Stream":2,"Channel":1,"Until":1804275300000000}');
INSERT INTO schedd_booking VALUES(4136263109127893101,2,X'63616e63656c6c6564','cancelled',NULL,1804273200000000,1798106143867641,'{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"cancelled","Earliest":1804298400000000,"Latest":1804305600000000,"Start":1804298400000000,"Stream":3,"AskedAt":1804298400000000,"Until":1804273200000000}');
INSERT INTO schedd_booking VALUES(4136263109127893101,3,X'72756e6e696e67','fixed',4,1804284000000000,1798106144079901,'{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"fixed","Earliest":1804280400000000,"Latest":1804280400000000,"Start":1804280400000000,"Stream":4,"Channel":2,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":1804284000000000}');
INSERT INTO schedd_booking VALUES(4136263109127893101,4,X'706c616e6e6564',NULL,NULL,4611686018427387903,1798106143957077,'{"ID":"planned","Number":4,"Title":"a","At":1804309200000000,"Weight":1,"State":"planned","Earliest":1804309200000000,"Latest":1804316400000000,"AskedAt":1804309200000000,"Until":4611686018427387903}');
CREATE UNIQUE INDEX schedd_booking_id ON schedd_booking (id, (schedule + 0));
CREATE INDEX schedd_booking_open ON schedd_booking (schedule, closes_at);
CREATE INDEX schedd_booking_state ON schedd_booking (schedule, state, number) WHERE state IS NOT NULL;
CREATE INDEX schedd_booking_stream ON schedd_booking (schedule, stream, number) WHERE stream IS NOT NULL;
CREATE TABLE schedd_stream (
    schedule  BIGINT NOT NULL,
    number    BIGINT NOT NULL,
    starts_at BIGINT,
    closes_at BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, number)
);
INSERT INTO schedd_stream VALUES(4136263109127893101,1,NULL,4611686018427387903,1798106143731072,'{"ID":1,"Title":"a","Start":1804320000000000,"End":1804321800000000,"Channel":1,"State":"planned","Pinned":true,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES(4136263109127893101,2,1804273500000000,1804275600000000,1798106144048414,'{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804275600000000}');
INSERT INTO schedd_stream VALUES(4136263109127893101,4,1804280400000000,1804284300000000,1798106144079901,'{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804284300000000}');
INSERT INTO schedd_stream VALUES(4136263109127893101,5,NULL,4611686018427387903,1798106143957077,'{"ID":5,"Title":"a","Start":1804309200000000,"End":1804311000000000,"Channel":2,"State":"planned","Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES(4136263109127893101,9,NULL,4611686018427387903,1798106144104408,'{"ID":9,"Title":"a","Start":1804284300000000,"End":1804286100000000,"Channel":2,"State":"expected","Revision":3,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES(4136263109127893101,10,NULL,4611686018427387903,1798106144079901,'{"ID":10,"Title":"b","Start":1804287600000000,"End":1804291200000000,"Channel":2,"State":"expected","Revision":1,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES(4136263109127893101,11,NULL,4611686018427387903,1798106144104408,'{"ID":11,"Title":"a","Start":1804287900000000,"End":1804289700000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}');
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
INSERT INTO schedd_outage VALUES(4136263109127893101,1,1804294800000000,1798106144000186,'{"ID":1,"Channel":2,"From":1804291200000000,"To":1804294800000000}');
CREATE TABLE schedd_demand (
    schedule BIGINT NOT NULL,
    title    BLOB NOT NULL,
    body     TEXT NOT NULL,
    PRIMARY KEY (schedule, title)
);
INSERT INTO schedd_demand VALUES(4136263109127893101,X'23','{"At":1804273200000000,"Sums":[6,6,6,4,0,1,0,0,0,0,0,0,0,1,0,1,1,0,0,0,0]}');
INSERT INTO schedd_demand VALUES(4136263109127893101,X'2361','{"Title":"a","At":1804273200000000,"Sums":[3,3,3]}');
INSERT INTO schedd_demand VALUES(4136263109127893101,X'2362','{"Title":"b","At":1804273200000000,"Sums":[3,3,3]}');
CREATE TABLE schedd_event (
    schedule  BIGINT NOT NULL,
    seq       BIGINT NOT NULL,
    type      TEXT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, seq)
);
INSERT INTO schedd_event VALUES(4136263109127893101,1,'plan.changed',1798106143731072,'{"seq":1,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,2,'booking.accepted',1798106143785435,'{"seq":2,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"ended","title":"a","at":"2027-03-05T20:00:00+01:00","weight":1,"firm":true,"state":"planned","start":"2027-03-05T20:05:00+01:00","latest":"2027-03-05T20:05:00+01:00","stream":"2"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,3,'plan.changed',1798106143785435,'{"seq":3,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,4,'booking.accepted',1798106143827268,'{"seq":4,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"cancelled","title":"a","at":"2027-03-06T03:00:00+01:00","weight":1,"firm":false,"state":"planned","start":"2027-03-06T03:00:00+01:00","latest":"2027-03-06T05:00:00+01:00","stream":"3"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,5,'plan.changed',1798106143827268,'{"seq":5,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,6,'booking.cancelled',1798106143867641,'{"seq":6,"type":"booking.cancelled","time":"2027-03-05T20:00:00+01:00","booking":{"id":"cancelled","title":"a","at":"2027-03-06T03:00:00+01:00","weight":1,"firm":false,"state":"cancelled","start":"2027-03-06T03:00:00+01:00","latest":"2027-03-06T05:00:00+01:00","stream":"3"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,7,'plan.changed',1798106143867641,'{"seq":7,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,8,'booking.accepted',1798106143917938,'{"seq":8,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"running","title":"b","at":"2027-03-05T22:00:00+01:00","weight":3,"firm":true,"state":"planned","start":"2027-03-05T22:00:00+01:00","latest":"2027-03-05T22:00:00+01:00","stream":"4"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,9,'plan.changed',1798106143917938,'{"seq":9,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,10,'booking.accepted',1798106143957077,'{"seq":10,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"planned","title":"a","at":"2027-03-06T06:00:00+01:00","weight":1,"firm":false,"state":"planned","start":"2027-03-06T06:00:00+01:00","latest":"2027-03-06T08:00:00+01:00","stream":"5"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,11,'plan.changed',1798106143957077,'{"seq":11,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES(4136263109127893101,12,'stream.fixed',1798106144048414,'{"seq":12,"type":"stream.fixed","time":"2027-03-05T20:04:00+01:00","stream":{"id":"2","title":"a","start":"2027-03-05T20:05:00+01:00","end":"2027-03-05T20:35:00+01:00","channel":1,"channel_id":"one","state":"fixed","bookings":1}}');
INSERT INTO schedd_event VALUES(4136263109127893101,13,'booking.fixed',1798106144048414,'{"seq":13,"type":"booking.fixed","time":"2027-03-05T20:04:00+01:00","booking":{"id":"ended","title":"a","at":"2027-03-05T20:00:00+01:00","weight":1,"firm":true,"state":"fixed","start":"2027-03-05T20:05:00+01:00","latest":"2027-03-05T20:05:00+01:00","channel":1,"channel_id":"one","stream":"2"}}');
INSERT INTO schedd_event VALUES(4136263109127893101,14,'stream.fixed',1798106144079901,'{"seq":14,"type":"stream.fixed","time":"2027-03-05T21:59:00+01:00","stream":{"id":"4","title":"b","start":"2027-03-05T22:00:00+01:00","end":"2027-03-05T23:00:00+01:00","channel":2,"channel_id":"two","state":"fixed","bookings":1}}');
INSERT INTO schedd_event VALUES(4136263109127893101,15,'booking.fixed',1798106144079901,'{"seq":15,"type":"booking.fixed","time":"2027-03-05T21:59:00+01:00","booking":{"id":"running","title":"b","at":"2027-03-05T22:00:00+01:00","weight":3,"firm":true,"state":"fixed","start":"2027-03-05T22:00:00+01:00","latest":"2027-03-05T22:00:00+01:00","channel":2,"channel_id":"two","stream":"4"}}');
CREATE TABLE schedd_journal (
    schedule  BIGINT NOT NULL,
    slot      BIGINT NOT NULL,
    follows   BIGINT NOT NULL,
    stored_at BIGINT NOT NULL,
    body      TEXT NOT NULL,
    PRIMARY KEY (schedule, slot)
);
INSERT INTO schedd_journal VALUES(4136263109127893101,1,0,1798106143731072,'{"Header":{"Version":1,"Now":1804273200000000,"Created":1804273200000000,"Seq":1,"LastStream":1,"Planned":4611686018427387903},"Settings":{"Titles":[{"ID":"a","Name":"Alpha","Duration":1800000000000},{"ID":"b","Duration":3600000000000,"Channels":[2],"Windows":[{"From":1803855600000000,"To":4611686018427387903}]}],"Channels":2,"Lineup":[{"ID":"one","Name":"One","URL":"udp://239.0.0.1:1234"},{"ID":"two"}],"Grid":300000000000,"Timezone":"Europe/Rome","Turnaround":300000000000,"StreamCost":120000000000,"Pinned":[{"Title":"a","Start":1804320000000000,"Channel":1}],"MaxWait":7200000000000,"Notice":60000000000,"DeclineCost":36000000000000,"TestClock":1804273200000000},"Bookings":[],"Streams":[{"ID":1,"Title":"a","Start":1804320000000000,"End":1804321800000000,"Channel":1,"State":"planned","Pinned":true,"Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,2,1798106143731072,1798106143785435,'{"Header":{"Version":2,"Now":1804273200000000,"Created":1804273200000000,"Seq":3,"LastStream":2,"Planned":1804273440000000,"News":1,"Statistics":{"Accepted":1}},"Bookings":[{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"planned","Earliest":1804273500000000,"Latest":1804273500000000,"Until":4611686018427387903}],"Streams":[{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[1,1,1,1,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[1,1,1]}]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,3,1798106143785435,1798106143827268,'{"Header":{"Version":3,"Now":1804273200000000,"Created":1804273200000000,"Seq":5,"LastStream":3,"Planned":1804273440000000,"News":2,"Statistics":{"Accepted":2}},"Bookings":[{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"planned","Earliest":1804298400000000,"Latest":1804305600000000,"AskedAt":1804298400000000,"Until":4611686018427387903}],"Streams":[{"ID":3,"Title":"a","Start":1804298400000000,"End":1804300200000000,"Channel":1,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[2,2,2,2,0,1,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[2,2,2]}]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,4,1798106143827268,1798106143867641,'{"Header":{"Version":4,"Now":1804273200000000,"Created":1804273200000000,"Seq":7,"LastStream":3,"Planned":1804273440000000,"News":3,"Statistics":{"Accepted":2,"Cancelled":1}},"Bookings":[{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"cancelled","Earliest":1804298400000000,"Latest":1804305600000000,"Start":1804298400000000,"Stream":3,"AskedAt":1804298400000000,"Until":1804273200000000}],"Streams":[],"Outages":[],"Demand":[],"RemovedStreams":[3]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,5,1798106143867641,1798106143917938,'{"Header":{"Version":5,"Now":1804273200000000,"Created":1804273200000000,"Seq":9,"LastStream":4,"Planned":1804273440000000,"News":4,"Statistics":{"Accepted":3,"Cancelled":1}},"Bookings":[{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"planned","Earliest":1804280400000000,"Latest":1804280400000000,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":4611686018427387903}],"Streams":[{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[5,5,5,3,0,1,0,0,0,0,0,0,0,1,0,1,0,0,0,0,0]},{"Title":"b","At":1804273200000000,"Sums":[3,3,3]}]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,6,1798106143917938,1798106143957077,'{"Header":{"Version":6,"Now":1804273200000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"Planned":1804273440000000,"News":5,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[{"ID":"planned","Number":4,"Title":"a","At":1804309200000000,"Weight":1,"State":"planned","Earliest":1804309200000000,"Latest":1804316400000000,"AskedAt":1804309200000000,"Until":4611686018427387903}],"Streams":[{"ID":5,"Title":"a","Start":1804309200000000,"End":1804311000000000,"Channel":2,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[6,6,6,4,0,1,0,0,0,0,0,0,0,1,0,1,1,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[3,3,3]}]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,7,1798106143957077,1798106144000186,'{"Header":{"Version":7,"Now":1804273200000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"LastOutage":1,"Rules":1,"Planned":1804273440000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[],"Streams":[],"Outages":[{"ID":1,"Channel":2,"From":1804291200000000,"To":1804294800000000}],"Demand":[]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,8,1798106144000186,1798106144040127,'{"Header":{"Version":8,"Now":1804273440000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"LastOutage":1,"Rules":1,"Planned":1804273440000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[],"Streams":[],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,9,1798106144040127,1798106144048414,'{"Header":{"Version":9,"Now":1804273740000000,"Created":1804273200000000,"Seq":13,"LastStream":10,"LastOutage":1,"Rules":1,"Planned":1804273740000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":1,"Weight":1,"Waiting":300,"LongestWait":300000000000,"Streams":1,"Replans":1}},"Bookings":[{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"fixed","Earliest":1804273500000000,"Latest":1804273500000000,"Start":1804273500000000,"Stream":2,"Channel":1,"Until":1804275300000000}],"Streams":[{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804275600000000},{"ID":6,"Title":"a","Start":1804276200000000,"End":1804278000000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":7,"Title":"b","Start":1804276500000000,"End":1804280100000000,"Channel":2,"State":"expected","Until":4611686018427387903},{"ID":8,"Title":"a","Start":1804278600000000,"End":1804280400000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":9,"Title":"a","Start":1804280700000000,"End":1804282500000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":10,"Title":"b","Start":1804284300000000,"End":1804287900000000,"Channel":2,"State":"expected","Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,10,1798106144048414,1798106144057778,'{"Header":{"Version":10,"Now":1804280340000000,"Created":1804273200000000,"Seq":13,"LastStream":10,"LastOutage":1,"Rules":1,"Planned":1804280340000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":1,"Weight":1,"Waiting":300,"LongestWait":300000000000,"Streams":1,"Replans":2}},"Bookings":[],"Streams":[{"ID":9,"Title":"a","Start":1804281000000000,"End":1804282800000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}],"Outages":[],"Demand":[],"RemovedStreams":[6,7,8]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,11,1798106144057778,1798106144079901,'{"Header":{"Version":11,"Now":1804280640000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804280640000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":3}},"Bookings":[{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"fixed","Earliest":1804280400000000,"Latest":1804280400000000,"Start":1804280400000000,"Stream":4,"Channel":2,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":1804284000000000}],"Streams":[{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804284300000000},{"ID":9,"Title":"a","Start":1804284000000000,"End":1804285800000000,"Channel":1,"State":"expected","Revision":2,"Until":4611686018427387903},{"ID":10,"Title":"b","Start":1804287600000000,"End":1804291200000000,"Channel":2,"State":"expected","Revision":1,"Until":4611686018427387903},{"ID":11,"Title":"a","Start":1804287600000000,"End":1804289400000000,"Channel":1,"State":"expected","Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES(4136263109127893101,12,1798106144079901,1798106144104408,'{"Header":{"Version":12,"Now":1804281000000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804309140000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":4}},"Bookings":[],"Streams":[{"ID":9,"Title":"a","Start":1804284300000000,"End":1804286100000000,"Channel":2,"State":"expected","Revision":3,"Until":4611686018427387903},{"ID":11,"Title":"a","Start":1804287900000000,"End":1804289700000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}],"Outages":[],"Demand":[]}');
CREATE TABLE schedd_webhook (
    id              TEXT PRIMARY KEY,
    subscriber      TEXT NOT NULL,
    url             TEXT NOT NULL,
    types           TEXT NOT NULL,
    secret          TEXT NOT NULL,
    idempotency_key TEXT NOT NULL,
    created_at      BIGINT NOT NULL,
    disabled        BOOLEAN NOT NULL DEFAULT FALSE,
    failures        TEXT NOT NULL DEFAULT '[]',
    dropped         BIGINT NOT NULL DEFAULT 0,
    turn            BIGINT NOT NULL DEFAULT 0,
    queued_until    BIGINT NOT NULL DEFAULT 0,
    claimed_until   BIGINT NOT NULL DEFAULT 0,
    paused_until    BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX schedd_webhook_subscriber ON schedd_webhook (subscriber);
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
COMMIT;
PRAGMA foreign_keys=ON;
