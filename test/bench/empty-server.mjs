// The floor for `ng911 serve`: the same HTTP server, with a handler that does nothing.

import { createServer } from "node:http";

const server = createServer((request, response) => request.resume().on("end", () => response.end()));
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/lost`));
