import { changePassword } from '../../../services/identities/index.ts';
import { Card } from '../../ui/index.ts';
import { hasFaults } from '../exchange.tsx';
import { checkNewPassword, Form, NewPasswordFields } from '../form-parts.tsx';
import { accountPaths } from '../paths.ts';
import { enterSession } from '../signed-in.ts';
import { type ProofField, proofFields, withProof } from './proof.tsx';
import { backWith, type Section, Submit } from './section.tsx';

export const password: Section<ProofField | 'password' | 'repeat'> = {
  path: accountPaths.password,

  async render(exchange, faults = {}) {
    const { user, say } = exchange;
    return (
      <Card title={say('profile.password')} description={say('profile.password_hint')}>
        <Form action={this.path} user={user}>
          {await proofFields(exchange, 'password', faults)}
          <NewPasswordFields faults={faults} />
          <Submit label={say('password.submit')} />
        </Form>
      </Card>
    );
  },

  async submit(exchange) {
    const { runtime, reply, terms, user, field, say } = exchange;
    const faults =
      field('password') === field('present')
        ? { password: say('password.unchanged') }
        : checkNewPassword(exchange, user.identity.mobile);
    if (hasFaults(faults)) return { faults };

    const proved = await withProof(exchange, 'password-change', (context) =>
      changePassword(context, user, field('password'), terms),
    );
    if ('faults' in proved) return proved;
    await enterSession(runtime, reply, proved.result);
    return backWith('password_saved');
  },
};
