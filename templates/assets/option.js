// Completes the ECharts option of one panel with what depends on the reader: colours, size, zoom and tooltips.
(() => {
  /** @param {string} text */
  const escape = (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

  /** @param {number} x */
  function format(x) {
    const size = Math.abs(x);
    if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(x.toPrecision(5)).toExponential().replace("e+", "e");
    return String(Number.isInteger(x) || size >= 1e5 ? Math.round(x) : Number(x.toPrecision(5))).replace("-", "−");
  }

  /** @param {number} x */
  function tickLabel(x) {
    const short = Number(x.toPrecision(12));
    if (short === Number(x.toPrecision(3)) && Math.abs(x) >= 1e6) return short.toExponential().replace("e+", "e");
    return String(short).replace("-", "−");
  }

  /** @param {ChartAxis} axis @param {number} at */
  const valueOn = (axis, at) => (axis.data ? escape(axis.data[at]) : format(at));

  /** @param {ChartAxis} axis @returns {[(x: number) => number, (x: number) => number]} to and from even spacing */
  const spacing = (axis) => (axis.type === "log" ? [Math.log, Math.exp] : [Number, Number]);

  /** @param {ChartAxis} axis @param {Look} look @returns {[number, number]} */
  function inView(axis, look) {
    const [low, high] = axis.data ? [0, axis.data.length - 1] : [axis.min, axis.max];
    return [low + ((high - low) * look.zoom[0]) / 100, low + ((high - low) * look.zoom[1]) / 100];
  }

  /**
   * Fits y to the points in view, once the reader has zoomed or hidden a series.
   * @param {Chart} chart @param {ChartPanel} panel @param {Look} look @returns {ChartAxis}
   */
  function fittedY(chart, panel, look) {
    const axis = panel.option.yAxis[0];
    if (axis.data || (look.hidden.size === 0 && look.zoom[1] - look.zoom[0] >= 100)) return axis;
    const values = chart.references.filter((line) => !line.vertical).map((line) => line.at);
    for (const { option } of chart.freeY ? [panel] : chart.panels) {
      const [from, to] = inView(option.xAxis[0], look);
      const slack = option.xAxis[0].data ? 0.5 : 0;
      for (const [x, y, ...interval] of option.series.flatMap((series) => (look.hidden.has(series.name) ? [] : series.data))) {
        if (y !== null && x >= from - slack && x <= to + slack) values.push(y, ...interval.map(Number));
      }
    }
    const [even, back] = spacing(axis);
    const low = values.reduce((a, b) => Math.min(a, even(b)), Infinity);
    const high = values.reduce((a, b) => Math.max(a, even(b)), -Infinity);
    if (!(high > low)) return axis;
    const margin = (high - low) * 0.04;
    return { ...axis, min: chart.yMin ?? (chart.kind === "bar" ? axis.min : back(low - margin)), max: chart.yMax ?? back(high + margin) };
  }

  /** ECharts labels only powers of ten, of which a short range has none. @param {number} low @param {number} high */
  function logTicks(low, high) {
    const decades = Math.log10(high / low);
    if (decades < 0.7) {
      const power = 10 ** Math.floor(Math.log10((high - low) / 3));
      const step = power * ([1, 2, 5].find((digit) => (high - low) / (digit * power) < 8) ?? 10);
      return Array.from({ length: 9 }, (_, i) => (Math.ceil(low / step) + i) * step).filter((x) => x <= high);
    }
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / 8)) {
      ticks.push(...(decades > 3 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${power}`)));
    }
    return ticks.filter((x) => x >= low && x <= high);
  }

  /** @param {Chart} chart @param {ChartAxis} axis @param {Look} look @param {boolean} across */
  function styledAxis(chart, axis, look, across) {
    const [low, high] = across ? inView(axis, look) : [axis.min, axis.max];
    const customValues = axis.type === "log" ? logTicks(low, high) : undefined;
    const names = axis.data ?? [];
    const worded = names.some((name) => isNaN(Number(name)));
    const longest = names.reduce((length, name) => Math.max(length, name.length), 0);
    const slanted = across && worded && longest * 7 * names.length > look.width - 60;
    // The ends of the axis get no label, and ECharts would keep room even for a hidden one.
    const formatter = (/** @type {number} */ x) => (!across && !customValues && x !== 0 && (x === low || x === high) ? "" : tickLabel(x));
    const labels = axis.data
      ? { interval: worded && names.length <= 40 ? 0 : "auto", rotate: slanted ? 40 : 0, width: Math.min(220, look.width * 0.42), overflow: "truncate" }
      : { formatter, customValues, showMinLabel: customValues ? undefined : low === 0, showMaxLabel: customValues ? undefined : false };
    return {
      ...axis,
      splitNumber: across ? Math.max(3, Math.round(look.width / 90)) : 6,
      axisLine: { show: true, onZero: false, lineStyle: { color: look.theme("quiet") } },
      axisTick: { show: Boolean(axis.data), alignWithLabel: true, customValues },
      axisLabel: { color: look.theme("quiet"), hideOverlap: !worded, ...labels },
      splitLine: { show: !axis.data || chart.kind === "scatter", showMinLine: Boolean(customValues), showMaxLine: Boolean(customValues), lineStyle: { color: look.theme("grid") } },
    };
  }

  /** @param {ChartSeries} series @param {number} width */
  const lineType = (series, width) => series.dashes?.map((length) => length * width) ?? "solid";

  /**
   * Draws a series' intervals: a band along a line, and whiskers otherwise.
   * @param {Chart} chart @param {ChartPanel} panel @param {number} index @param {Look} look
   */
  function intervals(chart, panel, index, look) {
    const { name, data } = panel.option.series[index];
    const colour = chart.kind === "bar" ? look.theme("ink") : look.colour(chart.series[index]);
    const sideways = Boolean(panel.option.yAxis[0].data);
    const shown = panel.option.series.filter((series) => !look.hidden.has(series.name));
    const apart = chart.kind === "bar" && !("barGap" in panel.option.series[index]);
    /** @param {{dataIndex: number}} item @param {import("echarts").CustomSeriesRenderItemAPI} api */
    function renderItem({ dataIndex }, api) {
      const slot = apart ? api.barLayout({ count: shown.length, barGap: "10%", barCategoryGap: "25%" }) : undefined;
      const offset = slot?.[shown.findIndex((series) => series.name === name)]?.offsetCenter ?? 0;
      /** @param {ChartPoint | undefined} point */
      const ends = (point) =>
        point?.[2] === undefined
          ? []
          : [point[2], Number(point[3])].map((end) => api.coord(sideways ? [end, Number(point[1])] : [point[0], end]));
      const here = ends(data[dataIndex]).map(([x, y]) => (sideways ? [x, y + offset] : [x + offset, y]));
      const [before, after] = chart.kind === "line" ? [ends(data[dataIndex - 1]), ends(data[dataIndex + 1])] : [[], []];
      if (here.length > 0 && after.length > 0) return { type: "polygon", shape: { points: [...here, ...after.reverse()] }, style: { fill: colour, opacity: 0.2 } };
      return here.length > 0 && before.length === 0 ? { type: "polyline", shape: { points: here }, style: { stroke: colour, lineWidth: 1.5 } } : undefined;
    }
    return { type: "custom", name, data, renderItem, encode: { x: 0, y: 1 }, clip: true, silent: true, tooltip: { show: false }, z: chart.kind === "line" ? 1 : 3 };
  }

  /** @param {Chart} chart @param {Look} look */
  function references(chart, look) {
    const data = chart.references.map((line) => ({
      [line.vertical ? "xAxis" : "yAxis"]: line.at,
      lineStyle: { color: look.theme("quiet"), type: lineType(line, 1), width: 1.2 },
    }));
    return { type: "line", data: [], markLine: { data, silent: true, symbol: "none", precision: 12, label: { show: false } } };
  }

  /** @param {Chart} chart @param {ChartPanel} panel @param {Look} look */
  function styledSeries(chart, panel, look) {
    const { xAxis, yAxis, series } = panel.option;
    const cellWidth = (look.width - 50) / (xAxis[0].data?.length ?? 1) / ((look.zoom[1] - look.zoom[0]) / 100);
    return series.map(({ data, ...given }, i) => {
      const color = look.colour(chart.series[i]);
      const isAlone = (/** @type {number} */ at) => (data[at - 1]?.[1] ?? null) === null && (data[at + 1]?.[1] ?? null) === null;
      const roomy = chart.markers && data.length * 7 < look.width / ((look.zoom[1] - look.zoom[0]) / 100);
      const common = { ...given, data, itemStyle: { color } };
      switch (chart.kind) {
        case "line":
          return {
            ...common,
            showAllSymbol: true,
            symbolSize: (/** @type {ChartPoint} */ _, /** @type {{dataIndex: number}} */ item) => (roomy || isAlone(item.dataIndex) ? 6.5 : 0),
            lineStyle: { color, width: 1.8, type: lineType(chart.series[i], 1.8) },
            emphasis: { focus: "series" },
          };
        case "scatter":
          return { ...common, symbolSize: 8, emphasis: { focus: "series" } };
        case "bar":
          return { barGap: "10%", barCategoryGap: "25%", ...common, emphasis: { focus: "series" } };
        default:
          return {
            ...common,
            progressive: 0,
            itemStyle: { color, borderColor: look.theme("paper"), borderWidth: cellWidth > 7 ? 0.6 : 0 },
            label: {
              show: chart.scale !== null && cellWidth > 42 && (yAxis[0].data?.length ?? 0) <= 20,
              formatter: (/** @type {{value: number[]}} */ item) => format(Number.isInteger(item.value[3]) ? item.value[3] : Number(item.value[3].toPrecision(3))),
            },
          };
      }
    });
  }

  /** @param {Chart} chart @param {ChartPanel} panel @param {Look} look */
  function tooltip(chart, panel, look) {
    const [x, y] = [panel.option.xAxis[0], panel.option.yAxis[0]];
    const sideways = chart.kind !== "heatmap" && Boolean(y.data);
    const row = (/** @type {string} */ label, /** @type {string} */ value) => `<div>${label}<b>${value}</b></div>`;
    /** @param {{seriesIndex: number, value: ChartPoint}} item */
    function describe({ seriesIndex, value: [across, up, low, high] }) {
      const series = chart.series[seriesIndex];
      if (!series || up === null) return "";
      if (chart.scale) return row(`<span>${chart.legendTitle}</span>`, format(Number(high)));
      const label = `${look.sample(series)}<span>${chart.hasLegend ? series.label : sideways ? chart.xTitle : chart.yTitle}</span>`;
      if (chart.kind === "heatmap") return row(label, "");
      return row(label, format(sideways ? across : up) + (low === undefined ? "" : ` (${format(low)} to ${format(Number(high))})`));
    }
    return {
      trigger: chart.kind === "line" || chart.kind === "bar" ? "axis" : "item",
      axisPointer: { type: chart.kind === "bar" ? "shadow" : "line", axis: sideways ? "y" : "x" },
      confine: true,
      transitionDuration: 0,
      backgroundColor: look.theme("paper"),
      borderColor: look.theme("rule"),
      textStyle: { color: look.theme("ink") },
      /** @param {{seriesIndex: number, value: ChartPoint} | {seriesIndex: number, value: ChartPoint}[]} hit */
      formatter(hit) {
        const items = [hit].flat();
        const [across, up] = items[0].value;
        const place = [
          sideways ? "" : row(`<span>${chart.xTitle}</span>`, valueOn(x, across)),
          y.data ? row(`<span>${chart.yTitle}</span>`, valueOn(y, Number(up))) : "",
        ];
        return `<div class="tip">${place.join("")}${items.map(describe).join("")}</div>`;
      },
    };
  }

  window.groombookOption = (chart, panel, look) => {
    const { xAxis, series } = panel.option;
    const withIntervals = series.flatMap(({ data }, i) => (chart.kind !== "heatmap" && data.some((point) => point.length > 2) ? [i] : []));
    return {
      animation: false,
      textStyle: { fontFamily: look.theme("sans") },
      grid: { left: 6, right: 14, top: 10, bottom: 4, containLabel: true },
      legend: { show: false, selected: Object.fromEntries(series.map(({ name }) => [name, !look.hidden.has(name)])) },
      xAxis: styledAxis(chart, xAxis[0], look, true),
      yAxis: styledAxis(chart, fittedY(chart, panel, look), look, false),
      dataZoom: { type: "inside", xAxisIndex: 0, filterMode: xAxis[0].data && chart.kind !== "line" ? "weakFilter" : "none", start: look.zoom[0], end: look.zoom[1], preventDefaultMouseMove: false },
      visualMap: chart.scale ? { show: false, min: 0, max: 1, dimension: 2, seriesIndex: 0, inRange: { color: chart.scale.colours } } : [],
      tooltip: tooltip(chart, panel, look),
      series: [...styledSeries(chart, panel, look), ...withIntervals.map((i) => intervals(chart, panel, i, look)), ...(chart.references.length > 0 ? [references(chart, look)] : [])],
    };
  };
})();
