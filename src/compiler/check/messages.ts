import type { FileScope } from '../bind/symbols.ts';
import type { SourceFile } from '../source.ts';
import { placeholdersIn } from '../translations/index.ts';
import type { AppScope } from './checker.ts';
import { canShow } from './phrases.ts';

/** Checks the messages' references to unit variables, and the model's references to messages. */
export function checkMessages(app: AppScope, fileOf: (source: SourceFile) => FileScope): void {
  const { symbols, phrasebook } = app;
  for (const { source, entries } of phrasebook.files) {
    for (const { key, message, span } of entries.values()) {
      for (const { unit, variable, attribute, text } of placeholdersIn(message)) {
        if (unit === undefined) continue;
        const symbol = symbols.units.get(unit)?.variables.get(variable);
        if (symbol && canShow(symbol.type, attribute, symbols)) continue;
        fileOf(source).report(span, 'unknown-placeholder', text, key);
      }
    }
  }
  for (const { syntax, file } of symbols.objects.values()) {
    for (const {
      name,
      arguments: [key],
    } of syntax.members.flatMap(({ annotations }) => annotations)) {
      if (key?.kind !== 'string' || !symbols.validators.has(name.text) || phrasebook.has(key.value))
        continue;
      file.report(key, 'missing-translation', key.value, phrasebook.keys());
    }
  }
}
