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
  'unknown-placeholder': warning(
    "A message's placeholder names no variable or attribute, so it is shown as written.",
    (placeholder: string, key: string) => ({
      message: `Nothing fills ${placeholder} in the message "${key}"`,
    }),
  ),
};
