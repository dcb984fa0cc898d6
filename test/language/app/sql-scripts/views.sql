DO $$ BEGIN PERFORM __he_delete_table_or_view__('thickbook'); END $$;
CREATE VIEW thickbook AS SELECT _id_, title::varchar(80), pages::numeric FROM book WHERE pages > 500;
