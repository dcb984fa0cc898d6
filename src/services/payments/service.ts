/** What the jobs of one generation of the app share: its settings, and a driver for each account. */
import { expected, Failure } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { type Environment, ProviderError, secretFrom, urlUnder } from '../providers/index.ts';
import type { Driver, DriverOptions } from './drivers/driver.ts';
import { momoDriver } from './drivers/momo.ts';
import { mpesaDriver } from './drivers/mpesa.ts';
import { sandboxDriver } from './drivers/sandbox.ts';
import { type LockedPayment, withLockedPayment } from './locked-payment.ts';
import type { Payment } from './payment.ts';
import type { Account, PaymentSettings } from './settings.ts';
import { findPayment } from './store.ts';
import { tokenStore } from './token-store.ts';

export interface PaymentServiceOptions {
  readonly settings: PaymentSettings;
  readonly production: boolean;
  readonly environment: Environment;
  readonly publicUrl: string | undefined;
  /** Called when a job has committed a new status or message of a payment. */
  readonly onChange: (payment: Payment) => void;
}

export interface PaymentService {
  readonly runtime: Runtime;
  readonly settings: PaymentSettings;
  /**
   * helium.json is the same on a laptop as in production, but only production should move money.
   */
  readonly isLive: boolean;
  /** Throws for a real payment that this process may not handle, so that its job waits for another. */
  find(id: string): Promise<Payment | undefined>;
  change<T>(id: string, change: (locked: LockedPayment) => Promise<T>): Promise<T | undefined>;
  driverOf(payment: Payment): Driver;
}

export function createPaymentService(
  runtime: Runtime,
  options: PaymentServiceOptions,
): PaymentService {
  const { settings, production, onChange } = options;
  const isLive = production || settings.sendInDevelopment;
  const sandbox = sandboxDriver(settings.sandbox);
  const accounts = settings.accounts.map((account) => ({
    ...account,
    connection: connect(account, runtime, options) ?? sandbox,
  }));

  return {
    runtime,
    settings,
    isLive,
    async find(id) {
      const payment = await findPayment(runtime.database, id);
      const isReal = payment?.route
        ? payment.route.driver !== 'sandbox'
        : payment?.madeInProduction;
      if (isLive || !isReal) return payment;
      throw new Failure(`Payment ${id} is real, and is left for "helium serve --production".`);
    },
    async change(id, change) {
      const done = await withLockedPayment(runtime, id, async (locked) => {
        const before = locked.payment;
        return { before, result: await change(locked), after: locked.payment };
      });
      if (done && done.after.message !== done.before.message) onChange(done.after);
      return done?.result;
    },
    driverOf(payment) {
      const { account, driver, direction } = expected(payment.route, "the payment's route");
      if (driver === 'sandbox') return sandbox;
      const found = accounts.find(({ name }) => name === account);
      if (found?.driver === driver && found.direction === direction) return found.connection;
      const problem = `helium.json no longer has the ${driver} ${direction} account "${account}".`;
      throw new ProviderError('unavailable', problem);
    },
  };
}

function connect(
  account: Account,
  runtime: Runtime,
  options: PaymentServiceOptions,
): Driver | undefined {
  const { settings, environment, publicUrl } = options;
  const prefix = `PAYMENTS_${account.name.toUpperCase().replaceAll('-', '_')}_`;
  const driverOptions: DriverOptions = {
    timeoutSeconds: settings.timeoutSeconds,
    checkSeconds: settings.checkSeconds,
    secret: (name) => secretFrom(environment, prefix + name),
    tokenStore: tokenStore(runtime.database, settings.timeoutSeconds),
    callbackUrl: ({ id, secret }, topic) =>
      publicUrl && urlUnder(publicUrl, `/gateway/payments/${id}/${secret}/${topic}`),
  };
  if (account.driver === 'mtn-momo') return momoDriver(account, driverOptions);
  return account.driver === 'm-pesa' ? mpesaDriver(account, driverOptions) : undefined;
}
