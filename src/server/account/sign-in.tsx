import { changeRole, signIn } from '../../services/identities/index.ts';
import { Button, Notice, TextField } from '../ui/index.ts';
import {
  audit,
  type AccountRequest,
  type FormErrors,
  errorsOf,
  sendPanel,
  type SignedInRequest,
} from './account-request.tsx';
import { Form, MobileField } from './form-fields.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { replaceSession, sendTo, sessionUser } from './signed-in.ts';
import { typedMobile } from './typed-mobile.ts';

const notices = ['ended', 'signed_out', 'reset'] as const;

function signInPage(account: AccountRequest, errors: FormErrors<'mobile'> = {}) {
  const { translate, field, consoleSignInPath } = account;
  const notice = notices.find((name) => name === field('notice'));
  const content = (
    <Form action={accountPaths.signIn}>
      {notice && (
        <Notice tone={notice === 'ended' ? 'info' : 'success'} announce>
          {translate(`sign_in.${notice}`)}
        </Notice>
      )}
      <MobileField value={field('mobile')} error={errors.mobile} />
      <TextField
        id="password"
        name="password"
        type="password"
        label={translate('sign_in.password')}
        autocomplete="current-password"
        autofocus={field('mobile') !== '' && !errors.mobile}
        required
      />
      <Button tone="primary" wide>
        {translate('sign_in.submit')}
      </Button>
    </Form>
  );
  const after = (
    <p class="panel-links">
      <a href={accountPaths.forgotten}>{translate('sign_in.forgotten')}</a>
      {consoleSignInPath && (
        <a href={consoleSignInPath} lang="en">
          In development: open the app as any role
        </a>
      )}
    </p>
  );
  return sendPanel(account, { title: translate('sign_in.title'), errors, content, after });
}

export async function showSignIn(account: AccountRequest) {
  const { runtime, reply } = account;
  const user = await sessionUser(runtime, reply.request);
  return user ? sendTo(reply, firstPage(user)) : signInPage(account);
}

function outcomeOf(attempt: Awaited<ReturnType<typeof signIn>>): string {
  if (attempt.outcome !== 'accepted') return attempt.outcome;
  if (!attempt.result) return 'no-role';
  return attempt.result.awaits === 'second-factor' ? 'awaits-code' : 'accepted';
}

export async function submitSignIn(account: AccountRequest) {
  const { runtime, reply, sessionOptions, field, translate } = account;
  const mobile = await typedMobile(account);
  if (mobile === undefined)
    return signInPage(account, { mobile: translate('account.mobile_invalid') });

  const attempt = await signIn(runtime, mobile, field('password'), sessionOptions);
  audit(account, 'sign-in', mobile, outcomeOf(attempt));
  if (attempt.outcome !== 'accepted')
    return signInPage(account, errorsOf(account, attempt, { form: translate('sign_in.wrong') }));
  if (!attempt.result) return signInPage(account, { form: translate('sign_in.no_role') });
  await replaceSession(runtime, reply, attempt.result);
  return sendTo(reply, firstPage(attempt.result));
}

export async function signOut(account: SignedInRequest) {
  const { runtime, reply, user } = account;
  await replaceSession(runtime, reply, undefined);
  audit(account, 'sign-out', user.identity.mobile);
  return sendTo(reply, `${accountPaths.signIn}?notice=signed_out`);
}

/** If the role has just been taken away, the user keeps their current one. */
export async function switchRole(account: SignedInRequest) {
  const { runtime, reply, settings, user, field } = account;
  const grant = user.grants.find(({ id }) => id === field('grant'));
  const isAnother = grant !== undefined && grant !== user.grant;
  const session = isAnother ? await changeRole(runtime, user, grant, settings.signIn) : undefined;
  if (session) {
    await replaceSession(runtime, reply, session);
    audit(account, 'role-change', user.identity.mobile);
  }
  return sendTo(reply, firstPage(session));
}
