/** The translation keys of generated code: those that the app has, and those to be added. */
import {
  type EnumType,
  fallbackLocale,
  type Message,
  type ObjectType,
  type Rule,
  type Translations,
} from '../../model/index.ts';
import { limitOf } from './attributes.ts';
import { firstFree } from './names.ts';
import { capitalised, phraseOf, snakeCase } from './words.ts';

/** The texts that the views of all objects share. */
const commonTexts = {
  'button.save': 'Save',
  'button.cancel': 'Cancel',
  'button.view': 'View',
  'button.edit': 'Edit',
  'button.delete': 'Delete',
  'button.link': 'Link',
  'button.unlink': 'Unlink',
  'button.remove_file': 'Remove the file',
  'hint.required': 'Required',
  'hint.invite': 'Whoever has this number is invited to sign in.',
  'label.invite': 'Mobile number to invite',
  'confirm.permanent': 'This cannot be undone.',
  'confirm.remove_file': 'Remove this file?',
  'confirm.unlink': 'Remove this link?',
  'confirm.unlink_keeps': 'Nothing is deleted.',
  'alert.choose_first': 'Choose one to link first.',
};

const written = (message: Message) =>
  message.map((part) => (typeof part === 'string' ? part : part.text)).join('');

const placeholdersIn = (text: string) => String(text.match(/\{.*?\}/g));

export class Messages {
  /** The English for each key that the app lacks. */
  readonly added = new Map<string, string>();
  private readonly existing: ReadonlyMap<string, string>;

  constructor(translations: Translations) {
    const english = translations.get(fallbackLocale);
    const all = (english ? [english] : [...translations.values()]).flatMap((each) => [...each]);
    this.existing = new Map(all.map(([key, message]) => [key, written(message)]));
  }

  /** The app's own wording of the key is kept, unless it shows variables that the text does not. */
  key(preferred: string, text: string): string {
    const key = firstFree([preferred], (each) => {
      const own = this.existing.get(each);
      if (own === undefined) return (this.added.get(each) ?? text) !== text;
      return own.includes('{') && placeholdersIn(own) !== placeholdersIn(text);
    });
    this.supply(key, text);
    return key;
  }

  /** An app that already says "Cancel" under another key keeps to that key, and its translations. */
  common(preferred: keyof typeof commonTexts): string {
    const text = commonTexts[preferred];
    const [same] =
      [...this.existing].find(([key, own]) => own === text && !key.startsWith('enum.')) ?? [];
    return this.existing.has(preferred) || same === undefined ? this.key(preferred, text) : same;
  }

  /** The label of an attribute or a relationship. */
  label(object: string, member: string): string {
    const asSpelt = `${snakeCase(object)}.${member}`;
    const key = this.existing.has(asSpelt) ? asSpelt : `${snakeCase(object)}.${snakeCase(member)}`;
    return this.key(key, capitalised(phraseOf(member)));
  }

  supplyEnum({ name, members }: EnumType): void {
    for (const member of members) {
      // `IN_PROGRESS` is words in capitals, but `USD` is likelier to be an acronym.
      const isShouted = member === member.toUpperCase() && member.length > 3;
      const text = phraseOf(isShouted ? member.toLowerCase() : member);
      this.supply(`enum.${name}.${member}`, capitalised(text));
    }
  }

  /** A key that several validators share gets a text that suits them all. */
  supplyValidations(objects: readonly ObjectType[]): void {
    const texts = new Map<string, string>();
    for (const { validations } of objects.flatMap(({ attributes }) => attributes)) {
      for (const { messageKey, rules } of validations) {
        const text = describeRules(rules);
        texts.set(
          messageKey,
          (texts.get(messageKey) ?? text) === text ? text : 'Enter a valid value.',
        );
      }
    }
    for (const [key, text] of texts) this.supply(key, text);
  }

  private supply(key: string, text: string): void {
    if (!this.existing.has(key) && !this.added.has(key)) this.added.set(key, text);
  }
}

function describeRules(rules: readonly Rule[]): string {
  const isRequired = rules.some(({ kind }) => kind === 'notnull');
  // One message answers for all of a validator's rules, so it must also suit an empty field.
  const sentences = [isRequired && 'This is required.', describeLimits(rules)];
  return sentences.filter(Boolean).join(' ') || 'Enter a valid value.';
}

function describeLimits(rules: readonly Rule[]): string | undefined {
  if (rules.some(({ kind }) => kind === 'regex')) return 'Enter this in the right format.';
  const length = describeRange(limitOf(rules, 'minlen'), limitOf(rules, 'maxlen'));
  if (length) return `Enter ${length} characters.`.replace(/ 1 characters/, ' 1 character');
  const size = describeRange(limitOf(rules, 'minval'), limitOf(rules, 'maxval'));
  return size && `Enter a number that is ${size}.`;
}

function describeRange(least: number, most: number): string | undefined {
  if (least === most) return String(least);
  if (!Number.isFinite(least)) return Number.isFinite(most) ? `at most ${most}` : undefined;
  return Number.isFinite(most) ? `between ${least} and ${most}` : `at least ${least}`;
}
