// What the server's own thread does: it turns away what is not meant for it, and hands each call of the API to a worker.
// Every request passes through here, so it keeps to Node's own HTTP objects, which cost far less than the Fetch API's.

import type { IncomingMessage, ServerResponse } from "node:http";
import { isIP } from "node:net";
import { inMegabytes, LIMITS, quote } from "../values/index.ts";
import { answerOf } from "./calls.ts";
import { type Lane, type Lanes, laneOf } from "./lanes.ts";
import type { Answer } from "./messages.ts";
import type { Monitor } from "./monitor.ts";
import { createPages } from "./pages.ts";
import { httpProblem } from "./problems.ts";
import { isSpooled, unspool } from "./spool.ts";

const SAFEGUARDS = Object.entries({
  "Content-Security-Policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
});
const SAFEGUARD_LIST = SAFEGUARDS.flat();

/** One request that has been answered. It holds nothing of the query or the body, where users' values are. */
export interface Served {
  readonly method: string;
  readonly path: string;
  readonly lane: Lane | "front";
  readonly status: number;
  readonly ms: number;
}

export interface FrontOptions {
  readonly host: string;
  readonly origins: readonly string[];
  readonly log: (message: string) => void;
  readonly onServed?: (served: Served) => void;
}

function urlOf({ url = "", headers: { host = "" } }: IncomingMessage): URL | undefined {
  try {
    return /^[^\s/\\?#@]+$/.test(host) ? new URL(url.startsWith("/") ? `http://${host}${url}` : url) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives nothing if it is too large, or if the caller goes away. */
function bodyOf(request: IncomingMessage): Promise<ArrayBuffer | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let room: number = LIMITS.request;
    if (Number(request.headers["content-length"]) > room) return resolve(undefined);
    request.on("data", (chunk: Buffer) => {
      room -= chunk.length;
      if (room >= 0) chunks.push(chunk);
      else resolve(undefined);
    });
    // A small Buffer is part of a pool, which would go to the worker whole.
    request.on("end", () => resolve(new Uint8Array(Buffer.concat(chunks)).buffer));
    request.on("close", () => resolve(undefined));
  });
}

function departureFrom(response: ServerResponse): AbortSignal {
  const departure = new AbortController();
  response.on("close", () => response.writableEnded || departure.abort());
  return departure.signal;
}

export class Front {
  readonly #options: FrontOptions;
  readonly #lanes: Lanes;
  readonly #monitor: Monitor;
  readonly #names: readonly string[];
  readonly #pages = createPages();
  /** Each connection then ends with its answer, so that its caller turns to another server. */
  isStopping = false;

  constructor(options: FrontOptions, lanes: Lanes, monitor: Monitor) {
    const { host, origins } = options;
    this.#options = options;
    this.#lanes = lanes;
    this.#monitor = monitor;
    this.#names = ["localhost", host.toLowerCase(), ...origins.map((origin) => new URL(origin).hostname)];
  }

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [began, { method = "GET" }, url] = [performance.now(), request, urlOf(request)];
    const lane = url && /^\/api(\/|$)/.test(url.pathname) ? laneOf(method, url) : "front";
    this.#monitor.begin(lane);
    try {
      const answer = await this.#answer(request, url, lane, lane === "reports" ? departureFrom(response) : undefined);
      if (this.isStopping) response.shouldKeepAlive = false;
      await (answer ? this.#send(answer, response) : this.#sendPage(request, response));
    } catch (error) {
      this.#options.log(`${method} ${url?.pathname}: ${(error as Error).stack}`);
      response.destroy();
    }
    const served = { method, path: url?.pathname ?? "", lane, status: response.statusCode } as const;
    const ms = Math.round((performance.now() - began) * 10) / 10;
    this.#monitor.end(lane, served.status, ms);
    this.#options.onServed?.({ ...served, ms });
  }

  /** Gives nothing for a page. */
  async #answer(
    request: IncomingMessage,
    url: URL | undefined,
    lane: Served["lane"],
    abandoned: AbortSignal | undefined,
  ): Promise<Answer | undefined> {
    if (!url) return answerOf(httpProblem(400, "bad-call", "the request has no proper Host or address"));
    // A balancer asks by whatever name it has for the machine, and learns nothing of the application.
    if (url.pathname === "/health/live") return this.#monitor.liveness();
    if (url.pathname === "/health/ready") return this.#monitor.readiness();
    // A hostile site can point a name of its own at this machine, but not an IP address.
    if (!this.#names.includes(url.hostname) && !isIP(url.hostname.replace(/^\[|\]$/g, ""))) {
      const message = `this server does not answer to ${quote(url.hostname)}`;
      return answerOf(httpProblem(403, "denied", message, "Start it with --url and that address."));
    }
    if (lane === "front") return undefined;
    const { method = "GET", headers } = request;
    const body = method === "GET" || method === "HEAD" ? null : await bodyOf(request);
    if (body !== undefined) return this.#lanes.answer(lane, { method, url: url.href, headers, body }, abandoned);
    const message = `a request holds at most ${inMegabytes(LIMITS.request)}`;
    return answerOf(httpProblem(413, "bad-input", message, "Send it in parts, or use dictum load."));
  }

  #send(answer: Answer, response: ServerResponse): Promise<void> | undefined {
    const { status, body } = answer;
    const headers = [...SAFEGUARD_LIST, ...answer.headers];
    if (isSpooled(answer)) return unspool(headers, response);
    if (body !== null) headers.push("Content-Length", `${Buffer.byteLength(body)}`);
    response.writeHead(status, headers).end(body ?? undefined);
    return undefined;
  }

  #sendPage(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of SAFEGUARDS) response.setHeader(name, value);
    return this.#pages(request, response);
  }
}
