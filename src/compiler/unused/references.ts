/** What each part of an app names. When in doubt, it is taken to name a thing. */
import { type AttributeRule, memberName, ruleFor, viewElements } from '../../model/index.ts';
import type { FunctionSymbol, Symbols } from '../bind/symbols.ts';
import type { CheckedFunction } from '../check/typed-tree.ts';
import type { SourceFile } from '../source.ts';
import { lexer } from '../syntax/lexer.ts';
import { stringValue } from '../syntax/literals.ts';
import { parseXml, valueOf, type XmlElement } from '../views/xml.ts';
import { contentsOf, viewsEnum } from './contents.ts';

export interface Reference {
  readonly kind: 'function' | 'view' | 'translation';
  /** Of a function, this is its key. It need not exist. */
  readonly name: string;
}

const ignore = () => undefined;

/** A text may be passed on until it is used as a key, or be compared with the name of a view. */
export function inText(name: string): Reference[] {
  return [
    { kind: 'translation', name },
    { kind: 'view', name },
  ];
}

function functionNamed(written: string, unit: string | undefined): Reference {
  const name = written.replace(/\s/g, '');
  return {
    kind: 'function',
    name: name.includes(':') ? name : memberName({ unit: unit ?? '', name }),
  };
}

export function inFunction({ symbol, body, summary }: CheckedFunction): Reference[] {
  const references = [...summary.callees].map((name): Reference => ({ kind: 'function', name }));
  for (const value of contentsOf(body).values) {
    if (value.kind === 'constant' && value.type.kind === 'enum' && value.type.name === viewsEnum) {
      references.push({ kind: 'view', name: String(value.value) });
    }
  }
  return [...references, ...inTokens(symbol)];
}

/** The typed tree lacks some of what is written, such as the arguments of an unsupported built-in. */
function inTokens({ file, body }: FunctionSymbol): Reference[] {
  const next = lexer(file.source.text.slice(body.start, body.end), ignore);
  const references: Reference[] = [];
  let [beforeLast, last] = ['', ''];
  for (let token = next(); token.kind !== 'end'; token = next()) {
    if (token.kind === 'string' || token.kind === 'raw-string') {
      references.push(...inText(stringValue(token, ignore)));
    } else if (beforeLast === viewsEnum && last === '.') {
      references.push({ kind: 'view', name: token.text });
    }
    [beforeLast, last] = [last, token.text];
  }
  return references;
}

/**
 * The file is read again as it is written. An element or an attribute that is ignored here may
 * mean something to Helium, so its value counts as a name of any kind.
 */
export function inView(source: SourceFile): Reference[] {
  const references: Reference[] = [];
  const add = (name: string, rule: AttributeRule | undefined, unit: string | undefined) => {
    if (!rule) references.push(...inText(name), functionNamed(name, unit));
    else if (rule.kind === 'key') references.push({ kind: 'translation', name });
    else if (rule.kind === 'view') references.push({ kind: 'view', name });
    else if (rule.kind === 'function' || rule.kind === 'getter')
      references.push(functionNamed(name, unit));
  };
  const visit = (element: XmlElement, outerUnit: string | undefined) => {
    const rule = ruleFor(viewElements, element.name.text);
    const unit = valueOf(element, 'unit')?.text ?? outerUnit;
    for (const [name, { value }] of element.attributes) {
      add(value.text, rule && ruleFor(rule.attributes, name), unit);
    }
    if (element.content) add(element.content.text, rule?.content, unit);
    for (const child of element.children) visit(child, unit);
  };
  const root = parseXml(source, ignore);
  if (root) visit(root, undefined);
  return references;
}

function functionsMatching(text: string, pattern: RegExp): Reference[] {
  return [...text.matchAll(pattern)].map(([, name = '']) => functionNamed(name, undefined));
}

/** A placeholder shows only variables here, but one that is written as a call keeps its function. */
export function inMessage(text: string, units: Symbols['units']): Reference[] {
  const unqualified = [...text.matchAll(/\{\s*(\w+)\s*\(/g)].map(([, name = '']) => name);
  return [
    ...functionsMatching(text, /\{\s*(\w+\s*:\s*\w+)/g),
    ...unqualified.flatMap((name) => [...units.keys()].map((unit) => functionNamed(name, unit))),
  ];
}

/** A function that only people call is declared so by a comment that shows the command. */
export function inComments({ text }: SourceFile): Reference[] {
  return functionsMatching(text, /\bhelium run\s+(\w+:\w+)/g);
}

/**
 * A report's files are searched as text, so that one with a mistake in it, or with members that
 * only Helium knows, still keeps all that it names.
 */
export function inReport({ text }: SourceFile): Reference[] {
  const unescaped = text.replace(/\\u([\da-f]{4})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const delimited = [...unescaped.matchAll(/(?<=["{])[^"{}\n]+(?=["}])/g)];
  return [
    ...functionsMatching(unescaped, /"\s*(\w+\s*:\s*\w+)/g),
    ...delimited.map(([name]): Reference => ({ kind: 'translation', name })),
  ];
}
