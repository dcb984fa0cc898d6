import { Args, Flags } from '@oclif/core';
import { AppCommand } from '../../cli/app-command.ts';
import { paymentToSettle, settleManually } from '../../services/payments/index.ts';

export default class PaymentsSettle extends AppCommand {
  static override summary = 'End a payment for which the provider has given no result';

  static override description =
    "Look for the payment in the provider's statement first: this moves no money, and a payment that is recorded as paid stays so. A running server then calls @OnPaymentUpdate.";

  static override examples = [
    'helium payments settle 0b6f3c1e-52d4-4a0e-9d57-7f1c2a9be410 paid --receipt SKL4H7TQ2M',
    'helium payments settle 0b6f3c1e-52d4-4a0e-9d57-7f1c2a9be410 unpaid --yes',
  ];

  static override args = {
    id: Args.string({
      description: 'As "helium payments list" shows it.',
      required: true,
      ignoreStdin: true,
    }),
    outcome: Args.string({
      description: 'What the statement shows.',
      options: ['paid', 'unpaid'],
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    receipt: Flags.string({ summary: "The provider's id of the transfer.", helpValue: 'R' }),
    yes: Flags.boolean({ summary: 'Do not ask first.' }),
  };

  async run() {
    const { args, flags } = await this.parse(PaymentsSettle);
    const { id, status } = await this.withRuntime(
      await this.compileApp(flags),
      flags,
      async (runtime) => {
        const paid = args.outcome === 'paid';
        const payment = await paymentToSettle(runtime, args.id, paid);
        if (payment.status === 'Manual')
          this.progress(
            'The app was told that it was not paid. See whether it has been paid again.',
          );
        const what = `${payment.currency} ${payment.amount}, for ${payment.route?.number ?? 'nobody'},`;
        await this.confirm(`Record the payment of ${what} as ${args.outcome}?`, flags);
        return settleManually(runtime, payment.id, paid, flags.receipt);
      },
    );
    this.log(`The payment is now ${status}.`);
    return { id, status };
  }
}
