-- For pgbench: one new person's batch of fixes. The variable `round` counts each client's batches.
\set round :round + 1
\set first 1000000000 + (:round * :clients + :client_id) * :batch
WITH person AS MATERIALIZED (SELECT gen_random_uuid() AS id),
     model AS MATERIALIZED (SELECT * FROM model_sample)
INSERT INTO samples (position, recorded_at, at, stream, source, kind, kind_version, payload)
SELECT :first::bigint + number, recorded_at, at + number * interval '5 s', id, source, kind, kind_version, payload
FROM person, model, generate_series(1, :batch::integer) AS number;
