import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PAGE, subroutinesPage } from "../scripts/subroutines-page.mjs";
import { matches } from "../src/procedures/subroutines/pattern/match.ts";
import { readPattern } from "../src/procedures/subroutines/pattern/read.ts";
import { SUBROUTINES } from "../src/procedures/subroutines/table.ts";
import { expectCalls, officeWithDesk, runCalls } from "./support/calls.ts";
import { refusal } from "./support/office.ts";

const TABLES = {
  joining: [
    `A/A30; T/A8; GAP/A1; N/I 73; M/I -73; D/D2 4321.05; W/D; X/XA999; Y/X999; DAY/DA 04-MAR-21; OLD/DA 26NOV1981
    FAR/DT; AT/TM 07:08:09.50; R/A12; ROW/A4(3); CODE/A8 '5551234'`,
    [
      ["A = NCAT(A,'to ',GAP,N,M)", "A=to 00073-0073"],
      ["A = CCAT(A,D,T,DAY)", "A=00000000043210504-MAR-21"],
      ["X = NCAT(X,'K','7') ; Y = NCAT(Y,N) ; W = NCAT(W,D) ; A = NCAT(A,AT)", "X=K007|Y=073|W=432,105|A=07:08:09.50"],
      ["W = NCAT(W,OLD) ; FAR = NCAT(FAR,DAY)", "W=32,767|FAR=04-Mar-2021"],
      ["S = NCAT(S,DAY) ; OLD = NCAT(OLD,S)", "S=-17,039|OLD=04-MAR-21"],
      ["A = CONCAT(A,'Lot',' ',X,', ^',Y)", "A=Lot K007,  073"],
      ["A = FCAT(A,'.,',D,GAP,M) ; R = FCAT(R,'0,','$','RJ',D)", "A=4,321.05 -73|R=$    4321.05"],
      ["A = FCAT(A,'.D',3,N) ; R = FCAT(R,'RJ',D)", "A=.073|R=000000432105"],
      ["A = FCAT(A,'On',GAP,'..d m3 Y4',DAY)", "A=On 4 Mar 2021"],
      [
        "FAR = FCAT(FAR,'..DMY4',2,9,1888) ; DAY = FCAT(DAY,'..Y4.M.D','2030.','01.02')",
        "FAR=02-Sep-1888|DAY=02-JAN-30",
      ],
      ["S = EDITMASK(CODE,1,'%(%D999=555%)% %E9999') ; A = FCAT(A,'*EM*',CODE)", "S=1|A=(555) 1234"],
      ["S = EDITMASK('CODE',12,T) ; A = FCAT(A,'*EM*',CODE)", "S=1|A=5551234"],
      ["S = EDITMASK(CODE,1,'999') ; N = EDITMASK(D,1,T) ; M = EDITMASK(CODE,7,T)", "S=-48|N=-1|M=-2"],
      ["S = FORMAT('(BL)*(AP)(8)=(*)==(SL)=*',X,D,A)", "S=1|A= K007'  (4,321.05)=/*"],
      ["S = FORMAT('abcdef*',Y,ROW) ; S = FORMAT('z',ROW(1))", "ROW(1)=z|ROW(2)=ef07|ROW(3)=3"],
      ["S = FORMAT(A) ; N = FORMAT(A,D) ; M = FORMAT('(x)',A) ; W = FORMAT('**',D,A)", "S=-1|N=-2|M=-4|W=-5"],
    ],
  ],
  text: [
    `A/A24; B/A6; N/I; D/D2 9876.5; Y/X99; ROW/A4(3); TWO/A4(2); FROM/I(3) 97 32 -1; TO/I(3) 64 46 -1; DAY/DT
    NAMED/A8(4) '@@' 'B' 'D' ''`,
    [
      ["A = STR(A,D,1,5) ; Y = STR(Y,'ab427',3,4) ; B = STR(B,'Zoë😀x',3,99)", "A=9,876|Y=42|B=ë😀x"],
      ["S = BLDSTR('harbor lights',8,40,B) ; N = CLEN(B) ; S = INTC(B,1)", "B=lights|N=6|S=108"],
      ["S = INSTR('XYZ',B,5,3) ; S = INSTR(33,B,1,9)", "B=!ighXY"],
      ["S = INSTR('spanning',L1,7,-8) ; S = OUTSTR(B,L1,9,-9)", "L1=      span|L2=ning|B=anning"],
      ["S = INSTR(L1,A,-2,13) ; N = INTC(A,24) ; S = INTC(A,25)", "A=9      spannin|N=32|S=0"],
      [
        "A = 'ÉMILE van DER-BERG' ; S = CASE(A,1,24,2) ; B = 'straße' ; S = CASE(B,2,6,1)",
        "A=Émile van Der-berg|B=sTRAßE",
      ],
      ["L1 = ' one   two' ; L2 = '  three' ; L3 = 'four' ; S = SQUEEZ(L1,30)", "L1=one two th|L2=ree four|L3="],
      ["S = SETRPL(FROM,TO) ; TWO(1) = 'a b' ; S = REPLAC(TWO,2)", "TWO(1)=@.b.|TWO(2)=...."],
      ["S = SPLIT('ox/12,2020-02-29',',/',B,N,DAY)", "S=3|B=ox|N=12|DAY=29-Feb-2020"],
      ["S = SPLIT('a::',58,ROW) ; N = SPLIT('a::',-58,ROW)", "S=2|N=3|ROW(1)=a"],
      ["S = SPLIT('elk 1.5',' ',NAMED) ; N = SPLIT('a b',' ',B,D)", "S=2|B=elk|D=1.50|N=-4"],
      ["S = SPLIT('a b c',' ',TWO) ; N = SPLIT('a',300,B) ; D = SPLIT('a',DAY,B)", "S=-100|N=-98|D=-99.00"],
      ["S = QUOTE(B,1) ; ROW(1) = 'my d' ; ROW(2) = 'oc' ; S = QUOTE(ROW)", "B='elk'|ROW(1)=\"my|ROW(2)=doc\""],
      ["A = SNDX('Ashcroft','émile') ; B = SNDX('Lee',' ')", "A=A261E|B=L000"],
    ],
  ],
  searching: [
    "A/A24 'one fish, two Fish'; N/I; M/I; D/D2 12.5",
    [
      ["S = LOCSTR('fishy',A,1,4) ; N = LOCSTR('FISH',A,-1,-4) ; M = LOCSTR('fish',A,6,4)", "S=5|N=15|M=0"],
      ["S = LOCSTR(' ',A,1,1) ; N = LOCATE(D,'no. 1250',0,0) ; M = LOCATE('ISH',A,1,3)", "S=4|N=5|M=16"],
      ["L2 = 'red' ; L3 = 'red' ; S = FLDEQL('red',L1,1,3) ; N = FLDEQL('red',L1,3,3)", "S=2|N=3"],
      ["S = FSEARCH('edge',2,L1,3,1) ; N = FSEARCH('ed',2,L1,3,13) ; M = FSEARCH('x',1,L1,3,1)", "S=12|N=22|M=0"],
      ["S = STRTYP('40000','L') ; N = STRTYP('40000','I') ; M = STRTYP('1','Q')", "S=1|N=0|M=-1"],
      ["S = CHECKCHAR(14,'a_1') ; N = CHECKCHAR(3,'é') ; M = CHECKCHAR(2048,'a.b@c.org')", "S=1|N=0|M=1"],
      ["S = INSTR(9,L1,1,1) ; S = CHECKCHAR(4095,L1)", "S=-1"],
      ["S = REGEX(A,'^\\w+ (fish), \\w+ \\1$') ; N = REGEX(A,'^\\w+ (fish), \\w+ \\1$',1)", "S=0|N=1"],
      [
        "S = REGEX(A,'(?i:TWO) [[:upper:]]') ; N = REGEX('aaa','a++a') ; M = REGEX('a.b','\\Qa.\\E\\x62')",
        "S=1|N=0|M=1",
      ],
      ["S = REGEX(A) ; N = REGEX(D,A) ; M = REGEX(A,D)", "S=-1|N=-2|M=-4"],
    ],
  ],
  "long text": [
    "ROW/A12(3) 'The mill' 'pond froze' 'in a night'; OUT/A16(2); LINE/L; WORD/I; N/I; A/A20 'Cat cat catalog'",
    [
      ["S = TEXTCOPY(NOTE,OUT,0) ; N = TEXTCOPY(ROW,NOTE,0,3)", "S=0|N=1|NOTE=The mill pond froze in a night"],
      ["S = TEXTCOPY(NOTE,OUT,0)", "OUT(1)=The mill pond|OUT(2)=froze in a night"],
      ["S = TEXTCOPY(ROW,NOTE,4001,2) ; S = TEXTATTR(NOTE,'NLINES+NCHARS',LINE,N)", "S=1|LINE=4|N=50"],
      ["S = TEXTCOPY('New',NOTE,3,1,2) ; S = TEXTCOPY(NOTE,OUT,3,2,3)", "OUT(1)=New|OUT(2)=The mill"],
      ["LINE = 0 ; S = SEARCH(NOTE,'MILL p*',0,LINE,0,WORD)", "S=1|LINE=1|WORD=2"],
      ["LINE = -1 ; WORD = 0 ; S = SEARCH(NOTE,'*ll',1,LINE,0,WORD,1)", "S=1|LINE=3|WORD=2"],
      ["S = SEARCH(NOTE,'mil') ; N = SEARCH(NOTE,'New',1,1,1) ; WORD = SEARCH(NOTE,'x',2)", "S=0|N=0|WORD=-3"],
      ["S = TEXTCOPY(ROW,N,0) ; N = TEXTCOPY(ROW,NOTE,4) ; WORD = TEXTATTR(NOTE,'SIZE',N)", "S=-2|N=-4|WORD=-201"],
      ["S = SUBSTITUTE(A,'cat','dog',7) ; N = SUBSTITUTE(A,'og','ye',0)", "S=2|N=1|A=dye dog catalog"],
      ["L1 = 'a   tall' ; L2 = 'oak' ; L3 = 'tree' ; S = PARAG(L1,3,0)", "S=1|L1=a tall oak|L2=tree|L3="],
      ["L1 = 'up the hil' ; L2 = 'l^x' ; L3 = '^go' ; S = PARAG(L1,3,1)", "L1=up the|L2=hill x go"],
      ["S = PARAG(A,1,0) ; N = PARAG(L1,4,0) ; WORD = PARAG(L1,3,2)", "S=-5|N=-2|WORD=-3"],
    ],
  ],
  "dates and times": [
    `A/DT 2019-08-31; B/DA 2024-02-10; C/DT; E/DT; NONE/DA; N/I; M/I; L/L; P/I(3); F/I(8); W/I(4) 2031 5 1 4
    T1/TM 22:10:05.75; T2/TM 01:00:00; T3/TM; CLOCK/A8; X/X9; NO/X99999999999 01010750160`,
    [
      ["N = Y$EAR(A) ; M = M$ONTH(A) ; S = D$AY(A) ; L = Y$EAR(NONE)", "N=2,019|M=8|S=31|L=0"],
      ["C = ADDA(B,20) ; E = ADDT(A,-50000) ; NONE = ADDA(NONE,1)", "C=01-Mar-2024|E=08-Oct-1882|NONE="],
      ["S = TMDIFF(A,B,P) ; S = TMDIFF(B,A,L)", "S=1|P(1)=4|P(2)=5|P(3)=10|L=-1,624"],
      ["S = TMDIFF(A,B,T1,T2,L,T3)", "S=-1|L=1,624|T3=21:10:05.75"],
      ["S = TMDIFF(T1,T2,P) ; N = TMDIFF(T2,'02:00:30',L)", "P(1)=-21|P(2)=-10|P(3)=-5|N=1|L=3,630"],
      ["S = TMDIFF(A,B) ; N = TMDIFF(A,B,M) ; M = TMDIFF(T1,'25:00:00',L) ; L = TMDIFF(A,T1,L)", "S=-2|N=-3|M=-6|L=-5"],
      ["L = DIFFDA(A,B) ; S = DIFFTM(T2,'01:01:01',N)", "L=1,624|S=1|N=61"],
      ["S = ADDTM(A,6,6,C) ; S = ADDTM(B,3,-61,E,T2,CLOCK)", "C=29-Feb-2020|E=09-Feb-2024|CLOCK=23:59:00"],
      ["S = ADDTM(C,7,1,C) ; N = ADDTM(A,4,1,C) ; M = ADDTM(A,7,99,B)", "C=28-Feb-2021|N=-1|M=-1"],
      ["S = CHKDATE(E,B,1,0) ; N = CHKDATE(E,B,0,9) ; M = CHKDATE(E,L,0,0)", "S=1|N=0|M=-2"],
      ["S = TIMESTR('8h05h59',N,M,L)", "S=1|N=8|M=5|L=59"],
      ["S = TIMESTR(15,0,M) ; N = TIMESTR('8:05.59',0) ; L = TIMESTR('8:5',0)", "S=1|M=15|N=-2|L=-2"],
      ["C = 2021-01-03 ; S = DCS(102,C,F,N)", "F(1)=2,020|F(2)=53|F(3)=7|F(4)=2,021|F(5)=3|F(6)=1|F(7)=3|N=1"],
      ["S = DCS(6,B,C,E)", "C=01-Feb-2024|E=29-Feb-2024"],
      ["S = DCS(202,C,W,N) ; W(4) = 5 ; N = DCS(202,C,W,N)", "C=26-May-2031|N=-1"],
      ["S = DCS(301,B,5,C) ; S = DCS(301,B,-1,E)", "C=19-Feb-2024|E=08-Feb-2024"],
      [
        "S = DCS(9,'7992739871',X,10) ; N = DCS(10,'79927398713',0,11) ; M = DCS(10,'79927398714',0,11)",
        "X=3|N=1|M=-1",
      ],
      [
        "S = DCS(11,NO,0,0) ; N = DCS(11,'01010750161',0,0) ; M = DCS(77,0,0,0) ; L = DCS(1,NONE,F,N)",
        "S=1|N=-1|M=-99|L=-1",
      ],
      ["S = CRLOG('OPTION','+6') ; N = Y$EAR(A)", "N=119"],
    ],
  ],
  numbers: [
    "V/D(3) 7 -9 20; BY/D 2; SUM/D 99; F/F(2) 5 6; A/D4; B/D2; BIG/F9; U/A36; SHORT/A8; N/I",
    [
      ["S = CARITH(4,V,1,BY,0,N1,1,3)", "N1=4|N2=-5|N3=10"],
      ["S = CARITH(5,V,2,BY,0,V,2,2) ; S = CARITH(3,V,1,N1,1,SUM,0,3)", "V(2)=-4|SUM=148"],
      ["S = FARITH(2,F,1,1,0,F,1,2)", "F(1)=4|F(2)=5"],
      ["A = DPOWER(1.0625,12) ; B = DPOWER(0.25,1.5) ; SUM = DPOWER(-3,3)", "A=2.0699|B=.13|SUM=-27"],
      [
        "BIG = FPOWER(2.000000000,0.5) ; A = DPOWER(8.0000,-2) ; B = DPOWER(0.01,9999)",
        "BIG=1.414213562|A=.0156|B=.00",
      ],
      ["A = C2D('1,204.56789') ; B = C2D('many') ; SUM = 10 * C2D(ID)", "A=1,204.5679|B=.00|SUM=10"],
      ["S = RANDOM(1) ; N = RANDOM(0)", "S=1|N=0"],
      ["S = UUID(U) ; N = UUID(SHORT) ; SUM = REGEX(U,'^[\\da-f]{8}(-[\\da-f]{4}){4}')", "S=36|N=-2|SUM=1"],
    ],
  ],
  arrays: [
    `K/A2(5) 'b' 'a' 'b' 'a' 'z'; V/D2(5) 1 2 3 4 0; N/I; M/I; NAME/A4 'V'; ONE/D2; TOP/A2; CONTROL/I`,
    [
      ["S = SORT('AD',4,K,V)", "S=1|K(1)=a|V(1)=4.00|V(2)=2.00|V(3)=3.00|K(5)=z"],
      ["S = SORT('X',4,K) ; N = SORT('A',6001,K) ; M = SORT('AAAAAAAAAAA',1,K)", "S=-3|N=-1|M=-2"],
      ["S = SORT('AA',5,K,V) ; S = BINSRC(K,V,'b',3,5) ; N = BINSRC(K,'c',99) ; M = BINSRC(K,N,5)", "S=4|N=0|M=-1"],
      ["S = ARFND(K,'b') ; N = ARFND(NAME,3,2,2) ; M = ARFND(K,'b',6)", "S=3|N=0|M=-4"],
      ["N3 = 8 ; S = ARFND(N1,8) ; N = ARFND(V,N) ; M = ARFND(V,1.005)", "S=3|N=-1|M=-1"],
      ["S = ARNONL(V,0,0,1) ; N = ARNONL(V,1,5,2) ; M = ARNONL(N1,1,4)", "S=4|N=5|M=-3"],
      ["S = ARINI(V,2.5) ; N = ARINI(K) ; M = ARINI(K,ONE) ; CONTROL = ARSZ(V)", "S=5|V(5)=2.50|K(1)=|M=-1|CONTROL=5"],
      ["S = STACK(2,TOP,CONTROL) ; N = STACK(1,TOP,2) ; M = STACK(2,ONE,CONTROL)", "S=-4|N=1|M=-5"],
      ["S = STACK(2,'p',N) ; S = STACK(2,'q',M) ; S = STACK(2,'r',CONTROL)", "N=0|M=1|S=-6"],
      ["S = STACK(6,TOP,N) ; S = STACK(7,TOP,1) ; S = STACK(5,TOP,M)", "N=2|TOP=p|M=1"],
      ["S = STACK(3,K(1),N) ; S = STACK(3,K(2),N) ; S = STACK(3,K(3),M)", "K(1)=q|K(2)=p|N=0|M=1"],
    ],
  ],
  "fields and expressions by name": [
    "A/A8; N/I; M/I; V/D2(2); E/A24(3)",
    [
      ["S = PUTFLD('42','n2') ; N = GETFLD(M,'N2')", "S=1|N2=42|N=1|M=42"],
      ["S = GETFLD('N1') ; N = GETFLD('NOPE') ; M = PUTFLD('forty','N1')", "S=0|N=-1|M=-2"],
      ["S = EVALUATE(2) ; N = EVALUATE(4) ; M = EVALUATE(1)", "S=-105|N=-101|M=-102"],
      ["E(1) = 'v(id + 1) = n2 :' ; E(2) = '* 1.5' ; S = EVALUATE(1,E) ; N = EVALUATE(3)", "N=1|V(2)=.00"],
      ["S = EVALUATE(2)", "S=1|V(2)=63.00"],
      [
        "S = EVALUATE(1,'a = ''x=y''') ; S = EVALUATE(2) ; N = EVALUATE(1,'clen(a) gt 3') ; N = EVALUATE(2)",
        "A=x=y|N=0",
      ],
      ["E(1) = 'N1 GT 0 :' ; E(2) = 'AND N2 GT GT :' ; E(3) = '1' ; S = EVALUATE(1,E) ; S = EVALUATE(2)", "S=-2"],
      ["S = EVALUATE(1,'N1 GT :') ; N = EVALUATE(1,' ')", "S=-104|N=-103"],
      ["S = EVALUATE(1,'N = EVALUATE(2)') ; S = EVALUATE(2)", "N=-106"],
      ["S = EVALUATE(1,'N = TRLOG(''HOME'',A)') ; S = EVALUATE(2)", "S=-1|A=x=y"],
    ],
  ],
  "the environment": [
    "A/A20; B/A3; N/I",
    [
      ["S = CRLOG('ROOT$A','top') ; S = CRLOG('SUB$A','ROOT$A:low','J') ; S = TRLOG('sub$a',A,'+P')", "S=1|A=top/low"],
      ["S = TRLOG('SUB$A',B) ; N = CRLOG('SUB$A',' ') ; N = TRLOG('SUB$A',A)", "S=2|B=ROO|N=0|A="],
      [
        "S = CRLOG('OPTION','xyz') ; S = CRLOG('OPTION','-y') ; S = CRLOG('OPTION','+w') ; S = TRLOG('OPTION',A)",
        "A=xzw",
      ],
      ["S = GETJPI(1,A) ; N = GETJPI(1,B)", "S=1|A=tester|N=-4"],
      ["S = PAUSE(1,1)", "S=0"],
    ],
  ],
};

