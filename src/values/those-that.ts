/** As `filter`, but when all pass, as a page of records usually does, it gives the list itself and makes no copy. */
export function thoseThat<Item>(items: Item[], passes: (item: Item) => boolean): Item[] {
  return items.every(passes) ? items : items.filter(passes);
}
