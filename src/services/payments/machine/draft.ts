import { canTransition, type Payment, type PaymentStatus, type Progress } from '../payment.ts';
import type { Effect, Step } from './events.ts';

/** A step while it is being worked out. */
export class Draft implements Step {
  readonly updates: Step['updates'][number][] = [];
  readonly effects: Effect[] = [];

  constructor(public payment: Payment) {}

  /** Changes anything but the status. The app is not called. */
  change(changes: Partial<Progress>): void {
    this.payment = { ...this.payment, ...changes };
  }

  /** If the payment has this status already, only its message changes. */
  enter(status: PaymentStatus, message: string): void {
    const from = this.payment.status;
    if (status !== from) {
      if (!canTransition(from, status))
        throw new Error(`A payment cannot go from ${from} to ${status}`);
      this.updates.push({ status, message });
    }
    this.payment = { ...this.payment, status, message };
  }

  ask(effect: Effect): void {
    this.effects.push(effect);
  }
}
