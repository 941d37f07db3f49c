import { describe, expect, it } from "vitest";
import {
  ali,
  county,
  fixed,
  flagsFor,
  msag,
  PRIVATE,
  point,
  road,
  rules,
  SUBSCRIBER,
  sync,
  synced,
  TELEPHONE,
} from "../files.js";
import { workbook } from "../workbook.js";

const addresses = [point(12, "Main", { St_PreDir: "North", St_PosTyp: "Street" })];
const plain = ali("12,N MAIN ST,ADA,7");
const record = fixed({ 12: "0000000012", 26: "N", 28: "MAIN", 88: "ST", 94: "ADA", 220: "1", 226: "00007" });
const wrapped = (...records: string[]) => ["UHL".padEnd(512), ...records, "UTL".padEnd(512)];

describe("forms of table", () => {
  it.each([
    ["title rows and a total", `ALI extract\nPrepared for,West County\n\n${plain}\nTotal: 1\n`],
    ["semicolons and CRLF", plain.replaceAll(",", ";").replaceAll("\n", "\r\n")],
    ["UTF-16 with tabs", Buffer.from(`\uFEFF${plain.replaceAll(",", "\t")}`, "utf16le")],
    ["a second header in another order", `${ali()}\nESN,COMMUNITY,STREET NAME,HOUSE NUMBER\n7,ADA,N MAIN ST,12`],
    ["the street in parts", "HNO,DIR,STREET,SUFFIX,MCN,ST,ESN\n12,N,MAIN,ST,ADA,CT,7"],
    ["the whole address under Street", "Street,City,ESN\n12 N Main St Apt 4,Ada,7"],
    ["numbers guarded against Excel", ali('="0012",N MAIN ST,ADA,="007"')],
    ["tildes", plain.replaceAll(",", "~")],
    [
      "columns lined up with spaces",
      "Extract\nNAME      HOUSE NO  STREET     TOWN  ESN\n--------  --------  ------\nZYXWV, Q        12  N MAIN ST  ADA     7\nTotal records listed: 1",
    ],
    ["a single column", "Address\n12 N Main St"],
    ["fixed-width lines", wrapped(record).join("\r\n")],
    ["fixed-width records with no line ends", wrapped(record).join("")],
    ["fixed-width records with no header", record],
  ])("reads an ALI with %s", async (_, content) => {
    const run = await synced({ addresses, ali: content });
    expect(run).toMatchObject({ code: 0, findings: [], rates: [{ compared: 1, matched: 1 }, {}] });
  });

  it("takes columns by number when there is no header, and by bytes in another layout", async () => {
    const maps = (...pairs: string[]) => pairs.flatMap((pair) => ["--map", `ali.${pair}`]);
    const headless = await synced({ addresses, ali: plain.split("\n")[1] }, ...maps("Add_Number=#3", "St_Name=#4"));
    const other = await synced({ addresses, ali: "N MAIN ST   12" }, ...maps("Add_Number=13-14", "St_Name=1-12"));
    expect([headless.rates[0].matched, other.rates[0].matched]).toEqual([1, 1]);
  });

  it("reads each table from its own sheets of one workbook", async () => {
    const MSAG = msag("2,20,E,N MAIN ST,ADA,7");
    const book = workbook({
      Cover: "Extract for West County",
      ALI: plain,
      More: plain.split("\n")[1],
      MSAG,
      Notes: "None",
    });
    const files = { addresses, roads: [road("N Main St", [2, 20], {}, [10, 80, 200, 80])], ali: book, msag: book };
    const run = await synced(files);
    expect(run).toMatchObject({ code: 0, findings: [], inputs: [{}, {}, { records: 1 }, { records: 2 }] });
    expect(run.notes.join()).toContain('Add_Number: "Cover", "MSAG" and "Notes"');
    expect((await synced(files, "--source-layer", "ali=ali")).inputs[3].records).toBe(1);
    expect((await synced(files, "--source-layer", "ali=Other")).code).toBe(2);
  });

  it("asks which sheet to read when two differ", async () => {
    const { code, err } = await synced({ ali: workbook({ One: plain, Two: "Owner,Address\nZYXWV,1 Elm St" }) });
    expect([code, err]).toEqual([2, expect.stringContaining('--source-layer ali=NAME: it has "One" and "Two"')]);
  });

  it("counts mobile and VoIP records apart by their class of service", async () => {
    const shells = ["8", "V"].map((service) => fixed({ 12: "99", 28: "TOWER RD", 220: service }));
    const run = await synced({ addresses, ali: [record, ...shells].join("\n") });
    expect(run.inputs[1].apart).toEqual({ wireless: 1, VoIP: 1 });
  });

  it("does not take the exchange of Mobile for a class of service", async () => {
    const run = await synced({ msag: "LOW,HIGH,STREET,EXCHANGE\n1,9,BROADWAY,MOBILE\n1,1,SOME CARRIER,W911" });
    expect(run.inputs[0].apart).toEqual({ wireless: 1 });
  });

  it("knows a shell record by its type in words, and not by NENA's code for a type of service", async () => {
    const rows = ["Wireless", "VoIP", "8"].map((type) => `12,N MAIN ST,${type}`);
    const run = await synced({ ali: ["HOUSE,STREET,TYPE OF SERVICE", ...rows].join("\n") });
    expect(run.inputs[0].apart).toEqual({ wireless: 1, VoIP: 1 });
  });

  it("counts an MSAG's 0–0 apart, and reads a range with no upper end", async () => {
    const rows = msag("0,0,B,ELM ST,ADA,7", "1,9999999999,O,MAIN ST,ADA,7");
    const run = await synced({ roads: [road("Main St", [1, 9])], msag: rows });
    expect(run.inputs[1].apart).toEqual({ "without addresses": 1 });
    expect(run.findings).toMatchObject([{ rule: "msag-not-in-roads", missing: ["11–999999 (odd)"] }]);
  });

  it("takes the community from a whole address that goes on to a state", async () => {
    const rows = ["Ada, VA 24000", "Roff VA"].map((place) => `1|12 N Main St, ${place}`);
    const run = await synced({ addresses, ali: ["ID|ADDRESS", ...rows].join("\n") });
    expect(run.findings).toMatchObject([{ line: 3, differs: ["community"] }]);
  });

  it("counts a row that cannot be read as a miss, and fails", async () => {
    const run = await synced({
      roads: [road("Main St", [1, 9])],
      msag: msag("1,9,O,MAIN ST,ADA,7", "1,x,O,ELM ST,ADA,7"),
    });
    expect(run).toMatchObject({ code: 1, findings: [{ rule: "unreadable-row", line: 3 }], rates: [{ rate: 50 }, {}] });
  });

  it.each([
    ["with no number", "1,x,O,ELM ST,ADA,7", 0, "warning"],
    ["with more cells than the header", "1,9,O,ELM ST,EAST,ADA,7", 1, "error"],
  ])("judges one row %s among 99 that match", async (_, row, code, severity) => {
    const streets = Array.from({ length: 99 }, (_, i) => [2 * i + 1, 2 * i + 1]);
    const run = await synced({
      roads: [road("Main St", [1, 197])],
      msag: msag(...streets.map((range) => `${range},O,MAIN ST,ADA,7`), row),
    });
    expect(run).toMatchObject({ code, findings: [{ rule: "unreadable-row", severity }], rates: [{ rate: 99 }, {}] });
  });

  it("warns of an MSAG's own overlaps and backward ranges", async () => {
    const run = await synced({ msag: msag("1,9,O,MAIN ST,ADA,7", "19,9,B,MAIN ST,ADA,8") });
    expect([run.code, ...rules(run)]).toEqual([0, "range-overlap", "range-backwards"]);
  });

  it.each([
    ["is empty", ""],
    ["has only a header", ali()],
    ["has only shell records", ali("1,VOIP,ADA,7")],
    ["lacks its trailer", wrapped(record).slice(0, 2).join("\n")],
  ])("refuses an ALI that %s", async (_, content) => {
    expect((await synced({ addresses, ali: content })).code).toBe(2);
  });

  it("refuses a dBASE file, and quotes none of it", async () => {
    const { code, err } = await synced({ ali: `\x03~\x0c\x14\x02\0\0\0,${SUBSCRIBER}\n1,2` });
    expect([code, err]).toEqual([2, expect.stringContaining("is neither text nor an XLSX workbook")]);
  });

  it("takes Odd/Even for both sides", async () => {
    const run = await synced({ roads: [road("Main St", [1, 9])], msag: msag("1,9,Odd/Even,MAIN ST,ADA,7") });
    expect(run.findings).toMatchObject([{ missing: ["2–8 (even)"] }]);
  });

  it("lists headings that it does not know, and the --map to add", async () => {
    const { code, err } = await synced({ ali: `Q1,Q2,Q3,Voie\n${TELEPHONE},${SUBSCRIBER},12,MAIN ST` });
    expect([code, err]).toEqual([2, expect.stringMatching(/"Q3" and "Voie".*--map ali.Add_Number=COLUMN/s)]);
  });
});

