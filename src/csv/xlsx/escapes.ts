/** Text in a workbook spells a character that XML cannot hold by its code, as `_x000D_`. */

const entities: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

/** XML readers turn a carriage return into a line feed, and an underscore could start an escape. */
const unwritable = /[&<>"]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\dA-Fa-f]{4})/gu;

/** For the content of an element, or the value of an attribute. */
export function escapeText(text: string): string {
  return text.replace(
    unwritable,
    (found) =>
      entities[found] ?? `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** For text whose XML entities have been read already. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
