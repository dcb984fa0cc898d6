/** The jobs of a payment's life, in order. */
import { task } from '../queue/index.ts';

export const registerPayment = task<{ id: string }>('register-payment');

/** Each job is one numbered attempt, so that a job that is run again does not send again. */
export const submitPayment = task<{ id: string; attempt: number; held?: number }>(
  'instruct-payment',
);

/** Without a round, it is a single check that a callback has prompted. */
export const checkPayment = task<{ id: string; round?: number }>('check-payment');

export const requestStatus = task<{ id: string; attempt: number }>('request-payment-status');

export const notifyPaymentStatus = task<{ id: string }>('announce-payment', { attempts: 12 });
