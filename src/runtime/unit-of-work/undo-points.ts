import type { UndoLog } from '../undo-log.ts';

/** A moment to which memory can be taken back, for as long as its recording lasts. */
export interface UndoPoint {
  readonly recording: object;
  readonly position: number;
}

/**
 * Keeps the undo log open from an assignment in a `try` block until its triggers have run. The program
 * sends nothing to the database in that time, so the log alone can take it back to the assignment.
 */
export class UndoPoints {
  /** Changes whenever a point is taken or returned to. Between those, one old value of a variable is enough. */
  period = 0;
  private recording: object | undefined;

  constructor(private readonly undo: UndoLog) {}

  get isRecording(): boolean {
    return this.recording !== undefined;
  }

  take(): UndoPoint {
    this.period++;
    if (this.recording)
      return { recording: this.recording, position: this.undo.steps?.length ?? 0 };
    return { recording: (this.recording = {}), position: this.undo.open() };
  }

  canReturnTo(point: UndoPoint | undefined): point is UndoPoint {
    return point !== undefined && point.recording === this.recording;
  }

  returnTo(point: UndoPoint): void {
    this.period++;
    this.undo.undo(point.position);
  }

  /** Gives up the points that have been taken. */
  release(): void {
    if (this.recording) this.undo.close();
    this.recording = undefined;
  }

  /** Sets the points aside until the function that this gives is called, since a trigger has its own. */
  openScope(): () => void {
    const { recording } = this;
    this.recording = undefined;
    return () => {
      this.release();
      this.recording = recording;
    };
  }
}
