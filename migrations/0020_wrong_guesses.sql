-- Recent wrong guesses at a secret, by a keyed hash of who guessed, so that every node counts them all.
CREATE TABLE wrong_guesses (
    guesser bytea NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON wrong_guesses (guesser, expires_at);
CREATE INDEX ON wrong_guesses (expires_at);
