/** Opens every view that each role can reach, on made-up rows, and reports each as a test. */
import type { Database } from '../../database/index.ts';
import { type CompiledProject, startRuntime, type TestOutcome } from '../../host/index.ts';
import { type App, Failure } from '../../model/index.ts';
import { type Actor, runtimeErrorKey } from '../../runtime/index.ts';
import { lacksService } from './excuses.ts';
import { type Exploration, explore, type Opening } from './explorer.ts';
import { OfflineRuntime } from './offline-runtime.ts';
import { saveRows } from './saved-rows.ts';
import { addTestData } from './test-data.ts';

/** Gives warnings about buttons that led nowhere. The database must be one that is thrown away. */
export async function testViews(
  compiled: CompiledProject,
  database: Database,
  onOutcome: (outcome: TestOutcome) => void,
): Promise<string[]> {
  const { app, project } = compiled;
  const warnings: string[] = [];
  const reported = new Set<string>();
  const report = (outcome: TestOutcome) => {
    reported.add(outcome.test.name);
    onOutcome(outcome);
  };
  if (app.views.size === 0) return warnings;

  let users: Actor[] = [];
  let unreached = 'No menu or button led to it.';
  try {
    users = await addTestData(database, app.model);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    warnings.push(error.message);
    unreached = 'No rows could be made up to open it with.';
  }
  const surroundings = {
    runtime: new OfflineRuntime(await startRuntime(compiled, database)),
    settings: project.settings,
    restoreRows: await saveRows(database),
  };
  for (const user of users) {
    const exploration = await explore(surroundings, user);
    outcomesOf(app, user.role, exploration).forEach(report);
    warnings.push(...exploration.warnings);
  }
  for (const view of app.views.keys()) {
    if (!reported.has(view)) report(skipped(testOf(app, undefined, view), unreached));
  }
  return warnings;
}

function testOf({ views, menu }: App, role: string | undefined, view: string): TestOutcome['test'] {
  const { file = '', line = 1 } = views.get(view) ?? menu[0] ?? {};
  return {
    unit: role === undefined ? 'Views' : `Views/${role}`,
    name: view || '(menu)',
    file,
    line,
  };
}

function skipped(test: TestOutcome['test'], reason: string): TestOutcome {
  return { test, seconds: 0, failure: undefined, skipped: reason, log: [] };
}

function outcomesOf(app: App, role: string, { openings, menu }: Exploration): TestOutcome[] {
  const views = new Set(openings.flatMap(({ view, failure }) => (view || failure ? view : [])));
  const hidden = app.menu.flatMap(({ view, roles }) =>
    roles.includes(role) && !menu.has(view) && !views.has(view) ? view : [],
  );
  return [
    ...[...views].map((view) =>
      outcomeOf(
        testOf(app, role, view),
        openings.filter((opening) => opening.view === view),
      ),
    ),
    ...[...new Set(hidden)].map((view) =>
      skipped(testOf(app, role, view), 'Its menu item was not shown.'),
    ),
  ];
}

/** A view passes only if it opened by every path. */
function outcomeOf(test: TestOutcome['test'], openings: readonly Opening[]): TestOutcome {
  const seconds = openings.reduce((sum, opening) => sum + opening.seconds, 0);
  const failed = openings.find((opening) => opening.failure && !lacksService(opening));
  if (failed) {
    const { failure, steps } = failed;
    const log = failed.log.filter(({ key }) => key !== runtimeErrorKey);
    return { test, seconds, failure, steps, log };
  }
  return openings.every(({ failure }) => failure)
    ? skipped(test, 'It needs an outside service, and none is called.')
    : { test, seconds, failure: undefined, log: [] };
}
