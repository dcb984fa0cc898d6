import { StoreCommand } from '../../cli/store-command.ts';
import { formatTable, minuteOf } from '../../cli/table.ts';
import { paymentsStore, unsettledPayments } from '../../services/payments/store.ts';

export default class PaymentsList extends StoreCommand {
  static override summary = "List the payments that await their provider's result";

  static override examples = ['helium payments list'];

  async run() {
    const { flags } = await this.parse(PaymentsList);
    const unsettled = await this.withStore(paymentsStore, flags, unsettledPayments);
    const payments = unsettled.map(
      ({ id, createdAt, currency, amount, route, commId, status, message }) => ({
        ...{ id, created: createdAt, currency, amount },
        ...{ account: route?.account, number: route?.number, commId, status, message },
      }),
    );
    const rows = payments.map((each) => [
      each.id,
      minuteOf(each.created),
      `${each.currency} ${each.amount}`,
      each.account ?? '',
      each.number ?? '',
      each.status,
    ]);
    this.log(
      rows.length > 0
        ? formatTable(['Id', 'Made (UTC)', 'Amount', 'Account', 'Number', 'Status'], rows)
        : 'No payment awaits a result.',
    );
    return { payments };
  }
}
