import { hasKeys } from '../../../services/credentials/index.ts';
import {
  startAuthenticatedSession,
  beginEnrolment,
  identityDatabaseIn,
  identityDatabaseOf,
  recoveryCodesLeft,
  removeSecondFactor,
  requiresSecondFactor,
} from '../../../services/identities/index.ts';
import { Badge, Button, ButtonRow, Card } from '../../ui/index.ts';
import type { SignedInRequest } from '../account-request.tsx';
import { Form } from '../form-fields.tsx';
import { accountPaths } from '../paths.ts';
import { replaceSession } from '../signed-in.ts';
import {
  type ReauthenticationField,
  reauthenticationFields,
  withReauthentication,
} from './reauthentication.tsx';
import { redirectWithNotice, type Section, type Submitted } from './section.tsx';

const isRequired = ({ runtime, settings, user }: SignedInRequest) =>
  requiresSecondFactor(runtime, settings.signIn, user.grants);

export const secondFactor: Section<ReauthenticationField> = {
  path: accountPaths.secondFactor,

  async render(account, errors) {
    const { runtime, keys, user, translate } = account;
    if (!hasKeys(keys)) return null;
    const left = await recoveryCodesLeft(identityDatabaseOf(runtime), user.identity);
    const isOn = left !== undefined;
    const state = (
      <Badge tone={isOn ? 'success' : 'neutral'}>
        {translate(isOn ? 'second_factor.on' : 'second_factor.off')}
      </Badge>
    );
    return (
      <Card
        title={translate('second_factor.title')}
        description={translate('second_factor.hint')}
        actions={state}
      >
        <Form action={this.path} user={user}>
          {isOn && <p>{translate('second_factor.codes_left', { count: left })}</p>}
          {await reauthenticationFields(account, 'second-factor', errors)}
          <ButtonRow>
            <Button tone="primary">
              {translate(isOn ? 'second_factor.replace' : 'second_factor.set_up')}
            </Button>
            {isOn && !isRequired(account) && (
              <Button name="change" value="remove">
                {translate('second_factor.remove')}
              </Button>
            )}
          </ButtonRow>
        </Form>
      </Card>
    );
  },

  async submit(account) {
    const { keys, user, field, translate } = account;
    const isRemoval = field('change') === 'remove';
    if (isRemoval ? isRequired(account) : !hasKeys(keys))
      return { errors: { form: translate('account.stale') } };
    if (isRemoval) return remove(account);
    const reauthenticated = await withReauthentication(account, 'enrolment-request', (context) =>
      beginEnrolment(identityDatabaseIn(context), user, keys),
    );
    return 'errors' in reauthenticated ? reauthenticated : { goTo: accountPaths.enrolment };
  },
};

async function remove(account: SignedInRequest): Promise<Submitted<ReauthenticationField>> {
  const { runtime, reply, sessionOptions, user } = account;
  const reauthenticated = await withReauthentication(
    account,
    'second-factor-removal',
    async (context) => {
      await removeSecondFactor(identityDatabaseIn(context), user.identity);
      return startAuthenticatedSession(context, user.identity, sessionOptions, user.grant);
    },
  );
  if ('errors' in reauthenticated) return reauthenticated;
  await replaceSession(runtime, reply, reauthenticated.result);
  return redirectWithNotice('second_factor_removed');
}
