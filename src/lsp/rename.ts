import {
  LSPErrorCodes,
  type Range,
  RenameFile,
  ResponseError,
  TextDocumentEdit,
  TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { type AnySymbol, keywords } from '../compiler/index.ts';
import { blobSuffixes, isPrimitive, builtInTextPrefix } from '../model/index.ts';
import { type Caret, type ProjectIndex, textOf } from './project-index.ts';
import type { Mention } from './mention.ts';
import { mentionsInKey } from './messages/enum-keys.ts';
import { declarationsOf } from './navigation.ts';
import { rangeOf } from './ranges.ts';
import { renameWarning } from './rename-warnings.ts';
import { type Change, type Move, renameProblem, type Renaming } from './rename-check.ts';

interface RenameOptions {
  /** Whether the editor can rename a file. */
  readonly movesFiles: boolean;
  readonly warn: (message: string) => void;
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renameable({ projectIndex, source, offset }: Caret): Mention {
  const mention =
    projectIndex.mentionAt(source, offset) ?? refuse("Only the app's own names can be renamed.");
  const { symbol } = mention;
  const { kind, name } = symbol;
  if (kind === 'role') refuse("A role's name is stored with its users, and compared as text.");
  if (mentionsInKey(projectIndex.analysis.symbols, mention).length > 0) {
    refuse(
      "This key is made of an enum's name and a member's. Rename the enum or the member, and the key changes with it.",
    );
  }
  if (kind === 'translation' && name.startsWith(builtInTextPrefix)) {
    refuse(`"${name}" rewords a text that is built in, and cannot be renamed.`);
  }
  if (kind === 'translation' || projectIndex.viewOf(symbol)) return mention;
  // A trigger, its parameters and a blob's details are declared by the language.
  const [declaration] = declarationsOf(projectIndex, symbol);
  const { objects } = projectIndex.analysis.symbols;
  const isTrigger = [...objects.values()].some(({ triggers }) => triggers.get(name) === symbol);
  if (!declaration || textOf(declaration) !== name || isTrigger) {
    refuse(`"${name}" is built in, and cannot be renamed.`);
  }
  return mention;
}

export function prepareRename(caret: Caret): Range {
  return rangeOf(renameable(caret));
}

export function rename(caret: Caret, name: string, options: RenameOptions): WorkspaceEdit {
  const { projectIndex } = caret;
  const { symbol } = renameable(caret);
  checkName(symbol, name);
  if (name === symbol.name) return { changes: {} };

  const changes = projectIndex.mentions.flatMap((mention): Change[] => {
    const isOurs = mention.symbol === symbol || isDetailOf(mention.symbol, symbol);
    return isOurs
      ? [{ ...mention, text: name + mention.symbol.name.slice(symbol.name.length) }]
      : [];
  });
  const from = projectIndex.viewOf(symbol)?.path;
  const move =
    from === undefined ? undefined : { from, to: from.replace(/[^/]*$/, `${name}.vxml`) };
  if (move && !options.movesFiles)
    refuse("A view has its file's name, and this editor cannot rename files.");
  if (move && isTaken(projectIndex, move)) refuse(`There is already a file ${move.to}.`);

  const renaming = { symbol, name, changes: byFile(changes), move };
  const problem = renameProblem(projectIndex, renaming);
  if (problem !== undefined) refuse(problem);
  const warning = renameWarning(projectIndex.analysis.symbols, symbol, name);
  if (warning !== undefined) options.warn(warning);
  return workspaceEdit(projectIndex, renaming);
}

function checkName({ kind }: AnySymbol, name: string): void {
  if (kind === 'translation') {
    if (!/^[\p{L}\p{N}_.-]+$/u.test(name))
      refuse('A key is made of letters, digits, ".", "_" and "-".');
  } else if (!/^[A-Za-z_]\w*$/.test(name)) {
    refuse('A name is made of letters, digits and "_", and does not start with a digit.');
  } else if (isPrimitive(name) || [...keywords, 'void'].includes(name)) {
    refuse(`"${name}" is a reserved word.`);
  }
}

/** Some file systems ignore case. */
function isTaken({ sources }: ProjectIndex, { from, to }: Move): boolean {
  return sources.files.some(({ path }) => path !== from && path.toLowerCase() === to.toLowerCase());
}

/** Whether it is the name, type or size that comes with a blob attribute. */
function isDetailOf(other: AnySymbol, blob: AnySymbol): boolean {
  return (
    other.kind === 'attribute' &&
    other.location?.source === blob.location?.source &&
    other.location?.span.start === blob.location?.span.start &&
    Object.values(blobSuffixes).some((suffix) => other.name === blob.name + suffix)
  );
}

/** Each place once, and in order. */
function byFile(changes: readonly Change[]): Map<string, Change[]> {
  const files = new Map<string, Change[]>();
  for (const change of changes.toSorted((a, b) => a.span.start - b.span.start)) {
    const list = files.get(change.source.path) ?? [];
    if (list.at(-1)?.span.start !== change.span.start) list.push(change);
    files.set(change.source.path, list);
  }
  return files;
}

function workspaceEdit({ uriOf }: ProjectIndex, { changes, move }: Renaming): WorkspaceEdit {
  const edits = [...changes].map(([path, list]) => {
    const replacements = list.map((change) => TextEdit.replace(rangeOf(change), change.text));
    return [uriOf(path), replacements] as const;
  });
  if (!move) return { changes: Object.fromEntries(edits) };
  return {
    documentChanges: [
      ...edits.map(([uri, list]) => TextDocumentEdit.create({ uri, version: null }, list)),
      RenameFile.create(uriOf(move.from), uriOf(move.to)),
    ],
  };
}
