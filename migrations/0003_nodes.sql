-- What nodes tell each other. None of it outlives them.

-- Work that one node does for all. A lease runs out, so a frozen node loses it just as a dead one does.
CREATE TABLE leases (
    name text PRIMARY KEY,
    holder uuid NOT NULL,
    expires_at timestamptz NOT NULL
);

-- Who has a connection to each node.
CREATE UNLOGGED TABLE presence (
    node uuid PRIMARY KEY,
    expires_at timestamptz NOT NULL,
    revision bigint NOT NULL,
    people uuid[] NOT NULL
);
