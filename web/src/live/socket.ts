import { signal } from "@preact/signals";
import { Problem, wordRefusal } from "../api/problem";
import { backoffMs } from "./backoff";
import type { ChannelListener, ServerFrame } from "./frames";

const SIGNED_OUT = 4001;
/** A connection that stays silent through two checks is dead, whatever the browser says. */
const CHECK_EVERY_MS = 15_000;
const MAX_UNANSWERED = 100;

export interface SocketOptions {
  url: string;
  token: string;
  onSignedOut(): void;
  /** `askedAt` is the local time at which the server was greeted. */
  onServerTime(serverNow: number, askedAt: number): void;
}

/** One connection that comes back by itself, with its subscriptions. */
export class LiveSocket {
  readonly status = signal<"connecting" | "live" | "reconnecting">("connecting");
  readonly #options: SocketOptions;
  readonly #channels = new Map<string, ChannelListener>();
  readonly #unanswered = new Map<number, (problem?: Problem) => void>();
  #socket: WebSocket | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #nextId = 1;
  #failures = 0;
  #silentChecks = 0;
  #greetedAt = 0;

  constructor(options: SocketOptions) {
    this.#options = options;
    this.#connect();
  }

  /** A channel has one listener. Each reconnect starts it again with a snapshot. */
  subscribe(channel: string, listener: ChannelListener): () => void {
    this.#channels.set(channel, listener);
    this.#askFor(channel, listener);
    return () => {
      if (this.#channels.get(channel) !== listener) return;
      this.#channels.delete(channel);
      if (this.#isLive) this.#send({ type: "unsubscribe", id: this.#nextId++, channel });
    };
  }

  /** Resolves when the server has answered, and fails with a `Problem` otherwise. */
  request(frame: { type: string; [field: string]: unknown }): Promise<void> {
    if (!this.#isLive || this.#unanswered.size >= MAX_UNANSWERED)
      return Promise.reject(Problem.unreachable());
    const id = this.#nextId++;
    this.#send({ ...frame, id });
    return new Promise((resolve, reject) => {
      this.#unanswered.set(id, (problem) => (problem ? reject(problem) : resolve()));
    });
  }

  /** For when the network has changed: the old connection may be dead without knowing it. */
  reconnectNow(): void {
    this.#drop();
    this.#connect();
  }

  close(): void {
    this.#channels.clear();
    this.#drop();
  }

  get #isLive(): boolean {
    return this.status.peek() === "live";
  }

  #connect(): void {
    const socket = new WebSocket(this.#options.url);
    this.#socket = socket;
    this.#silentChecks = 0;
    this.#timer = setTimeout(() => this.#checkAlive(), CHECK_EVERY_MS);
    socket.onopen = () => {
      this.#greetedAt = Date.now();
      this.#send({ type: "hello", token: this.#options.token });
    };
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = (event) => {
      if (event.code !== SIGNED_OUT) return this.#reconnectLater();
      this.close();
      this.#options.onSignedOut();
    };
  }

  #receive(frame: ServerFrame): void {
    this.#silentChecks = 0;
    switch (frame.type) {
      case "welcome":
        this.#options.onServerTime(Date.parse(frame.now), this.#greetedAt);
        this.status.value = "live";
        for (const [channel, listener] of this.#channels) this.#askFor(channel, listener);
        break;
      case "snapshot":
        // Not at the welcome, or a server that accepts and then drops us would be hammered.
        this.#failures = 0;
        this.#channels.get(frame.channel)?.snapshot(frame.data);
        break;
      case "update":
        this.#channels.get(frame.channel)?.update(frame);
        break;
      case "error":
        if (!this.#isLive && frame.retryable) this.#reconnectLater();
        break;
      case "unsubscribed":
        if (frame.id == null) this.#closeChannel(frame.channel);
        break;
    }
    if ("id" in frame && frame.id != null) {
      const problem =
        frame.type === "error"
          ? new Problem(wordRefusal({ ...frame, detail: frame.message }), frame)
          : undefined;
      this.#unanswered.get(frame.id)?.(problem);
      this.#unanswered.delete(frame.id);
    }
  }

  #askFor(channel: string, listener: ChannelListener, failures = 0): void {
    if (!this.#isLive) return;
    const socket = this.#socket;
    const stillWanted = () => this.#socket === socket && this.#channels.get(channel) === listener;
    this.request({ type: "subscribe", channel }).catch((problem: Problem) => {
      if (!stillWanted()) return;
      if (!problem.retryable) return this.#closeChannel(channel);
      setTimeout(() => stillWanted() && this.#askFor(channel, listener, failures + 1), backoffMs(failures));
    });
  }

  #closeChannel(channel: string): void {
    const listener = this.#channels.get(channel);
    this.#channels.delete(channel);
    listener?.closed();
  }

  #checkAlive(): void {
    this.#silentChecks++;
    if (!this.#isLive || this.#silentChecks > 1) {
      this.#reconnectLater();
      return;
    }
    this.#send({ type: "ping", id: this.#nextId++ });
    this.#timer = setTimeout(() => this.#checkAlive(), CHECK_EVERY_MS);
  }

  #reconnectLater(): void {
    this.#drop();
    this.#timer = setTimeout(() => this.#connect(), backoffMs(this.#failures++));
  }

  #drop(): void {
    clearTimeout(this.#timer);
    if (this.#socket) {
      Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
      this.#socket = null;
    }
    this.status.value = "reconnecting";
    for (const settle of this.#unanswered.values()) settle(Problem.unreachable());
    this.#unanswered.clear();
  }

  #send(frame: object): void {
    this.#socket?.send(JSON.stringify(frame));
  }
}
