import { ExternalLink } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface OutsideLinkProps {
  href: string | null;
  button?: boolean;
  children: ComponentChildren;
}

/** A link that a feed gave. Anything but a web address is left out. */
export function OutsideLink({ href, button, children }: OutsideLinkProps) {
  if (!href || !/^https?:\/\//i.test(href)) return null;
  return (
    <a
      class={button ? "button primary small" : "with-icon"}
      href={href}
      target="_blank"
      rel="noopener noreferrer"
    >
      {children}
      <ExternalLink aria-hidden />
    </a>
  );
}
