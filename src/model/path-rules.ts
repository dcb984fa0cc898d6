/** Which requests a caller may make. A rule is written like `GET /rest/clinic/patients/*`. */
import { httpMethods } from './app.ts';

export interface PathRule {
  /** Absent for any. */
  readonly method: string | undefined;
  /** `*` stands for one segment, and a final `**` for any number. */
  readonly segments: readonly string[];
}

export const everyPath = '/**';

const roots = ['rest', 'gateway', 'built-in', '**'];

/** Undefined if the text is not a rule, or if it matches no path that an API user can call. */
export function parsePathRule(text: string): PathRule | undefined {
  const [, word, path] = /^(?:(\w+) +)?\/([^?#{}\p{Control}]+?)\/?$/u.exec(text.trim()) ?? [];
  const method = word?.toUpperCase();
  const segments = path?.split('/') ?? [];
  const isSound = (segment: string, index: number) =>
    segment === '**' ? index === segments.length - 1 : /^(\*|[^*]+)$/.test(segment);
  const isRule =
    (method === undefined || httpMethods.some((known) => known === method)) &&
    roots.includes(segments[0] ?? '') &&
    segments.every(isSound);
  return isRule ? { method, segments } : undefined;
}

/** `path` is a request's segments, decoded. */
export function ruleAllows(
  { method, segments }: PathRule,
  given: string,
  path: readonly string[],
): boolean {
  if (method !== undefined && method !== (given === 'HEAD' ? 'GET' : given)) return false;
  const fixed = segments.at(-1) === '**' ? segments.slice(0, -1) : segments;
  return (
    (fixed === segments ? path.length === fixed.length : path.length >= fixed.length) &&
    fixed.every((segment, index) => segment === '*' || segment === path[index])
  );
}
