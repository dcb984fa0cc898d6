-- One of each kind of object that a script can make, in orders that only their dependencies give.
CREATE EXTENSION IF NOT EXISTS pg_trgm;
CREATE EXTENSION IF NOT EXISTS citext SCHEMA public;

CREATE COLLATION bytewise (LOCALE = 'C');
CREATE TYPE mood AS ENUM ('calm', 'it''s "odd"');
ALTER TYPE mood ADD VALUE 'angry' BEFORE 'calm';
CREATE FUNCTION is_even(int) RETURNS boolean LANGUAGE sql IMMUTABLE RETURN $1 % 2 = 0;
CREATE DOMAIN even AS int DEFAULT 2 NOT NULL CONSTRAINT is_even CHECK (is_even(VALUE));
CREATE TYPE frame AS (cells even, label text COLLATE bytewise, moods mood[]);
CREATE TYPE span AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = float8mi);
CREATE FUNCTION cells_of(frame) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT $1.cells';
CREATE CAST (frame AS int) WITH FUNCTION cells_of(frame) AS ASSIGNMENT;
CREATE FUNCTION near(int, int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2) < 2';
CREATE OPERATOR ~~~ (FUNCTION = near, LEFTARG = int, RIGHTARG = int, COMMUTATOR = ~~~);
CREATE AGGREGATE product(numeric) (SFUNC = numeric_mul, STYPE = numeric, INITCOND = '1');
CREATE TEXT SEARCH DICTIONARY plain (TEMPLATE = simple, STOPWORDS = english);
CREATE TEXT SEARCH CONFIGURATION notes (COPY = simple);
ALTER TEXT SEARCH CONFIGURATION notes ALTER MAPPING FOR asciiword WITH plain, simple;

CREATE SEQUENCE unused AS smallint START 7 INCREMENT -1 MINVALUE 1 MAXVALUE 9 CYCLE;
CREATE TABLE "Odd ""Name"".x" (
  id serial PRIMARY KEY WITH (fillfactor = 80),
  number bigint GENERATED ALWAYS AS IDENTITY (START 100) UNIQUE DEFERRABLE,
  gone int,
  "select" varchar(20) COLLATE bytewise CHECK ("select" IN ('a', 'b')),
  twice int GENERATED ALWAYS AS (id * 2) STORED,
  parent int REFERENCES "Odd ""Name"".x" ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
  address public.citext, addresses public.citext[], frame frame, span span, during tsrange,
  wait interval, price money, page xml, bytes bytea, ratio float8, raw json, at timestamptz,
  EXCLUDE USING gist (during WITH &&)
) WITH (fillfactor = 70, toast.autovacuum_enabled = false);
ALTER TABLE "Odd ""Name"".x" DROP gone, ALTER bytes SET STORAGE EXTERNAL, ALTER ratio SET STATISTICS 20,
  ALTER ratio SET (n_distinct = 5),
  REPLICA IDENTITY FULL, CLUSTER ON "Odd ""Name"".x_pkey";
INSERT INTO "Odd ""Name"".x" ("select", parent, address, frame, span, during, wait, price, page, bytes, ratio, raw, at)
VALUES ('a', 2, 'Bo@Example.org', (4, E'tab\there', '{calm}'), '[1.5,2)', '[2020-01-01,2020-02-01)',
    '-1 day +2 hours', 12.34, 'text <b>and</b> more', '\x005c2e0a', 0.1::float8 + 0.2, '{"a":  1}', '0044-03-15 12:00 BC'),
  ('b', 1, E'\n\\.\n', NULL, 'empty', NULL, '-1 year -2 mons', NULL, NULL, '', 'NaN', 'null', 'infinity');
SET CONSTRAINTS ALL IMMEDIATE;
ALTER TABLE "Odd ""Name"".x" ADD CONSTRAINT later CHECK (id > 1) NOT VALID;
CREATE STATISTICS together ON id, parent FROM "Odd ""Name"".x";

CREATE TABLE nothing ();
INSERT INTO nothing SELECT FROM generate_series(1, 3);
CREATE UNLOGGED TABLE scratch (id serial, note text);
INSERT INTO scratch (note) VALUES ('\.'), (''), (NULL), ('é 🐝');
CREATE INDEX scratch_note ON scratch USING gin (note gin_trgm_ops);
CREATE INDEX scratch_words ON scratch USING gin (to_tsvector('notes', note)) WHERE id > 0;
CREATE TABLE typed OF frame;

