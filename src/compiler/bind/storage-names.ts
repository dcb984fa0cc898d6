import {
  columnName,
  createdColumn,
  idColumn,
  linkStorage,
  tableName,
  trackingColumns,
} from '../../model/index.ts';
import type { Location, SourceFile } from '../source.ts';
import { type FileScope, type ObjectSymbol, relationshipsOf, type Symbols } from './symbols.ts';

const reservedTables = ['__logging_log__', '__he_data_version__'];
const reservedColumns = [idColumn, createdColumn, ...trackingColumns];
/** PostgreSQL gives these to every table. */
const systemColumns = ['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];

type FileOf = (source: SourceFile) => FileScope;

/** Reports names in the model that map to the same table or column. */
export function checkStorageNames({ objects }: Symbols, fileOf: FileOf): void {
  const persistent = [...objects.values()].filter((object) => object.persistent);
  const claimTable = claims('table', reservedTables, fileOf);
  for (const object of persistent) claimTable(tableName(object.name), object.name, object.location);
  for (const object of persistent) {
    checkColumns(object, fileOf);
    for (const { end, location } of relationshipsOf(object)) {
      const storage = linkStorage(end);
      if (!end.stored || end.origin !== 'declared' || storage.kind !== 'link-table') continue;
      const label = `${end.owner}.${end.name}`;
      claimTable(storage.table, label, location);
      const claimColumn = claims('column', [], fileOf);
      claimColumn(storage.ownColumn, `The near end of ${label}`, location);
      claimColumn(storage.targetColumn, 'its far end', location);
    }
  }
}

function checkColumns(object: ObjectSymbol, fileOf: FileOf): void {
  const claim = claims('column', [...reservedColumns, ...systemColumns], fileOf);
  for (const member of object.members.values()) {
    const label = `${object.name}.${member.name}`;
    if (member.kind === 'attribute') {
      claim(columnName(member), label, member.location);
    } else if (member.kind === 'relationship' && member.end.stored) {
      const storage = linkStorage(member.end);
      if (storage.kind === 'own-column') claim(storage.column, label, member.location);
    }
  }
}

function claims(kind: 'table' | 'column', reserved: readonly string[], fileOf: FileOf) {
  const holders = new Map(reserved.map((name) => [name, `A built-in ${kind}`]));
  return (name: string, claimant: string, location: Location | undefined): void => {
    const holder = holders.get(name);
    if (holder === undefined) holders.set(name, claimant);
    else if (location) {
      fileOf(location.source).report(
        location.span,
        'storage-name-clash',
        kind,
        name,
        holder,
        claimant,
      );
    }
  };
}