test.each(Object.entries(TABLES))("%s", async (_, [locals, rows]) => {
  await expectCalls(await officeWithDesk("sqlite"), locals, rows);
});

test("the dictionary's masks, codes and subfields", async () => {
  const dictionary = `files:
  post:
    fields:
      code: { type: text(7), mask: "^^-^^^^^", label: Cost code, subfields: { ward: picture(99), task: { type: text(3), start: 5 } } }
      state: { type: text(1), codes: { O: Open } }
`;
  const made = await officeWithDesk("sqlite", { "dictionary.yaml": dictionary, "post.csv": "code,state\n00xxabc,O\n" });
  const locals = "A/A12; B/A12(2); N/I; W/I(2); NAMES/A8(2) 'TASK'; FROM/A8(2) 'NEW'; NEW/A3 'q'; TWO/X99 12";
  const rows = [
    ["A = FCAT(A,'*EM*',CODE)", "A=00-xxabc"],
    ["S = DDATTR('CLT_DESCR+EL_WIDTH',STATE,A,N)", "S=1|A=Open|N=1"],
    ["B(1) = 'CODE' ; B(2) = 'WARD' ; S = DDATTR(2,'EL_WIDTH+EL_LABEL',B,W,B)", "W(1)=8|B(1)=Cost code|B(2)=Ward"],
    ["S = DDATTR('CLT_DESCR',CODE,A) ; N = DDATTR('EL_LABEL',A,A) ; W(1) = DDATTR('X',CODE,A)", "S=-502|N=-6|W(1)=-5"],
    ["S = SUBFIELD(0,CODE,B) ; N = SUBFIELD(9,CODE)", "S=2|B(2)=TASK|N=-1"],
    ["S = SUBFIELD(2,'CODE.WARD') ; N = SUBFIELD(2,'CODE',2) ; W(1) = SUBFIELD(2,'CODE',3)", "S=0|N=1|W(1)=-6"],
    ["S = SUBFIELD(1,'31yyzzz',CODE,NAMES,FROM) ; N = SUBFIELD(4,CODE)", "CODE=31yyq|WARD=31|TASK=q"],
    ["FROM(1) = 'TWO' ; S = SUBFIELD(3,CODE,FROM)", "S=1|CODE=12yyq"],
  ];
  await expectCalls(made, locals, rows, { file: "POST" });
  expect(await made.dump("post")).toEqual(["12yyq,12,q,O"]);
});

