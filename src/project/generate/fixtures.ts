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

/** Objects that all have triggers and refer to each other could otherwise need thousands. */
const maxFunctionsPerObject = 12;

export class Fixtures {
  readonly functions: Lines[] = [];
  /** The required attributes of the object itself for which no valid value was found. */
  readonly unfilled: string[] = [];
  /** By object, the calls of its functions. */
  private readonly calls = new Map<string, string[]>();
  /** The objects whose function is being written, so that none calls itself. */
  private readonly unfinished = new Set<string>();

  constructor(
    private readonly plan: Plan,
    private readonly name: Namer,
  ) {}

  /** Fills in the variable as a user would. */
  fillIn(variable: string): Lines {
    const { access, object } = this.plan;
    const attributes = declaredAttributes(access.whole(object.name)).map((attribute) => {
      const statement = this.assignment(variable, attribute, 0);
      if (statement !== undefined || !isRequired(attribute)) return statement;
      this.unfilled.push(attribute.name);
      return `// No value was found that passes the validators of ${attribute.name}. Assign one here.`;
    });
    return [attributes, this.links(variable, object)];
  }

  /**
   * A call that gives a new, stored object. Undefined if the test cannot make one. Each call has a
   * function and values of its own, so that no two objects of a test clash on a unique index.
   */
  stored(object: ObjectType): string | undefined {
    if (this.unfinished.has(object.name)) return undefined;
    const earlier = this.calls.get(object.name) ?? [];
    if (earlier.length === maxFunctionsPerObject) return earlier.at(-1);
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
    // The object in the form has the first variant.
    const variant = earlier.length + (object.name === this.plan.object.name ? 1 : 0);
    this.unfinished.add(object.name);
    this.functions.push(
      block(
        `${object.name} ${call}`,
        `${object.name} partner = ${object.name}:new();`,
        attributes.map(
          (each) => (isWhole || isRequired(each)) && this.assignment('partner', each, variant),
        ),
        isWhole && this.links('partner', object),
        'partner.save();',
        'return partner;',
      ),
    );
    this.unfinished.delete(object.name);
    this.calls.set(object.name, [...earlier, call]);
    return call;
  }

  private assignment(variable: string, attribute: Attribute, variant: number): string | undefined {
    const sample = sampleOf(this.plan.app.model, attribute, variant);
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
