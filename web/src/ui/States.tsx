import "./states.css";
import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { Button } from "./Button";

export function Loading() {
  return (
    <div class="state" role="status">
      <span class="spinner" />
      <span class="visually-hidden">{t.common.loading}</span>
    </div>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  children?: ComponentChildren;
}

export function Empty({ icon: Icon, title, text, children }: EmptyProps) {
  return (
    <div class="state">
      <span class="state-icon">
        <Icon aria-hidden />
      </span>
      <h2>{title}</h2>
      {text && <p class="muted">{text}</p>}
      {children}
    </div>
  );
}

export function Failure({ message, onRetry }: { message: string; onRetry(): void }) {
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={t.errors.title} text={message}>
        <Button onClick={onRetry}>{t.common.retry}</Button>
      </Empty>
    </div>
  );
}

const NOTICE_ICONS = { info: Info, warning: TriangleAlert, danger: CircleAlert };

export function Notice({
  tone = "info",
  children,
}: {
  tone?: keyof typeof NOTICE_ICONS;
  children: ComponentChildren;
}) {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "danger" ? "alert" : undefined}>
      <Icon aria-hidden />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone, children }: { tone?: "good" | "warning"; children: ComponentChildren }) {
  return <span class={`badge ${tone ?? ""}`}>{children}</span>;
}
