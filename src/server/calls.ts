// Between the plain messages that threads exchange and the Fetch API that routes are written to. Node builds a stream for
// each body of a Request or a Response, which costs more than reading a record does. So the usual call builds none.

import type { Hono, MiddlewareHandler } from "hono";
import type { Signed } from "./api/request.ts";
import type { Answer, Call } from "./messages.ts";

const texts = new WeakMap<Response, string>();

/** As much of a Request as the routes and Hono's helpers for them use. */
function requestOf({ method, url, headers, body }: Call, signal: AbortSignal | undefined): Request {
  const get = (name: string): string | null => headers[name.toLowerCase()]?.toString() ?? null;
  const bytes = body ?? new ArrayBuffer(0);
  const request = {
    method,
    url,
    signal,
    headers: { get } as Headers,
    arrayBuffer: async () => bytes,
    text: async () => new TextDecoder().decode(bytes),
  };
  return request satisfies Partial<Request> as Request;
}

/** The text of `context.json` is kept beside its response, and not in it. */
export const keepJsonAside: MiddlewareHandler = async (context, next) => {
  let text: string | undefined;
  context.json = ((value: unknown, status: undefined, headers: undefined | Record<string, string>) => {
    text = JSON.stringify(value);
    return context.body(null, status, { "Content-Type": "application/json", ...headers });
  }) as unknown as typeof context.json;
  await next();
  if (text !== undefined && !context.res.body) texts.set(context.res, text);
};

export async function answerOf(response: Response): Promise<Answer> {
  const body = texts.get(response) ?? (response.body && new Uint8Array(await response.arrayBuffer()));
  const headers: string[] = [];
  for (const header of response.headers) headers.push(...header);
  return { status: response.status, headers, body };
}

export async function answerCall(api: Hono<Signed>, call: Call, signal?: AbortSignal): Promise<Answer> {
  return answerOf(await api.fetch(requestOf(call, signal)));
}
