import { expect, it } from "vitest";
import { zipInBackground, zipOf } from "../../scripts/formats/zip.js";

it.each([100, 2_000_000])("zips %i bytes in the background as it does at once", async (length) => {
  const files = (): [string, string | Uint8Array][] => [
    ["a/large.shp", Uint8Array.from({ length }, (_, i) => (i * i) % 251).subarray(3)],
    ["a/empty.spx", new Uint8Array()],
    ["Doña.xml", "<ñ/>"],
  ];
  expect(Buffer.compare(await zipInBackground(files()), zipOf(files()))).toBe(0);
});

it("fails if the other thread cannot zip", async () => {
  await expect(zipInBackground([["a".repeat(70_000), new Uint8Array(2_000_000)]])).rejects.toThrow("filename too long");
});
