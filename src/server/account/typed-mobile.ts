import { identityDatabaseOf, storedMobile } from '../../services/identities/index.ts';
import { compactMobile } from '../../services/phone-numbers/index.ts';
import type { AccountRequest } from './account-request.tsx';

/** Every spelling of a number gives the same, so they all share its limit on attempts. */
export async function typedMobile({ runtime, field }: AccountRequest): Promise<string | undefined> {
  const compact = compactMobile(field('mobile'));
  return (
    compact && storedMobile(identityDatabaseOf(runtime), compact, runtime.settings.countryCode)
  );
}
