import MarkdownIt from 'markdown-it';

let parser: InstanceType<typeof MarkdownIt> | undefined;

/** Raw HTML stays text. A link leads to a page, a mailbox or a telephone, and runs nothing. */
function createParser() {
  const created = new MarkdownIt({ html: false, linkify: false, breaks: true });
  created.validateLink = (url) =>
    /^(https?|mailto|tel):/i.test(url) ||
    /^data:image\/(png|jpeg|gif|webp);/i.test(url) ||
    !/^[^/?#]*:/.test(url);
  created.core.ruler.push('suit-the-page', ({ tokens }) => {
    for (const token of tokens.flatMap((each) => [each, ...(each.children ?? [])])) {
      if (token.type === 'link_open' && /^(https?:|\/\/)/i.test(String(token.attrGet('href')))) {
        token.attrSet('target', '_blank');
        token.attrSet('rel', 'noopener noreferrer');
      }
      // The content security policy forbids the inline style that aligns a table's column.
      const alignment = /^text-align:(\w+)$/.exec(String(token.attrGet('style')))?.[1];
      if (alignment) token.attrs = [['class', `align-${alignment}`]];
    }
  });
  return created;
}

/** `inline` leaves out paragraphs, lists and headings, as for a table's cell. */
export function Markdown({ text, inline }: { readonly text: string; readonly inline?: boolean }) {
  parser ??= createParser();
  return inline ? (
    <span dangerouslySetInnerHTML={{ __html: parser.renderInline(text) }} />
  ) : (
    <div class="markdown" dangerouslySetInnerHTML={{ __html: parser.render(text) }} />
  );
}
