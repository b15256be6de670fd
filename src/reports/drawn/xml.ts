// A report's sections as XML, and the declarations that come before them.

import { clockOf, DT, type Host, isZero, Logicals, showDatum, showing } from "../../procedures/index.ts";
import { type Press, scaled } from "./figures.ts";
import type { DrawnReport, Figure, XmlDocument, XmlGroup } from "./model.ts";

const ROOT = "DOCUMENT";
export const XML_ENDING = `</${ROOT}>`;
const NOT_IN_XML = /[^\t\n\r\u0020-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** On one line. A character that XML cannot hold is a blank, as it is on paper. */
export function escapedForXml(text: string): string {
  return text
    .replace(NOT_IN_XML, " ")
    .replace(/[&<>"\p{Cc}]/gu, (sign) => ENTITIES[sign] ?? `&#${sign.charCodeAt(0)};`);
}

function textOf(press: Press, figure: Figure, { hidesZero = false } = {}): () => string {
  const [[get, type], { logicals }] = [scaled(press, figure), press];
  const show = showing(type, logicals, { grouped: !logicals.hasOption(",") });
  return () => {
    const value = get();
    return hidesZero && isZero(type, value) ? "" : escapedForXml(show(value).trimEnd());
  };
}

export function xmlPrinterOf(press: Press, { tag, elements, isOpen }: XmlGroup): () => string[] {
  const printers = elements.map((element) => {
    const content = textOf(press, element.figure);
    const attributes = element.attributes.map(({ name, figure }) => {
      const text = textOf(press, figure, { hidesZero: true });
      return (value = text()) => value && ` ${name}="${value}"`;
    });
    return () => `  <${element.tag}${attributes.map((print) => print()).join("")}>${content()}</${element.tag}>`;
  });
  return () => [...(isOpen ? [] : [`<${tag}>`]), ...printers.map((print) => print()), `</${tag}>`];
}

/** Up to the root's opening tag. The document's type has the attributes, and says when it was made and by whom. */
export function xmlOpening(
  { detail, totals }: DrawnReport,
  { stylesheet, attributes }: XmlDocument,
  host: Host,
): string[] {
  const groups = [detail, ...totals.map(({ summary }) => summary)].filter((section) => section?.kind === "xml");
  const tags = new Set(groups.flatMap(({ elements }) => elements.map(({ tag }) => tag)));
  const [date, time] = clockOf(host.logicals)();
  const about = { date: showDatum(DT, date, new Logicals({})), time: time.slice(0, 8), who: host.user };
  const declarations = [
    `ELEMENT ${ROOT} (${groups.at(-1)?.tag}*)`,
    ...groups.map(({ tag, elements }, at) => {
      const children = [...(at > 0 ? [`${groups[at - 1].tag}*`] : []), ...elements.map((element) => element.tag)];
      return `ELEMENT ${tag} (${children.join(",") || "#PCDATA"})`;
    }),
    ...Array.from(tags, (tag) => `ELEMENT ${tag} (#PCDATA)`),
    ...Object.entries(attributes).flatMap(([tag, usual]) =>
      Object.entries(usual).map(([name, value]) => `ATTLIST ${tag} ${name} CDATA "${escapedForXml(value)}"`),
    ),
    ...Object.entries(about).map(
      ([name, value]) => `ATTLIST ${ROOT} repinfo_${name} CDATA #FIXED "${escapedForXml(value)}"`,
    ),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...(stylesheet ? [`<?xml-stylesheet type="text/xsl" href="${escapedForXml(stylesheet)}"?>`] : []),
    `<!DOCTYPE ${ROOT} [`,
    ...declarations.map((declaration) => `<!${declaration}>`),
    "]>",
    `<${ROOT}>`,
  ];
}
