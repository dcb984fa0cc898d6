import { identityDatabaseOf, storedMobile } from '../../services/identities/index.ts';
import { parseMobile } from '../../services/phone-numbers/index.ts';
import type { AccountRequest } from './account-request.tsx';

/** Every spelling of a number gives the same, so they all share its limit on attempts. */
export async function typedMobile({ runtime, field }: AccountRequest): Promise<string | undefined> {
  const digits = parseMobile(field('mobile'));
  return digits && storedMobile(identityDatabaseOf(runtime), digits, runtime.settings.countryCode);
}
