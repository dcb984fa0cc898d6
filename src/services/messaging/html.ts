const entities: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Safe between tags and in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => entities[character] ?? character);
}

/** The same, with its line breaks kept. */
export function htmlOfText(text: string): string {
  return escapeHtml(text).replace(/\r\n?|\n/g, '<br>');
}

const characters = new Map([
  ...Object.entries(entities).map(([character, entity]) => [entity, character] as const),
  ['&apos;', "'"],
  ['&nbsp;', ' '],
]);

function decodeEntity(entity: string): string {
  const code = Number(entity.replace(/^&#(.*);$/, '0$1'));
  return (
    characters.get(entity) ?? (code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : entity)
  );
}

/** A message as plain text, for the terminal and for mail readers that show no HTML. */
export function textOfHtml(html: string): string {
  return html
    .replace(/\s+/g, ' ')
    .replace(/<a [^<>]*?href="([^"<>]*)"[^<>]*>([^<]*)<\/a>/gi, (_, url: string, label: string) =>
      label === url ? url : `${label} (${url})`,
    )
    .replace(/ ?<(br ?\/?|\/(div|li|tr))> ?/gi, '\n')
    .replace(/ ?<\/?(p|h[1-6]|table|ul|ol)( [^<>]*)?> ?/gi, '\n\n')
    .replace(/<\/t[dh]>/gi, ' ')
    .replace(/<\/?[a-z][^<>]*>/gi, '')
    .replace(/&#?\w{1,8};/g, decodeEntity)
    .replace(/ \n/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
