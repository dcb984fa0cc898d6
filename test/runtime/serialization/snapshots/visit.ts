import {
  apiCaller,
  takeSnapshot,
  restoreSnapshot,
  type Value,
} from '../../../../src/runtime/index.ts';
import type { TestApp } from '../../../support/app.ts';

/** Calls functions one request at a time, with nothing but JSON text between the requests. */
export function visitOf(first: TestApp) {
  const visit = {
    app: first,
    text: '',
    async call(name: string, ...given: Value[]) {
      const { result, text } = await visit.app.runtime.transaction(
        { actor: apiCaller, isolation: 'serializable' },
        async (context) => {
          if (visit.text) await restoreSnapshot(context, JSON.parse(visit.text));
          const result = await context.call(visit.app.find(`Main:${name}`), given);
          return { result, text: JSON.stringify(await takeSnapshot(context)) };
        },
      );
      visit.text = text;
      return result;
    },
  };
  return visit;
}
