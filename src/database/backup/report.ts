export interface BackupProgress {
  /** What is being done, such as `table 3 of 40, clinic.visit`. */
  readonly step: string;
  /** How much of the file has been written or read. */
  readonly bytes: number;
}

export interface BackupReport {
  readonly schemas: readonly string[];
  /** When the snapshot was taken. */
  readonly createdAt: string;
  readonly tables: number;
  readonly rows: number;
  /** The size of the file. */
  readonly bytes: number;
  /** What the dump does not hold, or the restore could not make as it was. */
  readonly warnings: readonly string[];
}

/** Tells its listener of each new step, and of each chunk of the file. */
export class ProgressTracker {
  bytes = 0;
  private step = '';

  constructor(private readonly listener?: (progress: BackupProgress) => void) {}

  begin(step: string): void {
    this.step = step;
    this.addBytes(0);
  }

  beginTable(index: number, count: number, name: string): void {
    this.begin(`table ${index + 1} of ${count}, ${name.replaceAll('"', '')}`);
  }

  readonly addBytes = (count: number): void => {
    this.bytes += count;
    this.listener?.({ step: this.step, bytes: this.bytes });
  };
}

/** For a message. A long list is cut short. */
export function listed(names: readonly string[], maxListed = 10): string {
  const more = names.length - maxListed;
  return names.slice(0, maxListed).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
