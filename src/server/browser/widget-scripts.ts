/** The default export of a file in widgets/. What it returns is called when htmx removes the element. */
export type WidgetScript = (element: HTMLElement) => (() => void) | undefined;

const styles = new Map<string, Promise<unknown>>();
const started = new WeakSet<Element>();

function loadStyle(href: string): Promise<unknown> {
  const loading =
    styles.get(href) ??
    new Promise((onload, onerror) => {
      const link = document.createElement('link');
      document.head.append(Object.assign(link, { rel: 'stylesheet', href, onload, onerror }));
    });
  styles.set(href, loading);
  return loading;
}

async function start(element: HTMLElement): Promise<void> {
  const { script = '', style } = element.dataset;
  const [module] = await Promise.all([
    import(script) as Promise<{ default: WidgetScript }>,
    style && loadStyle(style),
  ]);
  const stop = element.isConnected ? module.default(element) : undefined;
  element.addEventListener('htmx:beforeCleanupElement', ({ target }) => {
    if (target === element) stop?.();
  });
}

export function startWidgets(elements: readonly HTMLElement[]): void {
  for (const element of elements) {
    if (!started.has(element)) void start(element);
    started.add(element);
  }
}
