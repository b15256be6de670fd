import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { MAIN } from "./office.ts";

/** Runs `dictum serve` on an office until the test ends. */
export async function serve(office, ...words) {
  const child = spawn(process.execPath, [MAIN, "serve", office.folder, "--port", "0", ...words], { env: office.env });
  const exited = once(child, "exit");
  const server = { log: "", stop: (signal) => child.kill(signal) && exited };
  onTestFinished(() => server.stop());
  child.stderr.on("data", (text) => {
    server.log += text;
  });
  const [printed] = await Promise.race([
    once(child.stdout, "data"),
    exited.then(() => Promise.reject(new Error(server.log))),
  ]);
  [server.url, server.link] = `${printed}`.match(/http\S+/g);
  server.metrics = /Metrics: (\S+)/.exec(printed)?.[1];
  return server;
}

/** Adds an account, and gives a way to call the API as it. A body is sent as JSON, unless it is text. */
export async function caller(office, server, name, className = name) {
  const accounts = await office.app.accounts();
  await accounts.add(name, className);
  const headers = {
    Authorization: `Bearer ${await accounts.token(name)}`,
    "Content-Type": "application/json",
    "If-Match": "*",
  };
  return async (method, path, body) => {
    const sent = typeof body === "string" ? body : JSON.stringify(body);
    const response = await fetch(new URL(`/api/${path}`, server.url), { method, headers, body: sent });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: /json/.test(response.headers.get("Content-Type")) ? JSON.parse(text) : undefined,
    };
  };
}
