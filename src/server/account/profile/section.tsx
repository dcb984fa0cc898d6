/** The profile page is a list of sections, each a card with one form. */
import type { VNode } from 'preact';
import { Button, ButtonRow } from '../../ui/index.ts';
import type { Faults, UserExchange } from '../exchange.tsx';
import { accountPaths } from '../paths.ts';

export interface Section<Field extends string = string> {
  /** Where its form is sent. */
  readonly path: string;
  /** It is given faults only if its own form was sent. */
  render(exchange: UserExchange, faults?: Faults<Field>): Promise<VNode | null> | VNode;
  submit(exchange: UserExchange): Promise<Submitted<Field>>;
}

export type Submitted<Field extends string> =
  { readonly faults: Faults<Field> } | { readonly goTo: string };

export const notices = [
  'saved',
  'password_saved',
  'email_saved',
  'second_factor_removed',
  'sessions_ended',
] as const;

export function backWith(notice: (typeof notices)[number]) {
  return { goTo: `${accountPaths.profile}?notice=${notice}` };
}

export function Submit({ label }: { readonly label: string }) {
  return (
    <ButtonRow>
      <Button tone="primary">{label}</Button>
    </ButtonRow>
  );
}
