CREATE OR REPLACE FUNCTION add_pages(more int) RETURNS int LANGUAGE sql AS
  $$ UPDATE book SET pages = pages + more RETURNING pages $$;

CREATE OR REPLACE PROCEDURE lend_all() LANGUAGE sql AS $$ UPDATE book SET lent = true $$;
