CREATE TYPE river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);
CREATE FUNCTION river_job_state_in_bitmask(bitmask bit, state river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;
CREATE TABLE river_job (
    id bigint NOT NULL,
    state river_job_state DEFAULT 'available'::river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::river_job_state, 'completed'::river_job_state, 'discarded'::river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::river_job_state, 'completed'::river_job_state, 'discarded'::river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);
CREATE SEQUENCE river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE river_job_id_seq OWNED BY river_job.id;
CREATE UNLOGGED TABLE river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);
CREATE TABLE river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);
CREATE TABLE river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);
CREATE SEQUENCE river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE river_notification_id_seq OWNED BY river_notification.id;
CREATE TABLE river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE schedd_format (
    version integer NOT NULL
);
CREATE TABLE schedd_job (
    id text NOT NULL,
    owner text NOT NULL,
    problem text NOT NULL,
    state text NOT NULL,
    run integer DEFAULT 0 NOT NULL,
    crashes integer DEFAULT 0 NOT NULL,
    lease_until bigint DEFAULT 0 NOT NULL,
    cancel_requested boolean DEFAULT false NOT NULL,
    time_limit bigint NOT NULL,
    objective double precision,
    bound double precision,
    error text DEFAULT ''::text NOT NULL,
    idempotency_key text,
    fingerprint text NOT NULL,
    result_size bigint DEFAULT 0 NOT NULL,
    created_at bigint NOT NULL,
    started_at bigint,
    finished_at bigint
);
CREATE TABLE schedd_request (
    job_id text NOT NULL,
    warnings text NOT NULL,
    body bytea NOT NULL
);
CREATE TABLE schedd_result (
    job_id text NOT NULL,
    body bytea NOT NULL
);
ALTER TABLE ONLY river_job ALTER COLUMN id SET DEFAULT nextval('river_job_id_seq'::regclass);
ALTER TABLE ONLY river_notification ALTER COLUMN id SET DEFAULT nextval('river_notification_id_seq'::regclass);
INSERT INTO river_job VALUES (1, 'completed', 1, 10000, '2026-12-21 16:16:56.09926+00', '2026-12-21 16:16:56.096376+00', '2026-12-21 16:16:56.113439+00', '2026-12-21 16:16:56.096376+00', 2, '{"job": "b73vy5zzttbdmnyzreqotlqjyh", "time_limit": 1000000000}', '{vm_2026_12_21T16_16_55_636573}', NULL, 'solve', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river_job VALUES (2, 'completed', 1, 10000, '2026-12-21 16:16:56.116248+00', '2026-12-21 16:16:56.114587+00', '2026-12-21 16:16:56.122298+00', '2026-12-21 16:16:56.114587+00', 2, '{"job": "qvvd6se5k3rqy42ihxn6puwuwl", "time_limit": 1000000000}', '{vm_2026_12_21T16_16_55_636573}', NULL, 'solve', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river_job VALUES (3, 'completed', 1, 10000, '2026-12-21 16:16:56.129389+00', '2026-12-21 16:16:56.12446+00', '2026-12-21 16:16:56.190121+00', '2026-12-21 16:16:56.12446+00', 2, '{"job": "5lroo2deezy7x4znlcgfil5ugy", "time_limit": 1000000000}', '{vm_2026_12_21T16_16_55_636573}', NULL, 'solve', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river_job VALUES (4, 'available', 0, 10000, NULL, '2026-12-21 16:16:56.241782+00', NULL, '2026-12-21 16:16:56.241782+00', 2, '{"job": "hryo37hvyrqrdtgcvjhqlcfr6j", "time_limit": 1000000000}', NULL, NULL, 'solve', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river_job VALUES (5, 'available', 0, 10000, NULL, '2026-12-21 16:16:56.248021+00', NULL, '2026-12-21 16:16:56.248021+00', 2, '{"job": "qkra2pplrbcytv5bbakfbb43ru", "time_limit": 1000000000}', NULL, NULL, 'solve', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river_migration VALUES ('main', 1, '2026-12-21 16:16:55.784241+00');
INSERT INTO river_migration VALUES ('main', 2, '2026-12-21 16:16:55.799387+00');
INSERT INTO river_migration VALUES ('main', 3, '2026-12-21 16:16:55.918184+00');
INSERT INTO river_migration VALUES ('main', 4, '2026-12-21 16:16:55.932089+00');
INSERT INTO river_migration VALUES ('main', 5, '2026-12-21 16:16:55.945173+00');
INSERT INTO river_migration VALUES ('main', 6, '2026-12-21 16:16:56.002902+00');
INSERT INTO river_migration VALUES ('main', 7, '2026-12-21 16:16:56.01938+00');
INSERT INTO river_migration VALUES ('main', 8, '2026-12-21 16:16:56.034407+00');
INSERT INTO river_queue VALUES ('default', '2026-12-21 16:16:56.089401+00', '{}', NULL, '2026-12-21 16:16:56.089401+00');
INSERT INTO schedd_format VALUES (1);
INSERT INTO schedd_job VALUES ('b73vy5zzttbdmnyzreqotlqjyh', 'ann', 'test', 'succeeded', 1, 0, 1797869831104696, false, 1000000, NULL, NULL, '', NULL, '', 6, 1797869816093158, 1797869816104696, 1797869816111799);
INSERT INTO schedd_job VALUES ('qvvd6se5k3rqy42ihxn6puwuwl', 'ann', 'test', 'failed', 1, 0, 1797869831119569, false, 1000000, NULL, NULL, 'too large for echo_dp', NULL, '', 0, 1797869816113844, 1797869816119568, 1797869816121482);
INSERT INTO schedd_job VALUES ('5lroo2deezy7x4znlcgfil5ugy', 'ann', 'test', 'cancelled', 1, 0, 1797869831182384, true, 1000000, 9, 5, '', NULL, '', 13, 1797869816122545, 1797869816130806, 1797869816188510);
INSERT INTO schedd_job VALUES ('qkra2pplrbcytv5bbakfbb43ru', 'ann', 'test', 'queued', 0, 0, 0, false, 1000000, NULL, NULL, '', 'k', 'test:6ec098bd9df2d8c8c86f5f75e839cf99ca5407e93210dab917a151e8cfecc76a', 0, 1797869816247354, NULL, NULL);
INSERT INTO schedd_job VALUES ('hryo37hvyrqrdtgcvjhqlcfr6j', 'ann', 'test', 'running', 1, 0, 1797869816245571, false, 1000000, NULL, NULL, '', NULL, '', 0, 1797869816238798, 1797869816245571, NULL);
INSERT INTO schedd_request VALUES ('b73vy5zzttbdmnyzreqotlqjyh', '[]', '\x22646f6e6522');
INSERT INTO schedd_request VALUES ('qvvd6se5k3rqy42ihxn6puwuwl', '[]', '\x2272656a65637422');
INSERT INTO schedd_request VALUES ('5lroo2deezy7x4znlcgfil5ugy', '[]', '\x22656e646c65737322');
INSERT INTO schedd_request VALUES ('hryo37hvyrqrdtgcvjhqlcfr6j', '[]', '\x227761732072756e6e696e6722');
INSERT INTO schedd_request VALUES ('qkra2pplrbcytv5bbakfbb43ru', '["assumed"]', '\x7b22776173223a22717565756564227d');
INSERT INTO schedd_result VALUES ('b73vy5zzttbdmnyzreqotlqjyh', '\x22646f6e6522');
INSERT INTO schedd_result VALUES ('5lroo2deezy7x4znlcgfil5ugy', '\x226265737420736f2066617222');
SELECT pg_catalog.setval('river_job_id_seq', 5, true);
SELECT pg_catalog.setval('river_notification_id_seq', 1, false);
ALTER TABLE ONLY river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);
ALTER TABLE ONLY river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);
ALTER TABLE ONLY river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);
ALTER TABLE ONLY river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);
ALTER TABLE ONLY schedd_format
    ADD CONSTRAINT schedd_format_pkey PRIMARY KEY (version);
ALTER TABLE ONLY schedd_job
    ADD CONSTRAINT schedd_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY schedd_request
    ADD CONSTRAINT schedd_request_pkey PRIMARY KEY (job_id);
ALTER TABLE ONLY schedd_result
    ADD CONSTRAINT schedd_result_pkey PRIMARY KEY (job_id);
CREATE INDEX river_job_args_index ON river_job USING gin (args);
CREATE INDEX river_job_kind ON river_job USING btree (kind);
CREATE INDEX river_job_metadata_index ON river_job USING gin (metadata);
CREATE INDEX river_job_prioritized_fetching_index ON river_job USING btree (state, queue, priority, scheduled_at, id);
CREATE INDEX river_job_state_and_finalized_at_index ON river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);
CREATE UNIQUE INDEX river_job_unique_idx ON river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND river_job_state_in_bitmask(unique_states, state));
CREATE INDEX river_notification_created_at_idx ON river_notification USING btree (created_at);
CREATE INDEX river_notification_topic_id_idx ON river_notification USING btree (topic, id);
CREATE UNIQUE INDEX schedd_job_idempotency ON schedd_job USING btree (owner, idempotency_key);
CREATE INDEX schedd_job_newest ON schedd_job USING btree (owner, created_at, id);
CREATE INDEX schedd_job_state ON schedd_job USING btree (state, finished_at);
ALTER TABLE ONLY schedd_request
    ADD CONSTRAINT schedd_request_job_id_fkey FOREIGN KEY (job_id) REFERENCES schedd_job(id) ON DELETE CASCADE;
