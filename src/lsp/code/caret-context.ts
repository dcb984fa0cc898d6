import {
  type Analysis,
  type CheckedType,
  type ParsedFile,
  type SourceFile,
  type Token,
  typeOfText,
} from '../../compiler/index.ts';
import type { Caret } from '../project-index.ts';
import {
  annotationsOfFunction,
  annotationsOfMember,
  annotationsOfObject,
  rulesOfValidator,
} from './annotations.ts';
import {
  type Callable,
  callablesOfOwner,
  functionsOf,
  methodsOf,
  parameterAt,
  selectorsOf,
} from './callables.ts';
import { type CodeScope, encloses, scopeAt } from './scope.ts';
import { chainEndingAt, isQualifier, openParenthesis, tokensBefore } from './tokens.ts';

export interface OpenCall {
  readonly overloads: readonly Callable[];
  /** The argument that is being written, from 0. */
  readonly position: number;
}

/** Calls nested deeper than this are not followed outwards. */
const maxDepth = 50;

/** A place in a `.mez` file, understood from the tokens before it. */
export class CaretContext {
  readonly analysis: Analysis;
  readonly source: SourceFile;
  readonly tokens: readonly Token[];
  readonly scope: CodeScope;
  private readonly offset: number;
  private readonly file: ParsedFile | undefined;

  constructor({ projectIndex: { analysis }, source, offset }: Caret) {
    this.analysis = analysis;
    this.source = source;
    this.offset = offset;
    this.tokens = tokensBefore(source, offset);
    this.scope = scopeAt(analysis, source, offset);
    this.file = analysis.files.find((file) => file.source.path === source.path);
  }

  /** The kind of declaration whose braces the place is in. */
  inside(): 'function' | 'object' | 'enum' | 'validator' | undefined {
    if (this.scope.owner) return 'function';
    const { objects = [], enums = [], validators = [], units = [] } = this.file ?? {};
    const [nearest] = [
      ...objects.map((syntax) => ({ kind: 'object' as const, syntax })),
      ...enums.map((syntax) => ({ kind: 'enum' as const, syntax })),
      ...validators.map((syntax) => ({ kind: 'validator' as const, syntax })),
      ...units.map((syntax) => ({ kind: undefined, syntax })),
    ]
      .filter(({ syntax }) => syntax.name.end < this.offset)
      .sort((a, b) => b.syntax.start - a.syntax.start);
    return nearest && encloses(this.source, nearest.syntax, this.offset) ? nearest.kind : undefined;
  }

  annotations(): Callable[] {
    const { symbols } = this.analysis;
    if (this.inside() === 'object') return annotationsOfMember(symbols);
    // Objects come before the unit.
    if (this.file?.units.some(({ name }) => name.text && name.end < this.offset)) {
      return annotationsOfFunction();
    }
    const next = this.file?.objects.find(({ name }) => name.start >= this.offset);
    return annotationsOfObject(symbols.objects.get(next?.name.text ?? ''));
  }

  /** The type of the expression that ends with this token. */
  typeAt(last: number): CheckedType {
    const text = chainEndingAt(this.source, this.tokens, last);
    return typeOfText(this.analysis, text, this.scope);
  }

  /** What a name could call, if it came after this token. */
  callablesAfter(last: number, depth = 0): Callable[] {
    const { tokens, analysis, scope } = this;
    const kind = tokens[last]?.kind;
    if (kind === '@') return this.annotations();
    if (kind === '.') return methodsOf(this.typeAt(last - 1), analysis.symbols);
    if (isQualifier(tokens, last)) {
      return callablesOfOwner(tokens[last - 1]?.text ?? '', analysis.symbols);
    }
    const object = this.argumentAfter(last, depth + 1).find(
      ({ takes }) => takes === 'selector',
    )?.object;
    if (object) return selectorsOf(object);
    if (this.inside() === 'validator') return rulesOfValidator();
    return scope.owner ? functionsOf(scope.home) : [];
  }

  /** The innermost call that is open after this token. */
  callAfter(last: number, depth = 0): OpenCall | undefined {
    const open = depth < maxDepth ? openParenthesis(this.tokens, last) : undefined;
    if (!open) return undefined;
    const name = this.tokens[open.index - 1];
    if (name?.kind !== 'name') return this.callAfter(open.index - 1, depth + 1);
    const candidates = this.callablesAfter(open.index - 2, depth);
    return {
      overloads: candidates.filter((each) => each.name === name.text),
      position: open.commas,
    };
  }

  /** What each overload takes, if an argument starts after this token. */
  argumentAfter(last: number, depth = 0) {
    const call = /^[(,]$/.test(this.tokens[last]?.kind ?? '') && this.callAfter(last, depth);
    if (!call) return [];
    return call.overloads.map((overload) => ({
      takes: overload.parameters[parameterAt(overload, call.position)]?.takes,
      object: overload.object,
    }));
  }
}
