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

/** A 5xx reply is final only if it is about this recipient or this content. */
function remedyFor({ code, command, reply, text }: SmtpFailure): string | undefined {
  if (reply === 0 && /certificate/i.test(text))
    return 'Check "email.smtp.host", or name its certificate authority in NODE_EXTRA_CA_CERTS.';
  if (reply < 500) return undefined;
  if (code === 'EAUTH' || reply === 530) return 'Check "email.smtp.user" and SMTP_PASSWORD.';
  if (code !== 'EENVELOPE' && code !== 'EMESSAGE')
    return 'Check the host, port, security and clientName under "email.smtp".';
  if (/\b5\.4\.5\b|(sending|daily|relay) (quota|limit)/i.test(text))
    return "Raise the mail account's sending quota, or wait until it is renewed.";
  const isAboutContent = reply === 552 || (command === 'DATA' && /spam|virus|content/i.test(text));
  if (isAboutContent) return undefined;
  // The enhanced codes 5.7.x are those of policy. "Relay recipient table" means an unknown user.
  return command === 'MAIL FROM' || /\b5\.7\.\d+\b|\brelay(?! recipient)/i.test(text)
    ? 'Have the mail server relay for this machine, for "email.smtp.user" and for "email.from".'
    : undefined;
}
