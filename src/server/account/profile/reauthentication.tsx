/**
 * Changing how a user signs in needs their password and second factor again, in case the browser
 * was left open.
 */
import type { Context } from '../../../runtime/index.ts';
import {
  type Accepted,
  identityDatabaseOf,
  type Refusal,
  recoveryCodesLeft,
  withPassword,
  withSecondFactor,
} from '../../../services/identities/index.ts';
import { TextField } from '../../ui/index.ts';
import {
  type AccountEvent,
  audit,
  type FormErrors,
  errorsOf,
  type SignedInRequest,
} from '../account-request.tsx';
import { CodeField, Username } from '../form-fields.tsx';

export type ReauthenticationField = 'present' | 'code';

type Reauthenticated<T> =
  { readonly result: T } | { readonly errors: FormErrors<ReauthenticationField> };

const hasSecondFactor = async ({ runtime, user }: SignedInRequest) =>
  (await recoveryCodesLeft(identityDatabaseOf(runtime), user.identity)) !== undefined;

/** `form` keeps the ids of one section's fields from those of another. */
export function passwordField({ user, translate }: SignedInRequest, form: string, error?: string) {
  return (
    <>
      <Username user={user} />
      <TextField
        id={`${form}-present`}
        name="present"
        type="password"
        label={translate('password.present')}
        autocomplete="current-password"
        required
        error={error}
      />
    </>
  );
}

export async function reauthenticationFields(
  account: SignedInRequest,
  form: string,
  errors?: FormErrors<ReauthenticationField>,
) {
  return (
    <>
      {passwordField(account, form, errors?.present)}
      {(await hasSecondFactor(account)) && <CodeField id={`${form}-code`} error={errors?.code} />}
    </>
  );
}

/** Runs `work` if the form has the user's password and, unless `passwordAlone`, a code of any second factor. */
export async function withReauthentication<T>(
  account: SignedInRequest,
  event: AccountEvent,
  work: (context: Context) => Promise<T>,
  { passwordAlone = false } = {},
): Promise<Reauthenticated<T>> {
  const { runtime, address, keys, user, field, translate } = account;
  const { mobile } = user.identity;
  const byPassword = <R,>(then: (context: Context) => Promise<R>) =>
    withPassword(runtime, { mobile, address }, field('present'), then);
  const auditAttempt = (
    attempt: Accepted<T> | Refusal,
    wrong: FormErrors<ReauthenticationField>,
  ) => {
    audit(account, event, mobile, attempt.outcome);
    return attempt.outcome === 'accepted' ? attempt : { errors: errorsOf(account, attempt, wrong) };
  };

  const wrongPassword = { present: translate('password.wrong') };
  if (passwordAlone || !(await hasSecondFactor(account)))
    return auditAttempt(await byPassword(work), wrongPassword);
  const first = await byPassword(() => Promise.resolve());
  if (first.outcome !== 'accepted') return auditAttempt(first, wrongPassword);
  const second = await withSecondFactor(
    runtime,
    user,
    { code: field('code'), address, keys },
    work,
  );
  return auditAttempt(second, { code: translate('code.wrong') });
}