ALTER TABLE ONLY schedd_result
    ADD CONSTRAINT schedd_result_job_id_fkey FOREIGN KEY (job_id) REFERENCES schedd_job(id) ON DELETE CASCADE;
INSERT INTO schedd_format VALUES (2);
CREATE TABLE schedd_booking (
    schedule bigint NOT NULL,
    number bigint NOT NULL,
    id bytea NOT NULL,
    state text,
    stream bigint,
    closes_at bigint NOT NULL,
    stored_at bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_demand (
    schedule bigint NOT NULL,
    title bytea NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_event (
    schedule bigint NOT NULL,
    seq bigint NOT NULL,
    type text NOT NULL,
    stored_at bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_journal (
    schedule bigint NOT NULL,
    slot bigint NOT NULL,
    follows bigint NOT NULL,
    stored_at bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_outage (
    schedule bigint NOT NULL,
    number bigint NOT NULL,
    closes_at bigint NOT NULL,
    stored_at bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_schedule (
    id bigint NOT NULL,
    owner text NOT NULL,
    name text,
    test_clock boolean NOT NULL,
    created_at bigint NOT NULL,
    revision bigint NOT NULL,
    timezone text NOT NULL,
    unit text NOT NULL,
    header text NOT NULL,
    stamp bigint NOT NULL,
    fix_at bigint,
    plan_at bigint,
    queued_until bigint DEFAULT 0 NOT NULL,
    claimed_until bigint DEFAULT 0 NOT NULL,
    sweep_at bigint NOT NULL,
    feed_token text NOT NULL
);
CREATE TABLE schedd_settings (
    schedule bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE schedd_stream (
    schedule bigint NOT NULL,
    number bigint NOT NULL,
    starts_at bigint,
    closes_at bigint NOT NULL,
    stored_at bigint NOT NULL,
    body text NOT NULL
);
INSERT INTO schedd_booking VALUES (7611768449031918149, 2, '\x63616e63656c6c6564', 'cancelled', NULL, 1804273200000000, 1798106145759890, '{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"cancelled","Earliest":1804298400000000,"Latest":1804305600000000,"Start":1804298400000000,"Stream":3,"AskedAt":1804298400000000,"Until":1804273200000000}');
INSERT INTO schedd_booking VALUES (7611768449031918149, 4, '\x706c616e6e6564', NULL, NULL, 4611686018427387903, 1798106145835479, '{"ID":"planned","Number":4,"Title":"a","At":1804309200000000,"Weight":1,"State":"planned","Earliest":1804309200000000,"Latest":1804316400000000,"AskedAt":1804309200000000,"Until":4611686018427387903}');
INSERT INTO schedd_booking VALUES (7611768449031918149, 1, '\x656e646564', 'fixed', 2, 1804275300000000, 1798106145934288, '{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"fixed","Earliest":1804273500000000,"Latest":1804273500000000,"Start":1804273500000000,"Stream":2,"Channel":1,"Until":1804275300000000}');
INSERT INTO schedd_booking VALUES (7611768449031918149, 3, '\x72756e6e696e67', 'fixed', 4, 1804284000000000, 1798106145957207, '{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"fixed","Earliest":1804280400000000,"Latest":1804280400000000,"Start":1804280400000000,"Stream":4,"Channel":2,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":1804284000000000}');
INSERT INTO schedd_demand VALUES (7611768449031918149, '\x2362', '{"Title":"b","At":1804273200000000,"Sums":[3,3,3]}');
INSERT INTO schedd_demand VALUES (7611768449031918149, '\x23', '{"At":1804273200000000,"Sums":[6,6,6,4,0,1,0,0,0,0,0,0,0,1,0,1,1,0,0,0,0]}');
INSERT INTO schedd_demand VALUES (7611768449031918149, '\x2361', '{"Title":"a","At":1804273200000000,"Sums":[3,3,3]}');
INSERT INTO schedd_event VALUES (7611768449031918149, 1, 'plan.changed', 1798106145635248, '{"seq":1,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 2, 'booking.accepted', 1798106145679060, '{"seq":2,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"ended","title":"a","at":"2027-03-05T20:00:00+01:00","weight":1,"firm":true,"state":"planned","start":"2027-03-05T20:05:00+01:00","latest":"2027-03-05T20:05:00+01:00","stream":"2"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 3, 'plan.changed', 1798106145679060, '{"seq":3,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 4, 'booking.accepted', 1798106145721544, '{"seq":4,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"cancelled","title":"a","at":"2027-03-06T03:00:00+01:00","weight":1,"firm":false,"state":"planned","start":"2027-03-06T03:00:00+01:00","latest":"2027-03-06T05:00:00+01:00","stream":"3"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 5, 'plan.changed', 1798106145721544, '{"seq":5,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 6, 'booking.cancelled', 1798106145759890, '{"seq":6,"type":"booking.cancelled","time":"2027-03-05T20:00:00+01:00","booking":{"id":"cancelled","title":"a","at":"2027-03-06T03:00:00+01:00","weight":1,"firm":false,"state":"cancelled","start":"2027-03-06T03:00:00+01:00","latest":"2027-03-06T05:00:00+01:00","stream":"3"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 7, 'plan.changed', 1798106145759890, '{"seq":7,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 8, 'booking.accepted', 1798106145799345, '{"seq":8,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"running","title":"b","at":"2027-03-05T22:00:00+01:00","weight":3,"firm":true,"state":"planned","start":"2027-03-05T22:00:00+01:00","latest":"2027-03-05T22:00:00+01:00","stream":"4"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 9, 'plan.changed', 1798106145799345, '{"seq":9,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 10, 'booking.accepted', 1798106145835479, '{"seq":10,"type":"booking.accepted","time":"2027-03-05T20:00:00+01:00","booking":{"id":"planned","title":"a","at":"2027-03-06T06:00:00+01:00","weight":1,"firm":false,"state":"planned","start":"2027-03-06T06:00:00+01:00","latest":"2027-03-06T08:00:00+01:00","stream":"5"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 11, 'plan.changed', 1798106145835479, '{"seq":11,"type":"plan.changed","time":"2027-03-05T20:00:00+01:00"}');
INSERT INTO schedd_event VALUES (7611768449031918149, 12, 'stream.fixed', 1798106145934288, '{"seq":12,"type":"stream.fixed","time":"2027-03-05T20:04:00+01:00","stream":{"id":"2","title":"a","start":"2027-03-05T20:05:00+01:00","end":"2027-03-05T20:35:00+01:00","channel":1,"channel_id":"one","state":"fixed","bookings":1}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 13, 'booking.fixed', 1798106145934288, '{"seq":13,"type":"booking.fixed","time":"2027-03-05T20:04:00+01:00","booking":{"id":"ended","title":"a","at":"2027-03-05T20:00:00+01:00","weight":1,"firm":true,"state":"fixed","start":"2027-03-05T20:05:00+01:00","latest":"2027-03-05T20:05:00+01:00","channel":1,"channel_id":"one","stream":"2"}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 14, 'stream.fixed', 1798106145957207, '{"seq":14,"type":"stream.fixed","time":"2027-03-05T21:59:00+01:00","stream":{"id":"4","title":"b","start":"2027-03-05T22:00:00+01:00","end":"2027-03-05T23:00:00+01:00","channel":2,"channel_id":"two","state":"fixed","bookings":1}}');
INSERT INTO schedd_event VALUES (7611768449031918149, 15, 'booking.fixed', 1798106145957207, '{"seq":15,"type":"booking.fixed","time":"2027-03-05T21:59:00+01:00","booking":{"id":"running","title":"b","at":"2027-03-05T22:00:00+01:00","weight":3,"firm":true,"state":"fixed","start":"2027-03-05T22:00:00+01:00","latest":"2027-03-05T22:00:00+01:00","channel":2,"channel_id":"two","stream":"4"}}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 1, 0, 1798106145635248, '{"Header":{"Version":1,"Now":1804273200000000,"Created":1804273200000000,"Seq":1,"LastStream":1,"Planned":4611686018427387903},"Settings":{"Titles":[{"ID":"a","Name":"Alpha","Duration":1800000000000},{"ID":"b","Duration":3600000000000,"Channels":[2],"Windows":[{"From":1803855600000000,"To":4611686018427387903}]}],"Channels":2,"Lineup":[{"ID":"one","Name":"One","URL":"udp://239.0.0.1:1234"},{"ID":"two"}],"Grid":300000000000,"Timezone":"Europe/Rome","Turnaround":300000000000,"StreamCost":120000000000,"Pinned":[{"Title":"a","Start":1804320000000000,"Channel":1}],"MaxWait":7200000000000,"Notice":60000000000,"DeclineCost":36000000000000,"TestClock":1804273200000000},"Bookings":[],"Streams":[{"ID":1,"Title":"a","Start":1804320000000000,"End":1804321800000000,"Channel":1,"State":"planned","Pinned":true,"Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 2, 1798106145635248, 1798106145679060, '{"Header":{"Version":2,"Now":1804273200000000,"Created":1804273200000000,"Seq":3,"LastStream":2,"Planned":1804273440000000,"News":1,"Statistics":{"Accepted":1}},"Bookings":[{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"planned","Earliest":1804273500000000,"Latest":1804273500000000,"Until":4611686018427387903}],"Streams":[{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[1,1,1,1,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[1,1,1]}]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 3, 1798106145679060, 1798106145721544, '{"Header":{"Version":3,"Now":1804273200000000,"Created":1804273200000000,"Seq":5,"LastStream":3,"Planned":1804273440000000,"News":2,"Statistics":{"Accepted":2}},"Bookings":[{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"planned","Earliest":1804298400000000,"Latest":1804305600000000,"AskedAt":1804298400000000,"Until":4611686018427387903}],"Streams":[{"ID":3,"Title":"a","Start":1804298400000000,"End":1804300200000000,"Channel":1,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[2,2,2,2,0,1,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[2,2,2]}]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 4, 1798106145721544, 1798106145759890, '{"Header":{"Version":4,"Now":1804273200000000,"Created":1804273200000000,"Seq":7,"LastStream":3,"Planned":1804273440000000,"News":3,"Statistics":{"Accepted":2,"Cancelled":1}},"Bookings":[{"ID":"cancelled","Number":2,"Title":"a","At":1804298400000000,"Weight":1,"State":"cancelled","Earliest":1804298400000000,"Latest":1804305600000000,"Start":1804298400000000,"Stream":3,"AskedAt":1804298400000000,"Until":1804273200000000}],"Streams":[],"Outages":[],"Demand":[],"RemovedStreams":[3]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 5, 1798106145759890, 1798106145799345, '{"Header":{"Version":5,"Now":1804273200000000,"Created":1804273200000000,"Seq":9,"LastStream":4,"Planned":1804273440000000,"News":4,"Statistics":{"Accepted":3,"Cancelled":1}},"Bookings":[{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"planned","Earliest":1804280400000000,"Latest":1804280400000000,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":4611686018427387903}],"Streams":[{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[5,5,5,3,0,1,0,0,0,0,0,0,0,1,0,1,0,0,0,0,0]},{"Title":"b","At":1804273200000000,"Sums":[3,3,3]}]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 6, 1798106145799345, 1798106145835479, '{"Header":{"Version":6,"Now":1804273200000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"Planned":1804273440000000,"News":5,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[{"ID":"planned","Number":4,"Title":"a","At":1804309200000000,"Weight":1,"State":"planned","Earliest":1804309200000000,"Latest":1804316400000000,"AskedAt":1804309200000000,"Until":4611686018427387903}],"Streams":[{"ID":5,"Title":"a","Start":1804309200000000,"End":1804311000000000,"Channel":2,"State":"planned","Until":4611686018427387903}],"Outages":[],"Demand":[{"At":1804273200000000,"Sums":[6,6,6,4,0,1,0,0,0,0,0,0,0,1,0,1,1,0,0,0,0]},{"Title":"a","At":1804273200000000,"Sums":[3,3,3]}]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 7, 1798106145835479, 1798106145877427, '{"Header":{"Version":7,"Now":1804273200000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"LastOutage":1,"Rules":1,"Planned":1804273440000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[],"Streams":[],"Outages":[{"ID":1,"Channel":2,"From":1804291200000000,"To":1804294800000000}],"Demand":[]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 8, 1798106145877427, 1798106145926341, '{"Header":{"Version":8,"Now":1804273440000000,"Created":1804273200000000,"Seq":11,"LastStream":5,"LastOutage":1,"Rules":1,"Planned":1804273440000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1}},"Bookings":[],"Streams":[],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 9, 1798106145926341, 1798106145934288, '{"Header":{"Version":9,"Now":1804273740000000,"Created":1804273200000000,"Seq":13,"LastStream":10,"LastOutage":1,"Rules":1,"Planned":1804273740000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":1,"Weight":1,"Waiting":300,"LongestWait":300000000000,"Streams":1,"Replans":1}},"Bookings":[{"ID":"ended","Number":1,"Title":"a","At":1804273200000000,"Weight":1,"Firm":true,"State":"fixed","Earliest":1804273500000000,"Latest":1804273500000000,"Start":1804273500000000,"Stream":2,"Channel":1,"Until":1804275300000000}],"Streams":[{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804275600000000},{"ID":6,"Title":"a","Start":1804276200000000,"End":1804278000000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":7,"Title":"b","Start":1804276500000000,"End":1804280100000000,"Channel":2,"State":"expected","Until":4611686018427387903},{"ID":8,"Title":"a","Start":1804278600000000,"End":1804280400000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":9,"Title":"a","Start":1804280700000000,"End":1804282500000000,"Channel":1,"State":"expected","Until":4611686018427387903},{"ID":10,"Title":"b","Start":1804284300000000,"End":1804287900000000,"Channel":2,"State":"expected","Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 10, 1798106145934288, 1798106145947877, '{"Header":{"Version":10,"Now":1804280340000000,"Created":1804273200000000,"Seq":13,"LastStream":10,"LastOutage":1,"Rules":1,"Planned":1804280340000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":1,"Weight":1,"Waiting":300,"LongestWait":300000000000,"Streams":1,"Replans":2}},"Bookings":[],"Streams":[{"ID":9,"Title":"a","Start":1804281000000000,"End":1804282800000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}],"Outages":[],"Demand":[],"RemovedStreams":[6,7,8]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 11, 1798106145947877, 1798106145957207, '{"Header":{"Version":11,"Now":1804280640000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804280640000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":3}},"Bookings":[{"ID":"running","Number":3,"Title":"b","At":1804280400000000,"Weight":3,"Firm":true,"State":"fixed","Earliest":1804280400000000,"Latest":1804280400000000,"Start":1804280400000000,"Stream":4,"Channel":2,"AskedAt":1804280400000000,"AskedMaxWait":0,"Until":1804284000000000}],"Streams":[{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804284300000000},{"ID":9,"Title":"a","Start":1804284000000000,"End":1804285800000000,"Channel":1,"State":"expected","Revision":2,"Until":4611686018427387903},{"ID":10,"Title":"b","Start":1804287600000000,"End":1804291200000000,"Channel":2,"State":"expected","Revision":1,"Until":4611686018427387903},{"ID":11,"Title":"a","Start":1804287600000000,"End":1804289400000000,"Channel":1,"State":"expected","Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_journal VALUES (7611768449031918149, 12, 1798106145957207, 1798106145969309, '{"Header":{"Version":12,"Now":1804281000000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804309140000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":4}},"Bookings":[],"Streams":[{"ID":9,"Title":"a","Start":1804284300000000,"End":1804286100000000,"Channel":2,"State":"expected","Revision":3,"Until":4611686018427387903},{"ID":11,"Title":"a","Start":1804287900000000,"End":1804289700000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}],"Outages":[],"Demand":[]}');
INSERT INTO schedd_outage VALUES (7611768449031918149, 1, 1804294800000000, 1798106145877427, '{"ID":1,"Channel":2,"From":1804291200000000,"To":1804294800000000}');
INSERT INTO schedd_schedule VALUES (7611768449031918149, '', 'cinema', true, 1798106145635248, 1, 'Europe/Rome', 'minutes', '{"Version":12,"Now":1804281000000000,"Created":1804273200000000,"Seq":15,"LastStream":11,"LastOutage":1,"Rules":1,"Planned":1804309140000000,"News":6,"Statistics":{"Accepted":4,"Cancelled":1,"Served":2,"Weight":4,"Waiting":300,"LongestWait":300000000000,"Streams":2,"Replans":4}}', 1798106145969309, NULL, NULL, 0, 0, 1798109745635248, 'feed_fixturefixturefixturefixtu');
INSERT INTO schedd_settings VALUES (7611768449031918149, '{"Titles":[{"ID":"a","Name":"Alpha","Duration":1800000000000},{"ID":"b","Duration":3600000000000,"Channels":[2],"Windows":[{"From":1803855600000000,"To":4611686018427387903}]}],"Channels":2,"Lineup":[{"ID":"one","Name":"One","URL":"udp://239.0.0.1:1234"},{"ID":"two"}],"Grid":300000000000,"Timezone":"Europe/Rome","Turnaround":300000000000,"StreamCost":120000000000,"Pinned":[{"Title":"a","Start":1804320000000000,"Channel":1}],"MaxWait":7200000000000,"Notice":60000000000,"DeclineCost":36000000000000,"TestClock":1804273200000000}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 1, NULL, 4611686018427387903, 1798106145635248, '{"ID":1,"Title":"a","Start":1804320000000000,"End":1804321800000000,"Channel":1,"State":"planned","Pinned":true,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 5, NULL, 4611686018427387903, 1798106145835479, '{"ID":5,"Title":"a","Start":1804309200000000,"End":1804311000000000,"Channel":2,"State":"planned","Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 2, 1804273500000000, 1804275600000000, 1798106145934288, '{"ID":2,"Title":"a","Start":1804273500000000,"End":1804275300000000,"Channel":1,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804275600000000}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 4, 1804280400000000, 1804284300000000, 1798106145957207, '{"ID":4,"Title":"b","Start":1804280400000000,"End":1804284000000000,"Channel":2,"State":"fixed","Revision":1,"Bookings":1,"Firm":true,"Until":1804284300000000}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 10, NULL, 4611686018427387903, 1798106145957207, '{"ID":10,"Title":"b","Start":1804287600000000,"End":1804291200000000,"Channel":2,"State":"expected","Revision":1,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 9, NULL, 4611686018427387903, 1798106145969309, '{"ID":9,"Title":"a","Start":1804284300000000,"End":1804286100000000,"Channel":2,"State":"expected","Revision":3,"Until":4611686018427387903}');
INSERT INTO schedd_stream VALUES (7611768449031918149, 11, NULL, 4611686018427387903, 1798106145969309, '{"ID":11,"Title":"a","Start":1804287900000000,"End":1804289700000000,"Channel":1,"State":"expected","Revision":1,"Until":4611686018427387903}');
ALTER TABLE ONLY schedd_booking
    ADD CONSTRAINT schedd_booking_pkey PRIMARY KEY (schedule, number);
ALTER TABLE ONLY schedd_demand
    ADD CONSTRAINT schedd_demand_pkey PRIMARY KEY (schedule, title);
ALTER TABLE ONLY schedd_event
    ADD CONSTRAINT schedd_event_pkey PRIMARY KEY (schedule, seq);
ALTER TABLE ONLY schedd_journal
    ADD CONSTRAINT schedd_journal_pkey PRIMARY KEY (schedule, slot);
ALTER TABLE ONLY schedd_outage
    ADD CONSTRAINT schedd_outage_pkey PRIMARY KEY (schedule, number);
ALTER TABLE ONLY schedd_schedule
    ADD CONSTRAINT schedd_schedule_pkey PRIMARY KEY (id);
ALTER TABLE ONLY schedd_settings
    ADD CONSTRAINT schedd_settings_pkey PRIMARY KEY (schedule);
ALTER TABLE ONLY schedd_stream
    ADD CONSTRAINT schedd_stream_pkey PRIMARY KEY (schedule, number);
CREATE UNIQUE INDEX schedd_booking_id ON schedd_booking USING btree (id, ((schedule + 0)));
CREATE INDEX schedd_booking_open ON schedd_booking USING btree (schedule, closes_at);
CREATE INDEX schedd_booking_state ON schedd_booking USING btree (schedule, state, number) WHERE (state IS NOT NULL);
CREATE INDEX schedd_booking_stream ON schedd_booking USING btree (schedule, stream, number) WHERE (stream IS NOT NULL);
CREATE UNIQUE INDEX schedd_schedule_feed ON schedd_schedule USING btree (feed_token);
CREATE INDEX schedd_schedule_fix ON schedd_schedule USING btree (fix_at) WHERE (fix_at IS NOT NULL);
CREATE UNIQUE INDEX schedd_schedule_name ON schedd_schedule USING btree (owner, name);
CREATE INDEX schedd_schedule_plan ON schedd_schedule USING btree (plan_at) WHERE (plan_at IS NOT NULL);
CREATE INDEX schedd_schedule_sweep ON schedd_schedule USING btree (sweep_at);
CREATE INDEX schedd_stream_open ON schedd_stream USING btree (schedule, closes_at);
CREATE INDEX schedd_stream_start ON schedd_stream USING btree (schedule, starts_at) WHERE (starts_at IS NOT NULL);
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
