import { defineConfig } from "vitest/config";

// The time limits only stop a hang; speed is measured by `npm run bench`.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/system/**"], ...limits } },
      { test: { name: "system", include: ["test/system/**/*.test.ts"], ...limits } },
    ],
  },
});
