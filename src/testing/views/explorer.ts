/**
 * Finds and opens the views of one role, breadth first. Every path is walked from signing in, on the
 * same rows, so no press can spoil another.
 */
import type { CompiledElement, ItemAction, View } from '../../model/index.ts';
import type { Settings } from '../../project/index.ts';
import { type Actor, RunFailure } from '../../runtime/index.ts';
import { BrowserTab, type Button } from './browser-tab.ts';
import { isExcused } from './excuses.ts';
import type { Events, OfflineRuntime } from './offline-runtime.ts';

/** An item of the menu, by its view, or a button. */
type Step = string | Button;

/** One attempt to open a view. */
export interface Opening extends Events {
  /** Empty if not even the menu could be made. */
  readonly view: string;
  readonly steps: readonly string[];
  readonly seconds: number;
}

export interface Exploration {
  readonly openings: Opening[];
  /** The views of the menu's items that were shown to the role. */
  readonly menu: Set<string>;
  /** Why some buttons led nowhere. */
  readonly warnings: string[];
}

export interface Surroundings {
  readonly runtime: OfflineRuntime;
  readonly settings: Settings;
  readonly restoreRows: () => Promise<void>;
}

const maxPaths = 2000;
/** An app may use a table as a menu, with another view behind each row. */
const maxRows = 25;

const describe = (step: Step) =>
  typeof step === 'string' ? `open ${step} from the menu` : `press ${step.description}`;

export async function explore(surroundings: Surroundings, actor: Actor): Promise<Exploration> {
  const { runtime, settings, restoreRows } = surroundings;
  const found: Exploration = { openings: [], menu: new Set(), warnings: [] };
  const paths: Step[][] = [[]];
  const pressed = new Set<string>();
  const left = new Set<string>();
  const warn = (button: Button, reason: string) => {
    if (button.row === 0) found.warnings.push(`As ${actor.role}, ${button.description} ${reason}`);
  };

  const menuOf = (tab: BrowserTab) =>
    (tab.page?.menu ?? []).flatMap(({ id, subItems }) => {
      const item = runtime.app.menu.find((each) => each.id === id);
      return item ? { view: item.view, opensView: subItems.length === 0 } : [];
    });

  /** The steps that may leave the page's view, and so run its `destroy`. */
  function exitsOf(tab: BrowserTab): Step[] {
    const item = menuOf(tab).find(({ opensView }) => opensView);
    return item ? [item.view] : tab.buttons().filter(({ isInMenu }) => isInMenu);
  }

  /** Takes one step, and tells which view it has led to or has failed in. */
  async function take(tab: BrowserTab, step: Step | undefined) {
    runtime.takeEvents();
    const next = typeof step === 'object' ? await tab.press(step) : await tab.open(step);
    if (!next) return undefined;
    const acting = runtime.takeEvents();
    await tab.show(next);
    const showing = runtime.takeEvents();
    const events = {
      failure: acting.failure ?? showing.failure,
      calledOut: acting.calledOut || showing.calledOut,
      log: [...acting.log, ...showing.log],
    };
    // Signing in opens the first item of the menu.
    const asked = typeof step === 'string' ? step : (step ?? menuOf(tab)[0])?.view;
    const view = acting.failure ? (acting.failedView ?? asked ?? '') : next.view;
    return { events, view, actionFailed: !!acting.failure && acting.failedView === undefined };
  }

  async function walk(path: readonly Step[]): Promise<void> {
    await restoreRows();
    const start = performance.now();
    const tab = new BrowserTab(runtime, actor, settings);
    let last = await take(tab, undefined);
    for (const step of path) {
      // What an earlier step got no answer to may be what a later one lacks.
      const calledOut: boolean = last?.events.calledOut ?? false;
      last &&= await take(tab, step);
      if (last && calledOut && typeof step === 'object') last.events.calledOut = true;
    }
    const step = path.at(-1);
    if (!last) {
      if (typeof step === 'object') warn(step, 'was gone when its page was opened again.');
      return;
    }
    const { events, view, actionFailed } = last;
    const { failure } = events;
    if (typeof step === 'object') {
      const [problem] = Object.values(tab.page?.draft?.problems ?? {});
      const isRefusal = failure && actionFailed && isExcused(failure, step, events);
      const reason = isRefusal ? failure.messageWithStack : problem;
      if (reason !== undefined) {
        warn(step, `was refused: ${reason}`);
        return;
      }
    }
    const seconds = (performance.now() - start) / 1000;
    found.openings.push({ ...events, view, seconds, steps: ['sign in', ...path.map(describe)] });

    if (path.length === 0) {
      for (const item of menuOf(tab)) {
        found.menu.add(item.view);
        if (item.opensView) paths.push([item.view]);
      }
    } else if (failure) return;
    if (!failure && runtime.app.views.get(view)?.destroy && !left.has(view)) {
      left.add(view);
      paths.push(...exitsOf(tab).map((exit) => [...path, exit]));
    }
    for (const button of tab.buttons()) {
      const name = `${button.key} ${button.row}`;
      if (pressed.has(name) || button.row >= (button.chooses ? maxRows : 1)) continue;
      pressed.add(name);
      paths.push([...path, button]);
    }
  }

  for (const [count, path] of paths.entries()) {
    if (count === maxPaths) {
      found.warnings.push(`As ${actor.role}, only the first ${maxPaths} buttons were pressed.`);
      break;
    }
    await walk(path).catch((failure: unknown) => {
      // The menu's own functions have failed, so there is no page to show the error on.
      if (!(failure instanceof RunFailure)) throw failure;
      const steps = ['sign in', ...path.map(describe)];
      found.openings.push({ ...runtime.takeEvents(), failure, view: '', seconds: 0, steps });
    });
  }
  for (const name of new Set(
    found.openings.flatMap(({ view, failure }) => (failure ? [] : view)),
  )) {
    for (const { id, file, line } of leadingRowActions(runtime.app.views.get(name))) {
      if (pressed.has(`${id} 0`)) continue;
      found.warnings.push(`As ${actor.role}, there was no row for the action at ${file}:${line}.`);
    }
  }
  return found;
}

/** The row actions that may lead to a view, and that nothing but a lack of rows can withhold. */
function leadingRowActions(view: View | undefined): ItemAction[] {
  const isAlwaysShown = ({ visible }: CompiledElement) => visible === undefined;
  return (view?.widgets ?? [])
    .filter(isAlwaysShown)
    .flatMap((widget) => (widget.kind === 'widgetgroup' ? widget.widgets : widget))
    .filter(isAlwaysShown)
    .flatMap((widget) => ('rowActions' in widget ? widget.rowActions : []))
    .filter(isAlwaysShown)
    .filter((action) => action.outcome !== undefined || action.function?.returns !== undefined);
}
