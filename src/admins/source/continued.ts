/** A line that ends in a blank and a colon goes on in the next. Only its last piece is looked at, however long it gets. */
export class Continued {
  #begun = "";
  #last: string;

  constructor(first: string) {
    this.#last = first;
  }

  get goesOn(): boolean {
    return /\s:$/.test(this.#last) || (this.#last === ":" && this.#begun !== "");
  }

  get text(): string {
    return this.#begun + this.#last;
  }

  add(line: string): void {
    this.#begun += this.#last.slice(0, -1);
    this.#last = line.trimStart();
  }
}
