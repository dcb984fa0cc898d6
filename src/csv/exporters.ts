/** What the headers mean in the files of programs that have their own ways of naming columns. */

export type Exporter = 'KoboToolbox' | 'ODK Central' | 'PostgreSQL';

export function exporterOf(headers: readonly string[]): Exporter | undefined {
  const has = (pattern: RegExp) => headers.some((header) => pattern.test(header));
  if (has(/^_(?:uuid|submission_time|validation_status|index)$/)) return 'KoboToolbox';
  if (has(/^_tstamp_$/)) return 'PostgreSQL';
  const isOdk =
    has(/^meta-instanceID$/) || (has(/^KEY$/) && has(/^(?:SubmissionDate|PARENT_KEY)$/));
  return isOdk ? 'ODK Central' : undefined;
}

/** An attribute or a path that a header may stand for. */
export interface Spelling {
  readonly path: string;
  /** Where two columns could fill one attribute, the lower rank does. */
  readonly rank: number;
  /** The only kind of destination that it can mean. */
  readonly only?: 'link' | 'bool' | 'choices';
  /** The groups that the column is in, and that the path leaves out. */
  readonly groups?: readonly string[];
}

/** The server's own records about a submission, whose names an app's attributes often share. */
const koboRecords = /^_(?:notes|status|tags|index)$/;
const odkRecords = /^(?:KEY|ReviewState|DeviceID|Edits|FormVersion|Submi\w+)$/;

/** In the order in which to try them. `grouped` is whether headers may start with their groups. */
export function spellingsOf(
  header: string,
  headers: readonly string[],
  exporter: Exporter | undefined,
  grouped: boolean,
): Spelling[] {
  if (koboRecords.test(header)) return [];
  // Kobo's `_id` is a serial number, and ODK's `Status` tells whether it could decrypt the form.
  if (exporter === 'KoboToolbox' && header === '_id') return [];
  if (exporter === 'ODK Central' && header === 'Status') return [];
  const isRecord =
    header.startsWith('_') || (exporter === 'ODK Central' && odkRecords.test(header));
  const spellings: Spelling[] = [{ path: header, rank: isRecord ? 3 : 0 }];

  if (/_fk$/i.test(header)) spellings.push({ path: header.slice(0, -3), rank: 1, only: 'link' });
  // R puts a point for each space in a name.
  if (/^\w+(?:\.\w+)+$/.test(header)) spellings.push({ path: header.replaceAll('.', ''), rank: 1 });
  const box = checkBoxOf(header);
  if (box) {
    spellings.push(
      { path: box.question + box.code, rank: 1, only: 'bool' },
      { path: box.code, rank: 2, only: 'bool' },
      { path: box.question, rank: 2, only: box.code === '1' ? undefined : 'choices' },
    );
  }
  return grouped ? [...spellings, ...withoutGroups(header, headers, exporter)] : spellings;
}

/** Kobo writes `group/name`, and ODK `group-name`. Both write one choice of a list as `name/choice`. */
function withoutGroups(
  header: string,
  headers: readonly string[],
  exporter?: Exporter,
): Spelling[] {
  const steps = header
    .replace(/_(?=(?:latitude|longitude|altitude|precision)$)/, '/')
    .split(exporter === 'KoboToolbox' ? '/' : /[/-]/);
  const [group = '', name] = steps.slice(-2);
  if (name === undefined) return [];
  const isChoice =
    header.endsWith(`/${name}`) && headers.includes(header.slice(0, -name.length - 1));
  const only = isChoice ? 'bool' : undefined;
  const outer = steps.slice(0, -2);
  return [
    { path: `${group}.${name}`, rank: 1, only, groups: outer },
    { path: group + name, rank: 1, only, groups: outer },
    { path: name, rank: 2, only, groups: isChoice ? outer : [...outer, group] },
  ];
}

/** Any cell may be tried as a header, and a longer one is not worth trying patterns on. */
const maxHeaderLength = 500;

/** REDCap gives each box its own column: `crops___2` or, with labels, `Crops (choice=Maize)`. */
export function checkBoxOf(header: string): { question: string; code: string } | undefined {
  if (header.length > maxHeaderLength) return undefined;
  const [, question, code] =
    /^(\w+?)___(\w+)$/.exec(header) ?? /^(.+) \(choice=(.+)\)$/.exec(header) ?? [];
  return question === undefined || code === undefined ? undefined : { question, code };
}

/** Whether a column's times are in UTC though they do not say so, and whether that is certain. */
export function writtenInUtc(header: string, headers: readonly string[]) {
  if (header === '_submission_time' || headers.includes('_tstamp_')) return 'certainly';
  const isFromOurTable =
    header === header.toLowerCase() && headers.some((each) => /^_id_$|^\w+_fk$/.test(each));
  return isFromOurTable ? 'probably' : undefined;
}
