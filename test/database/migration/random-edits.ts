import fc from 'fast-check';
import type { Rule } from '../../../src/model/index.ts';
import { isRelationship, type Member, type Objects } from './models.ts';

export interface EditedModel {
  objects: Objects;
  untracked: string[];
  /** What the edit that led here gives to --rename. */
  rename: string[];
}

/** Few names, so that those that left come back as something else. Some are awkward. */
const objectName = fc.constantFrom('Visit', 'User', 'Order', `Long${'x'.repeat(40)}`);
const memberName = fc.constantFrom('fee', 'select', 'seenBy', 'note', `long${'y'.repeat(14)}`);
const types = ['int', 'int', 'bigint', 'decimal', 'string', 'bool', 'uuid', 'date', 'blob', 'MOOD'];
const kinds = ['ManyToOne', 'OneToOne', 'OneToMany', 'ManyToMany'];

const rule = fc.constantFrom<Rule[]>(
  [],
  [],
  [{ kind: 'notnull' }],
  [{ kind: 'minval', limit: 0 }],
  [{ kind: 'maxval', limit: 2 }],
  [{ kind: 'minlen', limit: 1 }],
  [{ kind: 'regex', pattern: '[0-4]$' }],
);

function suits(type: string, { kind }: Rule): boolean {
  return (
    kind === 'notnull' || (kind.endsWith('val') ? /int|decimal/.test(type) : type === 'string')
  );
}

const edit = fc.record({
  action: fc.constantFrom(
    ...[
      'attribute',
      'attribute',
      'attribute',
      'link',
      'link',
      'link',
      'retype',
      'retype',
      'rule',
      'remove',
      'rename',
      'rename',
      'object',
      'drop',
      'move',
      'track',
    ],
  ),
  pick: fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)),
  object: objectName,
  member: memberName,
  type: fc.constantFrom(...types),
  kind: fc.constantFrom(...kinds),
  rule,
  /** Whether a rename is declared, or a relationship has a `via`. */
  told: fc.boolean(),
  prune: fc.constantFrom(false, false, true),
});

export type Edit = typeof edit extends fc.Arbitrary<infer T> ? T : never;

export function edits(length: number) {
  return fc.array(edit, { minLength: length, maxLength: length });
}

/** The current after an edit. One that does not apply changes nothing. */
export function edited(before: EditedModel, { action, pick, ...given }: Edit): EditedModel {
  const current = { ...structuredClone(before), rename: [] as string[] };
  const { objects } = current;
  const choose = <T>(items: T[], which: number) => items[pick[which] % items.length];
  const owner = choose(Object.keys(objects), 0);
  const members = objects[owner];
  const existing = choose(Object.keys(members), 1) as string | undefined;
  const member = existing === undefined ? undefined : members[existing];
  const attribute = (type: string): Member => [
    type,
    ...given.rule.filter((each) => suits(type, each)),
  ];
  const eachLink = (
    change: (members: Record<string, Member>, name: string, words: string[]) => void,
  ) => {
    for (const each of Object.values(objects)) {
      for (const [name, link] of Object.entries(each))
        if (isRelationship(link)) change(each, name, link.split(' '));
    }
  };

  if (action === 'object') objects[given.object] ??= {};
  if (action === 'attribute') members[given.member] = attribute(given.type);
  if (action === 'link') {
    const via = given.told ? ` via back${pick[1]}${pick[2]}` : '';
    members[given.member] = `${given.kind} ${choose(Object.keys(objects), 2)}${via}`;
  }
  if (action === 'track') {
    current.untracked = given.told ? [...current.untracked, owner] : [];
  }
  if (action === 'drop' && Object.keys(objects).length > 1) {
    delete objects[owner];
    eachLink((each, name, [, target]) => target === owner && delete each[name]);
  }
  if (action === 'move' && !(given.object in objects)) {
    objects[given.object] = members;
    delete objects[owner];
    eachLink((each, name, words) => {
      if (words[1] === owner) each[name] = words.with(1, given.object).join(' ');
    });
    if (given.told) current.rename.push(`${owner}=${given.object}`);
  }
  if (existing === undefined || member === undefined) return current;
  if (action === 'remove') delete members[existing];
  if (action === 'rule' && !isRelationship(member)) members[existing] = attribute(member[0]);
  if (action === 'retype') {
    members[existing] = isRelationship(member)
      ? member.replace(/\w+/, given.kind)
      : attribute(given.type);
  }
  if (action === 'rename' && !(given.member in members)) {
    members[given.member] = member;
    delete members[existing];
    if (given.told) current.rename.push(`${owner}.${existing}=${given.member}`);
  }
  return current;
}
