import { basename } from "node:path";
import { Clash, type Session } from "../../store/index.ts";
import { DictumError, refuse } from "../../values/index.ts";
import { Catalog } from "../catalog.ts";
import { Counters } from "../door/counters.ts";
import { completeOrRefuse } from "../evolve/check.ts";
import { planMigration } from "../evolve/plan.ts";
import { carryOver, completeTables, reshape } from "../evolve/reshape.ts";
import {
  type ArchivedTransaction,
  damagedArchive,
  listArchive,
  readArchivedBlocks,
  readArchivedTransaction,
} from "../journal/archive.ts";
import { Link } from "../journal/chain.ts";
import { playBlock } from "../journal/play.ts";
import { JournalWriter } from "../journal/writer.ts";
import type { StoredFile } from "../stored-file.ts";
import type { Head } from "../verify/journal.ts";
import { headOf } from "./backup.ts";

type Found = ArchivedTransaction & { readonly path: string };

/** Nothing of a transaction is played until all of it is known to be as it was written. */
async function checkHash(found: Found): Promise<void> {
  const link = new Link(found.previous);
  for await (const row of readArchivedBlocks(found.path, found.id)) link.add(row);
  if (link.close(found, found.catalog) !== found.hash) throw damagedArchive(found.path, "it does not match its hash");
}

/** Gives the catalog in force afterwards. */
async function play(session: Session, before: Catalog, found: Found): Promise<Catalog> {
  const { path, id, at, user, command, reason, undoes, run, step, counts, catalog } = found;
  const after = catalog === undefined ? before : Catalog.parse(catalog);
  const migration = after === before ? undefined : planMigration(before, after);
  const [journal, counters] = [await JournalWriter.begin(session), new Counters(session)];
  if (migration) await reshape(session, migration, { rewrite: carryOver });
  for await (const { file: fileId, block } of readArchivedBlocks(path, id)) {
    const kept = after.withId(fileId);
    if (kept) await playBlock(session, kept, block);
    if (block.action === "insert") await counters.spend(fileId, Math.max(...block.entries.map(([record]) => record)));
    await journal.addBlock((kept ?? before.withId(fileId)) as StoredFile, block);
  }
  if (migration) await completeTables(session, migration);
  await counters.save();
  const hash = await journal.close({ at, user, command, reason, undoes, run, step, counts, catalog });
  if (hash !== found.hash) throw damagedArchive(path, "it does not carry on from the backup");
  return after;
}

/**
 * A key is given twice if its first holder was removed with an SQL tool. A later transaction may adopt that edit, so the
 * clash is let stand for now. Says whether there was one.
 */
async function playThroughClash(session: Session, before: Catalog, found: Found): Promise<[Catalog, boolean]> {
  const first = await session.attempt(() => play(session, before, found));
  if (first instanceof Catalog) return [first, false];
  if (!(first instanceof Clash)) throw first;
  for (const { table } of before.files) await session.schema.dropUniqueIndexes(table);
  const second = await session.attempt(() => play(session, before, found));
  if (second instanceof Catalog) return [second, true];
  if (!(second instanceof Clash)) throw second;
  throw new DictumError({
    code: "damaged",
    place: { path: found.path },
    message: `transaction ${found.id} meets a record that was added, changed or deleted with an SQL tool`,
    mend: `If the backup holds that edit, run dictum --db BACKUP verify --repair. Or stop with --until ${found.id - 1}.`,
  });
}

async function settleClashes(session: Session, { files }: Catalog, first: number): Promise<void> {
  const outcome =
    `Nothing was restored. Transaction ${first} used a key again, whose record had been deleted or changed with an SQL ` +
    `tool. Run dictum verify --adopt on the live database and roll forward past that, or stop with --until ${first - 1}.`;
  for (const file of files) await completeOrRefuse(session, file, outcome);
}

/** The archived transaction that carries on from `head`. */
async function successor(
  archive: ReadonlyMap<number, string[]>,
  head: Head,
  folder: string,
): Promise<Found | undefined> {
  const number = head.transaction + 1;
  const candidates: Found[] = [];
  for (const path of archive.get(number) ?? []) candidates.push({ ...(await readArchivedTransaction(path)), path });
  const following = candidates.filter(({ previous }) => previous === head.hash);
  const fail = (message: string, mend: string): never => {
    throw new DictumError({ code: "damaged", place: { path: folder }, message, mend });
  };
  if (following.length > 1) {
    const names = following.map(({ path, at, command }) => `${basename(path)} (${command} at ${at})`).join(" and ");
    fail(
      `the history forks after transaction ${head.transaction}, into ${names}`,
      "Move the one that you do not want out of the folder.",
    );
  }
  return following[0];
}

/** Whether the archive goes on beyond `head` for any reason but that it holds a branch which was given up. */
function refuseIfGap(archive: ReadonlyMap<number, string[]>, { transaction, hash }: Head, folder: string): void {
  const own = archive.get(transaction) ?? [];
  const isOurs = own.some((path) => basename(path).includes(hash.slice(0, 16)));
  const goesOn = [...archive.keys()].some((number) => number > transaction);
  const problem = { code: "damaged", place: { path: folder } } as const;
  if (goesOn && !archive.has(transaction + 1)) {
    const mend = `Take it from another copy of the archive, or stop before it with --until ${transaction}.`;
    throw new DictumError({
      ...problem,
      message: `transaction ${transaction + 1} is not in the archive, but later ones are`,
      mend,
    });
  }
  if (!isOurs && (goesOn || own.length > 0 || archive.size === 0)) {
    throw new DictumError({
      ...problem,
      message: "this is not the journal archive of that backup",
      mend: "Check the folder.",
    });
  }
}

/** `until` is a transaction's number, or a time in UTC. */
export async function rollForward(session: Session, folder: string | undefined, until: number | string): Promise<void> {
  const archive = folder === undefined ? new Map<number, string[]>() : await listArchive(folder);
  let head = await headOf({ session });
  let catalog = await Catalog.asOf(session, head.transaction);
  let firstClash: number | undefined;
  while (folder !== undefined && head.transaction !== until) {
    const next = await successor(archive, head, folder);
    if (!next) refuseIfGap(archive, head, folder);
    if (!next || (typeof until === "string" && next.at > until)) break;
    await checkHash(next);
    const [after, hasClashed] = await playThroughClash(session, catalog, next);
    if (hasClashed) firstClash ??= next.id;
    catalog = after;
    head = { transaction: next.id, hash: next.hash };
  }
  if (firstClash) await settleClashes(session, catalog, firstClash);
  if (Number.isFinite(until) && head.transaction !== until) {
    const mend = folder === undefined ? "Name the journal archive with --journal." : "Choose an earlier one.";
    refuse(
      "not-found",
      `there is nothing after transaction ${head.transaction} to roll forward to ${until} with`,
      mend,
    );
  }
}
