import type { ComponentChildren } from 'preact';
import { Button, ButtonRow } from './buttons.tsx';
import { uiTexts, useTexts } from './texts.ts';

interface DialogProps {
  readonly id: string;
  readonly title: string;
  readonly wide?: boolean;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A script opens it, and a button inside it with `data-dismiss` closes it. */
export function Dialog({ id, title, wide, actions, children }: DialogProps) {
  return (
    <dialog class={wide ? 'dialog dialog-wide' : 'dialog'} id={id} aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>{title}</h2>
      <div class="dialog-body">{children}</div>
      {actions && <ButtonRow>{actions}</ButtonRow>}
    </dialog>
  );
}

/** The one dialog in which the browser asks the question of any `Press.confirm`. */
export function ConfirmationDialog() {
  const translate = useTexts(uiTexts);
  const actions = (
    <>
      <Button type="button" data-dismiss>
        {translate('confirm.no')}
      </Button>
      <Button type="button" tone="primary" data-accept>
        {translate('confirm.yes')}
      </Button>
    </>
  );
  return (
    <Dialog id="confirmation" title={translate('confirm.title')} actions={actions}>
      <p />
    </Dialog>
  );
}
