/** `api:get` and the related built-ins: an app's synchronous JSON calls to other systems. */
import { Failure, type HttpMethod, type outboundBuiltIns } from '../../model/index.ts';
import {
  assign,
  type Context,
  Entity,
  type PortImplementations,
  ProgramError,
  readAttribute,
} from '../../runtime/index.ts';
import { type KeySource, readCredentials } from '../credentials/index.ts';
import { basicAuthorization } from '../providers/index.ts';
import { sendRequest, type OutboundSettings } from './http-client.ts';
import { bodyOf } from './replies.ts';
import { requestOf } from './requests.ts';

export function outboundPort(
  settings: OutboundSettings,
  keys: KeySource,
): PortImplementations<typeof outboundBuiltIns> {
  const calling = (method: HttpMethod) => async (context: Context, given: Entity) => {
    const request = requestOf(method, given);
    const name = readAttribute(given, 'credentials') as string | null;
    if (name) request.headers.set('authorization', await authorizationOf(context, keys, name));

    const reply = await sendRequest(request, settings);
    const { code, message, url } = reply;
    const success = code >= 200 && code < 300;
    const body = bodyOf(reply, (reason) => {
      if (success)
        context.log.add('WARNING', `The reply of ${url.host} is read as null. ${reason}`);
    });
    const response = new Entity(context.runtime.shapes.get('MezApiResponse'));
    for (const [field, value] of Object.entries({ body, code, message, success, url: url.href }))
      assign(context, response, response.shape.field(field).slot, value);
    return response;
  };
  return {
    'api:get': calling('GET'),
    'api:post': calling('POST'),
    'api:put': calling('PUT'),
    'api:delete': calling('DELETE'),
  };
}

async function authorizationOf(context: Context, keys: KeySource, name: string): Promise<string> {
  try {
    const { user, password } = await readCredentials(context, keys, name);
    return basicAuthorization(user, password);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new ProgramError(`${error.message} ${error.remedy ?? ''}`.trim());
  }
}
