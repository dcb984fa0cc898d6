/** The second step of signing in, for a user who has a second factor. */
import { startAuthenticatedSession, withSecondFactor } from '../../services/identities/index.ts';
import { Button } from '../ui/index.ts';
import {
  audit,
  type FormErrors,
  errorsOf,
  sendPanel,
  type SignedInRequest,
} from './account-request.tsx';
import { CodeField, Form, SignOutLink } from './form-fields.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { replaceSession, sendTo } from './signed-in.ts';

export function showCode(account: SignedInRequest, errors: FormErrors<'code'> = {}) {
  const { user, translate } = account;
  return sendPanel(account, {
    title: translate('code.title'),
    description: translate('code.introduction'),
    errors,
    content: (
      <Form action={accountPaths.code} user={user}>
        <CodeField id="code" error={errors.code} autofocus />
        <Button tone="primary" wide>
          {translate('sign_in.submit')}
        </Button>
      </Form>
    ),
    after: <SignOutLink user={user} />,
  });
}

export async function submitCode(account: SignedInRequest) {
  const { runtime, reply, address, keys, sessionOptions, user, field, translate } = account;
  const { identity, grant } = user;
  const given = { code: field('code'), address, keys };
  const attempt = await withSecondFactor(runtime, user, given, (context) =>
    startAuthenticatedSession(context, identity, sessionOptions, grant),
  );
  const isRecovery = attempt.outcome === 'accepted' && attempt.kind === 'recovery';
  audit(account, isRecovery ? 'recovery-code' : 'second-factor', identity.mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showCode(account, errorsOf(account, attempt, { code: translate('code.wrong') }));
  await replaceSession(runtime, reply, attempt.result);
  return sendTo(reply, firstPage(attempt.result));
}
