import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Position, Range } from 'vscode-languageserver/node';
import type { Location, SourceFile } from '../compiler/index.ts';

const documents = new WeakMap<SourceFile, TextDocument>();

function documentOf(source: SourceFile): TextDocument {
  const document = documents.get(source) ?? TextDocument.create(source.path, '', 0, source.text);
  documents.set(source, document);
  return document;
}

export function offsetOf(source: SourceFile, position: Position): number {
  return documentOf(source).offsetAt(position);
}

export function rangeOf({ source, span }: Location): Range {
  const document = documentOf(source);
  return { start: document.positionAt(span.start), end: document.positionAt(span.end) };
}
