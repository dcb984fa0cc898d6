/** SMS and e-mail: the outbox, the built-ins that fill it, and the drivers that empty it. */
export { messageDelivery } from './delivery.ts';
export { twilioReportPath, twilioSignature, twilioTokenVariable } from './drivers/twilio.ts';
export { textOfHtml } from './html.ts';
export { type Letterhead, type RenderedEmail, renderEmail } from './layout.ts';
export * from './outbox.ts';
export { type InboundSms, receiveSms, type Reception } from './receiving.ts';
export { type DeliveryReport, deliveryReports, receiveReport } from './reports.ts';
export { sendSms } from './sending.ts';
