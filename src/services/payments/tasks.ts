/** The jobs of a payment's life, in order. */
import { task } from '../queue/index.ts';

export const registerPayment = task<{ id: string }>('register-payment');

/** Each job is one attempt, and says which, so that a job that is run again sends nothing more. */
export const instructPayment = task<{ id: string; attempt: number }>('instruct-payment');

/** Without a round it is one check, that a callback has prompted, and no other follows it. */
export const checkPayment = task<{ id: string; round?: number }>('check-payment');

export const requestStatus = task<{ id: string; attempt: number }>('request-payment-status');

export const announcePayment = task<{ id: string }>('announce-payment', { attempts: 12 });
