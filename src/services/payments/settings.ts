/** What payments need of helium.json. docs/payments.md says what each means. */
import type { Direction } from './payment.ts';

interface Routing {
  readonly name: string;
  readonly direction: Direction;
  readonly currency: string;
  readonly owner: string;
  readonly ownerNumber: string | undefined;
  readonly prefixes: readonly string[];
}

export interface MomoAccount extends Routing {
  readonly driver: 'mtn-momo';
  readonly baseUrl: string;
  readonly targetEnvironment: string;
}

export interface MpesaAccount extends Routing {
  readonly driver: 'm-pesa';
  readonly baseUrl: string;
  readonly shortCode: string;
  readonly tillNumber: string | undefined;
}

export type Account = MomoAccount | MpesaAccount | (Routing & { readonly driver: 'sandbox' });

export interface PaymentSettings {
  readonly accounts: readonly Account[];
  readonly numberAttributes: readonly string[];
  readonly countryCode: string | undefined;
  readonly sendInDevelopment: boolean;
  readonly attempts: number;
  readonly retrySeconds: number;
  readonly timeoutSeconds: number;
  readonly checkSeconds: number;
  readonly sandbox: {
    readonly outcome: 'Confirmed' | 'Manual' | 'Instructed';
    readonly delaySeconds: number;
  };
}
