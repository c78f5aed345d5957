import "./brand.css";
import { t } from "../i18n";

export function Brand() {
  return (
    <span class="brand">
      <img src="/icon.svg" alt="" width={36} height={36} />
      {t.common.product}
    </span>
  );
}
