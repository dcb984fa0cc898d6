import { menuItem, view } from '../../support/pages.ts';
import { design, report } from '../../support/reports.ts';

const text = 'lang.String';

/** Fails, by dividing by zero, unless the condition holds. */
const asserting = (condition: string) => `SELECT (1 / (${condition})::int)::text AS line`;

const parameter = (parameterName: string, type: string, more = {}) => ({
  parameterName,
  displayName: parameterName.toUpperCase(),
  type,
  ...more,
});

export const library = {
  'helium.json': '{ "timeZone": "Africa/Nairobi", "limits": { "reportPages": 30 } }',
  'web-app/lang/en.lang': 'home = Home\nk = Text\nloans = Loans by branch',
  'web-app/views/Home.vxml': view(
    'label="home" unit="Desk"',
    `${menuItem('home', 'Clerk')}<button label="k" action="download"/>`,
  ),
  'Model.mez': `
    @Role("Clerk") persistent object Clerk {}
    @Role("Reader") persistent object Reader {}
    @Restrict("Clerk", equals(open, true))
    persistent object Branch { string name; bool open; date since; }
    persistent object Shelf { string code; }`,
  'Desk.mez': `unit Desk;
    date since;
    @InviteUser Clerk clerk() { Clerk user = Clerk:new(); user.save(); return user; }
    @InviteUser Reader reader() { Reader user = Reader:new(); user.save(); return user; }
    void setSince(date day) { since = day; }
    Branch[] branches() { if (since == null) { throw "No day"; } return Branch:greaterThan(since, Desk:since); }
    void download() {
      Mez:downloadReport(DSL_REPORTS.Mine, "{}", DSL_REPORT_FORMAT.Xls);
      Mez:downloadReport(DSL_REPORTS.Mine, "{}", DSL_REPORTS_FORMAT.Pdf, "a/b");
    }
    Shelf add(string code) { Shelf shelf = Shelf:new(); shelf.code = code; shelf.save(); return shelf; }
    void mail(string path, string code) {
      string password = "hunter2";
      int copies = 3;
      datetime at = Date:fromTimeString("2024-03-09 13:00:00");
      datetime atText = at;
      string titel = code;
      string schemaName = "public";
      Shelf shelf = add(code);
      Mez:emailAttach("a@example.org", "k", "k", "k", {path, "Slip " + code});
    }
    void mailSorted(string order, bool isFixed) {
      if (isFixed) {
        order = "1 desc";
        Mez:email("a@example.org", "k", "k", "k", "slip/Sorted.jrxml");
      } else {
        Mez:email("a@example.org", "k", "k", "k", "slip/Sorted.jrxml");
      }
    }
    string generate(string code, json given) {
      add(code);
      try {
        MezReportResult result = Mez:generateReport(DSL_REPORTS.Shelves, given, DSL_REPORT_FORMAT.Pdf);
        add(code + " again");
        return result.reportData_fname__ + " " + result.reportData_mtype__;
      } catch (e) { return e.message; }
    }
    string forbidden() {
      try { Mez:downloadReport(DSL_REPORTS.Shelves, "{}", DSL_REPORT_FORMAT.Pdf); }
      catch (e) { return e.message; }
      return null;
    }`,
  'builtin-reports/slip/Slip.jrxml': design(
    asserting(`EXISTS (SELECT FROM $P!{schemaName}.shelf WHERE _id_ = $P{shelf}::uuid AND code = $P{code})
      AND $P{copies} = 3 AND $P{at} = timestamp '2024-03-09 10:00' AND $P{atText}::timestamp = $P{at}`),
    {
      schemaName: text,
      shelf: text,
      code: text,
      copies: 'lang.Integer',
      atText: text,
      title: text,
      at: 'sql.Timestamp',
    },
  ),
  'builtin-reports/slip/Sorted.jrxml': design("SELECT 'x' AS line ORDER BY $P!{order}", {
    order: text,
  }),
  'builtin-reports/slip/Writes.jrxml': design("SELECT nextval('tickets')::text AS line"),
  'builtin-reports/slip/Broken.jrxml': '<jasperReport>',
  'sql-scripts/rows.sql': `CREATE SEQUENCE tickets;
    INSERT INTO branch (_id_, name, open, since) VALUES
    ('b0000000-0000-4000-8000-000000000001', 'Old', true, '2001-01-01'),
    ('b0000000-0000-4000-8000-000000000002', 'New', true, '2021-01-01'),
    ('b0000000-0000-4000-8000-000000000003', 'Shut', false, '2021-01-01');
    INSERT INTO shelf (_id_, code) SELECT md5(n::text)::uuid, 'S' || n FROM generate_series(1, 600) n`,
  ...report(
    'Loans',
    {
      name: 'loans',
      rolesAllowed: ['Clerk'],
      hiddenFormats: ['XLSX'],
      parameters: [
        parameter('since', 'date', { searchDestination: 'Desk:setSince' }),
        parameter('at', 'datetime'),
        parameter('late', 'boolean'),
        parameter('least', 'string'),
        parameter('branch', 'uuid', { searchType: 'Branch.name', searchSource: 'Desk:branches' }),
        parameter('shelf', 'uuid', { searchType: 'Shelf.code' }),
      ],
    },
    design(
      `SELECT concat_ws('|', $P{since}, $P{at}, $P{late}::text, $P{least}::int,
        (SELECT name FROM branch WHERE _id_ = $P{branch}::uuid),
        (SELECT code FROM shelf WHERE _id_ = $P{shelf}::uuid)) AS line`,
      {
        since: text,
        at: 'sql.Timestamp',
        late: 'lang.Boolean',
        least: text,
        branch: text,
        shelf: text,
      },
    ),
  ),
  ...report(
    'Mine',
    { referenceName: 'Mine', menuItemName: 'My page', menuItemIconName: 'me.svg' },
    design('SELECT $P{USER_APP_ROLE_ID} AS line', { USER_APP_ROLE_ID: text }, '"<b>Mine</b>"'),
  ),
  'jasper-reports/Mine/me.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  ...report(
    'Long',
    { rolesAllowed: ['Clerk'], menuGroupName: 'Stock', parameters: [parameter('rows', 'string')] },
    design("SELECT 'Row ' || n || '.' AS line FROM generate_series(1, $P{rows}::int) n", {
      rows: text,
    }).replace(
      'String"/>',
      'String"><defaultValueExpression>"3"</defaultValueExpression></parameter>',
    ),
  ),
  ...report(
    'Shelves',
    {
      referenceName: 'Shelves',
      rolesAllowed: ['Clerk'],
      hiddenFormats: ['HTML'],
      parameters: [parameter('code', 'string'), parameter('day', 'date')],
    },
    design(asserting('EXISTS (SELECT FROM shelf WHERE code = $P{code})'), {
      code: text,
      day: text,
    }),
  ),
  ...report('Undeclared', { rolesAllowed: ['Clerk'], parameters: [parameter('gone', 'string')] }),
};
