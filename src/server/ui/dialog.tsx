import type { ComponentChildren } from 'preact';
import { Button, ButtonRow } from './buttons.tsx';
import { uiTexts, useTexts } from './texts.ts';

interface DialogProps {
  /** A button with `data-opens={id}` opens it, and one inside it with `data-dismiss` closes it. */
  readonly id: string;
  readonly title: string;
  /** Opens as soon as it reaches the page. */
  readonly open?: boolean;
  readonly wide?: boolean;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Dialog({ id, title, open, wide, actions, children }: DialogProps) {
  return (
    <dialog
      class={wide ? 'dialog dialog-wide' : 'dialog'}
      id={id}
      aria-labelledby={`${id}-title`}
      data-open={open ? '' : undefined}
    >
      <h2 id={`${id}-title`}>{title}</h2>
      <div class="dialog-body">{children}</div>
      {actions && <ButtonRow>{actions}</ButtonRow>}
    </dialog>
  );
}

/** The one dialog in which the browser asks the question of any `Press.confirm`. */
export function ConfirmationDialog() {
  const say = useTexts(uiTexts);
  const actions = (
    <>
      <Button type="button" data-dismiss>
        {say('confirm.no')}
      </Button>
      <Button type="button" tone="primary" data-accept>
        {say('confirm.yes')}
      </Button>
    </>
  );
  return (
    <Dialog id="confirmation" title={say('confirm.title')} actions={actions}>
      <p />
    </Dialog>
  );
}
