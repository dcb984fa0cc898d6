/** The profile page is a list of sections, each a card with one form. */
import type { VNode } from 'preact';
import { Button, ButtonRow } from '../../ui/index.ts';
import type { FormErrors, SignedInRequest } from '../account-request.tsx';
import { accountPaths } from '../paths.ts';

export interface Section<Field extends string = string> {
  /** Where its form is sent. */
  readonly path: string;
  /** It is given errors only if its own form was sent. */
  render(account: SignedInRequest, errors?: FormErrors<Field>): Promise<VNode | null> | VNode;
  submit(account: SignedInRequest): Promise<Submitted<Field>>;
}

export type Submitted<Field extends string> =
  { readonly errors: FormErrors<Field> } | { readonly goTo: string };

export const notices = [
  'saved',
  'password_saved',
  'email_saved',
  'second_factor_removed',
  'sessions_ended',
] as const;

export function redirectWithNotice(notice: (typeof notices)[number]) {
  return { goTo: `${accountPaths.profile}?notice=${notice}` };
}

export function Submit({ label }: { readonly label: string }) {
  return (
    <ButtonRow>
      <Button tone="primary">{label}</Button>
    </ButtonRow>
  );
}
