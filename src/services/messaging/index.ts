/** SMS and e-mail: the outbox, the built-ins that fill it, and the drivers that empty it. */
export { type ReportAttacher, reportAttachments } from './attached-reports.ts';
export { messageDelivery } from './delivery.ts';
export { twilioReportPath, twilioSignature, twilioTokenVariable } from './drivers/twilio.ts';
export { textOfHtml } from './html.ts';
export { type EmailBranding, type RenderedEmail, renderEmail } from './email-template.ts';
export * from './outbox.ts';
export { receiveSms } from './inbound-sms.ts';
export { type InboundSms, sweepInbox } from './inbox.ts';
export { type Acceptance, acceptSms, inboundRetries } from './receiving.ts';
export { type DeliveryReport, deliveryReports, receiveReport } from './delivery-reports.ts';
export { sendSms } from './enqueue.ts';
