/** The names under which changes are recorded, for whatever reads them. See docs/database-layout.md. */
export const tracking = {
  /** On every tracked row and link: `txid_current()` of the transaction that last wrote it. */
  transactionColumn: '_tx_id_',
  /** On every tracked row: `create` until it is first updated, then `update`. */
  typeColumn: '_change_type_',
  /** On every tracked row and link: its last write's place in `sequence`. Not commit order. */
  sequenceColumn: '_change_seq_',
  sequence: '__he_sync_change_seq__',
  changeType: '__he_obj_change_type__',
  /**
   * One row for each deleted object or link, with `_tstamp_`, `transactionColumn` (indexed) and
   * `sequenceColumn` (the primary key). Rows stay until the sync engine or a sweep removes them.
   */
  deletions: {
    table: '__he_sync_deletions__',
    /** The name of the table that the row was in. */
    tableColumn: 'table_name',
    /** The object's id or, for a link, that of the object that declares the relationship. */
    idColumn: 'id',
    /** For a link, the id at its other end. Otherwise null. */
    targetColumn: 'target_id',
    /** The `_tstamp_` that the row had. */
    rowCreatedColumn: 'row_tstamp',
  },
  /** In the platform schema. It has a row from the first start of the sync engine. */
  readerTable: 'sync_position',
} as const;
