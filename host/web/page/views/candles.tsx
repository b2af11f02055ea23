// The price chart. Numbers become floats here, and only to be drawn.
import { useSignal } from "@preact/signals";
import {
  CandlestickSeries,
  createChart,
  CrosshairMode,
  HistogramSeries,
  TickMarkType,
} from "lightweight-charts";
import type { IChartApi, ISeriesApi, UTCTimestamp } from "lightweight-charts";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatUnits } from "../../../client/decimal";
import { showPair } from "../../../market/currency";
import type { Bar, Market } from "../../wire";
import { slotsOf } from "../core/bars";
import { fixed, fixedUnits, grouped, onOneScale } from "../core/numbers";
import { showDay, showFullMoment, showMinute, showUtcDay } from "../core/times";
import { places } from "../state/market";
import { theme } from "../state/preferences";

interface Drawing {
  readonly chart: IChartApi;
  readonly candles: ISeriesApi<"Candlestick">;
  readonly volume: ISeriesApi<"Histogram">;
}

const DAY_MINUTES = 1440;

const token = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

function isRising({ open, close }: Bar): boolean {
  const [from, to] = onOneScale(open, close);
  return to >= from;
}

function draw(element: HTMLElement, minutes: number): Drawing {
  const isDaily = minutes === DAY_MINUTES;
  const chart = createChart(element, {
    autoSize: true,
    // The logo brings a style element that the page's policy forbids. The footer has the notice and the link.
    layout: { attributionLogo: false, fontFamily: token("font"), fontSize: 11 },
    crosshair: { mode: CrosshairMode.Normal },
    handleScroll: { vertTouchDrag: false },
    rightPriceScale: {
      borderVisible: false,
      entireTextOnly: true,
      scaleMargins: { top: 0.17, bottom: 0.22 },
    },
    localization: {
      locale: "en-GB",
      timeFormatter: (time: number) =>
        isDaily ? `${showUtcDay(time * 1000)} UTC` : showFullMoment(time * 1000),
    },
    timeScale: {
      borderVisible: false,
      timeVisible: !isDaily,
      barSpacing: 8,
      rightOffset: 3,
      // The chart puts its day marks at midnight in UTC, which elsewhere is some time of a day.
      tickMarkFormatter(time: number, type: TickMarkType) {
        const [day, minute] = [showDay(time * 1000), showMinute(time * 1000)];
        if (isDaily) return showUtcDay(time * 1000);
        return minute === "00:00" ? day : type < TickMarkType.Time ? `${day} ${minute}` : minute;
      },
    },
  });
  const volume = chart.addSeries(HistogramSeries, {
    priceScaleId: "",
    lastValueVisible: false,
    priceLineVisible: false,
  });
  volume.priceScale().applyOptions({ scaleMargins: { top: 0.84, bottom: 0 } });
  return { chart, volume, candles: chart.addSeries(CandlestickSeries, { borderVisible: false }) };
}

function paint({ chart, candles }: Drawing, decimals: number): void {
  const [upColor, downColor, line] = [token("buy-mark"), token("sell-mark"), { color: token("grid") }];
  const hair = { color: token("muted"), labelBackgroundColor: token("hair-label") };
  chart.applyOptions({
    layout: { background: { color: token("panel") }, textColor: token("muted") },
    grid: { vertLines: line, horzLines: line },
    crosshair: { vertLine: hair, horzLine: hair },
  });
  const formatter = (price: number): string =>
    price < 0 ? "" : grouped(price.toFixed(Math.min(decimals, 100)));
  candles.applyOptions({
    ...{ upColor, downColor, wickUpColor: upColor, wickDownColor: downColor },
    priceFormat: { type: "custom", formatter, minMove: 10 ** -decimals, base: 10 ** decimals },
  });
}

export function Candles({
  bars,
  minutes,
  market,
}: {
  bars: readonly Bar[];
  minutes: number;
  market: Market;
}): JSX.Element {
  const [element, drawing] = [useRef<HTMLDivElement>(null), useRef<Drawing | undefined>(undefined)];
  const pointedMs = useSignal<number | undefined>(undefined);
  const decimals = places.value!;

  useLayoutEffect(() => {
    const { chart } = (drawing.current = draw(element.current!, minutes));
    chart.subscribeCrosshairMove(
      ({ time }) => (pointedMs.value = (time && Number(time) * 1000) || undefined),
    );
    return () => chart.remove();
  }, []);
  useLayoutEffect(() => paint(drawing.current!, decimals.price), [theme.value, decimals.price]);
  useLayoutEffect(() => {
    const { candles, volume } = drawing.current!;
    const [up, down] = [token("buy-volume"), token("sell-volume")];
    const slots = slotsOf(bars, minutes * 60_000).map(({ startMs, bar }) => ({
      bar,
      time: (startMs / 1000) as UTCTimestamp,
    }));
    candles.setData(
      slots.map(({ time, bar }) =>
        bar ? { time, open: +bar.open, high: +bar.high, low: +bar.low, close: +bar.close } : { time },
      ),
    );
    volume.setData(
      slots.map(({ time, bar }) =>
        bar
          ? {
              time,
              value: +formatUnits(bar.baseVolume, market.base.decimals),
              color: isRising(bar) ? up : down,
            }
          : { time },
      ),
    );
  }, [bars, theme.value]);

  const bar = bars.find(({ startMs }) => startMs === pointedMs.value) ?? bars.at(-1)!;
  const tone = isRising(bar) ? "up" : "down";
  return (
    <div class="picture">
      <dl class="legend">
        {(["Open", "High", "Low", "Close"] as const).map((name) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class={tone}>{fixed(bar[name.toLowerCase() as Lowercase<typeof name>], decimals.price)}</dd>
          </div>
        ))}
        <div>
          <dt>Volume</dt>
          <dd class={tone}>{fixedUnits(bar.baseVolume, market.base, decimals.base)}</dd>
        </div>
      </dl>
      <div
        ref={element}
        class="canvas"
        role="img"
        aria-label={`Candles of ${showPair(market)}, with volume`}
      />
    </div>
  );
}
