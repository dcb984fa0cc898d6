import type { NamedFile } from './outline.ts';

/** A report never fetches anything, so such a name is shown as a gap. */
export function isWebAddress(name: string): boolean {
  return /^\s*(?!file:|repo:)[a-z][a-z\d+.-]+:/i.test(name);
}

/**
 * The path that a name stands for, relative to the report's folder. An absolute path is one on the
 * designer's own machine, so only its last part counts.
 */
export function relativePath(kind: NamedFile['kind'], name: string): string {
  const written = name
    .trim()
    .replaceAll('\\', '/')
    .replace(/^repo:/, '');
  const parts = written.split('/').filter((part) => part !== '' && part !== '.');
  const path = (/^(\/|[a-z]:|file:)/i.test(written) ? parts.slice(-1) : parts).join('/');
  return kind === 'subreport' ? `${path.replace(/\.(jasper|jrxml)$/i, '')}.jrxml` : path;
}
