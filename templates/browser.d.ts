// Types of what the scripts in assets/ share, and of the JSON that packages figure and site write for them.

declare const katex: { render(tex: string, into: HTMLElement, options: import("katex").KatexOptions): void };
declare const echarts: typeof import("echarts");

interface Window {
  groombookSearch?: SearchEntry[];
  groombookOption: (chart: Chart, panel: ChartPanel, look: Look) => import("echarts").EChartsCoreOption;
}

interface SearchEntry {
  report: string;
  heading: string;
  url: string;
  text: string;
}

/** Titles and labels are escaped HTML. */
interface Chart {
  kind: "line" | "scatter" | "bar" | "heatmap";
  title: string;
  xTitle: string;
  yTitle: string;
  legendTitle: string;
  hasLegend: boolean;
  markers: boolean;
  freeY: boolean;
  yMin: number | null;
  yMax: number | null;
  series: ChartSeries[];
  references: ChartSeries[];
  scale: { colours: string[]; low: string; high: string } | null;
  panels: ChartPanel[];
}

interface ChartSeries {
  name: string;
  label: string;
  colour: string;
  dashes: number[] | null;
  marker?: string;
  hollow?: boolean;
  marked?: boolean;
  vertical?: boolean;
  at: number;
}

interface ChartAxis {
  type: "value" | "log" | "category";
  data?: string[];
  min: number;
  max: number;
}

/** x and y, then the ends of an interval, or a heatmap's shade and value. A null y is a gap. */
type ChartPoint = [number, number | null, number?, number?];

interface ChartPanel {
  title: string;
  option: { xAxis: ChartAxis[]; yAxis: ChartAxis[]; series: { name: string; data: ChartPoint[] }[] };
}

/** The state in which a chart is drawn. */
interface Look {
  /** The names of the series that the reader has switched off. */
  hidden: Set<string>;
  /** The part of the x axis in view, in percent. */
  zoom: [number, number];
  width: number;
  /** Returns a CSS variable of the page, such as "ink". */
  theme(name: string): string;
  /** Returns a series' colour, lightened if it would vanish on a dark page. */
  colour(series: ChartSeries): string;
  /** Returns the SVG of a series' sample. */
  sample(series: ChartSeries): string;
}
