import { isEmailAddress } from '../../../model/index.ts';
import { storeEmail } from '../../../services/identities/index.ts';
import { Card, TextField } from '../../ui/index.ts';
import { Form } from '../form-parts.tsx';
import { accountPaths } from '../paths.ts';
import { type ProofField, proofFields, withProof } from './proof.tsx';
import { backWith, type Section, Submit } from './section.tsx';

/** Whoever reads this address can reset the password, so changing it takes proof. */
export const email: Section<ProofField | 'email'> = {
  path: accountPaths.email,

  async render(exchange, faults) {
    const { user, say, field } = exchange;
    return (
      <Card title={say('profile.email')} description={say('profile.email_hint')}>
        <Form action={this.path} user={user}>
          <TextField
            id="email"
            name="email"
            type="email"
            label={say('profile.email_address')}
            autocomplete="email"
            value={faults ? field('email') : (user.identity.email ?? '')}
            error={faults?.email}
          />
          {await proofFields(exchange, 'email', faults)}
          <Submit label={say('profile.email_submit')} />
        </Form>
      </Card>
    );
  },

  async submit(exchange) {
    const { user, field, say } = exchange;
    const address = field('email').trim() || null;
    if (address !== null && !isEmailAddress(address))
      return { faults: { email: say('profile.email_invalid') } };
    const proved = await withProof(exchange, 'email-change', (context) =>
      storeEmail(context, user.identity, address),
    );
    return 'faults' in proved ? proved : backWith('email_saved');
  },
};
