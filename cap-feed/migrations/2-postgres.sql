-- The same changes as in 2-sqlite.sql, which explains them. `head` is locked first, as a writer locks it.
ALTER TABLE head ADD COLUMN updated BIGINT NOT NULL DEFAULT 0;
UPDATE head SET updated = coalesce((SELECT max(recency) FROM alerts WHERE is_public = 1), 0);

ALTER TABLE alerts ADD COLUMN name TEXT, ADD COLUMN digest TEXT, ADD COLUMN updated BIGINT;
CREATE INDEX alerts_by_name ON alerts (name, sent);
CREATE INDEX alerts_by_digest ON alerts (digest) WHERE digest IS NOT NULL;

CREATE TABLE mentions (
    name   TEXT   NOT NULL,
    up_to  BIGINT NOT NULL,
    digest TEXT   NOT NULL,
    PRIMARY KEY (name, up_to, digest)
);
