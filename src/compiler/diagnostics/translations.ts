import { warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

export const translationDiagnostics = {
  'missing-translation': warning(
    'A key is not in `en.lang`, so users see the key itself.',
    (key: string, known: Iterable<string>) => ({
      message: `There is no translation for "${key}"`,
      hint: didYouMean(key, known) ?? 'add it to web-app/lang/en.lang',
    }),
  ),
  'duplicate-translation': warning(
    'A key is given two different messages in one language. The last one wins.',
    (key: string, line: number) => ({
      message: `"${key}" is already translated, on line ${line}; this one wins`,
    }),
  ),
  'garbled-translation': warning(
    'A message looks like text of another code page that has been read as Windows-1252.',
    (key: string) => ({
      message: `The message "${key}" seems to be garbled, as text is that was saved in another code page`,
      hint: 'save the file as UTF-8',
    }),
  ),
  'unknown-placeholder': warning(
    "A message's placeholder does not lead to a variable or an attribute, so it is shown as written.",
    (placeholder: string, key: string, hint?: string) => ({
      message: `Nothing fills ${placeholder} in the message "${key}"`,
      hint,
    }),
  ),
  'malformed-placeholder': warning(
    'Part of a message looks like a placeholder but is not one, so it is shown as written.',
    (written: string, key: string) => ({
      message: `${written} in the message "${key}" is not a placeholder, so it is shown as written`,
      hint: 'write {variable}, {variable.attribute} or {Unit:variable}, with nothing else between the braces',
    }),
  ),
  'placeholder-not-loaded': warning(
    'The message of a validator or of an enum member goes through a relationship to a persistent object, which is not loaded there.',
    (placeholder: string, key: string) => ({
      message: `${placeholder} in the message "${key}" shows nothing unless the related object is already in memory`,
      hint: 'the message of a validator or of an enum member cannot read the database, so put the value in a unit variable and show that',
    }),
  ),
};