test("bad calls are refused with their line", async () => {
  const made = await officeWithDesk("sqlite");
  for (const [statement, message] of [
    ["S = CLEN(ID)", "argument 1 must be text, and is of type I"],
    ["S = ADDA(ID,1)", "argument 1 must be a date"],
    ["S = NOEK(S)", "needs a screen"],
    ["L1 = NCAT(L1,N1)", "too many for A10"],
    ["N1 = NCAT(N1,'plenty')", '"plenty" is not a number'],
    ["S = FORMAT('far too long for it',L1)", "too many for A10"],
    ["S = SQUEEZ(L1,31)", "hold 30 characters, not 31"],
    ["S = CARITH(1,N1,1,N1,1,N1,1,4)", "no field or element number 4"],
    ["S = CARITH(4,N1,1,N1,1,N1,1,3)", "which is zero"],
    ["N1 = DPOWER(9,99999999999)", "is too large"],
    ["N1 = DPOWER(-4,0.5)", "root of a negative number"],
    ["S = INSTR(-1,L1,1,1)", "no character has the code -1"],
    ["S = INSTR('x',NOTE,99999999999,1)", "cannot reach position"],
    ["S = REGEX(L1,'a(b')", "never closed"],
    [`S = REGEX('${"a".repeat(60)}','(a+)+b')`, "too many ways to try"],
    [`S = REGEX('${"a".repeat(250)}','${"(".repeat(100)}a${")".repeat(100)}*b')`, "too many ways to try"],
    ["S = SPAWN('true')", "host_commands: true"],
  ]) {
    const error = await refusal(runCalls(made, "", [statement]));
    expect(error.message, statement).toMatch(/^calls\.rms:\d+: /);
    expect(error.message, statement).toContain(message);
  }
});

