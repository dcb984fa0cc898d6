import { entryPoints, expected, type Invite } from '../../../model/index.ts';
import { type Context, Entity, ProgramError, type Value } from '../../../runtime/index.ts';
import { identityOf, parseMobile, roleObjectId } from '../../../services/identities/index.ts';
import { TextField } from '../../ui/index.ts';
import type { WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';

async function numberOf(x: Context, value: Value): Promise<string> {
  if (value instanceof Entity) return (await identityOf(x, value))?.mobile ?? '';
  return typeof value === 'string' ? value : '';
}

/** The bound object serves for its own role. Any other gets one from its `@InviteUser`, or a new one. */
async function inviteAll(x: Context, { roles }: Invite, bound: Value, mobile: string) {
  const { shapes, app, options } = x.runtime;
  const invite = expected(options.ports?.['role.invite'], 'the invite built-in');
  for (const shape of shapes.all().filter(({ type }) => roles.includes(type.role ?? ''))) {
    const own = bound instanceof Entity && bound.shape === shape ? bound : undefined;
    const held = await roleObjectId(x, shape, mobile);
    if (own ? held === own.id : held !== undefined) continue;
    const maker = entryPoints(app, 'invite-user').find(({ object }) => object === shape.name);
    const user = own ?? (maker ? await x.call(maker.function) : new Entity(shape));
    if (!(user instanceof Entity))
      throw new ProgramError(`The @InviteUser function of ${shape.name} returned null`);
    await invite(x, user, mobile);
  }
}

export const invite: WidgetKind<Invite> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    const number = show(await numberOf(scope.x, value));
    return <TextField {...props} type="tel" autocomplete="off" value={number} />;
  },

  /** It invites after the action, which may have yet to fill the object in. */
  read(widget, { x, say, text, bound }) {
    const mobile = parseMobile(text);
    if (mobile === undefined && text.trim() !== '') return { problem: say('input.mobile') };
    const afterwards = mobile === undefined ? undefined : () => inviteAll(x, widget, bound, mobile);
    return { value: mobile ?? null, unchanged: widget.binding?.type.kind !== 'string', afterwards };
  },

  detailOf: async (x, user) => (await numberOf(x, user)) || null,
  describe: (_, x, number) => numberOf(x, number),
  isReadable: () => true,
};
