/** Decides what the views of an object hold, and names every variable and function that they use. */
import {
  type App,
  type Attribute,
  isToMany,
  type ObjectType,
  type Relationship,
} from '../../model/index.ts';
import type { Access } from './access.ts';
import { declaredAttributes } from './attributes.ts';
import { Messages } from './messages.ts';
import { type Namer, type Names, namesFrom, unitNamer } from './names.ts';
import { camelCase, pascalCase, phraseOf, pluralOf, snakeCase } from './words.ts';

export interface FileField {
  readonly attribute: Attribute;
  readonly isPresent: string;
  readonly remove: string;
}

export interface Link {
  readonly end: Relationship;
  readonly target: ObjectType;
  /** Whether the user chooses its partners. */
  readonly isEditable: boolean;
  /** Whether a new object is linked to its user, without whom `@Restrict` would hide it. */
  readonly leadsToUser: boolean;
  /** The rest are names in the presenter. Only `choices` is used for a to-one end. */
  readonly choices: string;
  readonly toLink: string;
  readonly toUnlink: string;
  readonly link: string;
  readonly unlink: string;
}

export interface Plan {
  readonly app: App;
  readonly access: Access;
  readonly messages: Messages;
  readonly object: ObjectType;
  readonly names: Names;
  readonly isWritable: boolean;
  /** The object as words, for messages and comments. */
  readonly singular: string;
  readonly plural: string;
  /** The key of a message of these views, such as `heading.list`. */
  readonly message: (key: string, text: string) => string;
  /** The variable that holds the object of the form and of the detail view. */
  readonly current: string;
  /** The function that lists the objects. */
  readonly listAll: string;
  readonly files: readonly FileField[];
  readonly toOne: readonly Link[];
  readonly toMany: readonly Link[];
}

/** The names that every presenter has. */
const fixedNames = [
  ...['isNew', 'showList', 'showDetail', 'showMissing', 'openNew', 'openEdit', 'saveForm'],
  ...['cancelForm', 'deleteChosen', 'asCollection', 'choices', 'linked', 'found', 'i'],
];

export interface Subject {
  readonly object: ObjectType;
  readonly stem: string;
  readonly plural: string | undefined;
}

export function planViews(app: App, access: Access, subject: Subject): Plan {
  const { object, stem } = subject;
  const name = unitNamer(app.model, fixedNames);
  const messages = new Messages(app.translations);
  const singular = phraseOf(object.name);
  const isWritable = access.mayWrite(object);
  const blobs = declaredAttributes(object).filter(({ type }) => type.kind === 'blob');
  const current = name(camelCase(object.name), `current${pascalCase(object.name)}`);
  const links = planLinks(access, object, name);
  return {
    app,
    access,
    messages,
    object,
    names: namesFrom(stem),
    isWritable,
    singular,
    plural: subject.plural ?? pluralOf(singular),
    message: (key, text) => messages.key(`${snakeCase(object.name)}.${key}`, text),
    current,
    listAll: name(`all${pascalCase(pluralOf(singular))}`),
    files: blobs.map((attribute) => ({
      attribute,
      isPresent: name(`has${pascalCase(attribute.name)}`),
      remove: name(`remove${pascalCase(attribute.name)}`),
    })),
    toOne: links.filter(({ end }) => !isToMany(end)),
    toMany: links.filter(({ end }) => isToMany(end)),
  };
}

function planLinks(access: Access, object: ObjectType, name: Namer): Link[] {
  const ends = access.relationshipsOf(object);
  const toUser = access.linksToUser(object);
  return ends.map((end) => {
    const mayLink = access.mayWrite(object) && access.mayLink(end);
    // A user who can have only one such object would lose it to the new one.
    const leadsToUser = mayLink && toUser.includes(end.name) && end.multiplicity.startsWith('Many');
    const isPluralOfTarget = phraseOf(end.name) === pluralOf(phraseOf(end.target));
    const noun = pascalCase(isPluralOfTarget ? end.target : end.name);
    return {
      end,
      target: access.object(end.target),
      isEditable: mayLink && !leadsToUser,
      leadsToUser,
      choices: name(`${camelCase(noun)}Choices`, `choicesOf${noun}`),
      toLink: name(`${camelCase(noun)}ToLink`, `chosen${noun}`),
      toUnlink: name(`${camelCase(noun)}ToUnlink`, `linked${noun}`),
      link: name(`link${noun}`),
      unlink: name(`unlink${noun}`),
    };
  });
}
