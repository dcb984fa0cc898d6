import { isEmailAddress } from '../../../model/index.ts';
import { storeEmail } from '../../../services/identities/index.ts';
import { Card, TextField } from '../../ui/index.ts';
import { Form } from '../form-fields.tsx';
import { accountPaths } from '../paths.ts';
import {
  type ReauthenticationField,
  reauthenticationFields,
  withReauthentication,
} from './reauthentication.tsx';
import { redirectWithNotice, type Section, Submit } from './section.tsx';

/** Whoever reads this address can reset the password, so changing it needs reauthentication. */
export const email: Section<ReauthenticationField | 'email'> = {
  path: accountPaths.email,

  async render(account, errors) {
    const { user, translate, field } = account;
    return (
      <Card title={translate('profile.email')} description={translate('profile.email_hint')}>
        <Form action={this.path} user={user}>
          <TextField
            id="email"
            name="email"
            type="email"
            label={translate('profile.email_address')}
            autocomplete="email"
            value={errors ? field('email') : (user.identity.email ?? '')}
            error={errors?.email}
          />
          {await reauthenticationFields(account, 'email', errors)}
          <Submit label={translate('profile.email_submit')} />
        </Form>
      </Card>
    );
  },

  async submit(account) {
    const { user, field, translate } = account;
    const address = field('email').trim() || null;
    if (address !== null && !isEmailAddress(address))
      return { errors: { email: translate('profile.email_invalid') } };
    const reauthenticated = await withReauthentication(account, 'email-change', (context) =>
      storeEmail(context, user.identity, address),
    );
    return 'errors' in reauthenticated ? reauthenticated : redirectWithNotice('email_saved');
  },
};
