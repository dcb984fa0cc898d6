import {
  type App,
  type AppFunction,
  type AttributePath,
  type Binding,
  breakpoints,
  expected,
  type CompiledElement,
  type WidgetElement,
} from '../../../model/index.ts';
import { isDeclarable } from '../../bind/types.ts';
import { lineOf, type SourceFile } from '../../source.ts';
import type { CheckedViews } from '../check.ts';
import { childNamed, valueOf, type XmlElement } from '../xml.ts';

export interface BuildContext extends CheckedViews, Pick<App, 'model' | 'functions' | 'variables'> {
  /** How often each id has been given out so far. */
  readonly ids: Map<string, number>;
}

/** Reads the values of an element that has been checked and found right. */
export class ElementReader {
  private assignedId: string | undefined;

  constructor(
    readonly app: BuildContext,
    readonly source: SourceFile,
    readonly element: XmlElement,
    /** What its id is made from, besides itself: its view's name, or its parent's id. */
    private readonly parentId: () => string,
  ) {}

  get name(): string {
    return this.element.name.text;
  }

  get line(): number {
    return lineOf(this.source, this.element.start);
  }

  children(name?: string): ElementReader[] {
    return this.element.children
      .filter((child) => name === undefined || child.name.text === name)
      .map((child) => new ElementReader(this.app, this.source, child, () => this.idOfParent()));
  }

  child(name: string): ElementReader | undefined {
    return this.children(name)[0];
  }

  text(attribute: string): string | undefined {
    return valueOf(this.element, attribute)?.text;
  }

  /** The role that each child of this name holds. */
  roles(name: string): string[] {
    const { roles } = this.app.resolved;
    return this.children(name).flatMap(
      ({ element: { content } }) => (content && roles.get(content)) ?? [],
    );
  }

  flag(attribute: string): boolean {
    return this.text(attribute) === 'true';
  }

  number(attribute: string): number | undefined {
    const text = this.text(attribute);
    return text === undefined ? undefined : Number(text);
  }

  choice<Value extends string>(attribute: string, values: readonly Value[]): Value | undefined {
    return values.find((value) => value === this.text(attribute));
  }

  image(attribute: string): string | undefined {
    const name = this.text(attribute);
    return name && this.app.assets.image(name);
  }

  function(attribute: string): AppFunction | undefined {
    const name = valueOf(this.element, attribute);
    const symbol = name && this.app.resolved.functions.get(name);
    return symbol && this.app.functions[symbol.index];
  }

  /** The path in an attribute or, without one, in the element's text. */
  path(attribute?: string): AttributePath | undefined {
    const name = attribute ? valueOf(this.element, attribute) : this.element.content;
    return name && this.app.resolved.paths.get(name);
  }

  binding(child: string): Binding | undefined {
    const element = childNamed(this.element, child);
    const checked = element && this.app.resolved.bindings.get(element);
    if (!checked) return undefined;
    const { root, steps } = checked;
    const type = expected(isDeclarable(checked.type) ? checked.type : undefined, 'a bound type');
    const { functions, variables } = this.app;
    return root.kind === 'function'
      ? { kind: 'function', function: expected(functions[root.index], 'a function'), steps, type }
      : { kind: 'variable', variable: expected(variables[root.index], 'a variable'), steps, type };
  }

  /** An attribute with `@Restrict` that the element, or one inside it, names. */
  restrictedAttribute(): string | undefined {
    const { attributes, content } = this.element;
    const { restricted } = this.app.resolved;
    if (restricted.size === 0) return undefined;
    const names = [
      ...[...attributes.values()].map(({ value }) => value),
      ...(content ? [content] : []),
    ];
    const inside = this.children().map((child) => child.restrictedAttribute());
    return [...names.map((name) => restricted.get(name)), ...inside].find(Boolean);
  }

  compiledElement(): CompiledElement {
    const { source, line } = this;
    return { id: this.id(), file: source.path, line, visible: this.binding('visible') };
  }

  widget(): WidgetElement {
    const sizes = (prefix: string) =>
      Object.fromEntries(
        breakpoints.flatMap((size) => {
          const number = this.number(`${prefix}-${size}`);
          return number === undefined ? [] : [[size, number]];
        }),
      );
    const layout = { columns: sizes('cols'), offsets: sizes('offset') };
    return { ...this.compiledElement(), htmlId: this.text('id'), layout };
  }

  /** A view and a widget group do not contribute to the ids of their children. */
  private idOfParent(): string {
    return /view$|^widgetgroup$/.test(this.name) ? this.parentId() : this.id();
  }

  /**
   * Derived from what the element does, not from its position, so that a page opened before an edit
   * cannot press the wrong button after it. Only elements with the same fingerprint are numbered.
   */
  private id(): string {
    if (this.assignedId) return this.assignedId;
    const stem = `${this.name.toLowerCase()}-${hash(`${this.parentId()} ${fingerprint(this.element)}`)}`;
    const count = (this.app.ids.get(stem) ?? 0) + 1;
    this.app.ids.set(stem, count);
    return (this.assignedId = count === 1 ? stem : `${stem}-${count}`);
  }
}

const identifyingAttributes = ['id', 'label', 'title', 'heading', 'action', 'outcome', 'source'];
const bindingAttributes = ['variable', 'function', 'name'];
const identifyingChildren = /^(binding|collectionSource|attribute|attributeName|visible|userRole)$/;

function fingerprint(element: XmlElement): string {
  const values = [...identifyingAttributes, ...bindingAttributes].map(
    (name) => valueOf(element, name)?.text,
  );
  const children = element.children.filter(({ name }) => identifyingChildren.test(name.text));
  return [...values, element.content?.text, ...children.map(fingerprint).sort()].join('|');
}

/** FNV-1a, in 32 bits. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return (value >>> 0).toString(36);
}
