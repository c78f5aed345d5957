export function stopLink(id: string): string {
  return `/stops/${encodeURIComponent(id)}`;
}
