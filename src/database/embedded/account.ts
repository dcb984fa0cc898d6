import { lchownSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The user that PostgreSQL's programs run as, when that cannot be ourselves. */
export interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** initdb needs a user that the system knows: nobody, or daemon where nobody's id is negative. */
const unprivilegedId = process.platform === 'darwin' ? 1 : 65_534;

/** PostgreSQL refuses root. Root acts as the owner of the data, so as not to take it from them. */
export function serverAccount(dataDirectory: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(dataDirectory, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  return { uid: unprivilegedId, gid: unprivilegedId };
}

/** Whether the account may enter or run `path`, and enter every folder above it. */
export function canReach(account: Account, path: string): boolean {
  const { mode, uid, gid } = statSync(path);
  const bit = uid === account.uid ? 0o100 : gid === account.gid ? 0o010 : 0o001;
  return (mode & bit) !== 0 && (dirname(path) === path || canReach(account, dirname(path)));
}

/** The folder itself goes last, so that its owner shows whether this was finished. */
export function handOver(directory: string, { uid, gid }: Account): void {
  for (const entry of readdirSync(directory, { withFileTypes: true })) {
    const path = join(directory, entry.name);
    if (entry.isDirectory()) handOver(path, { uid, gid });
    else lchownSync(path, uid, gid);
  }
  lchownSync(directory, uid, gid);
}
