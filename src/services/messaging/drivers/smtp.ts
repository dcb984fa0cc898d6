import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { domainToASCII } from 'node:url';
import { expected } from '../../../model/index.ts';
import { type Environment, secretFrom } from '../../providers/index.ts';
import type { RenderedEmail } from '../email-template.ts';
import type { EmailAttachment } from '../outbox.ts';
import type { EmailSettings } from '../settings.ts';
import { smtpError } from './smtp-errors.ts';

export interface Mail extends RenderedEmail {
  readonly id: string;
  readonly to: string;
  readonly fromName: string;
  readonly attachments: readonly EmailAttachment[];
}

const usualPorts = { starttls: 587, tls: 465, none: 25 };

/** Gives the Message-ID, which is the same in every attempt so that a repeat can be recognised. */
export async function sendBySmtp(
  settings: EmailSettings,
  environment: Environment,
  mail: Mail,
  publicUrl: string | undefined,
): Promise<string> {
  const { createTransport } = await import('nodemailer');
  const { host, port, security, user, clientName } = settings.smtp;
  const from = expected(settings.from, 'the sender');
  const messageId = `<${mail.id}${from.slice(from.indexOf('@'))}>`;
  const timeout = settings.timeoutSeconds * 1000;
  const transport = createTransport({
    host: expected(host, 'the mail server'),
    name: clientName ?? greetingName(from, publicUrl),
    port: port ?? usualPorts[security],
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    auth: user === undefined ? undefined : { user, pass: secretFrom(environment, 'SMTP_PASSWORD') },
    dnsTimeout: timeout,
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  try {
    await transport.sendMail({
      messageId,
      from: { name: mail.fromName, address: from },
      to: { name: '', address: mail.to },
      replyTo: settings.replyTo,
      headers: { 'Auto-Submitted': 'auto-generated' },
      subject: mail.subject,
      html: mail.html,
      text: mail.text,
      attachments: [
        ...mail.images.map(({ name, content }) => ({ filename: name, cid: name, content })),
        ...mail.attachments.map(({ name, mediaType, content }) => ({
          filename: name,
          contentType: mediaType,
          content,
        })),
      ],
    });
    return messageId;
  } catch (error) {
    throw smtpError(error);
  } finally {
    transport.close();
  }
}

/** On a machine with no full name, nodemailer would greet as [127.0.0.1], which relays refuse. */
export function greetingName(from: string, publicUrl: string | undefined, machine = hostname()) {
  const isFull = (name: string) =>
    /^[\w-]+(\.[\w-]+)+$/.test(name) && !isIP(name) && !/\.local(domain|host)?$/i.test(name);
  const names = [machine, publicUrl === undefined ? '' : new URL(publicUrl).hostname];
  return names.find(isFull) ?? domainToASCII(from.slice(from.lastIndexOf('@') + 1));
}
