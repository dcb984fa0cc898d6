/** An app with two roles, and a home page that says who the server takes the user for. */
import { platformSchema } from '../../../src/database/index.ts';
import { apiCaller, type Value } from '../../../src/runtime/index.ts';
import {
  accountMenus,
  sendToSignIn,
  signedInUser,
  signInAs,
} from '../../../src/server/account/index.ts';
import { accountRoutes } from '../../../src/server/account/routes.ts';
import type { RouteGroup } from '../../../src/server/index.ts';
import {
  assetRoutes,
  Document,
  Fact,
  PageHeader,
  sendHtml,
  Shell,
} from '../../../src/server/ui/index.ts';
import { readOutbox } from '../../../src/services/messaging/index.ts';
import { serveApp, type ServeOptions } from '../../support/server.ts';

export const clinicFiles = {
  'helium.json':
    '{ "name": "Hillside Clinic", "timeZone": "Africa/Johannesburg", "server": { "trustedProxies": ["loopback"] } }',
  'model/Staff.mez': `
    @Role("Nurse") persistent object Nurse { string ward; }
    @Role("Duty Doctor") @RolesAllowed("Duty Doctor", "rw") persistent object Doctor { }
    @Role("Porter") persistent object Porter { }`,
  'services/Staff.mez': `unit Staff;
    @InviteUser Nurse newNurse() { return Nurse:new(); }
    @InviteUser Doctor newDoctor() { return Doctor:new(); }
    @RoleName string nurseTitle(Nurse nurse) {
      if (nurse.ward == "broken") { throw "no title"; }
      if (nurse.ward == null) { return null; }
      return String:concat("Nurse, ", nurse.ward);
    }
    uuid hire(string mobile, string email) {
      Nurse nurse = Nurse:new();
      nurse.invite(mobile, email);
      return nurse._id;
    }
    void hireAndFail(string mobile) { hire(mobile, null); throw "changed my mind"; }
    string hireAndEdit(string mobile) {
      Nurse nurse = Nurse:new();
      nurse.invite(mobile);
      nurse.ward = String:concat(nurse._firstNames, " ", nurse._mustResetPassword);
      return nurse.ward;
    }
    void inviteAgain(uuid id, string mobile) { Nurse nurse = Nurse:read(id); nurse.invite(mobile); }
    void dismiss(uuid id) { Nurse nurse = Nurse:read(id); nurse.removeRole(); }
    void erase(uuid id) { Nurse:delete(id); }
    bool expire(uuid id) {
      Nurse nurse = Nurse:read(id);
      nurse.forcePasswordReset();
      nurse.ward = "expired";
      return nurse._mustResetPassword;
    }`,
  'web-app/lang/en.lang': 'ward = Ward',
  'web-app/lang/pt.lang': `helium.sign_in.title = Iniciar sessão
helium.profile.title = O seu perfil
helium.reset_code.text = Código de {app}: {code}`,
};

const home: RouteGroup = (scope, { host }) => {
  scope.get('/', async (request, reply) => {
    const { runtime, project } = host.current();
    const user = await signedInUser(runtime, request, { passive: 'x-passive' in request.headers });
    if (!user) return sendToSignIn(reply);
    const { role, locale, timeZone } = user.actor;
    const appName = project.settings.name;
    return sendHtml(
      reply,
      <Document
        title="Home"
        appName={appName}
        language={{ translations: runtime.app.translations, locale }}
      >
        <Shell appName={appName} menu={[]} tools={await accountMenus(runtime, user)}>
          <PageHeader title="Home" />
          <Fact label="Actor">{[role, locale, timeZone].join(' / ')}</Fact>
        </Shell>
      </Document>,
    );
  });
  scope.get<{ Params: { grant: string } }>('/as/:grant', ({ params }, reply) =>
    signInAs(host.current(), reply, params.grant),
  );
};

export async function serveClinic(files: Record<string, string> = {}, options: ServeOptions = {}) {
  const groups = [assetRoutes, accountRoutes, home];
  const server = await serveApp({ ...clinicFiles, ...files }, { groups, ...options });
  const messagesTo = async (recipient: string) =>
    (await readOutbox(server.database, { limit: 1000 })).filter(
      (message) => message.recipient === recipient,
    );
  return {
    ...server,
    /** Newest first. */
    messagesTo,
    /** The password or code that ends the newest message. */
    secretFor: async (recipient: string) =>
      /\S+$/.exec((await messagesTo(recipient))[0].body ?? '')?.[0] ?? '',
    /** SQL in which `ours.` is the schema of the toolchain's own tables. */
    sql: (text: string, values?: unknown[]) =>
      server.rows(text.replaceAll('ours.', `"${platformSchema(server.database.schema)}".`), values),
    call(name: string, ...given: Value[]) {
      const { runtime } = server.host.current();
      const callee = runtime.functions.get(`Staff:${name}`)!;
      return runtime.transaction({ actor: apiCaller }, (context) => context.call(callee, given));
    },
  };
}
