import { SvError } from '@sv/core';

export const remedies = {
  SV_CONFORMANCE_FAILED: 'Mend the first failure first: later ones often follow from it.',
} as const;

export type CheckName =
  'contract' | 'sample' | 'recognition' | 'framing' | 'pairing' | 'round trip' | 'garbage' | 'error replies' | 'replay';

export interface Failure {
  readonly check: CheckName;
  /** What the codec did, and with which input. */
  readonly message: string;
}

/** Holds the first failure of each check that failed. */
export class ConformanceError extends SvError {
  constructor(
    protocol: string,
    readonly failures: readonly Failure[],
    options?: ErrorOptions,
  ) {
    const lines = failures.map(({ check, message }) => `- ${check}: ${message}\n`).join('');
    const detail = `The codec "${protocol}" does not keep the plugin contract:\n${lines}`;
    super('SV_CONFORMANCE_FAILED', detail, remedies.SV_CONFORMANCE_FAILED, options);
    this.message = detail + this.remedy;
  }
}
