import { changePassword } from '../../../services/identities/index.ts';
import { Card } from '../../ui/index.ts';
import { hasErrors } from '../account-request.tsx';
import { checkNewPassword, Form, NewPasswordFields } from '../form-fields.tsx';
import { accountPaths } from '../paths.ts';
import { replaceSession } from '../signed-in.ts';
import {
  type ReauthenticationField,
  reauthenticationFields,
  withReauthentication,
} from './reauthentication.tsx';
import { redirectWithNotice, type Section, Submit } from './section.tsx';

export const password: Section<ReauthenticationField | 'password' | 'repeat'> = {
  path: accountPaths.password,

  async render(account, errors = {}) {
    const { user, translate } = account;
    return (
      <Card title={translate('profile.password')} description={translate('profile.password_hint')}>
        <Form action={this.path} user={user}>
          {await reauthenticationFields(account, 'password', errors)}
          <NewPasswordFields errors={errors} />
          <Submit label={translate('password.submit')} />
        </Form>
      </Card>
    );
  },

  async submit(account) {
    const { runtime, reply, sessionOptions, user, field, translate } = account;
    const errors =
      field('password') === field('present')
        ? { password: translate('password.unchanged') }
        : checkNewPassword(account, user.identity.mobile);
    if (hasErrors(errors)) return { errors };

    const reauthenticated = await withReauthentication(account, 'password-change', (context) =>
      changePassword(context, user, field('password'), sessionOptions),
    );
    if ('errors' in reauthenticated) return reauthenticated;
    await replaceSession(runtime, reply, reauthenticated.result);
    return redirectWithNotice('password_saved');
  },
};
