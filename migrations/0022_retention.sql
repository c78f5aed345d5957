-- The two ways in which records leave the log. Both wait until later events say all that is still needed.

-- 1. Whole partitions of samples.

CREATE VIEW sample_partitions AS
SELECT oid::regclass AS name, substring(pg_get_expr(relpartbound, oid) FROM 'TO \(''(.*)''\)')::timestamptz AS ends_at
FROM pg_class WHERE oid IN (SELECT inhrelid FROM pg_inherits WHERE inhparent = 'samples'::regclass);

-- Does nothing, and says so, if a sample dated before the cutoff has arrived since the position `seen`.
-- Every writer waits behind the lock, so it is given up quickly when a backup or a long read is in the way.
CREATE FUNCTION drop_samples_before(cutoff timestamptz, seen bigint)
RETURNS boolean LANGUAGE plpgsql SET lock_timeout = '250ms' AS $$
DECLARE
    old regclass;
BEGIN
    LOCK TABLE sample_partitioning IN EXCLUSIVE MODE;
    LOCK TABLE samples IN ACCESS EXCLUSIVE MODE;
    IF (SELECT max(position) FROM samples WHERE at < cutoff) > seen THEN
        RETURN false;
    END IF;
    FOR old IN SELECT name FROM sample_partitions WHERE ends_at <= cutoff LOOP
        EXECUTE format('DROP TABLE %s', old);
    END LOOP;
    RETURN true;
END $$;

-- 2. Public events from before their stream was restated, by an event whose kind ends in ".restated".

CREATE FUNCTION refuse_unless_restated() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (
        SELECT FROM deleted GROUP BY stream
        HAVING count(key_id) > 0 OR max(stream_version) > (
            SELECT coalesce(max(stream_version), 0) FROM events
            WHERE events.stream = deleted.stream AND events.kind LIKE '%.restated')
    ) THEN
        RAISE EXCEPTION 'the event log is append-only: DELETE on events is refused';
    END IF;
    RETURN NULL;
END $$;

CREATE INDEX ON events (stream, stream_version) WHERE kind LIKE '%.restated';

DROP TRIGGER append_only ON events;
CREATE TRIGGER append_only BEFORE UPDATE OR TRUNCATE ON events FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only_until_restated AFTER DELETE ON events REFERENCING OLD TABLE AS deleted
FOR EACH STATEMENT EXECUTE FUNCTION refuse_unless_restated();
