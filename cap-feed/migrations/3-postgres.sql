-- The same changes as in 3-sqlite.sql, which explains them. `head` is locked first, as a writer locks it.
ALTER TABLE head ADD COLUMN upheavals BIGINT NOT NULL DEFAULT 0;

ALTER TABLE alerts
    ADD COLUMN sources TEXT NOT NULL DEFAULT '',
    ADD COLUMN is_dropped BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN changed BIGINT,
    ADD COLUMN retold BIGINT;
CREATE INDEX alerts_by_retelling ON alerts (retold) WHERE retold IS NOT NULL;
CREATE INDEX alerts_by_change ON alerts (changed) WHERE changed IS NOT NULL;
CREATE INDEX mentions_by_digest ON mentions (digest);

CREATE TABLE followed (
    seq      BIGINT PRIMARY KEY REFERENCES alerts,
    touched  BIGINT NOT NULL,
    meaning  TEXT   NOT NULL,
    standing BIGINT NOT NULL,
    address  TEXT   NOT NULL,
    findings TEXT   NOT NULL,
    original BYTEA
);
CREATE INDEX followed_by_time ON followed (touched, seq);

CREATE TABLE listings (
    seq    BIGINT NOT NULL REFERENCES alerts,
    source TEXT   NOT NULL,
    PRIMARY KEY (seq, source)
);
CREATE INDEX listings_by_source ON listings (source);

CREATE TABLE followers (id TEXT PRIMARY KEY, beat BIGINT NOT NULL);

CREATE TABLE sources (
    name     TEXT PRIMARY KEY,
    follower TEXT NOT NULL DEFAULT '',
    health   TEXT NOT NULL DEFAULT '',
    progress TEXT NOT NULL DEFAULT ''
);
