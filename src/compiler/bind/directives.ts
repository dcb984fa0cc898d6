import type { Directive } from '../syntax/tree.ts';
import type { FileScope } from './symbols.ts';

/** An annotation's arguments, if they are `count` string literals; otherwise reports. */
export function stringArguments(
  annotation: Directive,
  count: number | 'one or more',
  example: string,
  file: FileScope,
): string[] | undefined {
  const values = annotation.arguments.flatMap((given) =>
    given.kind === 'string' ? [given.value] : [],
  );
  const isEnough = count === 'one or more' ? values.length > 0 : values.length === count;
  if (isEnough && annotation.arguments.length === values.length) return values;
  if (!hasSyntaxError(annotation)) {
    file.report(annotation, 'annotation-arguments', annotation.name.text, example);
  }
  return undefined;
}

/** Whether the parser has already reported an error in it. */
export function hasSyntaxError(directive: Directive): boolean {
  return !directive.name.text || directive.arguments.some(({ kind }) => kind === 'invalid');
}

export function findAnnotation(
  { annotations }: { readonly annotations: readonly Directive[] },
  name: string,
): Directive | undefined {
  return annotations.find((annotation) => annotation.name.text === name);
}
