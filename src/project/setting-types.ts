import type { Node } from 'jsonc-parser';
import { closestName } from '../model/index.ts';

/** A value of the settings file, or the place where one was left out. */
export interface Entry {
  /** Such as `limits.queryRows`. */
  readonly name: string;
  readonly node: Node | undefined;
  readonly refuse: (node: Node, message: string, remedy?: string) => never;
}

/**
 * Checks an entry and gives its value. These few lines stand in for a schema library because every
 * command reads the settings, and importing zod takes nearly as long as all of `helium --version`.
 */
export type Setting<T> = (entry: Entry) => T;

function scalar<T>(
  wanted: string,
  accepts: (value: unknown) => value is T,
): Setting<T | undefined> {
  return ({ name, node, refuse }) => {
    if (!node) return undefined;
    const value: unknown = node.value;
    return accepts(value) ? value : refuse(node, `"${name}" must be ${wanted}.`);
  };
}

export function text(
  wanted: string,
  accepts: (value: string) => boolean = (value) =>
    value.trim() !== '' && !/\p{Control}/u.test(value),
): Setting<string | undefined> {
  return scalar(wanted, (value): value is string => typeof value === 'string' && accepts(value));
}

export function yesOrNo(): Setting<boolean | undefined> {
  return scalar('true or false, without quotes', (value) => typeof value === 'boolean');
}

export function wholeNumber(least: number, most: number): Setting<number | undefined> {
  return scalar(
    `a whole number from ${least} to ${most}`,
    (value): value is number =>
      typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
  );
}

export function oneOf<const Word extends string>(...words: Word[]): Setting<Word | undefined> {
  const wanted = `one of ${words.map((word) => `"${word}"`).join(', ')}`;
  return scalar(wanted, (value): value is Word => words.some((word) => word === value));
}

export function callingCode(): Setting<string | undefined> {
  return text('a calling code in quotes, such as "254"', (code) => /^[1-9]\d{0,2}$/.test(code));
}

/**
 * A provider's base URL. Credentials are sent there, so plain HTTP is allowed only on this machine.
 */
export function baseUrl(): Setting<string | undefined> {
  return text(
    'an https:// URL with no password or query, or an http:// one on this machine',
    (value) => {
      if (!URL.canParse(value) || /[@?#]/.test(value)) return false;
      const { protocol, hostname } = new URL(value);
      const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
      return protocol === 'https:' || (protocol === 'http:' && isLocal);
    },
  );
}

/**
 * A group of settings with a driver. `needs` returns, by name, the members that the driver
 * requires.
 */
export function withDriverRequirements<T>(
  setting: Setting<T>,
  needs: (value: T) => Readonly<Record<string, unknown>>,
): Setting<T> {
  return (entry) => {
    const value = setting(entry);
    const missing = Object.entries(needs(value)).filter(([, given]) => given === undefined);
    if (!entry.node || missing.length === 0) return value;
    const names = missing.map(([key]) => `"${entry.name}.${key}"`).join(' and ');
    return entry.refuse(entry.node, `This driver needs ${names}.`);
  };
}

/** A group in which these members cannot be left out. */
export function requiring<T, Key extends keyof T & string>(
  setting: Setting<T>,
  keys: readonly Key[],
): Setting<T & { readonly [Each in Key]: NonNullable<T[Each]> }> {
  const needs = (value: T) => Object.fromEntries(keys.map((key) => [key, value[key]]));
  return withDriverRequirements(setting, needs) as Setting<
    T & { [Each in Key]: NonNullable<T[Each]> }
  >;
}

export function list<T>(item: Setting<T | undefined>): Setting<readonly T[] | undefined> {
  return ({ name, node, refuse }) => {
    if (node && node.type !== 'array') refuse(node, `"${name}" must be a list, in [ and ].`);
    return node?.children?.flatMap(
      (child, position) => item({ name: `${name}[${position}]`, node: child, refuse }) ?? [],
    );
  };
}

export function withDefault<T>(fallback: T, setting: Setting<T | undefined>): Setting<T> {
  return (entry) => setting(entry) ?? fallback;
}

/** An object with these keys and no others. Left out, it is the defaults of its members. */
export function group<T>(members: { readonly [Key in keyof T]: Setting<T[Key]> }): Setting<
  Readonly<T>
> {
  return ({ name, node, refuse }) => {
    const known = Object.keys(members);
    const qualified = (key: string) => (name ? `${name}.${key}` : key);
    if (node && node.type !== 'object') {
      refuse(node, `${name ? `"${name}"` : 'The settings'} must be an object, in { and }.`);
    }

    const given = new Map<string, Node | undefined>();
    for (const property of node?.children ?? []) {
      const [keyNode, valueNode] = property.children ?? [];
      const key = String(keyNode?.value);
      if (given.has(key))
        refuse(property, `"${qualified(key)}" is set twice.`, 'Remove one of them.');
      if (!known.includes(key)) {
        const closest = closestName(key, known);
        const remedy = closest
          ? `Did you mean "${closest}"?`
          : `The settings here are: ${known.join(', ')}.`;
        refuse(property, `There is no setting "${qualified(key)}".`, remedy);
      }
      given.set(key, valueNode);
    }

    const values = Object.entries<Setting<unknown>>(members).map(([key, setting]) => [
      key,
      setting({ name: qualified(key), node: given.get(key), refuse }),
    ]);
    return Object.fromEntries(values) as T;
  };
}
