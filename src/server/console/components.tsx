/** Components that several of the console's pages share. */
import type { ComponentChildren } from 'preact';
import { type AppFunction, placeName } from '../../model/index.ts';
import { Card, EmptyState, type IconName } from '../ui/index.ts';
import type { Page } from './section.ts';

interface FormProps {
  /** The page's own URL, which answers with the page. */
  readonly action: string;
  readonly class?: string;
  /** Sent as hidden inputs. */
  readonly fields?: Readonly<Record<string, string>>;
  readonly children: ComponentChildren;
}

export function Form({ action, fields = {}, children, ...rest }: FormProps) {
  return (
    <form method="post" action={action} hx-post={action} hx-target="body" {...rest}>
      {Object.entries(fields).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}

export function Code({ children }: { readonly children: string }) {
  return <pre class="console-code">{children}</pre>;
}

/** Small print, on a line of its own. */
export function Note({ children }: { readonly children: ComponentChildren }) {
  return <div class="console-note">{children}</div>;
}

export function Source({ of: { file, line } }: { readonly of: AppFunction }) {
  return <Note>{placeName({ file, line })}</Note>;
}

const formatters = new Map<string, Intl.DateTimeFormat>();

export function Time({ at, zone }: { readonly at: Date; readonly zone: string }) {
  // Swedish writes the date and the time as ISO 8601 does.
  const formatter =
    formatters.get(zone) ??
    new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'medium', timeZone: zone });
  formatters.set(zone, formatter);
  return (
    <time class="console-time" datetime={at.toISOString()} title={zone}>
      {formatter.format(at)}
    </time>
  );
}

/** For an app that does not use what a section is about. */
export function howToStart(icon: IconName, title: string, example: string): Page {
  const content = (
    <Card flush>
      <EmptyState icon={icon} title={title}>
        <p>Add one like this. It shows here as soon as you save.</p>
        <Code>{example}</Code>
      </EmptyState>
    </Card>
  );
  return { content };
}