CREATE TABLE animal (name text CHECK (name <> ''), legs int DEFAULT 4);
CREATE TABLE bee (stripes int) INHERITS (animal);
ALTER TABLE bee ALTER legs SET DEFAULT 6, ALTER name SET NOT NULL;
INSERT INTO animal VALUES ('cow');
INSERT INTO bee VALUES ('queen');

CREATE TABLE reading (id int, mood mood, hive uuid REFERENCES hive, PRIMARY KEY (id, mood), CHECK (id > 0))
  PARTITION BY HASH (mood);
CREATE TABLE reading_0 PARTITION OF reading FOR VALUES WITH (MODULUS 2, REMAINDER 0) PARTITION BY RANGE (id);
CREATE TABLE reading_0_all PARTITION OF reading_0 DEFAULT;
CREATE TABLE reading_1 (hive uuid, mood mood NOT NULL, id int NOT NULL, CONSTRAINT reading_id_check CHECK (id > 0));
ALTER TABLE reading ATTACH PARTITION reading_1 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE INDEX ON reading (hive);
CREATE TABLE remark (id int, mood mood, FOREIGN KEY (id, mood) REFERENCES reading);
INSERT INTO reading VALUES (1, 'calm'), (2, 'it''s "odd"');
INSERT INTO remark VALUES (1, 'calm');

CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'fired'; END $$;
CREATE TRIGGER shout BEFORE INSERT ON reading FOR EACH ROW EXECUTE FUNCTION shout();
CREATE TRIGGER silent BEFORE UPDATE ON animal FOR EACH ROW EXECUTE FUNCTION shout();
CREATE CONSTRAINT TRIGGER late AFTER INSERT ON animal DEFERRABLE FOR EACH ROW EXECUTE FUNCTION shout();
ALTER TABLE animal DISABLE TRIGGER silent;
CREATE RULE keep AS ON DELETE TO animal DO INSTEAD NOTHING;

CREATE VIEW first_made AS SELECT 1::bigint AS bees;
CREATE MATERIALIZED VIEW a_total AS SELECT sum(bees) AS bees FROM first_made;
CREATE MATERIALIZED VIEW z_hives AS SELECT name, bees FROM hive GROUP BY _id_;
CREATE UNIQUE INDEX ON z_hives (name);
CREATE OR REPLACE VIEW first_made WITH (security_barrier) AS SELECT bees::bigint FROM z_hives;
REFRESH MATERIALIZED VIEW a_total;
CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS one WITH NO DATA;
CREATE VIEW reworded AS SELECT id FROM "Odd ""Name"".x" WHERE "select" IN ('a', 'b') WITH CHECK OPTION;
CREATE FUNCTION hives() RETURNS SETOF z_hives LANGUAGE sql STABLE BEGIN ATOMIC SELECT * FROM z_hives; END;
CREATE PROCEDURE feed(INOUT grams int DEFAULT 5) LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT
  AS $$ BEGIN grams := grams + (SELECT count(*) FROM hive); END $$;

ALTER TABLE scratch ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_only ON scratch FOR SELECT TO apiary_reader USING (id = 1);
REVOKE ALL ON animal FROM apiary_reader;
GRANT SELECT (name) ON animal TO apiary_reader WITH GRANT OPTION;
REVOKE EXECUTE ON PROCEDURE feed FROM PUBLIC;

COMMENT ON TABLE animal IS E'It''s a \\ comment';
COMMENT ON COLUMN animal.legs IS 'On a column';
COMMENT ON CONSTRAINT later ON "Odd ""Name"".x" IS 'On a constraint';
COMMENT ON CONSTRAINT is_even ON DOMAIN even IS 'On the constraint of a domain';
COMMENT ON TRIGGER silent ON animal IS 'On a trigger';
COMMENT ON POLICY first_only ON scratch IS 'On a policy';
COMMENT ON AGGREGATE product(numeric) IS 'On an aggregate';
COMMENT ON MATERIALIZED VIEW a_total IS 'On a view';
COMMENT ON CAST (frame AS int) IS 'On a cast';
COMMENT ON TYPE frame IS 'On a type';
COMMENT ON INDEX scratch_note IS 'On an index';
