// Edit masks as pictures. An edited item takes a byte for each symbol, and not its storage length.

import { bytesOf, type Item, isNumber } from "../../dictionary/index.ts";

/** Only an item whose storage is declared was meant for programs. */
export function maskOf({ isDeclared, attributes }: Item): string | undefined {
  return isDeclared ? (attributes.mask ?? attributes.edit_mask) : undefined;
}

/** Nothing, if it has no mask, or COBOL has no symbol for some part of that. */
export function editedPicture(item: Item): string | undefined {
  const isNumeric = isNumber(item.storage.code);
  const picture = (maskOf(item) ?? "")
    .toUpperCase()
    .replaceAll("^", isNumeric ? "9" : "X")
    .replaceAll(" ", "B")
    .replace(/DR$/, "DB");
  const legal = isNumeric ? /^[$*Z,/B]*[9,/B]*(\.[9Z$*]+)?(CR|DB|-)?$/ : /^[X9/B]+$/;
  return legal.test(picture) && /[9XZ*]|\$\$/.test(picture) && !/Z.*\*|\*.*[Z$]|Z.*\$|9.*[Z$*]|,$/.test(picture)
    ? picture
    : undefined;
}

/** With the length that its picture gives it. Children keep their positions, and a parent grows if it must to hold them. */
export function asEdited<Each extends Item>(item: Each, note: (message: string) => void): Each {
  const { name, storage, count } = item;
  const children = item.children.map((child) => asEdited(child, note));
  const outgrown = children.filter((child, at) => bytesOf(child) > bytesOf(item.children[at]));
  const ends = outgrown.map((child) => child.start + bytesOf(child) - 1);
  const isInEach = item.children.every((child) => child.start + bytesOf(child) - 1 <= storage.bytes);
  const bytes =
    children.length > 0
      ? Math.max(storage.bytes, ...ends.map((end) => (isInEach ? end : Math.ceil(end / count))))
      : (editedPicture(item)?.length ?? storage.bytes);
  if (bytes !== storage.bytes)
    note(
      `${name} takes ${bytes} bytes as it is edited, and ${storage.bytes} as it is stored. For the latter, add --no-masks.`,
    );
  const reference = item.reference && asEdited(item.reference, () => undefined);
  return { ...item, storage: { ...storage, bytes }, children, reference };
}
