// A PostgreSQL server of the tests' own, run from the programs that the machine has installed.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { needs } from "./tools.ts";

const NOBODY = { uid: 65534, gid: 65534 };
/** Debian and Ubuntu keep the server's programs here, in a folder for each version, and off the PATH. */
const VERSIONS = "/usr/lib/postgresql";

/** The folder of initdb and pg_ctl, if they are installed. */
export function findPostgres() {
  const newestFirst = existsSync(VERSIONS) ? readdirSync(VERSIONS).sort((a, b) => b - a) : [];
  const initdb = needs("PostgreSQL", "initdb", ...newestFirst.map((version) => join(VERSIONS, version, "bin/initdb")));
  return initdb && dirname(realpathSync(initdb));
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Its collation, zone and date style are all ones that would show if Dictum leaned on them. */
export async function startPostgres({ largestFileKb = "unlimited" } = {}) {
  const programs = findPostgres();
  if (!programs) throw new Error("Install PostgreSQL 15 or later.");
  const folder = mkdtempSync(join(tmpdir(), "dictum-postgres-"));
  // PostgreSQL will not run as root.
  const user = process.getuid() === 0 ? NOBODY : {};
  if (user === NOBODY) chmodSync(folder, 0o777);
  const run = (tool, ...words) =>
    execFileSync(
      "bash",
      ["-c", `ulimit -f ${largestFileKb}; exec "$@"`, "-", join(programs, tool), "-D", "data", ...words],
      {
        ...user,
        cwd: folder,
        env: { PATH: process.env.PATH, LC_ALL: "C" },
      },
    );

  const port = await freePort();
  run(
    "initdb",
    "-U",
    "dictum",
    "-A",
    "trust",
    "-E",
    "UTF8",
    "--locale-provider=icu",
    "--icu-locale=en-US",
    "--wal-segsize=1",
    "--no-sync",
  );
  const settings = [
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "fsync=off",
    "timezone=Pacific/Chatham",
    "datestyle=German",
  ];
  const options = `-p ${port} ${settings.map((setting) => `-c ${setting}`).join(" ")}`;
  const start = () => run("pg_ctl", "start", "-w", "-l", "log", "-o", options);
  const halt = () => run("pg_ctl", "stop", "-m", "immediate");
  start();
  return {
    url: `postgres://dictum@127.0.0.1:${port}/postgres`,
    /** It is down, as after a crash, for the length of the work. */
    async whileDown(work) {
      halt();
      await work().finally(start);
    },
    stop() {
      halt();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
