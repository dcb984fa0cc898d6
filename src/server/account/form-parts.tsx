import type { ComponentChildren } from 'preact';
import { passwordLengths, weaknessOf } from '../../services/identities/index.ts';
import { Button, TextField, type TextFieldProps, uiTexts, useTexts } from '../ui/index.ts';
import type { Exchange, Faults } from './exchange.tsx';
import { CsrfInput } from './forgery.tsx';
import { accountPaths } from './paths.ts';
import type { SignedInUser } from './signed-in.ts';
import { accountTexts } from './texts.ts';

interface FormProps {
  readonly action: string;
  readonly user?: SignedInUser;
  readonly children: ComponentChildren;
}

/** A plain form, which works without scripts. */
export function Form({ action, user, children }: FormProps) {
  return (
    <form class="stack" method="post" action={action} data-once>
      {user && <CsrfInput user={user} />}
      {children}
    </form>
  );
}

interface MobileFieldProps {
  readonly value: string;
  readonly error?: string;
}

export function MobileField({ value, error }: MobileFieldProps) {
  const say = useTexts(accountTexts);
  return (
    <TextField
      id="mobile"
      name="mobile"
      type="tel"
      label={say('account.mobile')}
      description={say('account.mobile_hint')}
      autocomplete="username"
      autofocus={value === ''}
      required
      value={value}
      error={error}
    />
  );
}

/** It has no numeric keyboard, since it also takes a recovery code. */
export function CodeField(props: Pick<TextFieldProps, 'id' | 'error' | 'autofocus'>) {
  const say = useTexts(accountTexts);
  return (
    <TextField
      name="code"
      label={say('code.label')}
      description={say('code.hint')}
      autocomplete="one-time-code"
      required
      {...props}
    />
  );
}

/** The way out of a page that stands between a password and the app. */
export function SignOutLink({ user }: { readonly user: SignedInUser }) {
  return (
    <Form action={accountPaths.signOut} user={user}>
      <Button appearance="text" tone="primary">
        {useTexts(uiTexts)('menu.sign_out')}
      </Button>
    </Form>
  );
}

/** Tells a password manager whose password the form holds. */
export function Username({ user }: { readonly user: SignedInUser }) {
  return <input type="text" autocomplete="username" value={user.identity.mobile} hidden />;
}

export type NewPasswordFaults = Faults<'password' | 'repeat'>;

export function NewPasswordFields({ faults }: { readonly faults: NewPasswordFaults }) {
  const say = useTexts(accountTexts);
  const common = { type: 'password', autocomplete: 'new-password', required: true };
  return (
    <>
      <TextField
        id="password"
        name="password"
        label={say('password.new')}
        description={say('password.hint', passwordLengths)}
        error={faults.password}
        {...common}
      />
      <TextField
        id="repeat"
        name="repeat"
        label={say('password.repeat')}
        error={faults.repeat}
        {...common}
      />
    </>
  );
}

export function checkNewPassword(
  { field, say, settings }: Exchange,
  mobile: string,
): NewPasswordFaults {
  const weakness = weaknessOf(field('password'), mobile, settings.name);
  if (weakness) return { password: say(`password.${weakness}`, passwordLengths) };
  return field('repeat') === field('password') ? {} : { repeat: say('password.mismatch') };
}
