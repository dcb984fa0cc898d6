/** The first phase: text in, a syntax tree out. It recovers from every error. */
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import { limits } from '../limits.ts';
import type { SourceFile } from '../source.ts';
import { Cursor } from './cursor.ts';
import {
  endVariable,
  parseAnnotations,
  parseEnum,
  parseObject,
  parseValidator,
} from './model-declarations.ts';
import { atTopLevel, endHeader, endStatement, skipBraces, typeAndNameAhead } from './recovery.ts';
import { parseBlock } from './statements.ts';
import type {
  Directive,
  EnumSyntax,
  FileSyntax,
  FunctionSyntax,
  Name,
  ObjectSyntax,
  ValidatorSyntax,
  VariableSyntax,
} from './tree.ts';
import { parseVariable } from './variables.ts';

export interface ParsedFile extends FileSyntax {
  readonly source: SourceFile;
  readonly diagnostics: readonly Diagnostic[];
}

interface OpenUnit {
  name: Name;
  variables: VariableSyntax[];
  functions: FunctionSyntax[];
  start: number;
  end: number;
}

interface OpenFile {
  objects: ObjectSyntax[];
  enums: EnumSyntax[];
  validators: ValidatorSyntax[];
  units: OpenUnit[];
}

export function parseFile(source: SourceFile): ParsedFile {
  const diagnostics: Diagnostic[] = [];
  const report = reporter(source, diagnostics);
  const file: OpenFile = { objects: [], enums: [], validators: [], units: [] };
  if (source.text.length > limits.sourceLength) {
    report({ start: 0, end: 0 }, 'source-too-large');
  } else {
    const cursor = new Cursor(source.text, report);
    while (!cursor.at('end')) parseDeclaration(cursor, file);
  }
  return { ...file, source, diagnostics };
}

function parseDeclaration(cursor: Cursor, file: OpenFile): void {
  cursor.recovering = false;
  if (cursor.accept(';')) return;
  const annotations = parseAnnotations(cursor);
  if (!cursor.at('name')) {
    cursor.unexpected('a declaration');
    skipToDeclaration(cursor);
    return;
  }
  switch (cursor.token.text) {
    case 'persistent':
    case 'object':
      file.objects.push(parseObject(cursor, annotations));
      return;
    case 'enum':
      rejectAnnotations(cursor, annotations, 'an enum');
      file.enums.push(parseEnum(cursor));
      return;
    case 'validator':
      rejectAnnotations(cursor, annotations, 'a validator');
      file.validators.push(parseValidator(cursor));
      return;
    case 'unit':
      rejectAnnotations(cursor, annotations, 'a unit');
      openUnit(cursor, file);
      return;
    default:
      parseUnitMember(cursor, annotations, file);
  }
}

function openUnit(cursor: Cursor, file: OpenFile): void {
  const keyword = cursor.advance();
  const name = cursor.name();
  if (file.units.some((unit) => unit.name.text)) {
    cursor.report(keyword, 'misplaced-declaration', 'second-unit');
  }
  endStatement(cursor);
  file.units.push({ name, variables: [], functions: [], start: keyword.start, end: cursor.end });
}

function parseUnitMember(cursor: Cursor, annotations: Directive[], file: OpenFile): void {
  const errors = cursor.errors;
  const variable = parseVariable(cursor);
  const { type, name } = variable;
  if (!name.text) {
    skipToDeclaration(cursor);
    return;
  }
  const unit = file.units.at(-1) ?? namelessUnit(cursor, variable, file);
  if (cursor.accept('(')) {
    const parameters = parseParameters(cursor);
    const body = parseBlock(cursor);
    const { start } = annotations[0] ?? variable;
    const hasSyntaxErrors = cursor.errors > errors;
    const { end } = cursor;
    unit.functions.push({
      annotations,
      returns: type,
      name,
      parameters,
      body,
      hasSyntaxErrors,
      start,
      end,
    });
  } else {
    rejectAnnotations(cursor, annotations, 'a variable');
    endVariable(cursor, name);
    unit.variables.push(variable);
  }
  unit.end = cursor.end;
}

/** Lets the functions of a file that lacks `unit Name;` be checked all the same. */
function namelessUnit(cursor: Cursor, { name, start }: VariableSyntax, file: OpenFile): OpenUnit {
  if (cursor.errors === 0) cursor.report(name, 'misplaced-declaration', 'outside-unit');
  const unit = {
    name: { text: '', start, end: start },
    variables: [],
    functions: [],
    start,
    end: start,
  };
  file.units.push(unit);
  return unit;
}

function parseParameters(cursor: Cursor): VariableSyntax[] {
  const parameters: VariableSyntax[] = [];
  if (!cursor.at(')')) {
    do parameters.push(parseVariable(cursor));
    while (cursor.accept(',') || lacksComma(cursor));
  }
  endHeader(cursor);
  return parameters;
}

function lacksComma(cursor: Cursor): boolean {
  if (cursor.token.startsLine || typeAndNameAhead(cursor) === 0) return false;
  cursor.unexpected('","');
  return true;
}

function rejectAnnotations(cursor: Cursor, annotations: readonly Directive[], place: string): void {
  for (const { name } of annotations)
    cursor.report(name, 'unknown-annotation', name.text, place, []);
}

/** Also skips statements that a stray closing brace has left outside their function. */
function skipToDeclaration(cursor: Cursor): void {
  const atDeclaration = () =>
    cursor.at('end') || cursor.at('@') || atTopLevel(cursor) || cursor.atWord('unit');
  while (!atDeclaration()) {
    if (cursor.at('{')) skipBraces(cursor);
    else cursor.advance();
  }
}
