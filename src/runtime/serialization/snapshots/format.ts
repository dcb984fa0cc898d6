/**
 * The stored form of a visit's values. It is plain JSON, and refers to everything by name, so that
 * it can be read by a later version of the app. A released form is never changed, only succeeded.
 */
export const snapshotFormats = {
  whole: 1,
  /** With `Snapshot.kept`. It is written only when needed, so that an earlier release can read the rest. */
  split: 2,
} as const;

/** A value. Whatever can be shared is a position in `Snapshot.nodes`. */
export type Datum =
  | null
  | boolean
  | string
  | number
  | readonly ['node', number]
  /** A `bigint`, a `decimal` that JSON cannot write, or a number inside a `json`. */
  | readonly ['bigint' | 'decimal' | 'number', string];

/** With its type as the DSL spells it. */
export type TypedDatum = readonly [type: string, value: Datum];

/** By the name of an end: the partners' positions, in order, or the bare id that it refers to. */
export type Links = Record<string, readonly number[] | string>;

export interface ObjectNode {
  readonly kind: 'object';
  readonly object: string;
  readonly id: string;
  /**
   * `stored`: read again from its row. `new`: not saved, or not yet. `copy`: a query's copy of a
   * row. `view`: a row of a database view, whose id may not find it again.
   */
  readonly life: 'stored' | 'new' | 'copy' | 'view';
  readonly attributes?: Readonly<Record<string, TypedDatum>>;
  /** Those that the database does not hold. */
  readonly links?: Links;
  /** By the name of a stored end that the program has sorted: the ids of its partners, in order. */
  readonly orders?: Readonly<Record<string, readonly string[]>>;
  /** For a new object that the program has no `save()` for. `waiting` is stored once it is valid. */
  readonly missingSave?: 'implicit' | 'dependent' | 'waiting';
  readonly hasOwnSave?: true;
}

export type CollectionNode = { readonly object: string } & (
  | { readonly kind: 'list'; readonly items: readonly Datum[] }
  | { readonly kind: 'selection'; readonly selection: string }
  | { readonly kind: 'related'; readonly owner: Datum; readonly end: string }
  | {
      readonly kind: 'query';
      readonly statement: string;
      readonly arguments: readonly (readonly [type: string | null, value: Datum])[];
    }
);

export interface JsonNode {
  readonly kind: 'json';
  readonly entries: readonly (readonly [string, Datum])[];
}

/** A JSON object inside a stored attribute, which `jsonPut` must go on changing. */
export interface JsonPartNode {
  readonly kind: 'json-part';
  readonly owner: Datum;
  readonly attribute: string;
  readonly path: readonly (string | number)[];
}

export type Node =
  | ObjectNode
  | CollectionNode
  | JsonNode
  | JsonPartNode
  | { readonly kind: 'array'; readonly items: readonly Datum[] }
  /** The bytes are kept apart, under their digest. */
  | { readonly kind: 'content'; readonly digest: string; readonly size: number }
  | {
      readonly kind: 'blob';
      readonly content: Datum;
      readonly name: string | null;
      readonly mediaType: string | null;
    };

export interface Snapshot {
  readonly format: number;
  /** By `Unit:name`. */
  readonly variables: Readonly<Record<string, TypedDatum>>;
  /** Other values, which may share objects with the variables. */
  readonly held: Readonly<Record<string, TypedDatum>>;
  /** The nodes that come before `nodes`, if there are so many that they are kept as a file. */
  readonly kept?: KeptNodes;
  readonly nodes: readonly Node[];
}

/** The file is the nodes as JSON, compressed by raw deflate. Its digest is that of the JSON. */
export interface KeptNodes {
  readonly digest: string;
  /** The digests of the files that those nodes name. */
  readonly files: readonly string[];
}
