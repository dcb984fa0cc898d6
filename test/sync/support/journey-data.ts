// What a Journey backend stores, and the rules by which it takes a write, from its documentation.
import { randomUUID } from 'node:crypto';

/** Each field's type. A list is the keys of a single choice, and `->name` a belongs-to. */
export type Models = Record<string, Record<string, string | string[]>>;

export type Fields = Record<string, unknown>;

export interface Operation {
  method: string;
  object: Fields & { type: string; id: string };
}

export interface Problem {
  type: string;
  detail: string;
}

export interface Attachment {
  bytes: Buffer;
  filename: string;
  uploaded: boolean;
}

export interface Entry {
  operation: string;
  type: string;
  id: string;
  updatedAt: string;
  fields: Fields;
  /** Known to the stand-in alone: the real oplog does not say. */
  author: 'device' | 'api';
}

const invalid = (name: string): Problem => ({
  type: 'INVALID_VALUE',
  detail: `Invalid value for field '${name}'.`,
});

export class JourneyData {
  /** Values as they are written: bare keys, and `<name>_id` for links and attachments. */
  readonly records = new Map<string, Map<string, Fields>>();
  readonly attachments = new Map<string, Attachment>();
  readonly oplog: Entry[] = [];
  /** The documentation does not say whether a write that changes nothing is logged. */
  logsEveryWrite = true;

  constructor(public models: Models) {}

  all(type: string): Map<string, Fields> {
    if (!this.records.has(type)) this.records.set(type, new Map());
    return this.records.get(type)!;
  }

  get(type: string, id: string): Fields | undefined {
    return this.all(type).get(id);
  }

  file(type: string, id: string, name: string): Attachment | undefined {
    return this.attachments.get(this.get(type, id)?.[`${name}_id`] as string);
  }

  /** As a device saves: unchecked, and creating the record if need be. */
  save(type: string, fields: Fields, id: string = randomUUID()): string {
    this.store(type, id, { ...this.get(type, id), ...fields }, 'device');
    return id;
  }

  remove(type: string, id: string, author: Entry['author'] = 'device'): void {
    if (this.all(type).delete(id)) this.log('delete', type, id, {}, author);
  }

  attach(bytes: string | Buffer, { uploaded = true, filename = 'original.jpg' } = {}): string {
    const id = randomUUID();
    this.attachments.set(id, { bytes: Buffer.from(bytes), filename, uploaded });
    return id;
  }

  apply({ method, object: { type, id, ...given } }: Operation): Problem | undefined {
    const present = this.get(type, id);
    if (!this.models[type]) return { type: 'MODEL_NOT_FOUND', detail: `No model '${type}'.` };
    if (method === 'post' && present) return { type: 'INVALID_VALUE', detail: 'The ID exists.' };
    if (method !== 'post' && !present) return { type: 'OBJECT_NOT_FOUND', detail: `No ${type}.` };
    if (method === 'delete') return void this.remove(type, id, 'api');

    const fields = method === 'patch' ? { ...present } : {};
    for (const [name, value] of Object.entries(given)) {
      const kind = this.models[type][name] ?? this.models[type][name.replace(/_id$/, '')];
      if (!kind || (value !== null && !fits(kind, value))) return invalid(name);
      if (kind === 'attachment') {
        const upload = value as { base64: string; filename: string } | null;
        fields[`${name}_id`] = upload && this.attach(Buffer.from(upload.base64, 'base64'), upload);
      } else {
        fields[name] = kind === 'datetime' && value ? `${String(value).slice(0, 19)}Z` : value;
      }
    }
    this.store(type, id, fields, 'api');
    return undefined;
  }

  /** A record as the API shows it. */
  present(type: string, id: string, fields: Fields, origin: string): Fields {
    const object: Fields = { id, type, ...fields };
    for (const [name, kind] of Object.entries(this.models[type] ?? {})) {
      const attachment = kind === 'attachment' && (fields[`${name}_id`] as string);
      if (attachment) {
        object[name] = this.attachments.get(attachment)?.uploaded
          ? { state: 'uploaded', original: `${origin}/media/${attachment}` }
          : { state: 'pending' };
      } else if (name in fields && (kind === 'boolean' || Array.isArray(kind))) {
        object[name] = { key: fields[name], display: String(fields[name]) };
      }
    }
    return object;
  }

  dataModel(): Fields {
    const describe = (members: Models[string]) => {
      const model = { fields: {} as Fields, belongs_to: {} as Fields };
      for (const [name, kind] of Object.entries(members)) {
        if (Array.isArray(kind)) {
          const options = kind.map((key) => ({ key, display: key }));
          model.fields[name] = { name, type: 'single-choice', options };
        } else if (kind.startsWith('->')) model.belongs_to[name] = { name, model: kind.slice(2) };
        else model.fields[name] = { name, type: kind };
      }
      return model;
    };
    return Object.fromEntries(Object.entries(this.models).map(([k, v]) => [k, describe(v)]));
  }

  private store(type: string, id: string, given: Fields, author: Entry['author']): void {
    const before = this.get(type, id);
    const fields = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
    const names = Object.keys({ ...before, ...fields });
    const same = before && names.every((name) => before[name] === fields[name]);
    this.all(type).set(id, fields);
    if (!same || this.logsEveryWrite)
      this.log(before ? 'update' : 'create', type, id, fields, author);
  }

  private log(
    operation: string,
    type: string,
    id: string,
    fields: Fields,
    author: Entry['author'],
  ) {
    this.oplog.push({ operation, type, id, fields, author, updatedAt: new Date().toISOString() });
  }
}

function fits(kind: string | string[], value: unknown): boolean {
  if (Array.isArray(kind)) return kind.includes(value as string);
  switch (kind) {
    case 'integer':
      return Number.isInteger(value);
    case 'number':
      return typeof value === 'number';
    case 'boolean':
      return typeof value === 'boolean';
    case 'date':
    case 'datetime':
      return typeof value === 'string' && !Number.isNaN(Date.parse(value));
    case 'attachment':
      return /^[a-z0-9_. -]+$/.test((value as { filename?: string }).filename ?? '');
    case 'location':
      return typeof value === 'object';
    default:
      return typeof value === 'string';
  }
}
