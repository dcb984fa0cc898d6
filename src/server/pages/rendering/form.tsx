import type { ComponentChildren } from 'preact';
import { inputsForm, type RenderContext } from './widget-scope.ts';

interface FormProps {
  readonly rendering: Pick<RenderContext, 'url' | 'hiddenFields'>;
  readonly id?: string;
  readonly class?: string;
  readonly multipart?: boolean;
  /** For a widget's own form that leads to a new page, where the user's other edits should still be. */
  readonly withInputs?: boolean;
  readonly children?: ComponentChildren;
}

/** Posts to the page, through htmx if there is JavaScript. The reply says what it replaces. */
export function Form({
  rendering: { url, hiddenFields },
  multipart,
  withInputs,
  children,
  ...rest
}: FormProps) {
  return (
    <form
      method="post"
      action={url}
      enctype={multipart ? 'multipart/form-data' : undefined}
      novalidate
      hx-post={url}
      hx-include={withInputs ? `[form=${inputsForm}]:not(button)` : undefined}
      hx-encoding={withInputs ? 'multipart/form-data' : undefined}
      hx-target="body"
      hx-sync="body:drop"
      {...rest}
    >
      {Object.entries(hiddenFields).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}
