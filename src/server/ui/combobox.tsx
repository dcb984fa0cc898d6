/** A choice among more options than a list can hold. browser/widgets/combobox.ts gives it its behaviour. */
import { widgetScript } from './assets.ts';
import { Button, type Press } from './buttons.tsx';
import { type Choice, Field, Options, type SelectFieldProps, split } from './fields.tsx';
import { Icon } from './icons.tsx';
import { uiTexts, useTexts } from './texts.ts';

interface ResultsProps {
  readonly id: string;
  /** That was searched for. */
  readonly text: string;
  readonly choices: readonly Choice[];
  /** Of the matches among them. */
  readonly count: number;
  readonly hasMore: boolean;
  /** How many to ask for, to be shown more. */
  readonly nextLimit?: number | undefined;
}

function useSummary({ text, count, hasMore }: ResultsProps): string {
  const translate = useTexts(uiTexts);
  if (hasMore) return translate(text ? 'combobox.first_matches' : 'combobox.first', { count });
  return count === 0 ? translate('combobox.none', { text }) : translate('combobox.all', { count });
}

/** Marks where a label has the words of a search. */
function marked(label: string, text: string) {
  if (text === '') return label;
  const words = text.split(/\s+/).map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const pattern = new RegExp(`(${words.sort((a, b) => b.length - a.length).join('|')})`, 'i');
  return label.split(pattern).map((part, index) => (index % 2 === 1 ? <mark>{part}</mark> : part));
}

export function ComboboxResults(props: ResultsProps) {
  const { id, text, choices, count, hasMore, nextLimit } = props;
  const translate = useTexts(uiTexts);
  const summary = useSummary(props);
  return (
    <div id={id} class="combobox-results" data-text={text}>
      <ul
        id={`${id}-list`}
        role="listbox"
        aria-label={translate('combobox.options')}
        tabindex={-1}
        hidden={choices.length === 0}
      >
        {choices.map(({ value, label }, position) => (
          <li id={`${id}-${position}`} role="option" data-value={value}>
            <span>{marked(label, text)}</span>
          </li>
        ))}
        {nextLimit !== undefined && (
          <li id={`${id}-more`} role="option" data-limit={nextLimit}>
            {translate('combobox.more')}
          </li>
        )}
      </ul>
      <p class={hasMore || count === 0 ? 'combobox-summary' : 'visually-hidden'}>{summary}</p>
    </div>
  );
}

export interface SearchControls {
  /** What was last searched for without JavaScript. */
  readonly text: string;
  /** Of the search's field, and of the one that says how many to list. */
  readonly name: string;
  readonly limitName: string;
  readonly maxLength: number;
  /** The button that searches without JavaScript. */
  readonly press: Press;
  /** The attributes with which htmx searches. */
  readonly request: Readonly<Record<string, string>>;
}

interface ComboboxProps extends SelectFieldProps {
  readonly search: SearchControls;
  readonly results: ResultsProps;
}

/** The `<select>` holds the value. With JavaScript it is hidden, and a text box stands in for it. */
export function ComboboxField({ choices, value, search, results, ...props }: ComboboxProps) {
  const translate = useTexts(uiTexts);
  const summary = useSummary(results);
  const [captions, control] = split(props);
  const { id, form } = control;
  const typing = { maxlength: search.maxLength, autocomplete: 'off', spellcheck: false, form };
  return (
    <Field {...captions}>
      <div class="combobox" {...widgetScript('combobox')}>
        <noscript>
          <div class="combobox-search">
            <input
              class="control"
              type="search"
              name={search.name}
              value={search.text}
              placeholder={translate('combobox.search')}
              aria-label={translate('combobox.search_in', { label: captions.label })}
              {...typing}
            />
            <Button icon="search" {...search.press}>
              {translate('combobox.find')}
            </Button>
          </div>
        </noscript>
        <select class="control" {...control} autofocus={search.text !== ''}>
          <Options choices={choices} value={value} />
        </select>
        <noscript>
          <p class="field-description">{summary}</p>
        </noscript>
        <div class="combobox-box" hidden>
          <input
            id={`${id}-text`}
            class="control"
            type="text"
            role="combobox"
            aria-autocomplete="list"
            aria-expanded="false"
            aria-controls={`${results.id}-list`}
            aria-describedby={control['aria-describedby']}
            aria-invalid={control['aria-invalid']}
            placeholder={translate('combobox.type')}
            autocapitalize="off"
            {...typing}
          />
          <Icon source="search" />
          <div class="combobox-popup" hidden>
            <ComboboxResults {...results} />
          </div>
          <span class="visually-hidden" role="status" />
          <span
            hx-trigger="combobox:search"
            hx-sync="this:replace"
            data-text-field={search.name}
            data-limit-field={search.limitName}
            {...search.request}
          />
        </div>
      </div>
    </Field>
  );
}
