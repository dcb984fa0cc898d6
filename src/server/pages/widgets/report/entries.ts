/** Reads what has been entered in a report's form. */
import type { Report, ReportParameter, Select, SelectOptions } from '../../../../model/index.ts';
import { type Argument, argumentOf, typeOfParameter } from '../../../../host/reports/index.ts';
import { type Context, Entity, ProgramError, type Value } from '../../../../runtime/index.ts';
import { pageTranslator } from '../../display-text.ts';
import { readText } from '../input-text.ts';
import { OptionSource } from '../select/options.ts';

/** The text of each input, by its id. */
export type Entered = Readonly<Record<string, string>>;

export interface Entries {
  readonly values: ReadonlyMap<ReportParameter, Value>;
  /** By the input's id. */
  readonly problems: Readonly<Record<string, string>>;
  /** The parameters whose lists cannot be made until other fields are filled in. */
  readonly waiting: ReadonlySet<ReportParameter>;
}

export function selectFor(
  { file }: Report,
  { id, label }: ReportParameter,
  options: SelectOptions,
): Select {
  const layout = { columns: {}, offsets: {} };
  return { kind: 'select', id, file, line: 1, layout, label, options, submitOnChange: false };
}

/**
 * It calls each `searchDestination`, so the lists that are made afterwards are for these entries. A
 * choice is taken only if its list has it, so no setter and no report gets an id that was not offered.
 */
export async function readEntries(
  context: Context,
  report: Report,
  entered: Entered,
): Promise<Entries> {
  const translate = pageTranslator(context);
  const values = new Map<ReportParameter, Value>();
  const problems: Record<string, string> = {};
  const waiting = new Set<ReportParameter>();
  const set = async (parameter: ReportParameter, value: Value) => {
    values.set(parameter, value);
    if (parameter.setter) await context.call(parameter.setter, [value]);
  };
  /** Functions that were written for Helium's form may well fail on an empty field. */
  const unlessIncomplete = async (work: () => Promise<void>, mayFail: boolean) => {
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof ProgramError && mayFail) return false;
      throw error;
    }
  };

  for (const parameter of report.parameters) {
    const text = parameter.options ? '' : (entered[parameter.id] ?? '');
    const reading =
      parameter.type === 'boolean'
        ? { value: text !== '' }
        : readText(context, translate, text, typeOfParameter(parameter));
    if ('problem' in reading) problems[parameter.id] = reading.problem;
    const value = 'value' in reading ? reading.value : null;
    await unlessIncomplete(() => set(parameter, value), value === null);
  }

  // A choice that other lists depend on is settled before them.
  const choices = report.parameters.toSorted((a, b) => Number(!a.setter) - Number(!b.setter));
  for (const parameter of choices) {
    const { id, options } = parameter;
    if (!options) continue;
    const key = entered[id] ?? '';
    const isIncomplete = [...values].some(
      ([other, value]) => other !== parameter && other.setter && value === null,
    );
    const choose = async () => {
      const source = await OptionSource.of(context, selectFor(report, parameter, options));
      const option = key === '' ? undefined : await source.withKey(key);
      if (option?.value instanceof Entity) await set(parameter, option.value.id);
    };
    if (!(await unlessIncomplete(choose, isIncomplete))) waiting.add(parameter);
    if (key !== '' && values.get(parameter) === null) problems[id] = translate('input.gone');
  }
  return { values, problems, waiting };
}

export async function argumentsOf(context: Context, { values }: Entries) {
  const given: [string, Argument][] = [];
  for (const [parameter, value] of values)
    given.push([parameter.name, await argumentOf(context, value, typeOfParameter(parameter))]);
  return given;
}
