import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Problem } from "../api/problem";
import type { Fix } from "../api/types";
import { Stored } from "../session/stored";
import { FixQueue } from "./fix-queue";
import { FixSender } from "./fix-sender";

const fix = (second: number): Fix => ({ lat: 52.5, lon: 13.4, at: new Date(second * 1000).toISOString() });

function memoryStorage(): Storage {
  const items = new Map<string, string>();
  return {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => void items.set(key, value),
    removeItem: (key: string) => void items.delete(key),
  } as Storage;
}

const queueIn = (storage: Storage, capacity?: number) =>
  new FixQueue(new Stored(() => storage, "fixes"), capacity);

describe("the queue", () => {
  test("drops the oldest fix when full", () => {
    const queue = queueIn(memoryStorage(), 2);
    for (const second of [1, 2, 3]) queue.add(fix(second));
    expect(queue.all()).toEqual([fix(2), fix(3)]);
  });

  test("survives a reload and another tab's changes", () => {
    const storage = memoryStorage();
    const [tab, otherTab] = [queueIn(storage), queueIn(storage)];
    tab.add(fix(1));
    otherTab.add(fix(2));
    tab.remove([fix(1)]);
    expect(queueIn(storage).all()).toEqual([fix(2)]);
  });

  test("works with storage that is corrupt and full", () => {
    const storage = memoryStorage();
    storage.setItem("waymeet.fixes", "{");
    storage.setItem = () => {
      throw new Error("quota exceeded");
    };
    const queue = queueIn(storage);
    queue.add(fix(1));
    expect(queue.all()).toEqual([fix(1)]);
  });
});

describe("the sender", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  function setUp() {
    const queue = queueIn(memoryStorage());
    const routes = { sendLive: vi.fn().mockResolvedValue(null), sendBatch: vi.fn().mockResolvedValue(null) };
    return { queue, ...routes, sender: new FixSender(queue, routes) };
  }

  test("keeps a fix until it is acknowledged", async () => {
    const { queue, sender } = setUp();
    const sending = sender.send(fix(1));
    expect(queue.all()).toEqual([fix(1)]);
    await sending;
    expect(queue.all()).toEqual([]);
  });

  test("sends what the socket lost as a batch, until the server takes it", async () => {
    const { queue, sender, sendLive, sendBatch } = setUp();
    sendLive.mockRejectedValue(Problem.unreachable());
    sendBatch.mockRejectedValueOnce(Problem.fromResponse(503, null));
    await sender.send(fix(1));
    await sender.send(fix(2));
    await vi.runAllTimersAsync();

    expect(sendBatch.mock.calls).toEqual([[[fix(1), fix(2)]], [[fix(1), fix(2)]]]);
    expect(queue.all()).toEqual([]);
  });

  test("gives up on a fix that can never be accepted", async () => {
    const { queue, sender, sendLive } = setUp();
    sendLive.mockRejectedValue(new Problem("lat is out of range"));
    await sender.send(fix(1));
    expect(queue.all()).toEqual([]);
  });

  test("sends nothing after signing out", async () => {
    const { sender, sendLive, sendBatch } = setUp();
    sendLive.mockRejectedValue(Problem.unreachable());
    const sending = sender.send(fix(1));
    sender.stop();
    await sending;
    await vi.runAllTimersAsync();
    expect(sendBatch).not.toHaveBeenCalled();
  });
});
