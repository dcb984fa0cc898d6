import { createHash } from 'node:crypto';
import type { CollectionContext } from '../../collections/context.ts';
import type { MaybePromise } from '../../maybe-promise.ts';
import { keptFilesTable, loadRemainingBytes, lostDigest } from '../../unit-of-work/blob-loading.ts';
import { BlobContent } from '../../values/blob.ts';

/** A snapshot names bytes by their digest, so they are written once however long they are held. */
const digests = new WeakMap<BlobContent, string>();

export function keptContent(digest: string, size: number): BlobContent {
  const content = new BlobContent(size, { digest });
  digests.set(content, digest);
  return content;
}

/**
 * Puts the bytes where a later request can find them, and gives the digest of each. A file that
 * someone else has just removed does not fail the request, but only whatever later uses its bytes.
 */
export async function keepContents(
  context: CollectionContext,
  contents: readonly BlobContent[],
): Promise<Map<BlobContent, string>> {
  await loadRemainingBytes(
    context,
    contents.filter((content) => !digests.has(content)),
  );
  const kept = new Map<BlobContent, string>();
  for (const content of contents)
    kept.set(content, digests.get(content) ?? (await keepContent(context, content)));
  return kept;
}

async function keepContent(context: CollectionContext, { bytes }: BlobContent): Promise<string> {
  if (!Buffer.isBuffer(bytes)) return lostDigest;
  const digest = digestOf(bytes);
  await keepFile(context, digest, () => bytes);
  return digest;
}

export const digestOf = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

/** It asks for the bytes only if no file has that digest yet. */
export async function keepFile(
  context: CollectionContext,
  digest: string,
  bytes: () => MaybePromise<Buffer>,
): Promise<void> {
  const table = keptFilesTable(context);
  await context.session.begin();
  // The lock keeps the file from being cleared away before this transaction has named it.
  const { rowCount } = await context.session.run({
    text: `SELECT FROM ${table} WHERE digest = $1 FOR KEY SHARE`,
    values: [digest],
  });
  if (!rowCount) {
    await context.session.run({
      text: `INSERT INTO ${table} (digest, bytes) VALUES ($1, $2) ON CONFLICT DO NOTHING`,
      values: [digest, await bytes()],
    });
  }
}
