import type { ComponentChildren } from 'preact';
import { passwordLengths, weaknessOf } from '../../services/identities/index.ts';
import { Button, TextField, type TextFieldProps, uiTexts, useTexts } from '../ui/index.ts';
import type { AccountRequest, FormErrors } from './account-request.tsx';
import { CsrfInput } from './csrf.tsx';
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
  const translate = useTexts(accountTexts);
  return (
    <TextField
      id="mobile"
      name="mobile"
      type="tel"
      label={translate('account.mobile')}
      description={translate('account.mobile_hint')}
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
  const translate = useTexts(accountTexts);
  return (
    <TextField
      name="code"
      label={translate('code.label')}
      description={translate('code.hint')}
      autocomplete="one-time-code"
      required
      {...props}
    />
  );
}

/** Lets a user leave a page that they must complete before they can use the app. */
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

export type NewPasswordErrors = FormErrors<'password' | 'repeat'>;

export function NewPasswordFields({ errors }: { readonly errors: NewPasswordErrors }) {
  const translate = useTexts(accountTexts);
  const common = { type: 'password', autocomplete: 'new-password', required: true };
  return (
    <>
      <TextField
        id="password"
        name="password"
        label={translate('password.new')}
        description={translate('password.hint', passwordLengths)}
        error={errors.password}
        {...common}
      />
      <TextField
        id="repeat"
        name="repeat"
        label={translate('password.repeat')}
        error={errors.repeat}
        {...common}
      />
    </>
  );
}

export function checkNewPassword(
  { field, translate, settings }: AccountRequest,
  mobile: string,
): NewPasswordErrors {
  const weakness = weaknessOf(field('password'), mobile, settings.name);
  if (weakness) return { password: translate(`password.${weakness}`, passwordLengths) };
  return field('repeat') === field('password') ? {} : { repeat: translate('password.mismatch') };
}
