import type { Message } from './message.js';

/** A request and its response, in text form. A trace is a list of these in the order the service handled them. */
export interface Interaction {
  readonly request: Message;
  /** Absent where the protocol has no reply to this request. */
  readonly response?: Message;
  /** Equal for the interactions of one connection. */
  readonly connection: string;
  /** Equal for the interactions of one run, where several separate runs were joined. */
  readonly run?: string;
  /** When the request was sent, in milliseconds since 1970. */
  readonly time?: number;
  /** Milliseconds until the response was complete. */
  readonly latency?: number;
}
