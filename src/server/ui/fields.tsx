import type { ComponentChildren } from 'preact';
import { IconButton } from './buttons.tsx';
import { Icon } from './icons.tsx';
import { uiTexts, useTexts } from './texts.ts';
import { WithTooltip } from './tooltip.tsx';

/** What is said about a control. */
export interface Captions {
  /** The control's. Those of its notes are made from it. */
  readonly id: string;
  readonly label: string;
  /** Leaves the label to screen readers. */
  readonly hideLabel?: boolean;
  readonly tooltip?: string;
  readonly description?: string;
  readonly error?: string;
}

interface ControlProps extends Captions {
  readonly name: string;
  readonly form?: string;
  readonly required?: boolean;
  readonly disabled?: boolean;
  readonly autofocus?: boolean;
  readonly [attribute: `${'data' | 'hx'}-${string}`]: string | boolean | undefined;
}

/**
 * Splits a field's props into its captions, and the attributes of a control that refers to them.
 */
export function split<Props extends Captions>(props: Props) {
  const { id, label, hideLabel, tooltip, description, error, ...rest } = props;
  const notes = Object.entries({ tooltip, description, error }).flatMap(([kind, text]) =>
    text ? `${id}-${kind}` : [],
  );
  const control = {
    id,
    'aria-describedby': notes.join(' ') || undefined,
    'aria-invalid': error ? true : undefined,
    ...rest,
  };
  return [{ id, label, hideLabel, tooltip, description, error }, control] as const;
}

function Notes({ id, description, error }: Captions) {
  return (
    <>
      {description && (
        <p class="field-description" id={`${id}-description`}>
          {description}
        </p>
      )}
      {error && (
        <p class="field-error" id={`${id}-error`}>
          <Icon source="error" />
          {error}
        </p>
      )}
    </>
  );
}

export function Field({
  children,
  ...captions
}: Captions & { readonly children: ComponentChildren }) {
  return (
    <div class="field">
      <WithTooltip text={captions.tooltip} id={`${captions.id}-tooltip`}>
        <label class={captions.hideLabel ? 'visually-hidden' : 'field-label'} for={captions.id}>
          {captions.label}
        </label>
      </WithTooltip>
      {children}
      <Notes {...captions} />
    </div>
  );
}

export interface TextFieldProps extends ControlProps {
  /** Any type of `<input>` that takes one value: `tel`, `date`, `color`, `file` and so on. */
  readonly type?: string;
  readonly value?: string;
  readonly placeholder?: string;
  readonly autocomplete?: string;
  readonly inputmode?: 'decimal' | 'numeric';
  readonly maxlength?: number;
}

export function TextField({ type = 'text', ...props }: TextFieldProps) {
  const translate = useTexts(uiTexts);
  const [captions, control] = split(props);
  // Preact types each kind of input apart, though they differ only in the ARIA roles they may take.
  const input = <input class="control" type={type as 'text'} {...control} />;
  return (
    <Field {...captions}>
      {type === 'password' ? (
        <div class="control-with-button">
          {input}
          <IconButton
            small
            type="button"
            icon="eye"
            label={translate('field.show_password')}
            aria-pressed="false"
            data-reveals={props.id}
          />
        </div>
      ) : (
        input
      )}
    </Field>
  );
}

export interface TextAreaProps extends ControlProps {
  readonly value?: string;
  readonly rows?: number;
  /** In a fixed-width font, with no spelling check. */
  readonly code?: boolean;
}

export function TextArea({ value = '', rows = 4, code, ...props }: TextAreaProps) {
  const [captions, control] = split(props);
  return (
    <Field {...captions}>
      <textarea
        class={code ? 'control control-code' : 'control'}
        rows={rows}
        spellcheck={code ? false : undefined}
        {...control}
      >
        {/* HTML drops one line break here, which must not be the value's own. */}
        {`\n${value}`}
      </textarea>
    </Field>
  );
}

export interface Choice {
  readonly value: string;
  readonly label: string;
}

export interface SelectFieldProps extends ControlProps {
  readonly choices: readonly Choice[];
  readonly value?: string;
}

export function Options({ choices, value }: Pick<SelectFieldProps, 'choices' | 'value'>) {
  return (
    <>
      {choices.map((choice) => (
        <option value={choice.value} selected={choice.value === value}>
          {choice.label}
        </option>
      ))}
    </>
  );
}

export function SelectField({ choices, value, ...props }: SelectFieldProps) {
  const [captions, control] = split(props);
  return (
    <Field {...captions}>
      <select class="control" {...control}>
        <Options choices={choices} value={value} />
      </select>
    </Field>
  );
}

export interface CheckboxProps extends ControlProps {
  readonly checked?: boolean;
  readonly value?: string;
}

export function Checkbox(props: CheckboxProps) {
  const [captions, control] = split(props);
  return (
    <div class="field">
      <WithTooltip text={captions.tooltip} id={`${captions.id}-tooltip`}>
        <label class="checkbox">
          <input type="checkbox" {...control} />
          <span class={captions.hideLabel ? 'visually-hidden' : undefined}>{captions.label}</span>
        </label>
      </WithTooltip>
      <Notes {...captions} />
    </div>
  );
}

/** A value that is shown and cannot be changed. */
export function Fact({
  label,
  children,
}: {
  readonly label: ComponentChildren;
  readonly children: ComponentChildren;
}) {
  return (
    <dl class="fact">
      <dt>{label}</dt>
      <dd>{children}</dd>
    </dl>
  );
}
