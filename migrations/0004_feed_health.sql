-- How the last try at each part of each outside feed went. It is not in the log, which holds only what feeds said.
CREATE TABLE feed_health (
    feed text NOT NULL,
    part text NOT NULL,
    health bytea NOT NULL,
    PRIMARY KEY (feed, part)
);
