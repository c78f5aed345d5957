const ROUTES = [
  { colour: "#8ec5ff", x: 24, y: 28, path: "h70q14 0 24 10l32 32q10 10 24 10h26" },
  { colour: "#ff9f80", x: 64, y: 136, path: "h56q14 0 24-10l6-6q10-10 24-10q26 0 26-30" },
  { colour: "#ffffff", x: 336, y: 124, path: "h-36q-14 0-24-10l-24-24q-10-10-24-10h-28" },
  { colour: "#d3b8ff", x: 304, y: 20, path: "h-72q-32 0-32 32v28" },
];

/** Four routes that end at one place. */
export function MeetingArt() {
  return (
    <svg class="meeting-art" viewBox="0 0 360 156" aria-hidden="true">
      {ROUTES.map(({ colour, x, y, path }) => (
        <g key={colour} stroke={colour} stroke-width="6">
          <path d={`M${x} ${y}${path}`} fill="none" />
          <circle cx={x} cy={y} r="9" fill="currentColor" />
        </g>
      ))}
      <circle cx="200" cy="80" r="17" fill="#ffc857" stroke="currentColor" stroke-width="6" />
      <circle cx="200" cy="80" r="5" fill="currentColor" />
    </svg>
  );
}
