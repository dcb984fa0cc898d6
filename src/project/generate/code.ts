/** Builds the text of units and views, as lines. */

/** Lines, nested at will. A false or missing part is left out. */
export type Lines = string | false | undefined | readonly Lines[];

export function flatten(lines: Lines): string[] {
  if (typeof lines === 'string') return [lines];
  return lines ? lines.flatMap(flatten) : [];
}

const indented = (lines: Lines) => flatten(lines).map((line) => line && `    ${line}`);

export const textOf = (lines: Lines) => `${flatten(lines).join('\n')}\n`;

/** Puts an empty line between the parts that are not empty. */
export function paragraphs(...parts: Lines[]): string[] {
  return parts
    .map(flatten)
    .filter((part) => part.length > 0)
    .flatMap((part, index) => (index > 0 ? ['', ...part] : part));
}

/** A function, an object or a statement, with its body in braces. */
export function block(head: string, ...body: Lines[]): string[] {
  return [`${head} {`, ...indented(body), '}'];
}

/** Joins blocks as `if` and `else`, or `try` and `catch`, are joined. */
export function chained(
  first: readonly string[],
  [head = '', ...rest]: readonly string[],
): string[] {
  return [...first.slice(0, -1), `} ${head}`, ...rest];
}

/** The DSL's escapes include all of JSON's. */
export const stringLiteral = (text: string) => JSON.stringify(text);

const escapeXml = (text: string) => text.replace(/[&<>"]/g, (found) => `&#${found.charCodeAt(0)};`);

export type XmlAttributes = Readonly<Record<string, string | number | false | undefined>>;

export function element(name: string, attributes: XmlAttributes, ...children: Lines[]): string[] {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : ` ${key}="${escapeXml(String(value))}"`,
  );
  const tag = name + pairs.join('');
  const content = indented(children);
  return content.length > 0 ? [`<${tag}>`, ...content, `</${name}>`] : [`<${tag}/>`];
}

export const textElement = (name: string, text: string) => `<${name}>${escapeXml(text)}</${name}>`;

/** Binds a variable, or a path from it. */
export function binding(variable: string, path?: string, name = 'binding'): string[] {
  return element(name, { variable }, path !== undefined && element('attribute', { name: path }));
}

export function viewFile(attributes: XmlAttributes, ...sections: Lines[]): string {
  const view = element('view', attributes, paragraphs(...sections));
  return textOf([
    '<?xml version="1.0" encoding="UTF-8"?>',
    element('ui', { xmlns: 'http://uiprogram.mezzanine.com/View' }, view),
  ]);
}
