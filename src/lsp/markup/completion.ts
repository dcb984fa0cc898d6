import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver/node';
import { ruleFor, viewElements } from '../../model/index.ts';
import { type Caret, touches } from '../project-index.ts';
import {
  documented,
  type Completions,
  completions,
  wordBefore,
  words,
} from '../completion-items.ts';
import { ancestry, scanTags, type Tag } from './tags.ts';
import { completeValue } from './values.ts';

export function completeMarkup({ projectIndex, source, offset }: Caret): Completions | undefined {
  const { tags, comments } = scanTags(source);
  const tag = tags.findLast(({ start }) => start < offset);
  if (!tag || comments.some(({ start, end }) => start < offset && offset < end)) return undefined;
  const rule = ruleFor(viewElements, tag.name.text);
  const word = wordBefore(source, offset, /[\w-]/);
  if (offset <= tag.name.end) return completions(word, elementsIn(tag));

  if (offset <= tag.headEnd) {
    const { name, value } =
      tag.attributes.find((it) => it.value && touches(it.value, offset)) ?? {};
    if (!name || !value) {
      return /\s/.test(source.text.charAt(offset - word.length - 1))
        ? completions(word, attributesOf(tag, offset))
        : undefined;
    }
    const attribute = rule && ruleFor(rule.attributes, name.text);
    const typed = source.text.slice(value.start, offset);
    return attribute && completeValue(projectIndex.analysis, tag, attribute, typed);
  }

  const inner = ancestry(tag).find(({ end }) => offset < end || end === source.text.length);
  if (source.text.endsWith('</', offset - word.length)) {
    return completions(word, words(inner ? [inner.name.text] : [], CompletionItemKind.Class));
  }
  const typed = source.text.slice(tag.headEnd + 1, offset).trimStart();
  return rule?.content && inner === tag && !typed.includes('<')
    ? completeValue(projectIndex.analysis, tag, rule.content, typed)
    : undefined;
}

/** The elements that could stand where this one does. */
function elementsIn(tag: Tag): CompletionItem[] {
  const { parent } = tag;
  const allowed = parent ? ruleFor(viewElements, parent.name.text)?.children : { ui: {} };
  const present = parent?.children.filter((child) => child !== tag).map(({ name }) => name.text);
  return Object.entries(viewElements).flatMap(([name, { summary, retired }]) => {
    const child = ruleFor<{ repeats?: boolean }>(allowed ?? {}, name);
    const fits = child && !retired && (child.repeats ?? !present?.includes(name));
    return fits ? [documented(name, CompletionItemKind.Class, summary)] : [];
  });
}

function attributesOf(tag: Tag, offset: number): CompletionItem[] {
  const present = tag.attributes.filter(({ name }) => !touches(name, offset));
  return Object.entries(ruleFor(viewElements, tag.name.text)?.attributes ?? {})
    .filter(([name]) => !present.some((attribute) => attribute.name.text === name))
    .map(([name, { summary }]) => documented(name, CompletionItemKind.Property, summary));
}
