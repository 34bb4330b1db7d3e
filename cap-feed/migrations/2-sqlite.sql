-- A reference finds its message by name: a digest of status, sender and identifier.
-- It is NULL in a row that version 1 wrote, until a server has read that row's document.
ALTER TABLE alerts ADD COLUMN name TEXT;
CREATE INDEX alerts_by_name ON alerts (name, sent);

-- The names that an Update or Cancel references. A row counts once a document with its digest is
-- stored, so a long list can be written ahead of the message, a little at a time.
CREATE TABLE mentions (
    name   TEXT    NOT NULL,
    up_to  INTEGER NOT NULL, -- the later of the reference's time and the message's own
    digest TEXT    NOT NULL,
    PRIMARY KEY (name, up_to, digest)
) STRICT, WITHOUT ROWID;
ALTER TABLE alerts ADD COLUMN digest TEXT; -- of the document, if it has mentions
CREATE INDEX alerts_by_digest ON alerts (digest) WHERE digest IS NOT NULL;

-- The feeds' `updated`, now and as each alert left it.
ALTER TABLE head ADD COLUMN updated INTEGER NOT NULL DEFAULT 0;
UPDATE head SET updated = coalesce((SELECT max(recency) FROM alerts WHERE is_public = 1), 0);
ALTER TABLE alerts ADD COLUMN updated INTEGER;

-- `replacements` is no longer read. It stays for servers of version 1 that are still running.
