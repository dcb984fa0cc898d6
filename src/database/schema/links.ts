import {
  idColumn,
  linkStorage,
  tableName,
  type Model,
  type Relationship,
} from '../../model/index.ts';

/** Whatever its multiplicity, a relationship is pairs of ids in two columns of one table. */
export interface Pairs {
  readonly table: string;
  readonly ownColumn: string;
  readonly targetColumn: string;
}

/** One end of a stored relationship, and where its links are. */
export type Link = Pairs &
  Pick<Relationship, 'owner' | 'name' | 'target' | 'multiplicity' | 'origin'>;

export function pairsOf(end: Relationship): Pairs {
  const storage = linkStorage(end);
  switch (storage.kind) {
    case 'own-column':
      return { table: tableName(end.owner), ownColumn: idColumn, targetColumn: storage.column };
    case 'target-column':
      return { table: tableName(end.target), ownColumn: storage.column, targetColumn: idColumn };
    case 'link-table':
      return {
        table: storage.table,
        ownColumn: storage.ownColumn,
        targetColumn: storage.targetColumn,
      };
  }
}

export function storedEnds(model: Model): Relationship[] {
  return model.objects.flatMap(({ relationships }) => relationships.filter((end) => end.stored));
}

export function linksOf(model: Model): Link[] {
  return storedEnds(model).map((end) => {
    const { owner, name, target, multiplicity, origin } = end;
    return { owner, name, target, multiplicity, origin, ...pairsOf(end) };
  });
}

/** What identifies an end from one version of a model to the next. */
export function endKey({ owner, name }: Pick<Link, 'owner' | 'name'>): string {
  return `${owner}.${name}`.toLowerCase();
}

/** The same for both ends of a relationship. */
export function storageKey({ table, ownColumn, targetColumn }: Pairs): string {
  return [table, ...[ownColumn, targetColumn].sort()].join('.');
}

/** The foreign key column, or nothing for a link table. */
export function keyColumn({ ownColumn, targetColumn }: Pairs): string | undefined {
  if (ownColumn === idColumn) return targetColumn;
  return targetColumn === idColumn ? ownColumn : undefined;
}
