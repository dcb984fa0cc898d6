import { errorCode } from '../../../database/index.ts';
import { expected } from '../../../model/index.ts';
import { type Environment, memberOf, ProviderError, secretFrom } from '../../providers/index.ts';
import type { RenderedEmail } from '../email-template.ts';
import type { EmailAttachment } from '../outbox.ts';
import type { EmailSettings } from '../settings.ts';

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
): Promise<string> {
  const { createTransport } = await import('nodemailer');
  const { host, port, security, user } = settings.smtp;
  const from = expected(settings.from, 'the sender');
  const messageId = `<${mail.id}${from.slice(from.indexOf('@'))}>`;
  const timeout = settings.timeoutSeconds * 1000;
  const transport = createTransport({
    host: expected(host, 'the mail server'),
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

/**
 * Only a 5xx reply about this message is final. One about signing in or TLS is retried, since the
 * operator can fix it.
 */
function smtpError(error: unknown): ProviderError {
  const reply = memberOf(error, 'responseCode');
  const isAboutMessage = ['EENVELOPE', 'EMESSAGE'].includes(errorCode(error) ?? '');
  const needsSignIn = reply === 530;
  const isFinal = isAboutMessage && typeof reply === 'number' && reply >= 500 && !needsSignIn;
  const reason = error instanceof Error ? error.message : String(error);
  return new ProviderError(
    isFinal ? 'refused' : 'unknown',
    `The mail server did not take the message: ${reason}`,
  );
}
