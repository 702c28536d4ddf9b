import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';

type Refusal = readonly [status: number, code: string, message: string];

const REFUSALS: Readonly<Record<string, Refusal>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'request_timeout', 'the request took too long to arrive'],
  HPE_HEADER_OVERFLOW: [431, 'headers_too_large', 'the URL and the headers are too long'],
};
const NOT_HTTP: Refusal = [400, 'bad_request', 'the request is not well-formed HTTP'];
const ODD_EXPECTATION: Refusal = [417, 'bad_request', 'Expect can only be 100-continue'];

const slowSockets = new WeakMap<Socket, object>();

/** Lifts the limit on the time of the socket's present request, whose handler then keeps its own. */
export function allowSlowRequest(socket: Socket): () => void {
  const mark = {};
  slowSockets.set(socket, mark);
  return () => {
    if (slowSockets.get(socket) === mark) slowSockets.delete(socket);
  };
}

/** Answers what never became a request, in the format of every other error. */
export function answerBrokenRequest(error: { readonly code: string }, socket: Socket): void {
  if (error.code === 'ERR_HTTP_REQUEST_TIMEOUT' && slowSockets.has(socket)) return;
  if (error.code === 'ECONNRESET') socket.destroy();
  else refuse(socket, REFUSALS[error.code] ?? NOT_HTTP);
}

/** Node's own answer has no body. */
export function answerOddExpectation({ socket }: IncomingMessage): void {
  refuse(socket, ODD_EXPECTATION);
}

function refuse(socket: Socket, [status, code, message]: Refusal): void {
  if (socket.writable) {
    const body = JSON.stringify({ code, message });
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
      'content-type: application/json; charset=utf-8',
      `content-length: ${body.length}`,
      'connection: close',
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  }
  socket.destroy();
}
