import type { Name, XmlElement } from '../../compiler/index.ts';
import { type AssetPath, type AttributeRule, ruleFor, viewElements } from '../../model/index.ts';
import { type Caret, touches } from '../project-index.ts';

export interface WrittenValue {
  readonly value: Name;
  readonly rule: AttributeRule;
  /** The image or static file that it names, if the app has it. */
  readonly file: AssetPath | undefined;
}

/** The attribute's value or the element's text at the caret, as the compiler read it. */
export function valueAt({ projectIndex, source, offset }: Caret): WrittenValue | undefined {
  const { files, assets } = projectIndex.analysis.views;
  const roots = files.find((file) => file.source.path === source.path)?.roots ?? [];
  const found = roots.flatMap(valuesIn).find(({ value }) => touches(value, offset));
  if (!found) return undefined;
  const { value, rule } = found;
  const isImage = rule.kind === 'image' || rule.kind === 'icon';
  const image = isImage ? assets.image(value.text) : undefined;
  return { value, rule, file: rule.kind === 'static' ? assets.static(value.text) : image };
}

function valuesIn(element: XmlElement): { value: Name; rule: AttributeRule }[] {
  const { attributes = {}, content } = ruleFor(viewElements, element.name.text) ?? {};
  return [
    ...[...element.attributes].flatMap(([name, { value }]) => {
      const rule = ruleFor(attributes, name);
      return rule ? { value, rule } : [];
    }),
    ...(element.content && content ? [{ value: element.content, rule: content }] : []),
    ...element.children.flatMap(valuesIn),
  ];
}
