import { platformName } from '../../../database/index.ts';
import { counted, Failure } from '../../../model/index.ts';
import { parseUuid } from '../../../runtime/index.ts';
import {
  findPayment,
  historyOf,
  isFinal,
  listPayments,
  type Payment,
  type PaymentStatus,
  settleSandboxPayment,
} from '../../../services/payments/index.ts';
import {
  Badge,
  Button,
  Card,
  DataTable,
  EmptyState,
  Fact,
  Notice,
  type Tone,
} from '../../ui/index.ts';
import { countRows, paging } from '../paging.tsx';
import { Form, Note, Time } from '../components.tsx';
import { paths } from '../paths.ts';
import type { ConsoleRequest, Section } from '../section.ts';

const columns = [
  ...['Time', 'Amount', 'From', 'To', 'Status'].map((heading) => ({ heading })),
  { heading: 'Settle', kind: 'actions' } as const,
];
const historyColumns = ['Time', 'Status', 'Message', '@OnPaymentUpdate'].map((heading) => ({
  heading,
}));

const tones: Partial<Record<PaymentStatus, Tone>> = {
  Confirmed: 'success',
  DEFERRED: 'warning',
  Failed_Validation: 'error',
  Manual: 'error',
};

const count = ({ runtime: { database } }: ConsoleRequest) =>
  countRows(database, platformName(database.schema, 'payments'));

const amountOf = ({ currency, amount }: Payment) => `${currency} ${amount}`;

export const payments: Section = {
  path: paths.payments,
  label: 'Payments',
  icon: 'money',
  summary: 'Follow each payment, and confirm or decline it.',
  statistic: async (consoleRequest) => counted(await count(consoleRequest), 'payment'),

  async show(consoleRequest) {
    const { runtime, settings } = consoleRequest;
    const { range, pager, url } = paging(
      consoleRequest,
      await count(consoleRequest),
      paths.payments,
    );
    const rows = (await listPayments(runtime.database, range)).map((payment) => [
      <Time at={payment.createdAt} zone={settings.timeZone} />,
      <a class="console-time" id={`payment-${payment.id}`} href={`${paths.payments}/${payment.id}`}>
        {amountOf(payment)}
      </a>,
      <Party {...payment.payer} />,
      <Party {...payment.payee} />,
      <>
        <Status status={payment.status} />
        <Note>{payment.message}</Note>
      </>,
      !isFinal(payment) && payment.route?.driver === 'sandbox' && (
        <Settle id={payment.id} url={url} />
      ),
    ]);
    const empty = (
      <EmptyState icon="money" title="Nothing has been paid yet">
        <p>Each call of pay or payWithRef shows here at once.</p>
      </EmptyState>
    );
    const { outcome, delaySeconds } = settings.payments.sandbox;
    const live = (
      <>
        {outcome !== 'Instructed' && (
          <Notice>
            The sandbox ends each payment as {outcome} after {counted(delaySeconds, 'second')}. To
            have it wait for you, set <code>payments.sandbox.outcome</code> to{' '}
            <code>"Instructed"</code> in helium.json.
          </Notice>
        )}
        <Card flush>
          <DataTable label="Payments" columns={columns} rows={rows} empty={empty} />
          {pager}
        </Card>
      </>
    );
    return { live };
  },

  async showItem({ runtime: { database }, settings, item }) {
    const id = parseUuid(item);
    const payment = id === null ? undefined : await findPayment(database, id);
    if (!payment) return undefined;
    const { payer, payee, route, reference, receipt } = payment;
    const rows = (await historyOf(database, payment.id)).map(
      ({ at, status, message, callback }) => [
        <Time at={at} zone={settings.timeZone} />,
        <Status status={status} />,
        message,
        callback,
      ],
    );
    const live = (
      <>
        <Card>
          <div class="console-facts">
            <Fact label="From">
              <Party {...payer} />
            </Fact>
            <Fact label="To">
              <Party {...payee} />
            </Fact>
            {route && (
              <Fact label="Account">
                {route.account}
                <Note>
                  A {route.direction}, by {route.driver}
                </Note>
              </Fact>
            )}
            {reference !== null && <Fact label="Reference">{reference}</Fact>}
            {receipt !== null && <Fact label="Receipt">{receipt}</Fact>}
          </div>
        </Card>
        <Card flush title="History">
          <DataTable label="History" columns={historyColumns} rows={rows} empty={null} />
        </Card>
      </>
    );
    return { title: `Payment of ${amountOf(payment)}`, description: payment.id, live };
  },

  async act({ runtime, field }) {
    const [id, outcome] = [parseUuid(field('id')), field('outcome')];
    if (id === null || (outcome !== 'Confirmed' && outcome !== 'Manual'))
      throw new Failure('Choose a payment, and whether to confirm or decline it.');
    const payment = await settleSandboxPayment(runtime, id, outcome);
    return { notice: `The payment of ${amountOf(payment)} is now ${payment.status}.` };
  },
};

function Status({ status }: Pick<Payment, 'status'>) {
  return <Badge tone={tones[status] ?? 'info'}>{status}</Badge>;
}

function Party({ object, id, number }: Payment['payer']) {
  return (
    <>
      <a href={`${paths.tables}/${object}?id=${id}`}>{object}</a>
      <Note>{number}</Note>
    </>
  );
}

function Settle({ id, url }: { readonly id: string; readonly url: string }) {
  return (
    <Form action={url} class="console-inline" fields={{ id }}>
      <Button small tone="primary" id={`confirm-${id}`} name="outcome" value="Confirmed">
        Confirm
      </Button>
      <Button small id={`decline-${id}`} name="outcome" value="Manual">
        Decline
      </Button>
    </Form>
  );
}
