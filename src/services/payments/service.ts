/** What the jobs of one generation of the app share: its settings, and a driver for each account. */
import { expected, Failure } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { OperatorFault } from '../providers/index.ts';
import { connect, type ConnectionOptions } from './drivers/connect.ts';
import type { Driver } from './drivers/driver.ts';
import { sandboxDriver } from './drivers/sandbox.ts';
import type { Payment } from './payment.ts';
import { type PaymentRecords, paymentRecords, type PaymentRecordsOptions } from './records.ts';
import type { PaymentSettings } from './settings.ts';
import { tokenStore } from './token-store.ts';

export interface PaymentServiceOptions extends PaymentRecordsOptions, ConnectionOptions {
  readonly production: boolean;
}

/** `find` throws for a real payment that this process may not handle, so that its job waits for another. */
export interface PaymentService extends PaymentRecords {
  readonly settings: PaymentSettings;
  /**
   * helium.json is the same on a laptop as in production, but only production should move money.
   */
  readonly isLive: boolean;
  driverOf(payment: Payment): Driver;
}

export function createPaymentService(
  runtime: Runtime,
  options: PaymentServiceOptions,
): PaymentService {
  const { settings, production } = options;
  const isLive = production || settings.sendInDevelopment;
  const records = paymentRecords(runtime, options);
  const sandbox = sandboxDriver(settings.sandbox);
  const tokens = tokenStore(runtime.database, settings.timeoutSeconds);
  const accounts = settings.accounts.map((account) => ({
    ...account,
    connection: connect(account, tokens, options),
  }));

  return {
    ...records,
    settings,
    isLive,
    async find(id) {
      const payment = await records.find(id);
      const isReal = payment?.route
        ? payment.route.driver !== 'sandbox'
        : payment?.madeInProduction;
      if (isLive || !isReal) return payment;
      throw new Failure(`Payment ${id} is real, and is left for "helium serve --production".`);
    },
    driverOf(payment) {
      const { account, driver, direction } = expected(payment.route, "the payment's route");
      if (driver === 'sandbox') return sandbox;
      const found = accounts.find(({ name }) => name === account);
      if (found?.driver === driver && found.direction === direction) return found.connection;
      throw new OperatorFault(
        `helium.json no longer has the ${driver} ${direction} account "${account}".`,
        `Put the account "${account}" back until its payments have ended.`,
      );
    },
  };
}
