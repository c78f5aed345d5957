import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartOptions,
  LinearScale,
  Tooltip,
} from "chart.js";
import { useEffect, useRef } from "preact/hooks";
import { type CanvasTheme, canvasTheme } from "../ui/theme";

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Tooltip);

export interface Scale {
  /** The axis is marked at round multiples of this. */
  unit: number;
  format(value: number): string;
}

interface BarChartProps {
  title: string;
  bars: { label: string; value: number }[];
  scale: Scale;
}

export function BarChart({ title, bars, scale }: BarChartProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart<"bar">>(null);
  const theme = canvasTheme();

  useEffect(() => {
    if (!canvas.current) return;
    chart.current = new Chart(canvas.current, { type: "bar", data: { datasets: [] } });
    return () => chart.current?.destroy();
  }, []);

  useEffect(() => {
    if (!chart.current) return;
    chart.current.options = optionsFor(scale, theme);
    chart.current.data = {
      labels: bars.map(({ label }) => label),
      datasets: [{ data: bars.map(({ value }) => value / scale.unit), maxBarThickness: 36 }],
    };
    chart.current.update();
  }, [JSON.stringify(bars), scale, theme.dark]);

  return (
    <figure class="card chart">
      <figcaption>{title}</figcaption>
      <div aria-hidden="true">
        <canvas ref={canvas} />
      </div>
      <ul class="visually-hidden">
        {bars
          .filter(({ value }) => value > 0)
          .map(({ label, value }) => (
            <li key={label}>{`${label}: ${scale.format(value)}`}</li>
          ))}
      </ul>
    </figure>
  );
}

function optionsFor(scale: Scale, { token }: CanvasTheme): ChartOptions<"bar"> {
  const text = { color: token("muted"), font: { family: token("font"), size: 12 } };
  const format = (value: unknown) => scale.format(Number(value) * scale.unit);
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: "index", intersect: false },
    elements: { bar: { backgroundColor: token("accent"), borderRadius: 4 } },
    plugins: { tooltip: { displayColors: false, callbacks: { label: ({ raw }) => format(raw) } } },
    scales: {
      x: {
        grid: { display: false },
        ticks: { ...text, maxRotation: 0, maxTicksLimit: 8, autoSkipPadding: 12 },
      },
      y: {
        beginAtZero: true,
        border: { display: false },
        grid: { color: token("line") },
        ticks: { ...text, maxTicksLimit: 5, precision: 0, callback: format },
      },
    },
  };
}
