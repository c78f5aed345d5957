import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LiveSocket } from "./socket";

let wires: Wire[] = [];

/** A WebSocket whose other end is the test. */
class Wire {
  sent: { type: string; id?: number; channel?: string }[] = [];
  onopen?: () => void;
  onmessage?: (event: { data: string }) => void;
  onclose?: (event: { code: number }) => void;
  close = vi.fn();

  constructor() {
    wires.push(this);
  }

  send(text: string) {
    this.sent.push(JSON.parse(text));
  }

  say(frame: object) {
    this.onmessage?.({ data: JSON.stringify(frame) });
  }

  welcome() {
    this.onopen?.();
    this.say({ type: "welcome", now: "2026-05-01T10:00:00Z" });
  }
}

const wire = () => wires.at(-1) as Wire;

function connect() {
  const onSignedOut = vi.fn();
  const listener = { snapshot: vi.fn(), update: vi.fn(), closed: vi.fn() };
  const socket = new LiveSocket({ url: "", token: "secret", onSignedOut, onServerTime: vi.fn() });
  const unsubscribe = socket.subscribe("party:1", listener);
  wire().welcome();
  return { socket, listener, unsubscribe, onSignedOut };
}

beforeEach(() => {
  wires = [];
  vi.useFakeTimers();
  vi.stubGlobal("WebSocket", Wire);
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a lost connection comes back with its subscriptions", async () => {
  const { socket, listener } = connect();
  wire().onclose?.({ code: 1006 });
  expect(socket.status.value).toBe("reconnecting");
  await vi.advanceTimersByTimeAsync(1000);
  wire().welcome();

  expect(wires).toHaveLength(2);
  expect(wire().sent).toMatchObject([{ type: "hello", token: "secret" }, { channel: "party:1" }]);
  expect(socket.status.value).toBe("live");
  expect(listener.closed).not.toHaveBeenCalled();
});

test("a greeting that the server is too busy for is tried again", async () => {
  new LiveSocket({ url: "", token: "secret", onSignedOut: vi.fn(), onServerTime: vi.fn() });
  wire().say({ type: "error", id: null, retryable: true });
  await vi.advanceTimersByTimeAsync(1000);
  expect(wires).toHaveLength(2);
});

test("being signed out is final", async () => {
  const { onSignedOut } = connect();
  wire().onclose?.({ code: 4001 });
  await vi.advanceTimersByTimeAsync(120_000);
  expect(onSignedOut).toHaveBeenCalledOnce();
  expect(wires).toHaveLength(1);
});

test("a connection that ignores a ping is replaced", async () => {
  connect();
  await vi.advanceTimersByTimeAsync(31_000);
  expect(wires[0]?.sent.at(-1)?.type).toBe("ping");
  expect(wires[0]?.close).toHaveBeenCalled();
  expect(wires).toHaveLength(2);
});

test("a request left unanswered fails as retryable", async () => {
  const answer = connect().socket.request({ type: "location" });
  wire().onclose?.({ code: 1001 });
  await expect(answer).rejects.toMatchObject({ retryable: true });
});

test("a subscription is asked for again only if the refusal is retryable", async () => {
  const { listener } = connect();
  for (const retryable of [true, false]) {
    wire().say({ type: "error", id: wire().sent.at(-1)?.id, message: "No.", retryable });
    await vi.advanceTimersByTimeAsync(5000);
  }
  expect(wire().sent.map(({ type }) => type)).toEqual(["hello", "subscribe", "subscribe"]);
  expect(listener.closed).toHaveBeenCalledOnce();
});

test("the answer to leaving a channel does not end a newer subscription to it", () => {
  const { socket, listener, unsubscribe } = connect();
  unsubscribe();
  const id = wire().sent.at(-1)?.id;
  socket.subscribe("party:1", listener);
  wire().say({ type: "unsubscribed", id, channel: "party:1" });
  expect(listener.closed).not.toHaveBeenCalled();

  wire().say({ type: "unsubscribed", channel: "party:1", reason: "removed" });
  expect(listener.closed).toHaveBeenCalledOnce();
});
