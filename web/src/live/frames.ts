export interface Update {
  kind: string;
  data: unknown;
}

export interface ErrorFrame {
  type: "error";
  id?: number | null;
  code: string;
  message: string;
  retryable: boolean;
}

export type ServerFrame =
  | { type: "welcome"; user_id: string; now: string }
  | { type: "snapshot"; id: number; channel: string; data: unknown }
  | ({ type: "update"; channel: string } & Update)
  | { type: "unsubscribed"; id?: number | null; channel: string; reason?: string }
  | { type: "ack" | "pong"; id: number }
  | ErrorFrame;

export interface ChannelListener {
  snapshot(data: unknown): void;
  update(update: Update): void;
  /** The server refused the channel, or took it away from us. */
  closed(): void;
}
