/** Chooses an account's driver, and gives it what it needs of the app. */
import { type Environment, type FaultLog, secretFrom, urlUnder } from '../../providers/index.ts';
import { reissuesOf } from '../payment.ts';
import type { Account, PaymentSettings } from '../settings.ts';
import { formatTopic } from './callback-topics.ts';
import type { Driver, DriverOptions } from './driver.ts';
import { momoDriver } from './momo.ts';
import { mpesaDriver } from './mpesa.ts';
import { sandboxDriver } from './sandbox.ts';
import type { TokenStore } from './tokens.ts';

export interface ConnectionOptions {
  readonly settings: PaymentSettings;
  readonly environment: Environment;
  readonly publicUrl: string | undefined;
  readonly faults: FaultLog;
}

export function connect(
  account: Account,
  tokenStore: TokenStore,
  { settings, environment, publicUrl, faults }: ConnectionOptions,
): Driver {
  const secretPrefix = `PAYMENTS_${account.name.toUpperCase().replaceAll('-', '_')}_`;
  const options: DriverOptions = {
    timeoutSeconds: settings.timeoutSeconds,
    secretPrefix,
    secret: (name) => secretFrom(environment, secretPrefix + name),
    tokenStore,
    faults,
    callbackUrl(payment, topic) {
      const last = formatTopic(topic, reissuesOf(payment));
      const path = `/gateway/payments/${payment.id}/${payment.secret}/${last}`;
      return publicUrl && urlUnder(publicUrl, path);
    },
  };
  switch (account.driver) {
    case 'mtn-momo':
      return momoDriver(account, options);
    case 'm-pesa':
      return mpesaDriver(account, options);
    case 'sandbox':
      return sandboxDriver(settings.sandbox);
  }
}
