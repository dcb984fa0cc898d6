/** The built-in objects in which an app reads how its background work went, and their callbacks. */
import { entryPoints } from '../../model/index.ts';
import {
  assign,
  type Context,
  Entity,
  findById,
  type Runtime,
  save,
  scheduler,
  type Value,
} from '../../runtime/index.ts';
import { addJob, claimJob, handle, type Handler, task } from './tasks.ts';

export const resultObjects = {
  'sms-result': '__sms_result__',
  'scheduled-result': '__scheduled_function_result__',
  'payment-status-result': '__payment_status_request_result__',
} as const;

type ResultKind = keyof typeof resultObjects;

const resultCallback = task<{ kind: ResultKind; id: string }>('announce-result', { attempts: 12 });

/** The callback runs later, in a transaction of its own, so that its failure cannot undo the result. */
export async function recordResult(
  context: Context,
  kind: ResultKind,
  attributes: Readonly<Record<string, Value>>,
): Promise<void> {
  const shape = context.runtime.shapes.get(resultObjects[kind]);
  const result = new Entity(shape);
  for (const [name, value] of Object.entries(attributes)) {
    const storable = typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value;
    assign(context, result, shape.field(name).slot, storable);
  }
  await save(context, result);
  // Callbacks run one at a time, since they typically find or create one shared object to count in.
  if (entryPoints(context.runtime.app, kind).length > 0)
    await addJob(context, resultCallback, { kind, id: result.id }, { lane: kind });
}

export function resultCallbacks(runtime: Runtime): Handler {
  return handle(resultCallback, async ({ kind, id }, job) => {
    const [callback] = entryPoints(runtime.app, kind);
    if (!callback) return;
    await runtime.transaction({ actor: scheduler, runs: callback.function }, async (context) => {
      if (!(await claimJob(context, job))) return;
      const result = await findById(context, runtime.shapes.get(resultObjects[kind]), id);
      if (result) await context.call(callback.function, [result]);
    });
  });
}
