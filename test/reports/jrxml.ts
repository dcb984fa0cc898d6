/** Writes small reports for tests. A page is 200 wide and 100 high, and has no margins. */
type Attributes = Record<string, string | number | boolean>;

export function tag(name: string, attributes: Attributes = {}, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return `<${name}${written.join('')}>${children.join('')}</${name}>`;
}

export const code = (name: string, text: string) => `<${name}><![CDATA[${text}]]></${name}>`;

export function report(attributes: Attributes, ...children: string[]): string {
  const margins = { topMargin: 0, rightMargin: 0, bottomMargin: 0, leftMargin: 0 };
  const page = { pageWidth: 200, pageHeight: 100, columnWidth: 200, ...margins, ...attributes };
  return tag('jasperReport', page, ...children.map((child) => `\n${child}`));
}

const className = (name: string) => (name.includes('.') ? name : `java.lang.${name}`);

export const query = (sql: string) => code('queryString', sql);

export const field = (name: string, type = 'String') =>
  tag('field', { name, class: className(type) });

/** The rows 1 to `count`, as the field `n`. */
export const numbers = (count: number) =>
  query(`select n from generate_series(1, ${count}) n`) + field('n', 'Integer');

export function parameter(name: string, type = 'String', defaultValue?: string): string {
  const value = defaultValue ? code('defaultValueExpression', defaultValue) : '';
  return tag('parameter', { name, class: className(type) }, value);
}

export function variable(name: string, type: string, value: string, more: Attributes = {}): string {
  return tag(
    'variable',
    { name, class: className(type), ...more },
    code('variableExpression', value),
  );
}

export const band = (attributes: number | Attributes, ...children: string[]) =>
  tag('band', typeof attributes === 'number' ? { height: attributes } : attributes, ...children);

/** A section with one band. */
export const section = (name: string, attributes: number | Attributes, ...children: string[]) =>
  tag(name, {}, band(attributes, ...children));

export const group = (name: string, key: string, more: Attributes, ...children: string[]) =>
  tag('group', { name, ...more }, code('groupExpression', key), ...children);

const placing =
  /^(x|y|width|height|style|mode|\w+color|\w+Type|is(Print|Remove).*|printWhenGroup.*)$/;

/** Each attribute goes to the element or to its `<reportElement>`, and `when` is its condition. */
export function element(name: string, { when, ...all }: Attributes, ...children: string[]): string {
  const isPlacing = (key: string) =>
    placing.test(key) && !/^(onError|overflow|hyperlink)/.test(key);
  const those = (wanted: boolean) =>
    Object.fromEntries(Object.entries(all).filter(([key]) => isPlacing(key) === wanted));
  const condition = when ? code('printWhenExpression', String(when)) : '';
  const place = tag(
    'reportElement',
    { x: 0, y: 0, width: 100, height: 20, ...those(true) },
    condition,
  );
  return tag(name, those(false), place, ...children);
}

export const text = (expression: string, attributes: Attributes = {}, ...children: string[]) =>
  element('textField', attributes, ...children, code('textFieldExpression', expression));

/** A section 20 high that holds one text. */
export const line = (name: string, expression: string, attributes: Attributes = {}) =>
  section(name, 20, text(expression, attributes));

export function given(kind: 'subreport' | 'dataset', name: string, value: string): string {
  return tag(`${kind}Parameter`, { name }, code(`${kind}ParameterExpression`, value));
}

export const subreport = (file: string, attributes: Attributes = {}, ...children: string[]) =>
  element('subreport', attributes, ...children, code('subreportExpression', `"${file}"`));
