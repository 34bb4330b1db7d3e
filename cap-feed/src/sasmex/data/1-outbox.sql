-- Every quake line that the source sent, in order, and what became of it.
CREATE TABLE lines (
    position  INTEGER PRIMARY KEY,
    arrived   INTEGER NOT NULL, -- Unix milliseconds
    line      TEXT    NOT NULL,
    outcome   TEXT    NOT NULL DEFAULT 'waiting'
              CHECK (outcome IN ('waiting', 'delivered', 'dropped', 'refused')),
    quake     INTEGER,          -- once delivered: the position of its quake's first line
    record_id TEXT UNIQUE,      -- once delivered
    archived  INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX lines_by_outcome ON lines (outcome, position);
CREATE INDEX lines_to_archive ON lines (position) WHERE record_id IS NOT NULL AND archived = 0;
