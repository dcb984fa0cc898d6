/** The elements that match, the root itself included. */
export function within(root: Element, selector: string): HTMLElement[] {
  return [root, ...root.querySelectorAll(selector)].filter(
    (element): element is HTMLElement =>
      element instanceof HTMLElement && element.matches(selector),
  );
}

/** An element that the server always renders inside the root. */
export function part<T extends Element>(root: Element, selector: string, type: new () => T): T {
  const element = root.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`Expected ${selector} to exist`);
}

/** Listens on the document, so that it also serves the elements that htmx brings later. */
export function onClick(
  selector: string,
  handle: (element: HTMLElement, event: MouseEvent) => void,
  options?: AddEventListenerOptions,
): void {
  const listener = (event: MouseEvent) => {
    const element = event.target instanceof Element && event.target.closest(selector);
    if (element instanceof HTMLElement) handle(element, event);
  };
  document.addEventListener('click', listener, options);
}

/** A new element from one of the templates of every page. */
export function copyOfTemplate(id: string): Element | undefined {
  const element = document.querySelector<HTMLTemplateElement>(`#${id}`)?.content.firstElementChild;
  return element ? document.importNode(element, true) : undefined;
}

/** The user keeps their bearings if they see the page move, unless they have asked not to. */
export const scrolling = (): ScrollBehavior =>
  matchMedia('(prefers-reduced-motion: reduce)').matches ? 'instant' : 'smooth';

/** Shows one of the notices that every page carries, beside any that the reply has brought. */
export function addNotice(kind: 'not_kept' | 'not_pressed'): void {
  const toasts = copyOfTemplate(`trouble-${kind}`);
  const shown = document.querySelector('.toasts');
  if (toasts && shown) shown.append(...toasts.children);
  else if (toasts) document.body.append(toasts);
}
