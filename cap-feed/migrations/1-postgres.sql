-- The same tables as in 1-sqlite.sql, which explains them.
CREATE TABLE head (seq BIGINT PRIMARY KEY);
INSERT INTO head VALUES (0);

CREATE TABLE alerts (
    seq       BIGINT PRIMARY KEY,
    key       TEXT   NOT NULL UNIQUE,
    is_public BIGINT NOT NULL,
    status    TEXT   NOT NULL,
    sent      BIGINT NOT NULL,
    recency   BIGINT NOT NULL,
    ends      BIGINT NOT NULL,
    labels    TEXT   NOT NULL,
    summary   TEXT   NOT NULL,
    record_id TEXT   UNIQUE,
    record    TEXT
);
CREATE INDEX alerts_by_sent ON alerts (is_public, sent, seq) INCLUDE (labels);
CREATE INDEX alerts_by_recency ON alerts (is_public, recency, seq);
CREATE INDEX records_by_recency ON alerts (recency, seq) WHERE record_id IS NOT NULL;
CREATE INDEX alerts_by_end ON alerts (ends);

CREATE TABLE documents (
    seq   BIGINT PRIMARY KEY REFERENCES alerts,
    bytes BYTEA  NOT NULL
);

CREATE TABLE replacements (
    replaced_key TEXT   NOT NULL,
    seq          BIGINT NOT NULL REFERENCES alerts,
    PRIMARY KEY (replaced_key, seq)
);

-- Wakes the other servers when an alert is committed.
CREATE FUNCTION announce_alert() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NOTIFY cap_feed;
    RETURN NULL;
END
$$;
CREATE TRIGGER announce_alert AFTER UPDATE ON head
    FOR EACH STATEMENT EXECUTE FUNCTION announce_alert();
