/** The inputs whose value is read from text. */
import type { Input, PlainInput, TextField as TextWidget, Type } from '../../../model/index.ts';
import type { Context, Value } from '../../../runtime/index.ts';
import { TextArea, TextField } from '../../ui/index.ts';
import { withPlainBreaks } from '../state/baseline.ts';
import type { InputEntry, InputReading, WidgetKind } from '../widget.ts';
import { exactTextOf } from '../display-text.ts';
import { offerField } from './field.ts';
import { formatProblem, readText, textForInput } from './input-text.ts';

const typeOf = ({ binding }: Input): Type => binding?.type ?? { kind: 'string' };

type Writer = (context: Context, value: Value, type: Type) => string;

/**
 * If the text is unchanged, the bound value is left alone, so it keeps any precision that the text
 * lacks.
 */
function reader(write: Writer) {
  return (widget: Input, { context, translate, text, bound }: InputEntry): InputReading => {
    const entered = withPlainBreaks(text);
    const current = withPlainBreaks(write(context, bound, typeOf(widget)));
    if (entered !== '' && entered === current) return { value: bound, unchanged: true };
    return readText(context, translate, entered, typeOf(widget));
  };
}

/** A browser drops the line breaks of a one-line input. */
const oneLine: Writer = (context, value, type) =>
  textForInput(context, value, type).replace(/[\r\n]+/g, ' ');

/**
 * A browser normalises the value of some types of input, which must not be mistaken for an edit.
 */
function asBrowserHolds(datatype: TextWidget['datatype'], text: string): string {
  if (datatype === 'email' || datatype === 'url') return text.trim();
  if (datatype === 'color') return /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : '#000000';
  return text;
}

export const textField: WidgetKind<TextWidget> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    const type = typeOf(widget);
    const text = show(asBrowserHolds(widget.datatype, oneLine(scope.context, value, type)));
    // A browser sends nothing for a number that it cannot read, which would look like an empty
    // field.
    if (widget.datatype === 'number') {
      const inputmode = type.kind === 'int' || type.kind === 'bigint' ? 'numeric' : 'decimal';
      return <TextField {...props} value={text} inputmode={inputmode} autocomplete="off" />;
    }
    const autocomplete = widget.datatype === 'password' ? 'new-password' : 'off';
    return <TextField {...props} value={text} type={widget.datatype} autocomplete={autocomplete} />;
  },

  read(widget, entry) {
    const reading = reader(oneLine)(widget, entry);
    if ('problem' in reading || reading.unchanged || typeOf(widget).kind !== 'string')
      return reading;
    const problem = formatProblem(widget.datatype, entry.text);
    // The app reads such a text itself, and knows only the point.
    return problem ? { problem: entry.translate(problem, { example: '12.5' }) } : reading;
  },

  describe(widget, context, value) {
    if (widget.datatype === 'password') return undefined;
    const type = typeOf(widget);
    return (type.kind === 'decimal' ? textForInput : exactTextOf)(context, value, type);
  },
  isReadable: ({ datatype }) => datatype !== 'password',
};

export const textArea: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    const text = show(textForInput(scope.context, value, typeOf(widget)));
    const code = widget.kind === 'code';
    return <TextArea {...props} value={text} code={code} rows={code ? 10 : 4} />;
  },
  read: reader(textForInput),
  isReadable: () => true,
};

/** To the minute, as a browser's picker gives it. */
const pickerText: Writer = (context, value, type) =>
  textForInput(context, value, type).slice(0, 16).replace(' ', 'T');

export const dateField: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    const type = typeOf(widget);
    return (
      <TextField
        {...props}
        type={type.kind === 'datetime' ? 'datetime-local' : 'date'}
        value={show(pickerText(scope.context, value, type))}
      />
    );
  },
  read: reader(pickerText),
  isReadable: () => true,
};
