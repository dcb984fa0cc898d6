import type { Hyperlink } from '../../design/design.ts';
import { outcomeOf, type Scope } from '../data/scope.ts';

/** An address of any other scheme, such as `javascript:`, gives no link. */
export function linkOf(link: Hyperlink | undefined, scope: Scope): string | undefined {
  const address = link && outcomeOf(() => scope.holds(link.when) && scope.evaluate(link.address));
  return typeof address === 'string' && /^(https?:\/\/|mailto:)/i.test(address)
    ? address
    : undefined;
}
