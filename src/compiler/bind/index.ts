/** The second phase: gives every declaration a symbol, and works out the model. */
import { roleMember, type Model } from '../../model/index.ts';
import type { SourceFile, Sources } from '../source.ts';
import type { ParsedFile } from '../syntax/index.ts';
import { declareAppEnum, declareEnum, templateNames } from './enums.ts';
import { declareObjectFunctions, declareUnit } from './functions.ts';
import { bindMembers } from './members.ts';
import { bindRolesAllowed, declareObject } from './objects.ts';
import preludeText from './prelude.mez?raw';
import { checkStorageNames } from './storage-names.ts';
import {
  attributesOf,
  type FileScope,
  relationshipsOf,
  type Symbols,
  type UnitSymbol,
} from './symbols.ts';
import { declareValidator } from './validators.ts';

export const prelude: SourceFile = { path: '<built-in>/prelude.mez', text: preludeText };

/** The prelude comes first among the files. */
export function bind(
  files: readonly ParsedFile[],
  viewNames: readonly string[],
  reportNames: readonly string[],
  sources: Sources,
  fileOf: (source: SourceFile) => FileScope,
): Symbols {
  const symbols: Symbols = {
    objects: new Map(),
    enums: new Map(),
    validators: new Map(),
    roles: new Map(),
    units: new Map(),
    functions: [],
    variables: [],
    purposes: [],
  };
  declareAppEnum('DSL_VIEWS', viewNames, symbols);
  declareAppEnum('DSL_REPORTS', reportNames, symbols);
  declareAppEnum('EMAIL_TEMPLATES', templateNames(sources), symbols);
  // The name is taken now; the members follow once the roles are known.
  declareAppEnum('DSL_ROLES', [], symbols);

  for (const { source, enums, validators } of files) {
    for (const syntax of enums) declareEnum(syntax, symbols, fileOf(source));
    for (const syntax of validators) declareValidator(syntax, symbols, fileOf(source));
  }
  for (const { source, objects } of files) {
    for (const syntax of objects) declareObject(syntax, symbols, fileOf(source));
  }
  declareAppEnum('DSL_ROLES', [...symbols.roles.keys()].map(roleMember), symbols);
  bindMembers(symbols);
  checkStorageNames(symbols, fileOf);

  const homes = new Map<SourceFile, UnitSymbol>();
  for (const { source, units } of files) {
    for (const syntax of units) homes.set(source, declareUnit(syntax, symbols, fileOf(source)));
  }
  for (const object of symbols.objects.values()) {
    bindRolesAllowed(object, symbols);
    declareObjectFunctions(object, homes.get(object.file.source), symbols);
  }
  return symbols;
}

export function modelOf({ objects, enums }: Symbols): Model {
  return {
    objects: [...objects.values()].map((object) => ({
      name: object.name,
      persistent: object.persistent,
      tracked: object.tracked,
      builtIn: object.file.builtIn,
      ...(object.role !== undefined && { role: object.role }),
      rolesAllowed: object.rolesAllowed,
      attributes: attributesOf(object).map(({ attribute }) => attribute),
      relationships: relationshipsOf(object).map(({ end }) => end),
    })),
    enums: [...enums.values()].map(({ name, members }) => ({ name, members: [...members.keys()] })),
  };
}
