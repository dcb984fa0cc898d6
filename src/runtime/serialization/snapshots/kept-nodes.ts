/** Keeps large unit variables as a file, which is written once however many pages they last for. */
import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';
import type { CollectionContext } from '../../collections/context.ts';
import { limits } from '../../limits.ts';
import { LimitExceeded } from '../../program-error.ts';
import { bytesOf } from '../../unit-of-work/blob-loading.ts';
import { digestOf, keepFile, keptContent } from './files.ts';
import type { KeptNodes, Node } from './format.ts';

const mostInlineBytes = 100_000;
const mostBytes = limits.variableMegabytes * 2 ** 20;
/** An object takes more than this, so that far too many are refused before they are written out. */
const leastBytesPerNode = 64;

/** So that no upload can have the digest of a file that is stored in another form than its own. */
const prefix = 'nodes:';

export function filesIn(nodes: readonly Node[]): string[] {
  return nodes.filter((node) => node.kind === 'content').map(({ digest }) => digest);
}

/** Gives undefined if they are few enough to stay in the snapshot. */
export async function keepNodes(
  context: CollectionContext,
  nodes: readonly Node[],
): Promise<KeptNodes | undefined> {
  const json = nodes.length * leastBytesPerNode <= mostBytes && Buffer.from(JSON.stringify(nodes));
  if (!json || json.length > mostBytes) {
    throw new LimitExceeded(
      `The unit variables take more than ${limits.variableMegabytes} MB. ` +
        'Keep a selector in a variable, and not a long list, or clear what is no longer needed',
    );
  }
  if (json.length <= mostInlineBytes) return undefined;
  const digest = prefix + digestOf(json);
  await keepFile(context, digest, () =>
    promisify(deflateRaw)(json, { level: constants.Z_BEST_SPEED }),
  );
  return { digest, files: filesIn(nodes) };
}

export async function readKeptNodes(
  context: CollectionContext,
  { digest }: KeptNodes,
): Promise<Node[]> {
  const json = await promisify(inflateRaw)(await bytesOf(context, keptContent(digest, 0)));
  return JSON.parse(json.toString()) as Node[];
}
