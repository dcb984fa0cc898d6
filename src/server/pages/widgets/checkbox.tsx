import type { PlainInput } from '../../../model/index.ts';
import { Checkbox } from '../../ui/index.ts';
import type { WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';

export const checkbox: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    return <Checkbox {...props} checked={show(value === true ? 'on' : '') !== ''} />;
  },
  blank: false,
  read: (_, { text }) => ({ value: text !== '' }),
};
