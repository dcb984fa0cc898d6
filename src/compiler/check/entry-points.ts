import { CronPattern } from 'croner';
import { httpMethods, type Purpose } from '../../model/index.ts';
import { stringArguments } from '../bind/directives.ts';
import type { FunctionSymbol, Symbols } from '../bind/symbols.ts';
import { type CheckedType, describeType, objectIn } from '../bind/types.ts';
import type { Location } from '../source.ts';
import type { Directive } from '../syntax/tree.ts';
import { checkRoute, routeName } from './routes.ts';

interface AnnotationForm {
  /** An example of its one string argument, if it takes one. */
  readonly argument?: string;
  /** `Role` stands for any role object, and `any` for a result that is not used. */
  readonly signatures: readonly string[];
  readonly purpose: (argument: string, symbol: FunctionSymbol) => Purpose;
}

/** The annotations of functions, other than those of REST. */
export const annotationForms = new Map<string, AnnotationForm>(
  Object.entries({
    Test: { signatures: ['any f()'], purpose: () => ({ kind: 'test' }) },
    Scheduled: {
      argument: '30 6 * * 1-5',
      signatures: ['any f()'],
      purpose: (schedule) => ({ kind: 'scheduled', schedule: schedule.trim() }),
    },
    InviteUser: {
      signatures: ['Role f()'],
      purpose: (_, { returns }) => ({ kind: 'invite-user', object: objectIn(returns) ?? '' }),
    },
    RoleName: {
      signatures: ['string f(Role)'],
      purpose: (_, { parameters: [user] }) => ({
        kind: 'role-name',
        object: (user && objectIn(user.type)) ?? '',
      }),
    },
    ReceiveSms: {
      argument: 'description',
      signatures: [
        'any f(string, string)',
        'any f(string, string, json)',
        'any f(Role, string)',
        'any f(Role, string, string)',
      ],
      purpose: (description) => ({ kind: 'receive-sms', description }),
    },
    USSD: {
      argument: 'description',
      signatures: ['MezUssdMenu f(int, int)', 'MezUssdMenu f(int, int, json)'],
      purpose: (description) => ({ kind: 'ussd', description }),
    },
    OnSmsResultUpdate: {
      signatures: ['any f(__sms_result__)'],
      purpose: () => ({ kind: 'sms-result' }),
    },
    OnScheduledFunctionResultUpdate: {
      signatures: ['any f(__scheduled_function_result__)'],
      purpose: () => ({ kind: 'scheduled-result' }),
    },
    OnPaymentUpdate: {
      signatures: [
        'any f(uuid, PAYMENT_STATUS, string)',
        'any f(uuid, string, PAYMENT_STATUS, string)',
      ],
      purpose: (_, { parameters }) => ({
        kind: 'payment-update',
        withReference: parameters.length === 4,
      }),
    },
    OnPaymentStatusRequestResultUpdate: {
      signatures: ['any f(__payment_status_request_result__)'],
      purpose: () => ({ kind: 'payment-status-result' }),
    },
  } satisfies Record<string, AnnotationForm>),
);

export const functionAnnotations = [
  ...httpMethods,
  'ResponseExpand',
  'ResponseExclude',
  ...annotationForms.keys(),
];

/** Checks every function's annotations, and records the entry points that they declare. */
export function checkEntryPoints(symbols: Symbols): void {
  const claimed = new Map<string, Location>();
  for (const symbol of symbols.functions) {
    for (const annotation of symbol.annotations) {
      const purpose = purposeOf(symbol, annotation, symbols);
      if (!purpose) continue;
      const claim = exclusiveClaim(purpose, annotation);
      const first = claim === undefined ? undefined : claimed.get(claim);
      if (claim !== undefined && first) {
        // Helium asks for unique descriptions only of USSD functions.
        const code =
          purpose.kind === 'receive-sms' ? 'duplicate-sms-receiver' : 'duplicate-entry-point';
        symbol.file.report(annotation, code, claim, first);
        continue;
      }
      if (claim !== undefined) claimed.set(claim, symbol.location);
      symbols.purposes.push({ function: symbol, purpose });
    }
  }
}

function purposeOf(symbol: FunctionSymbol, annotation: Directive, symbols: Symbols) {
  const { file } = symbol;
  const name = annotation.name.text;
  const method = httpMethods.find((candidate) => candidate === name);
  if (method) return checkRoute(symbol, annotation, method, symbols);
  const form = annotationForms.get(name);
  if (!form) {
    if (name && !functionAnnotations.includes(name)) {
      file.report(annotation.name, 'unknown-annotation', name, 'a function', functionAnnotations);
    }
    return undefined;
  }
  const example = form.argument === undefined ? `@${name}` : `@${name}("${form.argument}")`;
  const given = stringArguments(annotation, form.argument === undefined ? 0 : 1, example, file);
  if (!given || symbol.hasSyntaxErrors) return undefined;
  if (!form.signatures.some((signature) => hasSignature(symbol, signature, symbols))) {
    const shown = form.signatures.map((signature) =>
      signature.replace('any ', 'void ').replace(' f(', ` ${symbol.name}(`),
    );
    file.report(symbol.location.span, 'annotation-signature', name, shown);
    return undefined;
  }
  const purpose = form.purpose(given[0] ?? '', symbol);
  const problem = purpose.kind === 'scheduled' ? scheduleProblem(purpose.schedule) : undefined;
  if (problem !== undefined)
    file.report(annotation.arguments[0] ?? annotation, 'invalid-schedule', problem);
  return purpose;
}

function hasSignature(
  { returns, parameters }: FunctionSymbol,
  signature: string,
  { objects }: Symbols,
) {
  const [result = '', , ...wanted] = signature.split(/\W+/).filter((word) => word !== '');
  const fits = (type: CheckedType, word: string | undefined) =>
    word === 'Role'
      ? type.kind === 'unknown' ||
        (type.kind === 'object' && objects.get(type.name)?.role !== undefined)
      : type.kind === 'unknown' || word === 'any' || word === describeType(type);
  return (
    fits(returns, result) &&
    parameters.length === wanted.length &&
    parameters.every(({ type }, position) => fits(type, wanted[position]))
  );
}

function scheduleProblem(schedule: string): string | undefined {
  const fields = schedule.split(/\s+/).length;
  if (fields !== 5) return `it has ${fields} ${fields === 1 ? 'field' : 'fields'} instead of 5`;
  try {
    new CronPattern(schedule, undefined, { sloppyRanges: true });
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^CronPattern: /, '');
  }
}

/** Describes a purpose that only one function in an app may have. Undefined for any other. */
function exclusiveClaim(purpose: Purpose, { name }: Directive): string | undefined {
  switch (purpose.kind) {
    case 'test':
    case 'scheduled':
      return undefined;
    case 'route':
      return routeName(purpose);
    case 'invite-user':
    case 'role-name':
      return `@${name.text} of ${purpose.object}`;
    case 'receive-sms':
    case 'ussd':
      return `@${name.text}("${purpose.description}")`;
    case 'payment-update':
      return `@${name.text} ${purpose.withReference ? 'with' : 'without'} a reference`;
    default:
      return `@${name.text}`;
  }
}
