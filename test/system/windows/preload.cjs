// Loaded before the command on both systems. It stops the clock, so that both can write the same bytes, and sets the
// working folder, which Wine cannot start on a network share.

Date.now = () => Date.parse("2026-03-15T12:00:00Z");
process.chdir(process.env.WORKING_FOLDER);
