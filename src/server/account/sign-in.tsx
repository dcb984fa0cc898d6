import { changeRole, parseMobile, signIn } from '../../services/identities/index.ts';
import { Button, Notice, TextField } from '../ui/index.ts';
import {
  audit,
  type Exchange,
  type Faults,
  faultsOf,
  sendPanel,
  type UserExchange,
} from './exchange.tsx';
import { Form, MobileField } from './form-parts.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { enterSession, sendTo, sessionUser } from './signed-in.ts';

const notices = ['ended', 'signed_out', 'reset'] as const;

function signInPage(exchange: Exchange, faults: Faults<'mobile'> = {}) {
  const { say, field, shortcut } = exchange;
  const notice = notices.find((name) => name === field('notice'));
  const content = (
    <Form action={accountPaths.signIn}>
      {notice && (
        <Notice tone={notice === 'ended' ? 'info' : 'success'} announce>
          {say(`sign_in.${notice}`)}
        </Notice>
      )}
      <MobileField value={field('mobile')} error={faults.mobile} />
      <TextField
        id="password"
        name="password"
        type="password"
        label={say('sign_in.password')}
        autocomplete="current-password"
        autofocus={field('mobile') !== '' && !faults.mobile}
        required
      />
      <Button tone="primary" wide>
        {say('sign_in.submit')}
      </Button>
    </Form>
  );
  const after = (
    <p class="panel-links">
      <a href={accountPaths.forgotten}>{say('sign_in.forgotten')}</a>
      {shortcut && (
        <a href={shortcut} lang="en">
          In development: open the app as any role
        </a>
      )}
    </p>
  );
  return sendPanel(exchange, { title: say('sign_in.title'), faults, content, after });
}

export async function showSignIn(exchange: Exchange) {
  const { runtime, reply } = exchange;
  const user = await sessionUser(runtime, reply.request);
  return user ? sendTo(reply, firstPage(user)) : signInPage(exchange);
}

function outcomeOf(attempt: Awaited<ReturnType<typeof signIn>>): string {
  if (attempt.outcome !== 'accepted') return attempt.outcome;
  if (!attempt.result) return 'no-role';
  return attempt.result.awaits === 'second-factor' ? 'awaits-code' : 'accepted';
}

export async function submitSignIn(exchange: Exchange) {
  const { runtime, reply, terms, field, say } = exchange;
  const mobile = parseMobile(field('mobile'));
  if (mobile === undefined) return signInPage(exchange, { mobile: say('account.mobile_invalid') });

  const attempt = await signIn(runtime, mobile, field('password'), terms);
  audit(exchange, 'sign-in', mobile, outcomeOf(attempt));
  if (attempt.outcome !== 'accepted')
    return signInPage(exchange, faultsOf(exchange, attempt, { form: say('sign_in.wrong') }));
  if (!attempt.result) return signInPage(exchange, { form: say('sign_in.no_role') });
  await enterSession(runtime, reply, attempt.result);
  return sendTo(reply, firstPage(attempt.result));
}

export async function signOut(exchange: UserExchange) {
  const { runtime, reply, user } = exchange;
  await enterSession(runtime, reply, undefined);
  audit(exchange, 'sign-out', user.identity.mobile);
  return sendTo(reply, `${accountPaths.signIn}?notice=signed_out`);
}

/** A role that has just been taken away is no longer on offer, and the user stays as they are. */
export async function switchRole(exchange: UserExchange) {
  const { runtime, reply, settings, user, field } = exchange;
  const grant = user.grants.find(({ id }) => id === field('grant'));
  const isAnother = grant !== undefined && grant !== user.grant;
  const session = isAnother ? await changeRole(runtime, user, grant, settings.signIn) : undefined;
  if (session) {
    await enterSession(runtime, reply, session);
    audit(exchange, 'role-change', user.identity.mobile);
  }
  return sendTo(reply, firstPage(session));
}
