/** The page that stands between a temporary password, or a forced reset, and the app. */
import { changePassword, inSession, isPresentPassword } from '../../services/identities/index.ts';
import { Button } from '../ui/index.ts';
import { audit, hasFaults, sendPanel, type UserExchange } from './exchange.tsx';
import {
  checkNewPassword,
  Form,
  type NewPasswordFaults,
  NewPasswordFields,
  SignOutLink,
  Username,
} from './form-parts.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { enterSession, sendTo } from './signed-in.ts';

export function showNewPassword(exchange: UserExchange, faults: NewPasswordFaults = {}) {
  const { user, say } = exchange;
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
    after: <SignOutLink user={user} />,
  });
}

export async function submitNewPassword(exchange: UserExchange) {
  const { runtime, reply, terms, user, field, say } = exchange;
  const { mobile } = user.identity;
  const faults = checkNewPassword(exchange, mobile);
  if (hasFaults(faults)) return showNewPassword(exchange, faults);
  if (await isPresentPassword(runtime, mobile, field('password'))) {
    return showNewPassword(exchange, { password: say('password.unchanged') });
  }
  const session = await inSession(runtime, user, (context) =>
    changePassword(context, user, field('password'), terms),
  );
  if (session) audit(exchange, 'password-change', mobile);
  await enterSession(runtime, reply, session);
  return sendTo(reply, firstPage(session));
}
