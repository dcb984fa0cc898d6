import { everyPath, parsePathRule, type PathRule, ruleAllows } from '../model/index.ts';
import { segmentsOf } from './rest/router.ts';

export type PathCheck = (method: string, url: string) => boolean;

const anything: PathCheck = () => true;

export function pathCheck(written: readonly string[]): PathCheck {
  if (written.includes(everyPath)) return anything;
  const rules = written.flatMap<PathRule>((text) => parsePathRule(text) ?? []);
  return (method, url) => {
    // No client sends a fragment, and fastify's router and the REST router would disagree on where
    // the path ends.
    if (url.includes('#')) return false;
    const path = segmentsOf(url).slice(1);
    return rules.some((rule) => ruleAllows(rule, method, path));
  };
}
