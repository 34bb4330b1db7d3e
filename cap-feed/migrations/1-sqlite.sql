-- The last sequence number given out. A writer holds this row until it commits,
-- so numbers have no gaps and become visible in order.
CREATE TABLE head (seq INTEGER NOT NULL) STRICT;
INSERT INTO head VALUES (0);

-- Times are Unix seconds.
CREATE TABLE alerts (
    seq       INTEGER PRIMARY KEY,
    key       TEXT    NOT NULL UNIQUE, -- digest of sender, identifier and sent
    is_public INTEGER NOT NULL,
    status    TEXT    NOT NULL,
    sent      INTEGER NOT NULL,
    recency   INTEGER NOT NULL,        -- the earlier of sent and arrival
    ends      INTEGER NOT NULL,        -- not in force after this
    labels    TEXT    NOT NULL,        -- what filters find it by, separated by spaces
    summary   TEXT    NOT NULL,        -- JSON
    record_id TEXT    UNIQUE,          -- the record that it was generated from, if any
    record    TEXT                     -- JSON
) STRICT;
CREATE INDEX alerts_by_sent ON alerts (is_public, sent, seq, labels);
CREATE INDEX alerts_by_recency ON alerts (is_public, recency, seq);
CREATE INDEX records_by_recency ON alerts (recency, seq) WHERE record_id IS NOT NULL;
CREATE INDEX alerts_by_end ON alerts (ends);

CREATE TABLE documents (
    seq   INTEGER PRIMARY KEY REFERENCES alerts,
    bytes BLOB    NOT NULL
) STRICT;

-- The alerts that an Update or Cancel replaces. They may arrive later, or never.
CREATE TABLE replacements (
    replaced_key TEXT    NOT NULL,
    seq          INTEGER NOT NULL REFERENCES alerts,
    PRIMARY KEY (replaced_key, seq)
) STRICT, WITHOUT ROWID;
