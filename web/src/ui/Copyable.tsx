import "./copyable.css";
import { Copy } from "lucide-preact";
import { useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./Button";
import { showToast } from "./Toast";

export interface CopyableValue {
  label: string;
  value: string;
}

export function Copyables({ values }: { values: CopyableValue[] }) {
  return (
    <dl class="copyables">
      {values.map((item) => (
        <Copyable key={item.label} {...item} />
      ))}
    </dl>
  );
}

function Copyable({ label, value }: CopyableValue) {
  const text = useRef<HTMLElement>(null);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      showToast(t.common.copied);
    } catch {
      // Plain-HTTP origins have no clipboard access.
      if (text.current) getSelection()?.selectAllChildren(text.current);
      showToast(t.common.copyByHand);
    }
  }

  return (
    <div>
      <dt>{label}</dt>
      <dd>
        <code ref={text}>{value}</code>
        <Button icon={Copy} tone="quiet" label={t.common.copy(label)} onClick={copy} />
      </dd>
    </div>
  );
}
