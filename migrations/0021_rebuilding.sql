-- Where `waymeet rebuild` makes the next track_days, while the present one is still in use.
CREATE TABLE track_days_next (LIKE track_days INCLUDING ALL);
