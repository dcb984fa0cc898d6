import { isChain, type Placeholder, placeholdersIn } from '../../model/index.ts';
import type { FileScope, Symbols } from '../bind/symbols.ts';
import type { Report } from '../diagnostics/index.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import type { SourceFile, Span } from '../source.ts';
import { spanWithin } from '../translations/index.ts';
import type { AppScope } from './checker.ts';
import { type Resolution, resolvePlaceholder } from './placeholders.ts';

/** Checks the messages' references to unit variables, and the model's references to messages. */
export function checkMessages(app: AppScope, fileOf: (source: SourceFile) => FileScope): void {
  const { symbols, messageCatalogue, portable } = app;
  for (const { source, entries } of messageCatalogue.files) {
    const { report } = fileOf(source);
    for (const entry of entries.values()) {
      const { key, message } = entry;
      for (const placeholder of placeholdersIn(message)) {
        const { unit, text } = placeholder;
        if (isStyleRule(symbols, placeholder)) continue;
        const span = spanWithin(source, entry, text);
        if (portable && isChain(placeholder)) report(span, 'not-portable', 'placeholder');
        const found = unit === undefined ? undefined : resolveInUnit(symbols, placeholder, unit);
        if (found?.fills === false) report(span, 'unknown-placeholder', text, key, found.hint);
        if (isMemberKey(symbols, key)) checkWithoutCaller(symbols, placeholder, key, span, report);
      }
    }
  }
  for (const { syntax, file } of symbols.objects.values()) {
    for (const {
      name,
      arguments: [key],
    } of syntax.members.flatMap(({ annotations }) => annotations)) {
      if (key?.kind !== 'string' || !symbols.validators.has(name.text)) continue;
      if (!messageCatalogue.has(key.value))
        file.report(key, 'missing-translation', key.value, messageCatalogue.keys());
      const distinct = new Map(
        messageCatalogue.placeholders(key.value).map((each) => [each.text, each]),
      );
      for (const placeholder of distinct.values())
        checkWithoutCaller(symbols, placeholder, key.value, key, file.report);
    }
  }
}

/** `{color:red}` has the form of a placeholder, but is taken for CSS unless it resembles a unit. */
function isStyleRule({ units }: Symbols, { unit, path }: Placeholder): boolean {
  if (unit === undefined || path.length > 0 || !/^[a-z]+$/.test(unit)) return false;
  return !units.has(unit) && didYouMean(unit, units.keys()) === undefined;
}

function isMemberKey({ enums }: Symbols, key: string): boolean {
  const [prefix, name = '', member = ''] = key.split('.');
  return prefix === 'enum' && !!enums.get(name)?.members.has(member);
}

function resolveInUnit(symbols: Symbols, placeholder: Placeholder, unit: string): Resolution {
  const variables = symbols.units.get(unit)?.variables;
  return variables
    ? resolvePlaceholder(
        symbols,
        placeholder,
        variables.get(placeholder.variable),
        variables.keys(),
      )
    : { fills: false, hint: didYouMean(unit, symbols.units.keys()) };
}

/**
 * The message of a validator or of an enum member is not translated by any function, so it has no
 * locals to show and cannot read the database.
 */
function checkWithoutCaller(
  symbols: Symbols,
  placeholder: Placeholder,
  key: string,
  span: Span,
  report: Report,
): void {
  const { unit, text } = placeholder;
  if (unit === undefined) {
    const hint = 'this message can show only unit variables: write {Unit:variable}';
    report(span, 'unknown-placeholder', text, key, hint);
    return;
  }
  const found = resolveInUnit(symbols, placeholder, unit);
  if (found.fills && found.loads !== undefined) report(span, 'placeholder-not-loaded', text, key);
}
