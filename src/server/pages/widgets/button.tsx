import type { Button } from '../../../model/index.ts';
import { actionButton, showAction } from '../rendering/actions.tsx';
import type { WidgetKind } from '../widget.ts';

export const button: WidgetKind<Button> = {
  async render(widget, scope) {
    const press = scope.action(widget);
    const isMain = widget.kind === 'submit' && !scope.rendering.defaultPress;
    if (isMain) scope.rendering.defaultPress = press;
    return actionButton(await showAction(scope, widget), press, isMain ? { tone: 'primary' } : {});
  },
};
