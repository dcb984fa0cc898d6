import { platformSchema, type Store } from '../../database/index.ts';
import { qualifiedName } from '../../model/index.ts';

export const syncStore: Store = {
  name: 'sync',
  steps: [
    `-- One row: how far each direction has come.
    CREATE TABLE sync_position (
      journey_app text NOT NULL,
      oplog_next numeric NOT NULL,
      -- A row with an earlier version, and nothing in sync_agreed, was synced before our time.
      first_version bigint NOT NULL,
      -- What these tables held in this snapshot is synced, or in sync_outbox.
      snapshot text,
      captured_tables text[] NOT NULL DEFAULT '{}',
      -- This table's own oid, which a restore changes. Transaction ids mean nothing after one.
      home oid,
      -- For each table, the columns that were synced the last time that it was.
      paired jsonb NOT NULL DEFAULT '{}'
    );

    -- Each record as it was when both sides last agreed on it. "files" has a hash for each blob.
    CREATE TABLE sync_agreed (
      id uuid, table_name text,
      version bigint NOT NULL, digest text NOT NULL, files jsonb NOT NULL,
      PRIMARY KEY (id, table_name)
    );

    -- Records that may have changed in Helium.
    CREATE TABLE sync_outbox (
      id uuid, table_name text,
      place bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
      -- Set from the moment that Journey may have it, to the blobs that go with it.
      attempted text[],
      -- Set aside until it changes again, or until the next reconciliation.
      resting boolean NOT NULL DEFAULT false,
      refused_version bigint, refused_at timestamptz,
      PRIMARY KEY (id, table_name)
    );

    -- Operations of ours, until the oplog has been read past them. A delete has no digest.
    CREATE TABLE sync_sent (
      id uuid, table_name text, request bigint, place integer,
      digest text,
      -- The blobs that went with it, and those of them that were null.
      files text[] NOT NULL, cleared text[] NOT NULL,
      confirmed boolean NOT NULL DEFAULT false,
      -- An entry has been taken for its echo.
      heard boolean NOT NULL DEFAULT false,
      PRIMARY KEY (id, table_name, request, place)
    );

    -- Oplog entries that wait for a change of Helium's to be settled, or that Helium refused.
    CREATE TABLE sync_held (
      id uuid, table_name text,
      entry text NOT NULL, refused_at timestamptz,
      PRIMARY KEY (id, table_name)
    );

    -- Links that Journey has, and that Helium cannot make yet.
    CREATE TABLE sync_references (
      id uuid, table_name text, column_name text,
      target uuid NOT NULL, since timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (id, table_name, column_name)
    );
    CREATE INDEX ON sync_references (target);

    -- The attachment that Journey has for each blob. It has a place for as long as it is wanted.
    CREATE SEQUENCE sync_file_places;
    CREATE TABLE sync_files (
      id uuid, table_name text, column_name text,
      attachment text, url text, place bigint,
      -- It came in an echo, so it is no loss if Helium has a newer file by now.
      likely_ours boolean NOT NULL,
      since timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (id, table_name, column_name)
    );
    CREATE INDEX ON sync_files (place) WHERE place IS NOT NULL;`,
  ],
};

export type OwnTables = ReturnType<typeof ownTables>;

/** Qualified and quoted. */
export function ownTables(schema: string) {
  const own = (name: string) => qualifiedName(platformSchema(schema), `sync_${name}`);
  return {
    position: own('position'),
    agreed: own('agreed'),
    outbox: own('outbox'),
    sent: own('sent'),
    held: own('held'),
    references: own('references'),
    files: own('files'),
    filePlaces: own('file_places'),
  };
}
