import {
  blobSuffixes,
  isPrimitive,
  unnamedEnd,
  type Attribute,
  type Model,
  type Multiplicity,
  type Relationship,
  type Rule,
} from '../../../src/model/index.ts';

/** A member is `'int'`, `['int', ...rules]`, or `'ManyToOne Target'` with an optional `via name`. */
export type Member = string | [string, ...Rule[]];
export type Objects = Record<string, Record<string, Member>>;

interface Options {
  untracked?: string[];
  enums?: Record<string, string[]>;
}

const mirrored: Record<string, Multiplicity> = {
  OneToOne: 'OneToOne',
  ManyToOne: 'OneToMany',
  OneToMany: 'ManyToOne',
  ManyToMany: 'ManyToMany',
};

/** A model of persistent objects, as the compiler would give it but without the built-in ones. */
export function modelOf(objects: Objects, { untracked = [], enums = {} }: Options = {}): Model {
  const ends = Object.entries(objects).flatMap(([owner, members]) =>
    Object.entries(members).flatMap(([name, member]) => endsOf(owner, name, member)),
  );
  return {
    enums: Object.entries(enums).map(([name, members]) => ({ name, members })),
    objects: Object.entries(objects).map(([name, members]) => ({
      name,
      persistent: true,
      tracked: !untracked.includes(name),
      builtIn: false,
      rolesAllowed: [],
      attributes: Object.entries(members).flatMap(([name, member]) => attributesOf(name, member)),
      relationships: ends.filter(({ owner }) => owner === name),
    })),
  };
}

export function isRelationship(member: Member): member is string {
  return typeof member === 'string' && member.includes(' ');
}

function attributesOf(name: string, member: Member): Attribute[] {
  if (isRelationship(member)) return [];
  const [kind, ...rules] = typeof member === 'string' ? [member] : member;
  const type = isPrimitive(kind) ? { kind } : { kind: 'enum' as const, name: kind };
  const validations = rules.length ? [{ validator: 'Rules', messageKey: 'invalid', rules }] : [];
  const companions = Object.values(kind === 'blob' ? blobSuffixes : {}).map(
    (suffix): Attribute => ({
      name: name + suffix,
      type: { kind: suffix === blobSuffixes.size ? 'int' : 'string' },
      origin: 'blob',
      validations: [],
    }),
  );
  return [{ name, type, origin: 'declared', validations }, ...companions];
}

function endsOf(owner: string, name: string, member: Member): Relationship[] {
  if (!isRelationship(member)) return [];
  const [multiplicity, target, , via] = member.split(' ') as [Multiplicity, ...string[]];
  const inverse = via ?? unnamedEnd(owner, name);
  return [
    { owner, name, target, multiplicity, inverse, origin: 'declared', stored: true },
    {
      owner: target,
      name: inverse,
      target: owner,
      multiplicity: mirrored[multiplicity],
      inverse: name,
      origin: via ? 'via' : 'unnamed',
      stored: true,
    },
  ];
}
