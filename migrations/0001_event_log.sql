-- The event log. docs/architecture.md explains the design; the ordering argument is beside append_batch.

CREATE TABLE log_head (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    position bigint NOT NULL
);
INSERT INTO log_head (position) VALUES (0);

-- Data keys, each encrypted under the master key. Deleting a row erases all that it protected.
CREATE TABLE keys (
    id uuid PRIMARY KEY,
    wrapped bytea NOT NULL
);

-- Far fewer than the keys in use, so every batch can afford to look here.
CREATE TABLE destroyed_keys (id uuid PRIMARY KEY);

CREATE TABLE events (
    position bigint PRIMARY KEY,
    recorded_at timestamptz NOT NULL,
    stream uuid NOT NULL,
    stream_version integer NOT NULL,
    kind_version smallint NOT NULL,
    kind text NOT NULL,
    key_id uuid, -- null for a payload with nothing personal in it
    payload bytea NOT NULL,
    UNIQUE (stream, stream_version)
);

-- Samples are the frequent events: fixes and pings. They share positions with events, but have an
-- identity (stream, at, source) in place of a version, and are encrypted under their stream's key.
CREATE TABLE samples (
    position bigint NOT NULL,
    recorded_at timestamptz NOT NULL,
    at timestamptz NOT NULL,
    stream uuid NOT NULL,
    source integer NOT NULL,
    kind smallint NOT NULL,
    kind_version smallint NOT NULL,
    payload bytea NOT NULL,
    PRIMARY KEY (stream, at, source)
) PARTITION BY RANGE (at);
CREATE INDEX ON samples (position);

-- Samples dated more than a month after they arrived. Apart, so that wrong clocks create no partitions.
CREATE TABLE samples_ahead (LIKE samples INCLUDING ALL);

CREATE VIEW all_samples AS SELECT * FROM samples UNION ALL SELECT * FROM samples_ahead;

-- Samples from before this time share one partition, so that old imports create none either.
CREATE TABLE sample_partitioning (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    monthly_from timestamptz NOT NULL
);

-- Keyed hashes of names that must be unique: usernames, PINs and the like.
CREATE TABLE claims (name bytea PRIMARY KEY);

