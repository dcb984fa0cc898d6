/** What a failure to hand a message to the mail server means. */
import { errorCode } from '../../../database/index.ts';
import { OperatorFault, ProviderError, textAt } from '../../providers/index.ts';

interface SmtpFailure {
  /** nodemailer's, such as EAUTH. */
  readonly code: string;
  readonly command: string;
  /** The server's code, or 0 if it gave none. */
  readonly reply: number;
  readonly text: string;
}

export function smtpError(error: unknown): ProviderError {
  const failure: SmtpFailure = {
    code: errorCode(error) ?? '',
    command: textAt(error, 'command') ?? '',
    reply: Number(textAt(error, 'responseCode') ?? 0),
    text: error instanceof Error ? error.message : String(error),
  };
  const message = `The mail server did not take the message: ${failure.text}`;
  const remedy = remedyFor(failure);
  if (remedy !== undefined) return new OperatorFault(message, remedy);
  return new ProviderError(failure.reply >= 500 ? 'refused' : 'unknown', message);
}

/** A 5xx reply is final only if it blames the recipient or this message. Any other holds it. */
function remedyFor(failure: SmtpFailure): string | undefined {
  const { code, reply, text } = failure;
  if (reply === 0 && /certificate/i.test(text))
    return 'Check "email.smtp.host", or name its certificate authority in NODE_EXTRA_CA_CERTS.';
  if (/\b5\.4\.5\b|(sending|daily|relay|submission)( message)? (quota|limit)/i.test(text))
    return "Raise the mail account's sending quota, or wait until it is renewed.";
  if (reply < 500) return undefined;
  if (code === 'EAUTH' || reply === 530) return 'Check "email.smtp.user" and SMTP_PASSWORD.';
  if (code !== 'EENVELOPE' && code !== 'EMESSAGE')
    return 'Check the host, port, security and clientName under "email.smtp".';
  if (blamesMessage(failure) || blamesRecipient(failure)) return undefined;
  return 'Have the mail server relay for this machine, for "email.smtp.user" and for "email.from", which the service may have to verify.';
}

/** The enhanced codes are those of RFC 3463: a size, and any fault of the content. */
function blamesMessage({ command, reply, text }: SmtpFailure): boolean {
  if (reply === 552 || /\b5\.(2\.3|3\.4|6\.\d+)\b/.test(text)) return true;
  return command === 'DATA' && /spam|virus|content|attachment|too (big|large|long)/i.test(text);
}

function blamesRecipient({ command, text }: SmtpFailure): boolean {
  // The words before the server's code are nodemailer's, and an address may hold any word.
  const words = text.replace(/^.*?(?=\b5\d\d\b)/s, '').replace(/\S+@\S+/g, '');
  if (command === 'MAIL FROM' || /sender/i.test(words)) return false;
  if (/\b5\.1\.([1-46]|10)\b/.test(words)) return true;
  // The codes 5.7.x are those of policy. "Relay recipient table" means an unknown user.
  if (command !== 'RCPT TO' || /\b5\.7\.\d+\b|\brelay(?! recipient)/i.test(words)) return false;
  return /\b5\.2\.[12]\b|recipient|mailbox|unroute?able|(unknown|no such|invalid) (user|address|domain)|user (unknown|not found)/i.test(
    words,
  );
}