test("regular expressions match as JavaScript's do", () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "b", ".", "[^a]", "[a-b1]", "\\d", "\\W"),
      fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([opening, body]) => `${opening}${body})`),
    ),
    piece: fc.oneof(
      fc
        .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}", "*?"))
        .map((parts) => parts.join("")),
      fc.constantFrom("^", "$", "\\b", "|", "(?=a)", "(?!b)", "(?<=a)", "(?<!b1)"),
    ),
    pattern: fc.array(tie("piece"), { maxLength: 4 }).map((pieces) => pieces.join("")),
  }));
  const texts = fc.string({ unit: fc.constantFrom("a", "b", "A", "1", " "), maxLength: 6 });
  fc.assert(
    fc.property(pattern, texts, fc.boolean(), (source, text, caseBlind) => {
      expect(matches(readPattern(source, caseBlind), text)).toBe(new RegExp(source, caseBlind ? "i" : "").test(text));
    }),
    { numRuns: 3000 },
  );
});

test("no arguments make a subroutine crash", async () => {
  const made = await officeWithDesk("sqlite");
  const locals =
    "A/A8 'DESK'; ROW/A4(3) 'N1'; V/I(8) 1 2; DAY/DA 2020-02-02; NONE/DT; AT/TM; X/XA9; BIG/F 9000000000000000000";
  const given = fc.constantFrom(..."0 1 2 3 -1 BIG S N1 L1 NOTE SCAN A ROW V DAY NONE AT X ' '".split(/ (?!'$)/));
  for (const [name, { arity, syntax }] of Object.entries(SUBROUTINES).filter(([name]) => name !== "PAUSE")) {
    const maxLength = Math.min(arity[1], Math.max(arity[0], syntax.split(",").length + 1));
    for (const list of fc.sample(fc.array(given, { minLength: arity[0], maxLength }), 6)) {
      const call = `${name}(${list.join(",")})`;
      const outcome = await runCalls(made, locals, [call], { test: true }).then(
        () => "ran",
        (error) => error.name,
      );
      expect(["ran", "DictumError"], call).toContain(outcome);
    }
  }
});

test("every subroutine has a test", () => {
  const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
  const suites = ["subroutines", "subroutine-files", "drawn-language", "drawn-dialogs", "dialogs-browser"];
  const tests = suites.map((name) => read(`${name}.test.ts`)).join("");
  expect(Object.keys(SUBROUTINES).filter((name) => !tests.includes(`= ${name}(`))).toEqual([]);
});

test("the reference page is up to date", () => {
  expect(readFileSync(PAGE, "utf8"), "Run node scripts/subroutines-page.mjs").toBe(subroutinesPage());
});
