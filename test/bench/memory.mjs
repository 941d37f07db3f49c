// Loaded into a server that is measured. When asked, it collects garbage and says how much memory is left in use.

process.on("message", () => {
  globalThis.gc();
  globalThis.gc();
  process.send(process.memoryUsage());
});
process.channel.unref();
