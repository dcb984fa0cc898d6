import type { TestServer } from './server.ts';
import { addUser, visitor } from './users.ts';

/** The text of a `.vxml` file. */
export const view = (attributes: string, body: string) =>
  `<ui xmlns="http://uiprogram.mezzanine.com/View"><view ${attributes}>${body}</view></ui>`;

export const menuItem = (label: string, role: string, order = 1) =>
  `<menuitem label="${label}" order="${order}"><userRole>${role}</userRole></menuitem>`;

const entities = { '&lt;': '<', '&quot;': '"', '&amp;': '&' };
const decode = (text: string) => text.replace(/&(lt|quot|amp);/g, (found) => entities[found]);
const textOf = (html: string) => decode(html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ')).trim();

/** Enough of a parser for the HTML that we write ourselves. */
function elements(html: string, tag: string) {
  const inner = tag === 'input' ? '()' : `(.*?)</${tag}>`;
  const pattern = new RegExp(`<${tag}((?: [\\w-]+(?:="[^"]*")?)*)/?>${inner}`, 'gs');
  return [...html.matchAll(pattern)].map(([, attributes, content]) => {
    const pairs = [...attributes.matchAll(/([\w-]+)(?:="([^"]*)")?/g)];
    const byName = Object.fromEntries(pairs.map(([, name, value = '']) => [name, decode(value)]));
    return { ...byName, content, text: textOf(content) } as Record<string, string>;
  });
}

type Browser = ReturnType<typeof visitor>;
export type Entries = Record<string, string | boolean | File>;

/** One document, as a browser without JavaScript holds it. It can be used again, as after "back". */
export class Page {
  constructor(
    readonly browser: Browser,
    readonly url: string,
    readonly status: number,
    readonly html: string,
  ) {}

  static async load(browser: Browser, url: string, init = {}): Promise<Page> {
    const { status, location, html } = await browser.get(url, init);
    return location ? Page.load(browser, location) : new Page(browser, url, status, html);
  }

  get title() {
    return elements(this.html, 'h1')[0]?.text;
  }

  /** Of the page itself, without the menu and the top bar. */
  get text() {
    return elements(this.html, 'main')[0]?.text ?? textOf(this.html);
  }

  get menu() {
    return elements(this.html, 'span')
      .filter((span) => span.class === 'menu-label')
      .map(({ text }) => text);
  }

  get form() {
    return elements(this.html, 'form').find(({ id }) => id === 'page-inputs')!;
  }

  all(tag: string) {
    return elements(this.html, tag);
  }

  find(tag: string, text: string) {
    const found = this.all(tag).find(
      (each) => each.text === text || each.text.endsWith(` ${text}`),
    );
    if (!found) throw new Error(`No <${tag}> reads "${text}" on: ${this.text}`);
    return found;
  }

  private controls() {
    const all = ['input', 'textarea', 'select'].flatMap((tag) =>
      this.all(tag).map((control) => ({ ...control, tag }) as Record<string, string>),
    );
    return all.filter(({ form }) => form === 'page-inputs');
  }

  control(label: string) {
    const { for: id, content } = this.find('label', label);
    const wanted = id ?? elements(content, 'input')[0].id;
    return this.controls().find((control) => control.id === wanted)!;
  }

  options(label: string) {
    return elements(this.control(label).content, 'option');
  }

  private valueOf({ tag, type, content, value, checked }: Record<string, string>) {
    if (tag === 'textarea') return decode(content).slice(1);
    if (tag === 'select') return elements(content, 'option').find((o) => 'selected' in o)?.value;
    if (type === 'checkbox') return checked === undefined ? undefined : 'on';
    return value;
  }

  value(label: string) {
    return this.valueOf(this.control(label));
  }

  /** What pressing the button sends. Entries are by label, and an option is chosen by its text. */
  fields(button: string, entries: Entries = {}) {
    const { name, value, form } = this.find('button', button);
    const fields: Record<string, string | File | undefined> = { [name]: value };
    for (const control of form === 'page-inputs' ? this.controls() : [])
      fields[control.name] = this.valueOf(control);
    for (const [label, entry] of Object.entries(entries)) {
      const control = this.control(label);
      if (typeof entry === 'boolean') fields[control.name] = entry ? 'on' : undefined;
      else if (control.tag !== 'select') fields[control.name] = entry;
      else fields[control.name] = this.options(label).find(({ text }) => text === entry)!.value;
    }
    return fields;
  }

  post(fields: Record<string, string | File | undefined>, headers = {}) {
    const { action, enctype, content } = this.form;
    const body = enctype ? new FormData() : new URLSearchParams();
    const hidden = Object.fromEntries(elements(content, 'input').map((i) => [i.name, i.value]));
    for (const [name, value] of Object.entries({ ...hidden, ...fields }))
      if (value !== undefined) body.append(name, value as string);
    return Page.load(this.browser, action, { method: 'POST', body, headers });
  }

  press(button: string, entries?: Entries) {
    return this.post(this.fields(button, entries));
  }

  follow(link: string) {
    return this.go(this.find('a', link).href);
  }

  go(url: string) {
    return Page.load(this.browser, url);
  }

  refresh() {
    return this.go(this.url);
  }
}

/** Invites a new user, signs them in, and gives their home page. */
export async function homeOf(server: TestServer, role: string) {
  const browser = visitor(server.url);
  await browser.signIn(await addUser(server, role));
  return Page.load(browser, '/');
}
