/** Payment providers' callbacks. They bring no credentials, so each payment has a secret URL. */
import { paymentRecords, receiveProviderCallback } from '../../services/payments/index.ts';
import { faultLog, parseLoosely } from '../../services/providers/index.ts';
import type { RouteGroup } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { logFault, logPayment } from '../provider-log.ts';
import { bodyLimit } from './bodies.ts';

interface Route {
  Params: { id: string; secret: string; topic: string };
}

export const paymentCallbacks: RouteGroup = (scope, { host, logger }) => {
  // MTN blocks a URL that keeps failing, and its body is never used, so any body is accepted.
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'string', bodyLimit }, (_request, text, done) =>
    done(null, parseLoosely(String(text))),
  );
  scope.route<Route>({
    method: ['POST', 'PUT'],
    url: '/gateway/payments/:id/:secret/:topic',
    config: { quiet: true },
    async handler({ params, body }) {
      const { runtime, project } = host.current();
      const records = paymentRecords(runtime, {
        settings: project.settings.payments,
        faults: faultLog(runtime.database, (fault) => logFault(logger, fault)),
        onChange: (payment) => logPayment(logger, payment),
      });
      const outcome = await receiveProviderCallback(records, { ...params, body });
      if (outcome === 'forged') throw new HttpError(404, 'Nothing is served at this path.');
      // The form that M-Pesa expects. MTN looks only at the status.
      return { ResultCode: 0, ResultDesc: 'Accepted' };
    },
  });
};
