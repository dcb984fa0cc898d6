/** The list of a combobox: asks the server for it, and keeps track of its active option. */
import type { HtmxRequestConfig } from 'htmx.org';
import { part } from '../elements.ts';

const typingMilliseconds = 150;

export class Results {
  active: HTMLElement | undefined;
  /** What the list should be for. While its answer is awaited, the list is for something else. */
  private wanted: { text: string; limit: string } | undefined;
  private timer: number | undefined;
  private readonly popup: HTMLElement;
  private readonly requester: HTMLElement;

  constructor(
    private readonly root: HTMLElement,
    private readonly input: HTMLInputElement,
    private readonly select: HTMLSelectElement,
    onArrival: () => void,
  ) {
    this.popup = part(root, '.combobox-popup', HTMLElement);
    this.requester = part(root, '[data-text-field]', HTMLElement);
    const { textField = '', limitField = '' } = this.requester.dataset;
    this.requester.addEventListener('htmx:configRequest', (event) => {
      const { formData } = (event as CustomEvent<HtmxRequestConfig>).detail;
      formData.set(textField, this.wanted?.text ?? '');
      formData.set(limitField, this.wanted?.limit ?? '');
      formData.set(select.name, select.value);
    });
    this.popup.addEventListener('htmx:afterSwap', () => {
      const isMore = this.wanted?.limit !== '';
      const position = isMore ? Number(this.active?.dataset.position) : undefined;
      this.settle();
      this.show(position);
      onArrival();
    });
    for (const failure of ['htmx:sendError', 'htmx:responseError'])
      this.requester.addEventListener(failure, () => this.settle());
  }

  /** What the options that are listed were found by. */
  get text(): string {
    return part(this.popup, '[data-text]', HTMLElement).dataset.text ?? '';
  }

  get options(): HTMLElement[] {
    return [...this.popup.querySelectorAll<HTMLElement>('[role=option]')];
  }

  get isAwaited(): boolean {
    return this.wanted !== undefined;
  }

  search(text: string): void {
    this.cancel();
    if (text === this.text) this.show();
    else this.request(text, '', text === '' ? 0 : typingMilliseconds);
  }

  showMore(option: HTMLElement): void {
    this.activate(option);
    option.dataset.position = String(this.options.indexOf(option));
    this.request(this.text, option.dataset.limit ?? '', 0);
  }

  /** An answer that came later could replace a newer one, or the list of the next page. */
  cancel(): void {
    clearTimeout(this.timer);
    this.requester.dispatchEvent(
      new CustomEvent('htmx:abort', { bubbles: true, detail: { elt: this.requester } }),
    );
    this.settle();
  }

  activate(option: HTMLElement | undefined): void {
    this.active?.classList.remove('active');
    this.active = option;
    option?.classList.add('active');
    if (option) this.input.setAttribute('aria-activedescendant', option.id);
    else this.input.removeAttribute('aria-activedescendant');
  }

  move(steps: number): void {
    const { options, active } = this;
    const position = (active ? options.indexOf(active) : -1) + steps;
    this.activate(options[Math.max(0, Math.min(position, options.length - 1))]);
    this.active?.scrollIntoView({ block: 'nearest' });
  }

  private request(text: string, limit: string, delay: number): void {
    this.wanted = { text, limit };
    this.popup.setAttribute('aria-busy', 'true');
    const send = () => this.requester.dispatchEvent(new CustomEvent('combobox:search'));
    this.timer = setTimeout(send, delay);
  }

  private settle(): void {
    this.wanted = undefined;
    this.popup.removeAttribute('aria-busy');
  }

  /** The first options seldom include the chosen one, so it is added after "Not specified". */
  private listChosen(): void {
    const { value, selectedOptions } = this.select;
    const id = `${this.input.id}-chosen`;
    document.getElementById(id)?.remove();
    if (this.options.some(({ dataset }) => dataset.value === value)) return;
    const option = document.createElement('li');
    Object.assign(option, { id, textContent: selectedOptions[0]?.text });
    option.setAttribute('role', 'option');
    option.dataset.value = value;
    this.options[0]?.after(option);
  }

  /** Makes the best match active or, if nothing was typed, the option that is chosen. */
  private show(position?: number): void {
    if (this.text === '') this.listChosen();
    const { options, text } = this;
    const chosen = options.find(({ dataset }) => dataset.value === this.select.value);
    for (const option of options) option.setAttribute('aria-selected', String(option === chosen));
    const isChosenFirst = position === undefined && text === '' && this.input.value !== '';
    this.activate(isChosenFirst ? chosen : options[position ?? 0]);
    this.active?.scrollIntoView({ block: 'nearest' });
    part(this.root, '[role=status]', HTMLElement).textContent =
      this.popup.querySelector('p')?.textContent ?? '';
  }
}
