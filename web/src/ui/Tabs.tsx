import "./choice.css";
import { useLocation } from "preact-iso";

/** Links to pages that belong together, as a label for each path. */
export function Tabs({ label, pages }: { label: string; pages: Record<string, string> }) {
  const { path } = useLocation();
  return (
    <nav class="segmented" aria-label={label}>
      {Object.entries(pages).map(([href, name]) => (
        <a key={href} href={href} aria-current={href === path ? "page" : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}
