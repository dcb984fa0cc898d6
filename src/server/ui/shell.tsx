import type { ComponentChildren } from 'preact';
import { IconButton } from './buttons.tsx';
import { Icon, initialOf } from './icons.tsx';
import { Menu, type MenuEntry } from './menu.tsx';
import { uiTexts, useTexts } from './texts.ts';

interface BrandProps {
  readonly appName: string;
  /** Where the name leads. */
  readonly home?: string;
}

function Brand({ appName, home = '/' }: BrandProps) {
  return (
    <a class="brand" href={home}>
      <span class="brand-mark" aria-hidden="true">
        {initialOf(appName)}
      </span>
      <span class="brand-name">{appName}</span>
    </a>
  );
}

interface ShellProps extends BrandProps {
  /** With none, there is no side menu. */
  readonly menu: readonly MenuEntry[];
  /** The far end of the top bar, such as the account's menus. */
  readonly tools?: ComponentChildren;
  /** The bar stays on a phone if there is a menu, which could not be opened without it. */
  readonly hideTopBar?: boolean;
  readonly children: ComponentChildren;
}

/** The frame of every page that a signed-in user sees. It holds forms, so it cannot be inside one. */
export function Shell({ appName, home, menu, tools, hideTopBar, children }: ShellProps) {
  const translate = useTexts(uiTexts);
  const hasMenu = menu.length > 0;
  return (
    <div class={hasMenu ? 'shell shell-with-menu' : 'shell'} id="shell">
      <a class="skip-link" href="#content">
        {translate('page.skip')}
      </a>
      {hasMenu && (
        <nav class="side" id="side-menu" aria-label={translate('menu.title')}>
          <div class="side-header">
            <Brand appName={appName} home={home} />
            <IconButton
              type="button"
              icon="close"
              label={translate('page.close')}
              data-drawer="close"
            />
          </div>
          <Menu entries={menu} />
        </nav>
      )}
      <div class="shell-page">
        {(hasMenu || !hideTopBar) && (
          <header class={hideTopBar ? 'top-bar top-bar-narrow-only' : 'top-bar'}>
            {hasMenu && (
              <IconButton
                type="button"
                icon="menu"
                label={translate('menu.title')}
                aria-controls="side-menu"
                aria-expanded="false"
                data-drawer="open"
              />
            )}
            <Brand appName={appName} home={home} />
            {!hideTopBar && <div class="top-bar-tools">{tools}</div>}
          </header>
        )}
        <main class="content" id="content" tabindex={-1}>
          {children}
        </main>
      </div>
    </div>
  );
}

interface PanelProps extends BrandProps {
  readonly title: string;
  readonly description?: string;
  /** Below the card, such as a way back. */
  readonly after?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** The frame of a page with one thing to do or say, such as signing in. */
export function Panel({ appName, home, title, description, after, children }: PanelProps) {
  return (
    <main class="panel-page" id="content">
      <Brand appName={appName} home={home} />
      <div class="card panel stack">
        <div class="page-heading">
          <h1>{title}</h1>
          {description && <p class="muted">{description}</p>}
        </div>
        {children}
      </div>
      {after}
    </main>
  );
}

/** A person, by their initial if they have given a name. */
export function Avatar({ name }: { readonly name?: string }) {
  return (
    <span class="avatar" aria-hidden="true">
      {name ? initialOf(name) : <Icon source="user" />}
    </span>
  );
}
