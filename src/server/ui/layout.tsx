import type { ComponentChildren } from 'preact';
import type { Layout } from '../../model/index.ts';
import { classes } from './classes.ts';

interface Container {
  readonly id?: string;
  readonly children?: ComponentChildren;
}

/** Twelve columns, for `GridItem`s. */
export function Grid({ id, children }: Container) {
  return (
    <div class="grid" id={id}>
      {children}
    </div>
  );
}

/** Takes a whole row below its first breakpoint. */
export function GridItem({
  columns = {},
  offsets = {},
  id,
  children,
}: Container & Partial<Layout>) {
  const named = (kind: string, counts: Layout['columns']) =>
    Object.entries(counts).map(([breakpoint, count]) => `${kind}-${breakpoint}-${count}`);
  return (
    <div
      class={classes('grid-item', ...named('cols', columns), ...named('offset', offsets))}
      id={id}
    >
      {children}
    </div>
  );
}

/** One thing below another, evenly spaced. */
export function Stack({ id, children }: Container) {
  return (
    <div class="stack" id={id}>
      {children}
    </div>
  );
}

interface Headed {
  readonly description?: string;
  readonly actions?: ComponentChildren;
}

interface PageHeaderProps extends Headed {
  readonly title: string;
  /** Such as breadcrumbs. */
  readonly above?: ComponentChildren;
}

export function PageHeader({ title, description, above, actions }: PageHeaderProps) {
  return (
    <div class="page-header">
      <div class="page-heading">
        {above}
        <h1>{title}</h1>
        {description && <p class="muted">{description}</p>}
      </div>
      {actions && <div class="button-row">{actions}</div>}
    </div>
  );
}

interface CardProps extends Container, Headed {
  readonly title?: string;
  /** For content that runs from edge to edge, such as a table or a map. */
  readonly flush?: boolean;
}

export function Card({ id, title, description, actions, flush, children }: CardProps) {
  return (
    <section class="card" id={id}>
      {(title ?? actions) && (
        <div class="card-header">
          <div>
            {title && <h2>{title}</h2>}
            {description && <p class="muted">{description}</p>}
          </div>
          {actions && <div class="button-row">{actions}</div>}
        </div>
      )}
      <div class={flush ? 'card-flush' : 'card-body'}>{children}</div>
    </section>
  );
}
