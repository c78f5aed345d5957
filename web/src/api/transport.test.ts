import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Transport } from "./transport";

vi.mock("../live/backoff", () => ({ backoffMs: () => 0 }));

const fetchMock = vi.fn<(request: Request) => Promise<Response>>();
const sent = (header: string) => fetchMock.mock.calls.map(([request]) => request.headers.get(header));
const write = (body = "{}") => new Request("http://127.0.0.1/parties", { method: "POST", body });
const reply = (status: number, headers = {}) => new Response(null, { status, headers });

beforeEach(() => {
  vi.stubGlobal("fetch", fetchMock.mockReset().mockResolvedValue(reply(200)));
});

afterEach(() => {
  vi.unstubAllGlobals();
});

test("retries of one write share a key, and the next write gets its own", async () => {
  fetchMock.mockRejectedValueOnce(new TypeError()).mockResolvedValueOnce(reply(503));
  const transport = new Transport();
  await transport.send(write());
  await transport.send(write());

  const [key] = sent("Idempotency-Key");
  expect(sent("Idempotency-Key").map((other) => other === key)).toEqual([true, true, true, false]);
});

test("a write with no answer keeps its key only while its content is the same", async () => {
  fetchMock.mockRejectedValue(new TypeError());
  const transport = new Transport();
  for (const body of ["a", "a", "b"]) {
    await expect(transport.send(write(body))).rejects.toMatchObject({ retryable: true });
  }
  const keys = sent("Idempotency-Key");
  expect([new Set(keys.slice(0, 6)).size, new Set(keys).size]).toEqual([1, 2]);
});

test.each([reply(422), reply(429, { "Retry-After": "60" })])(
  "$status is reported at once",
  async (response) => {
    fetchMock.mockResolvedValue(response);
    expect(await new Transport().send(write())).toBe(response);
    expect(fetchMock).toHaveBeenCalledOnce();
  },
);

test("a read asks for the highest position seen", async () => {
  const transport = new Transport();
  for (const position of ["10", "9"]) {
    fetchMock.mockResolvedValueOnce(reply(201, { "Waymeet-Position": position }));
    await transport.send(write());
  }
  await transport.send(new Request("http://127.0.0.1/me"));
  expect(sent("Waymeet-Min-Position")).toEqual([null, null, "10"]);
});
