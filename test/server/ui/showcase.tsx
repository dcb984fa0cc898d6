/** One page with every component on it. */
import type { RouteGroup } from '../../../src/server/index.ts';
import * as ui from '../../../src/server/ui/index.ts';

export const markup = '<img src=x onerror="document.title=1">';

const patients = [
  ['Amara Okafor', 'Hillside', '34', 'success', 'Seen'],
  ['Sipho van der Westhuizen', 'Riverbend outreach', '61', 'warning', 'Waiting'],
  [markup, '', '8', 'error', 'Urgent'],
] as const;

const drawing = (colour: string) => ({
  url: `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24"><circle cx="12" cy="12" r="8" fill="none" stroke="${colour}" stroke-width="2"/></svg>`,
});

const usualMenu: ui.MenuEntry[] = [
  ...['black', 'white'].map((label) => ({
    label,
    icon: drawing(label),
    press: { href: `/?${label}` },
  })),
  { label: 'Patients', icon: 'user', current: true, press: { href: '/' } },
  { label: 'Visits and follow-up appointments', press: { href: '/?visits' } },
  {
    label: 'Reports',
    icon: 'file',
    children: [
      { label: 'This month', press: { href: '/?month' } },
      { label: 'Stock', press: { href: '/?stock' } },
    ],
  },
];

const ask = (path: string) => ({ 'hx-get': path, 'hx-target': '#answer', type: 'button' }) as const;

function Patients() {
  const rows = patients.map(([name, clinic, age, tone, state]) => [
    name,
    clinic,
    age,
    <ui.Badge tone={tone}>{state}</ui.Badge>,
    <>
      <ui.Button small {...ask('/ok')} confirm={{ title: 'Discharge?', body: name }}>
        Discharge
      </ui.Button>
      <ui.Dropdown small label="More">
        <ui.DropdownItem icon="print" {...ask('/ok')}>
          Print a label
        </ui.DropdownItem>
        <ui.DropdownItem icon="download" href="/?notes">
          Download the notes
        </ui.DropdownItem>
      </ui.Dropdown>
    </>,
  ]);
  const columns: ui.TableColumn[] = [
    { heading: 'Name', sorted: 'ascending', sort: { href: '/?name' } },
    { heading: 'Clinic', sort: { href: '/?clinic' } },
    { heading: 'Age', kind: 'number', sort: { href: '/?age' } },
    { heading: 'State' },
    { heading: 'Actions', kind: 'actions' },
  ];
  return (
    <ui.Card
      title="Today"
      flush
      actions={
        <ui.Button small icon="download" href="/?csv">
          Export
        </ui.Button>
      }
    >
      <ui.DataTable label="Today" columns={columns} rows={rows} empty={null} />
      <ui.Pager page={1} pageSize={3} total={1204} goTo={(page) => ({ href: `/?page=${page}` })} />
    </ui.Card>
  );
}

function Admission() {
  const wards = ['General', 'Maternity'].map((label) => ({ value: label, label }));
  return (
    <ui.Card title="Admit a patient" description="They are added to today's list.">
      <ui.Grid id="form">
        <ui.GridItem id="half" columns={{ sm: 6, xl: 3 }}>
          <ui.TextField
            id="name"
            name="name"
            label="Name"
            description="As on their card."
            value={markup}
          />
        </ui.GridItem>
        <ui.GridItem id="offset" columns={{ sm: 6, md: 4 }} offsets={{ md: 2 }}>
          <ui.SelectField id="ward" name="ward" label="Ward" choices={wards} value="Maternity" />
        </ui.GridItem>
        <ui.GridItem columns={{ sm: 4 }}>
          <ui.TextField id="born" name="born" type="date" label="Date of birth" />
        </ui.GridItem>
        <ui.GridItem columns={{ sm: 4 }}>
          <ui.TextField id="pin" name="pin" type="password" label="PIN" />
        </ui.GridItem>
        <ui.GridItem columns={{ sm: 4 }}>
          <ui.TextField id="referral" name="referral" type="file" label="Referral" />
        </ui.GridItem>
        <ui.GridItem>
          <ui.TextArea
            id="notes"
            name="notes"
            label="Notes"
            rows={2}
            value={'\nsecond line</textarea>'}
          />
        </ui.GridItem>
        <ui.GridItem columns={{ sm: 6 }}>
          <ui.Checkbox id="consent" name="consent" label="Agrees to reminders by SMS" checked />
        </ui.GridItem>
        <ui.GridItem columns={{ sm: 6 }}>
          <ui.Fact label="File number">HC-20417</ui.Fact>
        </ui.GridItem>
      </ui.Grid>
    </ui.Card>
  );
}

export function showcase(menu = usualMenu): RouteGroup {
  const requests = ['ok', 'invalid', 'gateway', 'widget'];
  const page = (
    <ui.Document
      title="Patients"
      appName="Hillside Clinic"
      language={{ translations: new Map(), locale: 'en' }}
    >
      <ui.Shell appName="Hillside Clinic" menu={menu}>
        <ui.PageHeader
          title="Patients"
          actions={
            <ui.Button type="button" tone="primary" icon="add">
              Help
            </ui.Button>
          }
        />
        <ui.Stack>
          <ui.Tabs
            label="Days"
            tabs={['Today', 'Tomorrow'].map((label, day) => ({
              label,
              current: day === 0,
              press: { href: `/?${day}` },
            }))}
          />
          <Patients />
          <Admission />
          {(['info', 'success', 'warning', 'error'] as const).map((tone) => (
            <ui.Notice tone={tone} dismissible>
              A notice of {tone}.
            </ui.Notice>
          ))}
          {ui.appearances.map((appearance) => (
            <ui.ButtonRow>
              {ui.tones.map((tone) => (
                <ui.Button type="button" tone={tone} appearance={appearance}>
                  {tone}
                </ui.Button>
              ))}
            </ui.ButtonRow>
          ))}
          <ui.Card flush>
            <ui.EmptyState title="No visits yet">They appear here once booked.</ui.EmptyState>
          </ui.Card>
          <ui.ButtonRow>
            {requests.map((name) => (
              <ui.Button {...ask(`/${name}`)}>{`Ask ${name}`}</ui.Button>
            ))}
          </ui.ButtonRow>
          <div id="answer" />
        </ui.Stack>
      </ui.Shell>
    </ui.Document>
  );

  return (scope) => {
    let answers = 0;
    scope.get('/', (_, reply) => ui.sendHtml(reply, page));
    scope.get('/ok', (_, reply) => ui.sendHtml(reply, <p>Answer {++answers}</p>));
    scope.get('/invalid', (_, reply) =>
      ui.sendHtml(
        reply.code(422),
        <ui.TextField id="age" name="age" label="Age" error="Enter a number." />,
      ),
    );
    scope.get('/gateway', (_, reply) =>
      ui.sendHtml(reply.code(502).removeHeader('content-security-policy'), <p>Bad gateway</p>),
    );
    scope.get('/widget', (_, reply) =>
      ui.sendHtml(reply, <p data-script="/widget.js" data-style="/widget.css" />),
    );
    scope.get('/widget.css', (_, reply) =>
      reply.type('text/css').send('[data-script] { order: 7 }'),
    );
    scope.get('/widget.js', (_, reply) =>
      reply.type('text/javascript').send(`export default (element) => {
        element.textContent = 'Order ' + getComputedStyle(element).order;
        return () => (document.title = 'Stopped');
      }`),
    );
  };
}
