/**
 * For `--portable`: reports the syntax that our parser takes and Helium's grammar does not. The
 * grammar differs between versions, so whatever Helium's manual or tutorial uses is left alone.
 */
import type { FileScope } from '../bind/symbols.ts';
import type { ParsedFile } from '../syntax/index.ts';
import type { EnumSyntax, ObjectSyntax, UnitSyntax } from '../syntax/tree.ts';
import { checkBody, checkSelector } from './code.ts';
import { checkName, checkVariable, type Refusals } from './names.ts';

export function checkPortability(file: ParsedFile, { report }: FileScope): void {
  // What the parser has assumed after an error would be reported as if it had been written.
  if (file.diagnostics.some(({ severity }) => severity === 'error')) return;
  const refusals: Refusals = {
    textOf: ({ start, end }) => file.source.text.slice(start, end),
    refuse: (span, what) => report(span, 'not-portable', what),
  };
  for (const object of file.objects) checkObject(refusals, object);
  for (const enumeration of file.enums) checkEnum(refusals, enumeration);
  for (const unit of file.units) checkUnit(refusals, unit);
  for (const { name, rules } of file.validators) {
    checkName(refusals, name);
    if (rules.length === 0) refusals.refuse(name, 'empty validator');
  }
  const unitStart = file.units[0]?.start ?? Infinity;
  for (const { name } of [...file.objects, ...file.enums, ...file.validators])
    if (name.start > unitStart) refusals.refuse(name, 'declaration after a unit');
}

function checkObject(refusals: Refusals, object: ObjectSyntax): void {
  checkName(refusals, object.name);
  for (const {
    name,
    arguments: [, selector],
  } of object.annotations)
    if (name.text === 'Restrict' && selector) checkSelector(refusals, selector);

  const firstTrigger = object.triggers[0]?.start ?? Infinity;
  let hasRelationship = false;
  for (const member of object.members) {
    checkVariable(refusals, member);
    if (member.via) checkName(refusals, member.via);
    const isRelationship = member.annotations.some(({ name }) =>
      /^(One|Many)To(One|Many)$/.test(name.text),
    );
    if (member.start > firstTrigger || (hasRelationship && !isRelationship))
      refusals.refuse(member.name, 'order of members');
    hasRelationship ||= isRelationship;
  }
  for (const { body } of object.triggers) checkBody(refusals, body);
}

function checkEnum(refusals: Refusals, { name, members, end }: EnumSyntax): void {
  if (/\d|^_/.test(name.text)) refusals.refuse(name, "enum's name");
  for (const member of members) checkName(refusals, member);
  const last = members.at(-1);
  if (!last || /^\s*,/.test(refusals.textOf({ start: last.end, end })))
    refusals.refuse(last ?? name, 'list of members');
}

function checkUnit(refusals: Refusals, { name, variables, functions }: UnitSyntax): void {
  checkName(refusals, name);
  const [first] = functions;
  if (!first) refusals.refuse(name, 'unit');
  for (const variable of variables) {
    checkVariable(refusals, variable);
    if (first && variable.start > first.start)
      refusals.refuse(variable.name, 'variable after a function');
  }
  for (const each of functions) {
    checkVariable(refusals, { ...each, type: each.returns }, ['invite', 'select']);
    for (const parameter of each.parameters) checkVariable(refusals, parameter);
    checkBody(refusals, each.body);
  }
}
