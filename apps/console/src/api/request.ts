import type { ErrorBody } from './types.js';

const TOKEN_KEY = 'sv-token';
export const TOKEN_REFUSED = 'sv-token-refused';

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

/** A failure in words, with what to do about it. */
export class Problem extends Error {
  constructor(
    detail: string,
    readonly remedy: string = '',
    readonly status?: number,
  ) {
    super(detail);
  }
}

export function problemOf(error: unknown): Problem {
  return error instanceof Problem ? error : new Problem(error instanceof Error ? error.message : String(error));
}

/** Kept for this tab only, and never in a link. */
export function keepToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export function queryString(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text && `?${text}`;
}

/** Paths are relative, so that the console also works under a proxy's prefix. */
export function servicePath(service: string, ...segments: string[]): string {
  return ['services', service, ...segments].map(encodeURIComponent).join('/');
}

export interface Sending {
  /** A file is sent as it is, and anything else as JSON. */
  readonly body?: unknown;
  readonly signal?: AbortSignal;
  readonly onSent?: (fraction: number) => void;
}

/** Calls the admin API. It uses XMLHttpRequest because fetch does not report an upload's progress. */
export function request<Result = void>(method: string, path: string, sending: Sending = {}): Promise<Result> {
  const { body, signal, onSent } = sending;
  return new Promise((resolve, reject) => {
    checkAddressable(path);
    const call = new XMLHttpRequest();
    call.open(method, path);
    call.responseType = 'json';
    const token = sessionStorage.getItem(TOKEN_KEY);
    if (token) call.setRequestHeader('authorization', `Bearer ${token}`);
    if (onSent) call.upload.onprogress = ({ loaded, total }) => onSent(loaded / (total || 1));
    call.onload = () => (call.status < 400 ? resolve(call.response) : reject(refusalOf(call, token !== null)));
    call.onerror = () => reject(new Problem('The gateway does not answer.', 'Check that sv serve is still running.'));
    const abort = (): void => call.abort();
    call.onabort = () => reject(new Problem('The request was cancelled.'));
    call.onloadend = () => signal?.removeEventListener('abort', abort);
    signal?.addEventListener('abort', abort);
    call.send(body instanceof Blob ? body : JSON.stringify(body));
  });
}

/** A browser resolves these segments away, so deleting the record `..` would delete its sandbox. */
function checkAddressable(path: string): void {
  const [route = ''] = path.split('?');
  const name = route.split('/').find((segment) => /^\.{0,2}$/.test(segment));
  if (name !== undefined) throw new Problem(`A browser cannot put the name "${name}" in an address.`);
}

function refusalOf({ status, response }: XMLHttpRequest, hadToken: boolean): Problem {
  if (status === 401) dispatchEvent(new CustomEvent(TOKEN_REFUSED, { detail: hadToken }));
  const { detail = `The gateway answered with status ${status}.`, remedy }: Partial<ErrorBody> = response ?? {};
  return new Problem(detail, remedy, status);
}
