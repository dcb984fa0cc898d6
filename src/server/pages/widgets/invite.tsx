import { entryPoints, expected, type Invite } from '../../../model/index.ts';
import { type Context, Entity, ProgramError, type Value } from '../../../runtime/index.ts';
import { identityOf, roleObjectId } from '../../../services/identities/index.ts';
import { parseMobile } from '../../../services/phone-numbers/index.ts';
import { TextField } from '../../ui/index.ts';
import type { WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';

async function numberOf(context: Context, value: Value): Promise<string> {
  if (value instanceof Entity) return (await identityOf(context, value))?.mobile ?? '';
  return typeof value === 'string' ? value : '';
}

/**
 * The bound object is invited in its own role. For any other role, the object comes from its
 * `@InviteUser` function, or else is a new one.
 */
async function inviteAll(context: Context, { roles }: Invite, bound: Value, mobile: string) {
  const { shapes, app, ports } = context.runtime;
  const invite = expected(ports['role.invite'], 'the invite built-in');
  for (const shape of shapes.all().filter(({ type }) => roles.includes(type.role ?? ''))) {
    const own = bound instanceof Entity && bound.shape === shape ? bound : undefined;
    const held = await roleObjectId(context, shape, mobile);
    if (own ? held === own.id : held !== undefined) continue;
    const maker = entryPoints(app, 'invite-user').find(({ object }) => object === shape.name);
    const user = own ?? (maker ? await context.call(maker.function) : new Entity(shape));
    if (!(user instanceof Entity))
      throw new ProgramError(`The @InviteUser function of ${shape.name} returned null`);
    await invite(context, user, mobile);
  }
}

export const invite: WidgetKind<Invite> = {
  async render(widget, scope) {
    const { props, value, show } = await offerField(widget, scope);
    const number = show(await numberOf(scope.context, value));
    return <TextField {...props} type="tel" autocomplete="off" value={number} />;
  },

  /** The invitation is sent after the action, which may still have to fill the object in. */
  read(widget, { context, translate, text, bound }) {
    const mobile = parseMobile(text);
    if (mobile === undefined && text.trim() !== '') return { problem: translate('input.mobile') };
    const afterwards =
      mobile === undefined ? undefined : () => inviteAll(context, widget, bound, text);
    return { value: mobile ?? null, unchanged: widget.binding?.type.kind !== 'string', afterwards };
  },

  detailOf: async (context, user) => (await numberOf(context, user)) || null,
  describe: (_, context, number) => numberOf(context, number),
  isReadable: () => true,
};