describe("a subscriber's name and number", () => {
  const last = "HOUSE NUMBER,STREET NAME,NAME,TN,COMMUNITY\n12,N MAIN ST,A,1,ADA\n12,N MAIN ST,A,1,ADA";
  const cases: [string, string, ...string[]][] = [
    ["a miss", ali("14,N MAIN ST,ADA,7")],
    ["no header", `${TELEPHONE},${SUBSCRIBER},12,MAIN ST,ADA\n${TELEPHONE},${SUBSCRIBER},14,MAIN ST,ADA`],
    ["no header, and no figures in the first row", "ZYXWV,QPONM,ELM ST,ROFF\nA,B,12 MAIN ST,ADA"],
    ["an unclosed quotation mark", `${plain}\n${TELEPHONE},"${SUBSCRIBER},14,MAIN ST,ADA,7`],
    ["a quotation mark that swallows a row", ali('14,"MAIN ST,ADA,7', '16,MAIN ST",ADA,7')],
    ["a comma in a name", `${plain}\n${TELEPHONE},ZYXWV,QPONM,14,MAIN ST,ADA,7`],
    ["a missing cell", `${last}\n14,${SUBSCRIBER},${TELEPHONE},ADA`],
    ["a telephone number for a house number", ali(`${TELEPHONE},MAIN ST,ADA,7`, "555-0123,MAIN ST,ADA,7")],
    ["a name or number in the street", ali(`14,MAIN ST ${SUBSCRIBER},ADA,7`, "14,MAIN ST 540-555-0123,ADA,7")],
    ["names under a heading that streets have too", `TN,Label,House,Voie\n${TELEPHONE},${SUBSCRIBER},14,MAIN ST`],
    ["coordinates as well", `TN,NAME,HOUSE,VOIE,LAT,LON\n${TELEPHONE},${SUBSCRIBER},14,MAIN ST,38,-80`],
    ["a listing in the street", `Listing,House,Street\n${SUBSCRIBER},14,MAIN ST ${SUBSCRIBER}`],
    ["a name that runs into the next column", `HOUSE  NAME  STREET\n14     AB    ELM ST\n14     ${SUBSCRIBER} ELM ST`],
    ["a mapping to the name", plain, "--map", "ali.St_Name=CUSTOMER NAME"],
    ["a mapping to a column that is not there", plain.split("\n")[1], "--map", "ali.St_Name=VOIE"],
    ["a mapping to the name by number", plain.split("\n")[1], "--map", "ali.Add_Number=#3", "--map", "ali.St_Name=#2"],
    ["a mapping to the name's bytes", record, "--map", "ali.MSAGComm=180-219"],
    ["another carrier's layout", fixed({ 12: "12", 28: SUBSCRIBER, 94: "MAIN ST" })],
    ["a file that is no workbook", `PK ${SUBSCRIBER},${TELEPHONE}`],
  ];

  it.each(cases)("are in no output, cache or exception, given %s", async (_, content, ...flags) => {
    const folder = await county();
    const run = await sync(folder, { addresses, ali: content }, ...flags);
    expect(run.code).not.toBe(0);
    const said = [run.out, run.err];
    for (const { id } of run.findings ?? []) said.push((await folder.run("except", id, "--reason", "Reviewed")).out);
    const [, path] = flagsFor(folder, { ali: content });
    for (const flag of ["--ali", "--msag", "--addresses", "--roads"])
      said.push(JSON.stringify(await folder.run("sync", "--provider", "west", flag, path, "--all")));
    said.push((await folder.run("route", "--points", path)).err);
    folder.remove("ali.csv");
    expect(said.join() + JSON.stringify(folder.snapshot())).not.toMatch(PRIVATE);
  });
});
