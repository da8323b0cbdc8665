// The messages between a browser and `overscope serve`, and their text form on the WebSocket.
import { parse, stringify } from 'devalue';
import type { Method, Reply, WorkbenchEvent } from './api.ts';

export const SOCKET_PATH = '/api';
export const TOKEN_PARAMETER = 'token';
/** The bytes of a file that fit in one message, as text. */
export const LARGEST_FILE = 12_000_000;

export interface RequestMessage {
  id: number;
  method: Method;
  request: unknown;
}

export type AnswerMessage = { id: number; reply: Reply<Method> } | { event: WorkbenchEvent };

/** Unlike JSON, this keeps bigints, typed arrays and `undefined`. */
export function encode(message: RequestMessage | AnswerMessage): string {
  return stringify(message);
}

/** Throws if `encode` could not have written the text. The caller checks the shape. */
export function decode(text: string): unknown {
  return parse(text);
}
