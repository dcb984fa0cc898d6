import type { Button } from '../../../model/index.ts';
import { actionButton, showAction } from '../showing/actions.tsx';
import type { WidgetKind } from '../widget.ts';

export const button: WidgetKind<Button> = {
  async render(widget, scope) {
    const press = scope.action(widget);
    const isMain = widget.kind === 'submit' && !scope.stage.defaultPress;
    if (isMain) scope.stage.defaultPress = press;
    return actionButton(await showAction(scope, widget), press, isMain ? { tone: 'primary' } : {});
  },
};
