/** The functions with which the generated test fills in the form, and makes partners for it. */
import {
  type Attribute,
  entryPoints,
  isToMany,
  type ObjectType,
  type Relationship,
} from '../../model/index.ts';
import { declaredAttributes, isRequired } from './attributes.ts';
import { block, type Lines } from './code.ts';
import type { Namer } from './names.ts';
import type { Plan } from './plan.ts';
import { sampleOf } from './samples.ts';
import { pascalCase } from './words.ts';

export class Fixtures {
  readonly functions: Lines[] = [];
  /** The required attributes of the object itself for which no valid value was found. */
  readonly unfilled: string[] = [];
  /** By object. Undefined while its function is being written, so that none calls itself. */
  private readonly calls = new Map<string, string | undefined>();

  constructor(
    private readonly plan: Plan,
    private readonly name: Namer,
  ) {}

  /** Fills in the variable as a user would. */
  fillIn(variable: string): Lines {
    const { access, object } = this.plan;
    const attributes = declaredAttributes(access.whole(object.name)).map((attribute) => {
      const statement = this.assignment(variable, attribute);
      if (statement !== undefined || !isRequired(attribute)) return statement;
      this.unfilled.push(attribute.name);
      return `// No value was found that passes the validators of ${attribute.name}. Assign one here.`;
    });
    return [attributes, this.links(variable, object)];
  }

  /** A call that gives a new, stored object. Undefined if the test cannot make one. */
  stored(object: ObjectType): string | undefined {
    if (this.calls.has(object.name)) return this.calls.get(object.name);
    this.calls.set(object.name, undefined);
    const attributes = declaredAttributes(this.plan.access.whole(object.name));
    const isUnfillable = attributes.some(
      (each) => isRequired(each) && !sampleOf(this.plan.app.model, each),
    );
    if (isUnfillable || object.builtIn || this.plan.access.isDatabaseView(object)) return undefined;

    // A trigger may well rely on any attribute or partner.
    const isWhole = entryPoints(this.plan.app, 'trigger').some(
      (each) => each.object === object.name,
    );
    const call = `${this.name(`stored${pascalCase(object.name)}`)}()`;
    this.functions.push(
      block(
        `${object.name} ${call}`,
        `${object.name} partner = ${object.name}:new();`,
        attributes.map((each) => (isWhole || isRequired(each)) && this.assignment('partner', each)),
        isWhole && this.links('partner', object),
        'partner.save();',
        'return partner;',
      ),
    );
    this.calls.set(object.name, call);
    return call;
  }

  private assignment(variable: string, attribute: Attribute): string | undefined {
    const sample = sampleOf(this.plan.app.model, attribute);
    return sample && `${variable}.${attribute.name} = ${sample};`;
  }

  private links(variable: string, { relationships }: ObjectType): Lines {
    const isOwn = (end: Relationship) => end.stored && !isToMany(end) && end.origin !== 'unnamed';
    return relationships.filter(isOwn).map(({ name, target }) => {
      const partner = this.stored(this.plan.access.object(target));
      return partner && `${variable}.${name} = ${partner};`;
    });
  }
}
