/** What messaging needs of helium.json. docs/sms.md and docs/email.md say what each means. */
export interface DeliverySettings {
  readonly driver: string | undefined;
  readonly sendInDevelopment: boolean;
  readonly attempts: number;
  readonly retrySeconds: number;
  readonly timeoutSeconds: number;
  readonly keepDays: number;
}

export interface SmsSettings extends DeliverySettings {
  readonly driver: 'outbox' | 'africas-talking' | 'twilio' | undefined;
  readonly from: string | undefined;
  readonly countryCode: string | undefined;
  readonly africasTalking: { readonly username: string | undefined; readonly baseUrl: string };
  readonly twilio: { readonly accountSid: string | undefined; readonly baseUrl: string };
}

export interface EmailSettings extends DeliverySettings {
  readonly driver: 'outbox' | 'smtp' | undefined;
  readonly from: string | undefined;
  readonly fromName: string | undefined;
  readonly replyTo: string | undefined;
  readonly smtp: {
    readonly host: string | undefined;
    readonly port: number | undefined;
    readonly security: 'starttls' | 'tls' | 'none';
    readonly user: string | undefined;
    readonly clientName: string | undefined;
  };
}

export interface MessagingSettings {
  readonly sms: SmsSettings;
  readonly email: EmailSettings;
}
