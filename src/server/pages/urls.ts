import { type AssetPath, imageName } from '../../model/index.ts';

export const homeUrl = '/';

/** Shows a page again, and takes what is pressed on it. */
export function pageUrl(view: string, page: string): string {
  return `/view/${encodeURIComponent(view)}?page=${page}`;
}

/** Opens a view from the menu of a page. As a bookmark, it starts a new visit there. */
export function menuUrl(view: string, from: string): string {
  return `/view/${encodeURIComponent(view)}?from=${from}`;
}

export function fileUrl(page: string, token: string): string {
  return `/files/${page}/${token}`;
}

export function imageUrl(path: AssetPath): string {
  return `/images/${encodeURIComponent(imageName(path))}`;
}

/** The document in which a `<static>` widget's HTML runs. */
export function frameUrl(source: string, hsid: string): string {
  return `/web-api/frame/${encodeURIComponent(source)}?hsid=${hsid}`;
}
