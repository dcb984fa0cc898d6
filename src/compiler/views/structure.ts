import {
  type AttributeRule,
  type ElementRule,
  expected,
  ruleFor,
  viewElements,
} from '../../model/index.ts';
import type { Report } from '../diagnostics/index.ts';
import type { Name } from '../syntax/tree.ts';
import type { XmlAttribute, XmlElement } from './xml.ts';

export function ruleOf({ name }: XmlElement): ElementRule {
  return expected(ruleFor(viewElements, name.text), 'a known element');
}

/** The views of a file: what its `<ui>` holds, or the root itself, as Helium's schema also allows. */
export function conformRoot(root: XmlElement, report: Report): readonly XmlElement[] {
  const name = { ...root.name, text: 'ui' };
  const wrapper = { ...root, name, attributes: new Map(), children: [root] };
  const { children } = conform(root.name.text === 'ui' ? root : wrapper, report);
  if (root.name.text === 'ui' && root.children.length === 0) {
    report(root.name, 'ineffective-element', 'This file has no view', 'add a <view> to it');
  }
  return children;
}

/**
 * Validates an element against the table of elements, as far as that needs no other file. The
 * result has only known children and attributes, and its literal values are normalised.
 */
function conform(element: XmlElement, report: Report): XmlElement {
  const rule = ruleOf(element);
  const { name } = element;
  if (rule.retired) report(name, 'retired-element', name.text);

  const attributes = new Map<string, XmlAttribute>();
  for (const [key, attribute] of element.attributes) {
    const attributeRule = ruleFor(rule.attributes, key);
    if (!attributeRule) {
      report(attribute.name, 'unknown-xml-attribute', name.text, key, Object.keys(rule.attributes));
    } else if (attribute.value.text) {
      const text = normalise(key, attribute.value, attributeRule, report);
      if (text) attributes.set(key, { ...attribute, value: { ...attribute.value, text } });
    }
  }
  for (const [key, { required }] of Object.entries(rule.attributes)) {
    if (required && !element.attributes.get(key)?.value.text) {
      report(name, 'incomplete-element', name.text, `the attribute "${key}"`);
    }
  }
  if (rule.content?.required && !element.content) {
    report(name, 'incomplete-element', name.text, 'a name between its tags');
  }
  if (!rule.content && element.content) {
    report(element.content, 'ineffective-element', `Text in <${name.text}> is not shown`);
  }
  return { ...element, attributes, children: conformChildren(element, rule, report) };
}

function conformChildren(parent: XmlElement, rule: ElementRule, report: Report): XmlElement[] {
  const children: XmlElement[] = [];
  const seen = new Set<string>();
  let misspelt = false;
  for (const child of parent.children) {
    const { name } = child;
    const childRule = ruleFor(rule.children, name.text);
    if (!ruleFor(viewElements, name.text)) {
      report(name, 'unknown-element', name.text, Object.keys(rule.children));
      misspelt = true;
    } else if (name.text === 'widgetgroup' && parent.name.text === 'widgetgroup') {
      report(name, 'conflicting-elements', 'A group cannot hold another group');
    } else if (!childRule) {
      report(name, 'misplaced-element', name.text, parent.name.text, parentsOf(name.text));
    } else if (seen.has(name.text) && !childRule.repeats) {
      report(name, 'repeated-element', name.text, parent.name.text);
    } else {
      seen.add(name.text);
      children.push(conform(child, report));
    }
  }
  for (const [name, { required }] of Object.entries(rule.children)) {
    if (required && !seen.has(name) && !misspelt) {
      report(parent.name, 'incomplete-element', parent.name.text, `a <${name}>`);
    }
  }
  return children;
}

function parentsOf(name: string): string[] {
  return Object.entries(viewElements).flatMap(([parent, { children }]) =>
    ruleFor(children, name) ? [parent] : [],
  );
}

function normalise(name: string, value: Name, rule: AttributeRule, report: Report) {
  const { text } = value;
  const refuse = (wanted: string, known?: readonly string[]) => {
    report(value, rule.lenient ? 'ignored-value' : 'invalid-value', name, text, wanted, known);
    // A required attribute keeps its value, so that the placeholder widget can name it.
    return rule.required ? text : undefined;
  };
  switch (rule.kind) {
    case 'boolean':
      if (/^(true|1)$/i.test(text)) return 'true';
      return /^(false|0)$/i.test(text) ? 'false' : refuse('', ['true', 'false']);
    case 'choice':
      return (
        rule.values.find((each) => each.toLowerCase() === text.toLowerCase()) ??
        refuse('', rule.values)
      );
    case 'length':
      if (/^\d+$/.test(text)) return `${text}px`;
      return /^\d+(\.\d+)?(px|%|vh|r?em)$/.test(text) ? text : refuse('a length, such as 400px');
    case 'integer':
    case 'percentage': {
      const word = ruleFor(rule.words ?? {}, text.toLowerCase());
      if (word !== undefined) return String(word);
      const [pattern, sign, wanted] =
        rule.kind === 'integer'
          ? [/^[-+]?\d+$/, '', 'a whole number']
          : [/^\d+(\.\d+)?%?$/, '%', 'a percentage, such as 50%'];
      if (!pattern.test(text)) return refuse(wanted, Object.keys(rule.words ?? {}));
      const number = parseFloat(text);
      const nearest = Math.min(Math.max(number, rule.least), rule.most);
      if (nearest !== number) {
        const range = `from ${rule.least}${sign} to ${rule.most}${sign}`;
        report(value, 'ignored-value', name, text, `${range}, so ${nearest}${sign} is used`);
      }
      return String(nearest);
    }
    default:
      return text;
  }
}
