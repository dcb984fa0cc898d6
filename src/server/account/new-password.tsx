/** The page on which a user with a temporary password, or a forced reset, must choose a new one. */
import { changePassword, inSession, isCurrentPassword } from '../../services/identities/index.ts';
import { Button } from '../ui/index.ts';
import { audit, hasErrors, sendPanel, type SignedInRequest } from './account-request.tsx';
import {
  checkNewPassword,
  Form,
  type NewPasswordErrors,
  NewPasswordFields,
  SignOutLink,
  Username,
} from './form-fields.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { replaceSession, sendTo } from './signed-in.ts';

export function showNewPassword(account: SignedInRequest, errors: NewPasswordErrors = {}) {
  const { user, translate } = account;
  return sendPanel(account, {
    title: translate('password.title'),
    description: translate('password.introduction'),
    errors,
    content: (
      <Form action={accountPaths.newPassword} user={user}>
        <Username user={user} />
        <NewPasswordFields errors={errors} />
        <Button tone="primary" wide>
          {translate('password.submit')}
        </Button>
      </Form>
    ),
    after: <SignOutLink user={user} />,
  });
}

export async function submitNewPassword(account: SignedInRequest) {
  const { runtime, reply, sessionOptions, user, field, translate } = account;
  const { mobile } = user.identity;
  const errors = checkNewPassword(account, mobile);
  if (hasErrors(errors)) return showNewPassword(account, errors);
  if (await isCurrentPassword(runtime, mobile, field('password'))) {
    return showNewPassword(account, { password: translate('password.unchanged') });
  }
  const session = await inSession(runtime, user, (context) =>
    changePassword(context, user, field('password'), sessionOptions),
  );
  if (session) audit(account, 'password-change', mobile);
  await replaceSession(runtime, reply, session);
  return sendTo(reply, firstPage(session));
}
