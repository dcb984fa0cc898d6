/** `Mez:downloadReport` and `Mez:generateReport`. Both run in the caller's transaction. */
import { isUnavailable } from '../../database/index.ts';
import {
  Failure,
  failureText,
  mayRunReport,
  type Report,
  type reportBuiltIns,
} from '../../model/index.ts';
import {
  assign,
  type Blob,
  blobOf,
  type Context,
  Entity,
  flush,
  type JsonValue,
  type PortImplementations,
  ProgramError,
  quoted,
  scalarFromJson,
} from '../../runtime/index.ts';
import { type Argument, argumentOf } from './arguments.ts';
import { fileNameOf, mediaTypes } from './files.ts';
import { runFor, typeOfParameter } from './run.ts';
import type { ReportRunner } from './runner.ts';

type Call = readonly [reference: string, given: JsonValue, format: string, name?: string | null];

/** The downloads that are reports, of which only the last of an action is kept. */
const reportFiles = new WeakSet<Blob>();

export function reportPort(runner: ReportRunner): PortImplementations<typeof reportBuiltIns> {
  async function download(context: Context, ...call: Call): Promise<void> {
    const report = findReport(context, call[0]);
    const { role } = context.actor;
    if (!mayRunReport(report, role))
      throw new ProgramError(`The role ${role} may not download the report "${report.name}"`);
    const file = await make(runner, context, report, call);
    const others = context.downloads.filter((each) => !reportFiles.has(each));
    context.downloads.splice(0, Infinity, ...others, file);
    reportFiles.add(file);
  }

  async function generate(context: Context, ...call: Call): Promise<Entity> {
    const file = await make(runner, context, findReport(context, call[0]), call);
    const shape = context.shapes.get('MezReportResult');
    const result = new Entity(shape);
    assign(context, result, shape.field('reportData').slot, file);
    return result;
  }

  return {
    'Mez:downloadReport': download,
    'Mez:downloadReport#named': download,
    'Mez:generateReport': generate,
    'Mez:generateReport#named': generate,
  };
}

function findReport({ app }: Context, reference: string): Report {
  const [report, twin] = app.reports.filter((each) => each.reference === reference);
  if (report && !twin) return report;
  const how = report ? `Both ${report.folder} and ${twin?.folder ?? ''} have` : 'No report has';
  throw new ProgramError(`${how} the referenceName ${reference}`);
}

async function make(
  runner: ReportRunner,
  context: Context,
  report: Report,
  [, given, member, name]: Call,
): Promise<Blob> {
  const format = member === 'Pdf' ? 'pdf' : 'xlsx';
  const run = runFor(context, report, await readArguments(context, report, given));
  await flush(context);
  try {
    await runner.check(report);
    const bytes = await runner.bytes(run, context, format);
    return blobOf(bytes, fileNameOf(name?.trim() ? name : run.title, format), mediaTypes[format]);
  } catch (error) {
    if (!(error instanceof Failure) || isUnavailable(error)) throw error;
    throw new ProgramError(`The report "${report.name}" failed. ${failureText(error)}`);
  }
}

/** A parameter that the JSON leaves out counts as one whose field a user leaves empty. */
async function readArguments(context: Context, { name, parameters }: Report, json: JsonValue) {
  const given = json ?? new Map<string, JsonValue>();
  if (!(given instanceof Map))
    throw new ProgramError(`The arguments of the report "${name}" must be a JSON object`);
  const names = parameters.map((parameter) => parameter.name);
  const unknown = [...given.keys()].find((key) => !names.includes(key));
  if (unknown !== undefined) {
    const known = names.length > 0 ? `Its parameters are ${names.join(', ')}` : 'It has none';
    throw new ProgramError(`The report "${name}" has no parameter ${quoted(unknown)}. ${known}`);
  }
  const read: [string, Argument][] = [];
  for (const parameter of parameters) {
    const type = typeOfParameter(parameter);
    try {
      const value = scalarFromJson(given.get(parameter.name) ?? null, type, context);
      read.push([parameter.name, await argumentOf(context, value, type)]);
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      throw new ProgramError(`"${parameter.name}" of the report "${name}": ${error.message}`);
    }
  }
  return read;
}
