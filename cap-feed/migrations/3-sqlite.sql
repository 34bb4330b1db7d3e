-- The followed sources that brought an alert, separated by spaces, the first first. None if it was posted.
ALTER TABLE alerts ADD COLUMN sources TEXT NOT NULL DEFAULT '';
-- Whether all of them have ended it by its absence.
ALTER TABLE alerts ADD COLUMN is_dropped INTEGER NOT NULL DEFAULT 0;
-- A row that changes takes the next number of the log here, so that every server reads it again.
ALTER TABLE alerts ADD COLUMN changed INTEGER;
CREATE INDEX alerts_by_change ON alerts (changed) WHERE changed IS NOT NULL;
-- The same, for its last change that subscribers should hear of as an alert.
ALTER TABLE alerts ADD COLUMN retold INTEGER;
CREATE INDEX alerts_by_retelling ON alerts (retold) WHERE retold IS NOT NULL;
CREATE INDEX mentions_by_digest ON mentions (digest);

-- Grows when a row is deleted or changes its audience or labels, which the log does not show.
ALTER TABLE head ADD COLUMN upheavals INTEGER NOT NULL DEFAULT 0;

CREATE TABLE followed (
    seq      INTEGER PRIMARY KEY REFERENCES alerts,
    touched  INTEGER NOT NULL, -- when this copy arrived
    meaning  TEXT    NOT NULL, -- a digest of what it says, whatever its bytes
    standing INTEGER NOT NULL, -- 1 if it has a shape, plus 2 if a trusted signature vouched for it
    address  TEXT    NOT NULL,
    findings TEXT    NOT NULL, -- JSON
    original BLOB              -- NULL if the document is the original
) STRICT;
CREATE INDEX followed_by_time ON followed (touched, seq);

-- The sources that have brought an alert and not dropped it.
CREATE TABLE listings (
    seq    INTEGER NOT NULL REFERENCES alerts,
    source TEXT    NOT NULL,
    PRIMARY KEY (seq, source)
) STRICT, WITHOUT ROWID;
CREATE INDEX listings_by_source ON listings (source);

-- A server counts while it lives, so that others need no common clock to see it stop.
CREATE TABLE followers (id TEXT PRIMARY KEY, beat INTEGER NOT NULL) STRICT;

CREATE TABLE sources (
    name     TEXT PRIMARY KEY,
    follower TEXT NOT NULL DEFAULT '',
    health   TEXT NOT NULL DEFAULT '', -- JSON
    progress TEXT NOT NULL DEFAULT ''  -- JSON
) STRICT;