-- What each command with an idempotency key came to.
CREATE TABLE receipts (
    id bytea PRIMARY KEY,
    fingerprint bytea NOT NULL,
    position bigint NOT NULL,
    samples_stored integer NOT NULL DEFAULT 0,
    key_id uuid NOT NULL,
    outcome bytea NOT NULL,
    written_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON receipts (written_at);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'the event log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME;
END $$;

CREATE FUNCTION make_append_only(log_table regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format(
        'CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %s
         FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()', log_table);
END $$;

SELECT make_append_only('events'), make_append_only('samples'), make_append_only('samples_ahead');

-- Creating a table and then attaching it, unlike CREATE ... PARTITION OF, blocks no reader or writer.
CREATE FUNCTION attach_sample_partition(name text, bounds text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass(name) IS NULL THEN
        EXECUTE format('CREATE TABLE %I (LIKE samples)', name);
        PERFORM make_append_only(name::regclass);
        EXECUTE format('ALTER TABLE samples ATTACH PARTITION %I FOR VALUES %s', name, bounds);
    END IF;
END $$;

CREATE FUNCTION ensure_sample_partition(sample_at timestamptz, recorded_at timestamptz)
RETURNS void LANGUAGE plpgsql SET timezone = 'UTC' AS $$
DECLARE
    month timestamptz := date_trunc('month', sample_at);
    first_month timestamptz;
BEGIN
    -- Nodes take turns here, and each sees what the one before created.
    LOCK TABLE sample_partitioning IN EXCLUSIVE MODE;
    INSERT INTO sample_partitioning (monthly_from)
    VALUES (date_trunc('month', recorded_at) - interval '1 month') ON CONFLICT DO NOTHING;
    SELECT monthly_from INTO first_month FROM sample_partitioning;
    IF month < first_month THEN
        PERFORM attach_sample_partition('samples_early', format('FROM (MINVALUE) TO (%L)', first_month));
    ELSE
        PERFORM attach_sample_partition(
            'samples_' || to_char(month, 'YYYY_MM'),
            format('FROM (%L) TO (%L)', month, month + interval '1 month'));
    END IF;
END $$;

-- Checks one command and, if it holds, writes all of it but its samples. Gives null, or why not.
CREATE FUNCTION append_command(command jsonb, base bigint, last_position bigint)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    taken bigint;
BEGIN
    IF EXISTS (SELECT FROM receipts WHERE id = (command #>> '{receipt,id}')::bytea) THEN
        RETURN 'replayed';
    END IF;
    IF EXISTS (
        SELECT FROM jsonb_to_recordset(command -> 'expect') AS expect (stream uuid, version integer)
        WHERE expect.version <>
            (SELECT coalesce(max(stream_version), 0) FROM events WHERE events.stream = expect.stream)
    ) THEN
        RETURN 'conflict';
    END IF;
    SELECT min(wanted.number) INTO taken
    FROM jsonb_array_elements_text(command -> 'claim') WITH ORDINALITY AS wanted (name, number)
    WHERE (SELECT true FROM claims WHERE claims.name = wanted.name::bytea);
    IF taken IS NOT NULL THEN
        RETURN (taken - 1)::text;
    END IF;

    INSERT INTO events
    SELECT base + number, (command ->> 'at')::timestamptz, stream, version, kind_version, kind, key_id, payload
    FROM jsonb_to_recordset(command -> 'events') AS event (
        number integer, stream uuid, version integer, kind_version smallint, kind text, key_id uuid, payload bytea);
    DELETE FROM claims WHERE name = ANY (ARRAY(SELECT jsonb_array_elements_text(command -> 'release')::bytea));
    INSERT INTO claims SELECT jsonb_array_elements_text(command -> 'claim')::bytea;
    INSERT INTO keys SELECT * FROM jsonb_to_recordset(command -> 'create_keys') AS key (id uuid, wrapped bytea);
    IF jsonb_array_length(command -> 'destroy_keys') > 0 THEN
        WITH destroyed AS (
            DELETE FROM keys WHERE id = ANY (ARRAY(SELECT jsonb_array_elements_text(command -> 'destroy_keys')::uuid))
            RETURNING id
        ) INSERT INTO destroyed_keys SELECT id FROM destroyed ON CONFLICT DO NOTHING;
    END IF;
    IF command ? 'receipt' THEN
        INSERT INTO receipts (id, fingerprint, position, key_id, outcome)
        SELECT id, fingerprint, last_position, key_id, outcome
        FROM jsonb_to_record(command -> 'receipt') AS receipt (id bytea, fingerprint bytea, key_id uuid, outcome bytea);
    END IF;
    RETURN NULL;
END $$;

-- Commits one node's batch in one statement, so a node that freezes cannot be holding the lock.
--
-- Ordering: the first UPDATE locks the head row until commit, so batches take their positions in the
-- order in which they commit. Whoever sees head N therefore sees every row up to N, and a position
-- without a row (a duplicate, a refused command) will never get one.
--
-- Checks: under READ COMMITTED each later statement takes a new snapshot, after the lock is held, so it
-- sees every earlier batch and every earlier command of this one.
CREATE FUNCTION append_batch(
    writer text, size integer, commands jsonb,
    numbers integer[], recorded timestamptz[], times timestamptz[], streams uuid[], sources integer[],
    kinds smallint[], kind_versions smallint[], payloads bytea[], ahead boolean[],
    OUT base bigint, OUT verdicts text[], OUT stored bigint[], OUT erased uuid[]
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    command jsonb;
    verdict text;
    refused integer[] := '{}';
    new_rows bigint;
BEGIN
    UPDATE log_head SET position = position + size RETURNING position - size INTO base;

    verdicts := '{}';
    IF commands IS NOT NULL THEN
        FOR command IN SELECT jsonb_array_elements(commands) LOOP
            verdict := append_command(command, base, base + size);
            verdicts := array_append(verdicts, verdict);
            IF verdict IS NOT NULL THEN
                refused := refused || ARRAY(
                    SELECT generate_series((command -> 'first')::integer, (command -> 'last')::integer));
            END IF;
        END LOOP;
    END IF;

    -- A node can still hold a key that another has destroyed. What it sealed with it could never be read.
    erased := ARRAY(SELECT id FROM destroyed_keys WHERE id = ANY (streams));
    IF cardinality(erased) > 0 THEN
        refused := refused || ARRAY(
            SELECT number FROM unnest(numbers, streams) AS new (number, stream) WHERE stream IN (SELECT unnest(erased)));
    END IF;

    IF cardinality(numbers) = 0 THEN
        stored := '{}';
    ELSIF cardinality(refused) = 0 AND true <> ALL (ahead)
        AND NOT EXISTS (SELECT FROM samples_ahead WHERE stream = ANY (streams))
    THEN
        -- Nearly every batch. With nothing to filter or to return, it takes half the time.
        INSERT INTO samples
        SELECT base + unnest(numbers), unnest(recorded), unnest(times), unnest(streams), unnest(sources),
            unnest(kinds), unnest(kind_versions), unnest(payloads)
        ON CONFLICT DO NOTHING;
        GET DIAGNOSTICS new_rows = ROW_COUNT;
        IF new_rows = cardinality(numbers) THEN
            stored := ARRAY(SELECT base + unnest(numbers));
        ELSE
            stored := ARRAY(SELECT position FROM samples WHERE position > base AND position <= base + size);
        END IF;
    ELSE
        WITH inserted AS (
            INSERT INTO samples
            SELECT base + number, recorded_at, at, stream, source, kind, kind_version, payload
            FROM unnest(numbers, recorded, times, streams, sources, kinds, kind_versions, payloads, ahead)
                AS new (number, recorded_at, at, stream, source, kind, kind_version, payload, is_ahead)
            WHERE NOT is_ahead AND number NOT IN (SELECT unnest(refused)) AND NOT EXISTS (
                SELECT FROM samples_ahead old WHERE (old.stream, old.at, old.source) = (new.stream, new.at, new.source))
            ON CONFLICT DO NOTHING RETURNING position
        ) SELECT ARRAY(SELECT position FROM inserted) INTO stored;
    END IF;

    IF true = ANY (ahead) THEN
        WITH inserted AS (
            INSERT INTO samples_ahead
            SELECT base + number, recorded_at, at, stream, source, kind, kind_version, payload
            FROM unnest(numbers, recorded, times, streams, sources, kinds, kind_versions, payloads, ahead)
                AS new (number, recorded_at, at, stream, source, kind, kind_version, payload, is_ahead)
            WHERE is_ahead AND number NOT IN (SELECT unnest(refused)) AND (
                SELECT true FROM samples old WHERE (old.stream, old.at, old.source) = (new.stream, new.at, new.source)
            ) IS NULL
            ON CONFLICT DO NOTHING RETURNING position
        ) SELECT stored || ARRAY(SELECT position FROM inserted) INTO stored;
    END IF;

    IF commands IS NOT NULL AND cardinality(stored) > 0 THEN
        FOR command IN
            SELECT value FROM jsonb_array_elements(commands) WITH ORDINALITY
            WHERE value ? 'receipt' AND verdicts[ordinality] IS NULL
        LOOP
            UPDATE receipts SET samples_stored = (
                SELECT count(*) FROM unnest(stored) AS at_position
                WHERE at_position - base BETWEEN (command -> 'first')::integer AND (command -> 'last')::integer
            ) WHERE id = (command #>> '{receipt,id}')::bytea;
        END LOOP;
    END IF;

    PERFORM pg_notify('waymeet_log', writer || ' ' || (base + size));
END $$;
