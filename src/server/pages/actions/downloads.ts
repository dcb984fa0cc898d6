/** Finds the file that a page offered. */
import { type Blob, BlobContent, bytesOf, ProgramError, quoted } from '../../../runtime/index.ts';
import { findWidget } from '../element-lookup.ts';
import { findOffer, NotOffered } from '../state/offers.ts';
import { readPage } from '../state/page-table.ts';
import { Visit, type Visitor } from '../state/visit.ts';
import type { Download } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';

export interface FileReceiver {
  readonly whole: (name: string | null, bytes: Buffer) => void;
  /** Resolves when all has been sent. */
  readonly streamed: (download: Download) => Promise<void>;
}

/** False if the file was offered, but is no longer there. */
export function sendOfferedFile(
  { runtime, actor, owner }: Visitor,
  { page: id, token }: { readonly page: string; readonly token: string },
  receiver: FileReceiver,
): Promise<boolean> {
  return runtime.transaction({ actor, isolation: 'read-committed' }, async (context) => {
    const page = (await readPage(context, { id, owner }))?.page;
    const { widget: widgetId = '', offer } = findOffer(page?.offers, token) ?? {};
    if (!page || (offer?.kind !== 'file' && offer?.kind !== 'download'))
      throw new NotOffered(`the file ${quoted(token)}`);

    if (offer.kind === 'download') {
      const widget = findWidget((await Visit.resume(context, page)).view, widgetId);
      const event = { context, data: offer.data, fields: new Map() };
      const download =
        widget && (await kindOf(widget).download?.(widget, page.widgets[widgetId], event));
      if (!download) return false;
      // What has been sent cannot be taken back, so the transaction must not be run again.
      context.willCallOut();
      await receiver.streamed(download);
      return true;
    }

    const { bytes: place } = offer;
    if (!('held' in place) && !runtime.shapes.find(place.object)?.findField(place.attribute))
      return false;
    const content =
      'held' in place
        ? ((await (await Visit.resume(context, page)).fetch(place)) as Blob | null)?.content
        : new BlobContent(0, place);
    try {
      if (content) receiver.whole(offer.name, await bytesOf(context, content));
      return content !== undefined;
    } catch (error) {
      if (error instanceof ProgramError) return false;
      throw error;
    }
  });
}
