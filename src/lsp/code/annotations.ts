import {
  annotationForms,
  multiplicities,
  type ObjectSymbol,
  ruleExamples,
  type Symbols,
} from '../../compiler/index.ts';
import { httpMethods } from '../../model/index.ts';
import type { Callable, CallableParameter } from './callables.ts';

const role = { label: 'string role', takes: 'role-name' };
const text = (name: string) => ({ label: `string ${name}` });

function annotation(name: string, doc: string, ...parameters: CallableParameter[]): Callable {
  const list = parameters.map(({ label }) => label).join(', ');
  return { name, label: list ? `@${name}(${list})` : `@${name}`, parameters, doc };
}

/** `@Restrict` selects among the objects of the declaration that it stands on. */
export function annotationsOfObject(object: ObjectSymbol | undefined): Callable[] {
  const selector = { label: 'selector', takes: 'selector' };
  return [
    annotation('Role', 'Makes each of these objects a user in this role.', text('name')),
    annotation(
      'RolesAllowed',
      'Lets a role read ("r"), or read and write ("rw").',
      role,
      text('access'),
    ),
    annotation('NotTracked', 'Leaves the object out of synchronisation.'),
    { ...annotation('Restrict', 'Limits what widgets show to a role.', role, selector), object },
  ];
}

export function annotationsOfMember({ validators }: Symbols): Callable[] {
  return [
    ...multiplicities.map((name) => annotation(name, 'Makes the member a relationship.')),
    ...[...validators.values()].map(({ name, rules }) =>
      annotation(name, `Checks: ${rules.map(({ kind }) => kind).join(', ')}.`, {
        ...text('messageKey'),
        takes: 'key',
      }),
    ),
  ];
}

export function annotationsOfFunction(): Callable[] {
  return [
    ...httpMethods.map((method) => annotation(method, `Answers ${method} requests.`, text('path'))),
    annotation('ResponseExpand', 'Puts related objects in the reply.', text('path')),
    annotation('ResponseExclude', 'Leaves a member out of the reply.', text('path')),
    ...[...annotationForms].map(([name, { argument, signatures }]) => {
      const forms = signatures.map((signature) => `\`${signature.replace('any ', 'void ')}\``);
      const parameters = argument === undefined ? [] : [{ label: `"${argument}"` }];
      return annotation(name, `For a function of the form ${forms.join(' or ')}.`, ...parameters);
    }),
  ];
}

const ruleDocs = {
  notnull: 'Refuses null, which no other rule does.',
  minlen: 'The text has at least this many characters.',
  maxlen: 'The text has at most this many characters.',
  minval: 'The number is at least this.',
  maxval: 'The number is at most this.',
  regex: 'The pattern is found somewhere in the text.',
} satisfies Record<keyof typeof ruleExamples, string>;

export function rulesOfValidator(): Callable[] {
  return Object.entries(ruleExamples).map(([name, label]) => ({
    name,
    label,
    parameters: [],
    doc: ruleDocs[name as keyof typeof ruleExamples],
  }));
}
