import { basename } from 'node:path/posix';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { TextEdit } from 'vscode-languageserver/node';
import { format, isFormattable } from '../compiler/format/index.ts';
import { lineEndOf } from '../project/index.ts';

/** The editor's own tab size is not used, since there is one style. */
export function formattingEdits(
  document: TextDocument,
  warn: (message: string) => void,
): TextEdit[] | null {
  const path = basename(document.uri);
  if (!isFormattable(path)) return null;
  const text = document.getText();
  const result = format({ path, text });
  if (result.ok) return spaceEdits(document, result.text.replaceAll('\n', lineEndOf(text)));
  // Syntax errors are underlined already, and a message at each save would be a nuisance.
  if (result.errors.length === 0) warn(`${path} is left as it is, because ${result.reason}.`);
  return null;
}

/**
 * One edit for each run of white space that differs, so that the caret, marks and folds stay where
 * they are. The two texts differ in nothing else.
 */
function spaceEdits(document: TextDocument, formatted: string): TextEdit[] {
  const text = document.getText();
  const edits: TextEdit[] = [];
  // The first character may be a byte-order mark, which stays.
  for (let from = text.startsWith('\ufeff') ? 1 : 0, to = 0; from <= text.length; from++, to++) {
    const [before, after] = [spaceAt(text, from), spaceAt(formatted, to)];
    if (before !== after) {
      const range = {
        start: document.positionAt(from),
        end: document.positionAt(from + before.length),
      };
      edits.push(TextEdit.replace(range, after));
    }
    from += before.length;
    to += after.length;
  }
  return edits;
}

const space = /\s*/y;

function spaceAt(text: string, offset: number): string {
  space.lastIndex = offset;
  return space.exec(text)?.[0] ?? '';
}
