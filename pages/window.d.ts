/** What the dashboard's scripts keep on `window`, because it must outlast a rerun. */
interface Window {
  Plotly?: { purge(plot: Element): void };
  [name: `conlab${string}`]: unknown;
}
