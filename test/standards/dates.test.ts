import { expect, it, onTestFinished, vi } from "vitest";
import { formatInstant, localDateText } from "../../scripts/standards/dates.js";
import { parseLooseInstant } from "../../scripts/standards/loose-dates.js";
import { reservedDomainIn } from "../../scripts/standards/values.js";

const ZONE = "America/New_York";

it.each([
  ["2017-04-26T18:31:29-04", "2017-04-26T22:31:29Z"],
  ["2020/08/12 14:34:22.386", "2020-08-12T18:34:22.386Z"],
  ["2020/08/12 14:34:22+00", "2020-08-12T14:34:22Z"],
  ["2022-01-01", "2022-01-01T05:00:00Z"],
  ["20220701", "2022-07-01T04:00:00Z"],
  ["1/2/2022 12:00:00 AM", "2022-01-02T05:00:00Z"],
  ["1/2/2022 1:05 pm UTC", "2022-01-02T13:05:00Z"],
  ["Mon, 01 Jul 2024 04:00:00 GMT", "2024-07-01T04:00:00Z"],
  ["Mon Jul 01 2024 00:00:00 GMT-0500 (Central Daylight Time)", "2024-07-01T05:00:00Z"],
  ["Monday, July 1, 2024 1:00 PM PDT", "2024-07-01T20:00:00Z"],
  ["01-JUL-2024", "2024-07-01T04:00:00Z"],
  ["2024/7/1", "2024-07-01T04:00:00Z"],
  ["7-1-2024 0:00 UTC-5", "2024-07-01T05:00:00Z"],
  ["20240701T040000Z", "2024-07-01T04:00:00Z"],
  ["20240701010000", "2024-07-01T05:00:00Z"],
  ["2024-06-30T24:00:00", "2024-07-01T04:00:00Z"],
  ["/Date(1640995200000)/", "2022-01-01T00:00:00Z"],
  ["12/31/9999 11:59:59 PM", "9999-12-31T23:59:59Z"],
  [253402300799000, "9999-12-31T23:59:59Z"],
  [1640995200000, "2022-01-01T00:00:00Z"],
])("reads %s as %s", (value, instant) => {
  expect(formatInstant(parseLooseInstant(value, ZONE))).toBe(instant);
});

it.each([
  "",
  "soon",
  "Foo 1, 2024",
  "7/1/2024 1:00 XYZ",
  "2022-02-30",
  "13/1/2022",
  "1/2/22",
  "2017-12-21T17:58.03.1-05:00",
  "1/2/2022 13:00 PM",
  44562,
])("does not guess at %j", (value) => expect(parseLooseInstant(value, ZONE)).toBeUndefined());

it.each(["2027-01-15", "2027-07-15"])("gives the hours at a clock change one meaning, run on %s", (today) => {
  vi.setSystemTime(today);
  onTestFinished(() => void vi.useRealTimers());
  expect(
    ["2026-11-01 01:30", "2026-11-01 02:00", "2026-03-08 02:30", "2026-03-08 03:00"].map((text) =>
      formatInstant(parseLooseInstant(text, ZONE)),
    ),
  ).toEqual(["2026-11-01T05:30:00Z", "2026-11-01T07:00:00Z", "2026-03-08T07:30:00Z", "2026-03-08T07:00:00Z"]);
});

it("writes a local date, with the time unless it is midnight", () => {
  expect(localDateText(Date.parse("2027-07-01T04:00:00Z"), ZONE)).toBe("July 1, 2027");
  expect(localDateText(Date.parse("2027-07-01T00:00:00Z"), ZONE)).toBe("June 30, 2027 at 8:00 PM EDT");
});

it.each([
  ["sip:sos@psap.a.example:5060;lr", "psap.a.example"],
  ["sips:a.test", "a.test"],
  ["https://www.example.com/vcard", "www.example.com"],
  ["urn:emergency:uid:gis:Psap:1:a.example", "a.example"],
  ["https://placeholder.va.us/card.test", undefined],
  ["sip:a.test@placeholder.va.us", undefined],
  ["notexample.com", undefined],
])("finds in %s the reserved domain %s", (value, domain) => expect(reservedDomainIn(value)).toBe(domain));
