/** ADMINS's logical names. They are environment variables, with `_` for `$`, and whatever a run has assigned over them. */
export class Logicals {
  /** By variable. `null` is a name that has been deleted. */
  readonly assigned: Record<string, string | null>;
  readonly #environment: Readonly<Record<string, string | undefined>>;

  constructor(environment: Readonly<Record<string, string | undefined>>, assigned: Record<string, string | null> = {}) {
    this.#environment = Object.assign(Object.create(null), environment);
    this.assigned = Object.assign(Object.create(null), assigned);
  }

  /** For a program that the run starts. */
  get environment(): Record<string, string | undefined> {
    return {
      ...this.#environment,
      ...Object.fromEntries(Object.entries(this.assigned).map(([name, value]) => [name, value ?? undefined])),
    };
  }

  get(name: string): string | undefined {
    const variable = variableFor(name);
    if (variable in this.assigned) return this.assigned[variable] ?? undefined;
    return this.#environment[variable] ?? this.#environment[name.trim().replaceAll("$", "_")];
  }

  set(name: string, value: string | undefined): void {
    this.assigned[variableFor(name)] = value ?? null;
  }

  /** As `set`, but for OPTION a value that begins with `+` or `-` adds or removes its other characters. */
  assign(name: string, value: string | undefined): void {
    if (variableFor(name) !== "OPTION" || !value || !/^[-+]/.test(value)) return void this.set(name, value);
    const [[sign, ...changed], options] = [value, [...(this.get(name) ?? "")]];
    const now = sign === "+" ? [...new Set([...options, ...changed])] : options.filter((one) => !changed.includes(one));
    this.set(name, now.join("") || undefined);
  }

  /** The settings that would change a result in ADMINS, and that are not heeded here. */
  get unheeded(): string[] {
    const names = ["ADM$COLLATE", "ADM$COM_STARTUP", "ADM$COM_NORMALEXIT", "ADM$COM_ABNORMALEXIT", "ADM$LOCALE"];
    return [...names.filter((name) => this.get(name)), ...(this.hasOption("F") ? ["the option F"] : [])];
  }

  /** The same as they are now, but with each of these options on or off. */
  withOptions(options: Readonly<Record<string, boolean>>): Logicals {
    const characters = [...(this.get("OPTION") ?? ""), ...Object.keys(options)];
    return new Logicals(this.environment, { OPTION: characters.filter((each) => options[each] ?? true).join("") });
  }

  /** Whether the logical name OPTION holds this character. */
  hasOption(character: string): boolean {
    return this.get("OPTION")?.includes(character) ?? false;
  }
}

function variableFor(name: string): string {
  return name.trim().replaceAll("$", "_").toUpperCase();
}
