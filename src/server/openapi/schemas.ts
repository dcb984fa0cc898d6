/** JSON Schemas of what inbound REST takes and gives. */
import { isDeepStrictEqual } from 'node:util';
import type { Attribute, Route, Rule, ScalarType, Type } from '../../model/index.ts';
import {
  type End,
  isSettable,
  type Projection,
  projectionOf,
  type Runtime,
  type Shape,
} from '../../runtime/index.ts';

export type Schema = Readonly<Record<string, unknown>>;

const uuid = { type: 'string', format: 'uuid' };
const instant = { type: 'integer', format: 'int64' };

const primitiveSchemas = {
  int: { type: 'integer', format: 'int32' },
  bigint: { type: 'integer', format: 'int64' },
  decimal: { type: 'number', format: 'double' },
  bool: { type: 'boolean' },
  string: { type: 'string' },
  uuid,
  date: { ...instant, description: 'A day, as milliseconds since 1970 at its midnight in UTC.' },
  datetime: { ...instant, description: 'Milliseconds since 1970.' },
  blob: { type: 'string', contentEncoding: 'base64' },
  json: {},
  jsonarray: { type: 'array', items: {} },
};

const isoSchemas: Partial<Record<ScalarType['kind'], Schema>> = {
  date: { type: 'string', format: 'date' },
  datetime: { type: 'string', format: 'date-time' },
};

const errorSchema = {
  type: 'object',
  required: ['error'],
  properties: {
    error: {
      type: 'object',
      required: ['message'],
      properties: {
        message: { type: 'string' },
        field: { type: 'string', description: 'The parameter or the part of the body at fault.' },
        logId: { ...uuid, description: "Finds the reason in the server's log." },
      },
    },
  },
};

const arrayOf = (items: Schema) => ({ type: 'array', items });

/** Gathers the schemas that are referred to by name. Ours have a dot, which an app's names cannot. */
export class Schemas {
  readonly named = new Map<string, Schema>();

  constructor(private readonly runtime: Runtime) {}

  error(): Schema {
    return this.reference('Helium.Error', () => errorSchema);
  }

  /** Of a value in a path or a query. */
  parameter(type: ScalarType): Schema {
    return isoSchemas[type.kind] ?? this.scalar(type);
  }

  reply(type: Type, route: Route): Schema {
    if (type.kind === 'object')
      return this.responseSchema(projectionOf(this.runtime.shapes.get(type.name), route));
    if (type.kind !== 'collection') return this.scalar(type);
    const item = this.reply(type.element, route);
    return arrayOf(type.element.kind === 'object' ? item : { anyOf: [item, { type: 'null' }] });
  }

  body(type: Type): Schema {
    if (type.kind === 'collection') return arrayOf(this.body(type.element));
    if (type.kind === 'object') return this.requestSchema(this.runtime.shapes.get(type.name));
    const iso = isoSchemas[type.kind];
    return iso ? { anyOf: [this.scalar(type), iso] } : this.scalar(type);
  }

  private reference(name: string, make: () => Schema): Schema {
    // The name is registered before the schema is built, since an object may refer to itself.
    if (!this.named.has(name)) this.named.set(name, {}).set(name, make());
    return { $ref: `#/components/schemas/${name}` };
  }

  private scalar(type: ScalarType): Schema {
    if (type.kind !== 'enum') return primitiveSchemas[type.kind];
    const { members } = this.runtime.app.model.enums.find(({ name }) => name === type.name) ?? {};
    return this.reference(type.name, () => ({ type: 'string', enum: members }));
  }

  /** An object that nothing expands or trims has a name. Any other is written out where it is. */
  private responseSchema(projection: Projection): Schema {
    const { shape } = projection;
    const schema = this.inlineSchema(projection);
    const plain = this.inlineSchema(projectionOf(shape, { expand: [], exclude: [] }));
    return isDeepStrictEqual(schema, plain) ? this.reference(shape.name, () => plain) : schema;
  }

  private inlineSchema({ withId, attributes, links }: Projection): Schema {
    const properties = new Map<string, Schema>(withId ? [['_id', uuid]] : []);
    const required = [...properties.keys()];
    for (const { field } of attributes) properties.set(field.name, this.scalar(field.type));
    for (const { end, expanded } of links) {
      const partner = expanded ? this.responseSchema(expanded) : idOf(end);
      properties.set(end.name, end.toMany ? arrayOf(partner) : partner);
      if (end.toMany) required.push(end.name);
    }
    return objectSchema(properties, required);
  }

  private requestSchema(shape: Shape): Schema {
    return this.reference(`${shape.name}.Input`, () => {
      const id = { ...uuid, description: 'The caller chooses it.' };
      const properties = new Map<string, Schema>(shape.persistent ? [['_id', id]] : []);
      const required = [...properties.keys()];
      for (const field of shape.fields.filter(({ origin }) => origin !== 'identity'))
        properties.set(field.name, { ...this.body(field.type), ...rulesOf(field) });
      for (const end of shape.ends.filter(isSettable)) {
        const partner = end.target.persistent ? idOf(end) : this.requestSchema(end.target);
        properties.set(end.name, end.toMany ? arrayOf(partner) : partner);
      }
      return objectSchema(properties, required);
    });
  }
}

function objectSchema(properties: Map<string, Schema>, required: readonly string[]): Schema {
  return {
    type: 'object',
    ...(required.length > 0 && { required }),
    properties: Object.fromEntries(properties),
  };
}

function idOf({ target }: End): Schema {
  return { ...uuid, description: `The _id of the ${target.name}.` };
}

/** In words and not as constraints: validators apply on saving, and the function may first fill in or change a value. */
function rulesOf({ validations }: Attribute): Schema {
  const rules = validations.flatMap((validation) => validation.rules.map(ruleText));
  return rules.length > 0 ? { description: `To be saved, it must ${rules.join(' and ')}.` } : {};
}

function ruleText(rule: Rule): string {
  switch (rule.kind) {
    case 'notnull':
      return 'have a value';
    case 'minlen':
      return `have a length of at least ${rule.limit}`;
    case 'maxlen':
      return `have a length of at most ${rule.limit}`;
    case 'minval':
      return `be at least ${rule.limit}`;
    case 'maxval':
      return `be at most ${rule.limit}`;
    case 'regex':
      return `match \`${rule.pattern}\``;
  }
}
