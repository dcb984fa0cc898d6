import { split } from '../../compiler/index.ts';
import { ruleFor, viewElements } from '../../model/index.ts';
import { type Caret, touches } from '../project-index.ts';
import { hoverForId, asList, id, escapeMarkdown, type HoverText } from '../hover-text.ts';
import { scanTags } from './tags.ts';
import { valueAt, type WrittenValue } from './written-values.ts';

/** Hover text for what has no symbol in a view: an element, an attribute, a file, or `_id`. */
export function hoverInMarkup(caret: Caret): HoverText | undefined {
  const written = valueAt(caret);
  return written ? hoverForValue(caret, written) : hoverForTag(caret);
}

function hoverForValue(
  { projectIndex, offset }: Caret,
  written: WrittenValue,
): HoverText | undefined {
  const { value, rule, file } = written;
  if (file !== undefined) {
    const picture = rule.kind === 'static' ? undefined : `![](<${projectIndex.uriOf(file)}>)`;
    return { span: value, paragraphs: [escapeMarkdown(file), picture] };
  }
  if (rule.kind === 'icon') {
    const says = 'The app has no image of this name, so it is taken for a Material Design icon.';
    return { span: value, paragraphs: [says] };
  }
  const steps = rule.kind === 'path' || rule.kind === 'steps' ? split(value, '.') : [];
  const step = steps.find((each) => each.text === id.name && touches(each, offset));
  return step && hoverForId(step);
}

function hoverForTag({ source, offset }: Caret): HoverText | undefined {
  const tag = scanTags(source).tags.findLast(({ start }) => start < offset);
  const rule = tag && ruleFor(viewElements, tag.name.text);
  if (!rule) return undefined;
  if (touches(tag.name, offset)) return { span: tag.name, paragraphs: [rule.summary] };
  const name = tag.attributes.find((attribute) => touches(attribute.name, offset))?.name;
  const attribute = name && ruleFor(rule.attributes, name.text);
  if (!attribute) return undefined;
  const values = attribute.kind === 'choice' ? attribute.values : [];
  return { span: name, paragraphs: [attribute.summary, asList(values)] };
}
