import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { officeOf, refusal } from "./support/office.ts";

const ORCHARD = {
  "tree.def": `
    MAS 100
    ROW# X99 KEY1
    TREE# I KEY2
    1KIND A16
    CROP D1
    NOTE TI60`,
  "tree.csv": `
    ROW#,TREE#,1KIND,CROP,NOTE
    01,1,Cox & <Pippin>,1200.5,"two
    lines\u0001"
    01,2,^Russet,80,
    02,1,Gala,0,`,
};

const CROP = `
  REPORT CROP
  FILE TREE
  OUTPUT <DEVICE>
  SELECT CROP GE <LEAST>
  CREATE SHADE/A5 IF CROP GT 1000 THEN 'gold' ELSE ' ' END
  HEADING
       <TITLE>
  END
  DETAIL TREE# CROP
  TOTAL EOF
  *!xmlStyleSheet! sheets\\crop.xsl
  *!xml! tree# 1k(desc="Kind & name!" aln=L)
  *!xml! crop(shade?=none) note(text desc)
  *!xmltotal! row# crop
  *!xmlmore! tree#/E(many?="")
  CREATE MANY/A3 IF TREE#/E GT 1 THEN 'yes' ELSE ' ' END
  *!xmltotal! eof(desc=All) crop/max`;

function wellFormed(text) {
  new SaxesParser().write(text).close();
  return text;
}

describe("a report's XML", () => {
  it("nests records in their summaries, and asks only for its own parameters", async () => {
    const office = await officeOf("sqlite", { ...ORCHARD, "crop.rep": CROP });
    const print = async (LEAST) =>
      wellFormed(await office.text(office.app.report("crop", { params: { LEAST } }), "xml"));
    const [opening, body] = (await print("0")).split("]>\n");
    expect(opening.split("\n")).toEqual(
      expect.arrayContaining([
        '<?xml-stylesheet type="text/xsl" href="sheets\\crop.xsl"?>',
        "<!ELEMENT DOCUMENT (summary_2*)>",
        "<!ELEMENT record (treeno_,one_k,crop,note)>",
        "<!ELEMENT summary_1 (record*,rowno__total_1,crop_total_1,treeno__e_1)>",
        '<!ATTLIST one_k desc CDATA "Kind &amp; name!">',
        '<!ATTLIST crop shade CDATA "none">',
        '<!ATTLIST note desc CDATA "Note">',
        '<!ATTLIST summary_2 desc CDATA "All">',
        expect.stringMatching(/^<!ATTLIST DOCUMENT repinfo_date CDATA #FIXED "\d\d-[A-Z][a-z]{2}-\d{4}">$/),
      ]),
    );
    const record = (number, kind, crop, note = "") =>
      `<record><treeno_>${number}</treeno_><one_k>${kind}</one_k><crop${crop}</crop><note>${note}</note></record>`;
    expect(body.replace(/\n */g, "")).toBe(
      [
        "<DOCUMENT><summary_2><summary_1>",
        record(1, "Cox &amp; &lt;Pippin&gt;", ' shade="gold">1,200.5', "two&#10;lines "),
        record(2, " Russet", ">80.0"),
        '<rowno__total_1>01</rowno__total_1><crop_total_1>1,280.5</crop_total_1><treeno__e_1 many="yes">2</treeno__e_1>',
        "</summary_1><summary_1>",
        record(1, "Gala", ">.0"),
        "<rowno__total_1>02</rowno__total_1><crop_total_1>.0</crop_total_1><treeno__e_1>1</treeno__e_1></summary_1>",
        "<crop_max_2>1,200.5</crop_max_2></summary_2></DOCUMENT>",
      ].join(""),
    );
    expect(await print("9999")).toMatch(/]>\n<DOCUMENT>\n<\/DOCUMENT>\n$/);
  });

  it("goes where a job says, and says what is wrong with its lines", async () => {
    const office = await officeOf("sqlite", {
      ...ORCHARD,
      "bare.rep":
        "FILE TREE\nNRECS 1\n*!XMLOPTIONS! nocomma\n*!XML! crop\n*!XMLTOTAL! EOF crop\nCR HALF/D1 CROP/V / 2\n",
      "job.acf": `
        admlcr l_xsl_stylesheet own.xsl
        report bare -xml
        report bare /xml=named
        report bare -xml=SO`,
    });
    await office.app.check();
    const { printed } = await office.app.run("job");
    for (const text of [office.read("bare.xml"), office.read("named.xml"), printed.join("\n")])
      expect(wellFormed(text)).toMatch(/href="own.xsl".*<crop>1200.5<\/crop>/s);

    const refused = async (lines, format = "xml", params = {}) => {
      office.write("r.rep", `FILE TREE\n${lines.replaceAll("|", "\n")}\n`);
      return (await refusal(office.text(office.app.report("r", { params }), format))).message;
    };
    expect(await refused("DETAIL CROP")).toContain("has no XML lines");
    expect(await refused("*!xml! crop", "text")).toContain("prints only XML");
    expect(await refused("*!xml! crop", "xml", { L_XSL_STYLESHEET: "x.xsl" })).toContain("only the command line");
    for (const [lines, message] of [
      ["*!xml! crap", 'r.rep:2: there is no field "crap"'],
      ['*!xml! crop(desc="open', "r.rep:2: cannot read"],
      ["*!xml! crop(bold)", 'r.rep:2: cannot read the attribute "bold"'],
      ["*!xml! crop(hue?=red)", 'r.rep:2: there is no field "hue"'],
      ["*!xmlmore! crop", "none is above it"],
      ["*!xml! crop|*!xmltotal! 2 crop", "r.rep:3: an XMLTOTAL breaks on a field or at EOF"],
      ["*!xml! crop|*!xmloptions! pretty", "r.rep:3: XMLOPTIONS takes NOCOMMA"],
    ])
      expect(await refused(lines)).toContain(message);
  });
});
