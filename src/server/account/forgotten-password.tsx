import { resetCodeMinutes, resetPassword, sendResetCode } from '../../services/identities/index.ts';
import { Button, Notice, TextField } from '../ui/index.ts';
import {
  audit,
  type AccountRequest,
  type FormErrors,
  errorsOf,
  hasErrors,
  refuseThrottled,
  sendPanel,
} from './account-request.tsx';
import { checkNewPassword, Form, MobileField, NewPasswordFields } from './form-fields.tsx';
import { accountPaths } from './paths.ts';
import { sendTo } from './signed-in.ts';
import { typedMobile } from './typed-mobile.ts';

function Links({
  translate,
  to,
  label,
}: Pick<AccountRequest, 'translate'> & Readonly<Record<'to' | 'label', string>>) {
  return (
    <p class="panel-links">
      <a href={to}>{label}</a>
      <a href={accountPaths.signIn}>{translate('sign_in.back')}</a>
    </p>
  );
}

export function showForgotten(account: AccountRequest, errors: FormErrors<'mobile'> = {}) {
  const { translate, field } = account;
  return sendPanel(account, {
    title: translate('forgotten.title'),
    description: translate('forgotten.introduction'),
    errors,
    content: (
      <Form action={accountPaths.forgotten}>
        <MobileField value={field('mobile')} error={errors.mobile} />
        <Button tone="primary" wide>
          {translate('forgotten.submit')}
        </Button>
      </Form>
    ),
    after: (
      <Links
        translate={translate}
        to={accountPaths.reset}
        label={translate('forgotten.have_code')}
      />
    ),
  });
}

/** Answers with the next form rather than a redirect, which would put the number in a URL. */
export async function submitForgotten(account: AccountRequest) {
  const { runtime, settings, address, translate } = account;
  const mobile = await typedMobile(account);
  if (mobile === undefined)
    return showForgotten(account, { mobile: translate('account.mobile_invalid') });
  const throttled = await sendResetCode(runtime, settings, { mobile, address });
  audit(account, 'reset-request', mobile, throttled?.outcome);
  if (throttled) return showForgotten(account, refuseThrottled(account, throttled));
  return showReset(account, {}, translate('forgotten.sent', { minutes: resetCodeMinutes }));
}

type ResetErrors = FormErrors<'mobile' | 'code' | 'password' | 'repeat'>;

export function showReset(account: AccountRequest, errors: ResetErrors = {}, notice?: string) {
  const { translate, field } = account;
  return sendPanel(account, {
    title: translate('password.title'),
    errors,
    content: (
      <Form action={accountPaths.reset}>
        {notice && <Notice announce>{notice}</Notice>}
        <MobileField value={field('mobile')} error={errors.mobile} />
        <TextField
          id="code"
          name="code"
          label={translate('forgotten.code')}
          inputmode="numeric"
          autocomplete="one-time-code"
          autofocus={notice !== undefined}
          required
          value={field('code')}
          error={errors.code}
        />
        <NewPasswordFields errors={errors} />
        <Button tone="primary" wide>
          {translate('password.submit')}
        </Button>
      </Form>
    ),
    after: (
      <Links
        translate={translate}
        to={accountPaths.forgotten}
        label={translate('forgotten.again')}
      />
    ),
  });
}

export async function submitReset(account: AccountRequest) {
  const { runtime, reply, address, field, translate } = account;
  const mobile = await typedMobile(account);
  if (mobile === undefined)
    return showReset(account, { mobile: translate('account.mobile_invalid') });
  const errors = checkNewPassword(account, mobile);
  if (hasErrors(errors)) return showReset(account, errors);

  const attempt = await resetPassword(
    runtime,
    { mobile, address },
    field('code'),
    field('password'),
  );
  audit(account, 'password-reset', mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showReset(account, errorsOf(account, attempt, { code: translate('forgotten.wrong') }));
  return sendTo(reply, `${accountPaths.signIn}?notice=reset`);
}
