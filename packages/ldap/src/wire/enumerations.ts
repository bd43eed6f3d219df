import { ldapError } from '../errors.js';

/** Names for the numbers of an ENUMERATED. A number without a name stands for itself. */
export class Enumeration {
  readonly #codes: Map<string, number>;

  constructor(
    readonly field: string,
    readonly names: Readonly<Record<number, string>>,
  ) {
    this.#codes = new Map(Object.entries(names).map(([code, name]) => [name, Number(code)]));
  }

  nameOf(code: number): string {
    return this.names[code] ?? String(code);
  }

  codeOf(name: string): number {
    const code = this.#codes.get(name);
    if (code !== undefined) return code;
    if (/^-?\d{1,14}$/.test(name)) return Number(name);
    throw ldapError('SV_LDAP_TEXT_FORM', `"${name}" is not a known ${this.field}.`);
  }
}

export const SCOPES = new Enumeration('scope', ['base', 'one', 'sub', 'children']);
export const DEREF_ALIASES = new Enumeration('derefAliases', ['never', 'searching', 'finding', 'always']);
export const CHANGES = new Enumeration('kind of change', ['add', 'delete', 'replace', 'increment']);

/** RFC 4511 section 4.1.9, and the IANA registry for the later ones. */
export const RESULTS = new Enumeration('result', {
  0: 'success',
  1: 'operationsError',
  2: 'protocolError',
  3: 'timeLimitExceeded',
  4: 'sizeLimitExceeded',
  5: 'compareFalse',
  6: 'compareTrue',
  7: 'authMethodNotSupported',
  8: 'strongerAuthRequired',
  10: 'referral',
  11: 'adminLimitExceeded',
  12: 'unavailableCriticalExtension',
  13: 'confidentialityRequired',
  14: 'saslBindInProgress',
  16: 'noSuchAttribute',
  17: 'undefinedAttributeType',
  18: 'inappropriateMatching',
  19: 'constraintViolation',
  20: 'attributeOrValueExists',
  21: 'invalidAttributeSyntax',
  32: 'noSuchObject',
  33: 'aliasProblem',
  34: 'invalidDNSyntax',
  36: 'aliasDereferencingProblem',
  48: 'inappropriateAuthentication',
  49: 'invalidCredentials',
  50: 'insufficientAccessRights',
  51: 'busy',
  52: 'unavailable',
  53: 'unwillingToPerform',
  54: 'loopDetect',
  64: 'namingViolation',
  65: 'objectClassViolation',
  66: 'notAllowedOnNonLeaf',
  67: 'notAllowedOnRDN',
  68: 'entryAlreadyExists',
  69: 'objectClassModsProhibited',
  71: 'affectsMultipleDSAs',
  80: 'other',
  118: 'canceled',
  119: 'noSuchOperation',
  120: 'tooLate',
  121: 'cannotCancel',
  122: 'assertionFailed',
  123: 'authorizationDenied',
});
