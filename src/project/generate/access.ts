/** What one role may see and change, by `@RolesAllowed` and `@Restrict`. */
import { parseFile } from '../../compiler/syntax/index.ts';
import type { Directive, Expression, ObjectSyntax } from '../../compiler/syntax/tree.ts';
import {
  type App,
  expected,
  linkStorage,
  type ObjectType,
  type Relationship,
  tableName,
} from '../../model/index.ts';
import type { ProjectFiles } from '../read.ts';

export interface Role {
  /** As named in `@Role`. */
  readonly name: string;
  readonly object: string;
}

export function mayRead(role: string, { rolesAllowed }: ObjectType): boolean {
  return rolesAllowed.length === 0 || rolesAllowed.some((each) => each.role === role);
}

const restrictionsIn = ({ annotations }: { readonly annotations: readonly Directive[] }) =>
  annotations.filter(({ name }) => name.text === 'Restrict');

export class Access {
  /** The model does not say what a `@Restrict` holds, so these are read from the source. */
  private readonly declarations: ReadonlyMap<string, ObjectSyntax>;

  constructor(
    private readonly app: App,
    private readonly files: ProjectFiles,
    readonly role: Role,
  ) {
    const objects = files.sources.files
      .filter(({ path, text }) => path.endsWith('.mez') && text.includes('Restrict'))
      .flatMap((file) => parseFile(file).objects);
    this.declarations = new Map(objects.map((object) => [object.name.text, object]));
  }

  /** As it is declared. */
  whole(name: string): ObjectType {
    return expected(
      this.app.model.objects.find((each) => each.name === name),
      `the object ${name}`,
    );
  }

  /** Without the attributes that no widget may name. */
  object(name: string): ObjectType {
    const whole = this.whole(name);
    const hidden = this.restrictedAttributes(name);
    return { ...whole, attributes: whole.attributes.filter((each) => !hidden.includes(each.name)) };
  }

  restrictedAttributes(object: string): string[] {
    const members = this.declarations.get(object)?.members ?? [];
    return members
      .filter((member) => restrictionsIn(member).length > 0)
      .map(({ name }) => name.text);
  }

  mayWrite(object: ObjectType): boolean {
    const { rolesAllowed, builtIn } = object;
    const granted = rolesAllowed.some(
      ({ role, access }) => role === this.role.name && access === 'rw',
    );
    return (granted || rolesAllowed.length === 0) && !builtIn && !this.isDatabaseView(object);
  }

  /** A link belongs to the object whose row holds it or, in a table of links, that declares it. */
  mayLink(end: Relationship): boolean {
    const { kind } = linkStorage(end);
    const isOwn = kind === 'link-table' ? end.origin === 'declared' : kind === 'own-column';
    return this.mayWrite(this.object(isOwn ? end.owner : end.target));
  }

  /** Whether a script puts a view in the place of its table. */
  isDatabaseView({ name }: ObjectType): boolean {
    const created =
      /^\s*create\s+(?:or\s+replace\s+)?(?:materialized\s+)?view\s+(?:if\s+not\s+exists\s+)?(?:\S+\.)?"?(\w+)/gim;
    return this.files.scripts.some(({ text }) =>
      [...text.matchAll(created)].some(([, view]) => view?.toLowerCase() === tableName(name)),
    );
  }

  /** The stored relationships that code can name, and whose far end the role may read. */
  relationshipsOf({ relationships }: ObjectType): Relationship[] {
    return relationships.filter(
      (end) =>
        end.stored && end.origin !== 'unnamed' && mayRead(this.role.name, this.object(end.target)),
    );
  }

  isRestricted(object: ObjectType): boolean {
    return this.selectorsFor(object).length > 0;
  }

  /** The relationships that must lead to the user, for the user to be shown an object. */
  linksToUser(object: ObjectType): string[] {
    const [only, ...others] = this.selectorsFor(object);
    return others.length > 0 ? [] : this.requiredLinks(only);
  }

  private requiredLinks(selector: Expression | undefined): string[] {
    if (selector?.kind !== 'call') return [];
    const { name, arguments: operands } = selector;
    if (name.text === 'and') return operands.flatMap((operand) => this.requiredLinks(operand));
    const [link, partner] = operands;
    const isUser =
      partner?.kind === 'call' &&
      partner.owner?.text === this.role.object &&
      partner.name.text === 'user';
    return name.text === 'relationshipIn' && isUser && link?.kind === 'reference'
      ? [link.name.text]
      : [];
  }

  private selectorsFor({ name }: ObjectType): Expression[] {
    const declaration = this.declarations.get(name);
    return (declaration ? restrictionsIn(declaration) : []).flatMap(
      ({ arguments: [role, selector] }) =>
        role?.kind === 'string' && role.value === this.role.name && selector ? [selector] : [],
    );
  }
}
