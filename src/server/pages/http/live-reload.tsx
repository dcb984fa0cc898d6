/** In development, tells open pages of each edit: that there is a new version, or why there is none. */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { randomUUID } from 'node:crypto';
import { renderToString } from 'preact-render-to-string';
import type { BrokenEdit, Generation } from '../../../host/index.ts';
import { placeName } from '../../../model/index.ts';
import { signedInUser } from '../../account/index.ts';
import type { ServerContext } from '../../context.ts';
import { Button, Dialog, widgetScript } from '../../ui/index.ts';

const livePath = '/_live';
const maxErrors = 20;

/** Not the generation's number, which starts again when the server does. */
const versions = new WeakMap<Generation, string>();

function versionOf(generation: Generation): string {
  const version = versions.get(generation) ?? randomUUID();
  versions.set(generation, version);
  return version;
}

interface LiveReloadProps {
  readonly generation: Generation;
  readonly url: string;
  /** A route that answers with `streamEdits`, for a page that needs no user. */
  readonly events?: string;
}

export function LiveReload(props: LiveReloadProps) {
  return (
    <div
      hx-get={props.url}
      hx-trigger="edited"
      hx-target="body"
      hx-sync="body:queue last"
      data-events={props.events ?? livePath}
      data-version={versionOf(props.generation)}
      {...widgetScript('live-reload')}
    />
  );
}

function Errors({ failure, diagnostics }: BrokenEdit) {
  const close = (
    <Button type="button" data-dismiss>
      Go on with the last working version
    </Button>
  );
  return (
    <Dialog id="broken-edit" title="This edit cannot be served" wide actions={close}>
      <div class="fault">
        <p>
          {failure.place && `${placeName(failure.place)}: `}
          {failure.message} {failure.remedy}
        </p>
        {diagnostics.slice(0, maxErrors).map((diagnostic) => {
          const { message, hint, source, span, line, column } = diagnostic;
          const text = source.text.split(/\r\n?|\n/)[line - 1] ?? '';
          const [start, end] = [column - 1, column - 1 + Math.max(1, span.end - span.start)];
          return (
            <section>
              <strong>{message}</strong>
              <pre tabindex={0}>
                {`${placeName(diagnostic)}\n  ${text.slice(Math.max(0, start - 200), start).trimStart()}`}
                <mark>{text.slice(start, end)}</mark>
                {text.slice(end, end + 200)}
              </pre>
              {hint && <p>{hint}</p>}
            </section>
          );
        })}
      </div>
    </Dialog>
  );
}

export function liveRoute(scope: FastifyInstance, context: ServerContext): void {
  scope.get(livePath, { config: { quiet: true } }, async (request, reply) => {
    // A browser does not try again after 204.
    if (!(await signedInUser(context.host.current().runtime, request, { passive: true })))
      return reply.code(204).send();
    return streamEdits(reply, context);
  });
}

export function streamEdits(reply: FastifyReply, { host, stopping }: ServerContext): FastifyReply {
  const { raw } = reply.hijack();
  raw.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
  const sendEvent = () => {
    const broken = host.brokenEdit();
    const errors = broken && renderToString(<Errors {...broken} />);
    const data = JSON.stringify({ version: versionOf(host.current()), errors });
    if (!raw.writableEnded) raw.write(`retry: 1000\ndata: ${data}\n\n`);
  };
  const unsubscribe = host.onReload(sendEvent);
  const end = () => {
    unsubscribe();
    stopping.removeEventListener('abort', end);
    raw.end();
  };
  stopping.addEventListener('abort', end);
  raw.on('close', end);
  if (stopping.aborted || raw.destroyed) end();
  else sendEvent();
  return reply;
}
