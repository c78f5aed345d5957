import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Asked {
  url: URL;
  headers: IncomingHttpHeaders;
  form: URLSearchParams;
}

export interface Answer {
  status?: number;
  json?: unknown;
  html?: string;
  csv?: string;
  ical?: string;
  location?: string;
}

/** A small HTTP server that stands in for an outside service. */
export async function serveOnLoopback(answer: (asked: Asked) => Answer) {
  const server = createServer(async (request, response) => {
    const { headers } = request;
    const url = new URL(request.url ?? "/", `http://${headers.host}`);
    const {
      status = 200,
      json,
      html,
      csv,
      ical,
      location,
    } = answer({ url, headers, form: new URLSearchParams(await text(request)) });
    response.writeHead(status, {
      "Content-Type": html ? "text/html" : csv ? "text/csv" : ical ? "text/calendar" : "application/json",
      ...(location && { location }),
    });
    response.end(html ?? csv ?? ical ?? JSON.stringify(json));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  async function stop() {
    server.close().closeAllConnections();
    await once(server, "close");
  }

  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}
