-- Everything here can be dropped and rebuilt from the log.

-- How far each view has got. A view commits this row together with its own.
CREATE TABLE checkpoints (
    view text PRIMARY KEY,
    position bigint NOT NULL
);

-- In-memory views at their checkpoints. Each part of an entity is encrypted under its owner's key.
CREATE TABLE snapshots (
    view text NOT NULL,
    entity uuid NOT NULL,
    parts bytea NOT NULL,
    PRIMARY KEY (view, entity)
) WITH (fillfactor = 50);
-- Trying to compress what is encrypted only takes time.
ALTER TABLE snapshots ALTER parts SET STORAGE EXTERNAL;

-- The UTC days whose stats a track's samples bear on, and the last position that changed each.
CREATE TABLE track_days (
    track uuid NOT NULL,
    day date NOT NULL,
    changed_position bigint NOT NULL,
    PRIMARY KEY (track, day)
) WITH (fillfactor = 70);

-- A day's stats as of a position, encrypted under the track's key. Filled when first asked for.
CREATE TABLE day_summaries (
    track uuid NOT NULL,
    day date NOT NULL,
    position bigint NOT NULL,
    method smallint NOT NULL,
    summary bytea NOT NULL,
    PRIMARY KEY (track, day)
);
