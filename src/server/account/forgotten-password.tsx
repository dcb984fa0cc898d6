import {
  parseMobile,
  resetCodeMinutes,
  resetPassword,
  sendResetCode,
} from '../../services/identities/index.ts';
import { Button, Notice, TextField } from '../ui/index.ts';
import {
  audit,
  type Exchange,
  type Faults,
  faultsOf,
  hasFaults,
  refuseThrottled,
  sendPanel,
} from './exchange.tsx';
import { checkNewPassword, Form, MobileField, NewPasswordFields } from './form-parts.tsx';
import { accountPaths } from './paths.ts';
import { sendTo } from './signed-in.ts';

function Links({
  say,
  to,
  label,
}: Pick<Exchange, 'say'> & Readonly<Record<'to' | 'label', string>>) {
  return (
    <p class="panel-links">
      <a href={to}>{label}</a>
      <a href={accountPaths.signIn}>{say('sign_in.back')}</a>
    </p>
  );
}

export function showForgotten(exchange: Exchange, faults: Faults<'mobile'> = {}) {
  const { say, field } = exchange;
  return sendPanel(exchange, {
    title: say('forgotten.title'),
    description: say('forgotten.introduction'),
    faults,
    content: (
      <Form action={accountPaths.forgotten}>
        <MobileField value={field('mobile')} error={faults.mobile} />
        <Button tone="primary" wide>
          {say('forgotten.submit')}
        </Button>
      </Form>
    ),
    after: <Links say={say} to={accountPaths.reset} label={say('forgotten.have_code')} />,
  });
}

/** Answers with the next form rather than a redirect, which would put the number in a URL. */
export async function submitForgotten(exchange: Exchange) {
  const { runtime, settings, address, field, say } = exchange;
  const mobile = parseMobile(field('mobile'));
  if (mobile === undefined)
    return showForgotten(exchange, { mobile: say('account.mobile_invalid') });
  const throttled = await sendResetCode(runtime, settings, { mobile, address });
  audit(exchange, 'reset-request', mobile, throttled?.outcome);
  if (throttled) return showForgotten(exchange, refuseThrottled(exchange, throttled));
  return showReset(exchange, {}, say('forgotten.sent', { minutes: resetCodeMinutes }));
}

type ResetFaults = Faults<'mobile' | 'code' | 'password' | 'repeat'>;

export function showReset(exchange: Exchange, faults: ResetFaults = {}, news?: string) {
  const { say, field } = exchange;
  return sendPanel(exchange, {
    title: say('password.title'),
    faults,
    content: (
      <Form action={accountPaths.reset}>
        {news && <Notice announce>{news}</Notice>}
        <MobileField value={field('mobile')} error={faults.mobile} />
        <TextField
          id="code"
          name="code"
          label={say('forgotten.code')}
          inputmode="numeric"
          autocomplete="one-time-code"
          autofocus={news !== undefined}
          required
          value={field('code')}
          error={faults.code}
        />
        <NewPasswordFields faults={faults} />
        <Button tone="primary" wide>
          {say('password.submit')}
        </Button>
      </Form>
    ),
    after: <Links say={say} to={accountPaths.forgotten} label={say('forgotten.again')} />,
  });
}

export async function submitReset(exchange: Exchange) {
  const { runtime, reply, address, field, say } = exchange;
  const mobile = parseMobile(field('mobile'));
  if (mobile === undefined) return showReset(exchange, { mobile: say('account.mobile_invalid') });
  const faults = checkNewPassword(exchange, mobile);
  if (hasFaults(faults)) return showReset(exchange, faults);

  const attempt = await resetPassword(
    runtime,
    { mobile, address },
    field('code'),
    field('password'),
  );
  audit(exchange, 'password-reset', mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showReset(exchange, faultsOf(exchange, attempt, { code: say('forgotten.wrong') }));
  return sendTo(reply, `${accountPaths.signIn}?notice=reset`);
}
