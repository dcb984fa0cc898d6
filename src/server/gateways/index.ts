/**
 * The routes under `/gateway`, which networks and providers call. Each authenticates in its own
 * way.
 */
import type { RouteGroup } from '../context.ts';
import { africasTalking } from './africas-talking.ts';
import { genericGateway } from './generic.ts';
import { paymentCallbacks } from './payments.ts';
import { twilio } from './twilio.ts';

export const gateways: readonly RouteGroup[] = [
  genericGateway,
  africasTalking,
  twilio,
  paymentCallbacks,
];
