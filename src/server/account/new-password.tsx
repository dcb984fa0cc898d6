/** The page that stands between a temporary password, or a forced reset, and the app. */
import { changePassword, isPresentPassword } from '../../services/identities/index.ts';
import { Button, uiTexts } from '../ui/index.ts';
import { wording } from '../../model/index.ts';
import { audit, hasFaults, sendPanel, type UserExchange } from './exchange.tsx';
import {
  checkNewPassword,
  Form,
  type NewPasswordFaults,
  NewPasswordFields,
  Username,
} from './form-parts.tsx';
import { accountPaths } from './paths.ts';
import { enterSession, sendTo } from './signed-in.ts';

export function showNewPassword(exchange: UserExchange, faults: NewPasswordFaults = {}) {
  const { user, say, language } = exchange;
  return sendPanel(exchange, {
    title: say('password.title'),
    description: say('password.introduction'),
    faults,
    content: (
      <Form action={accountPaths.newPassword} user={user}>
        <Username user={user} />
        <NewPasswordFields faults={faults} />
        <Button tone="primary" wide>
          {say('password.submit')}
        </Button>
      </Form>
    ),
    after: (
      <Form action={accountPaths.signOut} user={user}>
        <Button appearance="text" tone="primary">
          {wording(uiTexts, language)('menu.sign_out')}
        </Button>
      </Form>
    ),
  });
}

export async function submitNewPassword(exchange: UserExchange) {
  const { runtime, reply, settings, user, field, say } = exchange;
  const { mobile } = user.identity;
  const faults = checkNewPassword(exchange, mobile);
  if (hasFaults(faults)) return showNewPassword(exchange, faults);
  if (await isPresentPassword(runtime, mobile, field('password'))) {
    return showNewPassword(exchange, { password: say('password.unchanged') });
  }
  const token = await runtime.transaction({ actor: user.actor }, (x) =>
    changePassword(x, user, field('password'), settings.sessions),
  );
  audit(exchange, 'password-change', mobile);
  await enterSession(runtime, reply, token);
  return sendTo(reply, '/');
}
