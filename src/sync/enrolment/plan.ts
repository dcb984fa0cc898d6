/**
 * Checks the enrolment options against the model, and maps Journey's enrolment fields to columns.
 */
import { closestName, Failure } from '../../model/index.ts';
import type { EnrolmentConfig } from '../config/index.ts';
import type { AppColumn, AppTable, ValueKind } from '../mapping/index.ts';

export interface EnrolmentField extends AppColumn {
  /** The names under which Journey may give it. */
  readonly keys: readonly string[];
  readonly isMoment: boolean;
}

export interface EnrolmentTable {
  readonly table: AppTable;
  readonly facts: readonly EnrolmentField[];
  /** The column that points at the user, for a session, or at the session, for a container. */
  readonly parent?: AppColumn | undefined;
}

export interface EnrolmentPlan {
  readonly config: EnrolmentConfig;
  readonly user: EnrolmentTable;
  readonly session: EnrolmentTable | undefined;
  readonly container: EnrolmentTable | undefined;
  readonly reEnrolFlag: AppColumn | undefined;
  readonly reEnrolledAt: AppColumn | undefined;
  readonly url: AppColumn | undefined;
}

const yesOrNo: ValueKind[] = ['bool', 'string'];
const moment: ValueKind[] = ['string', 'date', 'datetime'];
const text: ValueKind[] = ['string'];
const link: ValueKind[] = ['uuid', 'string'];

type Sources<Option extends string> = Partial<Record<Option, [ValueKind[], ...string[]]>>;

/** For each option: the types that its attribute may have, then Journey's names for the field. */
const userFields = {
  user: {
    allowedAccessFieldName: [yesOrNo, 'allowed_access'],
    enrolledFieldName: [yesOrNo, 'enrolled'],
    journeyLauncherVersionFieldName: [text, 'journey_launcher_version', 'launcher_version'],
    deviceOsFieldName: [text, 'device_os'],
    deviceModelFieldName: [text, 'device_model'],
    lastConnectedFieldName: [moment, 'last_connected', 'last_connected_at'],
    barcodeFieldName: [text, 'barcode', 'barcode_url'],
    urlFieldName: [text, 'url'],
  },
  session: {
    lastConnectedAtFieldName: [moment, 'last_connected_at'],
    enrolledFieldName: [yesOrNo, 'enrolled'],
    lockedFieldName: [yesOrNo, 'locked'],
  },
} satisfies Record<EnrolmentConfig['type'], Sources<keyof EnrolmentConfig>>;

const sessionFields = {
  stateFieldName: [text, 'state'],
  lastAuthenticatedAtFieldName: [moment, 'last_authenticated_at'],
  createdAtFieldName: [moment, 'created_at'],
  signedOutAtFieldName: [moment, 'signed_out_at'],
  lastConnectedAtFieldName: [moment, 'last_connected_at'],
  labelFieldname: [text, 'label'],
} satisfies Sources<keyof EnrolmentConfig['sessionObjectFieldNames']>;

const containerFields = {
  versionFieldName: [text, 'version'],
  bundleIdFieldName: [text, 'bundle_id'],
  platformFieldName: [text, 'platform'],
} satisfies Sources<keyof EnrolmentConfig['sessionContainerObjectFieldNames']>;

export function planEnrolment(config: EnrolmentConfig, app: readonly AppTable[]): EnrolmentPlan {
  const users = tableFor(app, 'heliumObjectName', config.heliumObjectName);
  const user = finder(users, config, '');
  const child = (
    object: 'session' | 'sessionContainer',
    sources: Sources<string>,
    parent: string,
  ) => {
    const name = config[`${object}ObjectName`];
    if (config.type !== 'session' || name === undefined) return undefined;
    const table = tableFor(app, `${object}ObjectName`, name);
    const find = finder(table, config[`${object}ObjectFieldNames`], `${object}ObjectFieldNames.`);
    return { table, facts: find.facts(sources), parent: find.column(parent, link) };
  };
  return {
    config,
    user: { table: users, facts: user.facts(userFields[config.type]) },
    session: child('session', sessionFields, 'heliumObjectFkFieldName'),
    container: child('sessionContainer', containerFields, 'sessionObjectFkFieldName'),
    reEnrolFlag: user.column('performReEnrollmentFieldName', yesOrNo),
    reEnrolledAt: user.column('reEnrollmentLastProcessedFieldName', moment),
    url: user.column('urlFieldName', text),
  };
}

/** The tables and `table.column`s that enrolment writes. */
export function writtenBy(plan: EnrolmentPlan): Set<string> {
  const { user, session, container, reEnrolFlag, reEnrolledAt, url } = plan;
  const columns = [...user.facts, reEnrolFlag, reEnrolledAt, url];
  return new Set([
    ...columns.flatMap((each) => (each ? `${user.table.name}.${each.column}` : [])),
    ...[session, container].flatMap((subject) => subject?.table.name ?? []),
  ]);
}

function tableFor(app: readonly AppTable[], option: string, name: string): AppTable {
  const table = app.find((each) => each.name === name.toLowerCase());
  if (table) return table;
  const known = app.map(({ object }) => object.name);
  throw misnamed(option, name, 'the app has no such persistent object', known);
}

function finder(table: AppTable, options: Readonly<Record<string, unknown>>, prefix: string) {
  const owner = table.object.name;
  function column(option: string, kinds: readonly ValueKind[]): AppColumn | undefined {
    const name = options[option];
    if (typeof name !== 'string') return undefined;
    const found = table.columns.find((each) =>
      [each.name.toLowerCase(), each.column].includes(name.toLowerCase()),
    );
    if (found && kinds.includes(found.kind)) return found;
    const known = found ? [] : table.columns.map((each) => each.name);
    const reason = found
      ? `${owner}.${found.name} is of type ${found.kind}, not ${kinds.join(' or ')}`
      : `${owner} has no such attribute`;
    throw misnamed(prefix + option, name, reason, known);
  }
  const facts = (sources: Sources<string>) =>
    Object.entries(sources).flatMap(([option, [kinds, ...keys] = [[]]]): EnrolmentField[] => {
      const found = column(option, kinds);
      return found ? [{ ...found, keys, isMoment: kinds === moment }] : [];
    });
  return { column, facts };
}

function misnamed(option: string, name: string, reason: string, known: string[]): Failure {
  const closest = closestName(name, known);
  return new Failure(`"journeyToHeliumEnrollment.${option}" is "${name}", but ${reason}.`, {
    remedy: closest ? `Did you mean "${closest}"?` : 'Correct the option or the model.',
  });
}
