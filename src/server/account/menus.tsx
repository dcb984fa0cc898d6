import type { VNode } from 'preact';
import type { Runtime } from '../../runtime/index.ts';
import { fullName, roleNameOf } from '../../services/identities/index.ts';
import { Avatar, Dropdown, DropdownItem, Icon, uiTexts, useTexts } from '../ui/index.ts';
import { CsrfInput } from './csrf.tsx';
import { accountPaths } from './paths.ts';
import type { SignedInUser } from './signed-in.ts';

interface MenusProps {
  readonly user: SignedInUser;
  /** In the order of the user's grants. */
  readonly roleNames: readonly string[];
}

/**
 * The `tools` of the `Shell`: the role switcher and the account's menu. Call it outside any
 * transaction, since `@RoleName` functions run in their own.
 */
export async function accountMenus(runtime: Runtime, user: SignedInUser): Promise<VNode> {
  const { identity, grants } = user;
  const names = await Promise.all(grants.map((grant) => roleNameOf(runtime, { identity, grant })));
  return <AccountMenus user={user} roleNames={distinctRoleNames(names)} />;
}

/** One person may hold two objects of the same role. */
function distinctRoleNames(names: readonly string[]): string[] {
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} (${earlier + 1})`;
  });
}

function AccountMenus({ user, roleNames }: MenusProps) {
  const translate = useTexts(uiTexts);
  const { identity, grant, grants } = user;
  const name = fullName(identity);
  const role = roleNames[grants.indexOf(grant)];
  const switcher = (
    <>
      <Icon source="switch" />
      <span class="visually-hidden">{translate('menu.switch_role')}: </span>
      <span class="top-bar-text">{role}</span>
    </>
  );
  const account = (
    <>
      <Avatar name={name} />
      <span class="visually-hidden">{translate('menu.account')}: </span>
      <span class="top-bar-text">{name ?? (grants.length > 1 ? identity.mobile : role)}</span>
    </>
  );
  return (
    <>
      {grants.length > 1 && (
        <Dropdown appearance="text" label={switcher}>
          <p class="dropdown-heading">{translate('menu.switch_role')}</p>
          <form method="post" action={accountPaths.role} hx-boost="false" data-once>
            <CsrfInput user={user} />
            {grants.map(({ id }, index) => (
              <DropdownItem name="grant" value={id} aria-current={id === grant.id || undefined}>
                {roleNames[index]}
              </DropdownItem>
            ))}
          </form>
        </Dropdown>
      )}
      <Dropdown appearance="text" label={account}>
        <p class="dropdown-heading">
          <strong>{name ?? identity.mobile}</strong>
          {role}
        </p>
        <DropdownItem icon="user" href={accountPaths.profile} hx-boost="false">
          {translate('menu.profile')}
        </DropdownItem>
        <form method="post" action={accountPaths.signOut} hx-boost="false" data-once>
          <CsrfInput user={user} />
          <DropdownItem icon="sign-out">{translate('menu.sign_out')}</DropdownItem>
        </form>
      </Dropdown>
    </>
  );
}
