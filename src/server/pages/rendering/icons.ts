import { findImage, type Icon } from '../../../model/index.ts';
import type { Context } from '../../../runtime/index.ts';
import type { IconSource } from '../../ui/index.ts';
import { imageUrl } from '../urls.ts';

export async function iconOf(icon: Icon | undefined): Promise<IconSource | undefined> {
  if (!icon) return undefined;
  return icon.kind === 'image' ? { url: imageUrl(icon.path) } : symbol(icon.name);
}

/** For a name that the app gives as it runs: one of its images, or else a symbol. */
export async function iconNamed(context: Context, name: string): Promise<IconSource | undefined> {
  const path = findImage(context.runtime.app.images, name);
  return path === undefined ? symbol(name) : { url: imageUrl(path) };
}

/** The Material Design icons are megabytes of paths, which only an app that names one loads. */
async function symbol(name: string): Promise<IconSource | undefined> {
  const paths: Record<string, unknown> = await import('@mdi/js');
  const words = name.replace(/^mdi[-:]/, '').split(/[-_ ]/);
  const path =
    paths[`mdi${words.map((word) => word.replace(/^./, (c) => c.toUpperCase())).join('')}`];
  return typeof path === 'string' ? { path } : undefined;
}
