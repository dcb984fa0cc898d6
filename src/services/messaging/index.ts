/** SMS and e-mail: the outbox, the built-ins that fill it, and the drivers that empty it. */
export * from './outbox.ts';
export { type Email, sendEmail, sendSms, type Sms } from './sending.ts';
