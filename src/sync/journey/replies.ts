/** The shapes of Journey's replies, as far as the engine relies on them. */
import { z } from 'zod';
import { isObject } from './json.ts';

export type JourneyObject = Readonly<Record<string, unknown>> & {
  readonly id: string;
  readonly type: string;
};

const object = z.custom<JourneyObject>(
  (value) => isObject(value) && typeof value.id === 'string' && typeof value.type === 'string',
  { error: 'expected an object with an id and a type' },
);

const sequence = z.union([z.int(), z.bigint(), z.string().regex(/^\d{1,19}$/)]).transform(BigInt);

/** Journey's documentation and its own client differ on what the sequence is called. */
export const oplogEntry = z
  .object({
    sequence: sequence.optional(),
    sequence_id: sequence.optional(),
    operation: z.enum(['create', 'update', 'delete']),
    object,
  })
  .transform(({ sequence, sequence_id, operation, object }, context) => {
    const position = sequence_id ?? sequence;
    if (position !== undefined) return { sequence: position, operation, object };
    context.addIssue({ code: 'custom', message: 'expected a sequence' });
    return z.NEVER;
  });

export type OplogEntry = z.output<typeof oplogEntry>;

export const oplogPage = z.object({
  entries: z.array(oplogEntry),
  has_more: z.boolean().nullish(),
  next_request_start: sequence.nullish().catch(undefined),
  datamodel_hash: z.string().nullish(),
});

export const problem = z.object({
  type: z.string(),
  title: z.string().nullish(),
  detail: z.string().nullish(),
});

export type Problem = z.output<typeof problem>;

export const batchReply = z.object({
  operations: z.array(z.object({ success: z.boolean().optional(), error: problem.nullish() })),
});

const field = z.object({
  type: z.string(),
  options: z
    .array(z.object({ key: z.unknown(), display: z.string().optional() }))
    .optional()
    .catch(undefined),
});

export type JourneyField = z.output<typeof field>;

export const dataModel = z.object({
  datamodel_hash: z.string().nullish(),
  models: z.record(
    z.string(),
    z.object({
      fields: z.record(z.string(), field).default({}),
      belongs_to: z.record(z.string(), z.unknown()).default({}),
    }),
  ),
});

export type DataModel = z.output<typeof dataModel>;

export const anyObject = z.looseObject({});

export const listPage = z.object({
  objects: z.array(z.looseObject({ id: z.string() })),
  more: z.boolean().nullish(),
});

export type Listed = z.output<typeof listPage>['objects'][number];

/** The first thing wrong with a reply, and where in it. */
export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return [issue?.path.join('.'), issue?.message].filter(Boolean).join(': ');
}
