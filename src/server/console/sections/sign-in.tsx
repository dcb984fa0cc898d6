import { counted, Failure, type Rule } from '../../../model/index.ts';
import {
  type Context,
  type Entity,
  JsonInput,
  parseJson,
  parseUuid,
  RunFailure,
  ValidationError,
} from '../../../runtime/index.ts';
import {
  addTrialUser,
  invitableRoles,
  type RoleObject,
  roleObjects,
} from '../../../services/identities/index.ts';
import { signedInUser, signInAs } from '../../account/index.ts';
import { exampleOfAttribute } from '../../openapi/index.ts';
import { Avatar, Badge, Button, Card, SelectField, Stack } from '../../ui/index.ts';
import { isNumberName } from '../phone-numbers.ts';
import { Form, howToStart, Note } from '../components.tsx';
import { paths } from '../paths.ts';
import type { ConsoleRequest, Section } from '../section.ts';
import { type NamedUser, usersOf } from '../user-names.ts';

/** Of each role's users, how many have a button, and how many are offered at all. */
const maxButtons = 5;
const maxUsers = 500;

const example = `@Role("Nurse")
persistent object Nurse {
    string name;
}`;

export const signIn: Section = {
  path: paths.signIn,
  label: 'Sign in',
  icon: 'user',
  summary: 'Open the app as any role, with no password.',
  statistic: ({ app }) => counted(roleObjects(app).length, 'role'),

  async show({ app, runtime, reply }) {
    const roles = roleObjects(app);
    if (roles.length === 0) return howToStart('user', 'The app has no role', example);
    const user = await signedInUser(runtime, reply.request, { passive: true });
    const cards = roles.map(async (object) => (
      <RoleCard
        object={object}
        users={await usersOf(runtime, object, maxUsers)}
        isInvitable={invitableRoles(app).includes(object.role)}
        current={user?.grant.id}
      />
    ));
    return { content: <div class="console-roles">{await Promise.all(cards)}</div> };
  },

  async act(consoleRequest) {
    const { generation, reply, field } = consoleRequest;
    const grant = field('grant') ? parseUuid(field('grant')) : await addUser(consoleRequest);
    if (grant && (await signInAs(generation, reply, grant))) return { goTo: '/' };
    throw new Failure('That user no longer has the role.');
  },
};

async function addUser({ app, runtime, settings, field }: ConsoleRequest): Promise<string> {
  const object = roleObjects(app).find(({ name }) => name === field('object'));
  if (!object) throw new Failure('The app no longer has that role.');
  const { name, role } = object;
  try {
    return await addTrialUser(runtime, settings, object, (context, mobile) =>
      fallbackRoleObject(context, object, mobile),
    );
  } catch (error) {
    if (!(error instanceof RunFailure) || invitableRoles(app).includes(role)) throw error;
    const { cause } = error;
    const attribute = cause instanceof ValidationError ? ` (${cause.attribute})` : '';
    throw new Failure(`No ${name} could be made up${attribute}: ${error.message}`, {
      remedy: `Write the function that makes one:\n@InviteUser\n${name} invite${name}() { … }`,
    });
  }
}

/** An object that has a value only where a validator asks for one. It can be written to, and paid. */
function fallbackRoleObject(
  context: Context,
  { name, role, attributes }: RoleObject,
  mobile: string,
): Entity {
  const textFor = (attribute: string) =>
    /mail/i.test(attribute)
      ? `${mobile}@example.org`
      : isNumberName(attribute)
        ? mobile
        : `New ${role}`;
  const values = attributes
    .filter(({ validations }) => validations.some(({ rules }) => rules.some(isNotNull)))
    .map(
      (each) => [each.name, exampleOfAttribute(context.runtime, each, textFor(each.name))] as const,
    );
  const json = parseJson(JSON.stringify(Object.fromEntries(values)));
  return new JsonInput(context, 'optional').read(json, { kind: 'object', name }) as Entity;
}

const isNotNull = ({ kind }: Rule) => kind === 'notnull';

interface RoleCardProps {
  readonly object: RoleObject;
  readonly users: readonly NamedUser[];
  readonly isInvitable: boolean;
  /** The grant under which this browser is signed in. */
  readonly current: string | undefined;
}

function RoleCard({ object: { name, role }, users, isInvitable, current }: RoleCardProps) {
  const others = users.slice(maxButtons).map((user) => ({
    value: user.grant,
    label: `${user.name}, +${user.mobile}`,
  }));
  return (
    <Card title={role} description={counted(users.length, 'user')}>
      <Stack>
        {users.slice(0, maxButtons).map((user) => (
          <Form action={paths.signIn} class="console-user" fields={{ grant: user.grant }}>
            <Avatar name={user.name} />
            <div>
              {user.name} {user.grant === current && <Badge tone="success">You</Badge>}
              <Note>Mobile +{user.mobile}</Note>
            </div>
            <Button
              small
              tone="primary"
              aria-label={`Sign in as ${role} ${user.mobile}, ${user.name}`}
            >
              Sign in
            </Button>
          </Form>
        ))}
        {others.length > 0 && (
          <Form action={paths.signIn} class="console-inline">
            <SelectField
              id={`others-${name}`}
              name="grant"
              label={`Another ${role}`}
              hideLabel
              choices={others}
            />
            <Button>Sign in</Button>
          </Form>
        )}
        <Form action={paths.signIn} class="console-lines" fields={{ object: name }}>
          <Button wide icon="add" tone={users.length > 0 ? 'neutral' : 'primary'}>
            Sign in as a new {role}
          </Button>
          <Note>
            {isInvitable
              ? `The role's @InviteUser function makes the ${name}.`
              : `The role has no @InviteUser function, so the ${name} gets only its required attributes, made up, and no relationships.`}
          </Note>
        </Form>
      </Stack>
    </Card>
  );
}
