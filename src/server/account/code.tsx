/** The second step of signing in, for a user who has a second factor. */
import { admit, withSecondFactor } from '../../services/identities/index.ts';
import { Button } from '../ui/index.ts';
import { audit, type Faults, faultsOf, sendPanel, type UserExchange } from './exchange.tsx';
import { CodeField, Form, SignOutLink } from './form-parts.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { enterSession, sendTo } from './signed-in.ts';

export function showCode(exchange: UserExchange, faults: Faults<'code'> = {}) {
  const { user, say } = exchange;
  return sendPanel(exchange, {
    title: say('code.title'),
    description: say('code.introduction'),
    faults,
    content: (
      <Form action={accountPaths.code} user={user}>
        <CodeField id="code" error={faults.code} autofocus />
        <Button tone="primary" wide>
          {say('sign_in.submit')}
        </Button>
      </Form>
    ),
    after: <SignOutLink user={user} />,
  });
}

export async function submitCode(exchange: UserExchange) {
  const { runtime, reply, address, keys, terms, user, field, say } = exchange;
  const { identity, grant } = user;
  const given = { code: field('code'), address, keys };
  const attempt = await withSecondFactor(runtime, user, given, (context) =>
    admit(context, identity, terms, grant),
  );
  const isRecovery = attempt.outcome === 'accepted' && attempt.kind === 'recovery';
  audit(exchange, isRecovery ? 'recovery-code' : 'second-factor', identity.mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showCode(exchange, faultsOf(exchange, attempt, { code: say('code.wrong') }));
  await enterSession(runtime, reply, attempt.result);
  return sendTo(reply, firstPage(attempt.result));
}
