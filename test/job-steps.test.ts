import { existsSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { officeOf, refusal } from "./support/office.ts";

const HALL = {
  "seat.def": "MAS 10\nSEAT I KEY1\nGUEST A12\nOWED D2\n",
  "seat.csv": "SEAT,GUEST,OWED\n1,Ann^B[rk,-1500\n2,<Cy>,0\n",
  "list.rep": "FILE SEAT\nSINGLE\nLENGTH 1\nDETAIL\n     GUEST------- ------OWED\nEND\n",
};

async function hall(files = {}) {
  const office = await officeOf("sqlite", { ...HALL, ...files });
  const write = (steps) => office.write("job.acf", `${steps.replaceAll("|", "\n")}\n`);
  const run = async (steps) => {
    write(steps);
    await office.app.check();
    return (await office.app.run("job")).printed.join("|");
  };
  const refused = async (steps) => write(steps) && (await refusal(office.app.run("job"))).message;
  return { office, run, refused };
}

describe("the steps of a job", () => {
  it("read their command lines as ADMINS does", async () => {
    const { office, run } = await hall({
      "flag.rep": "FILE SEAT\nNREC 1\nSINGLE\nSELEC SEAT GT 0\nDETAIL\n     is TOWN\nEND\n",
      "out/keep.txt": "",
    });
    expect(await run('admlcr adm_form "Y/M/D"|admltr adm_form|assign/system/nolog /srv/p l_dir|admltr l_dir')).toBe(
      "Y/M/D|/srv/p",
    );
    expect(await run('report flag -d"TOWN=New Bury"|report flag -dTOWN|report/define="TOWN=2" flag')).toBe(
      "is New Bury|is 0|is 2",
    );
    expect(await run("report list -csv=out/s.csv|screen menu|afu|  rp2|  seat.mas")).toBe("SEAT: 2");
    expect(office.read("out/s.csv")).toContain("Ann B[rk,-1500.00");
    expect(await run("ie seat.mas -csv")).toContain('"Ann B[rk"');
  });

  it("print by REPORT_ENV, and into a page of the office's own", async () => {
    const { office, run, refused } = await hall({
      "report.env": "! ours\noption+P\noption+,\noption-0\ndmap:091=246\nprogressbar=center\n",
      "bad.env": "option+Z\n",
      "page.htm": "<pre>\n<!--REPORT_PAGEBREAK </pre><pre>-->\n<!--REPORT_OUTPUT-->\n</pre>\n",
    });
    expect(await run("admlcr option 0|admlcr report_env site:report.env|report list|admltr option")).toBe(
      "Ann Börk      (1500.00)|\f<Cy>                .00|0",
    );
    await run("admlcr report_env bad.env|report list|admlcr report_env gone.env|report list");
    expect(office.warnings).toEqual([
      expect.stringContaining('bad.env:1: cannot read "option+Z"'),
      expect.stringContaining('REPORT_ENV names "gone.env"'),
    ]);
    await run("admlcr adm_html_style8 page.htm|report list -html8");
    expect(office.read("list.htm")).toBe(
      "<pre>\nAnn B[rk      -1,500.00\n</pre><pre>&lt;Cy&gt;                .00\n</pre>\n",
    );
    expect(await refused("report list -html2")).toContain("needs the logical name ADM_HTML_STYLE2");
  });

  it("run a job that a report has written", async () => {
    const { office, run } = await hall({
      "make.rep": "FILE SEAT\nSINGLE\nLENGTH 0\nLP 1 0 0 NO CALL.COM\nDETAIL\n     DISPLAY seat SEAT-\nEND\n",
    });
    expect(await run("report make|com call|del call.com;*")).toBe("seat 1|seat 2");
    expect(existsSync(office.path("CALL.COM"))).toBe(false);
  });

  it("copy, rename, join and delete other files, but never the application's own", async () => {
    const { office, run, refused } = await hall({ "a.lis": "one @\ntwo$ \nthree\nfour@\n", "old/keep.txt": "" });
    await run(
      "admjoin -s@ -r$ a.lis b.lis|copy B.LIS c.lis|admcpy /y *.lis old|ren c.lis c.txt|preprocess list.rep p.txt",
    );
    expect(office.read("c.txt")).toBe("one two\nthreefour\n");
    expect(office.read("old/c.lis")).toBe(office.read("c.txt"));
    expect(office.read("p.txt")).toBe(HALL["list.rep"]);
    await run("copy a.lis c.txt|  N");
    expect(office.read("c.txt")).toBe("one two\nthreefour\n");

    await office.app.backup(office.path("night.bak"));
    symlinkSync(office.path("list.rep"), office.path("link.txt"));
    for (const [steps, message] of [
      ["del *.rep", "is an instruction file"],
      ["del link.txt", "is an instruction file"],
      ["copy a.lis seat.def", "is an instruction file"],
      ["ren list.rep list.txt", "is an instruction file"],
      ["del night.bak", "is a database or a backup"],
      ["copy a.lis night.bak", "would destroy a database"],
      ["copy a.lis ../a.lis", "outside the application's folder"],
      ["copy a.lis seat.mas", "is the name of a data file"],
      ["copy *.lis all.txt", "for several files a folder"],
      ["ren a.lis b.lis", "is there already"],
      ["del seat.mas a.lis gone.lis", 'there is no file "gone.lis"'],
    ])
      expect(await refused(steps)).toContain(message);
    expect([existsSync(office.path("a.lis")), (await office.dump("seat")).length]).toEqual([true, 2]);

    await run("del seat.mas,*.lis list.rpo");
    expect(["a.lis", "b.lis", "old/a.lis"].map((name) => existsSync(office.path(name)))).toEqual([false, false, true]);
    expect(await office.dump("seat")).toEqual([]);
  });
});
