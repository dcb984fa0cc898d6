import type { FastifyInstance } from 'fastify';
import { type AddressInfo, isIPv6 } from 'node:net';
import { errorCode } from '../database/index.ts';
import { Failure } from '../model/index.ts';

export interface Address {
  readonly hostname: string;
  /** 0 takes any that is free. */
  readonly port: number;
}

/** Gives the URL at which this machine reaches the server. The address comes from flags with this prefix. */
export async function listen(
  server: FastifyInstance,
  address: Address,
  prefix = '',
): Promise<string> {
  const { hostname, port } = address;
  try {
    await server.listen({ host: hostname, port });
  } catch (error) {
    throw listeningFailure(error, address, prefix) ?? error;
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[hostname] ?? hostname;
  const bound = server.server.address() as AddressInfo;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${bound.port}`;
}

function listeningFailure(
  cause: unknown,
  { hostname, port }: Address,
  prefix: string,
): Failure | undefined {
  switch (errorCode(cause)) {
    case 'EADDRINUSE':
      return new Failure(`Port ${port} is already in use on ${hostname}.`, {
        remedy: `Stop the program that has it, or choose another with --${prefix}port (0 takes a free one).`,
        cause,
      });
    case 'EACCES':
      return new Failure(`This user may not listen on port ${port}.`, {
        remedy: `Choose one from 1024 up with --${prefix}port.`,
        cause,
      });
    case 'EADDRNOTAVAIL':
    case 'EAFNOSUPPORT':
    case 'EAI_AGAIN':
    case 'EINVAL':
    case 'ENOTFOUND':
      return new Failure(`"${hostname}" is not an address of this machine.`, {
        remedy: `Give --${prefix}host 127.0.0.1 for this machine alone, or 0.0.0.0 for every network.`,
        cause,
      });
    default:
      return undefined;
  }
}
