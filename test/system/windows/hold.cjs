// Keeps the file HELD open for as long as the file SIGNAL, which it makes once it has opened it, is there.

const { constants, existsSync, openSync, writeFileSync } = require("node:fs");

const { HELD, SHARING, SIGNAL } = process.env;
/** libuv's UV_FS_O_EXLOCK. */
const SHARE_NOTHING = 0x10000000;

// Node cannot share for reading only. For that, cmd has opened the file as this process's input.
if (SHARING !== "read") openSync(HELD, constants.O_RDWR | (SHARING === "nothing" ? SHARE_NOTHING : 0));
writeFileSync(SIGNAL, "");
setInterval(() => existsSync(SIGNAL) || process.exit(), 50);
