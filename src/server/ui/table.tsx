import type { ComponentChildren } from 'preact';
import { useContext } from 'preact/hooks';
import { normaliseLocale } from '../../model/index.ts';
import { Button, IconButton, type Press, Pressable } from './buttons.tsx';
import { classes } from './classes.ts';
import { Icon } from './icons.tsx';
import { LanguageContext, uiTexts, useTexts } from './texts.ts';

export interface TableColumn {
  readonly heading: string;
  /**
   * Numbers line up on the right. Unbroken texts stay on one line, as do short ones while the table
   * fits, and long ones are given room to wrap in. The heading of actions is left to screen readers.
   */
  readonly kind?: 'number' | 'unbroken' | 'short' | 'long' | 'actions';
  readonly sorted?: 'ascending' | 'descending';
  /** What pressing the heading does. */
  readonly sort?: Press;
}

interface DataTableProps {
  /** Its name, for screen readers. */
  readonly label: string;
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly ComponentChildren[])[];
  /** Shown in place of no rows. */
  readonly empty: ComponentChildren;
}

const sortIcons = { ascending: 'arrow-up', descending: 'arrow-down' } as const;

function Heading({ heading, kind, sorted, sort }: TableColumn) {
  return (
    <th scope="col" class={kind && `cell-${kind}`} aria-sort={sorted}>
      {sort ? (
        <Pressable class="table-sort" {...sort}>
          {heading}
          <Icon source={sorted ? sortIcons[sorted] : 'sort'} />
        </Pressable>
      ) : (
        <span class={kind === 'actions' ? 'visually-hidden' : 'table-heading'}>{heading}</span>
      )}
    </th>
  );
}

/** Belongs in a flush `Card`. On a phone each row becomes a list of labelled values. */
export function DataTable({ label, columns, rows, empty }: DataTableProps) {
  if (rows.length === 0) return <>{empty}</>;
  const isHeadless = columns.every(
    ({ heading, kind }) => heading.trim() === '' || kind === 'actions',
  );
  return (
    <div class="table-frame" role="group" aria-label={label} tabindex={0}>
      <table class={classes('table', isHeadless && 'table-headless')} aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading {...column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {columns.map(({ heading, kind }, index) => (
                <td class={kind && `cell-${kind}`} data-label={heading}>
                  <div>{cells[index]}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The page's script puts these above a table that is wider than its card. */
export function ColumnSteps() {
  const translate = useTexts(uiTexts);
  return (
    <div class="table-steps">
      <IconButton small type="button" icon="chevron-left" label={translate('columns.earlier')} />
      <Button small type="button" tone="primary" appearance="tonal" iconAfter="chevron-right">
        {translate('columns.more')}
      </Button>
    </div>
  );
}

interface PagerProps {
  /** From 1. */
  readonly page: number;
  readonly pageSize: number;
  readonly total: number;
  /** `control` tells the four buttons apart, for ids that let the focus outlast a swap. */
  readonly goTo: (page: number, control: 'first' | 'previous' | 'next' | 'last') => Press;
  /** Such as a choice of page size. */
  readonly children?: ComponentChildren;
}

export function Pager({ page, pageSize, total, goTo, children }: PagerProps) {
  const translate = useTexts(uiTexts);
  const locale = normaliseLocale(useContext(LanguageContext).locale);
  const pages = Math.max(1, Math.ceil(total / pageSize));
  const steps = [
    ['first', 'first', 1],
    ['previous', 'chevron-left', Math.max(1, page - 1)],
    ['next', 'chevron-right', Math.min(pages, page + 1)],
    ['last', 'last', pages],
  ] as const;
  const range = {
    first: Math.min(total, (page - 1) * pageSize + 1).toLocaleString(locale),
    last: Math.min(total, page * pageSize).toLocaleString(locale),
    total: total.toLocaleString(locale),
  };
  return (
    <div class="pager">
      {children}
      <div class="pager-place">
        <p class="pager-range">{translate('pager.range', range)}</p>
        {pages > 1 && (
          <div class="pager-steps">
            {steps.map(([control, icon, target]) => (
              <IconButton
                small
                icon={icon}
                label={translate(`pager.${control}`)}
                disabled={target === page}
                {...goTo(target, control)}
              />
            ))}
          </div>
        )}
      </div>
    </div>
  );
}
