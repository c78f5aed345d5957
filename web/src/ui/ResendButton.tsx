import { useEffect, useState } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./Button";

interface ResendProps {
  label: string;
  /** How long the server wants us to wait after a message that has just been sent. */
  initialWaitS?: number;
  onSend(): Promise<{ resend_after_s: number }>;
}

export function ResendButton({ label, initialWaitS = 0, onSend }: ResendProps) {
  // A deadline, because timers sleep while the person is away in their mail app.
  const [readyAt, setReadyAt] = useState(() => Date.now() + initialWaitS * 1000);
  const [, setTick] = useState(0);
  const waitS = Math.ceil((readyAt - Date.now()) / 1000);

  useEffect(() => {
    if (waitS <= 0) return;
    const timer = setInterval(() => setTick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, [waitS > 0]);

  if (waitS > 0) return <p class="hint centred">{t.common.resendIn(t.units.seconds(waitS))}</p>;
  const send = async () => {
    const { resend_after_s } = await onSend();
    setReadyAt(Date.now() + resend_after_s * 1000);
  };
  return (
    <Button small onClick={send}>
      {label}
    </Button>
  );
}
