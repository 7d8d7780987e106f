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
