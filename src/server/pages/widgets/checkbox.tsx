import type { PlainInput } from '../../../model/index.ts';
import { Checkbox } from '../../ui/index.ts';
import type { WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';

export const checkbox: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, typed } = await offerField(widget, scope);
    return <Checkbox {...props} checked={typed === undefined ? value === true : typed !== ''} />;
  },
  read: (_, { text }) => ({ value: text !== '' }),
};
