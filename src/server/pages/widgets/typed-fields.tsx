/** The inputs whose value is read from text. */
import type { Input, PlainInput, TextField as TextWidget, Type } from '../../../model/index.ts';
import type { Context, Value } from '../../../runtime/index.ts';
import { TextArea, TextField } from '../../ui/index.ts';
import { readBinding } from '../bindings.ts';
import type { Entry, Reading, WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';
import { formatProblem, readText, textForInput } from './typed-text.ts';

const typeOf = ({ binding }: Input): Type => binding?.type ?? { kind: 'string' };

type Writer = (x: Context, value: Value, type: Type) => string;

/** Text that is as it was shown leaves the value alone, with any detail that the text lacks. */
function reader(write: Writer) {
  return async (widget: Input, { x, say, text }: Entry): Promise<Reading> => {
    const entered = text.replace(/\r\n?/g, '\n');
    const value = widget.binding ? await readBinding(x, widget.binding) : null;
    const shown = write(x, value, typeOf(widget)).replace(/\r\n?/g, '\n');
    if (entered !== '' && entered === shown) return { value, unchanged: true };
    return readText(x, say, entered, typeOf(widget));
  };
}

/** A browser drops the line breaks of a one-line input. */
const oneLine: Writer = (x, value, type) => textForInput(x, value, type).replace(/[\r\n]+/g, ' ');

export const textField: WidgetKind<TextWidget> = {
  async render(widget, scope) {
    const { props, value, typed } = await offerField(widget, scope);
    const type = typeOf(widget);
    const text = typed ?? oneLine(scope.x, value, type);
    // A browser sends nothing for a number that it cannot read, which would pass for an empty field.
    if (widget.datatype === 'number') {
      const inputmode = type.kind === 'int' || type.kind === 'bigint' ? 'numeric' : 'decimal';
      return <TextField {...props} value={text} inputmode={inputmode} autocomplete="off" />;
    }
    const autocomplete = widget.datatype === 'password' ? 'new-password' : 'off';
    return <TextField {...props} value={text} type={widget.datatype} autocomplete={autocomplete} />;
  },

  async read(widget, entry) {
    const reading = await reader(oneLine)(widget, entry);
    if ('problem' in reading || reading.unchanged || typeOf(widget).kind !== 'string')
      return reading;
    const problem = formatProblem(widget.datatype, entry.text);
    return problem ? { problem: entry.say(problem) } : reading;
  },
};

export const textArea: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, typed } = await offerField(widget, scope);
    const text = typed ?? textForInput(scope.x, value, typeOf(widget));
    const code = widget.kind === 'code';
    return <TextArea {...props} value={text} code={code} rows={code ? 10 : 4} />;
  },
  read: reader(textForInput),
};

/** To the minute, as a browser's picker gives it. */
const pickerText: Writer = (x, value, type) =>
  textForInput(x, value, type).slice(0, 16).replace(' ', 'T');

export const dateField: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, typed } = await offerField(widget, scope);
    const type = typeOf(widget);
    return (
      <TextField
        {...props}
        type={type.kind === 'datetime' ? 'datetime-local' : 'date'}
        value={typed ?? pickerText(scope.x, value, type)}
      />
    );
  },
  read: reader(pickerText),
};
