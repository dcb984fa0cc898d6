/** An app whose forms edit stored objects, for the tests of two people editing at once. */
import { menuItem, view } from '../../support/pages.ts';
import type { TestServer } from '../../support/server.ts';
import { pixel } from './pixel.ts';
import { staff } from './staff.ts';

const bound = (path: string, root = 'variable="clinic"') =>
  `<binding ${root}><attribute name="${path}"/></binding>`;

const input = (element: string, label: string, path: string, more = '', attributes = '') =>
  `<${element} label="${label}" ${attributes}>${bound(path)}${more}</${element}>`;

const page = (name: string, order: number, body: string, init = 'init') => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Desk" init="${init}"`,
    `${menuItem(name, 'Clerk', order)} ${body} <submit label="Save" action="keep"/>`,
  ),
});

const name = input('textfield', 'Name', 'name');
const phone = input('textfield', 'Phone', 'phone');
const districts =
  '<collectionSource function="districts"><displayAttribute name="name"/></collectionSource>';

export const clinics = {
  ...staff,
  'web-app/lang/en.lang': 'needed = Give it a name.',
  'Model.mez': `validator needed { notnull(); } enum KIND { Fixed, Mobile, Post }
    @Restrict("Clerk", notEquals(name, "Secret")) persistent object District { string name; }
    persistent object Photo { string name; blob image; }
    persistent object Run {}
    @NotTracked persistent object Clinic {
      @needed("needed") string name; string phone; string notes; string pin; string email;
      string colour; int beds; decimal fee; bool open; date founded; datetime inspected; KIND kind;
      blob permit; json extra; int looks;
      @ManyToOne District district via clinics; @ManyToOne Photo photo via clinics;
      @ManyToOne Guest contact via clinics;
    }`,
  'Desk.mez': `unit Desk; Clinic clinic; Clinic other; string memo;
    void init() { clinic = first(); memo = ""; }
    void start() { clinic = Clinic:new(); }
    Clinic first() { Clinic[] all = Clinic:all(); all.sortAsc("name"); if (all.length() == 0) { return null; } return all.first(); }
    void keep() { clinic.save(); Run run = Run:new(); run.save(); }
    void fail() { throw "no"; }
    District[] districts() { return District:notEquals(name, "Closed"); }
    Photo[] photos() { return Photo:all(); }
    Clinic[] all() { return Clinic:all(); }
    Clinic[] counted() { clinic.looks = clinic.looks + 1; return Clinic:all(); }
    bool exists() { return clinic != null; }
    bool noMemo() { return memo == null; }
    string title() { return clinic.name; }`,
  ...page(
    'Details',
    1,
    `${name} ${phone} ${input('textarea', 'Notes', 'notes')} ${input('textfield', 'Beds', 'beds')}
     ${input('textfield', 'Fee', 'fee')} ${input('checkbox', 'Open', 'open')}
     ${input('datefield', 'Founded', 'founded')} ${input('datefield', 'Inspected', 'inspected')}
     ${input('select', 'Kind', 'kind', '<enum>KIND</enum>')}
     ${input('select', 'District', 'district', districts)} ${input('fileupload', 'Permit', 'permit')}
     ${input('code', 'Extra', 'extra')} ${input('textfield', 'Pin', 'pin', '', 'datatype="password"')}
     <textfield label="Memo"><binding variable="memo"/></textfield>
     <info label="No memo"><binding function="noMemo"/></info>
     <submit label="Fail" action="fail"/>
     <table><collectionSource function="all"/>
       <column heading="Clinic"><attributeName>name</attributeName></column>
       <rowAction label="Pick" submit="true"><binding variable="other"/></rowAction>
       </table>
     <submit label="Ask" action="keep"><confirm subject="Sure?" body="Really?"/></submit>`,
  ),
  ...page(
    'Short',
    2,
    `${name} ${phone} ${input('textarea', 'Notes', 'notes')}
     ${input('textfield', 'Email', 'email', '', 'datatype="email"')}
     ${input('textfield', 'Colour', 'colour', '', 'datatype="color"')}
     ${input('fileupload', 'Permit', 'permit')}`,
  ),
  ...page('Linked', 3, `${name} ${input('textfield', 'Area', 'district.name')}`),
  ...page(
    'Pictures',
    4,
    `${name} <gallery imageAttribute="image" descriptionAttribute="name">
       <collectionSource function="photos"/>${bound('photo')}</gallery>`,
  ),
  ...page(
    'Counted',
    5,
    `${name} ${input('textfield', 'Looks', 'looks')}
     <table><collectionSource function="counted"/>
       <column heading="Clinic"><attributeName>name</attributeName></column></table>`,
  ),
  ...page(
    'Queue',
    6,
    `<textfield label="Phone">${bound('phone', 'function="first"')}</textfield>
     <textfield label="Notes">${bound('notes', 'function="first"')}</textfield>`,
  ),
  ...page('Guarded', 7, input('textfield', 'Name', 'name', '<visible function="exists"/>')),
  ...page('Titled', 8, `<info label="Title"><binding function="title"/></info> ${name}`),
  ...page('Fresh', 9, `${name} ${phone}`, 'start'),
  ...page('Contact', 10, `${name} ${input('invite', 'Mobile', 'contact', '<role>Guest</role>')}`),
};

/** Leaves one clinic, North, in the district Hills. */
export async function seedClinics({ rows }: TestServer) {
  await rows(`DELETE FROM clinic; DELETE FROM district; DELETE FROM photo; DELETE FROM run;
    INSERT INTO district (name) VALUES ('Hills'), ('Coast'), ('Plains'), ('Closed'), ('Secret');
    INSERT INTO photo (name, image) SELECT 'Photo ' || n, decode('${pixel}', 'base64') FROM generate_series(1, 3) n;
    INSERT INTO clinic (name, phone, notes, pin, beds, fee, open, founded, inspected, kind, extra, looks,
                        district_fk, photo_fk)
    SELECT 'North', 'old', 'first', 'one', 1, 1.5, false, '2020-01-01', '2024-03-09 10:00:45', 'Fixed', '{"a": 1}', 0,
           d._id_, p._id_ FROM district d, photo p WHERE d.name = 'Hills' AND p.name = 'Photo 1'`);
}
