// A stand-in for version 4 of Journey's backend API, on loopback, with faults to order.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import {
  JourneyData,
  type Fields,
  type Models,
  type Operation,
  type Problem,
} from './journey-data.ts';

export interface Request {
  /** From after the app's id, or from the root for a file. */
  path: string;
  query: URLSearchParams;
  operations: Operation[];
}

/** A status to answer with, or a connection to drop: before the work is done, or after. */
export type Fault = number | 'drop' | 'drop-after' | undefined;

type Answer = [status: number, body: unknown, headers?: Record<string, string>];

export const login = { userName: 'sync', password: 'open: sesame' };

const failure = (status: number, type: string): Answer => [status, { type, title: 'It failed.' }];

export class Journey extends JourneyData {
  readonly appId = 'orchard';
  origin = '';
  /** Every operation that has come in a batch, whether or not it succeeded. */
  readonly operations: Operation[] = [];
  readonly paths: string[] = [];
  keepsHistory = true;
  /** Called first for each request, which waits for it. */
  fault: (request: Request) => Fault | void | Promise<Fault | void> = () => undefined;
  refuse: (operation: Operation) => Problem | undefined = () => undefined;
  firstSequence = 1n;
  /** The documentation's form of the oplog, or that of Journey's own client. */
  oplogForm: 'documented' | 'client' = 'client';
  /** What the API adds to a user, by id: `enrollment`, or the session facts. */
  readonly enrolments = new Map<string, Fields>();
  readonly reEnrolled: string[] = [];

  private readonly server = createServer((request, response) => {
    this.serve(request, response).catch(() => response.destroy());
  });

  static async start(models: Models): Promise<Journey> {
    const journey = new Journey(models);
    await once(journey.server.listen(0, '127.0.0.1'), 'listening');
    journey.origin = `http://127.0.0.1:${(journey.server.address() as AddressInfo).port}`;
    return journey;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  /** The `journey` section of a configuration. */
  config() {
    return { baseUrl: this.origin, appId: this.appId, restAPICredentials: login };
  }

  /** Meets the next requests to a path with these faults, one each. */
  failNext(path: string, ...faults: Fault[]): void {
    this.fault = (request) => (request.path.startsWith(path) ? faults.shift() : undefined);
  }

  entry(index: number): Fields {
    const { operation, type, id, fields, updatedAt } = this.oplog[index];
    const object = { ...this.present(type, id, fields, this.origin), updated_at: updatedAt };
    const name = this.oplogForm === 'client' ? 'sequence_id' : 'sequence';
    return { [name]: String(this.firstSequence + BigInt(index)), operation, object };
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(incoming.url!, this.origin);
    const { operations = [] } = JSON.parse((await text(incoming)) || '{}');
    const path = url.pathname.replace(`/api/v4/${this.appId}/`, '');
    const request = { path, query: url.searchParams, operations };
    this.paths.push(path);
    const fault = await this.fault(request);
    if (fault === 'drop') return void response.destroy();
    const expected = `Basic ${btoa(`${login.userName}:${login.password}`)}`;
    const [status, body, headers]: Answer =
      typeof fault === 'number'
        ? [fault, { type: 'FAULT' }, fault === 429 ? { 'retry-after': '1' } : {}]
        : incoming.headers.authorization === expected
          ? this.answer(incoming.method!, request)
          : [401, 'HTTP Basic: Access denied.\n'];
    if (fault === 'drop-after') return void response.destroy();
    const raw = typeof body === 'string' || body instanceof Buffer;
    response.writeHead(status, headers).end(raw ? body : JSON.stringify(body));
  }

  private answer(method: string, { path, query, operations }: Request): Answer {
    const hash = createHash('md5').update(JSON.stringify(this.models)).digest('hex');
    const [route, first, second] = [`${method} ${path}`, ...path.split(/[/.]/).slice(1)];
    if (route === 'GET datamodel.json')
      return [200, { models: this.dataModel(), datamodel_hash: hash }];
    if (route === 'GET oplog.json') return [200, this.oplogPage(query, hash)];
    if (route === 'POST batch.json') return this.batch(operations);
    if (route.startsWith('GET /media/')) return [302, '', { location: `/storage/${second}` }];
    if (route.startsWith('GET /storage/')) {
      const { bytes, filename } = this.attachments.get(second)!;
      const disposition = `attachment; filename="${filename}"`;
      return [200, bytes, { 'content-type': 'image/jpeg', 'content-disposition': disposition }];
    }
    if (route === 'GET users' || /^GET objects\/\w+\.json$/.test(route)) {
      const skip = Number(query.get('skip'));
      const listed =
        this.enrolments.size > 0
          ? [...this.enrolments].map(([id, user]) => ({ id, ...user }))
          : [...this.all(first)].map(([id, fields]) =>
              this.present(first, id, fields, this.origin),
            );
      const [objects, total] = [listed.slice(skip, skip + 2), listed.length];
      return [200, { objects, total, count: objects.length, more: skip + 2 < total }];
    }
    if (/^POST (users\/.+\/authentication-token|objects\/.+\/re_enroll\.json)$/.test(route)) {
      const id = path.startsWith('users') ? first : second;
      if (!this.enrolments.has(id)) return failure(404, 'OBJECT_NOT_FOUND');
      this.reEnrolled.push(id);
      return [200, id === first ? { url: `${this.origin}/enrol/${id}` } : { success: true }];
    }
    if (!route.startsWith('GET objects/')) return failure(404, 'ROUTE_ERROR');
    const fields = this.get(first, second);
    if (!fields) return failure(404, 'OBJECT_NOT_FOUND');
    return [200, this.present(first, second, fields, this.origin)];
  }

  private oplogPage(query: URLSearchParams, datamodel_hash: string): string {
    const from = Math.max(0, Number(BigInt(query.get('start')!) - this.firstSequence));
    const limit = Math.min(Number(query.get('limit') ?? 400), 1000);
    const length = Math.max(0, Math.min(limit, this.oplog.length - from));
    const entries = Array.from({ length }, (_, i) => this.entry(from + i));
    if (this.oplogForm === 'documented') {
      return JSON.stringify({ entries, datamodel_hash }).replace(
        /"sequence":"(\d+)"/g,
        '"sequence":$1',
      );
    }
    const has_more = from + length < this.oplog.length;
    const next_request_start = String(this.firstSequence + BigInt(from + length));
    return JSON.stringify({ entries, has_more, next_request_start, datamodel_hash });
  }

  private batch(operations: Operation[]): Answer {
    if (operations.length > 1000) return failure(400, 'INVALID_API_REQUEST');
    const results = operations.map((operation) => {
      const { method, object } = operation;
      if (this.keepsHistory) this.operations.push(operation);
      const error = this.refuse(operation) ?? this.apply(operation);
      return { method, object: { type: object.type, id: object.id }, success: !error, error };
    });
    return [200, { stop_on_error: false, operations: results }];
  }
}
