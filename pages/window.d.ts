/** What the dashboard's scripts keep on `window`, because it must outlast a rerun. */
interface Window {
  Plotly?: Record<string, CallableFunction>;
  conlabPlotly?: Promise<Record<string, CallableFunction>>;
  [name: `conlab${string}`]: unknown;
}
