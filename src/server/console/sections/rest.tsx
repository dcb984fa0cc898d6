import { randomBytes } from 'node:crypto';
import {
  counted,
  type EntryPointOf,
  entryPoints,
  memberName,
  typeName,
} from '../../../model/index.ts';
import type { Runtime } from '../../../runtime/index.ts';
import { addApiUser, type ApiCredentials } from '../../../services/api-users/index.ts';
import { exampleOf, parametersOf, pathOf } from '../../openapi/index.ts';
import {
  Badge,
  Button,
  Card,
  Fact,
  IconButton,
  Notice,
  Stack,
  widgetScript,
} from '../../ui/index.ts';
import { Code, Form, howToStart, Source } from '../components.tsx';
import { paths } from '../paths.ts';
import type { Section } from '../section.ts';

type RestFunction = EntryPointOf<'route'>;

const tones = { GET: 'info', POST: 'success', PUT: 'warning', DELETE: 'error' } as const;

const example = `@GET("v1/greeting/{name}")
string greet(string name) {
    return "Hello, " + name;
}`;

export function restApi(): Section {
  // Only a hash of the password is stored, so it is known here until the server stops.
  let credentials: ApiCredentials | undefined;
  return {
    path: paths.rest,
    label: 'REST',
    icon: 'code',
    summary: 'Copy a request for each route, or take the OpenAPI document.',
    statistic: ({ app }) => counted(entryPoints(app, 'route').length, 'route'),

    show({ app, runtime, settings, reply }) {
      const routes = entryPoints(app, 'route');
      if (routes.length === 0) return howToStart('code', 'The app has no REST function', example);
      const root = `http://${reply.request.host}/rest/${encodeURIComponent(settings.apiName)}`;
      const user = credentials
        ? `${credentials.user}:${credentials.password}`
        : '"$API_USER:$API_PASSWORD"';
      const actions = (
        <>
          {!credentials && (
            <Form action={paths.rest}>
              <Button tone="primary" icon="lock">
                Make an API user
              </Button>
            </Form>
          )}
          <Button icon="download" href={paths.openApi}>
            OpenAPI document
          </Button>
        </>
      );
      const content = (
        <>
          <Notice>
            {credentials
              ? `These lines act as the API user ${credentials.user}, which lasts until you run "helium api-user remove ${credentials.user}".`
              : 'Each request needs an API user. Make one here, and these lines will have its name and password.'}
          </Notice>
          {routes.map((route) => (
            <RouteCard route={route} curl={curlLine(runtime, route, root, user)} />
          ))}
        </>
      );
      return { actions, content };
    },

    async act({ runtime }) {
      credentials ??= await addApiUser(
        runtime.database,
        `console-${randomBytes(3).toString('hex')}`,
      );
      return {};
    },
  };
}

const shellWord = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** The query string is left out, since all its parameters are optional. */
function curlLine(runtime: Runtime, route: RestFunction, root: string, user: string): string {
  const parameters = parametersOf(route);
  const examples = new Map(
    parameters.map(({ name, type }) => [name, exampleOf(runtime, type, name)]),
  );
  const url = root + pathOf(route, (name) => encodeURIComponent(String(examples.get(name))));
  const method = route.method === 'GET' ? '' : ` -X ${route.method}`;
  const body = parameters.find(({ source }) => source === 'body');
  const data = body
    ? [
        "-H 'Content-Type: application/json'",
        `-d ${shellWord(JSON.stringify(examples.get(body.name)))}`,
      ]
    : [];
  return [`curl${method} -u ${user}`, shellWord(url), ...data].join(' \\\n  ');
}

function RouteCard({ route, curl }: { readonly route: RestFunction; readonly curl: string }) {
  const { method, expand, exclude, function: callee } = route;
  const from = (place: string) =>
    parametersOf(route).flatMap(({ name, type, source }) =>
      source === place ? `${typeName(type)} ${name}` : [],
    );
  const facts = {
    Path: from('path'),
    Query: from('query'),
    Body: from('body'),
    Returns: [callee.returns ? typeName(callee.returns) : 'void'],
    Expands: expand,
    Excludes: exclude,
  };
  return (
    <Card>
      <Stack>
        <div class="console-route">
          <h2>
            <Badge tone={tones[method]}>{method}</Badge> <code>{pathOf(route)}</code>
          </h2>
          <div>
            {memberName(callee)}
            <Source of={callee} />
          </div>
        </div>
        <div class="console-facts console-facts-close">
          {Object.entries(facts).map(
            ([label, values]) =>
              values.length > 0 && (
                <Fact label={label}>
                  <code>{values.join(', ')}</code>
                </Fact>
              ),
          )}
        </div>
        <div class="console-copy" {...widgetScript('copy')}>
          <Code>{curl}</Code>
          <IconButton small type="button" icon="copy" label="Copy the request" />
          <span role="status" />
        </div>
      </Stack>
    </Card>
  );
}
