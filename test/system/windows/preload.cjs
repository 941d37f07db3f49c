// Loaded before the command. It stops the clock, so that Windows and Linux can write the same bytes, and sets the
// working folder, which Wine cannot start on a network share.

Date.now = () => Date.parse(process.env.NOW);
process.chdir(process.env.WORKING_FOLDER);
