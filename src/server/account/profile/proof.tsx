/** A change to how a user signs in takes what signing in takes, in case the browser was left open. */
import type { Context } from '../../../runtime/index.ts';
import {
  type Accepted,
  recordsOf,
  type Refusal,
  recoveryCodesLeft,
  withPassword,
  withSecondFactor,
} from '../../../services/identities/index.ts';
import { TextField } from '../../ui/index.ts';
import {
  type AccountEvent,
  audit,
  type Faults,
  faultsOf,
  type UserExchange,
} from '../exchange.tsx';
import { CodeField, Username } from '../form-parts.tsx';

export type ProofField = 'present' | 'code';

type Proved<T> = { readonly result: T } | { readonly faults: Faults<ProofField> };

const hasSecondFactor = async ({ runtime, user }: UserExchange) =>
  (await recoveryCodesLeft(recordsOf(runtime), user.identity)) !== undefined;

/** `form` keeps the ids of one section's fields from those of another. */
export function passwordField({ user, say }: UserExchange, form: string, error?: string) {
  return (
    <>
      <Username user={user} />
      <TextField
        id={`${form}-present`}
        name="present"
        type="password"
        label={say('password.present')}
        autocomplete="current-password"
        required
        error={error}
      />
    </>
  );
}

export async function proofFields(
  exchange: UserExchange,
  form: string,
  faults?: Faults<ProofField>,
) {
  return (
    <>
      {passwordField(exchange, form, faults?.present)}
      {(await hasSecondFactor(exchange)) && <CodeField id={`${form}-code`} error={faults?.code} />}
    </>
  );
}

/** Runs `work` if the form has the user's password and, unless `passwordAlone`, a code of any second factor. */
export async function withProof<T>(
  exchange: UserExchange,
  event: AccountEvent,
  work: (context: Context) => Promise<T>,
  { passwordAlone = false } = {},
): Promise<Proved<T>> {
  const { runtime, address, keys, user, field, say } = exchange;
  const { mobile } = user.identity;
  const byPassword = <R,>(then: (context: Context) => Promise<R>) =>
    withPassword(runtime, { mobile, address }, field('present'), then);
  const settle = (attempt: Accepted<T> | Refusal, wrong: Faults<ProofField>) => {
    audit(exchange, event, mobile, attempt.outcome);
    return attempt.outcome === 'accepted'
      ? attempt
      : { faults: faultsOf(exchange, attempt, wrong) };
  };

  const wrongPassword = { present: say('password.wrong') };
  if (passwordAlone || !(await hasSecondFactor(exchange)))
    return settle(await byPassword(work), wrongPassword);
  const first = await byPassword(() => Promise.resolve());
  if (first.outcome !== 'accepted') return settle(first, wrongPassword);
  const second = await withSecondFactor(
    runtime,
    user,
    { code: field('code'), address, keys },
    work,
  );
  return settle(second, { code: say('code.wrong') });
}
