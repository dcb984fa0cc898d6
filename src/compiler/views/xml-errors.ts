import type { DiagnosticText } from '../diagnostics/entry.ts';
import { lineOf, type SourceFile, type Span } from '../source.ts';
import type { Name } from '../syntax/tree.ts';

interface ErrorContext {
  readonly source: SourceFile;
  /** The text was parsed up to this offset, and the parser gave up at the later offset `at`. */
  readonly parsedTo: number;
  readonly at: number;
  readonly open: readonly { readonly name: Name }[];
  readonly lastClosed: { readonly name: Name } | undefined;
}

/** saxes often notices a mistake well after it was made. This finds the place, and plainer words. */
export function explainXmlError(
  parserMessage: string,
  { source, parsedTo, at, open, lastClosed }: ErrorContext,
): DiagnosticText & { readonly span: Span } {
  const unread = source.text.slice(parsedTo, at);
  const within = (index: number, length: number) => ({
    start: parsedTo + index,
    end: parsedTo + index + length,
  });

  if (parserMessage.startsWith('malformed comment')) {
    return { span: { start: at - 3, end: at - 1 }, message: 'A comment cannot contain "--"' };
  }
  if (unread.startsWith('<!--')) {
    return { span: within(0, 4), message: 'This comment is never closed', hint: 'end it with -->' };
  }
  const entity = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)(\w+;)?/.exec(unread);
  if (entity && !unread.startsWith('<!')) {
    const span = within(entity.index, entity[0].length);
    return entity[1]
      ? {
          span,
          message: `XML has no entity ${entity[0]}`,
          hint: "write the character itself; a DOCTYPE's entities are not expanded",
        }
      : { span, message: 'A bare & is not allowed in XML', hint: 'write &amp;' };
  }
  if (parserMessage.startsWith('unexpected close tag') && lastClosed) {
    const { text, start } = lastClosed.name;
    return {
      span: { start: source.text.lastIndexOf('</', at - 2), end: at },
      message: `Expected </${text}>, to close the element on line ${lineOf(source, start)}`,
      hint: `close it first, or end its tag with />`,
    };
  }
  const unquoted = /(["'])(?:(?!\1)[^<])*<$/.exec(unread.slice(-2000));
  if (parserMessage.startsWith('disallowed character.') && unquoted) {
    return {
      span: { start: at - unquoted[0].length, end: at - unquoted[0].length + 1 },
      message: 'This value is never closed, or has a < in it',
      hint: `end it with ${unquoted[1] ?? ''}, and write < as &lt;`,
    };
  }
  const innermost = open.at(-1)?.name;
  if (parserMessage.startsWith('unclosed tag') && innermost) {
    const { text } = innermost;
    return { span: innermost, message: `<${text}> is never closed`, hint: `add </${text}>` };
  }
  const span = { start: Math.max(0, at - 1), end: at };
  return parserMessage.startsWith('document must contain a root')
    ? { span, message: 'This file has no element', hint: 'a view is <ui><view>…</view></ui>' }
    : { span, message: `This is not well-formed XML: ${parserMessage.replace(/\.$/, '')}` };
}
